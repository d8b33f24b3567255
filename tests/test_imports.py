"""Start-up is most of a run, so commands load only what they use."""

import subprocess
import sys
from pathlib import Path

import pytest

LIST_MODULES = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from predict.__main__ import start
start()
"""


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("run station.yaml", {"scipy", "openpyxl", "matplotlib", "jinja2"}),
        ("calibrate history.csv", {"scipy", "openpyxl", "matplotlib"}),
        ("fit musa_system1.csv", {"scipy.stats", "openpyxl", "matplotlib"}),
        ("trend weekly_counts.csv", {"openpyxl", "matplotlib"}),
        ("--help", {"numpy", "pydantic"}),
    ],
)
def test_heavy_libraries_stay_out(examples, arguments, unwanted):
    words = [examples / word if "." in word else word for word in arguments.split()]
    command = [sys.executable, "-c", LIST_MODULES, *words]
    result = subprocess.run(
        command, capture_output=True, text=True, check=True, cwd=Path(__file__).parent.parent
    )
    loaded = set(result.stderr.split())
    assert "typer" in loaded
    assert not unwanted & loaded
