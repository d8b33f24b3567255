"""The back-test of two models on sys1 beside SurPyval's, and `predict forecast` beside `fit`.

Usage: python benchmarks/forecast_speed.py DATA

It needs SurPyval. Both predict failures 11 to 136; ours also scores the combination.
"""

import sys
import warnings
from pathlib import Path

from fit_common import timed
from timing import median_seconds, predict, print_ratio

from predict.failures.reading import read_failures
from predict.forecasting.backtest import backtest

MODELS = ("goel-okumoto", "musa-okumoto")
BACKTEST_TARGET = 10


def main() -> None:
    from surpyval.recurrent import GoelOkumoto, MusaOkumoto, compare_predictions

    warnings.simplefilter("ignore")
    path = Path(sys.argv[1]) / "failures" / "sys1.times.csv"
    data = read_failures(path)
    ours, theirs = [], []
    for _ in range(3):
        ours.append(timed(backtest, data, MODELS)[0])
        theirs.append(timed(compare_predictions, data.times, [GoelOkumoto, MusaOkumoto])[0])
    faster = min(theirs) / min(ours)
    print(
        f"back-test {min(ours):.2f} s, compare_predictions {min(theirs):.1f} s of CPU: "
        f"{faster:.1f} times as fast (target {BACKTEST_TARGET})"
    )
    commands = {name: predict(name, path, "--end", "91208") for name in ("forecast", "fit")}
    print_ratio(median_seconds(commands), "forecast", "fit", 1)


if __name__ == "__main__":
    main()
