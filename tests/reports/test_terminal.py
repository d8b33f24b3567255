"""The terminal view, and how numbers are shown."""

import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from predict.reports.numbers import figure, probability


@given(st.floats(0, 1, exclude_max=True))
def test_an_availability_never_rounds_to_1(value):
    assert float(probability(value)) < 1


def test_digits():
    assert [figure(x) for x in (10184.59, 0.906138, 999.7, 9.8187e-5)] == [
        "10,200",
        "0.906",
        "1,000",
        "9.82e-05",
    ]
    assert [probability(x) for x in (0.99993643, 0.99999982, 1 - 1e-16)] == [
        "0.999936",
        "0.99999982",
        "0.9999999999999999",
    ]


@pytest.mark.parametrize("columns", [80, 40])
@pytest.mark.parametrize("command", ["run", "whatif"])
def test_it_fits_the_console_and_cuts_no_number(cli, examples, monkeypatch, command, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    shown = cli(command, examples / "station.yaml", *["--all"] * (command == "run")).out
    assert max(map(len, shown.splitlines())) <= columns
    assert shown.isascii()
    assert command != "run" or all(number in shown for number in ("0.99999983", "3,890,000"))


def test_rounding_never_contradicts_the_verdict(cli, pump, write_yaml):
    outcome = cli("run", write_yaml(pump(requirement={"mttcf": 10_190})))
    assert outcome.code == 1
    assert "10,190 10,184.59" in outcome.prose


def test_names_stay_text_on_a_windows_code_page(hostile):
    command = [sys.executable, "-m", "predict", "run", hostile]
    shown = subprocess.run(
        command, capture_output=True, check=True, env=os.environ | {"PYTHONIOENCODING": "cp437"}
    ).stdout
    assert b"[bold]\\x07" in shown
    assert b"\x07" not in shown
