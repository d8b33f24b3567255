"""The error sources, as a fixed, evenly spread sample.

A lattice stands in for random numbers: it is the same in every run, and far more even.
"""

import math
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from predict.formulas.arrays import Array

DRAWS = 10946
_GENERATORS = (1, 6765, 3859)  # the first two make a Fibonacci lattice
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
    """Low and high quantiles along the last axis, which is reordered.

    Logarithms are interpolated against normal scores, which is exact for a lognormal.
    """
    scores = normal_lattice()[0]
    tail = NormalDist().inv_cdf(max((1 - confidence) / 2, 1e-15))
    bounds = []
    for score in (tail, -tail):
        below = min(max(int(np.searchsorted(scores, score)) - 1, 0), DRAWS - 2)
        samples.partition(below + 1)
        lower, upper = samples[..., : below + 1].max(axis=-1), samples[..., below + 1]
        step = (score - scores[below]) / (scores[below + 1] - scores[below])
        ratio = np.divide(upper, lower, out=np.ones_like(lower), where=lower > 1e-280)
        bounds.append(lower * ratio**step)
    return np.array(bounds)
