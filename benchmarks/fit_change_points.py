"""How often `--change-point auto` finds a change where there is none, and where there is one.

Usage: python benchmarks/fit_change_points.py [SERIES] [--all-models]

Each series comes from goel-okumoto or delayed-s, and is tested against the model that it came
from; with --all-models, against the best of all of them, which is twenty times as slow.
"""

import sys
from collections.abc import Callable

import numpy as np

from predict.failures.data import FailureData
from predict.growth.estimation.change_point import score_test
from predict.growth.models.catalog import read_models
from predict.growth.options import FitOptions

TARGET = 0.07
CURVES = {
    "goel-okumoto": lambda t: -np.expm1(-2 * t),
    "delayed-s": lambda t: 1 - (1 + 4 * t) * np.exp(-4 * t),
}
random = np.random.default_rng(1)
SCATTER: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "Poisson": lambda mean: random.poisson(mean),
    "variance 3 mean": lambda mean: random.poisson(random.gamma(mean / 2, 2)),
    "gamma, cv 0.5": lambda mean: random.poisson(mean * random.gamma(4, 1 / 4, mean.size)),
    "lognormal, sd 0.7": lambda mean: random.poisson(
        mean * random.lognormal(-0.245, 0.7, mean.size)
    ),
}
# The model, the intervals (0 for failure times) and the failures expected.
SERIES = [
    ("goel-okumoto", 10, 40),
    ("goel-okumoto", 16, 140),
    ("goel-okumoto", 30, 600),
    ("goel-okumoto", 200, 300),
    ("goel-okumoto", 0, 100),
    ("delayed-s", 24, 200),
]


def simulated(model: str, rows: int, failures: int, scatter: str, pace: float) -> FailureData:
    """The pace changes at 40% of the time. Failure times scatter in 50 short stretches."""
    edges = np.linspace(0, 1, (rows or 50) + 1)
    tau = edges + (pace - 1) * np.maximum(edges - 0.4, 0)
    totals = CURVES[model](tau / tau[-1])
    counts = SCATTER[scatter](failures * np.diff(totals) / totals[-1])
    if rows:
        return FailureData("counts", edges[1:], 1.0 * counts, 1.0)
    times = np.sort(np.repeat(edges[:-1], counts) + edges[1] * random.random(counts.sum()))
    return FailureData("times", times, np.ones(times.size), 1.0)


def share_found(series: int, all_models: bool, model: str, *settings: object) -> float:
    models = [] if all_models else read_models(model)
    tests = (score_test(simulated(model, *settings), models, FitOptions()) for _ in range(series))
    return float(np.mean([test.significant for test, _ in tests]))


if __name__ == "__main__":
    series = next((int(each) for each in sys.argv[1:] if each.isdigit()), 200)
    all_models, false = "--all-models" in sys.argv, []
    print(f"False alarms with {'; '.join(SCATTER)}. Then a tripled pace found, with the first two.")
    for model, rows, failures in SERIES:
        case = series, all_models, model, rows, failures
        false.append([share_found(*case, scatter, 1) for scatter in SCATTER])
        found = [share_found(*case, scatter, 3) for scatter in list(SCATTER)[:2]]
        shares = "".join(f"{share:7.1%}" for share in (*false[-1], *found))
        print(f"{model:13}{rows or 'times':>6} rows{failures:5} failures{shares}", flush=True)
    means = np.mean(false, axis=0)
    print(f"Mean false alarms: {', '.join(f'{each:.1%}' for each in means)} (target {TARGET:.0%})")
    sys.exit(0 if means.max() <= TARGET else 1)
