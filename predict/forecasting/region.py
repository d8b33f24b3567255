"""A fit's likelihood region as a cloud of parameters, for bounds on what it forecasts."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from predict.formulas.arrays import Array
from predict.growth.estimation.criteria import in_batches, level_loss
from predict.growth.estimation.search import SEARCH_ROWS, Optimum, box
from predict.growth.models.base import Shape

_WALKERS = 128
_ROUNDS = 45
_ROUNDS_KEPT = 8


@dataclass(frozen=True, eq=False)
class Region:
    """Shapes that the data allow, a row each, with the least and the greatest scale for each."""

    shape: Shape
    low_log_scale: Array
    high_log_scale: Array


def likelihood_region(best: Optimum, tail: float) -> Region:
    """A forecast's least and greatest values over this region are its profile-likelihood bounds."""
    criterion = best.criterion.condensed(SEARCH_ROWS)
    family = criterion.family
    margin = NormalDist().inv_cdf(tail) ** 2 / 2 / family.data.failures
    low, high = box(family)
    points = np.clip(best.x, low, high)[None]
    with np.errstate(all="ignore"):
        floor = criterion.score(points)[0] - margin
        if family.axes:
            # Each walker steps by the difference of two others, so the cloud follows ridges.
            random, kept = np.random.default_rng(0), [points]
            peaks = best.peaks[criterion.score(best.peaks) >= floor]
            walkers = np.resize(np.vstack([points, peaks]), (_WALKERS, low.size))
            for done in range(_ROUNDS):
                step = walkers[random.permutation(_WALKERS)] - walkers[random.permutation(_WALKERS)]
                step = step * 2 * random.random((_WALKERS, 1)) ** 2
                trials = np.clip(walkers + step + 1e-3 * random.normal(size=step.shape), low, high)
                walkers = np.where((criterion.score(trials) >= floor)[:, None], trials, walkers)
                if done >= _ROUNDS - _ROUNDS_KEPT:
                    kept.append(walkers)
            points = np.unique(np.vstack(kept), axis=0)
        assessed = in_batches(family, points, lambda shape: np.hstack(criterion.assess(shape)))
        spare = np.maximum(assessed[:, :1] - floor, 1e-20)
        levels = _levels_losing(spare) if family.scaled else np.zeros((1, 2))
        log_scales = assessed[:, 1:] + levels
        return Region(family.shape(*points.T[:, :, None]), log_scales[:, :1], log_scales[:, 1:])


def _levels_losing(loss: Array) -> Array:
    """The two logarithms of the scale's factor that lose so much log-likelihood per failure."""
    levels: Array = np.sqrt(2 * loss) * np.array([-1.0, 1.0])
    for _ in range(12):
        levels -= (level_loss(levels) - loss) / np.expm1(levels)
    return levels
