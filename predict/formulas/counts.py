"""The count that is really seen, about its expectation. SciPy is too slow to load for this."""

import math
from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np

from predict.formulas.arrays import Array

_TABLED_COUNTS = 100
_ROOT_STEP, _ROOTS = 0.01, 1500  # the table's grid, in the square root of the mean


def poisson_bounds(expected: Array, confidence: float, scores: Array | None = None) -> Array:
    """Low and high bounds on a count that is Poisson about an expectation, which has errors too.

    Small bounds are quantiles of the mean of the draws' Poisson distribution functions. For large
    ones each draw gets a count by the asymptotic inverse of that function, at a normal score w:
    floor(mean + sqrt(mean) w + (w^2 + 2) / 6 - (w^3 + 2 w) / (72 sqrt(mean))).

    Parameters
    ----------
    expected : draws of the expectation, along the last axis.
    confidence : the share that lies between the bounds, at least.
    scores : a normal score for each draw, independent of it. By default an evenly spread set.

    References
    ----------
    Giles (2016), Algorithm 955: Approximation of the inverse Poisson cumulative distribution
    function.
    """
    draws, tail = expected.shape[-1], (1 - confidence) / 2
    bounds = []
    for means in expected.reshape(-1, draws):
        found = np.searchsorted(_mixture_cdf(means), [tail, 1 - tail]).astype(float)
        if (large := found == _TABLED_COUNTS).any():
            counts = _large_counts(means, _even_scores(draws) if scores is None else scores)
            places = [max(math.ceil(share * draws) - 1, 0) for share in (tail, 1 - tail)]
            found = np.where(large, np.maximum(np.sort(counts)[places], _TABLED_COUNTS), found)
        bounds.append(found)
    return np.array(bounds).T.reshape(2, *expected.shape[:-1])


def _mixture_cdf(means: Array) -> Array:
    """P(count <= k) for each tabled k. Each draw is shared between its two points of the grid."""
    place = np.minimum(np.sqrt(means) / _ROOT_STEP, _ROOTS - 2)
    below = place.astype(int)
    upper_share = np.bincount(below, place - below, _ROOTS)
    weights = np.bincount(below, minlength=_ROOTS) - upper_share + np.roll(upper_share, 1)
    return np.asarray(_cdf_table() @ weights / len(means))


@cache
def _cdf_table() -> Array:
    means = (np.arange(_ROOTS) * _ROOT_STEP) ** 2
    ratios = np.vstack([np.exp(-means), means / np.arange(1, _TABLED_COUNTS)[:, None]])
    return np.asarray(ratios.cumprod(axis=0).cumsum(axis=0))


def _large_counts(means: Array, w: Array) -> Array:
    root = np.sqrt(np.maximum(means, 1))
    return np.asarray(np.floor(means + root * w + (w * w + 2) * (1 / 6 - w / (72 * root))))


@lru_cache(maxsize=4)
def _even_scores(draws: int) -> Array:
    ranks = np.argsort(np.argsort(np.arange(draws) * math.sqrt(2) % 1))
    return np.array([NormalDist().inv_cdf((rank + 0.5) / draws) for rank in ranks.tolist()])
