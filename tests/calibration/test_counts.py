import numpy as np
import pytest

from predict.calibration.counts import _matching_normal, log_counts


@pytest.mark.parametrize("count", [1e-3, 1, 7, 900])
@pytest.mark.parametrize(("mean", "variance"), [(-2, 0.5), (1, 0.1), (5, 1.5)])
def test_the_normal_form_moves_a_belief_as_the_count_does(count, mean, variance):
    grid = np.linspace(-15, 12, 400_001)
    log_posterior = count * grid - np.exp(grid) - (grid - mean) ** 2 / (2 * variance)
    weights = np.exp(log_posterior - log_posterior.max())
    exact_mean = np.average(grid, weights=weights)
    exact_variance = np.average((grid - exact_mean) ** 2, weights=weights)

    (value,), (spread,) = _matching_normal(*np.array([[count], [mean], [variance]], dtype=float))
    precision = 1 / variance + 1 / spread
    assert (mean / variance + value / spread) / precision == pytest.approx(exact_mean, abs=1e-3)
    assert 1 / precision == pytest.approx(exact_variance, rel=2e-3)


def test_a_large_count_is_its_logarithm():
    counts = np.array([4000.0, 9000, 25000, 12000])
    found = log_counts(counts, np.zeros(4))
    assert found.values == pytest.approx(np.log(counts), abs=1e-3)
    assert found.variances == pytest.approx(1 / counts, rel=0.01)


def test_the_scatter_between_projects_is_told_from_poisson_noise():
    random = np.random.default_rng(0)
    log_sizes = random.normal(0, 1, 4000)
    counts = random.poisson(np.exp(log_sizes + random.normal(0, 0.6, 4000))).astype(float)
    assert (counts == 0).mean() > 0.3
    assert log_counts(counts, log_sizes).log_sd == pytest.approx(0.6, abs=0.06)
