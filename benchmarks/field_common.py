"""The public field data, as releases and as the two tables that `calibrate` takes."""

import csv
import sys
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np

DAYS_PER_MONTH = 30.4375
MONTHS = 48
YEAR_ENDS = np.arange(0, MONTHS + 1, 12)


@dataclass(frozen=True)
class Release:
    product: str
    name: str
    released: date
    months_observed: float
    ksloc: float | None
    days: np.ndarray  # of each defect, after the release
    priorities: tuple[str, ...]

    @property
    def months(self) -> np.ndarray:
        return self.days / DAYS_PER_MONTH

    @property
    def by_year(self) -> np.ndarray:
        """The defects of each of the first four years that was observed whole."""
        counts = np.histogram(self.months[self.months < MONTHS], YEAR_ENDS)[0]
        return counts[: int(self.months_observed // 12)]

    @property
    def is_mature(self) -> bool:
        """Whether it has 48 months and 20 defects."""
        return self.months_observed >= MONTHS and self.by_year.sum() >= 20


def data_folder(usage: str | None) -> Path:
    if len(sys.argv) != 2:
        sys.exit(usage)
    return Path(sys.argv[1], "field")


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def products(folder: Path, kind: str) -> dict[str, list[Release]]:
    """Each product's releases, oldest first. `kind` is "git" or "apache"."""
    events = defaultdict(list)
    for row in rows_of(folder / f"{kind}_field_events.csv"):
        events[row["product"], row["release"]].append(row)
    found = defaultdict(list)
    for row in sorted(rows_of(folder / f"{kind}_releases.csv"), key=lambda r: r["release_date"]):
        own = events[row["product"], row["release"]]
        found[row["product"]].append(
            Release(
                row["product"],
                row["release"],
                date.fromisoformat(row["release_date"]),
                float(row["observed_days"]) / DAYS_PER_MONTH,
                float(row["new_changed_ksloc"]) if row.get("new_changed_ksloc") else None,
                np.array([float(event["days_after_release"]) for event in own]),
                tuple(event.get("priority", "") for event in own),
            )
        )
    return dict(found)


def tables_of(releases: list[Release]) -> tuple[list[dict], list[dict]]:
    """A table of the releases, and a tracker's export of their defects."""
    history = [{"project": r.name, "ksloc": r.ksloc, "released": r.released} for r in releases]
    export = [
        {"date": release.released + timedelta(int(day)), "release": release.name}
        | ({"priority": priority} if priority else {})
        for release in releases
        for day, priority in zip(release.days, release.priorities, strict=True)
    ]
    return history, sorted(export, key=lambda report: report["date"])
