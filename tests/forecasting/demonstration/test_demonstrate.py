"""`predict demonstrate` as users meet it."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import predict

# To show 100 h, the default test accepts from START + n STEP hours with n failures.
START, STEP = 200 * math.log(9), 200 * math.log(2)


def decide(times, end, **options):
    data = predict.failure_data(times=times, end=end, unit="hours")
    return predict.demonstrate(data, **(options or {"mttf": 100}))


def test_continue_says_how_much_more_would_accept():
    found = decide([50, 300], 400)
    assert (found.decision, found.hours_to_accept) == ("continue", approx(START + 2 * STEP - 400))
    assert found.fixed.time_to_accept == approx(2012.801 - 400)
    assert found.zero_failure.decision == "reject"
    assert decide([50, 300], 400 + found.hours_to_accept).decision == "accept"
    assert decide([50, 300], 399.99 + found.hours_to_accept).decision == "continue"


def test_no_failure_at_all():
    assert [decide([], end).decision for end in (439, 440)] == ["continue", "accept"]


def test_the_first_boundary_decides_and_a_later_turn_is_a_doubt():
    rejected = decide([10, 20, 30, 40], 5000)
    assert (rejected.decision, rejected.sequential.decided_at) == ("reject", approx(40))
    assert "point to accept" in rejected.doubts[-1]
    accepted = decide(np.linspace(500, 600, 12), 600)
    assert (accepted.decision, accepted.sequential.decided_at) == ("accept", approx(START))
    assert "point to reject" in accepted.doubts[-1]


def test_a_trend_is_a_doubt():
    assert "rate is falling" in decide(np.geomspace(1, 900, 12), 1000, mttf=10).doubts[0]
    assert not decide(np.arange(1, 13) * 130, 1600).doubts


def test_a_true_risk_above_the_one_asked_for_is_a_doubt():
    found = decide([], 100, mttf=100, consumer_risk=0.45, producer_risk=0.45)
    # It accepts at 2 ln(11/9) MTTFs, and the first failure before then rejects.
    assert found.sequential.consumer_risk == approx((9 / 11) ** 2)
    assert (found.decision, "risk is 66.9%" in found.doubts[0]) == ("accept", True)


def test_counts_are_judged_at_the_end_of_each_interval():
    data = predict.failure_data(counts=[1, 0, 4], ends=[300, 500, 800], unit="hours")
    found = predict.demonstrate(data, mttf=100)
    assert found.decision == "continue"
    assert "could make the decision accept" in found.doubts[-1]


def test_results_are_in_the_unit_of_the_data():
    data = predict.failure_data(times=[3000], end=6000, unit="minutes")
    found = predict.demonstrate(data, mttf="100 h")
    assert (found.unit, found.mttf, found.fixed.duration) == ("minute", 6000, approx(120768.07))
    assert found.hours_to_accept == approx(START + STEP - 100)
    assert predict.demonstrate(data, mttf=6000).to_dict() == found.to_dict()


def test_calendar_time_says_what_it_assumes():
    data = predict.failure_data(counts=[0, 0, 0], unit="week")
    always, office = (
        predict.demonstrate(data, mttf="100 h", duty_cycle=h) for h in (730, "office")
    )
    assert (always.decision, office.decision) == ("accept", "continue")
    assert "730 hours a month" in always.doubts[0]
    assert office.hours_to_accept == approx(START - 504 * 176 / 730)
    assert predict.demonstrate(data, mttf="100 h", duty_cycle=176, units=4).decision == "accept"


def test_calendar_days_on_several_units():
    found = predict.demonstrate(mttf="500 h", units=4, duty_cycle=365)
    assert found.fixed.calendar_days == approx(10064.006 / 4 / 12)


def test_the_command(cli, write_yaml, tmp_path):
    failures = write_yaml("time (h)\n10\n20\n30\n40\n", "f.csv")
    outcome = cli("demonstrate", failures, "--mttf", "100h", "-o", tmp_path / "test.html")
    assert (outcome.code, "\nREJECT" in outcome.out.partition("The plans")[0]) == (1, True)
    assert "REJECT" in (tmp_path / "test.html").read_text(encoding="utf-8")
    found = predict.demonstrate(predict.read_failures(failures), mttf="100 h")
    document = cli("demonstrate", failures, "--mttf", "100h", "--json").json
    assert pickle.loads(pickle.dumps(found)).to_dict() == document
    assert all(hasattr(found, key) for key in document.keys() - {"schema"})
    assert list(found.to_frame()["failures"]) == list(range(31))
    assert cli("demonstrate", failures, "--mttf", "10h").code == 0


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--mttf 100 --consumer-risk 0.5", "--consumer-risk"),
        ("--mttf 100 --producer-risk 0", "--producer-risk"),
        ("--mttf 100 --producer-risk 10", '"10%"'),
        ("--mttf 100 --ratio 1", "above 1"),
        ("--mttf 100 --ratio 1.01", "too long"),
        ("--mttf 1e12", "too long"),
        ("--mttf 0", "above 0"),
        ("--mttf 100 --units 0", "--units"),
        ("--mttf 100 --mttcf 100", "not both"),
        ("--mttf 100 --component a", "--project"),
        ("", "--mttf"),
    ],
)
def test_refusals(cli, flags, said):
    outcome = cli("demonstrate", *flags.split())
    assert (outcome.code, said in outcome.err) == (2, True)


def test_data_need_a_unit(cli, write_yaml):
    outcome = cli("demonstrate", write_yaml("time\n10\n20\n", "f.csv"), "--mttf", "100")
    assert (outcome.code, "--time-unit" in outcome.err) == (2, True)


def test_filters_and_severities(cli, write_yaml):
    rows = "".join(f"{10 * n},{'high' if n == 1 else 'low'}\n" for n in range(1, 7))
    command = ("demonstrate", write_yaml(f"time (h),severity\n{rows}", "f.csv"), "--json")
    assert "--severity" in cli(*command, "--mttcf", "100").json["doubts"][-1]
    critical = (*command, "--severity", "high", "--end", "600")
    found = cli(*critical, "--mttcf", "100").json
    assert (found["decision"], found["doubts"]) == ("accept", [])
    assert "drops 5 failures" in cli(*critical, "--mttf", "100").json["doubts"][0]


@pytest.mark.parametrize("metric", ["mttcf", "mttf"])
def test_the_chance_of_passing_averages_over_the_error(pump, metric):
    errors = {"scope": 1, "sizing": 1, "density": 3, "growth_rate": 1}
    project = predict.load_project(pump(uncertainty=errors, requirement={"mttcf": 5000}))
    found = predict.demonstrate(project=project, **({} if metric == "mttcf" else {"mttf": 100}))
    rate = 30.5 * (1 - math.exp(-1 / 8)) / 730 * (0.02 if metric == "mttcf" else 1)
    factors = 3 ** (stats.norm.ppf((np.arange(4000) + 0.5) / 4000) / stats.norm.ppf(0.95))
    chance = stats.poisson.cdf(14, 20.12801 * found.mttf * rate * factors).mean()
    assert (found.metric, found.predicted_mttf) == (metric, approx(1 / rate))
    assert found.fixed.chance_of_passing == approx(chance, abs=0.002)


@pytest.mark.parametrize(
    ("requirement", "mttcf"),
    [
        ({"mttcf": 2000}, 2000),
        ({"reliability": 0.999}, -8 / math.log(0.999)),
        ({"availability": 0.9999}, 0.6475 * 9999),
        ({"mttcf": 2000, "reliability": 0.999, "availability": 0.9999}, -8 / math.log(0.999)),
        ({"mttcf": 9000, "reliability": 0.999}, 9000),
    ],
)
def test_the_tightest_requirement_is_shown(pump, requirement, mttcf):
    found = predict.demonstrate(project=predict.load_project(pump(requirement=requirement)))
    assert found.mttf == approx(mttcf)


def test_a_system_requirement_leaves_the_software_its_budget(pump):
    project = pump(
        requirement={"system_mtbcf": 5000},
        hardware={"motor": {"mtbf": 20000, "mttr": 4}},
        allocation={"fixed": ["motor"]},
    )
    found = predict.demonstrate(project=predict.load_project(project))
    assert found.mttf == approx(1 / (1 / 5000 - 1 / 20000), rel=1e-6)
    assert "predict allocate" in found.basis


def test_a_requirement_that_fixed_blocks_miss_leaves_no_budget(pump):
    system = {"hardware": {"motor": {"mtbf": 200, "mttr": 4}}, "allocation": {"fixed": ["motor"]}}
    project = predict.load_project(pump(requirement={"system_mtbcf": 5000}, **system))
    with pytest.raises(predict.InputError, match="no budget"):
        predict.demonstrate(project=project)
    found = predict.demonstrate(project=project.with_changes({"requirement.mttcf": 900}))
    assert (found.mttf, "not enough" in found.doubts[0]) == (900, True)


def test_a_project_needs_a_requirement_or_a_figure(pump):
    with pytest.raises(predict.InputError, match="no requirement"):
        predict.demonstrate(project=predict.load_project(pump()))


def test_a_later_month_is_a_doubt(pump):
    project = predict.load_project(pump(requirement={"month": 12, "mttcf": 2000}))
    assert f"{math.exp(-11 / 8):.0%} of that" in predict.demonstrate(project=project).doubts[0]


def test_the_agreed_plan_gives_the_decision():
    times = np.arange(1, 17) * 124  # the fixed-length test allows 14 failures in 2,012.8 h
    unnamed = decide(times, 2013)
    assert (unnamed.decision, "would reject" in unnamed.doubts[0]) == ("continue", True)
    fixed = decide(times, 2013, mttf=100, plan="fixed")
    assert (fixed.decision, fixed.fixed.decided_at, fixed.doubts) == ("reject", approx(1860), ())
    assert not decide(times, 2013, mttf=100, plan="sequential").doubts
    zero = decide([], 200, mttf=100, plan="zero-failure")
    assert zero.hours_to_accept == approx(100 * math.log(10) - 200)
    assert fixed.plot().axes[0].has_data()


def test_a_component_is_tested_in_its_own_hours(pump):
    database = {"mttcf": 60000, "duty_cycle": 730, "requirement": {"mttcf": 10000}}
    project = predict.load_project(pump(duty_cycle=146, components={"database": database}))
    data = predict.failure_data(times=np.arange(1, 11) * 20000, unit="hours")
    found = predict.demonstrate(data, project=project, component="database")
    # It runs five hours for each of the project's, so 20,000 h of its own are too few.
    assert (found.mttf, found.predicted_mttf) == approx((50000, 60000))
    assert (found.decision, "5 times the project's" in found.basis) == ("reject", True)
    alone = project.with_changes({"duty_cycle": 730})
    same = predict.demonstrate(project=alone, component="database", mttcf=50000)
    assert found.chance_of_passing == approx(same.chance_of_passing)


def test_the_failures_of_redundant_software_are_not_summed(pump):
    part = {"size": {"new": 5}, "density": {"fielded": 1}}
    project = predict.load_project(
        pump(
            requirement={"system_mtbcf": 100000},
            components=dict.fromkeys(["voter", "left", "right"], part),
            system={"series": ["voter", {"parallel": ["left", "right"]}]},
        )
    )
    with pytest.raises(predict.InputError, match=r"survives a failure of left, right.*component"):
        predict.demonstrate(project=project)
    assert predict.demonstrate(project=project, component="voter").mttf == approx(100000, rel=1e-3)


def test_a_pass_that_would_not_meet_the_requirement_is_a_doubt(pump):
    weak = {"requirement": {"system_mtbcf": 5000}, "hardware": {"motor": {"mtbf": 200, "mttr": 4}}}
    found = predict.demonstrate(project=predict.load_project(pump(**weak)))
    assert "over budget: motor" in found.doubts[0]
    project = predict.load_project(pump(requirement={"mttcf": 5000}))
    assert "MTTCF of 5,000 hours" in predict.demonstrate(project=project, mttcf=4000).doubts[0]
    assert not predict.demonstrate(project=project, mttcf=5000).doubts


def test_dropping_critical_failures_is_a_doubt():
    rows = [{"time (h)": 10 * n, "severity": "Critical" if n else "Blocker"} for n in range(9)]
    for choice in ({"severity": "Blocker"}, {"leave_out": "severity=Critical"}):
        found = predict.demonstrate(predict.read_failures(rows, end=900, **choice), mttcf=100)
        assert (found.decision, "drops 8 failures" in found.doubts[0]) == ("accept", True)


@pytest.mark.parametrize(
    ("resolution", "rule"),
    [("Duplicate", "duplicates"), ("Cannot Reproduce", "unreproducible"), ("Not a bug", None)],
)
def test_reports_that_may_be_failures_are_a_doubt(resolution, rule):
    rows = [{"time (h)": 10 * n, "resolution": resolution} for n in range(1, 9)]
    rows.append({"time (h)": 90, "resolution": "Fixed"})
    found = predict.demonstrate(predict.read_failures(rows, end=900), mttf=100)
    assert found.decision == "accept"
    assert any("leaves out 8" in each for each in found.doubts) == bool(rule)
    if rule:
        assert f"--keep {rule}" in found.doubts[-1]
        kept = predict.read_failures(rows, end=900, keep=rule)
        assert predict.demonstrate(kept, mttf=100).decision == "reject"


def test_dates_without_a_start_are_a_doubt_and_the_figures_are_in_hours(cli, write_yaml):
    failures = write_yaml("date\n" + "".join(f"2026-03-0{n}\n" for n in range(1, 5)), "f.csv")
    unstated = cli("demonstrate", failures, "--mttf", "500h")
    assert (unstated.code, "give --since and --end" in unstated.prose) == (1, True)
    assert "an MTTF of 500 h" in unstated.out.splitlines()[0]
    stated = cli("demonstrate", failures, "--mttf", "500h", "--since", "2026-01-01", "--units", "1")
    hours = 5 * (START + 4 * STEP) - 63 * 24
    assert f"That is {hours / 24:.0f} more days" in stated.prose
    assert "last failure. If the software also ran" in stated.prose


def test_the_duty_cycle_is_the_projects(pump):
    project = predict.load_project(pump(duty_cycle=365, copies=3, requirement={"mttcf": 100}))
    data = predict.failure_data(counts=[0], ends=[30], unit="days")
    assert predict.demonstrate(data, project=project).operating_time == approx(15)
    assert predict.demonstrate(data, project=project, duty_cycle=730).operating_time == approx(30)


def test_counts_that_end_exactly_with_the_fixed_test_accept():
    length = predict.demonstrate(mttf=100).fixed.duration
    ends = [length / 3, length / 3 * 3 * (1 - 1e-15)]
    data = predict.failure_data(counts=[5, 9], ends=ends, unit="hours")
    assert predict.demonstrate(data, mttf=100, plan="fixed").decision == "accept"
