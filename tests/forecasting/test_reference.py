"""The combined forecast against the manual's method, done slowly and with none of our code.

Posteriors are sums over a fine grid, and the future is simulated. The package stands five points
in for each of these, so the two agree only to a few percent.
"""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from predict import failure_data, fit, forecast
from predict.forecasting.sparse import Prior

MEMORY, TEMPERING, LEVEL_ERROR, DRIFT, SETTLING = 0.1, 0.15, 0.15, 0.5, 0.5
CURVES = {
    "musa-okumoto": lambda t, b: np.log(1 + b * t),
    "goel-okumoto": lambda t, b: 1 - np.exp(-b * t),
    "delayed-s": lambda t, b: 1 - (1 + b * t) * np.exp(-b * t),
    "power-law": lambda t, c: t**c,
    "constant": lambda t, b: t + 0 * b,
    "log-logistic, c = 3": lambda t, b: 1 - 1 / (1 + (b * t) ** 3),
    "log-logistic, c = 2": lambda t, b: 1 - 1 / (1 + (b * t) ** 2),
}
# The curve, the mean and the sd of the prior on the log of its unknown, and the starting weight.
MEMBERS = {
    "musa-okumoto": ("musa-okumoto", 3.5, 2, 0.2),
    "goel-okumoto": ("goel-okumoto", 0.3, 1, 0.05),
    "log-logistic": ("log-logistic, c = 3", 1, 1, 0.1),
    "constant": ("constant", 0, 1, 0.1),
    "delayed-s": ("delayed-s", 1, 1, 0.05),
    "power-law": ("power-law", 0, 0.7, 0.05),
    "recent-musa-okumoto": ("musa-okumoto", 3.5, 2, 0.2),
    "recent-goel-okumoto": ("goel-okumoto", 0.3, 1, 0.15),
    "recent-log-logistic": ("log-logistic, c = 2", 1, 1, 0.075),
    "recent-rate": ("constant", 0, 1, 0.025),
}
SERIES = {
    "few": [3, 1, 2, 0, 1, 1, 0, 1, 0, 0],
    "falling": [30, 21, 17, 12, 9, 7, 3, 4, 2, 3],
    "bursts": [9, 30, 4, 22, 25, 3, 17, 2, 15, 12, 1, 9, 14, 0, 6, 2, 8, 1, 0, 5],
    "steady": [203, 190, 214, 197, 188, 207, 199, 192, 210, 201],
}
DRAWS = 60_000
LEVELS = [0.05, 0.5, 0.95]


def dispersion_of(counts):
    """For equal intervals. The first twelfth is left out, and two terms of 1 are added."""
    terms = [1.0, 1.0]
    for i in range(1 + len(counts) // 12, len(counts) - 1):
        before, here, after = counts[i - 1 : i + 2]
        if before + here + after:
            terms.append((here - (before + after) / 2) ** 2 / (1.5 * (before + here + after) / 3))
    return max(1.0, np.mean(terms))


def posterior(name, counts, rows):
    """From the first rows: the unknown's values and chances, and the scale's gamma at each."""
    curve, mean, sd, _ = MEMBERS[name]
    z = np.linspace(-3.5, 3.5, 701)
    values, edges = np.exp(mean + sd * z), np.arange(rows + 1) / len(counts)
    ages = 1 - edges[1:] / edges[-1]
    weights = np.exp(-ages / MEMORY) if name.startswith("recent") else np.ones(rows)
    weights *= weights.sum() / (weights**2).sum() / dispersion_of(counts)
    masses = np.maximum(np.diff(CURVES[curve](edges, values[:, None])), 1e-300)
    seen, exposure = weights * counts[:rows], masses @ weights
    logs = np.log(masses / exposure[:, None]) @ seen + stats.norm.logpdf(z)
    chances = np.exp(logs - logs.max())
    return values, chances / chances.sum(), seen.sum() + 1, exposure


def gamma_shape(variance, mean, counts):
    return 1 / (variance + (dispersion_of(counts) - 1) / (mean + 1))


def weights_of(counts):
    size, weights = len(counts), {}
    for name, (curve, _, _, start) in MEMBERS.items():
        likelihoods = {0.0: 1.0, 0.5: 1.0}  # by the level error that the score allows
        for tenths in range(2, 10):
            cut = math.ceil(size * tenths / 10)
            stop = min(math.ceil(1.5 * cut), size)
            values, chances, shape, exposure = posterior(name, counts, cut)
            ahead = CURVES[curve](stop / size, values) - CURVES[curve](cut / size, values)
            mean = np.maximum(shape / exposure * ahead, 1e-9)
            for error in likelihoods:
                k = gamma_shape(1 / shape + error**2, mean, counts)
                each = stats.nbinom.pmf(sum(counts[cut:stop]), k, k / (k + mean))
                likelihoods[error] *= chances @ each
        weights[name] = start * sum(likelihoods.values()) ** TEMPERING
    return {name: weight / sum(weights.values()) for name, weight in weights.items()}


def simulate(counts, horizon):
    """Draws of the intensity now and at the horizon, and of the expected and the real failures."""
    random, size, columns = np.random.default_rng(0), len(counts), []
    for name, weight in weights_of(counts).items():
        curve, draws = CURVES[MEMBERS[name][0]], round(weight * DRAWS)
        values, chances, shape, exposure = posterior(name, counts, size)
        picked = random.choice(values.size, draws, p=chances)
        value, scale = values[picked], shape / exposure[picked]
        variance = 1 / shape + LEVEL_ERROR**2
        level = random.gamma(1 / variance, variance, draws)
        times = np.linspace(0, horizon / size, 41)
        last_pace = random.lognormal(0, DRIFT, (draws, 1))
        pace = last_pace + (1 - last_pace) * np.exp(-times / SETTLING)
        tested = 1 + ((pace[:, 1:] + pace[:, :-1]) / 2) @ np.diff(times)
        now, then = (
            level * scale * (curve(t + 1e-5, value) - curve(t, value)) / 1e-5 / size
            for t in (1.0, tested)
        )
        mean = scale * (curve(tested, value) - curve(1.0, value))
        k = gamma_shape(variance, mean, counts)
        columns.append([now, then * pace[:, -1], mean, random.poisson(random.gamma(k, mean / k))])
    return np.hstack(columns)


def ends(figure):
    return [figure.low, figure.median, figure.high]


@pytest.mark.parametrize("counts", SERIES.values(), ids=SERIES)
def test_the_weights(counts):
    result = forecast(failure_data(counts=counts))
    assert result.scatter == approx(dispersion_of(counts))
    assert dict(result.weights) == approx(weights_of(counts), abs=0.01)


@pytest.mark.parametrize("counts", SERIES.values(), ids=SERIES)
def test_the_answers(counts):
    horizon = len(counts)
    result = forecast(failure_data(counts=counts), horizon=horizon)
    now, then, expected, seen = simulate(counts, horizon)
    assert ends(result.intensity) == approx(np.quantile(now, LEVELS), rel=0.04)
    assert ends(result.distribution.intensity(horizon))[1:] == approx(
        np.quantile(then, LEVELS[1:]), rel=0.06
    )
    assert result.failures.expected == approx(expected.mean(), rel=0.02)
    assert ends(result.failures) == approx(np.quantile(seen, LEVELS), rel=0.04, abs=1)


def test_the_remaining_defects():
    counts, random, left = SERIES["falling"], np.random.default_rng(0), []
    for name, weight in weights_of(counts).items():
        if any(finite in name for finite in ("goel-okumoto", "delayed-s", "log-logistic")):
            values, chances, shape, exposure = posterior(name, counts, len(counts))
            picked = random.choice(values.size, round(weight * DRAWS), p=chances)
            mean = shape / exposure[picked] * (1 - CURVES[MEMBERS[name][0]](1.0, values[picked]))
            k = 1 / (1 / shape + LEVEL_ERROR**2)
            left += random.gamma(k, mean / k).tolist()
    remaining = forecast(failure_data(counts=counts)).remaining
    assert remaining.median == approx(np.median(left), rel=0.05)
    assert remaining.high == approx(np.quantile(random.poisson(left), 0.95), rel=0.1)


def test_few_failures_give_jeffreys_posterior():
    rate = forecast(failure_data(times=[10, 20, 70], end=100)).intensity
    assert (rate.median, rate.expected) == approx((stats.gamma(3.5).median() / 100, 0.035))


def test_a_prediction_has_the_level_error_and_the_drift():
    result = forecast(failure_data(times=[], end=1), prior=Prior(lambda t: 3 * t, 0))
    level = stats.gamma(LEVEL_ERROR**-2, scale=3 * LEVEL_ERROR**2)
    assert ends(result.intensity) == approx(level.ppf(LEVELS), rel=1e-4)
    later = result.distribution.intensity(20)
    assert later.expected == approx(3 * math.exp(DRIFT**2 / 2), rel=1e-3)


def test_named_models_have_a_level_error_of_a_half():
    data = failure_data(counts=np.round(4000 * 0.9 ** np.arange(6)))
    rate = fit(data, "goel-okumoto", bounds=False).best.intensity
    result = forecast(data, ["goel-okumoto", "log-linear"])  # one curve, under two names
    assert ends(result.intensity) == approx(stats.gamma(4, scale=rate / 4).ppf(LEVELS), rel=0.03)


def test_one_models_bounds_on_a_count_allow_for_its_parameters():
    # The count to come less 4 times the 400 seen has the variance 1600 + 16 x 400.
    found = forecast(failure_data(counts=[100] * 4), "constant", horizon=16).failures
    assert ends(found) == approx(stats.norm(1600, math.sqrt(8000)).ppf(LEVELS), rel=0.005)


def test_the_failures_to_an_objective_span_its_earliest_and_latest_time():
    data = failure_data(counts=[4000, 2000, 1000, 500, 250, 125])
    goal = forecast(data, "goel-okumoto", objective=10).objective
    first, last = (
        forecast(data, "goel-okumoto", horizon=time).failures for time in goal.time.bounds
    )
    assert goal.failures.bounds == (first.low, last.high)
