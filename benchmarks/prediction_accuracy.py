"""The shipped methods against public projects, and the error factors that these call for.

Usage: python benchmarks/prediction_accuracy.py DATA
"""

import csv
import math
import statistics
import sys
from pathlib import Path

from timing import OPERATION

import predict

ORIGINS = ("new", "modified", "lightly_modified", "reused")
# Where a method has no neutral answer, every one that could describe these projects is tried.
METHODS = {
    "`coqualmo`, all nominal": {"survey": "coqualmo"},
    "`malaiya-denton`, all neutral": {"survey": "malaiya-denton"},
    **{
        f"`rome-lab`, {kind}, semi-detached": {
            "survey": "rome-lab",
            "answers": {"application": kind, "mode": "semi-detached"},
        }
        for kind in ("production", "developmental")
    },
    "`shortcut`'s middle band, or `clusters` average": {"lookup": "clusters", "row": "average"},
    **{f"`cmmi` level {level}": {"lookup": "cmmi", "row": level} for level in (1, 2, 3)},
    "`application`, developmental": {"lookup": "application", "row": "developmental"},
    "`keene` level 3": {"lookup": "keene", "row": 3},
    **{
        f"`industry`, {row}": {"lookup": "industry", "row": row}
        for row in ("musa-system-test", "japan-new", "japan-enhancement")
    },
    "`fenton`, unanswered": {"survey": "fenton"},
}


def projects(data: Path) -> dict[str, list[tuple[dict[str, object], float]]]:
    """By organisation, each project's component and its testing defects."""

    def rows(name: str) -> list[dict[str, str]]:
        with (data / "projects" / name).open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    return {
        "NASA SEL": [
            (
                {"language": "fortran", "size": {key: row[key] for key in ORIGINS}},
                float(row["testing_defects"]),
            )
            for row in rows("nasa_sel.csv")
        ],
        "Fenton": [
            ({"language": "c", "size": {"new": row["ksloc"]}}, float(row["testing_defects"]))
            for row in rows("fenton.csv")
        ],
    }


def outcome(component: dict[str, object], actual: float, **keys: object) -> tuple[float, bool]:
    """Predicted over actual testing defects, and whether the bounds held."""
    project = predict.load_project(OPERATION | {"components": {"app": component}} | keys)
    total = predict.run(project).total
    low, high = total.bounds["testing_defects"]
    return total.testing_defects / actual, low <= actual <= high


def main(data: Path) -> None:
    for organisation, past in projects(data).items():
        print(f"\n{organisation}, {len(past)} projects\n")
        print(
            "| method | median predicted / actual | within 2x | held with an error factor of 6 "
            "| factor that holds 90% | held as shipped |\n|---|--:|--:|--:|--:|--:|"
        )
        for name, density in METHODS.items():
            if organisation == "Fenton" and density == {"survey": "fenton"}:
                continue  # it was fitted to them
            cases = [(component | {"density": density}, actual) for component, actual in past]
            ratios, held = zip(*(outcome(*case) for case in cases), strict=True)
            with_six = [outcome(*case, uncertainty={"density": 6})[1] for case in cases]
            factors = sorted(max(ratio, 1 / ratio) for ratio in ratios)
            cells = (
                f"{statistics.median(ratios):.2f}",
                f"{statistics.mean(factor <= 2 for factor in factors):.0%}",
                f"{statistics.mean(with_six):.0%}",
                f"{factors[math.ceil(0.9 * len(factors)) - 1]:.1f}",
                f"{statistics.mean(held):.0%}",
            )
            print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
