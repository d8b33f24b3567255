"""A forecast from the first part of the data, scored against the rest.

References
----------
Kanoun, Kaaniche, Laprie and Metge (1993), SoRel: a tool for reliability growth analysis and
prediction from statistical failure data, FTCS-23.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.predictive import Figure, PredictiveDistribution

_MOST_POINTS = 40


@dataclass(frozen=True)
class ValidationPoint:
    stop: float  # the time since the forecast was made
    observed: float  # the new failures by then
    forecast: Figure


@dataclass(frozen=True)
class Validation:
    """The held-out failures against the forecast. The first four figures are for their end."""

    horizon: float
    observed: float
    failures: Figure
    verdict: Literal["within", "above", "below"]  # the outcome, against the bounds
    error: float  # ln((median + 1) / (observed + 1)); below 0, the forecast was optimistic
    mean_absolute_residual: float  # of the expected cumulative failures, over the points
    share_held: float  # of the points, within their bounds
    points: tuple[ValidationPoint, ...]


def validate(
    future: PredictiveDistribution, data: FailureData, whole: FailureData
) -> Validation | None:
    """None if no time was held out, or if the model cannot be simulated that far."""
    if whole.end <= data.end:
        return None
    ends = np.linspace(data.end, whole.end, _MOST_POINTS + 1)[1:]
    if whole.kind == "counts":
        rows = np.searchsorted(whole.times, ends).clip(max=whole.rows - 1)
        ends = np.unique(whole.times[rows])
    totals = np.append(0.0, np.cumsum(whole.counts))
    observed = totals[np.searchsorted(whole.times, ends, side="right")] - data.failures
    stops = ends - data.end
    found = future.failures(0 * stops, stops)
    points = tuple(map(ValidationPoint, stops.tolist(), observed.tolist(), found))
    if math.isnan((last := points[-1]).forecast.point):
        return None
    return Validation(
        last.stop,
        last.observed,
        last.forecast,
        _verdict(last),
        math.log1p(last.forecast.median) - math.log1p(last.observed),
        float(np.mean([abs(each.forecast.point - each.observed) for each in points])),
        float(np.mean([_verdict(each) == "within" for each in points])),
        points,
    )


def _verdict(point: ValidationPoint) -> Literal["within", "above", "below"]:
    low, high = point.forecast.bounds or (0.0, math.inf)
    return "below" if point.observed < low else "above" if point.observed > high else "within"
