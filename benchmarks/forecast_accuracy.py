"""Forecasts of the public data sets from a part of each, against what then came.

Usage: python benchmarks/forecast_accuracy.py DATA

Each set is cut at 40 to 80% of its time, and the failures in the rest are forecast. The error is
|ln((median + 1) / (outcome + 1))|. The width is the factor each way of the 90% bounds.
"""

import itertools
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from fit_common import data_sets

from predict.failures.data import FailureData
from predict.forecasting.combination import combine
from predict.forecasting.constants import TUNED, Tuning
from predict.forecasting.named import fit_named, until
from predict.forecasting.phases import TEST
from predict.forecasting.plug_in import PlugInForecast
from predict.forecasting.predictive import PredictiveDistribution
from predict.forecasting.refitting import usable_curve
from predict.growth.models.catalog import read_models
from predict.growth.options import FitOptions
from predict.tracking.forecast import forecast

CUTS = (0.4, 0.5, 0.6, 0.7, 0.8)
OTHER_CUTS = (0.25, 0.35, 0.45, 0.55, 0.65, 0.75)
GRID = [
    Tuning(*each)
    for each in itertools.product(
        (0.05, 0.1, 0.2), (0.05, 0.15, 0.5), (0.05, 0.15, 0.4), (0.2, 0.5)
    )
]
LEVELS = np.array([0.5, 0.05, 0.95])
ERROR_TARGET, COVERAGE_TARGET = 0.55, (0.85, 0.95)


class Case(NamedTuple):
    system: str
    cut: float
    past: FailureData
    horizon: float
    outcome: float


def cases(folder: Path, cuts: tuple[float, ...], ahead: float = np.inf) -> Iterator[Case]:
    """`ahead` is the horizon over the time so far; by default it runs to the end."""
    for name, data in data_sets(folder):
        system = "tomcat" if name.startswith("tomcat") else name.removesuffix("g")
        for cut in cuts:
            past = until(data, cut * data.end)
            later = until(data, min(data.end, past.end * (1 + ahead)))
            if past.failures >= 10 and past.times.size >= 5 and later.end > past.end:
                yield Case(system, cut, past, later.end - past.end, later.failures - past.failures)


def quantiles(distribution: PredictiveDistribution, case: Case) -> tuple[float, ...]:
    found = distribution.failures(np.zeros(1), np.array([case.horizon]))[0]
    return found.median, found.low, found.high


def combined(case: Case, tuning: Tuning = TUNED) -> tuple[float, ...]:
    return quantiles(combine(case.past, 0.05, replace(TEST, tuning=tuning))[0], case)


def alone(case: Case, model: str) -> tuple[float, ...]:
    """One model's point fit, or its limit, with Poisson bounds."""
    curve = usable_curve(fit_named(case.past, *read_models(model), FitOptions()))
    return quantiles(PlugInForecast(curve, 0.05), case)


def misses(found: list, tested: list[Case]) -> np.ndarray:
    """The logarithm of each quantile over the outcome."""
    return np.log1p(found) - np.log1p([[case.outcome] for case in tested])


def report(label: str, missed: np.ndarray, tested: list[Case]) -> bool:
    cuts = np.array([case.cut for case in tested])
    held = (missed[:, 1] <= 0) & (missed[:, 2] >= 0)
    shares = [held.mean(), held[cuts == cuts.max()].mean(), held[cuts == cuts.min()].mean()]
    error, width = np.abs(missed[:, 0]).mean(), np.exp((missed[:, 2] - missed[:, 1]).mean() / 2)
    cells = " | ".join(f"{share:.1%}" for share in shares)
    print(f"| {label} | {len(tested)} | {error:.3f} | {cells} | {width:.1f} |", flush=True)
    low, high = COVERAGE_TARGET
    return error <= ERROR_TARGET and all(low <= share <= high for share in shares)


def left_out(tested: list[Case]) -> tuple[np.ndarray, list[Tuning]]:
    """Each system's misses under the constants of least quantile loss on the other systems."""
    missed = np.array([misses([combined(c, tuning) for c in tested], tested) for tuning in GRID])
    losses = np.maximum(-LEVELS * missed, (1 - LEVELS) * missed).sum(axis=-1)
    systems = np.array([case.system for case in tested])
    chosen = {name: losses[:, systems != name].sum(axis=1).argmin() for name in set(systems)}
    rows = [chosen[name] for name in systems]
    return missed[rows, np.arange(len(tested))], [GRID[index] for index in chosen.values()]


def gain_over_systems(ours: np.ndarray, theirs: np.ndarray, tested: list[Case]) -> str:
    systems = np.array([case.system for case in tested])
    gains = np.abs(theirs[:, 0]) - np.abs(ours[:, 0])
    each = np.array([gains[systems == name].mean() for name in np.unique(systems)])
    resampled = np.random.default_rng(0).choice(each, (4000, each.size)).mean(axis=1)
    low, high = np.percentile(resampled, [5, 95])
    return (
        f"Better than musa-okumoto on {(each > 0).sum()} of {each.size} systems; the mean gain by "
        f"system is {each.mean():.2f} (90% bootstrap range {low:.2f} to {high:.2f})."
    )


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    tested = list(cases(folder, CUTS))
    print("| forecaster | forecasts | mean error | held | shortest | longest | width |")
    print("|---|---|---|---|---|---|---|")
    shipped = [forecast(c.past, horizon=c.horizon, period=c.horizon).failures for c in tested]
    met = report("combined", misses([(f.median, f.low, f.high) for f in shipped], tested), tested)
    crossed, chosen = left_out(tested)
    met &= report("combined, each system left out", crossed, tested)
    singles = {
        model: misses([alone(case, model) for case in tested], tested)
        for model in ("musa-okumoto", "goel-okumoto")
    }
    for model, missed in singles.items():
        report(model, missed, tested)
    for ahead in (0.1, 0.25):
        near = list(cases(folder, OTHER_CUTS, ahead))
        report(f"combined, {ahead:g} ahead", misses(list(map(combined, near)), near), near)
        theirs = [alone(case, "musa-okumoto") for case in near]
        report(f"musa-okumoto, {ahead:g} ahead", misses(theirs, near), near)
    print(gain_over_systems(crossed, singles["musa-okumoto"], tested))
    for tuning in set(chosen):
        print(f"{tuning} is chosen with {chosen.count(tuning)} of the systems left out.")
    print(f"Targets {'met' if met else 'missed'}.")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
