"""The prediction against observed failures."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx

import predict
from predict.tracking.updating import _departure

FIELD_SHARES = np.exp(-np.arange(48) / 8) * (1 - math.exp(-1 / 8))
FOUND_BY = 1 - np.exp(-(np.arange(7) ** 2) / (2 * 2.4**2))
TEST_SHARES = np.diff(FOUND_BY) / FOUND_BY[-1]


def track(project, counts, phase):
    data = predict.failure_data(counts=counts, unit="month")
    return predict.track(predict.load_project(project), data, phase=phase)


@pytest.mark.parametrize(("factor", "verdict"), [(0, "below"), (1, "within"), (20, "above")])
def test_verdicts(pump, factor, verdict):
    found = track(pump(), np.round(factor * 91.5 * TEST_SHARES[:4]), "test")
    assert (found.verdict, found.predicted) == (verdict, approx(91.5 * TEST_SHARES[:4].sum()))


def test_no_failure_where_few_are_expected_is_within(pump):
    small = {"a": {"size": {"new": 1}, "density": {"fielded": 1}}}
    assert track(pump(components=small), [0, 0], "field").verdict == "within"


def test_with_much_data_the_data_rule(pump):
    rate = 7.5
    counts = np.round(3000 * np.exp(-np.arange(24) * rate / 48) * (1 - math.exp(-rate / 48)))
    found = track(pump(), counts, "field")
    assert found.updated.total.fielded_defects == approx(3000, rel=0.03)
    assert found.growth_scale == approx(rate / 6, rel=0.03)
    assert found.scale.high / found.scale.low < 1.3


def test_test_data_leave_the_doubt_on_efficiency(pump):
    counts = np.round(900 * TEST_SHARES)
    total = track(pump(), counts, "test").updated.total
    low, high = total.bounds["fielded_defects"]
    assert total.fielded_defects == approx(300, rel=0.05)
    assert 4 <= high / low < 4.6
    low, high = track(pump(uncertainty={"efficiency": 1}), counts, "test").updated.total.bounds[
        "fielded_defects"
    ]
    assert high / low < 1.5


def test_a_moment_of_observation_changes_next_to_nothing(pump):
    data = predict.failure_data(times=[], end=0.001, unit="hour")
    total = predict.track(predict.load_project(pump()), data, phase="field").updated.total
    assert (total.fielded_defects, *total.bounds["fielded_defects"]) == approx(
        (30.5, 8.022, 115.96), rel=0.01
    )


def test_no_data_return_the_prediction(cli, pump, write_yaml):
    project = write_yaml(pump())
    found = cli(
        "track", project, write_yaml("month,count\n", "none.csv"), "--phase", "test", "--json"
    )
    assert found.json["updated"] == cli("run", project, "--json").json


def test_without_errors_the_prediction_cannot_move(pump):
    none = dict.fromkeys(["scope", "sizing", "density", "growth_rate"], 1)
    assert track(pump(uncertainty=none), [50, 40], "field").updated.total.fielded_defects == approx(
        30.5
    )


@pytest.mark.parametrize(
    ("phase", "hours", "expected"),
    [("test", 320, 91.5 * TEST_SHARES[:2]), ("field", 2 * (100 + 300), 30.5 * FIELD_SHARES[:2])],
)
def test_operating_hours_become_months(pump, phase, hours, expected):
    data = predict.failure_data(times=[1, 2, hours - 1], end=hours, unit="hours")
    found = predict.track(
        predict.load_project(pump(duty_cycle=[100, 300], copies=2)), data, phase=phase
    )
    assert [period.observed for period in found.months] == [2, 1]
    assert [period.predicted for period in found.months] == approx(expected)


def test_weeks_are_grouped_and_never_split(pump):
    data = predict.failure_data(counts=[1] * 13, unit="week")
    found = predict.track(predict.load_project(pump()), data, phase="field")
    assert [period.observed for period in found.months] == [4, 5, 4]
    assert found.predicted == approx(30.5 * (1 - math.exp(-13 * 168 / 730 / 8)))


def test_the_unit_is_never_assumed(cli, examples, write_yaml):
    outcome = cli(
        "track", examples / "pump.yaml", write_yaml("count\n3\n4\n", "c.csv"), "--phase", "test"
    )
    assert (outcome.code, "--time-unit" in outcome.err) == (2, True)


@pytest.mark.parametrize("phase", ["test", "field"])
def test_bounds_are_calibrated_on_simulated_projects(pump, phase):
    random, held, runs = np.random.default_rng(7), 0, 50
    for _ in range(runs):
        size, density, growth, odds = random.standard_normal(4) / 1.6449
        scale = math.exp(math.hypot(math.log(1.5), math.log(1.25)) * size) * 3.5**density
        decay = 6 * 3.5**growth / 48
        in_field = 30.5 * np.exp(-decay * np.arange(6)) * (1 - math.exp(-decay))
        means = scale * (91.5 * TEST_SHARES[:4] if phase == "test" else in_field)
        counts = random.poisson(means * random.gamma(1 / 0.09, 0.09, len(means)))
        low, high = track(pump(), counts, phase).updated.total.bounds["fielded_defects"]
        held += low <= 30.5 * scale * (2**odds if phase == "test" else 1) <= high
    assert 0.8 <= held / runs < 1


def test_more_failures_never_improve_the_update(pump):
    found = [track(pump(), [n], "field").updated.total.fielded_defects for n in (3, 30, 300, 3000)]
    assert found == sorted(found)
    assert found[-1] == approx(3000 / FIELD_SHARES[0], rel=0.5)


def test_there_are_never_fewer_defects_than_were_found(pump):
    total = track(pump(), [600, 150, 40, 10, 3, 1], "test").updated.total
    assert total.bounds["testing_defects"][0] >= 804 * 0.99


def test_rising_failures_warn_and_widen_the_bounds(pump):
    found = track(pump(), [10, 12, 11, 15, 18, 17, 22, 25, 24, 30, 28, 33], "field")
    assert "too optimistic" in found.warnings[0]
    assert found.updated.total.months[11].bounds["defects"][1] > 33


def test_idle_months_are_no_evidence(pump):
    found = track(pump(duty_cycle=[0, 0, 0, 730]), [0, 0, 0], "field")
    assert found.updated.total.fielded_defects == approx(30.5)


def test_rows_that_begin_late_need_their_month(cli, pump, write_yaml):
    late = write_yaml("month,failures\n13,7\n14,6\n15,5\n", "late.csv")
    command = ("track", write_yaml(pump()), late, "--phase", "field")
    assert "--start-month" in cli(*command).err
    found = cli(*command, "--start-month", 13, "--json").json
    assert (found["verdict"], found["predicted"]) == (
        "above",
        approx(30.5 * FIELD_SHARES[12:15].sum()),
    )


def test_severities(cli, pump, write_yaml):
    reports = write_yaml(
        "date,severity\n2024-01-03,high\n2024-02-09,low\n2024-03-20,low\n", "d.csv"
    )
    command = ("track", write_yaml(pump()), reports, "--phase", "field")
    assert "--severe instead" in cli(*command, "--severity", "high").err
    assert "33.3% are severe" in cli(*command, "--severe", "high").prose


def test_a_tracking_is_a_result(cli, examples):
    files = examples / "pump.yaml", examples / "pump_test.csv"
    found = predict.track(
        predict.load_project(files[0]), predict.read_failures(files[1]), phase="test"
    )
    document = cli("track", *files, "--phase", "test", "--json").json
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict() == document
    assert all(hasattr(found, key) for key in document.keys() - {"schema"})
    assert list(found.to_frame()["observed"]) == [m["observed"] for m in document["months"]]
    assert len(repr(found)) < 200
    assert "WITHIN" in found._repr_html_()


def test_errors_name_arguments_in_python(pump):
    with pytest.raises(predict.InputError, match=r"^phase: unknown phase"):
        track(pump(), [1], "lab")


def test_extra_months_carry_on_from_the_planned_test(pump):
    last = 91.5 * TEST_SHARES[-1]
    staying = 30.5 * np.exp(-np.arange(3) * last / 30.5)
    expected = [*91.5 * TEST_SHARES, *-np.diff(staying)]
    found = track(pump(testing={"extra_months": 2}), np.round(np.multiply(2, expected)), "test")
    assert [period.predicted for period in found.months] == approx(expected)
    assert found.updated.total.fielded_defects == approx(found.scale.median * staying[-1])
    assert found.doubts == ()
    found = track(pump(testing={"extra_months": 2}), [9, 7], "field")
    assert found.predicted == approx(staying[-1] * FIELD_SHARES[:2].sum())
    assert found.updated.total.fielded_defects == approx(found.scale.median * staying[-1])
    assert found.updated.total.testing_months[5].defects == approx(last)


def test_a_test_that_outruns_its_plan_ends_with_the_data(pump):
    found = track(pump(), [5, 12, 17, 18, 15, 11, 8, 5], "test")
    assert found.predicted == approx(91.5)
    assert "planned for 6" in found.doubts[-1]


def test_failures_per_defect_multiply_the_updated_rate_alone(pump):
    once, twice = (track(pump(failures_per_defect=n), [5, 4, 4], "field") for n in (1, 2))
    assert twice.months == once.months
    assert twice.updated.total.months[5].mttcf_hours == approx(
        once.updated.total.months[5].mttcf_hours / 2
    )
    assert (once.doubts, "failures_per_defect" in twice.doubts[0]) == ((), True)


@pytest.mark.parametrize("phase", ["test", "field"])
def test_the_severe_fractions_error_outlasts_the_update(pump, phase):
    def log_width(figure, **errors):
        found = track(pump(uncertainty={"growth_rate": 1} | errors), [40, 90], phase)
        low, high = found.updated.total.months[0].bounds[figure]
        return math.log(high / low)

    exact = log_width("mttcf_hours")
    assert log_width("mttf_hours", severe_fraction=3) == approx(exact, rel=0.01)
    assert log_width("mttcf_hours", severe_fraction=3) == approx(
        math.hypot(exact, 2 * math.log(3)), rel=0.06
    )


def test_combined_densities_are_tracked_as_their_geometric_mean(pump):
    def with_density(density):
        return track(
            pump(components={"a": {"size": {"new": 40}, "density": density}}), [30], "test"
        )

    combined = with_density({"combine": [{"fielded": 0.8}, {"fielded": 1.25}]})
    assert vars(combined.scale) == approx(vars(with_density({"fielded": 1}).scale))
    far_apart = with_density({"combine": [{"fielded": 0.1}, {"fielded": 10}]})
    assert far_apart.bounds[1] > 3 * combined.bounds[1]


def test_failures_where_none_can_be_are_refused(pump):
    with pytest.raises(predict.InputError, match="no operating hours"):
        track(pump(growth={"hours": 9000}, duty_cycle=[0, 730]), [3, 2], "field")


def test_dated_failures_have_dated_periods(cli, pump, write_yaml):
    reports = write_yaml("date\n2024-01-03\n2024-02-09\n2024-03-20\n", "d.csv")
    command = ("track", write_yaml(pump()), reports, "--phase", "field", "--since", "2024-01-01")
    months = cli(*command, "--per", "month", "--json").json["months"]
    assert [(m["first_day"], m["last_day"]) for m in months[:2]] == [
        ("2024-01-01", "2024-01-31"),
        ("2024-02-01", "2024-02-29"),
    ]
    assert "2024-01-01 to 2024-01-30" in cli(*command).prose


def test_counts_that_follow_the_profile_seldom_seem_to_drift():
    random, means = np.random.default_rng(0), 400 * FIELD_SHARES[:18]
    drifts = [_departure(random.poisson(means).astype(float), means) for _ in range(500)]
    assert sum(map(bool, drifts)) <= 10


def test_plentiful_data_give_the_growth_rate_closely(pump):
    decay = 1.025 / 8
    counts = np.round(1e5 * np.exp(-np.arange(36) * decay) * -math.expm1(-decay))
    assert track(pump(), counts, "field").growth_scale == approx(1.025, rel=0.005)


@pytest.mark.parametrize(("unconfirmed", "doubted"), [(2, False), (3, True)])
def test_many_unconfirmed_reports_are_a_doubt(pump, unconfirmed, doubted):
    outcomes = ["Cannot Reproduce"] * unconfirmed + ["Duplicate"] * 9 + ["Fixed"] * 25
    rows = [{"time (h)": 9 * n, "resolution": each} for n, each in enumerate(outcomes, 1)]
    data, project = predict.read_failures(rows), predict.load_project(pump())
    for found in (
        predict.track(project, data, phase="test"),
        predict.forecast(data, objective="mttf=5h"),
        predict.forecast(data, objective="mttf=5h", project=project),
    ):
        assert sum("--keep unreproducible" in each for each in found.doubts) == doubted


def test_a_narrow_miss_on_data_that_end_with_a_failure_is_a_doubt(pump):
    def doubts(times_the_update, **end):
        data = predict.failure_data(times=np.arange(1, 41) * 8, unit="hours", **end)
        project = predict.load_project(pump())
        updated = predict.track(project, data, phase="test").updated.total.months[0].mttcf_hours
        project = project.with_changes({"requirement.mttcf": times_the_update * updated})
        return " ".join(predict.track(project, data, phase="test").doubts)

    assert "ends with the last failure" in doubts(1.2)
    assert "ends with the last failure" not in doubts(1.2, end=400) + doubts(0.9) + doubts(2)
