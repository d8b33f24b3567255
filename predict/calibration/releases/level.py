"""The local level model: a figure that varies between releases, and drifts over the years.

Release i, made t_i years ago, gives a normal observation of known variance v_i:

    y_i = level + slope x_i + trend t_i + W(t_i) + N(0, sd^2) + N(0, v_i)

W is a random walk that is 0 today and has the variance drift^2 t, so `level` is today's level,
and an old release says less of it than a recent one. The data decide how much less: the result
is the Bayesian average over a grid of `sd` and `drift`, each with a lognormal prior. The trend
keeps the level from lagging behind a steady change. It is never carried on into the future.

Durbin and Koopman (2012), Time Series Analysis by State Space Methods, chapters 2 and 6.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from predict.formulas.arrays import Array

_SDS, _DRIFTS = np.geomspace(0.04, 2.5, 14), np.geomspace(0.01, 1.3, 8)
TREND_SD = 0.1  # the prior of the change in a year
_SD_PRIOR_WIDTH, _DRIFT_PRIOR_WIDTH = 0.6, 1.0  # the sds of their logarithms


@dataclass(frozen=True)
class LevelPrior:
    """The belief before any release is seen. `drift` is a median, and the slope is 0."""

    level: float
    level_sd: float
    sd: float
    drift: float
    slope_sd: float = 0.0


@dataclass(frozen=True)
class Level:
    """The posterior. `sd` and `drift` are root mean squares."""

    level: float
    level_sd: float
    slope: float
    slope_sd: float
    sd: float
    drift: float
    log_evidence: float

    @property
    def predictive_sd(self) -> float:
        """Of the next release's true figure around `level`."""
        return math.hypot(self.level_sd, self.sd)

    def weights(self, variances: Array, years_ago: Array) -> Array:
        """About how much each release counts toward the level."""
        precisions = 1 / (variances + self.sd**2 + self.drift**2 * years_ago)
        return np.asarray(precisions / precisions.sum())

    def shrunk(self, values: Array, variances: Array, years_ago: Array) -> Array:
        """About what each release's own figure is: its value, drawn toward the level."""
        between = self.sd**2 + self.drift**2 * years_ago
        return self.level + (values - self.level) * between / (between + variances)


def fit_level(
    values: Array,
    variances: Array,
    years_ago: Array,
    prior: LevelPrior,
    covariate: Array | None = None,
) -> Level:
    """Today's level, from releases in the order of their dates."""
    covariate = np.zeros(len(values)) if covariate is None else covariate
    sd, drift, log_prior = _grid(prior.sd, prior.drift)
    sds = np.array([prior.level_sd, prior.slope_sd, TREND_SD])
    deviations = values - prior.level
    columns = np.column_stack([np.ones(len(values)), covariate, years_ago, deviations]) * [*sds, 1]
    gram, log_determinant = _kalman_filter(columns, variances[:, None] + sd**2, years_ago, drift)

    precision, gradient = gram[:, :3, :3] + np.eye(3), gram[:, :3, 3]
    covariance = np.linalg.inv(precision)
    means = np.einsum("gij,gj->gi", covariance, gradient)
    squares = gram[:, 3, 3] - (means * gradient).sum(axis=1)
    scores = log_prior - (log_determinant + np.log(np.linalg.det(precision)) + squares) / 2
    log_evidence = float(np.logaddexp.reduce(scores))
    weights = np.exp(scores - log_evidence)

    mean = weights @ means
    spread = sds * np.sqrt(weights @ (covariance.diagonal(0, 1, 2) + (means - mean) ** 2))
    return Level(
        level=prior.level + float(mean[0] * sds[0]),
        level_sd=float(spread[0]),
        slope=float(mean[1] * sds[1]),
        slope_sd=float(spread[1]),
        sd=math.sqrt(weights @ sd**2),
        drift=math.sqrt(weights @ drift**2),
        log_evidence=log_evidence,
    )


def sd_log_prior(sds: Array, typical: float) -> Array:
    """Up to a constant, for sds between releases that are evenly spaced in their logarithm.

    The prior is lognormal. `typical` is its root mean square, as an sd pooled over products is.
    """
    median = typical * math.exp(-(_SD_PRIOR_WIDTH**2))
    return np.asarray(-((np.log(sds / median) / _SD_PRIOR_WIDTH) ** 2) / 2)


@lru_cache(maxsize=16)
def _grid(typical_sd: float, median_drift: float) -> tuple[Array, Array, Array]:
    """Each grid point's sd, drift and log prior."""
    sd, drift = (each.ravel() for each in np.meshgrid(_SDS, _DRIFTS))
    log_prior = sd_log_prior(sd, typical_sd)
    log_prior -= (np.log(drift / median_drift) / _DRIFT_PRIOR_WIDTH) ** 2 / 2
    return sd, drift, log_prior - np.logaddexp.reduce(log_prior)


def _kalman_filter(
    columns: Array, noise: Array, years_ago: Array, drift: Array
) -> tuple[Array, Array]:
    """By grid point, X' K^-1 X and ln det K, where K is the covariance of the walk and the noise.

    The filter runs from today into the past, since the walk is known today.
    """
    innovations, totals = np.repeat(columns[::-1, :, None], len(drift), axis=2), noise[::-1].copy()
    steps = np.outer(np.diff(years_ago[::-1], prepend=0), drift**2)
    walk, variance = np.zeros(innovations.shape[1:]), np.zeros(len(drift))
    for innovation, total, step in zip(innovations, totals, steps, strict=True):
        variance += step
        total += variance
        innovation -= walk
        gain = variance / total
        walk += gain * innovation
        variance *= 1 - gain
    scaled = (innovations / np.sqrt(totals)[:, None]).T
    return scaled @ scaled.swapaxes(1, 2), np.log(totals).sum(axis=0)
