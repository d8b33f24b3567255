import math

import numpy as np
import pytest
from pytest import approx

from predict import InputError, failure_data, forecast, load_project, run, track
from predict.tracking.export_content import export_content

HOURS = failure_data(times=[5, 12, 20, 31, 45, 60, 82, 110, 150, 200, 260, 340], unit="hours")
CONTROLLER = {"size": {"new": 40}, "density": {"fielded": 0.5}}
RELEASES = [
    {"name": "R2", "month": 4, "sizes": {"controller": {"new": 20}}},
    {"name": "R3", "month": 10, "sizes": {"controller": {"new": 60}}},
]


@pytest.fixture
def project(pump):
    return lambda **keys: load_project(pump(**{"components": {"controller": CONTROLLER}} | keys))


def test_a_components_severe_share_counts_as_in_the_export(project):
    severe = project(components={"controller": CONTROLLER | {"severe_fraction": "50%"}})
    result = forecast(HOURS, project=severe)
    rows = export_content(run(severe), HOURS).rows
    (fitted,) = (row for row in rows if "fitted" in row.name and row.scope == "critical")
    assert result.severe_fraction == 0.5
    assert result.reliability == approx(fitted.reliability, abs=0.005)  # there, at a steady rate
    assert result.availability == approx(1 / (1 + 0.5 * result.intensity * 0.6475))


@pytest.mark.parametrize("phase", ["test", "field"])
@pytest.mark.parametrize("keys", [{}, {"testing": {"months": 2, "extra_months": 3}}])
def test_the_prior_expects_what_track_does(project, phase, keys):
    exact = project(uncertainty={"scope": 1, "sizing": 1, "density": 1}, **keys)
    few = failure_data(counts=[1, 1, 1], unit="months")
    rate = forecast(few, project=exact, phase=phase).intensity.expected
    by_then = [
        track(exact, failure_data(times=[1], end=end, unit="months"), phase=phase).predicted
        for end in (3, 3.001)
    ]
    assert rate == approx(np.diff(by_then)[0] / 0.001, rel=2e-3)


def test_repeats_count_for_reliability_and_not_for_the_counts(project):
    once, twice = (forecast(HOURS, project=project(failures_per_defect=n)) for n in (1, 2))
    assert twice.failures == once.failures
    assert twice.mttcf == approx(once.mttcf / 2)
    assert twice.reliability == approx(once.reliability**2, abs=5e-5)
    assert "2 failures per defect" in twice.doubts[-1]


def test_the_first_month_stands_beside_tracks(cli, pump, write_yaml, tmp_path):
    path = write_yaml(pump(staffing={"hours_per_fix": 40}))
    (tmp_path / "h.csv").write_text("time (h)\n" + "\n".join(map(str, HOURS.times)))
    tracked = track(load_project(path), HOURS, phase="test").updated.total.months[0].defects
    assert forecast(HOURS, project=path).shipment.tracked_first_month.median == tracked
    prose = cli("forecast", tmp_path / "h.csv", "--project", path).prose
    assert f"predict track gives {tracked:.3g}" in prose
    assert "use it for the requirement and the RBD" in prose


def by_hand(remaining, starts):
    months = np.arange(1, 59)

    def share(start):
        return np.where(months > start, np.exp(-(months - start - 1) / 8) * -math.expm1(-1 / 8), 0)

    return remaining * share(0) + 10 * share(starts[0]) + 30 * share(starts[1])


def test_the_pile_up_and_the_warranty(project):
    staffing = {"hours_per_fix": 38, "maintainers": 1}
    result = forecast(
        HOURS,
        project=project(releases=RELEASES[::-1], staffing=staffing, failures_per_defect=2),
        resources={"field_failure_cost": 500},
        release_spacing=[3, 12],
        warranty_months=18,
    )
    left, pile = result.remaining, result.pile_up
    planned = by_hand(left.median, (4, 10))
    assert [month.defects.median for month in pile.months] == approx(planned)
    assert [month.defects.high for month in pile.months] == approx(by_hand(left.high, (4, 10)))
    assert pile.months[10].backlog == approx(planned[10] - 4)
    for schedule, starts in zip(pile.schedules, [(4, 10), (3, 6), (12, 24)], strict=True):
        defects = by_hand(left.median, starts)
        assert schedule.peak_month == defects.argmax() + 1
        assert schedule.peak_staff == approx(defects.max() / 4)
        assert schedule.warranty_cost.median == approx(1000 * defects[:18].sum())
    assert "every 12 months" in result._repr_html_()


def test_without_a_finite_remainder_there_is_no_pile_up(project):
    steady = failure_data(counts=[10] * 8, unit="weeks")
    result = forecast(steady, project=project(releases=RELEASES))
    assert result.pile_up is None
    assert "finite estimate" in result.warnings[-1]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"release_spacing": 6}, "later releases"),
        ({"warranty_months": 0}, "warranty_months"),
        ({"release_spacing": 6, "project": None}, "needs a project"),
        ({"resources": {"field_failure_cost": 9}, "project": None}, "cost of an hour of test"),
        ({"resources": {"teem": 2}}, 'Did you mean "team"'),
    ],
)
def test_bad_questions(project, keywords, message):
    with pytest.raises(InputError, match=message):
        forecast(HOURS, **{"project": project()} | keywords)
