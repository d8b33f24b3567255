"""The count that is really seen, about its expectation."""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from predict.formulas.arrays import Array

_SUMMED_BELOW = 10.0


def poisson_bounds(
    expected: Array, confidence: float, scatter: tuple[Array, Array] | None = None
) -> Array:
    """Low and high bounds on a count that is Poisson about an expectation, which has errors too.

    The last axis of `expected` holds draws of the expectation. `scatter` has a probability and its
    normal score for each draw, independent of it; by default they step by the square root of 2.
    """
    draws, tail = expected.shape[-1], (1 - confidence) / 2
    counts = poisson_quantile(expected, *(scatter or _even_scatter(draws)))
    places = [max(math.ceil(share * draws) - 1, 0) for share in (tail, 1 - tail)]
    return np.moveaxis(np.sort(counts)[..., places], -1, 0)


@lru_cache(maxsize=4)
def _even_scatter(draws: int) -> tuple[Array, Array]:
    ranks = np.argsort(np.argsort(np.arange(draws) * math.sqrt(2) % 1))
    probabilities = (ranks + 0.5) / draws
    return probabilities, np.array([NormalDist().inv_cdf(p) for p in probabilities.tolist()])


def poisson_quantile(mean: Array, probability: Array, normal_score: Array) -> Array:
    """The least count whose Poisson distribution function reaches each probability.

    Small means sum the terms. Above them, with w the probability's normal score, the count is
    floor(mean + sqrt(mean) w + (w^2 + 2) / 6 - (w^3 + 2 w) / (72 sqrt(mean))), which is seldom
    off, and then by one. SciPy is not used, because it is slow to load.

    References
    ----------
    Giles (2016), Algorithm 955: Approximation of the inverse Poisson cumulative distribution
    function.
    """
    root, w = np.sqrt(np.maximum(mean, _SUMMED_BELOW)), normal_score
    counts = np.floor(mean + root * w + (w * w + 2) / 6 - (w * w + 2) * w / (72 * root)).ravel()
    waiting = np.flatnonzero(mean < _SUMMED_BELOW)
    small, count = mean.ravel()[waiting], 0
    term = np.exp(-small)
    left = np.broadcast_to(probability, mean.shape).ravel()[waiting] - term
    while len(waiting):
        counts[waiting], further = count, left > 0
        waiting, small, count = waiting[further], small[further], count + 1
        term = term[further] * small / count
        left = left[further] - term
    return np.asarray(np.maximum(counts, 0).reshape(mean.shape))
