"""Timing whole commands against each other, start-up included."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

import yaml

Command = Sequence[str | Path]

OPERATION = {
    "mission": "8 h",
    "duty_cycle": "continuous",
    "severe_fraction": "2%",
    "restore": [{"time": "15 min", "weight": 0.99}, {"time": "40 h", "weight": 0.01}],
}


def predict(*arguments: str | Path) -> Command:
    return [sys.executable, "-m", "predict", *arguments]


def write_project(path: Path, **keys: object) -> Path:
    """A made-up project with these keys."""
    path.write_text(yaml.safe_dump(OPERATION | keys, sort_keys=False), encoding="utf-8")
    return path


def median_seconds(commands: Mapping[str, Command], runs: int = 11) -> dict[str, float]:
    """The median of several runs, interleaved so that a busy machine slows all alike."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    with tempfile.TemporaryDirectory() as cache:
        # All run from compiled bytecode, as installed packages do. The first round writes it.
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        for _ in range(1 + runs):
            for name, command in commands.items():
                start = time.perf_counter()
                subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env=environment)
                times[name].append(time.perf_counter() - start)
    return {name: statistics.median(each[1:]) for name, each in times.items()}


def print_ratio(times: Mapping[str, float], name: str, against: str, target: float) -> None:
    ratio = times[name] / times[against]
    print(
        f"{name}: {times[name]:.2f} s, {ratio:.2f} x {against} ({times[against]:.2f} s); "
        f"target {target:g}: {'met' if ratio <= target else 'MISSED'}"
    )
