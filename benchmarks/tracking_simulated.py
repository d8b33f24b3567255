"""How often track's 90% bounds hold the truth: python benchmarks/tracking_simulated.py [TABLE]

TABLE is `whole` or `components`. Each made-up project draws its true errors from the default
error factors.
"""

import math
import sys
from collections.abc import Iterable, Sequence

import numpy as np
from timing import OPERATION

import predict
from predict.catalog.tables import default

RUNS = {"whole": 400, "components": 300}
Z_95 = 1.6449
FOUND_BY = -np.expm1(-(np.arange(7) ** 2) / (2 * 2.4**2))
SIGMA = math.hypot(math.log(1.5), math.log(1.25), math.log(3.5)) / Z_95


def coverage(
    phase: str,
    sizes: Sequence[float],
    months: int,
    cv: float,
    shared: float = 1.0,
    shape: float = 1.0,
    runs: int = RUNS["whole"],
) -> np.ndarray:
    """By component: of the fielded defects, and of the failure rate in month 12."""
    names = [f"part {at}" for at in range(len(sizes))]
    components = {
        name: {"size": {"new": size}, "density": {"fielded": 0.5}}
        for name, size in zip(names, sizes, strict=True)
    }
    rate = 6 * (12 / 48) ** shape  # the default profile, cut short to save time
    growth = {"months": 12, "rate": rate, "shape": shape}
    project = predict.load_project(OPERATION | {"components": components, "growth": growth})
    random, held = np.random.default_rng(0), []
    for _ in range(runs):
        common, on_growth, odds, *own = random.standard_normal(3 + len(sizes))
        errors = math.sqrt(shared) * common + math.sqrt(1 - shared) * np.array(own)
        fielded = 0.5 * np.array(sizes) * np.exp(SIGMA * errors)
        true_rate = rate * default("uncertainty.growth_rate") ** (on_growth / Z_95)
        shares = -np.diff(np.exp(-true_rate * (np.arange(13) / 12) ** shape))
        profile = 3 * np.diff(FOUND_BY) / FOUND_BY[-1] if phase == "test" else shares
        means = np.outer(fielded, profile[:months])
        counts = random.poisson(means * (random.gamma(cv**-2, cv**2, means.shape) if cv else 1))
        fielded *= 2 ** (odds / Z_95) if phase == "test" else 1
        updated = tracked(project, names, counts, phase).components
        held.append(
            [
                [
                    low <= truth <= high
                    for (low, high), truth in (
                        (updated[name].bounds["fielded_defects"], defects),
                        (updated[name].months[11].bounds["defects"], defects * shares[11]),
                    )
                ]
                for name, defects in zip(names, fielded, strict=True)
            ]
        )
    return np.mean(held, axis=0)


def tracked(
    project: predict.Project, names: list[str], counts: np.ndarray, phase: str
) -> predict.Prediction:
    if len(names) == 1:
        data = predict.failure_data(counts=counts[0], unit="month")
        return predict.track(project, data, phase=phase).updated
    rows = [
        {"month": month, "component": name, "count": count}
        for month, column in enumerate(counts.T.tolist(), 1)
        for name, count in zip(names, column, strict=True)
    ]
    data = predict.read_failures(rows, component_column="component")
    return predict.track(project, data, phase=phase, component_column="component").updated


def print_row(title: str, cells: Iterable[np.ndarray]) -> None:
    print(f"| {title} | {' | '.join('{:.0%}, {:.0%}'.format(*c) for c in cells)} |", flush=True)


def whole() -> None:
    print("| data | Poisson | cv 0.3 | cv 0.6 |\n|---|---|---|---|")
    for phase, ksloc, months, shape in (
        ("test", 60, 2, 1),
        ("test", 600, 6, 1),
        ("field", 6, 3, 1),
        ("field", 60, 6, 1),
        ("field", 600, 12, 1),
        ("field", 600, 9, 1.5),
    ):
        cells = (coverage(phase, [ksloc], months, cv, shape=shape)[0] for cv in (0, 0.3, 0.6))
        print_row(f"{months} months of {phase}, {ksloc} KSLOC{', shape 1.5' * (shape > 1)}", cells)


def components() -> None:
    sizes = (100, 20, 4, 1)
    print(f"| data | {' | '.join(f'{size} KSLOC' for size in sizes)} |\n|---|---|---|---|---|")
    for phase, months, shared in (
        ("test", 4, 0.5),
        ("field", 9, 0.5),
        ("test", 4, 0.2),
        ("test", 4, 0.8),
    ):
        cells = coverage(phase, sizes, months, 0.3, shared, runs=RUNS["components"])
        print_row(f"{months} months of {phase}, {shared:.0%} truly shared", cells)


if __name__ == "__main__":
    for table in sys.argv[1:] or RUNS:
        {"whole": whole, "components": components}[table]()
