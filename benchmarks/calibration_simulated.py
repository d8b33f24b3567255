"""Calibration on simulated histories with a known truth, judged on new projects.

Usage: python benchmarks/calibration_simulated.py [HISTORIES]

Each case draws HISTORIES histories (default 200) and 200 new projects for each. `coverage` is the
share of new counts within the 90% bounds. `error ratio` is the median relative error over that of
a calibration of the same projects with the factor columns removed.
"""

import sys
from dataclasses import dataclass

import numpy as np

from predict.calibration.factors import Factor
from predict.calibration.history import History
from predict.calibration.model import fit

FACTORS, NEW_PROJECTS = 27, 200
PROJECTS = (5, 10, 29, 100)
LEVELS = ("VL", "L", "M", "H", "VH")


@dataclass(frozen=True)
class Case:
    name: str
    effects: str = "none"
    scatter: float = 0.7
    density: float = 5.0
    exponent: float = 1.0
    good: int = 0
    reuse_weight: float | None = None
    heavy_tails: bool = False
    blank_share: float = 0.0


CASES = (
    Case("noise factors"),
    Case("noise factors, directions stated", good=1),
    Case("noise factors, low scatter", scatter=0.3),
    Case("noise factors, high scatter", scatter=1.2),
    Case("noise factors, heavy tails", heavy_tails=True),
    Case("noise factors, 4 in 10 counts zero", density=0.05),
    Case("size to the power 0.7", exponent=0.7),
    Case("reused code weighs 0.4", reuse_weight=0.4),
    Case("two strong factors", "few", scatter=0.4),
    Case("the same, a fifth blank", "few", scatter=0.4, blank_share=0.2),
    Case("27 weak factors, any sign", "dense"),
    Case("27 weak factors, one sign", "common"),
    Case("the same, directions stated", "common", good=1),
)


def draw(case: Case, projects: int, random: np.random.Generator) -> History:
    """Correlated ratings, lognormal sizes and densities, and Poisson counts."""
    ratings = 0.9 * random.normal(size=(projects, FACTORS))
    ratings = np.clip(np.round(ratings + 0.45 * random.normal(size=(projects, 1))), -2, 2)
    effects = {
        "none": np.zeros(FACTORS),
        "few": np.pad([-0.5, -0.35], (0, FACTORS - 2)),
        "dense": random.normal(0, 0.6 / FACTORS**0.5, FACTORS),
        "common": -random.exponential(0.04, FACTORS),
    }[case.effects]
    new = random.lognormal(3, 1, projects)
    reused = random.lognormal(4, 1.2, projects) * (case.reuse_weight is not None)
    ksloc = new + (case.reuse_weight or 0) * reused
    noise = random.normal(size=projects)
    if case.heavy_tails:
        noise = random.standard_t(4, projects) / 2**0.5
    expected = case.density * 20 * (ksloc / 20) ** case.exponent
    counts = random.poisson(expected * np.exp(ratings @ effects + case.scatter * noise))
    ratings[random.random(ratings.shape) < case.blank_share] = np.nan
    return History(
        names=("",) * projects,
        ksloc_but_reused=new,
        reused_ksloc=reused,
        reuse_weight=0.1,
        basis="source",
        counts={"testing": counts.astype(float)},
        shares_seen={"testing": np.ones(projects)},
        factors=tuple(
            Factor(f"f{i}", "ordered", LEVELS, is_rating=True, good=case.good)
            for i in range(FACTORS)
        ),
        values=ratings + 2,
    )


def judge(past: History, new: History) -> tuple[np.ndarray, float]:
    """The new projects' relative errors, and the share that their bounds hold."""
    model, actual = fit(past), new.counts["testing"]
    ksloc, seen = new.ksloc(model.reuse_weight), new.shares_seen["testing"]
    forecast = model.phases["testing"].predict(ksloc, seen, new.values)
    predicted, factor = np.exp(forecast.log_counts), np.exp(forecast.half_widths)
    held = (predicted / factor <= np.maximum(actual, 0.5)) & (actual <= predicted * factor)
    return abs(predicted - actual) / np.maximum(actual, 1), float(held.mean())


def measure(case: Case, projects: int, histories: int) -> tuple[float, float]:
    """The coverage and the error ratio."""
    random = np.random.default_rng([projects, CASES.index(case)])
    errors, bare_errors, coverage = [], [], []
    for _ in range(histories):
        everyone = draw(case, projects + NEW_PROJECTS, random)
        rows = np.arange(projects + NEW_PROJECTS)
        past, new = everyone.only(rows[:projects]), everyone.only(rows[projects:])
        error, held = judge(past, new)
        errors.append(error)
        coverage.append(held)
        bare_errors.append(judge(History(**vars(past) | {"factors": ()}), new)[0])
    return float(np.mean(coverage)), float(np.median(errors) / np.median(bare_errors))


def main() -> None:
    histories = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    print("Each cell: coverage, error ratio.\n")
    print("| truth | " + " | ".join(f"{n} projects" for n in PROJECTS) + " |")
    print("|---" * (len(PROJECTS) + 1) + "|")
    for case in CASES:
        cells = ("{:.0%}, {:.2f}".format(*measure(case, n, histories)) for n in PROJECTS)
        print(f"| {case.name} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
