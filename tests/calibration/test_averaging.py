import numpy as np
import pytest

from predict.calibration.averaging import Candidates
from predict.calibration.counts import LogCounts
from predict.calibration.priors import Design, model_priors


def made_up(projects=14):
    random = np.random.default_rng(5)
    columns = random.normal(size=(projects, 6))
    signs, ratings = np.array([-1.0, -1, 0, 0, 0, 0]), np.array([0.0, 0, 1, 1, 1, 0])
    design = Design(columns, signs, np.zeros(6), ratings, 6)
    log_sizes = random.normal(3, 1, projects)
    values = 0.7 * log_sizes - 0.5 * columns[:, 0] + random.normal(0, 0.4, projects)
    return design, log_sizes, LogCounts(values, np.full(projects, 1e-4), 0.4)


def test_no_fold_sees_the_outcome_that_it_leaves_out():
    design, log_sizes, counts = made_up()
    before = Candidates(design, log_sizes, log_sizes, counts).average()
    counts.values[4] += 5
    after = Candidates(design, log_sizes, log_sizes, counts).average()
    assert after.coefficients[4] == pytest.approx(before.coefficients[4], abs=1e-5)
    assert after.support[4] == pytest.approx(before.support[4], abs=1e-5)
    assert after.coefficients[5] != pytest.approx(before.coefficients[5], abs=0.01)


def test_the_evidence_for_other_sizes_is_that_of_a_fit_on_them():
    design, log_sizes, counts = made_up()
    other = log_sizes + np.random.default_rng(1).normal(0.5, 0.3, len(log_sizes))
    found = Candidates(design, log_sizes, log_sizes, counts).log_evidence(other[None])[0]

    _, log_priors, means, covariances = model_priors(design)
    x = np.column_stack([np.ones(len(other)), other - other.mean(), design.columns])
    outcomes = counts.values - other - np.mean(counts.values - other)
    scores = []
    for log_prior, mean, covariance in zip(log_priors, means, covariances, strict=True):
        joint = (x @ covariance @ x.T + np.diag(counts.noise)) / counts.noise[0]
        surprise = (outcomes - x @ mean) / np.sqrt(counts.noise)
        squares = surprise @ np.linalg.solve(joint, surprise) + (0.3 / 0.4) ** 2
        volume = np.linalg.slogdet(joint)[1]
        scores.append(log_prior - (volume + 13 * np.log(squares / 13) + 13) / 2)
    assert found[-1] == pytest.approx(np.logaddexp.reduce(scores), abs=1e-3)
