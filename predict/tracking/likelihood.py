"""The likelihood of counts of failures, and the prior that both kinds of update share.

A count y with mean m and dispersion d has the double Poisson likelihood,
d^(-1/2) exp(-(y ln(y / m) - y + m) / d). Unlike a negative binomial, that follows the total count
even where the profile's shape is off. It splits into a term in the profile's shape and a term in
the level, the logarithm of all the failures expected.

References
----------
Efron (1986), Double exponential families and their use in generalized linear regression.
"""

from collections.abc import Sequence

import numpy as np

from predict.formulas.arrays import Array
from predict.tracking.expectation import Expectation

# A prediction can be plain wrong. Without a wide component, its prior would outvote clear data.
WIDE_WEIGHT, WIDE_FACTOR = 0.001, 4.0
CV_SCORES = np.linspace(-4, 4, 17)

_NEGLIGIBLE = 1e-7
_FEWEST_RESOLVING = 20  # points of a grid under the posterior


class CountLikelihood:
    """Of one series of counts. Its arrays have a row for each of CV_SCORES."""

    def __init__(self, expectation: Expectation, counts: Array, growth_scores: Array) -> None:
        expected, seen = expectation.at_growth(growth_scores), counts > 0
        self.failures, self.periods = float(counts.sum()), len(counts)
        self.predicted_level = np.log(expected.sum(axis=1))
        self.dispersions = expectation.dispersion(counts.mean(), CV_SCORES)[:, None]
        log_fitted = np.log(self.failures or 1) + np.log(expected) - self.predicted_level[:, None]
        deviance = (np.log(counts[seen]) - log_fitted[:, seen]) @ counts[seen]
        self.of_shape = -deviance / self.dispersions


def of_level(levels: Array, failures: float) -> Array:
    """The log-likelihood of a level, up to a constant and before division by the dispersion."""
    return np.asarray(failures * levels - np.exp(np.minimum(levels, 300)))


def cv_weights(series: Sequence[CountLikelihood], growth_scores: Array) -> Array:
    """The posterior of CV_SCORES, from the shape alone.

    If the level had a say, a total far from the prediction would be explained as overdispersion.
    """
    in_shape = sum((each.of_shape for each in series), -0.5 * growth_scores**2)
    support = np.logaddexp.reduce(in_shape, axis=1) - 0.5 * CV_SCORES**2
    for each in series:
        support -= 0.5 * (each.periods - 1) * np.log(each.dispersions[:, 0])
    weights = np.exp(support - support.max())
    return np.asarray(weights / weights.sum())


def log_prior(scores: Array) -> Array:
    """The log density, up to a constant, of a standard normal with its wide component."""
    squares = -0.5 * scores**2
    wide = np.log(WIDE_WEIGHT / WIDE_FACTOR) + squares / WIDE_FACTOR**2
    return np.asarray(np.logaddexp(squares, wide))


def refined(grid: Array, mass: Array) -> Array:
    """The grid itself if it resolves the posterior `mass`; else as many points where that lies."""
    held = np.flatnonzero(mass > _NEGLIGIBLE * mass.max())
    if len(grid) == 1 or (mass > 0.01 * mass.max()).sum() >= _FEWEST_RESOLVING:
        return grid
    return np.linspace(grid[max(held[0] - 1, 0)], grid[min(held[-1] + 1, len(grid) - 1)], len(grid))


def grid_positions(mass: Array, ranks: Array) -> Array:
    """Quantiles of a distribution on an even grid, as fractional indices of its points."""
    below = np.concatenate([[0], np.cumsum(mass)])
    return np.asarray(np.interp(ranks * below[-1], below, np.arange(len(below)) - 0.5))


def at_positions(values: Array, positions: Array) -> Array:
    return np.interp(positions, np.arange(len(values)), values)
