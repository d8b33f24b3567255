"""How often 90% bounds hold the truth, on data simulated with 100 failures expected.

Usage: python benchmarks/fit_coverage.py [SETS]

A set with no maximum has no bounds; it is counted apart.
"""

import sys

import numpy as np

from predict.failures.data import FailureData
from predict.growth.estimation.bounds import profile_bounds
from predict.growth.estimation.point import point_fit
from predict.growth.evaluation import evaluate

FAILURES = 100
INTERVALS = 20
SHAPES = {  # for an observation of length 1
    "goel-okumoto": {"b": 2.5},
    "musa-okumoto": {"b": 20},
    "delayed-s": {"b": 4},
    "power-law": {"c": 0.6},
    "weibull": {"b": 1.8, "c": 1.5},
    "log-logistic": {"b": 3, "c": 2},
    "gompertz": {"b": 4, "c": -1.2},
}


def coverage(model: str, kind: str, sets: int) -> dict[str, float]:
    scale = FAILURES / evaluate(model, {"a": 1, **SHAPES[model]}, at=1).states[0].failures
    state = evaluate(model, {"a": scale, **SHAPES[model]}, at=1).states[0]
    truth = {"intensity": state.intensity, "remaining": state.remaining}
    grid, edges = np.append(0, np.geomspace(1e-9, 1, 20_000)), np.linspace(0, 1, INTERVALS + 1)
    expected, generator, held = state.curve.cumulative(grid), np.random.default_rng(1), []
    for _ in range(sets):
        levels = np.sort(generator.uniform(0, FAILURES, generator.poisson(FAILURES)))
        times = np.interp(levels, expected, grid)
        data = FailureData("times", times, np.ones(times.size), 1.0)
        if kind == "counts":
            data = FailureData("counts", edges[1:], 1.0 * np.histogram(times, edges)[0], 1.0)
        if (optimum := point_fit(data, model).optimum) is not None:
            spans = profile_bounds(optimum, 0.9, None)
            held.append(
                {
                    name: spans[name][0] <= value <= spans[name][1]
                    for name, value in truth.items()
                    if value is not None
                }
            )
    shares = {name: float(np.mean([each[name] for each in held])) for name in held[0]}
    listed = ", ".join(f"{name} {share:.1%}" for name, share in shares.items())
    print(f"{model:13} {kind:7} {listed}; no maximum in {sets - len(held)}", flush=True)
    return shares


if __name__ == "__main__":
    sets = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    results = [coverage(model, kind, sets) for model in SHAPES for kind in ("times", "counts")]
    sys.exit(0 if all(0.87 <= share <= 0.93 for each in results for share in each.values()) else 1)
