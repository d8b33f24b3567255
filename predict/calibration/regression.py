"""Bayesian linear models, each fitted to all projects and to all but one at the same time.

Results have an axis of *folds*: fold i leaves project i out, and the last fold keeps them all.
Leaving a project out is a rank-one change, so no fold is refitted.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from predict.formulas.arrays import Array


@dataclass(frozen=True)
class RegressionProblem:
    """Columns and outcomes, scaled to unit noise. A last row of zeros makes the last fold."""

    columns: Array
    outcomes: Array

    @classmethod
    def weighted(cls, columns: Array, outcomes: Array, noise: Array) -> "RegressionProblem":
        scale = 1 / np.sqrt(noise)
        scaled = np.vstack([columns * scale[:, None], np.zeros(columns.shape[1])])
        return cls(scaled, np.append(outcomes * scale, 0.0))


@dataclass(frozen=True)
class Regressions:
    """Several models. Axes: model, then fold, then column."""

    covariance: Array  # of the coefficients, from all projects
    coefficients: Array  # from all projects
    gain: Array  # how a project's residual moves the coefficients
    kept: Array  # one less a project's leverage
    residuals: Array
    misfit: Array  # the penalised sum of squares
    log_volume: Array  # the log determinant that charges a model for its freedom

    def fold_coefficients(self) -> Array:
        return self.coefficients[:, None] - self.gain * (self.residuals / self.kept)[..., None]

    def only(self, models: NDArray[np.bool_]) -> "Regressions":
        return Regressions(*(values[models] for values in vars(self).values()))

    def unexplained(self, problem: RegressionProblem, one: Array, other: Array) -> Array:
        """By fold, the inner product of what each model leaves unexplained of two variables.

        Their axes are model, case and project. For the outcomes with themselves it is the misfit.
        """
        left, right = (each - each @ self.gain @ problem.columns.T for each in (one, other))
        product: Array = (one * right).sum(axis=2, keepdims=True) - left * right / self.kept[
            :, None
        ]
        return product


def fit_models(
    problem: RegressionProblem, prior_means: Array, prior_covariances: Array
) -> Regressions:
    """The posterior under each normal prior on the coefficients."""
    x = problem.columns
    system = np.eye(x.shape[1]) + prior_covariances @ (x.T @ x)
    covariance = np.asarray(np.linalg.solve(system, prior_covariances), dtype=np.float64)
    gain = x @ covariance
    surprise = problem.outcomes - prior_means @ x.T
    coefficients = prior_means + (surprise[:, None] @ gain)[:, 0]
    residuals = problem.outcomes - coefficients @ x.T
    kept = np.maximum(1 - np.einsum("mfc,fc->mf", gain, x), 1e-9)
    misfit = (surprise * residuals).sum(axis=1, keepdims=True) - residuals**2 / kept
    log_volume = np.linalg.slogdet(system)[1][:, None] + np.log(kept)
    return Regressions(covariance, coefficients, gain, kept, residuals, misfit, log_volume)


class ForwardSearch:
    """Adds columns to each model one at a time. Every fold makes its own choices.

    This is a pivoted Cholesky factorisation of each fold's own Gram matrix. The candidates are
    the columns from `start` on, with the prior means `hunch` and variances `slab`.
    """

    def __init__(
        self, problem: RegressionProblem, fits: Regressions, start: int, hunch: Array, slab: Array
    ) -> None:
        self._fits, self._slab = fits, slab
        candidates = problem.columns[:, start:]
        cross = problem.columns.T @ candidates
        self._absorbed = fits.covariance @ cross
        self._gram = candidates.T @ candidates - cross.T @ self._absorbed
        root = np.sqrt(fits.kept)[..., None]
        self._left_out = (candidates - problem.columns @ self._absorbed) / root
        self._factors = [self._left_out]
        self._start = start
        self._steps: list[tuple[Array, np.ndarray, Array, Array]] = []
        self.precision = np.einsum("mcc->mc", self._gram)[:, None] - self._left_out**2 + 1 / slab
        self._pull = (fits.residuals @ candidates)[:, None] - (
            self._left_out * fits.residuals[..., None] / root
        )
        self._pull += hunch / slab
        self._surprise = hunch**2 / slab
        self._misfit, self._log_volume = fits.misfit[..., None], fits.log_volume[..., None]
        self.free = np.ones(self._pull.shape, dtype=bool)

    def neighbours(self) -> tuple[Array, Array]:
        """The misfit and log volume of the present model with each candidate added."""
        misfit = self._misfit + self._surprise - self._pull**2 / self.precision
        return misfit, self._log_volume + np.log(self._slab * self.precision)

    def add(self, chosen: np.ndarray) -> None:
        """Take one candidate into each model and fold."""

        def at_chosen(values: Array) -> Array:
            return np.take_along_axis(values, chosen[..., None], axis=2)

        pivot, pull = at_chosen(self.precision), at_chosen(self._pull)
        row = self._gram[np.arange(len(chosen))[:, None], chosen]
        for factor in self._factors:
            row -= factor * at_chosen(factor)
        np.put_along_axis(self.free, chosen[..., None], False, axis=2)
        row *= self.free
        self._steps.append((self._pull / self.precision, chosen, row, pivot))
        self._misfit = self._misfit + self._surprise[chosen, None] - pull**2 / pivot
        self._log_volume = self._log_volume + np.log(self._slab[chosen, None] * pivot)
        self._factors.append(row / np.sqrt(pivot))
        self._pull = (self._pull - row * pull / pivot) * self.free
        self.precision = np.maximum(self.precision - row**2 / pivot, 1 / self._slab)

    def weighted_change(self, weights: list[Array]) -> Array:
        """By fold, the weighted sum of what each step's neighbours change in the coefficients."""
        total = np.zeros_like(self._pull)
        later = np.zeros(total.shape[:2])[..., None]
        for weight, (alone, chosen, row, pivot) in zip(
            weights[::-1], self._steps[::-1], strict=True
        ):
            # Back substitution: the chosen column gives way to those added after it.
            index = chosen[..., None]
            own = later * np.take_along_axis(alone, index, axis=2)
            own -= (row * total).sum(axis=2, keepdims=True) / pivot
            np.put_along_axis(total, index, own, axis=2)
            total += weight * alone
            later += weight.sum(axis=2, keepdims=True)
        left_out = (self._left_out * total).sum(axis=2) / np.sqrt(self._fits.kept)
        change = self._fits.gain * left_out[..., None] - total @ self._absorbed.swapaxes(1, 2)
        change[..., self._start :] += total
        summed: Array = change.sum(axis=0)
        return summed

    def inclusion(self, weights: Array) -> Array:
        """In the last fold, the weight of the neighbours that hold each candidate, by model."""
        included: Array = weights.sum(axis=0)
        for step, (_, chosen, _, _) in enumerate(self._steps):
            included[np.arange(len(chosen)), chosen[:, -1]] += weights[step + 1 :].sum(axis=(0, 2))
        return included
