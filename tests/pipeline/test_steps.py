"""The seven steps, against worked examples and closed forms."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import predict


def run(project, **changes):
    return predict.run(predict.load_project(project, changes))


def one(pump, **component):
    return run(pump(components={"app": component})).total


def test_worked_example(pump):
    total = run(pump()).total
    assert total.effective_ksloc == approx(61)
    assert (total.fielded_defects, total.testing_defects) == approx((30.5, 91.5))
    assert total.mtswr_hours == approx(0.6475)


@pytest.mark.parametrize(
    ("month", "defects", "mttf", "mttcf", "availability", "reliability"),
    [
        (1, 3.583844, 203.6919, 10184.59, 0.99993643, 0.99921481),
        (12, 0.906138, 805.6170, 40280.85, 0.99998393, 0.99980141),
        (48, 0.0100663, 72519.33, 3625967, 0.99999982, 0.99999779),
    ],
)
def test_worked_example_by_month(pump, month, defects, mttf, mttcf, availability, reliability):
    row = run(pump()).total.months[month - 1]
    assert (row.defects, row.mttf_hours, row.mttcf_hours) == approx(
        (defects, mttf, mttcf), rel=5e-6
    )
    assert (row.availability, row.reliability) == approx((availability, reliability), abs=6e-9)


def test_late_defects_are_reported_and_not_spread(pump):
    total = run(pump()).total
    assert total.later_defects == approx(30.5 * math.exp(-6))
    assert sum(month.defects for month in total.months) == approx(30.5 * (1 - math.exp(-6)))


def test_testing_months_follow_a_rayleigh_curve(pump):
    months = run(pump(testing={"months": 10, "hours_per_month": 100})).total.testing_months
    found_by = [1 - math.exp(-(month**2) / (2 * 4**2)) for month in range(11)]
    expected = [91.5 * (b - a) / found_by[10] for a, b in zip(found_by, found_by[1:], strict=False)]  # noqa: RUF007
    assert [month.defects for month in months] == approx(expected)
    assert months[2].mttcf_hours == approx(100 / (0.02 * expected[2]))


def test_cots(pump):
    total = one(pump, language="c", size={"cots_kb": 2048}, density={"fielded": 1})
    assert (total.whole_ksloc, total.effective_ksloc) == approx((155.648, 1.55648))


def test_every_origin_has_its_weight(pump):
    size = {"deleted": 1, "generated": 20, "function_points": 100}
    total = one(pump, language="Java", size=size, density={"fielded": 1})
    assert total.effective_ksloc == approx(1 + 2 + 5.3)


def test_a_components_size_weights_beat_the_projects(pump):
    project = pump(size_weights={"reused": 0.5, "modified": 0})
    project["components"]["controller"]["size_weights"] = {"Reused": 0.05}
    assert run(project).total.effective_ksloc == approx(40 + 0 + 1 + 5)


@pytest.mark.parametrize(
    ("density", "testing", "fielded"),
    [
        ({"lookup": "cmmi", "row": 3}, 4.068, 0.303),
        ({"lookup": "Application", "row": "Process Control"}, 1.35, 0.45),
        ({"testing": 6}, 6, 2),
        ({"testing": 6, "fielded": 1}, 6, 1),
        ({"start_of_test": 8}, 6, 2),
    ],
)
def test_phases_and_bases(pump, density, testing, fielded):
    total = one(pump, language="c", size={"new": 1}, density=density)
    assert (total.testing_density, total.fielded_density) == approx((testing, fielded))


def test_a_table_of_ones_own_per_function_point(pump, write_yaml):
    table = {"name": "ours", "source": "made up", "status": "assumed", "phase": "fielded"}
    write_yaml(table | {"basis": "function points", "rows": {"a": 0.2}}, "ours.yaml")
    component = {"language": "c++", "size": {"function_points": 300}}
    component["density"] = {"lookup": "ours.yaml", "row": "a"}
    prediction = run(write_yaml(pump(components={"app": component})))
    assert prediction.total.fielded_defects == approx(60)
    assert "ours" in [source.name for source in prediction.sources]


def test_a_conversion_asks_for_the_language(pump):
    with pytest.raises(predict.InputError, match=r"components\.app\.density: .*needs a language"):
        one(pump, size={"new": 1}, density={"lookup": "cmmi", "row": 3})


def test_duty_by_month_and_copies(pump):
    prediction = run(pump(duty_cycle=[100, "office"], copies=10))
    assert [month.duty_hours for month in prediction.total.months[:3]] == [1000, 1760, 1760]
    assert prediction.total.months[0].mttf_hours == approx(1000 / 3.583844)
    assert any("artefact" in warning for warning in prediction.warnings)


def test_components_use_their_own_hours_and_the_total_the_projects(pump):
    plain = {"size": {"new": 61}, "density": {"fielded": 0.5}}
    own = plain | {"duty_cycle": 73, "severe_fraction": 0.06, "restore": [{"time": 2}]}
    prediction = run(pump(components={"a": plain, "b": own}))
    assert prediction.components["b"].months[0].mttf_hours == approx(20.36919)
    assert prediction.total.months[0].mttcf_hours == approx(10184.59 / 4)
    assert prediction.total.mtswr_hours == approx((0.6475 + 3 * 2) / 4)


def test_size_zero(pump):
    month = one(pump, size={"new": 0}, density={"fielded": 0.5}).months[0]
    assert (month.defects, month.mttf_hours) == (0, math.inf)
    assert (month.reliability, month.availability) == (1, 1)


def test_duty_zero(pump, cli, write_yaml):
    result = cli("run", write_yaml(pump(duty_cycle=[0, 730])), "--json").json
    idle, busy = result["total"]["months"][:2]
    assert [idle[key] for key in ("failure_rate", "mttcf_hours", "availability")] == [None] * 3
    assert busy["failure_rate"] > 0
    assert "duty cycle of 0" in result["warnings"][0]


def test_defaults_and_unverified_figures_are_shown(pump):
    assert run(pump()).warnings == ()
    prediction = run(pump(growth=None))
    assert "growth rate 6" in prediction.assumptions[0]
    assert "test efficiency 0.75" in prediction.assumptions[0]
    assert prediction.warnings == ()
    assert sum("unverified" in warning for warning in run(pump(growth="fast")).warnings) == 1


@pytest.mark.parametrize("name", ["euve", "pump", "station"])
def test_no_example_rests_on_an_unverified_figure(examples, name):
    prediction = predict.run(predict.load_project(examples / f"{name}.yaml"))
    assert "unverified" not in {
        each.status for each in (*prediction.sources, *prediction.standings)
    }


def test_standing_among_the_clusters(pump):
    # 0.5 lies between the clusters' 0.476 and 1, whatever the language.
    standing = run(pump()).standings[0]
    assert (standing.among, standing.cluster, standing.percentile) == ("practices", "good", 25)


sizes = st.floats(0.01, 1000)


@given(sizes, sizes)
def test_increments_with_one_density_equal_their_sum(pump, first, second):
    steps = [{"size": {"new": first}}, {"size": {"reused": second}}]
    split = one(pump, increments=steps, density={"fielded": 0.5})
    whole = one(pump, size={"new": first, "reused": second}, density={"fielded": 0.5})
    assert split.months[5].mttcf_hours == approx(whole.months[5].mttcf_hours)


@given(st.sampled_from(["new", "modified", "reused", "deleted", "cots_kb"]), sizes)
def test_more_code_never_lengthens_the_mttf(pump, origin, more):
    project = pump()
    before = run(project).total.months
    size = project["components"]["controller"]["size"]
    size[origin] = size.get(origin, 0) + more
    assert all(
        a.mttf_hours < b.mttf_hours for a, b in zip(run(project).total.months, before, strict=True)
    )
