"""Defect counts as normal observations of a logarithm, so that small counts and zeros count.

A count is Poisson around a project's own expected count, and that is lognormal around the
model. Expectation propagation replaces each Poisson likelihood by a normal one that has the same
effect: ln(count) with variance 1/count for a large count, and a vague, low value for a zero.

Minka (2001), Expectation propagation for approximate Bayesian inference.
"""

from dataclasses import dataclass

import numpy as np

from predict.formulas.arrays import Array

# Added to every sum of squared residuals: a few projects that happen to agree prove little.
PRIOR_RESIDUAL = 0.3
_LOG_SDS = np.geomspace(0.02, 2.5, 48)
_ROUNDS = 6
_NEWTON_STEPS = 6
_NODES = np.linspace(-6, 5, 23)


@dataclass(frozen=True)
class LogCounts:
    """Each project's log count and its Poisson variance, and the sd between projects."""

    values: Array
    variances: Array
    log_sd: float

    @property
    def noise(self) -> Array:
        return self.variances + self.log_sd**2


def log_counts(counts: Array, log_shape: Array) -> LogCounts:
    """The counts in normal form, given their expected logarithms up to a constant."""
    shares = np.exp(log_shape - log_shape.max())
    shares /= shares.sum()
    # Jeffreys' half a defect, shared out: a history with no defect at all still has a density.
    counts = counts + np.maximum(0.5 * shares, 1e-12)
    expected, variance = np.log(counts.sum() * shares), np.ones_like(counts)
    for _ in range(_ROUNDS):
        values, variances = _matching_normal(counts, expected, variance)
        level, log_sd = _level_and_log_sd(values - log_shape, variances)
        expected, variance = log_shape + level, np.full_like(counts, log_sd**2)
    return LogCounts(values, variances, log_sd)


def _matching_normal(counts: Array, mean: Array, variance: Array) -> tuple[Array, Array]:
    """The normal likelihood that moves a normal belief as each count does.

    The posterior of x = ln(expected count) is proportional to exp(count x - e^x) N(x; mean,
    variance). Newton's method finds its mode, and quadrature around that its mean and variance.
    """
    # Newton's method cannot overshoot from this start, which is above the mode.
    prior_slope = np.maximum(mean - np.log(counts), 0) / variance
    mode = np.minimum(mean + variance * counts, np.log(counts + prior_slope))
    for _ in range(_NEWTON_STEPS):
        rate = np.exp(mode)
        mode += (counts - rate - (mode - mean) / variance) / (rate + 1 / variance)
    rate = np.exp(mode)[:, None]
    offsets = _NODES / np.sqrt(rate + 1 / variance[:, None])
    excess = rate * np.expm1(offsets)
    weights = np.exp(
        counts[:, None] * offsets
        - excess
        - offsets * (offsets / 2 + (mode - mean)[:, None]) / variance[:, None]
    )
    weights /= weights.sum(axis=1, keepdims=True)
    shift = (weights * offsets).sum(axis=1)
    centred = offsets - shift[:, None]
    matched = (weights * centred**2).sum(axis=1) / (weights * centred * excess).sum(axis=1)
    return mode + shift + matched * (mode + shift - mean) / variance, matched


def _level_and_log_sd(residuals: Array, variances: Array) -> tuple[float, float]:
    """The residuals' mean, and the posterior geometric mean of their sd beyond `variances`."""
    precision = 1 / (variances + _LOG_SDS[:, None] ** 2)
    total = precision.sum(axis=1)
    levels = precision @ residuals / total
    squares = (precision * (residuals - levels[:, None]) ** 2).sum(axis=1)
    squares += (PRIOR_RESIDUAL / _LOG_SDS) ** 2
    log_posterior = (np.log(precision).sum(axis=1) - np.log(total) - squares) / 2
    weights = np.exp(log_posterior - log_posterior.max())
    weights /= weights.sum()
    return float(weights @ levels), float(np.exp(weights @ np.log(_LOG_SDS)))
