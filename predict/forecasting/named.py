"""Models that the user names, as members of a combination: each by its point fit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.binning import BinnedCounts
from predict.forecasting.constants import NAMED_LEVEL_ERROR
from predict.forecasting.members import Candidate
from predict.forecasting.mixture import MixtureComponents
from predict.forecasting.refitting import earlier_curve
from predict.formulas.arrays import Array
from predict.growth.curve import Curve
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.estimation.point import point_fit
from predict.growth.models.base import GrowthModel, UnsuitedError
from predict.growth.options import FitOptions
from predict.names import option

_TIMES = np.geomspace(1e-9, 1e7, 1000)  # at which a curve is tabulated, over the time so far
_PACE = ("covariates", "change_point")  # the default combination takes these too


def read_fit_options(
    data: FailureData, models: Sequence[GrowthModel], given: Mapping[str, Any]
) -> FitOptions:
    options = FitOptions.read(data, **given)
    for name, default in vars(FitOptions()).items():
        if not models and name not in _PACE and getattr(options, name) != default:
            said = f"this is about fitting a model. Name one with {option('models')}."
            raise InputError(said, option(name))
    return options


def fit_named(data: FailureData, model: GrowthModel, options: FitOptions) -> PointEstimate:
    try:
        return point_fit(data, model, options)
    except UnsuitedError as reason:
        raise InputError(f"{model.name} {reason}.", data.source) from None


def named_candidates(
    data: FailureData, fitted: Sequence[tuple[GrowthModel, Curve]], options: FitOptions
) -> list[Candidate]:
    binned = BinnedCounts.of(data)
    pasts = [until(data, time) for time in binned.edges[binned.cuts] * data.end]
    horizons = (binned.edges[binned.stops] - binned.edges[binned.cuts]) * data.end
    seen = np.array([each.failures for each in (*pasts, data)]) / binned.dispersion + 1
    candidates = []
    for model, curve in fitted:
        means = []
        for past, horizon in zip(pasts, horizons, strict=True):
            then = earlier_curve(past, model, options)
            mean = np.nan if then is None else float(then.further(horizon))
            means.append(mean if np.isfinite(mean) else (past.failures + 1) * horizon / past.end)
        # Each parameter adds to the variance of a forecast, the last one most.
        variances = curve.family.size**2 / seen
        components = _tabulated(curve, data.end, variances[-1] + NAMED_LEVEL_ERROR**2)
        candidates.append(Candidate(model.name, 1.0, np.array([means]), variances[:-1], components))
    return candidates


def until(data: FailureData, time: float) -> FailureData:
    """What was known at a time; for counts, at the last interval's end that is not after it."""
    rows = int(np.searchsorted(data.times, time * (1 + 1e-9), side="right"))
    part = data.head(rows)
    return replace(part, end=max(time, *part.times[-1:], 0.0)) if data.kind == "times" else part


def _tabulated(curve: Curve, span: float, variance: float) -> MixtureComponents:
    rates = curve.intensity(curve.end + _TIMES * span) * span
    known = np.isfinite(rates)  # beyond a simulation's reach, the last rate holds
    rates = np.minimum(np.interp(_TIMES, _TIMES[known], rates[known]), 1e100)
    times, rates = np.append(0.0, _TIMES), np.append(rates[0], rates)
    totals = np.append(0.0, np.cumsum(np.diff(times) * (rates[1:] + rates[:-1]) / 2))

    left = None if curve.remaining is None else np.array([curve.remaining])
    further, rate = (partial(_interpolated, times, values) for values in (totals, rates))
    return MixtureComponents(np.ones(1), variance, further, rate, left)


def _interpolated(times: Array, values: Array, at: Array) -> Array:
    return np.interp(at, times, values)[None]
