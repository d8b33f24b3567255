"""The error sources, as a fixed, evenly spread sample.

A lattice stands in for random numbers: it is the same in every run, and far more even. Point i
of n has the coordinates frac(i g / n), one for each generator g, taken as probabilities.

References
----------
Sloan and Joe (1994), Lattice Methods for Multiple Integration.
"""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from predict.formulas.arrays import Array

DRAWS = 10946
LARGEST_SCORE = 4.0  # the lattice has less than one draw beyond this normal score
# The first two make a Fibonacci lattice. Each later one is the most even beside those before it.
_GENERATORS = (1, 6765, 3859, 3093, 875, 4917)
_SMOOTHING = 0.5  # normal scores either side of a quantile
_FEWEST_SMOOTHED = 30
_Z_95 = NormalDist().inv_cdf(0.95)


def sigma_of(error_factor: float) -> float:
    """The standard deviation of the logarithm, from the 95th percentile over the median."""
    return math.log(error_factor) / _Z_95


def error_factor_of(sigma: float) -> float:
    return math.exp(sigma * _Z_95)


@cache
def _axis(index: int) -> NDArray[np.int64]:
    """For each draw, its place among the evenly spaced probabilities."""
    return np.asarray((np.arange(DRAWS) * _GENERATORS[index] + index * DRAWS // 3) % DRAWS)


@cache
def _normal_axis(index: int) -> Array:
    if index:
        return np.asarray(_normal_axis(0)[_axis(index)])
    return np.array([NormalDist().inv_cdf((at + 0.5) / DRAWS) for at in range(DRAWS)])


def lattice_ranks() -> tuple[Array, ...]:
    """Three nearly independent orderings of the same evenly spaced probabilities."""
    return tuple((_axis(index) + 0.5) / DRAWS for index in range(3))


def normal_lattice() -> tuple[Array, ...]:
    """The same as standard normal values. The first is sorted."""
    return tuple(_normal_axis(index) for index in range(3))


def count_axis() -> Array:
    """Normal scores that no error uses, for the scatter of a count."""
    return _normal_axis(5)


@dataclass(frozen=True, eq=False)
class Revision:
    """What failures have shown of a component.

    The scales multiply its point values. The arrays are the logarithms of the errors that are
    left, one for each draw, and replace its errors of scope, sizing, density and growth rate.
    """

    testing_scale: float
    fielded_scale: float
    growth_scale: float
    testing: Array
    fielded: Array
    growth: Array


@dataclass(frozen=True)
class Spread:
    """The confidence of the bounds, and the sigmas of the errors that the project sets."""

    confidence: float
    scope: float
    sizing: float
    restore: float

    @property
    def size(self) -> float:
        return math.hypot(self.scope, self.sizing)


class NormalScores(NamedTuple):
    """Independent standard normal values for some draws. Each error has one for all the project."""

    size: Array
    density: Array
    growth: Array
    severe: Array
    restore: Array
    places: slice = slice(None)  # of these draws among all

    def some(self, places: slice) -> "NormalScores":
        size, density, growth, severe, restore = (each[places] for each in self[:5])
        return NormalScores(size, density, growth, severe, restore, places)


def aligned_scores(size: float, density: float, severe: float, restore: float) -> NormalScores:
    """The lattice, turned so that its most even axis lies along the sum of errors of these sigmas.

    A figure that is lognormal in them then gets exact quantiles.
    """

    def turned(main: Array, across: int, sigma: float, others: float) -> tuple[Array, Array]:
        angle, other = math.atan2(sigma, others), _normal_axis(across)
        cos, sin = math.cos(angle), math.sin(angle)
        return cos * main - sin * other, sin * main + cos * other

    main, of_restore = turned(_normal_axis(0), 4, restore, math.hypot(size, density, severe))
    main, of_severe = turned(main, 3, severe, math.hypot(size, density))
    of_size, of_density = turned(main, 2, density, size)
    return NormalScores(of_size, of_density, _normal_axis(1), of_severe, of_restore)


def central_interval(samples: Array, confidence: float) -> Array:
    """Low and high quantiles along the last axis, which is sorted in place.

    Near each quantile, the logarithms are fitted by a parabola in their normal scores. That is
    exact for a lognormal, and elsewhere smooths away the grain of the lattice.
    """
    samples.sort()
    bounds = []
    for window, weights in _quantile_weights(confidence):
        near = samples[..., window]
        smoothed = np.exp(np.minimum(np.log(np.maximum(near, 1e-300)) @ weights, 700))
        bounds.append(np.where(near[..., 0] > 1e-300, smoothed, near[..., near.shape[-1] // 2]))
    return np.array(bounds)


@lru_cache(maxsize=16)
def _quantile_weights(confidence: float) -> list[tuple[slice, Array]]:
    scores, found = normal_lattice()[0], []
    tail = NormalDist().inv_cdf(max((1 - confidence) / 2, 1e-15))
    for score in (tail, -tail):
        start, stop = np.searchsorted(scores, [score - _SMOOTHING, score + _SMOOTHING]).tolist()
        window = slice(min(start, DRAWS - _FEWEST_SMOOTHED), max(stop, _FEWEST_SMOOTHED))
        powers = np.vander(scores[window] - score, 3 if stop - start > _FEWEST_SMOOTHED else 2)
        found.append((window, np.linalg.pinv(powers)[-1]))
    return found
