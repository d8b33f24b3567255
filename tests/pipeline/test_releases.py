"""Releases and staffing, against a plain loop."""

import math

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import predict


def releases(*months):
    return [{"name": f"r{m}", "month": m, "sizes": {"controller": {"new": 40}}} for m in months]


def pile_up(starts, length):
    return [
        sum(
            n * (math.exp(-(month - start - 1) / 8) - math.exp(-(month - start) / 8))
            for n, start in [(30.5, 0), *((20, start) for start in starts)]
            if month > start
        )
        for month in range(1, length + 1)
    ]


def test_every_figure_includes_all_releases(pump):
    prediction = predict.run(predict.load_project(pump(releases=releases(6, 9))))
    expected = pile_up([6, 9], 57)
    assert [month.defects for month in prediction.releases.months] == approx(expected)
    assert [m.mttf_hours for m in prediction.components["controller"].months] == approx(
        [730 / d for d in expected]
    )
    assert prediction.total.fielded_defects == approx(70.5)
    assert math.isnan(prediction.releases.months[0].staff)


@given(st.floats(0.5, 2.5))
def test_staff_backlog_and_spacing(pump, maintainers):
    staffing = {"hours_per_fix": 40, "hours_per_person_month": 160, "maintainers": maintainers}
    plan = predict.run(
        predict.load_project(pump(releases=releases(2, 3), staffing=staffing))
    ).releases
    capacity, backlog = 4 * maintainers, [0]
    for defects in pile_up([2, 3], 51):
        backlog.append(max(0, backlog[-1] + defects - capacity))
    assert [month.staff for month in plan.months] == approx([d / 4 for d in pile_up([2, 3], 51)])
    assert [month.backlog for month in plan.months] == approx(backlog[1:], abs=1e-9)
    assert plan.overrun_month == next((m for m, waiting in enumerate(backlog) if waiting), None)
    bearable = (s for s in range(1, 121) if max(pile_up([s, 2 * s], 2 * s + 2)) <= capacity)
    assert plan.shortest_spacing == next(bearable, None)


def test_testers(pump):
    project = pump(
        testing={"months": 1, "hours_per_month": 100}, staffing={"hours_per_defect_found": 4}
    )
    assert predict.run(predict.load_project(project)).releases.testers == approx(
        [(4 * 91.5 + 100) / 152]
    )


def test_each_release_has_its_own_test(examples):
    project = predict.load_project(examples / "station.yaml")
    prediction = predict.run(project)
    assert prediction.total.testing_months[-1].mttf_hours == approx(8.89, abs=0.005)
    assert max(prediction.releases.testers) == approx(3.57, abs=0.005)
    first, second, _ = tests = prediction.releases.tests
    assert (first.mttf_hours, first.testers) == approx((8.89, 3.57), abs=0.005)
    assert second.defects == approx(
        9 * prediction.components["control"].testing_density + 8 * 21.324
    )
    assert sum(test.defects for test in tests) == approx(prediction.total.testing_defects)


def test_the_spacing_of_releases_allows_for_a_profile_that_rises(run_one):
    def plan(spacing):
        later = [{"name": n, "month": n * spacing, "sizes": {"app": {"new": 50}}} for n in (1, 2)]
        staffing = {"hours_per_fix": 152, "maintainers": 3}
        return run_one(growth={"shape": 2}, releases=later, staffing=staffing).releases

    spacing = plan(1).shortest_spacing
    assert plan(spacing).overrun_month is None
    assert plan(spacing - 1).overrun_month is not None
