"""What could mislead stands beside the verdict."""

import datetime

import pytest
from pytest import approx

from predict import failure_data, forecast, read_failures

WEEKS = [30, 24, 18, 14, 10, 8, 6, 4, 3, 2, 2, 1, 1, 1, 0, 1]
WEEKLY = failure_data(counts=WEEKS, unit="weeks")


@pytest.fixture
def weeks(tmp_path):
    rows = "".join(f"{week},{found}\n" for week, found in enumerate(WEEKS, 1))
    (tmp_path / "weeks.csv").write_text("Week,Failures\n" + rows)
    return tmp_path / "weeks.csv"


def test_a_verdict_in_hours_on_calendar_data_states_its_condition(cli, weeks):
    asked = ("forecast", weeks, "--objective", "mttf=100h")
    prose, found = cli(*asked).prose, cli(*asked, "--json").json
    lead = prose[: prose.index("median")]
    assert "is met already, if it runs 168 hours a week" in lead
    assert "--hours-per-interval" in lead
    assert prose.count(found["doubts"][0]) == 1
    assert "168 hours a week" in found["doubts"][0]
    assert found["doubts"][0] in found["warnings"]
    tested = cli(*asked, "--hours-per-interval", 40, "--json").json
    assert (tested["objective"]["status"], tested["doubts"]) == ("reachable", [])


def test_the_stated_hours_are_where_the_verdict_turns(weeks):
    note = forecast(WEEKLY, objective="mttf=100h").objective.note
    hours = float(note.split("under ")[1].split()[0])
    for more, status in ((1, "met"), (-1, "reachable")):
        data = read_failures(weeks, hours_per_interval=hours + more)
        assert forecast(data, objective="mttf=100h").objective.status == status


@pytest.mark.parametrize(
    ("keywords", "doubted"),
    [
        ({"objective": "0.01/h"}, True),
        ({"objective": "mttcf=6000 min", "severe_fraction": 0.5}, True),
        ({"objective": "90%", "mission": "8 h"}, True),
        ({"objective": "availability=0.99", "mtswr": "1 h"}, True),
        ({"mission": "8 h"}, True),
        ({"horizon": "200 h"}, True),
        ({"objective": 0.5, "resources": {"cost_per_test_hour": 100}}, True),
        ({"resources": {"hours_per_fix": 8, "duty_cycle": 176}}, True),
        ({"objective": 0.5, "resources": {"hours_per_failure": 3}}, False),
        ({"objective": "mttf=5 days", "horizon": "1 month"}, False),
    ],
)
def test_only_what_takes_calendar_time_for_hours_is_doubted(keywords, doubted):
    assert any("168 hours" in each for each in forecast(WEEKLY, **keywords).doubts) == doubted


def test_a_cost_on_calendar_time_says_so_beside_the_figure(cli, weeks):
    outcome = cli("forecast", weeks, "--objective", 0.5, "--cost-per-test-hour", 100)
    assert "cost, at 24 test hours a day" in outcome.prose


def test_two_days_are_too_few_intervals():
    (doubt,) = forecast(failure_data(counts=[14, 5], unit="days")).doubts
    assert doubt.startswith("Too few intervals")
    assert forecast(failure_data(counts=[2, 1])).doubts[0].startswith("Too few failures")


def test_a_filter_that_drops_failures_is_a_doubt(tmp_path):
    rows = "".join(f"{2**k},{'ab'[k % 2]}\n" for k in range(24))
    (tmp_path / "f.csv").write_text("time,rig\n" + rows)
    result = forecast(read_failures(tmp_path / "f.csv", only=["rig=a"]), objective=1)
    assert any("drops 12 failures" in each for each in result.doubts)


def test_rows_that_are_cut_off_are_a_doubt_beside_a_verdict(weeks):
    data = read_failures(weeks, last=15)
    assert "leaves out 1 later failure" in forecast(data, objective=1).doubts[-1]
    assert not forecast(data).doubts


def test_a_reliability_that_only_the_median_meets_is_doubted():
    data = failure_data(counts=WEEKS)
    rate = forecast(data).intensity
    result = forecast(data, mission=0.01, objective=f"reliability={1 - 0.0102 * rate}")
    assert result.objective.status == "met"
    assert result.reliability < result.objective.value
    assert "overall chance" in result.doubts[0]


def test_times_carry_their_unit_and_dates(cli, tmp_path):
    monday = datetime.date(2026, 3, 2)
    rows = "".join(f"{monday + datetime.timedelta(at)},{n}\n" for at, n in enumerate(WEEKS))
    (tmp_path / "days.csv").write_text("date,count\n" + rows)
    asked = ("forecast", tmp_path / "days.csv", "--horizon", 10)
    found = cli(*asked, "--json").json
    assert found["date"] == "2026-03-17"
    assert [each["date"][-2:] for each in found["periods"]] == ["19", "21", "23", "25", "27"]
    assert "failures in the next 10 days" in cli(*asked).prose


def test_availability_as_a_figure_and_as_an_objective():
    data = failure_data(counts=WEEKS, unit="hours")
    asked = {"mtswr": "6 min", "severe_fraction": 0.2}
    result = forecast(data, objective="availability=0.99", **asked)
    rate = result.intensity
    assert [result.availability, result.availability.low, result.availability.high] == approx(
        [1 / (1 + 0.02 * each) for each in (rate.median, rate.high, rate.low)]
    )
    assert result.mttcf == approx(5 / rate)
    assert result.objective.rate == approx((1 / 0.99 - 1) / 0.02)


@pytest.mark.parametrize(
    ("model", "mean"),
    [
        ("littlewood-verrall-linear", 1177),
        ("littlewood-verrall-quadratic", 1786),
        ("musa-okumoto", 2199),
    ],
)
def test_the_expected_time_to_the_next_failure(examples, model, mean):
    result = forecast(read_failures(examples / "musa_system1.csv"), model)
    assert result.mean_time_to_next_failure == approx(mean, abs=1)


def test_no_mean_is_given_where_no_failure_may_come():
    assert forecast(WEEKLY).mean_time_to_next_failure is None
    assert forecast(WEEKLY, "goel-okumoto").mean_time_to_next_failure is None
    # The mean of 1 / rate, for a gamma(2.5) rate over a time of 100.
    few = failure_data(times=[10, 30], end=100)
    assert forecast(few).mean_time_to_next_failure == approx(100 / 1.5)
