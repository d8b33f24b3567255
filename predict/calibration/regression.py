"""Bayesian linear models, each fitted to all projects and to all but one at the same time.

Results have an axis of *folds*: fold i leaves project i out, and the last fold keeps them all.
Leaving a project out is a rank-one change, so no fold is refitted. With the prior N(m, V) and
unit noise, the posterior covariance is C = (I + V X'X)^-1 V and the mean b = m + C X'(y - X m).
Without project i, whose leverage is h = x C x' and whose residual is r, the mean is
b - C x' r / (1 - h), and the penalised sum of squares falls by r^2 / (1 - h).

Cook and Weisberg (1982), Residuals and Influence in Regression, section 2.2.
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
    one_minus_leverage: Array
    residuals: Array
    sum_of_squares: Array  # penalised by the prior
    log_determinant: Array  # of I + V X'X, which charges a model for its freedom

    def fold_coefficients(self) -> Array:
        deleted_residuals = self.residuals / self.one_minus_leverage
        return self.coefficients[:, None] - self.gain * deleted_residuals[..., None]

    def only(self, models: NDArray[np.bool_]) -> "Regressions":
        return Regressions(*(values[models] for values in vars(self).values()))

    def unexplained(self, problem: RegressionProblem, one: Array, other: Array) -> Array:
        """By fold, the inner product of what each model leaves unexplained of two variables.

        Their axes are model, case and project. Outcomes twice give the sum of squares.
        """
        left, right = (each - each @ self.gain @ problem.columns.T for each in (one, other))
        left_out = left * right / self.one_minus_leverage[:, None]
        return np.asarray((one * right).sum(axis=2, keepdims=True) - left_out)


def fit_models(
    problem: RegressionProblem, prior_means: Array, prior_covariances: Array
) -> Regressions:
    """The posterior under each normal prior on the coefficients."""
    x = problem.columns
    system = np.eye(x.shape[1]) + prior_covariances @ (x.T @ x)
    covariance = np.asarray(np.linalg.solve(system, prior_covariances), dtype=np.float64)
    gain = x @ covariance
    deviations = problem.outcomes - prior_means @ x.T
    coefficients = prior_means + (deviations[:, None] @ gain)[:, 0]
    residuals = problem.outcomes - coefficients @ x.T
    one_minus_leverage = np.maximum(1 - np.einsum("mfc,fc->mf", gain, x), 1e-9)
    squares = (deviations * residuals).sum(axis=1)[:, None] - residuals**2 / one_minus_leverage
    log_det = np.linalg.slogdet(system)[1][:, None] + np.log(one_minus_leverage)
    return Regressions(
        covariance, coefficients, gain, one_minus_leverage, residuals, squares, log_det
    )


class ForwardSearch:
    """Adds columns to each model one at a time. Every fold makes its own choices.

    This is a pivoted Cholesky factorisation of each fold's own Gram matrix. The candidates are
    the columns from `start` on, whose prior means and variances are `prior`.
    """

    def __init__(
        self, problem: RegressionProblem, fits: Regressions, start: int, prior: tuple[Array, Array]
    ) -> None:
        prior_mean, prior_var = prior
        self._fits, self._start, self._prior_var = fits, start, prior_var
        candidates = problem.columns[:, start:]
        cross = problem.columns.T @ candidates
        self._absorbed = fits.covariance @ cross
        self._gram = candidates.T @ candidates - cross.T @ self._absorbed
        root = np.sqrt(fits.one_minus_leverage)[..., None]
        self._left_out = (candidates - problem.columns @ self._absorbed) / root
        self._factors = [self._left_out]
        self._steps: list[tuple[Array, np.ndarray, Array, Array]] = []
        self.precision = self._gram.diagonal(0, 1, 2)[:, None] - self._left_out**2 + 1 / prior_var
        self._gradient = (fits.residuals @ candidates)[:, None] - (
            self._left_out * fits.residuals[..., None] / root
        )
        self._gradient += prior_mean / prior_var
        self._prior_penalty = prior_mean**2 / prior_var
        self._squares = fits.sum_of_squares[..., None]
        self._log_det = fits.log_determinant[..., None]
        self.free = np.ones(self._gradient.shape, dtype=bool)

    def neighbours(self) -> tuple[Array, Array]:
        """The sum of squares and log determinant of the present model with each candidate added."""
        squares = self._squares + self._prior_penalty - self._gradient**2 / self.precision
        return squares, self._log_det + np.log(self._prior_var * self.precision)

    def add(self, chosen: np.ndarray) -> None:
        """Take one candidate into each model and fold."""

        def at_chosen(values: Array) -> Array:
            return np.take_along_axis(values, chosen[..., None], axis=2)

        pivot, gradient = at_chosen(self.precision), at_chosen(self._gradient)
        row = self._gram[np.arange(len(chosen))[:, None], chosen]
        for factor in self._factors:
            row -= factor * at_chosen(factor)
        np.put_along_axis(self.free, chosen[..., None], False, axis=2)
        row *= self.free
        self._steps.append((self._gradient / self.precision, chosen, row, pivot))
        self._squares = self._squares + self._prior_penalty[chosen, None] - gradient**2 / pivot
        self._log_det = self._log_det + np.log(self._prior_var[chosen, None] * pivot)
        self._factors.append(row / np.sqrt(pivot))
        self._gradient = (self._gradient - row * gradient / pivot) * self.free
        self.precision = np.maximum(self.precision - row**2 / pivot, 1 / self._prior_var)

    def weighted_change(self, weights: list[Array]) -> Array:
        """By fold, the weighted sum of what each step's neighbours change in the coefficients."""
        total = np.zeros_like(self._gradient)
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
        left_out = (self._left_out * total).sum(axis=2) / np.sqrt(self._fits.one_minus_leverage)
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
