"""The growth rate and shape of the fielded profile, from releases cut off at their ages.

The share of a release's defects seen by month m is F(m) = 1 - exp(-(r m / TF)^k), so the growth
rate is Q = r^k. Given the number seen so far, a release's counts by period are multinomial, with
shares in proportion to the steps of F. Only that is used here, so no total is assumed. Reports
come in bursts, so the log-likelihood is divided by the counts' Pearson dispersion.

Each release has its own ln r, normal around a common mean. The shape k is common to all. The
releases' ln r, their mean and their sd are integrated out on grids, because the likelihood of a
young release is far from normal. There is no drift: it could not be told from the effect of age.

Gelman and others (2013), Bayesian Data Analysis, chapter 5; Kass and Raftery (1995), Bayes factors.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from predict.calibration.releases.level import sd_log_prior
from predict.formulas.arrays import Array

_LOG_RATES = np.arange(-3, 6, 0.1)
_SDS = np.geomspace(0.07, 1.6, 9)
_LOG_SHAPES = np.arange(-5, 9) * 0.14
_LOG_SHAPE_SD = 0.35  # nine shapes in ten from 0.56 to 1.8
_SHAPE_SHOWN = 3.0  # the Bayes factor against a shape of 1
_MOST_REPORTS = 600  # a release counts as no more: no curve is that exact, and the grid is not
_LEAST_EXPECTED = 1.0  # a period that expects fewer reports says too little of the dispersion
_POISSON_PERIODS = 5  # the dispersion leans on 1 as if so many periods had shown it
_TINY = 1e-290


@dataclass(frozen=True)
class GrowthPrior:
    """The mean of ln r is normal; `sd`, that between releases, is lognormal."""

    mean: float
    mean_sd: float
    sd: float


@dataclass(frozen=True)
class GrowthFit:
    """The posterior of ln r. The arrays are by release."""

    mean: float
    mean_sd: float
    sd: float
    shape: float
    log_shares: Array  # of its defects that the observed periods show
    slopes: Array  # of that logarithm, by its ln r
    variances: Array  # of that logarithm, apart from the error of the mean

    @property
    def rate(self) -> float:
        return math.exp(self.shape * self.mean)

    @property
    def rate_sigma(self) -> float:
        """The sd of the next release's ln Q."""
        return self.shape * math.hypot(self.mean_sd, self.sd)


def fit_growth(edges: Array, counts: Array, prior: GrowthPrior) -> GrowthFit:
    """The profile, with a shape other than 1 only where the reports show one.

    A row of `edges` has the ends of a release's periods, as shares of TF, and `counts` the reports
    between them. A period that was not observed has no length.
    """
    periods = _Periods(edges, counts)
    by_shape = periods.log_likelihood(np.exp(_LOG_SHAPES))
    best = int(by_shape.max(axis=2).sum(axis=1).argmax())
    dispersion = periods.dispersion(math.exp(_LOG_SHAPES[best]), by_shape[best].argmax(axis=1))
    tempering = 1 / np.maximum(dispersion, counts.sum(axis=1, keepdims=True) / _MOST_REPORTS)
    evidence = _log_sum(_log_posterior(by_shape * tempering, prior, 0.15)[0])
    shape = _shape(evidence)

    log_likelihood = periods.log_likelihood(np.array([shape]))[0] * tempering
    log_posterior, marginals = _log_posterior(log_likelihood, prior, 0.025)
    weights = np.exp(log_posterior - _log_sum(log_posterior))
    means, sds, kernel = _grid(0.025)
    mean, sd = float(weights @ means), math.sqrt(weights @ sds**2)

    own = np.exp(log_likelihood - log_likelihood.max(axis=1, keepdims=True))
    own *= (weights / marginals) @ kernel.T
    own /= own.sum(axis=1, keepdims=True)
    log_shares = _log_steps(edges[:, :1], edges[:, -1:], _LOG_RATES, shape)
    deviations = _LOG_RATES - (own @ _LOG_RATES)[:, None]
    variances = (own * deviations**2).sum(axis=1) + 1e-9
    slopes = (own * deviations * log_shares).sum(axis=1) / variances
    return GrowthFit(
        mean,
        math.sqrt(weights @ (means - mean) ** 2),
        sd,
        shape,
        (own * log_shares).sum(axis=1),
        slopes,
        slopes**2 * np.minimum(variances, sd**2),
    )


class _Periods:
    """The counts. Most periods are the same for many releases, and are worked out once."""

    def __init__(self, edges: Array, counts: Array) -> None:
        self._edges, self._counts = edges, counts
        # A last column takes off the share of all the observed periods together.
        signed = np.column_stack([counts, -counts.sum(axis=1)])
        starts = np.column_stack([edges[:, :-1], edges[:, 0]])
        ends = np.column_stack([edges[:, 1:], edges[:, -1]])
        used = np.nonzero(signed)
        self._spans, columns = np.unique((starts + 1j * ends)[used], return_inverse=True)
        self._by_span = np.zeros((len(counts), len(self._spans)))
        np.add.at(self._by_span, (used[0], columns), signed[used])

    def log_likelihood(self, shapes: Array) -> Array:
        """By shape, release and ln r."""
        spans = self._spans[:, None]
        return self._by_span @ _log_steps(spans.real, spans.imag, _LOG_RATES, shapes[:, None, None])

    def dispersion(self, shape: float, best_rates: np.ndarray) -> float:
        """Pearson's, at least 1, with each release at its own best rate."""
        starts, ends = self._edges[:, :-1], self._edges[:, 1:]
        steps = np.exp(_log_steps(starts, ends, _LOG_RATES[best_rates, None], shape)) + _TINY
        expected = steps / steps.sum(axis=1, keepdims=True) * self._counts.sum(axis=1)[:, None]
        usable = expected >= _LEAST_EXPECTED
        pearson = ((self._counts - expected)[usable] ** 2 / expected[usable]).sum()
        freedom = np.maximum(usable.sum(axis=1) - 2, 0).sum()  # less its total and its rate
        return max(float((pearson + _POISSON_PERIODS) / (freedom + _POISSON_PERIODS)), 1.0)


def _log_steps(starts: Array, ends: Array, log_rates: Array, shape: Array | float) -> Array:
    """ln(F(end) - F(start))."""
    rates, before = np.exp(shape * log_rates), starts**shape
    rise = np.maximum(rates * (ends**shape - before), _TINY)
    return np.asarray(np.log(-np.expm1(-rise)) - rates * before)


def _log_posterior(log_likelihood: Array, prior: GrowthPrior, step: float) -> tuple[Array, Array]:
    """Over the grid of mean and sd, unnormalised; and each release's scaled marginal likelihood."""
    means, sds, kernel = _grid(step)
    peaks = log_likelihood.max(axis=-1, keepdims=True)
    marginals = np.exp(np.maximum(log_likelihood - peaks, -300)) @ kernel
    log_prior = sd_log_prior(sds, prior.sd) - ((means - prior.mean) / prior.mean_sd) ** 2 / 2
    return log_prior + np.log(marginals).sum(axis=-2) + peaks.sum(axis=-2), marginals


@cache
def _grid(step: float) -> tuple[Array, Array, Array]:
    """The means and sds, and for each pair the chance of every one of _LOG_RATES."""
    means, sds = (each.ravel() for each in np.meshgrid(np.arange(-2, 5, step), _SDS))
    kernel = np.exp(np.maximum(-(((_LOG_RATES[:, None] - means) / sds) ** 2) / 2, -300))
    return means, sds, kernel / kernel.sum(axis=0)


def _log_sum(logs: Array) -> Array:
    peak = logs.max(axis=-1)
    return np.asarray(peak + np.log(np.exp(logs - peak[..., None]).sum(axis=-1)))


def _shape(log_evidence: Array) -> float:
    """The posterior mode, if the evidence for any shape is enough against that for 1."""
    scores = log_evidence - (_LOG_SHAPES / _LOG_SHAPE_SD) ** 2 / 2
    middle = min(max(int(scores.argmax()), 1), len(scores) - 2)
    near = slice(middle - 1, middle + 2)
    curvature, slope, height = np.polyfit(_LOG_SHAPES[near], scores[near], 2).tolist()
    curvature = min(curvature, -1 / (2 * _LOG_SHAPE_SD**2))
    mode = float(np.clip(-slope / (2 * curvature), *_LOG_SHAPES[near][[0, -1]]))
    # Laplace's approximation to the evidence, from the parabola through the best three shapes.
    peak = max(height + slope * mode + curvature * mode**2, scores.max())
    log_factor = peak - math.log(_LOG_SHAPE_SD * math.sqrt(-2 * curvature))
    shown = log_factor - log_evidence[_LOG_SHAPES == 0][0] > math.log(_SHAPE_SHOWN)
    return math.exp(mode) if shown else 1.0
