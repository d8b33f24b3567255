"""Comparisons, sweeps and the ranking."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import predict
from predict.catalog.survey import load_survey


def surveyed(pump, survey, answers):
    density = {"survey": survey, "answers": answers}
    return predict.load_project(
        pump(components={"app": {"language": "c", "size": {"new": 10}, "density": density}})
    )


def test_before_and_after(cli, pump, write_yaml):
    arguments = ("whatif", write_yaml(pump()), "--set", "severe_fraction=1%", "--month", 12)
    found = cli(*arguments, "--json").json
    assert found["baseline"]["mttcf_hours"] == approx(40280.85)
    assert found["scenarios"][0]["result"]["mttcf_hours"] == approx(2 * 40280.85)
    assert "MTTCF (h) 40,300 80,600 +100.0%" in cli(*arguments).prose


@pytest.mark.parametrize(
    "setting", ["duty_cycle=office", "copies=1", "components.controller.duty_cycle=9"]
)
def test_hours_carry_their_warning(cli, pump, write_yaml, setting):
    for flag in ("--set", "--sweep"):
        assert (
            "artefact"
            in cli("whatif", write_yaml(pump()), flag, setting, "--json").json["warnings"][0]
        )


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,2.5", [1, 2.5]),
        ("1:2:0.5", [1, 1.5, 2]),
        ("2h:1h:-1h", ["2h", "1h"]),
        ("12..25", [12, 14, 16, 18, 20, 22, 24, 25]),
    ],
)
def test_sweep_values(cli, pump, write_yaml, text, values):
    found = cli("whatif", write_yaml(pump()), "--sweep", f"mission={text}", "--json").json
    assert [scenario["changes"]["mission"] for scenario in found["scenarios"]] == values


@pytest.mark.parametrize("text", ["1:1e9:1", "2:1:1", "1min:2h:1", "1:2:0", "a..b"])
def test_bad_sweeps(cli, pump, write_yaml, text):
    assert cli("whatif", write_yaml(pump()), "--sweep", f"mission={text}").code == 2


def test_a_grid(cli, pump, write_yaml):
    sweeps = ("--sweep", "severe_fraction=1%,2%", "--sweep", "copies=1,3")
    assert "1% 20,400 61,100 2% 10,200 30,600" in cli("whatif", write_yaml(pump()), *sweeps).prose


def test_ranking_of_numbers(pump):
    ranking = predict.rank(predict.load_project(pump(copies=5)), step="20%")
    gains = {lever.path: lever.gain for lever in ranking.levers}
    assert gains["severe_fraction"] == approx(0.2)
    assert gains["components.controller.size.new"] == approx(0.2 * 40 / 61)
    assert list(gains.values()) == approx(sorted(gains.values(), reverse=True))
    assert "restore.0.time" in ranking.no_effect
    assert not any("duty" in path or "copies" in path for path in gains)


def test_ranking_by_a_system_metric(pump):
    project = predict.load_project(pump(hardware={"motor": {"fpmh": 900, "mttr": 1}}))
    lever = predict.rank(project, metric="system.mttf").levers[0]
    assert (lever.path, lever.after) == ("hardware.motor.fpmh", 810)
    assert lever.gain == approx(90 / (900 + 1e6 / 10184.59))


def test_a_banded_survey_says_how_many_answers_it_takes(pump):
    answers = dict.fromkeys(load_survey("shortcut").questions, "no") | {
        "first_release": "yes",
        "short_schedule": "yes",
        "small_effort": "yes",
    }
    ranking = predict.rank(surveyed(pump, "shortcut", answers))
    (band,) = ranking.next_bands
    assert (band.needed, band.gain) == (3, approx(1 - 0.110 / 0.239))
    assert "components.app.density.answers.first_release" in ranking.unchangeable
    assert "components.app.density.answers.team_together" in ranking.no_effect


def test_prerequisites_stand_apart(pump):
    answers = {
        "application": "tactical",
        "mode": "organic",
        "software_requirements": "no",
        "traceability_matrix": "no",
    }
    ranking = predict.rank(surveyed(pump, "rome-lab", answers))
    assert ranking.needs_first == {
        "components.app.density.answers.traceability_matrix": ("software_requirements",)
    }


def test_the_ranking_on_a_terminal(cli, examples):
    shown = cli("whatif", examples / "pump.yaml").out
    assert len({line.index("|") for line in shown.splitlines() if "|" in line}) == 1
    assert all(part in shown for part in ("|++++++", "Cannot be changed", "`practices`"))


OPTIONS = [
    [],
    ["--goal", "mttcf>=50000"],
    ["--sweep", "growth.rate=4:6:1", "--set", "mission=2h"],
    ["--metric", "availability"],
]


@settings(max_examples=8)
@given(
    st.sampled_from(["pump", "station"]), st.sampled_from(OPTIONS), st.integers(1, 40), st.randoms()
)
def test_changes_given_to_run_reproduce_the_result(cli, examples, name, options, month, chance):
    common = (examples / f"{name}.yaml", "--month", month, "--json")
    scenarios = cli("whatif", *common, *options).json["scenarios"]
    for scenario in chance.sample(scenarios, min(3, len(scenarios))):
        flags = [
            part
            for path, value in scenario["changes"].items()
            for part in ("--set", f"{path}={value}")
        ]
        row = cli("run", *common, *flags).json["total"]["months"][month - 1]
        for key, bounds in row.pop("bounds").items():
            assert scenario["result"]["bounds"][key] == approx(bounds, rel=1e-9)
        assert {key: scenario["result"][key] for key in row} == approx(row, rel=1e-12)


def test_changes_may_bring_the_system_and_the_span(one):
    changes = {"hardware.fan": {"mtbf": 7517.35, "mttr": 1}, "requirement.months": [1, 12]}
    project, values = predict.load_project(one()), {"hardware.fan.quantity": [1, 3]}
    swept = predict.sweep(project, values, metric="system_mttf", changes=changes)
    assert swept.months == (1, 12)
    assert [each.metrics["system_mttf"] for each in swept] == approx([7517.35 / 2, 7517.35 / 4])
    assert predict.compare(project, changes, metric="mtbcf").notes == ()
