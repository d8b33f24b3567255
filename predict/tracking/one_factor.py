"""The posterior of one factor on all the defects and one on the growth rate, on a grid."""

import math

import numpy as np

from predict.formulas.arrays import Array
from predict.pipeline.draws import lattice_ranks
from predict.tracking.expectation import Expectation
from predict.tracking.likelihood import (
    CountLikelihood,
    at_positions,
    cv_weights,
    grid_positions,
    log_prior,
    of_level,
    refined,
)

GROWTH_SCORES = np.linspace(-6, 6, 121)
REFINEMENTS = 3
_LEVELS = 400


def posterior_draws(expectation: Expectation, counts: Array) -> tuple[Array, Array]:
    """Draws of the log factor on the defects, and of the normal score of the growth rate's error.

    The grid is over that score and the level, the log of all failures expected, because the data
    pin the level down whatever the growth.
    """
    finer = GROWTH_SCORES if expectation.growth_is_uncertain else np.zeros(1)
    for _ in range(REFINEMENTS):
        scores = finer
        likelihood = CountLikelihood(expectation, counts, scores)
        levels = _levels(likelihood, expectation.sigma)
        cells = _cells(likelihood, scores, levels, max(expectation.sigma, 1e-9))
        if (finer := refined(scores, cells.sum(axis=1))) is scores:
            break
    below = np.concatenate([np.zeros((len(scores), 1)), np.cumsum(cells, axis=1)], axis=1)
    level_ranks, growth_ranks, _ = lattice_ranks()
    position = grid_positions(below[:, -1], growth_ranks)
    log_scale = np.zeros(len(position))
    if expectation.sigma:
        rows = np.rint(position).astype(int).clip(0, len(scores) - 1)
        for row in np.unique(rows):
            ranks = level_ranks[rows == row] * below[row, -1]
            log_scale[rows == row] = np.interp(ranks, below[row], levels[row])
        log_scale -= at_positions(likelihood.predicted_level, position)
    return log_scale, at_positions(scores, position)


def _levels(likelihood: CountLikelihood, sigma: float) -> Array:
    """For each growth score, points that are dense round the prior and round the data."""
    prior = likelihood.predicted_level[:, None]
    if not sigma:
        return np.asarray(prior + np.array([-1e-12, 1e-12]))
    seen, even = math.log(likelihood.failures + 0.5), np.linspace(-1, 1, _LEVELS)
    near_data = seen + np.sinh(8 * even) / np.sinh(8) * 10
    between = (prior + seen) / 2 + even * (prior - seen) / 2
    return np.sort(np.hstack([prior + 7 * sigma * even, between, prior * 0 + near_data]), axis=1)


def _cells(likelihood: CountLikelihood, scores: Array, levels: Array, sigma: float) -> Array:
    """The posterior mass between neighbouring levels, by the trapezoidal rule."""
    prior = log_prior((levels - likelihood.predicted_level[:, None]) / sigma)
    prior -= 0.5 * scores[:, None] ** 2
    in_level, widths = of_level(levels, likelihood.failures), np.diff(levels)
    mixed = np.zeros_like(widths)
    for at, share in enumerate(cv_weights([likelihood], scores)):
        log_weight = (
            prior + likelihood.of_shape[at, :, None] + in_level / likelihood.dispersions[at]
        )
        weight = np.exp(log_weight - log_weight.max())
        cells = (weight[:, 1:] + weight[:, :-1]) * widths
        mixed += share * cells / cells.sum()
    return mixed
