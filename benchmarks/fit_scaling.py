"""Goel-Okumoto on up to a million simulated failure times, beside pysrat.

Usage: python benchmarks/fit_scaling.py
"""

import sys
import tracemalloc

import numpy as np
from fit_common import by_pysrat, timed

from predict.failures.data import FailureData
from predict.growth.estimation.point import point_fit
from predict.growth.fitting import fit

MODEL = "goel-okumoto"
REPEATS = 5
LINEAR = 15  # the most that ten times the failures may cost


def simulated(failures: int) -> FailureData:
    shares = np.sort(np.random.default_rng(0).random(failures))
    return FailureData("times", -500 * np.log1p(shares * np.expm1(-2)), np.ones(failures), 1000.0)


def peak_megabytes(data: FailureData) -> float:
    tracemalloc.start()
    fit(data, MODEL)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> bool:
    print("failures  point fit ms  pysrat ms  with trend and bounds ms  peak MB")
    table = {}
    for failures in (10**3, 10**4, 10**5, 10**6):
        data = simulated(failures)
        runs = [
            [timed(work, data, MODEL)[0] for work in (point_fit, by_pysrat, fit)]
            for _ in range(REPEATS)
        ]
        ours, theirs, whole = 1e3 * np.min(runs, axis=0)
        table[failures] = np.array([ours, theirs, whole, memory := peak_megabytes(data)])
        print(f"{failures:8}  {ours:12.1f}  {theirs:9.1f}  {whole:24.1f}  {memory:7.1f}")
    ratio = table[10**5][1] / table[10**5][0]
    point, _, whole, memory = table[10**6] / table[10**5]
    print(f"On 100,000 times: {ratio:.1f} times faster than pysrat (target 1)")
    print(f"Ten times as many: {point:.1f} and {whole:.1f} times the time, {memory:.1f} the memory")
    return bool(ratio >= 1 and max(point, whole, memory) <= LINEAR)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
