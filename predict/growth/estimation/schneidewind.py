"""Schneidewind's ways of discounting the early intervals, and his choice among them.

References
----------
Schneidewind (1993), Software reliability model with optimal selection of failure data.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.models.base import UnsuitedError, has_equal_intervals
from predict.growth.options import FitOptions
from predict.names import option

_FEWEST_INTERVALS = 5  # a curve through fewer has a small error whatever the truth
_MOST_STARTS_TRIED = 200

Fitter = Callable[[FailureData], PointEstimate]


def fit_from_start(data: FailureData, options: FitOptions, fitter: Fitter) -> PointEstimate:
    """The fit from the given start interval, or from the one of least mean squared error."""
    if not has_equal_intervals(data):
        raise UnsuitedError("needs equal intervals; goel-okumoto is the same curve on any")
    early = options.early or ("all" if options.start is None else "ignore")
    if early == "all":
        return fitter(data)
    if options.paced:
        raise UnsuitedError("takes covariates or a change point only with all of its intervals")
    rows = data.times.size
    if options.start is not None:
        if options.start > rows:
            raise InputError(f"there are only {rows} intervals. Start earlier.", option("start"))
        return _from(data, int(options.start), early, fitter, "")
    last = max(1, rows - _FEWEST_INTERVALS + 1)
    starts = range(1, last + 1, -(-last // _MOST_STARTS_TRIED))
    why = ", which gives the least mean squared error"
    fits = {start: _from(data, start, early, fitter, why) for start in starts}
    return fits[min(starts, key=lambda start: _mean_squared_error(fits[start], data, start))]


def _from(data: FailureData, start: int, early: str, fitter: Fitter, why: str) -> PointEstimate:
    skipped = start - 1
    note = f"It starts at interval {start}{why}."
    if not skipped:
        fit = fitter(data)
        return replace(fit, notes=(*fit.notes, note), start=start)
    origin, earlier = float(data.times[skipped - 1]), float(data.counts[:skipped].sum())
    if early == "lump":
        counts = np.append(earlier, data.counts[skipped:])
        fit = fitter(data.take(slice(skipped - 1, None), counts=counts))
        origin = earlier = 0.0
        note += " The earlier ones count as one."
    else:
        fit = fitter(data.after(skipped))
        note += " The earlier ones are left out, and its time runs from there."
    return replace(
        fit,
        notes=(*fit.notes, note),
        curve=fit.curve and replace(fit.curve, origin=origin, earlier=earlier),
        limit_curve=fit.limit_curve and replace(fit.limit_curve, origin=origin, earlier=earlier),
        comparable=False,
        start=start,
    )


def _mean_squared_error(fit: PointEstimate, data: FailureData, start: int) -> float:
    if fit.curve is None:
        return np.inf
    errors = np.cumsum(data.counts)[start - 1 :] - fit.curve.cumulative(data.times[start - 1 :])
    return float(np.mean(errors**2))
