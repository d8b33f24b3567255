"""What users stored or wrote against a release keeps working. Never edit the files in frozen/."""

import inspect
import json
from pathlib import Path

import pytest
import typer
from pytest import approx

import predict
from predict.cli.main import build_app

FROZEN = Path(__file__).parent / "frozen" / "format-1"
CALLS = {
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


@pytest.fixture(scope="module")
def released():
    return json.loads((FROZEN / "interface.json").read_text("utf-8"))


@pytest.mark.parametrize("name", CALLS)
def test_no_json_key_is_lost(cli, monkeypatch, released, name):
    monkeypatch.chdir(FROZEN)
    assert set(released["json"][name]) <= key_paths(cli(*CALLS[name].split(), "--json").json)


def test_no_flag_name_or_argument_is_lost(released):
    assert set(released["flags"]) <= flags(typer.main.get_command(build_app()))
    assert set(released["names"]) <= set(predict.__all__)
    assert set(released["arguments"]) <= arguments()
