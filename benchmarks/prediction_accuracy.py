"""The published methods against NASA SEL: python benchmarks/prediction_accuracy.py DATA"""

import csv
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
    **{f"`cmmi` level {level}": {"lookup": "cmmi", "row": level} for level in (2, 3)},
    "`keene` level 3": {"lookup": "keene", "row": 3},
    **{
        f"`industry`, {row}": {"lookup": "industry", "row": row}
        for row in ("musa-system-test", "japan-new")
    },
    "`fenton`, unanswered": {"survey": "fenton"},
}


def outcome(row: dict[str, str], density: object) -> tuple[float, bool]:
    """Predicted over actual testing defects, and whether the bounds held."""
    component = {
        "language": "fortran",
        "size": {key: row[key] for key in ORIGINS},
        "density": density,
    }
    total = predict.run(predict.load_project(OPERATION | {"components": {"app": component}})).total
    low, high = total.bounds["testing_defects"]
    actual = float(row["testing_defects"])
    return total.testing_defects / actual, low <= actual <= high


def main(data: Path) -> None:
    with (data / "projects" / "nasa_sel.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    print("| method | median predicted / actual | median relative error | within 2x | coverage |")
    print("|---|--:|--:|--:|--:|")
    for name, density in METHODS.items():
        ratios, held = zip(*(outcome(row, density) for row in rows), strict=True)
        error = statistics.median(abs(ratio - 1) for ratio in ratios)
        near = statistics.mean(0.5 <= ratio <= 2 for ratio in ratios)
        shares = f"{near:.0%} | {statistics.mean(held):.0%}"
        print(f"| {name} | {statistics.median(ratios):.2f} | {error:.2f} | {shares} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
