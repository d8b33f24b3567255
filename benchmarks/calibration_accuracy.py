"""Leave-one-out accuracy of `predict calibrate` on two organisations' projects.

Usage: python benchmarks/calibration_accuracy.py DATA

DATA holds projects/fenton.csv, projects/fenton_factors.csv and projects/nasa_sel.csv.
"""

import csv
import sys
from pathlib import Path

import numpy as np

from predict.calibration import calibrate
from predict.calibration.accuracy import Accuracy

COVERAGE = (0.85, 0.97)
RESAMPLES = 4000


def fenton_factors(data: Path) -> list[dict[str, str]]:
    with (data / "projects" / "fenton_factors.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def fenton_directions(data: Path) -> dict[str, str]:
    ends = {row["column"]: row["good_direction"] for row in fenton_factors(data)}
    return {name: end for name, end in ends.items() if end in ("high", "low")}


def cells(accuracy: Accuracy) -> str:
    return (
        f"{accuracy.median_relative_error:.3f} | {accuracy.within_factor_2:.0%} | "
        f"{accuracy.coverage:.0%}"
    )


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    data = Path(sys.argv[1])
    print("| projects | median relative error | within 2x | coverage | error's range | target |")
    print("|---|---|---|---|---|---|")
    for label, name, directions, target in (
        ("Fenton", "fenton.csv", None, 0.50),
        ("Fenton, directions stated", "fenton.csv", fenton_directions(data), 0.47),
        ("NASA SEL", "nasa_sel.csv", None, 0.45),
    ):
        phase = calibrate(data / "projects" / name, directions=directions).phases["testing"]
        errors = [abs(each.predicted / each.actual - 1) for each in phase.left_out]
        resampled = np.random.default_rng(0).choice(errors, (RESAMPLES, len(errors)))
        low, high = np.percentile(np.median(resampled, axis=1), [5, 95])
        met = phase.accuracy.median_relative_error <= target
        met &= COVERAGE[0] <= phase.accuracy.coverage <= COVERAGE[1]
        if directions is None:
            print(f"| {label}, one plain density | {cells(phase.one_density_accuracy)} | | |")
        print(
            f"| {label} | {cells(phase.accuracy)} | {low:.2f} to {high:.2f} | "
            f"{target:.2f}: {'met' if met else 'missed'} |"
        )


if __name__ == "__main__":
    main()
