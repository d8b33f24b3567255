"""The posterior of a factor for each component, with partial pooling.

A component's log factor is sigma (sqrt(r) z + sqrt(1 - r) e), with z common to all and e its own,
so r is the share of the variance that they have in common. The growth rate's error and the counts'
cv are common too. Given those, the components are independent: each e is integrated out by
adaptive quadrature, and the common unknowns on a grid.

References
----------
Gelman et al. (2013), Bayesian Data Analysis, third edition, chapter 5.
Liu and Pierce (1994), A note on Gauss-Hermite quadrature.
"""

import math
import zlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from predict.formulas.arrays import Array
from predict.pipeline.draws import DRAWS, lattice_ranks
from predict.tracking.expectation import Expectation
from predict.tracking.likelihood import (
    WIDE_FACTOR,
    WIDE_WEIGHT,
    CountLikelihood,
    at_positions,
    cv_weights,
    grid_positions,
    log_prior,
    of_level,
    refined,
)
from predict.tracking.one_factor import GROWTH_SCORES, REFINEMENTS

_COMMON_SCORES = np.linspace(-20, 20, 161)
# In standard deviations from the mode. The likelihood of a level falls more slowly to the left.
_EDGES = np.sinh(np.linspace(-3.3, 2.6, 49))
_NODES, _WIDTHS = (_EDGES[1:] + _EDGES[:-1]) / 2, np.diff(_EDGES)
_MEANS = 120
_SEED = 1994


def pooled_draws(
    expectations: Sequence[Expectation], counts: Sequence[Array], shared_variance: float
) -> tuple[list[Array], Array]:
    """Draws of each component's log factor, and of the normal score of the growth rate's error."""
    uncertain = any(each.growth_is_uncertain for each in expectations)
    finer = GROWTH_SCORES if uncertain else np.zeros(1), _COMMON_SCORES
    for _ in range(REFINEMENTS):
        growth, common = finer
        members = [
            _Member(each, series, growth, shared_variance)
            for each, series in zip(expectations, counts, strict=True)
        ]
        joint = _joint(members, growth, common)
        finer = refined(growth, joint.sum(axis=(0, 2))), refined(common, joint.sum(axis=(0, 1)))
        if finer[0] is growth and finer[1] is common:
            break
    common_ranks, growth_ranks, _ = lattice_ranks()
    over_cv = joint.sum(axis=0)
    at_growth = grid_positions(over_cv.sum(axis=1), growth_ranks)
    rows = np.rint(at_growth).astype(int).clip(0, len(growth) - 1)
    at_common = _row_quantiles(over_cv[rows], common_ranks)
    cv = _row_quantiles(joint[:, rows, at_common.astype(int)].T, _shuffled_ranks("")).astype(int)
    scores = at_positions(common, at_common - 0.5)
    return [each.draws(cv, at_growth, scores) for each in members], at_positions(growth, at_growth)


class _Member:
    """One component, given the unknowns that are common to all."""

    def __init__(
        self, expectation: Expectation, counts: Array, growth: Array, shared_variance: float
    ) -> None:
        self.name = expectation.components[0]
        self.likelihood = CountLikelihood(expectation, counts, growth)
        self.common_sigma = expectation.sigma * math.sqrt(shared_variance)
        self.own_sigma = max(expectation.sigma * math.sqrt(1 - shared_variance), 1e-7)

    def log_likelihood(self, common: Array) -> Array:
        """By cv, growth and common score, with the component's own error integrated out."""
        means = self.likelihood.predicted_level[:, None] + self.common_sigma * common
        table = self._table(means.min(), means.max())
        by_cv = [np.interp(means, table[0], row) for row in np.logaddexp(*table[1])]
        return np.asarray(np.array(by_cv) + self.likelihood.of_shape[..., None])

    def draws(self, cv: NDArray[np.int_], at_growth: Array, common: Array) -> Array:
        predicted = at_positions(self.likelihood.predicted_level, at_growth)
        means = predicted + self.common_sigma * common
        grid, (narrow, wide) = self._table(means.min(), means.max())
        chances = special.expit(wide - narrow)[
            cv, np.searchsorted(grid, means).clip(0, len(grid) - 1)
        ]
        sigmas = self.own_sigma * np.where(
            _shuffled_ranks(f"{self.name} ") < chances, WIDE_FACTOR, 1
        )
        mode, sd, logs = self._quadrature(means, sigmas, self.likelihood.dispersions[cv, 0])
        cells = np.exp(logs - logs.max(axis=1, keepdims=True))
        offsets = at_positions(_EDGES, _row_quantiles(cells, _shuffled_ranks(self.name)))
        return np.asarray(mode + sd * offsets - predicted)

    def _table(self, low: float, high: float) -> tuple[Array, list[Array]]:
        """Prior means of the level, and by cv their log-likelihood under each part of the prior."""
        # Densest where the prior meets the data, since the posterior is there.
        seen = math.log(self.likelihood.failures + 0.5)
        means = seen + np.sinh(np.linspace(np.arcsinh(low - seen), np.arcsinh(high - seen), _MEANS))
        parts = []
        for weight, factor in ((1, 1), (WIDE_WEIGHT, WIDE_FACTOR)):
            sigma = np.asarray(self.own_sigma * factor)
            logs = self._quadrature(means, sigma, self.likelihood.dispersions)[2]
            parts.append(math.log(weight) + special.logsumexp(logs, axis=-1))
        return means, parts

    def _quadrature(self, mean: Array, sigma: Array, dispersion: Array) -> tuple[Array, ...]:
        """The mode and standard deviation of the level's posterior, and each node's log mass."""
        failures, ratio = self.likelihood.failures, sigma**2 / dispersion
        pull = special.wrightomega(mean + failures * ratio + np.log(ratio))
        shift, sd = failures * ratio - pull, sigma / np.sqrt(1 + pull)
        own = shift[..., None] + sd[..., None] * _NODES
        logs = of_level(mean[..., None] + own, failures) / dispersion[..., None]
        logs += (
            np.log(sd / sigma)[..., None] + np.log(_WIDTHS) - 0.5 * (own / sigma[..., None]) ** 2
        )
        return mean + shift, sd, logs


def _joint(members: Sequence[_Member], growth: Array, common: Array) -> Array:
    """The posterior by cv, growth and common score."""
    prior = log_prior(common) - 0.5 * growth[:, None] ** 2
    logs = sum((each.log_likelihood(common) for each in members), prior)
    mass = np.exp(logs - logs.max(axis=(1, 2), keepdims=True))
    shares = cv_weights([each.likelihood for each in members], growth)
    return np.asarray(mass * (shares / mass.sum(axis=(1, 2)))[:, None, None])


def _row_quantiles(cells: Array, ranks: Array) -> Array:
    """One quantile of each row of masses, counted in cells from the row's start."""
    below = np.cumsum(cells, axis=1)
    wanted, rows = ranks * below[:, -1], np.arange(len(cells))
    at = (below < wanted[:, None]).sum(axis=1)
    left = (below[rows, at] - wanted) / np.maximum(cells[rows, at], 1e-300)
    return np.asarray(at + 1 - left.clip(1e-9, 1))


def _shuffled_ranks(name: str) -> Array:
    """Even ranks in an order of the name's own, so that the components' order changes nothing."""
    random = np.random.default_rng([_SEED, zlib.crc32(name.encode(errors="replace"))])
    return (random.permutation(DRAWS) + 0.5) / DRAWS
