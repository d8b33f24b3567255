"""The filter against the joint normal distribution, written out in full."""

import itertools

import numpy as np
import pytest

from predict.calibration.releases.level import LevelPrior, fit_level

RANDOM = np.random.default_rng(1)
YEARS_AGO = np.array([7.0, 6.2, 4.0, 4.0, 2.5, 1.0, 0.3])
VALUES, COVARIATE = 1 + RANDOM.normal(0.2 * YEARS_AGO, 0.3), RANDOM.normal(size=7)
VARIANCES = RANDOM.uniform(0.01, 0.3, 7)


def reference(prior):
    sds = np.geomspace(0.04, 2.5, 14)
    drifts = np.geomspace(0.01, 1.3, 8)
    x = np.column_stack([np.ones(7), COVARIATE, YEARS_AGO])
    mean, covariance = [prior.level, 0, 0], np.diag([prior.level_sd, prior.slope_sd, 0.1]) ** 2
    rows = []
    for sd, drift in itertools.product(sds, drifts):
        joint = x @ covariance @ x.T + np.diag(VARIANCES + sd**2)
        joint += drift**2 * np.minimum.outer(YEARS_AGO, YEARS_AGO)
        deviations, gain = VALUES - x @ mean, covariance @ x.T @ np.linalg.inv(joint)
        likelihood = np.exp(-deviations @ np.linalg.solve(joint, deviations) / 2)
        chance = np.exp(-((np.log(sd / prior.sd) + 0.36) ** 2) / 0.72)
        chance *= np.exp(-(np.log(drift / prior.drift) ** 2) / 2)
        first = mean + gain @ deviations
        second = np.diag(covariance - gain @ x @ covariance) + first**2
        evidence = likelihood / np.sqrt(np.linalg.det(joint))
        rows.append([chance, chance * evidence, *first[:2], *second[:2], sd**2, drift**2])
    chances, weights, *figures = np.array(rows).T
    level, slope, *squares = (np.average(each, weights=weights) for each in figures)
    spreads = np.sqrt(squares - np.array([level**2, slope**2, 0, 0]))
    return level, spreads[0], slope, *spreads[1:], np.log(weights.sum() / chances.sum())


def test_it_is_the_average_of_the_exact_posteriors():
    prior = LevelPrior(0.5, 2, 0.4, 0.15, slope_sd=0.25)
    level = fit_level(VALUES, VARIANCES, YEARS_AGO, prior, COVARIATE)
    assert tuple(vars(level).values()) == pytest.approx(reference(prior))
    assert level.predictive_sd**2 == pytest.approx(level.level_sd**2 + level.sd**2)
