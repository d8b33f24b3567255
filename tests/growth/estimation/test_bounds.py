"""Profile-likelihood bounds, against profiles worked out here and against the truth."""

import numpy as np
import pytest
from scipy import optimize, stats

from predict.failures.data import FailureData
from predict.failures.reading import failure_data, read_failures
from predict.growth.estimation.bounds import LikelihoodRegion, profile_bounds
from predict.growth.estimation.point import point_fit
from predict.growth.fitting import fit


def crossings(profile, estimate, top, confidence=0.9):
    def excess(log_ratio):
        return profile(estimate * np.exp(log_ratio)) - top + stats.chi2.ppf(confidence, 1) / 2

    return [estimate * np.exp(optimize.brentq(excess, 0, end)) for end in (-3, 3)]


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.99])
@pytest.mark.parametrize("name", ["intensity", "remaining", "a", "hazard"])
def test_goel_okumoto(examples, name, confidence):
    data = read_failures(examples / "musa_system1.csv", end=91208)
    per_defect = {
        "intensity": lambda b: b * np.exp(-b * data.end),
        "remaining": lambda b: np.exp(-b * data.end),
        "a": lambda b: 1,
        "hazard": lambda b: np.exp(-b * data.end) * -np.expm1(-b * 5000),
    }[name]

    def profile(value):
        def loss(log_b):
            b = np.exp(log_b)
            a = value / per_defect(b)
            return -(np.log(a * b) - b * data.times).sum() - a * np.expm1(-b * data.end)

        return -optimize.minimize_scalar(loss, bounds=(-15, -8), options={"xatol": 1e-9}).fun

    estimate = point_fit(data, "goel-okumoto")
    a, b = (estimate.curve.parameters[key] for key in "ab")
    expected = crossings(profile, a * per_defect(b), estimate.log_likelihood, confidence)
    assert profile_bounds(estimate.optimum, confidence, 5000)[name] == pytest.approx(
        expected, rel=1e-3
    )


def test_weibull(examples):
    data = read_failures(examples / "musa_system1.csv", end=91208)

    def profile(remaining):
        def loss(x):
            life = stats.weibull_min(np.exp(x[0]), scale=np.exp(x[1]))
            a = remaining / life.sf(data.end)
            return a * life.cdf(data.end) - (np.log(a) + life.logpdf(data.times)).sum()

        return -optimize.minimize(loss, [-0.4, 10.6], method="BFGS").fun

    result = fit(data, "weibull").fits[0]
    for end in result.bounds["remaining"]:
        assert 2 * (result.log_likelihood - profile(end)) == pytest.approx(2.70554, abs=0.005)


def test_a_fit_with_no_defect_left_leads_with_its_upper_bound():
    gaps = np.array([3, 4, 6, 7, 15, 30, 90])
    result = fit(failure_data(gaps=gaps), "jelinski-moranda").fits[0]

    def profile(total):
        left = total - np.arange(7)
        return np.log(left * 7 / (left @ gaps)).sum() - 7

    most = optimize.brentq(lambda total: profile(total) - profile(7) + 1.35277, 7, 50)
    assert result.parameter_bounds["N"] == pytest.approx((7, most), rel=1e-3)
    assert result.bounds["remaining"] == pytest.approx((0, most - 7), rel=1e-3)
    assert result.note.startswith(
        f"The intensity may be as high as {result.bounds['intensity'][1]:.3g}"
    )


@pytest.mark.parametrize(
    ("model", "inverse", "truth"),
    [
        (
            "goel-okumoto",
            lambda share: -np.log1p(share * np.expm1(-2.5)) / 2.5,
            {"intensity": 250 / np.expm1(2.5), "remaining": 100 / np.expm1(2.5), "b": 2.5},
        ),
        (
            "musa-okumoto",
            lambda share: np.expm1(share * np.log(21)) / 20,
            {"intensity": 100 / np.log(21) * 20 / 21, "a": 100 / np.log(21)},
        ),
    ],
)
def test_ninety_percent_bounds_hold_the_truth_at_100_failures(model, inverse, truth):
    generator, held = np.random.default_rng(0), []
    for _ in range(800):
        times = inverse(np.sort(generator.random(generator.poisson(100))))
        estimate = point_fit(FailureData("times", times, np.ones(times.size), 1.0), model)
        spans = profile_bounds(estimate.optimum, 0.9, None)
        held.append([spans[name][0] <= value <= spans[name][1] for name, value in truth.items()])
    assert np.mean(held, axis=0) == pytest.approx(0.9, abs=0.03)


def test_many_failures_give_the_normal_approximation():
    times = np.sort(np.random.default_rng(0).random(50_000)) ** 2
    result = fit(FailureData("times", times, np.ones(times.size), 1.0), "power-law").fits[0]
    c = times.size / -np.log(times).sum()
    low, high = result.parameter_bounds["c"]
    assert result.parameters["c"] == pytest.approx(c, rel=1e-7)
    assert (c - low, high - c) == pytest.approx([1.64485 * c / np.sqrt(times.size)] * 2, rel=0.02)


def test_bounds_on_the_future_are_the_extremes_over_a_fine_grid(examples):
    data = read_failures(examples / "musa_system1.csv", end=91208)
    estimate = point_fit(data, "goel-okumoto")
    a, b = np.meshgrid(np.linspace(110, 175, 1500), np.linspace(2.5e-5, 4.5e-5, 1500))
    logs = 136 * np.log(a * b) - b * data.times.sum() + a * np.expm1(-b * data.end)
    a, b = (each[logs > estimate.log_likelihood - 1.35277][:, None] for each in (a, b))
    starts, stops = np.array([0.0, 2e4]), np.array([1e4, 3e5])
    region = LikelihoodRegion(estimate.optimum, 0.9)
    for found, values in (
        (
            region.further_bounds(starts, stops),
            a * (np.exp(-b * (data.end + starts)) - np.exp(-b * (data.end + stops))),
        ),
        (region.intensity_bounds(stops), a * b * np.exp(-b * (data.end + stops))),
    ):
        assert found == pytest.approx(np.column_stack([values.min(0), values.max(0)]), rel=0.01)
