"""The candidate models, and their average weighted by how well each predicts the projects.

A model's weight is its prior times its evidence: the probability that it gives to each project's
outcome from the projects before it, which is the same in any order. With S the penalised sum of
squares, D the log determinant of `regression`, f the degrees of freedom and s = S / f,

    ln evidence = -(D + f ln s + S / s) / 2.

Hoeting, Madigan, Raftery and Volinsky (1999), Bayesian model averaging: a tutorial.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from predict.calibration.counts import PRIOR_RESIDUAL, LogCounts
from predict.calibration.priors import (
    EXPONENT_SD,
    FIRST_FACTOR,
    LEVEL,
    PARTS,
    SIZE,
    Design,
    model_priors,
    selection_log_priors,
    strong_effect_priors,
)
from predict.calibration.regression import ForwardSearch, RegressionProblem, Regressions, fit_models
from predict.formulas.arrays import Array

# A part counts as far as it is supported, and below this not at all. In simulations, dropping
# every part under one half predicts up to 4% worse where effects exist, and gains 0.5% on noise.
_SUPPORTED = 0.15


@dataclass(frozen=True)
class Average:
    """The averaged model in every fold."""

    coefficients: Array
    variance: Array  # of a new project's log expected count around the prediction
    support: Array  # for each of PARTS, the probability of the models that have it
    used: NDArray[np.bool_]
    prior_mean: Array  # with `prior_covariance`, one normal prior that acts as the average does
    prior_covariance: Array
    scale: float  # the noise that is left, as a multiple of the noise that was given


class Candidates:
    """Every model of one phase, for one set of sizes."""

    def __init__(
        self, design: Design, log_sizes: Array, log_exposure: Array, counts: LogCounts
    ) -> None:
        projects = len(log_sizes)
        self._design, self._counts = design, counts
        self.columns = np.column_stack(
            [np.ones(projects), log_sizes - log_sizes.mean(), design.columns]
        )
        outcomes = counts.values - log_exposure
        self._centre = float(np.average(outcomes, weights=1 / counts.noise))
        self.problem = RegressionProblem.weighted(
            self.columns, outcomes - self._centre, counts.noise
        )
        self._freedom = np.append(np.full(projects, max(projects - 2.0, 1)), projects - 1)
        # The counts cannot vary less than Poisson counts do.
        self._least_scale = float(np.mean(counts.variances / counts.noise))
        self._parts, self._log_priors, self._means, self._covariances = model_priors(design)
        self._fits = fit_models(self.problem, self._means, self._covariances)

    def log_evidence(self, log_sizes: Array) -> Array:
        """By row of other sizes and by fold, the evidence of the models that need no search."""
        moved = log_sizes - log_sizes.mean(axis=1, keepdims=True) - self.columns[:, SIZE]
        moved = np.pad(moved / np.sqrt(self._counts.noise), ((0, 0), (0, 1)))
        no_size = self._parts[:, 0] == 0
        deviations = self.problem.outcomes - self._means[no_size] @ self.problem.columns.T
        # Other sizes change the outcomes and the column of size, and nothing else.
        outcomes = deviations[:, None] - moved
        sizes = np.broadcast_to(self.problem.columns[:, SIZE] + moved, outcomes.shape)
        fits = self._fits.only(no_size)
        squares, gradient, precision = (
            fits.unexplained(self.problem, one, other)
            for one, other in ((outcomes, outcomes), (outcomes, sizes), (sizes, sizes))
        )
        precision += 1 / EXPONENT_SD**2
        log_det = np.broadcast_to(fits.log_determinant[:, None], squares.shape)
        sums = np.concatenate([squares, squares - gradient**2 / precision])
        log_dets = np.concatenate([log_det, log_det + np.log(precision * EXPONENT_SD**2)])
        log_priors = np.concatenate([self._log_priors[no_size], self._log_priors[~no_size]])
        scores = self._score(sums.swapaxes(1, 2), log_dets.swapaxes(1, 2))
        total: Array = np.logaddexp.reduce(scores + log_priors[:, None, None], axis=0)
        return total.T

    def average(self) -> Average:
        """The average of the models, without the parts that the projects speak against."""
        fits, parts = self._fits, self._parts
        scores = self._log_priors[:, None] + self._score(fits.sum_of_squares, fits.log_determinant)
        scales, inflation = self._scale(fits.sum_of_squares), self._inflation(fits)
        few = self._search()
        if few is not None:
            plain = len(few.scores)
            parts = np.vstack([parts, parts[:plain] + np.eye(len(PARTS))[-1]])
            scores, scales = np.vstack([scores, few.scores]), np.vstack([scales, few.scales])
            inflation = np.vstack([inflation, inflation[:plain] + few.inflation])
        weights = np.exp(scores - np.logaddexp.reduce(scores, axis=0))
        pruned = _supported(scores, parts)

        each = fits.fold_coefficients()
        coefficients = self._blend(pruned, each, few)
        factors = coefficients[:, FIRST_FACTOR:]
        factors[factors * self._design.signs < 0] = 0

        variance = (weights * scales * (self._counts.log_sd**2 + inflation)).sum(axis=0)
        variance += self._disagreement(weights, each, few, coefficients)

        coefficients[:, LEVEL] += self._centre
        mean, covariance = self._equivalent_prior(weights[:, -1], few)
        return Average(
            coefficients,
            variance,
            support=weights.T @ parts,
            used=pruned.T @ parts > 0,
            prior_mean=mean,
            prior_covariance=covariance,
            scale=float(weights[:, -1] @ scales[:, -1]),
        )

    def _disagreement(
        self, weights: Array, each: Array, few: "_FewFactors | None", coefficients: Array
    ) -> float:
        """How far the models, dropped ones too, predict from their average: a mean square."""
        apart = np.einsum("mfc,fc->mf", each[:, :-1] - coefficients[:-1], self.columns)
        squares = (weights[: len(each), :-1] * apart**2).sum(axis=0)
        if few is not None:
            searched = weights.copy()
            searched[: len(each)] = 0
            share = np.maximum(searched.sum(axis=0), 1e-300)
            pooled = self._blend(searched / share, each, few) - coefficients
            squares += share[:-1] * (pooled[:-1] * self.columns).sum(axis=1) ** 2
        return float(squares.mean())

    def _scale(self, squares: Array) -> Array:
        freedom = self._freedom.reshape(-1, *[1] * (squares.ndim - 2))
        return np.asarray(np.maximum(self._padded(squares) / freedom, self._least_scale))

    def _padded(self, squares: Array) -> Array:
        return squares + (PRIOR_RESIDUAL / self._counts.log_sd) ** 2

    def _score(self, squares: Array, log_det: Array) -> Array:
        """The log evidence, with the unknown scale of the noise taken out."""
        freedom = self._freedom.reshape(-1, *[1] * (squares.ndim - 2))
        scale = self._scale(squares)
        return np.asarray(-(log_det + freedom * np.log(scale) + self._padded(squares) / scale) / 2)

    def _inflation(self, fits: Regressions) -> Array:
        """By model, the variance that parameter error adds for a project like the past ones."""
        added = self._counts.noise * (1 / fits.one_minus_leverage[:, :-1] - 1)
        weights = 1 / self._counts.noise
        typical: Array = np.average(added, axis=1, weights=weights)
        # That is the error after leaving one project out; the last fold has one project more.
        return np.outer(typical, np.append(np.ones(len(weights)), 1 - 1 / len(weights)))

    def _search(self) -> "_FewFactors | None":
        """The models with a few strong factors: each step of a forward search, and its rivals."""
        log_priors = selection_log_priors(self._design)
        if not log_priors:
            return None
        plain = self._parts[:, -1] == 0
        prior = strong_effect_priors(self._design)
        search = ForwardSearch(self.problem, self._fits.only(plain), FIRST_FACTOR, prior)
        scores, scales = [], []
        for log_prior in log_priors:
            squares, log_determinant = search.neighbours()
            score = self._score(squares, log_determinant) + log_prior
            score += self._log_priors[plain, None, None]
            scores.append(np.where(search.free, score, -np.inf))
            scales.append(self._scale(squares))
            search.add(scores[-1].argmax(axis=2))
        stacked = np.array(scores)
        peak = stacked.max(axis=(0, 3), keepdims=True)
        within = np.exp(stacked - peak)
        total = within.sum(axis=(0, 3), keepdims=True)
        within /= total
        selected = np.arange(1, len(scores) + 1) @ within.sum(axis=3).swapaxes(0, 1)
        return _FewFactors(
            search,
            within,
            scores=(peak + np.log(total))[0, :, :, 0],
            scales=(within * np.array(scales)).sum(axis=(0, 3)),
            inflation=selected / np.sum(1 / self._counts.noise),
        )

    def _blend(self, weights: Array, each: Array, few: "_FewFactors | None") -> Array:
        """By fold, the weighted coefficients. The searched models follow the others."""
        blend: Array = np.einsum("mf,mfc->fc", weights[: len(each)], each)
        if few is not None:
            searched = weights[len(each) :]
            blend += np.einsum("mf,mfc->fc", searched, each[: len(searched)])
            blend += few.search.weighted_change(list(few.within * searched[..., None]))
        return blend

    def _equivalent_prior(self, weights: Array, few: "_FewFactors | None") -> tuple[Array, Array]:
        fixed, searched = np.split(weights.copy(), [len(self._means)])
        fixed[: len(searched)] += searched
        mean, covariance = fixed @ self._means, np.tensordot(fixed, self._covariances, axes=1)
        if few is not None:
            included = searched @ few.search.inclusion(few.within[:, :, -1])
            means, variances = strong_effect_priors(self._design)
            mean[FIRST_FACTOR:] += included * means
            spread = included * (variances + (1 - included) * means**2)
            covariance[FIRST_FACTOR:, FIRST_FACTOR:] += np.diag(spread)
        return mean, covariance


@dataclass(frozen=True)
class _FewFactors:
    """The searched models, pooled for each model that they start from."""

    search: ForwardSearch
    within: Array  # weights within a pool. Axes: step, pool, fold, column
    scores: Array
    scales: Array
    inflation: Array


def _supported(scores: Array, parts: Array) -> Array:
    """Weights by fold, after dropping parts that are not supported, the weakest first."""
    for _ in range(len(PARTS) + 1):
        weights: Array = np.exp(scores - np.logaddexp.reduce(scores, axis=0))
        support = parts.T @ weights
        weak = np.where((support > 0) & (support < _SUPPORTED), support, np.inf)
        scores = np.where(
            (parts[:, weak.argmin(axis=0)] > 0) & np.isfinite(weak.min(axis=0)), -np.inf, scores
        )
    return weights
