"""Make the made-up examples/releases.csv and examples/release_reports.csv.

Usage: python benchmarks/field_example.py

The truth: 1.6 fielded and 3.2 testing defects per effective KSLOC, a growth rate of 3.5 over 48
months, and a severe fraction of 10%, each varying a little between releases.
"""

import csv
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from field_common import DAYS_PER_MONTH

NAMES = ("1.0", "1.1", "1.2", "1.3", "2.0", "2.1", "2.2", "2.3", "3.0", "3.1")
FIRST, LAST = date(2021, 3, 15), date(2026, 3, 31)
REPORT_COLUMNS = (
    "Issue key",
    "Issue Type",
    "Severity",
    "Resolution",
    "Created",
    "Affects Version/s",
)


def main(folder: Path) -> None:
    random = np.random.default_rng(1)
    releases, reports = [("project", "released", "new", "modified")], []
    for index, name in enumerate(NAMES):
        released = FIRST + timedelta(182 * index + int(random.integers(0, 20)))
        new = round(random.uniform(14, 22) if name.endswith(".0") else random.uniform(4, 11), 1)
        modified = round(random.uniform(1, 4), 1)
        releases.append((name, released, new, modified))
        expected = (new + modified) * np.array([3.2, 1.6]) * random.lognormal(0, 0.25, 2)
        in_test, in_field = random.poisson(expected)
        mean_days = 48 * DAYS_PER_MONTH / (3.5 * random.lognormal(0, 0.2))
        days = [*random.uniform(-100, -1, in_test), *random.exponential(mean_days, in_field)]
        for day in days:
            version, chance = name, random.random()
            if day > 60 and chance < 0.2:
                version = f"{name}.{1 + int(day > 200)}"
            elif day > 210 and chance < 0.35 and name != NAMES[-1]:
                version = f"{name}, {NAMES[index + 1]}"
            elif chance > 0.98:
                version = ""
            severity = random.choice(["Critical", "Major", "Minor"], p=[0.1, 0.6, 0.3])
            reports.append((released + timedelta(int(day)), severity, "Fixed", version))
            if random.random() < 0.04:
                reports.append((reports[-1][0] + timedelta(3), severity, "Duplicate", version))
    rows = [
        (f"MADEUP-{key}", "Bug", severity, resolution, day, version)
        for key, (day, severity, resolution, version) in enumerate(sorted(reports), start=1)
        if day <= LAST
    ]
    tables = {"releases.csv": releases, "release_reports.csv": [REPORT_COLUMNS, *rows]}
    for name, table in tables.items():
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(table)


if __name__ == "__main__":
    main(Path(__file__).parent.parent / "examples")
