"""Project files as people save them, and as they get them wrong."""

import contextlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import predict
from predict.units import parse_hours

SAMPLES = Path(__file__).parent / "samples"
PLAIN = (SAMPLES / "plain.yaml").read_text()


@pytest.mark.parametrize("name", ["plain", "as-typed", "formula-name"])
def test_samples_that_run(cli, name):
    month = cli("run", SAMPLES / f"{name}.yaml", "--json").json["total"]["months"][0]
    assert (month["mttcf_hours"], month["availability"]) == approx((10184.59, 0.99993643))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("repeated-key", ':13: "controller" repeats the key on line 9'),
        ("clock-time", ':2: mission: "1:30" could be hours and minutes'),
        (
            "misspelt",
            ':11: components.controller.size.modifed: unknown key. Did you mean "modified"?',
        ),
        (
            "percent-as-number",
            ':4: severe_fraction: 2 is above 1, and this is a share. Did you mean "2%"?',
        ),
        ("absent", ": no such file"),
    ],
)
def test_samples_that_are_refused(cli, name, message):
    outcome = cli("run", SAMPLES / f"{name}.yaml", "--json")
    assert (outcome.code, outcome.out) == (2, "")
    assert f"{name}.yaml{message}" in outcome.err


def test_all_errors_come_at_once(write_yaml):
    text = (
        PLAIN.replace("8 h", ".nan")
        .replace("new: 40", "new: -4")
        .replace("language: c", "language: jav")
    )
    text = text.replace("{fielded: 0.5}", "{survey: coqualmo, answers: gone.yaml}") + "copies: 0\n"
    with pytest.raises(predict.InputError) as caught:
        predict.load_project(write_yaml(text))
    assert sorted(
        int(p.place.rpartition(".yaml:")[2].partition(":")[0]) for p in caught.value.problems
    ) == [2, 10, 11, 12, 13]
    assert 'Did you mean "java"?' in str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fielded: 0.5", "fielded: 0,5", "a comma split a number"),
        ("new: 40", "new: ", "a number is needed"),
        ("continuous", "8760", "at most 744 hours"),
        ("continuous", "50%", "hours a month"),
        ("8 h", "8 m", "unknown time unit"),
        ("fielded: 0.5", "fielded: 1, lookup: cmmi", "not one method"),
        ("fielded: 0.5", "fielded: 1, start_of_test: 2", "cannot stand together"),
        ("fielded: 0.5", "lookup: growth, row: fast", "holds no densities"),
        ("fielded: 0.5", "lookup: cmmi, row: 6", "Use one of: 1, 2"),
        ("mission: 8 h", "", "mission: this key is required"),
        ("name: Pump", "format: 2", "Upgrade predict"),
        ("name: Pump", "name: !!python/object:os.system x", "tag"),
        ("name: Pump", "name: [a", r"\.yaml:2: not valid YAML"),
        ("name: Pump", "requirement: {month: 49, mttcf: 1}", "month 49 is not predicted"),
        ("  controller:", "  Total:", "this name is taken"),
        (", weight: 0.01", "", "has no weight"),
        ("0.99}", "99%}\n  - {time: 1, weight: 5}", 'Did you mean "5%"'),
        ("  controller:", "\tcontroller:", "a tab indents"),
    ],
)
def test_refusals(write_yaml, old, new, message):
    with pytest.raises(predict.InputError, match=message):
        predict.run(predict.load_project(write_yaml(PLAIN.replace(old, new))))


def test_names_stay_as_written_and_keys_take_any_spelling(write_yaml):
    text = (
        PLAIN.replace("Pump", "1.10")
        .replace("duty_cycle", "Duty Cycle")
        .replace("controller", "no")
    )
    prediction = predict.run(predict.load_project(write_yaml(text)))
    assert (prediction.name, list(prediction.components)) == ("1.10", ["no"])


def test_anchors_and_merges(write_yaml):
    text = (
        PLAIN.replace("controller:", "controller: &base")
        + "  twin: {<<: *base, density: {fielded: 1}}\n"
    )
    assert predict.run(predict.load_project(write_yaml(text))).total.fielded_defects == approx(
        30.5 + 61
    )


@pytest.mark.parametrize(
    ("text", "hours"),
    [("45 min", 0.75), ("2 Days", 48), ("90s", 0.025), ("1e1", 10), ("3 hrs.", 3)],
)
def test_durations(text, hours):
    assert parse_hours(text) == approx(hours)


PIECES = [
    "{",
    "}",
    "[",
    "]",
    ": ",
    ",",
    "\n",
    "  ",
    "- ",
    "&a ",
    "*a",
    "<<: ",
    "~",
    "0",
    "-1",
    "1e999",
    "1e-320",
    "%",
    '"',
    "\t",
    "\x07",
    "é",
    "---\n",
    "? ",
]


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES)),
        min_size=1,
        max_size=3,
    )
)
def test_a_damaged_file_gives_a_result_or_our_error(examples, tmp_path_factory, edits):
    text = (examples / "station.yaml").read_text()
    for where, length, piece in edits:
        at = int(where * len(text))
        text = text[:at] + piece + text[at + length :]
    path = tmp_path_factory.getbasetemp() / "damaged.yaml"
    path.write_text(text, encoding="utf-8")
    with contextlib.suppress(predict.InputError):
        assert predict.run(predict.load_project(path)).total.fielded_defects >= 0


def paths_in(value, path=""):
    items = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    return [
        each for key, item in items for each in (f"{path}{key}", *paths_in(item, f"{path}{key}."))
    ]


@settings(max_examples=300)
@given(
    st.data(),
    st.sampled_from(
        [None, 0, -1, 1e12, 1e-29, float("nan"), True, "", "x", [], {}, [[]], {"a": None}, {1: 2}]
    ),
)
def test_any_value_anywhere_gives_a_result_or_our_error(examples, data, value):
    project = predict.load_project(examples / "station.yaml")
    path = data.draw(st.sampled_from(paths_in(project.document.value)))
    with contextlib.suppress(predict.InputError):
        assert predict.run(project.with_changes({path: value})).total.fielded_defects >= 0
