"""Fitting a model again and again, to earlier parts of the data."""

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.growth.curve import Curve
from predict.growth.estimation.criteria import Likelihood
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.estimation.point import point_fit
from predict.growth.estimation.search import SEARCH_ROWS, Optimum
from predict.growth.models.base import GrowthModel, UnsuitedError
from predict.growth.models.counts import SCHNEIDEWIND
from predict.growth.models.poisson import PoissonModel
from predict.growth.options import FitOptions

_ZOOM = np.linspace(0, 1, 33)
_CLEARLY = 1e-6  # in log-likelihood per failure


def usable_curve(estimate: PointEstimate) -> Curve | None:
    """The fitted curve, or the one that it tends to, unless its failure intensity is 0."""
    return _unless_perfect(estimate.curve or estimate.limit_curve)


def earlier_curve(data: FailureData, model: GrowthModel, options: FitOptions) -> Curve | None:
    """The usable curve on a part of the data, which may be too short for the options."""
    if (curve := _plain_maximum(data, model, options)) is not None:
        return _unless_perfect(curve)
    try:
        estimate = point_fit(data, model, options)
    except (UnsuitedError, InputError):
        return None
    # A total below the defects found says nothing of what remains, but its rate can be scored.
    return usable_curve(estimate) or _unless_perfect(estimate.discarded_curve)


def _unless_perfect(curve: Curve | None) -> Curve | None:
    return curve if curve is not None and curve.present_intensity > 0 else None


def _plain_maximum(data: FailureData, model: GrowthModel, options: FitOptions) -> Curve | None:
    """A shortcut for one unknown and one clear peak. Whatever is in doubt goes to `point_fit`."""
    if not isinstance(model, PoissonModel) or len(model.axes) != 1 or model is SCHNEIDEWIND:
        return None
    if options.method != "mle" or data.failures < 2 or not 2 <= data.times.size <= SEARCH_ROWS:
        return None
    family = model.on(data, options)
    if family.collapses():
        return None
    criterion, (axis,) = Likelihood(family), family.axes
    grid = np.array([axis.low, *axis.starts, axis.high], dtype=float)
    with np.errstate(all="ignore"):
        scores = criterion.score(grid[:, None])
        best = int(scores.argmax())
        peaks = (scores[1:-1] > scores[:-2]) & (scores[1:-1] >= scores[2:])
        if peaks.sum() != 1 or not scores[best] > scores[[0, -1]].max() + _CLEARLY:
            return None
        for _ in range(2):
            grid = grid[best - 1] + (grid[best + 1] - grid[best - 1]) * _ZOOM
            scores = criterion.score(grid[:, None])
            best = int(scores[1:-1].argmax()) + 1
        left, top, right = scores[best - 1 : best + 2]
        shift = (right - left) / (2 * top - left - right) / 2  # to the top of their parabola
    x = np.array([grid[best] + shift * (grid[1] - grid[0])])
    return Optimum("found", criterion, x, top, x[None]).curve if abs(shift) <= 1 else None
