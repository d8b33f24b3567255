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

import numpy as np

from predict.formulas.arrays import Array

DRAWS = 10946
_GENERATORS = (1, 6765, 3859)  # the first two make a Fibonacci lattice
_SMOOTHING = 0.5  # normal scores either side of a quantile
_FEWEST_SMOOTHED = 30
_Z_95 = NormalDist().inv_cdf(0.95)


def sigma_of(error_factor: float) -> float:
    """The standard deviation of the logarithm, from the 95th percentile over the median."""
    return math.log(error_factor) / _Z_95


@cache
def lattice_ranks() -> tuple[Array, ...]:
    """Three nearly independent orderings of the same evenly spaced probabilities."""
    steps = np.arange(DRAWS)
    return tuple(
        ((steps * g + shift * DRAWS // 3) % DRAWS + 0.5) / DRAWS
        for shift, g in enumerate(_GENERATORS)
    )


@cache
def normal_lattice() -> tuple[Array, ...]:
    """The lattice as standard normal values. The first is sorted."""
    inverse = NormalDist().inv_cdf
    scores = np.array([inverse(p) for p in lattice_ranks()[0].tolist()])
    return tuple(scores[(ranks * DRAWS).astype(int)] for ranks in lattice_ranks())


@dataclass(frozen=True, eq=False)
class Draws:
    """One value per draw. Each error is a single draw for the whole project."""

    fielded: Array  # log of the factor on all fielded defects
    testing: Array  # the same for testing defects
    density: Array  # standard normal, which each part scales by its own sigma
    growth: Array  # log of the factor on the growth rate


@dataclass(frozen=True)
class Spread:
    """The project's errors, as sigmas; or, once failures have been seen, as draws."""

    confidence: float
    scope: float
    sizing: float
    growth_rate: float
    updated: Draws | None = None

    @property
    def size(self) -> float:
        return math.hypot(self.scope, self.sizing)

    def draws(self, typical_density_sigma: float) -> Draws:
        """Draws turned so that the most even axis lies along the main error."""
        if self.updated:
            return self.updated
        main, growth, across = normal_lattice()
        angle = math.atan2(typical_density_sigma, self.size)
        size = self.size * (math.cos(angle) * main - math.sin(angle) * across)
        density = math.sin(angle) * main + math.cos(angle) * across
        return Draws(size, size, density, self.growth_rate * growth)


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
