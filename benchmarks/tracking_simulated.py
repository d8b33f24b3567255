"""How often track's 90% bounds hold the truth: python benchmarks/tracking_simulated.py

Each made-up project draws its true errors from the default error factors.
"""

import math

import numpy as np
from timing import OPERATION

import predict

RUNS = 400
FOUND_BY = -np.expm1(-(np.arange(7) ** 2) / (2 * 2.4**2))


def coverage(phase: str, ksloc: float, months: int, scatter: float) -> tuple[float, float]:
    """Of the fielded defects, and of the failure rate in month 12."""
    components = {"app": {"size": {"new": ksloc}, "density": {"fielded": 0.5}}}
    project = predict.load_project(
        OPERATION | {"components": components, "growth": {"months": 12, "rate": 1.5}}
    )
    random, held = np.random.default_rng(0), []
    for _ in range(RUNS):
        scope, sizing, density, growth, odds = random.standard_normal(5) / 1.6449
        fielded = 0.5 * ksloc * 1.5**scope * 1.25**sizing * 3.5**density
        decay = 1.25**growth / 8
        shares = np.exp(-decay * np.arange(12)) * -math.expm1(-decay)
        means = (
            fielded * (3 * np.diff(FOUND_BY) / FOUND_BY[-1] if phase == "test" else shares)[:months]
        )
        fielded *= 2**odds if phase == "test" else 1
        counts = random.poisson(
            means * (random.gamma(scatter**-2, scatter**2, months) if scatter else 1)
        )
        data = predict.failure_data(counts=counts, unit="month")
        total = predict.track(project, data, phase=phase).updated.total
        pairs = (
            (total.bounds["fielded_defects"], fielded),
            (total.months[11].bounds["defects"], fielded * shares[11]),
        )
        held.append([low <= truth <= high for (low, high), truth in pairs])
    first, second = np.mean(held, axis=0)
    return first, second


def main() -> None:
    print("| data | Poisson | scatter 0.3 | scatter 0.6 |\n|---|---|---|---|")
    for phase, ksloc, months in (
        ("test", 60, 2),
        ("test", 600, 6),
        ("field", 6, 3),
        ("field", 60, 6),
        ("field", 600, 12),
    ):
        cells = ("{:.0%}, {:.0%}".format(*coverage(phase, ksloc, months, s)) for s in (0, 0.3, 0.6))
        print(f"| {months} months of {phase}, {ksloc} KSLOC | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
