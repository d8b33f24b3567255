"""How well each past project is predicted from the others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from predict.calibration.history import History
from predict.calibration.model import MOST_REFITTED, CountPrediction, DensityRegression, fit
from predict.formulas.arrays import Array

_FOR_ZERO = 0.5  # no ratio to 0 exists


@dataclass(frozen=True)
class Accuracy:
    """Out of sample. `coverage` is the share of outcomes within their 90% bounds."""

    median_relative_error: float
    within_factor_2: float
    coverage: float


@dataclass(frozen=True)
class LeftOut:
    """A past project's count, and its prediction and 90% bounds from the other projects."""

    project: str
    ksloc: float
    actual: float
    predicted: float
    low: float
    high: float

    @property
    def held(self) -> bool:
        """A zero is held if the lower bound rounds to it."""
        return self.low <= self.actual <= self.high if self.actual else self.low <= _FOR_ZERO


def leave_one_out(
    history: History, model: DensityRegression, plain: bool = False
) -> dict[str, tuple[LeftOut, ...]]:
    """By phase, each project as a model made without it predicts it."""
    if len(history.names) <= MOST_REFITTED:
        forecasts = _refitted(history, plain)
    else:
        forecasts = {phase: each.left_out for phase, each in model.phases.items()}
    ksloc = history.ksloc(model.reuse_weight)
    found = {}
    for phase, forecast in forecasts.items():
        rows = history.rows(phase)
        bounded = np.exp(forecast.log_counts + np.outer([0, -1, 1], forecast.half_widths))
        figures = np.vstack([ksloc[rows], history.counts[phase][rows], bounded]).T.tolist()
        found[phase] = tuple(
            LeftOut(history.names[row], *each) for row, each in zip(rows, figures, strict=True)
        )
    return found


def accuracy_of(projects: Sequence[LeftOut]) -> Accuracy:
    """The relative error is |predicted - actual| / actual, with a divisor of 1 for a zero."""
    if not projects:
        return Accuracy(np.nan, np.nan, np.nan)
    actual = np.array([project.actual for project in projects])
    predicted = np.array([project.predicted for project in projects])
    errors = abs(predicted - actual) / np.where(actual > 0, actual, 1)
    ratios = np.where(actual > 0, predicted, np.maximum(predicted, _FOR_ZERO))
    ratios /= np.where(actual > 0, actual, _FOR_ZERO)
    return Accuracy(
        median_relative_error=float(np.median(errors)),
        within_factor_2=float(np.mean((ratios >= 0.5) & (ratios <= 2))),
        coverage=float(np.mean([project.held for project in projects])),
    )


def _refitted(history: History, plain: bool) -> Mapping[str, CountPrediction]:
    everyone = np.arange(len(history.names))
    found: dict[str, Array] = {phase: np.empty((2, len(everyone))) for phase in history.counts}
    for row in everyone:
        model = fit(history.only(np.delete(everyone, row)), plain)
        one = history.only(everyone[row : row + 1])
        ksloc = one.ksloc(model.reuse_weight)
        for phase, figures in found.items():
            if not np.isnan(history.counts[phase][row]):
                forecast = model.phases[phase].predict(ksloc, one.shares_seen[phase], one.values)
                figures[:, row] = forecast.log_counts[0], forecast.half_widths[0]
    return {
        phase: CountPrediction(*figures[:, history.rows(phase)]) for phase, figures in found.items()
    }
