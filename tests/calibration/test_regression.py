"""The closed forms against each fold refitted from the textbook formulas."""

import numpy as np
import pytest

from predict.calibration.regression import ForwardSearch, RegressionProblem, fit_models

PROJECTS, COLUMNS, START = 9, 7, 2
RANDOM = np.random.default_rng(3)
X, Y = RANDOM.normal(size=(PROJECTS, COLUMNS)), RANDOM.normal(size=PROJECTS)
NOISE = RANDOM.uniform(0.2, 2, PROJECTS)
PROBLEM = RegressionProblem.weighted(X, Y, NOISE)
MEAN = np.array([0, 0, 0.1, 0.1, 0, 0, 0])
COVARIANCE = np.diag([9, 0.5, 0, 0, 0, 0, 0]) + np.outer(MEAN, MEAN)
PRIOR_MEANS, PRIOR_VARIANCES = (
    np.array([0.4, 0, -0.4, 0, 0]),
    np.array([0.1, 0.25, 0.1, 0.25, 0.25]),
)


def textbook(fold, added=()):
    """Coefficients, sum of squares and log determinant, from the joint normal."""
    mean, covariance = MEAN.copy(), COVARIANCE.copy()
    for column in added:
        mean[START + column] += PRIOR_MEANS[column]
        covariance[START + column, START + column] += PRIOR_VARIANCES[column]
    kept = np.arange(PROJECTS) != fold
    x, deviations = X[kept], (Y - X @ mean)[kept]
    joint = x @ covariance @ x.T + np.diag(NOISE[kept])
    solved = np.linalg.solve(joint, deviations)
    log_det = np.linalg.slogdet(joint)[1] - np.log(NOISE[kept]).sum()
    return mean + covariance @ x.T @ solved, deviations @ solved, log_det


def test_every_fold_is_a_refit():
    fits = fit_models(PROBLEM, MEAN[None], COVARIANCE[None])
    for fold in range(PROJECTS + 1):
        coefficients, sum_of_squares, log_det = textbook(fold)
        assert fits.fold_coefficients()[0, fold] == pytest.approx(coefficients)
        assert (fits.sum_of_squares[0, fold], fits.log_determinant[0, fold]) == pytest.approx(
            (sum_of_squares, log_det)
        )


def test_each_fold_of_a_search_follows_its_own_path():
    fits = fit_models(PROBLEM, MEAN[None], COVARIANCE[None])
    search, random = (
        ForwardSearch(PROBLEM, fits, START, (PRIOR_MEANS, PRIOR_VARIANCES)),
        np.random.default_rng(0),
    )
    paths = np.array([random.permutation(len(PRIOR_VARIANCES)) for _ in range(PROJECTS + 1)])
    weights, change = [], np.zeros((PROJECTS + 1, COLUMNS))
    included = np.zeros(len(PRIOR_VARIANCES))
    for step in range(4):
        sums, log_dets = search.neighbours()
        weights.append(random.random(search.free.shape) * search.free)
        for fold, column in np.argwhere(search.free[0]):
            added = [*paths[fold, :step], column]
            coefficients, sum_of_squares, log_det = textbook(fold, added)
            assert sums[0, fold, column] == pytest.approx(sum_of_squares)
            assert log_dets[0, fold, column] == pytest.approx(log_det)
            change[fold] += weights[-1][0, fold, column] * (coefficients - textbook(fold)[0])
            included[added] += weights[-1][0, fold, column] * (fold == PROJECTS)
        search.add(paths[None, :, step])
    assert search.weighted_change(weights) == pytest.approx(change)
    assert search.inclusion(np.array(weights)[:, :, -1])[0] == pytest.approx(included)
