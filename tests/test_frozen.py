"""What users stored or wrote against a release keeps working. Never edit the files in frozen/."""

import inspect
import json
import math
from pathlib import Path

import pytest
import typer
from pytest import approx

import predict
from predict.cli.main import build_app

FROZEN = Path(__file__).parent / "frozen" / "format-1"  # release 0.1
SECOND = FROZEN.with_name("release-0.2")
FIRST_CALLS = {
    "run": "run project.yaml",
    "whatif": "whatif project.yaml --set copies=3",
    "goal": "whatif project.yaml --goal mttcf>=9000",
    "ranking": "whatif project.yaml --component surveyed",
    "score": "survey score survey.yaml answers.yaml",
    "calibrate": "calibrate history.csv",
    "pretest": "pretest project.yaml --mips 16",
    "trend": "trend counts.csv",
    "fit": "fit counts.csv --model goel-okumoto",
    "forecast": "forecast counts.csv --objective 0.5 --mission 1",
    "track": "track project.yaml counts.csv --phase field",
}
SECOND_CALLS = {
    "run": "run project.xlsx --set copies=2",
    "export": "export project.yaml --failures times.csv --phase test -o {scratch}/rbd.csv",
    "against": "whatif project.xlsx --against project.yaml --set severe_fraction=1%",
    "ranking": "whatif project.yaml --component surveyed",
    "goal": "whatif project.yaml --goal system_mtbcf>=2500",
    "allocate": "allocate project.yaml",
    "demonstrate": "demonstrate times.csv --project project.yaml --units 10 --plan fixed",
    "score": "survey score practices answers.yaml",
    "calibrate": "calibrate releases.csv --failures release_reports.csv",
    "size": "size source --source",
    "convert": "convert project.xlsx -o {scratch}/project.yaml",
    "trend": "trend dutch.csv --vocabulary vocabulary.yaml",
    "fit": "fit effort.csv --model goel-okumoto --covariate Testers --change-point auto",
    "forecast": "forecast effort.csv --covariate Testers=3 --last 12 --mtswr 1h --phase field",
    "track": "track project.yaml times.csv --phase test --component-column component",
}
CALLS = {FROZEN: FIRST_CALLS, SECOND: SECOND_CALLS}
# Below these keys stand names that depend on the result.
OPEN_KEYS = ("weights", "changes", "needs_first")


def test_the_stored_files_open_whole():
    prediction = predict.run(predict.load_project(FROZEN / "project.yaml"))
    defects = {name: scope.fielded_defects for name, scope in prediction.components.items()}
    assert defects.pop("from_history") == approx(20 * 5, rel=0.1)
    assert defects.pop("calibrated") == approx(20 * 1, rel=0.1)
    assert defects == approx(
        {
            "given": 0.5 * (1 + 2 + 1 + 3 + 2 + 1 + 97 + 0.76),
            "tabled": 7,
            "surveyed": 8,
            "from_workbook": 10 * 0.2 * (12 * 2.5 * 0.4 * 1.2),
            "stepwise": 10 * 0.606 + 5 * 2,
        }
    )
    notes = [
        dict(prediction.components[name].parts[0].density.score.sheet.notes)
        for name in ("surveyed", "from_workbook")
    ]
    assert notes == [{"unit_tests": "See the log"}, {"team": "See the audit"}]
    assert (len(prediction.system.months), len(prediction.releases.testers)) == (54, 5)


@pytest.mark.parametrize("name", ["project.yaml", "project.xlsx"])
def test_the_files_of_the_second_release_open_whole(name):
    project = predict.load_project(SECOND / name)
    prediction = predict.run(project)
    parts = prediction.components
    assert prediction.document == {
        **{"author": "Reliability group", "organisation": "Made up", "revision": "1.10"},
        **{"date": "2026-05-04", "reference": "007"},
    }
    shaped = 50 * (math.exp(-6 * (11 / 48) ** 1.5) - math.exp(-6 * (12 / 48) ** 1.5))
    assert parts["shaped"].months[11].mttcf_hours == approx(730 / (shaped * 2 * 0.02))
    by_use = -50 * math.expm1(-730 / 500_000)
    assert parts["by_use"].months[0].mttcf_hours == approx(730 / (by_use * 0.03))
    assert parts["bought"].months[0].mttcf_hours == approx(60_000)
    assert [parts[name].fielded_defects for name in ("surveyed", "combined")] == approx([4.76, 20])
    # The figures in calibration.yaml; its profile has the project's shape of 1.5 replaced by 1.
    defects = 10 * 1.60749 * (10 / 13.299) ** 0.122598
    first_month = -defects * math.expm1(-3.60607 / 48) * 2 * 0.102937
    assert parts["calibrated"].months[0].mttcf_hours == approx(730 / first_month)
    assert parts["from_releases"].fielded_defects == approx(defects, rel=0.2)
    assert [check.months for check in prediction.requirement.checks] == [(1, 12), (12, 12)]
    allocation = predict.allocate(project)
    assert (allocation.method, allocation.margin) == ("equal", 0.2)
    assert (allocation["fan"].fixed, allocation["fan"].allocated_rate) == (True, approx(3 / 60_000))


def test_a_stored_vocabulary_is_read():
    data = predict.read_failures(SECOND / "dutch.csv", vocabulary=SECOND / "vocabulary.yaml")
    assert data.failures == 2


def key_paths(value, path=""):
    if isinstance(value, list):
        return {each for item in value for each in key_paths(item, path)}
    if not isinstance(value, dict) or path.endswith(tuple(f"{key}." for key in OPEN_KEYS)):
        return set()
    return {
        each
        for key, item in value.items()
        for each in (path + key, *key_paths(item, f"{path}{key}."))
    }


def flags(command, path="predict"):
    found = {f"{path} {name}" for each in command.params for name in each.opts if name[0] == "-"}
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{path} {name}")
    return found


def arguments():
    functions = (getattr(predict, name) for name in predict.__all__)
    return {
        f"{function.__name__} {at} {name}"
        for function in functions
        if inspect.isfunction(function)
        for index, (name, parameter) in enumerate(inspect.signature(function).parameters.items())
        for at in positions(parameter, index)
    }


def positions(parameter, index):
    """A caller cannot see how many keywords come before a function's **options."""
    if parameter.kind == parameter.VAR_KEYWORD:
        return range(index + 1)
    return ["*" if parameter.kind == parameter.KEYWORD_ONLY else index]


def interface(folder):
    return json.loads((folder / "interface.json").read_text("utf-8"))


@pytest.mark.parametrize(
    ("folder", "name"),
    [pytest.param(f, name, id=f"{f.name}-{name}") for f, calls in CALLS.items() for name in calls],
)
def test_no_json_key_is_lost(cli, monkeypatch, tmp_path, folder, name):
    monkeypatch.chdir(folder)
    words = [word.format(scratch=tmp_path) for word in CALLS[folder][name].split()]
    assert set(interface(folder)["json"][name]) <= key_paths(cli(*words, "--json").json)


@pytest.mark.parametrize("folder", CALLS, ids=lambda folder: folder.name)
def test_no_flag_name_or_argument_is_lost(folder):
    released = interface(folder)
    assert set(released["flags"]) <= flags(typer.main.get_command(build_app()))
    assert set(released["names"]) <= set(predict.__all__)
    assert set(released["arguments"]) <= arguments()
