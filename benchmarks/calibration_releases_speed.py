"""The time of `predict calibrate --failures` on 100 releases and 100,000 reports, over `trend`.

Usage: python benchmarks/calibration_releases_speed.py
"""

import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from timing import median_seconds, predict, print_ratio

RELEASES, REPORTS, TARGET = 100, 100_000, 5


def write_tables(folder: Path) -> None:
    random, first = np.random.default_rng(0), date(2012, 1, 1)
    names = [f"{1 + index // 10}.{index % 10}" for index in range(RELEASES)]
    released, sizes = 45 * np.arange(RELEASES), random.lognormal(3, 0.5, RELEASES).round(1)
    rows = [
        f"{name},{first + timedelta(int(day))},{size}"
        for name, day, size in zip(names, released, sizes, strict=True)
    ]
    Path(folder, "plain.csv").write_text("\n".join(["project,released,ksloc", *rows]))
    reused = (f"{row},{200 + 20 * index}" for index, row in enumerate(rows))
    Path(folder, "reused.csv").write_text("\n".join(["project,released,new,reused", *reused]))

    chances = sizes * random.lognormal(0, 0.3, RELEASES)
    owners = random.choice(RELEASES, 2 * REPORTS, p=chances / chances.sum())
    ages = np.where(random.random(len(owners)) < 0.4, -30, random.exponential(300, len(owners)))
    days = released[owners] + (ages * random.uniform(0.5, 1.5, len(owners))).astype(int)
    lines = []
    for row in np.flatnonzero(days < released[-1] + 45)[:REPORTS]:
        name = names[owners[row]]
        version = {0: "", 1: f"{name}.{row % 3}", 2: f'"{name}, {names[-1]}"'}.get(row % 20, name)
        severity = "Critical" if row % 13 == 0 else "Minor"
        lines.append(f"X-{row},Bug,{severity},Fixed,{first + timedelta(int(days[row]))},{version}")
    header = "Issue key,Issue Type,Severity,Resolution,Created,Affects Version/s"
    Path(folder, "export.csv").write_text("\n".join([header, *lines]))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_tables(folder)
        export = folder / "export.csv"
        histories = {"calibrate": "plain.csv", "the same, with reused code": "reused.csv"}
        commands = {"trend": predict("trend", export)} | {
            label: predict("calibrate", folder / history, "--failures", export)
            for label, history in histories.items()
        }
        times = median_seconds(commands, runs=5)
    for label in histories:
        print_ratio(times, label, "trend", TARGET)


if __name__ == "__main__":
    main()
