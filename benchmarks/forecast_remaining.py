"""The forecast's remaining defects: whether their bounds hold, and how steady they are.

Usage: python benchmarks/forecast_remaining.py DATA

"Steady" is the share of estimates that the last sixteenth of the time moved by under a factor of 3.
In the public sets the true number is unknown, but the failures that came later are a part of it.
"""

import math
import sys
from pathlib import Path

import numpy as np
from fit_common import data_sets
from forecast_simulated import TIMES, simulate

from predict import FailureData, fit, forecast
from predict.forecasting.named import until
from predict.forecasting.predictive import Figure

RUNS = 60
TARGET = 0.85
SHARES_FOUND = {
    "goel-okumoto, b = 2": -np.expm1(-2 * TIMES),
    "goel-okumoto, b = 5": -np.expm1(-5 * TIMES),
    "delayed-s, b = 6": 1 - (1 + 6 * TIMES) * np.exp(-6 * TIMES),
    "rayleigh, b = 2": -np.expm1(-((2 * TIMES) ** 2)),
    "weibull, b = 4, c = 0.7": -np.expm1(-((4 * TIMES) ** 0.7)),
    "log-logistic, b = 3, c = 2": 1 - 1 / (1 + (3 * TIMES) ** 2),
}


def remaining(data: FailureData) -> Figure | None:
    found = forecast(data, period=data.end).remaining
    return found if found and math.isfinite(found.median) else None


def is_steady(data: FailureData, now: Figure) -> bool:
    before = remaining(until(data, data.end * 15 / 16))
    return before is not None and 1 / 3 < now.median / before.median < 3


def simulated() -> float:
    print("| true model | finite | held | bias | width | steady |\n|---|---|---|---|---|---|")
    least, random = 1.0, np.random.default_rng(0)
    for name, share in SHARES_FOUND.items():
        rows = []
        for run in range(RUNS):
            total = (50, 200, 1000)[run % 3]
            data = simulate(total * share, ("times", "counts")[run % 2], random)
            if found := remaining(data):
                truth = random.poisson(total * (1 - share[-1]))
                median, low, high = np.log1p([found.median, found.low, found.high]) - np.log1p(
                    truth
                )
                rows.append([low <= 0 <= high, median, (high - low) / 2, is_steady(data, found)])
        held, bias, width, steady = np.mean(rows, axis=0)
        least = min(least, held)
        cells = f"{held:.0%} | {bias:+.2f} | {math.exp(width):.1f} | {steady:.0%}"
        print(f"| {name} | {len(rows) / RUNS:.0%} | {cells} |", flush=True)
    return least


def public(folder: Path) -> None:
    steady, holds_fit, under_high, under_median, cuts = [], [], [], [], 0
    for _, whole in data_sets(folder):
        for cut in (0.5, 0.7, 0.9, 1.0):
            data, cuts = until(whole, cut * whole.end), cuts + 1
            if not (found := remaining(data)):
                continue
            steady.append(is_steady(data, found))
            if (best := fit(data, bounds=False).best) and best.remaining is not None:
                holds_fit.append(found.low <= best.remaining <= found.high)
            if cut < 1:
                under_high.append(whole.failures - data.failures <= found.high)
                under_median.append(whole.failures - data.failures <= found.median)
    print(f"Public sets: {len(steady)} of {cuts} cuts have a finite estimate.")
    for label, outcomes in {
        "steady": steady,
        "the bounds hold the figure of fit's best model": holds_fit,
        "the later failures are within the upper bound": under_high,
        "the later failures are within the median": under_median,
    }.items():
        print(f"{label}: {np.mean(outcomes):.0%} of {len(outcomes)}")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    least = simulated()
    public(Path(sys.argv[1]))
    sys.exit(0 if least >= TARGET else 1)


if __name__ == "__main__":
    main()
