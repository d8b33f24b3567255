"""Requirements, what a verdict says, and the doubts beside it."""

import math

import numpy as np
import pytest
from pytest import approx

import predict
from predict.reports.views.run_verdict import verdict_sentence

APP = {"size": {"new": 50}, "density": {"fielded": 1.0}}
FIFTY_THOUSAND = {"month": 12, "mttcf": 50_000}
SUPPLY = {"supply": {"mtbf": 100_000, "mttr": 2}}


def test_a_span_has_its_hours_over_its_failures(run_one):
    requirement = {"months": [1, 12], "mttcf": 8000, "availability": 0.9, "reliability": 0.9}
    prediction = run_one(requirement=requirement)
    verdict = prediction.requirement
    expected = [7517.35, 1 / (1 + 1 / 3 / 7517.35), math.exp(-24 / 7517.35)]
    assert [check.predicted for check in verdict.checks] == approx(expected)
    assert (verdict.met, verdict.months, prediction.month) == (False, (1, 12), 12)
    assert "NOT MET on average over months 1 to 12" in verdict_sentence(verdict)
    assert "with a failure rate 6% above that allowed" in verdict_sentence(verdict)


def test_a_span_counts_the_defects_of_its_idle_months(run_one):
    requirement = {"months": "1 to 12", "mttcf": 1, "system_mtbcf": 1}
    prediction = run_one(requirement=requirement, duty_cycle=[730, 0, 365])
    mttcf = (730 + 3650) / (1.5 * -math.expm1(-1.5))
    assert [check.predicted for check in prediction.requirement.checks] == approx([mttcf] * 2)


def test_a_span_of_a_redundant_system_averages_its_failures_not_its_blocks(run_one):
    prediction = run_one(
        components={"a": APP, "b": APP},
        system={"parallel": ["a", "b"]},
        requirement={"months": [1, 24], "system_mtbcf": 1},
    )
    rates = np.array(
        [month.critical_failure_rate for month in prediction.components["a"].months[:24]]
    )
    mtbcf = (1 + 2 * rates / 3) / (2 * rates**2 / 3)
    assert prediction.requirement.checks[0].predicted == approx(1 / np.mean(1 / mtbcf))


def test_the_chance_of_a_system_mtbcf(run_one):
    # In series with the supply, 20,000 h of the system takes 25,000 h of the software.
    of_system = run_one(hardware=SUPPLY, requirement={"month": 12, "system_mtbcf": 20_000})
    of_software = run_one(requirement={"month": 12, "mttcf": 25_000})
    assert of_system.requirement.probability == approx(
        of_software.requirement.probability, abs=1e-4
    )
    assert of_system.requirement.first_month == of_software.requirement.first_month == 16
    check = of_system.requirement.checks[0]
    assert (check.metric, check.of, check.largest) == ("mtbcf", "system", "app")
    assert (check.excess, check.largest_share) == approx(
        (20_000 / 16_380.88 + 0.2, 1 / (1 + 0.1638088))
    )


def test_the_chance_of_a_system_availability_has_the_restore_times_error(run_one):
    keys = {"requirement": {"availability": 0.99995}, "uncertainty": {"restore": 9}}
    alone, system = run_one(**keys), run_one(**keys, system="app")
    assert system.requirement.checks[0].of == "system"
    assert system.requirement.probability == approx(alone.requirement.probability, abs=1e-4)


def test_a_verdict_names_what_fails_and_by_how_much(run_one):
    components = {"logic": APP, "io": APP | {"size": {"new": 2}}}
    sentence = verdict_sentence(
        run_one(components=components, requirement=FIFTY_THOUSAND).requirement
    )
    assert (
        "The software MTTCF falls short: 15,800 h against 50,000 h, with 3.17 times the failure "
        "rate allowed; logic adds most to it (96%). It is first met in month 22."
    ) in sentence


def test_a_verdict_says_when_the_hardware_alone_misses(run_one):
    sentence = verdict_sentence(
        run_one(hardware=SUPPLY, requirement={"system_mtbcf": 2e5}).requirement
    )
    assert "The hardware alone gives 100,000 h" in sentence
    assert "It is not reached in the 48 months predicted." in sentence


def test_a_components_own_requirement(cli, write_yaml, one):
    io = {"size": {"new": 2}, "density": {"fielded": 1}, "duty_cycle": "office"}
    project = one(
        components={"logic": APP, "io": io | {"requirement": {"mttcf": 500_000}}},
        requirement={"month": 12, "mttcf": 10_000},
    )
    outcome = cli("run", write_yaml(project), "--json")
    whole, own = outcome.json["requirement"]["checks"]
    assert (outcome.code, whole["met"], own["met"], own["component"]) == (1, True, False, "io")
    assert own["predicted"] == approx(25 * 16_380.88)  # in month 12, on the project's hours
    assert "The MTTCF of io falls short: 410,000 h" in cli("run", write_yaml(project)).prose
    alone = predict.run(
        predict.load_project(project, {"requirement": None, "components.io.requirement.month": 20})
    )
    assert (alone.month, alone.requirement.met) == (20, True)


def test_a_components_mttcf_names_its_clock(cli, write_yaml, one):
    path = write_yaml(one(components={"a": APP, "b": APP | {"duty_cycle": 365}}))
    assert "b 50 1 50 16,400 8,190" in cli("run", path, "--all", "--month", 12).prose
    assert [each["clock"] for each in cli("run", path, "--json").json["components"].values()] == [
        "project",
        "own",
    ]


def test_met_only_by_the_number_of_copies(cli, write_yaml, one):
    path = write_yaml(one(requirement=FIFTY_THOUSAND, uncertainty={"growth_rate": 1.25}))
    outcome = cli("run", path, "--set", "copies=120")
    first_lines = " ".join(outcome.out.splitlines()[:7])
    assert outcome.code == 0
    assert "For one copy it is NOT MET (9%)" in first_lines
    assert "only by spreading the same defects over 120 copies" in " ".join(first_lines.split())
    many, single = (cli("run", path, "--json", "--set", f"copies={n}").json for n in (120, 1))
    assert many["requirement"]["one_copy"] == {
        "met": False,
        "probability": single["requirement"]["probability"],
    }
    assert set(many["doubts"]) < set(many["warnings"])
    assert "one_copy" not in single["requirement"]


@pytest.mark.parametrize(
    ("keys", "doubted"),
    [
        ({}, True),
        ({"requirement": {"mttcf": 100}}, False),
        ({"requirement": {"mttcf": 1e9}}, False),
        ({"requirement": {"month": 12, "mttcf": 1e6}, "growth": {"hours": 5e5}}, False),
    ],
)
def test_copies_are_doubted_only_where_they_decide(run_one, keys, doubted):
    assert bool(run_one(copies=120, **keys).doubts) == doubted


@pytest.mark.parametrize(
    ("size", "doubt"),
    [
        ({"new": 18_000}, "app: 18,000 KSLOC is 18,000,000 new lines. Were lines typed"),
        ({"reused": 250_000}, "for thousands of lines? Then write 250."),
        ({"cots_kb": 2_097_152}, "Were bytes typed for kilobytes? Then write 2048."),
        ({"new": 900, "reused": 5000, "cots_kb": 500_000, "function_points": 5000}, None),
    ],
)
def test_a_size_in_the_wrong_unit_is_doubted(run_one, size, doubt):
    doubts = run_one(components={"app": APP | {"size": size, "language": "c"}}).doubts
    assert doubt in doubts[0] if doubt else doubts == ()


def test_a_backlog_is_a_doubt_while_it_lasts(run_one):
    staffing = {"hours_per_fix": 40, "maintainers": 1}
    early, late = (
        run_one(staffing=staffing, requirement={"month": m, "mttcf": 10}) for m in (3, 24)
    )
    assert "overrun in month 1" in early.doubts[0]
    assert (late.doubts, "overrun in month 1" in late.warnings[0]) == ((), True)


@pytest.mark.parametrize("name", ["euve", "pump", "station"])
def test_a_run_fits_a_screen(cli, examples, name):
    short, whole = (cli("run", examples / f"{name}.yaml", *flags).out for flags in ([], ["--all"]))
    assert len(short.splitlines()) <= 52
    assert ("Sources" in short, "Sources" in whole) == (False, True)


def test_a_verdict_that_its_chance_contradicts_is_doubted(run_one):
    only_growth = {"scope": 1, "sizing": 1, "density": 1}
    near_the_peak = run_one(requirement={"month": 8, "mttcf": 10_100}, uncertainty=only_growth)
    assert not near_the_peak.requirement.met
    assert "more likely met than missed" in near_the_peak.doubts[0]
    both = {"month": 1, "mttcf": 4100, "availability": 0.999919}
    barely = run_one(requirement=both, uncertainty={"restore": 9, "growth_rate": 1})
    assert barely.requirement.met
    assert "more likely missed than met" in barely.doubts[0]


def test_a_requirement_that_is_met_only_before_the_failures_rise(run_one):
    # Month 1 has 0.894 defects and month 2 has 1.59, which is an MTTCF of 15,300 h.
    rising = run_one(growth={"shape": 1.5}, requirement={"mttcf": 20_000})
    verdict = rising.requirement
    assert (verdict.met, verdict.first_month, verdict.missed_again, verdict.holds_from) == (
        True,
        1,
        2,
        21,
    )
    assert "month 2 would miss the requirement" in rising.doubts[-1]
    assert run_one(requirement={"month": 12, "mttcf": 10_000}).requirement.missed_again is None


def test_the_hardwares_repair_time_has_no_error(run_one):
    prediction = run_one(
        components={"app": {"mttcf": 1e12}},
        hardware=SUPPLY,
        requirement={"availability": 0.999979},
        uncertainty={"restore": 9},
    )
    assert prediction.requirement.probability == 1


def test_a_rate_typed_over_a_growth_row_is_said(pump, examples):
    over_a_row = predict.run(predict.load_project(pump(growth={"row": "fixes", "rate": 6})))
    assert any('names the row "fixes"' in each for each in over_a_row.warnings)
    calibrated = predict.load_project(examples / "release_next.yaml")
    assert not predict.run(calibrated).doubts
    (doubt,) = predict.run(calibrated.with_changes({"growth.rate": 6})).doubts
    assert "remove them" in doubt


def test_rbd_rows_of_a_span_say_that_their_month_is_its_best(cli, pump, write_yaml, tmp_path):
    path = write_yaml(pump(requirement={"months": [1, 12], "mttcf": 1000}))
    average = 12 * 730 / (0.02 * 30.5 * (1 - math.exp(-1.5)))
    assert (
        f"over which it is {average:,.0f} h" in cli("export", path, "-o", tmp_path / "r.csv").prose
    )
    assert "RBD rows are for month 12" in (tmp_path / "r.csv").read_text("utf-8")
    assert "RBD rows" not in cli("export", path, "-o", tmp_path / "r.csv", "--month", "1").prose


def test_the_cautious_month_of_a_span_is_its_worst_and_need_not_be_its_first(pump):
    rising = pump(growth={"rate": 9, "shape": 1.5}, requirement={"months": [1, 24], "mttcf": 1000})
    (doubt,) = predict.rbd_rows(predict.run(predict.load_project(rising))).warnings
    busiest = 1 + np.argmin(np.diff(np.exp(-9 * (np.arange(25) / 48) ** 1.5)))
    assert (busiest, f"use the worst, month {busiest}." in doubt) == (6, True)
