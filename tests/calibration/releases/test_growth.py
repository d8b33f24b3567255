import math

import numpy as np
import pytest

from predict.calibration.releases.growth import GrowthPrior, fit_growth

ENDS = np.array([0, 3, 6, 9, 12, 18, 24, 30, 36, 42, 48]) / 48
PRIOR = GrowthPrior(math.log(6), 0.7, 0.3)


def steps(edges, rate, shape):
    return -np.diff(np.exp(-rate * edges**shape))


def periods(ages, rates, shape, defects):
    edges = np.minimum(ENDS, np.array(ages)[:, None] / 48)
    return edges, defects * steps(edges, np.array(rates)[:, None], shape)


@pytest.mark.parametrize(("rate", "shape"), [(2, 1), (12, 1), (9, 1.6), (1.8, 0.7)])
def test_young_and_old_releases_give_back_their_profile(rate, shape):
    fit = fit_growth(*periods(np.linspace(60, 2, 20), [rate] * 20, shape, 5000), PRIOR)
    assert (fit.rate, fit.shape) == pytest.approx((rate, shape), rel=0.02)
    assert (fit.shape == 1) == (shape == 1)


def test_the_posterior_is_that_of_a_plain_simulation():
    edges, _ = periods([40, 14, 5], [1] * 3, 1, 0)
    edges[0, :2] = edges[0, 2]  # observed from month 6
    counts = np.zeros((3, 10))
    counts[0, 2:9], counts[1, :5], counts[2, :2] = [4, 3, 5, 3, 2, 2, 1], [4, 3, 2, 2, 1], [3, 2]
    random, draws = np.random.default_rng(0), 200_000
    means = random.normal(PRIOR.mean, PRIOR.mean_sd, draws)
    sds = PRIOR.sd * random.lognormal(-0.36, 0.6, draws)
    weights, log_shares = np.ones(draws), []
    for own_edges, own_counts in zip(edges, counts, strict=True):
        shares = steps(own_edges, np.exp(random.normal(means, sds))[:, None], 1) + 1e-200
        weights *= ((shares / shares.sum(axis=1, keepdims=True)) ** own_counts).prod(axis=1)
        log_shares.append(np.log(shares.sum(axis=1)))
    mean, *squares = np.average([means, means**2, sds**2], axis=1, weights=weights)

    fit = fit_growth(edges, counts, PRIOR)
    assert fit.shape == 1
    assert (fit.mean, fit.mean_sd, fit.sd) == pytest.approx(
        (mean, math.sqrt(squares[0] - mean**2), math.sqrt(squares[1])), abs=0.01
    )
    assert fit.log_shares == pytest.approx(np.average(log_shares, 1, weights), abs=0.01)
    # Five months in, with x = 5 Q / 48, the slope is x / (e^x - 1).
    assert fit.slopes[2] == pytest.approx(
        5 * fit.rate / 48 / math.expm1(5 * fit.rate / 48), rel=0.05
    )


@pytest.mark.parametrize("shape", [1, 1.5])
def test_the_variation_between_releases_is_found_and_is_not_taken_for_a_shape(shape):
    random = np.random.default_rng(2)
    rates = 5 * random.lognormal(0, 0.6, 60)
    edges, expected = periods(np.linspace(90, 6, 60), rates, shape, 400)
    fit = fit_growth(edges, random.poisson(expected), PRIOR)
    assert fit.shape == pytest.approx(shape, abs=0.03)
    assert fit.rate_sigma == pytest.approx(np.log(rates).std(), rel=0.15)


def test_bursts_of_reports_are_not_taken_for_a_shape():
    random = np.random.default_rng(0)
    edges, expected = periods([48, 36, 24], [4] * 3, 1, 30)
    fits = [fit_growth(edges, 20 * random.poisson(expected), PRIOR) for _ in range(30)]
    assert sum(fit.shape != 1 for fit in fits) <= 3
