"""The time of `predict calibrate` on 500 projects with 30 factors, over that of `predict run`.

Usage: python benchmarks/calibration_speed.py

Both run as commands, start-up included, interleaved; the least of several runs counts.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

PROJECTS, FACTORS, RUNS, TARGET = 500, 30, 5, 5
PROJECT = """\
name: Plain
mission: 8 h
duty_cycle: continuous
severe_fraction: 2%
restore: [{action: restart, time: 15 min, weight: 1}]
components:
  app: {size: {new: 40}, density: {fielded: 0.5}}
"""


def history(levels: list[str], by_origin: bool) -> str:
    random = np.random.default_rng(0)
    sizes = ["new", "reused"] if by_origin else ["ksloc"]
    counts = ["testing_defects", "fielded_defects"][: 1 + by_origin]
    rows = [["project", *sizes, *counts, *(f"f{i}" for i in range(FACTORS))]]
    for number in range(PROJECTS):
        ksloc, answers = random.lognormal(3, 1, len(sizes)), random.integers(0, 5, FACTORS)
        expected = 5 * ksloc[0] * random.lognormal(0.3 * (2 - answers[0]), 0.5)
        defects = random.poisson([expected, expected / 5][: len(counts)])
        rows.append([f"p{number}", *ksloc.round(2), *defects, *(levels[at] for at in answers)])
    return "\n".join(",".join(map(str, row)) for row in rows)


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "predict", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    ratings = ["VL", "L", "M", "H", "VH"]
    with tempfile.TemporaryDirectory() as folder:
        commands = {}
        for label, command, name, text in (
            ("`predict run`", "run", "plain.yaml", PROJECT),
            ("30 ratings", "calibrate", "a.csv", history(ratings, False)),
            ("the same, both phases, size by origin", "calibrate", "b.csv", history(ratings, True)),
            ("the same, 5 categories each", "calibrate", "c.csv", history(list("abcde"), True)),
        ):
            Path(folder, name).write_text(text, encoding="utf-8")
            commands[label] = command, str(Path(folder, name))
        times = np.min([[seconds(*each) for each in commands.values()] for _ in range(RUNS)], 0)
    print(f"| case | seconds | ratio (target: at most {TARGET}) |\n|---|---|---|")
    for label, least in zip(commands, times, strict=True):
        print(f"| {label} | {least:.2f} | {least / times[0]:.1f} |")


if __name__ == "__main__":
    main()
