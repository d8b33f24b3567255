"""The update against plain calculations, written from docs/tracking.md and not from the code."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import predict
from predict.pipeline.model import build_model
from predict.tracking.expectation import Expectation
from predict.tracking.likelihood import cv_weights
from predict.tracking.pooling import _joint, _Member

Z_95 = stats.norm.ppf(0.95)
SIGMA = math.hypot(math.log(1.5), math.log(1.25), math.log(3.5)) / Z_95
GROWTH_SIGMA = math.log(3) / Z_95
CV_SCORES = np.linspace(-4, 4, 33)
SAMPLE = 100_000
LEVELS = (0.5, 0.05, 0.95)


def project(ksloc, **keys):
    return predict.load_project(
        {
            "mission": 8,
            "duty_cycle": 730,
            "severe_fraction": 0.1,
            "restore": [{"time": 1}],
            "uncertainty": {"growth_rate": 3},
            "components": {
                name: {"size": {"new": size}, "density": {"fielded": 1}}
                for name, size in ksloc.items()
            },
        }
        | keys
    )


def track(counts, phase, ksloc=50, **keys):
    data = predict.failure_data(counts=counts, unit="month")
    return predict.track(project({"app": ksloc}, **keys), data, phase=phase)


def in_field(months, factor=1.0, exponent=None):
    """The share of the fielded defects in each month, in a row for each growth factor."""
    edges = np.arange(months + 1.0)
    exponents = 6 * edges / 48 if exponent is None else exponent(edges)
    return -np.diff(np.exp(-np.multiply.outer(factor, exponents)))


def in_test(months):
    found = 1 - np.exp(-0.5 * (np.arange(7) / 2.4) ** 2)
    return np.diff(found)[:months] / found[-1]


def dispersion(mean_count, score):
    return 1 + (0.3 * 3 ** (score / Z_95)) ** 2 * np.maximum(mean_count, 1)


def half_deviance(counts, means):
    return (special.xlogy(counts, counts / means) - counts + means).sum(axis=-1)


def prior(values, sigma):
    return 0.999 * stats.norm.pdf(values, 0, sigma) + 0.001 * stats.norm.pdf(values, 0, 4 * sigma)


def cv_posterior(series, predictions, growth):
    """From how well each series follows its profile's shape, scaled to its own total."""
    weights = []
    for score in CV_SCORES:
        weight = stats.norm.pdf(growth) * stats.norm.pdf(score)
        for counts, predicted in zip(series, predictions, strict=True):
            fitted = max(counts.sum(), 1e-9) * predicted / predicted.sum(axis=1, keepdims=True)
            d = dispersion(counts.mean(), score)
            weight *= d ** (-(len(counts) - 1) / 2) * np.exp(-half_deviance(counts, fitted) / d)
        weights.append(weight.sum())
    return np.array(weights) / sum(weights)


def sample_posterior(counts, defects, shares_at, growth_sigma=GROWTH_SIGMA):
    """Factors on the defects and on the growth rate, drawn from a brute-force grid."""
    counts, random = np.array(counts, dtype=float), np.random.default_rng(1)
    growth, scale = np.linspace(-4.5, 4.5, 301), np.linspace(-4, 5, 601)
    predicted = defects * shares_at(np.exp(growth_sigma * growth))
    deviance = half_deviance(counts, np.exp(scale)[:, None, None] * predicted)
    before, posterior = np.outer(prior(scale, SIGMA), stats.norm.pdf(growth)), 0
    for score, weight in zip(CV_SCORES, cv_posterior([counts], [predicted], growth), strict=True):
        given_cv = before * np.exp(-(deviance - deviance.min()) / dispersion(counts.mean(), score))
        posterior += weight * given_cv / given_cv.sum()
    row, column = np.divmod(random.choice(posterior.size, SAMPLE, p=posterior.ravel()), len(growth))
    within = random.uniform(-0.5, 0.5, (2, SAMPLE))
    factors = np.maximum(np.exp(scale[row] + 0.015 * within[0]), counts.sum() / defects)
    return factors, np.exp(growth_sigma * (growth[column] + 0.03 * within[1]))


def with_bounds(owner, figure):
    return getattr(owner, figure), *owner.bounds[figure]


@pytest.mark.parametrize(
    ("counts", "keys", "exponent"),
    [
        ([21, 14, 12, 6, 7, 3, 2, 2], {}, None),
        ([3, 0, 9, 1], {}, None),
        ([480, 440, 395, 370, 330, 305, 270, 255, 228, 210, 190, 171], {}, None),
        ([2, 5, 4, 7, 6], {"growth": {"shape": 1.5}}, lambda m: 6 * (m / 48) ** 1.5),
        ([19, 12, 11, 6], {"growth": {"hours": 50_000}, "copies": 10}, lambda m: m * 7300 / 50_000),
    ],
    ids=["falling fast", "erratic", "plentiful", "rising first", "growth by hours"],
)
def test_the_field_update(counts, keys, exponent):
    found = track(counts, "field", **keys)
    scale, growth = sample_posterior(counts, 50, lambda f: in_field(len(counts), f, exponent))
    total, hours = found.updated.total, 730 * keys.get("copies", 1)
    expected = 50 * np.quantile(scale, LEVELS)
    assert with_bounds(total, "fielded_defects") == approx(expected, rel=0.025)
    assert found.growth_scale == approx(np.median(growth), rel=0.01)
    month_24 = 50 * np.median(scale) * in_field(24, np.median(growth), exponent)[-1]
    assert total.months[23].mttcf_hours == approx(hours / (0.1 * month_24), rel=0.04)
    month_12 = 50 * scale * in_field(12, growth, exponent)[:, -1]
    assert total.months[11].bounds["defects"] == approx(np.quantile(month_12, LEVELS[1:]), rel=0.05)
    assert total.testing_defects == approx(150)
    assert total.bounds["testing_defects"] == approx(
        150 * np.exp([-SIGMA * Z_95, SIGMA * Z_95]), rel=0.01
    )
    fitted = 50 * np.median(scale) * in_field(len(counts), np.median(growth), exponent)
    assert [period.updated for period in found.months] == approx(fitted, rel=0.02)


@pytest.mark.parametrize("counts", [[40, 100, 118, 98], [9, 2, 30], [1]])
def test_the_test_update(counts):
    found, random = track(counts, "test"), np.random.default_rng(2)
    shares = in_test(len(counts))
    scale, _ = sample_posterior(counts, 150, lambda f: np.outer(np.ones(len(f)), shares), 0)
    total, efficiency = found.updated.total, 2 ** (random.standard_normal(SAMPLE) / Z_95)
    fielded = 50 * scale * efficiency
    assert (found.scale.median, found.scale.low, found.scale.high) == approx(
        np.quantile(scale, LEVELS), rel=0.02
    )
    assert with_bounds(total, "testing_defects") == approx(
        150 * np.quantile(scale, LEVELS), rel=0.02
    )
    assert total.fielded_defects == approx(50 * np.median(scale), rel=0.01)
    assert total.bounds["fielded_defects"] == approx(np.quantile(fielded, LEVELS[1:]), rel=0.03)
    growth = np.exp(GROWTH_SIGMA * random.standard_normal(SAMPLE))
    month_24 = np.quantile(fielded * in_field(24, growth)[:, -1], LEVELS[1:])
    assert total.months[23].bounds["defects"] == approx(month_24, rel=0.08)


@pytest.mark.parametrize("phase", ["test", "field"])
def test_the_bounds_on_the_counts(phase):
    errors = {"scope": 1.2, "sizing": 1, "density": 1, "growth_rate": 1.3}
    found, random = track([100] * 4, phase, 1000, uncertainty=errors), np.random.default_rng(3)
    scale, growth = np.array([[1.2], [1.3]]) ** (random.standard_normal((2, SAMPLE)) / Z_95)
    means = scale[:, None] * (3000 * in_test(4) if phase == "test" else 1000 * in_field(4, growth))
    variances = means * dispersion(means.mean(axis=1, keepdims=True), 0)
    counts = random.negative_binomial(means**2 / (variances - means), means / variances)
    assert found.bounds == approx(np.quantile(counts.sum(axis=1), LEVELS[1:]), rel=0.02)
    by_month = [(period.low, period.high) for period in found.months]
    assert by_month == approx(np.quantile(counts, LEVELS[1:], axis=0).T, rel=0.06)


def test_a_drift_widens_the_bounds_by_its_ratio():
    counts = [20, 45, 70, 90, 115, 140]
    found, random = track(counts, "test"), np.random.default_rng(4)
    scale, _ = sample_posterior(counts, 150, lambda f: np.outer(np.ones(len(f)), in_test(6)), 0)
    ratio = (sum(counts[-2:]) + 0.5) / (150 * np.median(scale) * in_test(6)[-2:].sum() + 0.5)
    sigma = math.hypot(math.log(ratio), math.log(2) / Z_95)
    fielded = 50 * scale * np.exp(sigma * random.standard_normal(SAMPLE))
    assert "too optimistic" in found.doubts[0]
    assert found.updated.total.bounds["fielded_defects"] == approx(
        np.quantile(fielded, LEVELS[1:]), rel=0.04
    )


@pytest.mark.parametrize("phase", ["test", "field"])
def test_the_update_by_component(phase):
    """Importance sampling from the prior, with half of each component's variance in common."""
    sizes, random = {"big": 20, "small": 4, "silent": 1}, np.random.default_rng(5)
    series = np.array([[9, 12, 8], [0, 2, 1], [0, 0, 0]], dtype=float)
    draws, growth_sigma = 150_000, GROWTH_SIGMA * (phase == "field")
    common, *own = random.standard_normal((4, draws))
    growth, grid = random.standard_normal(draws), np.linspace(-5, 5, 101)

    def predicted(size, scores):
        if phase == "test":
            return np.outer(np.ones(len(scores)), 3 * size * in_test(3))
        return size * in_field(3, np.exp(growth_sigma * scores))

    scales = np.exp(SIGMA * math.sqrt(0.5) * (common + np.array(own)))
    deviances = [
        half_deviance(counts, scale[:, None] * predicted(size, growth))
        for counts, scale, size in zip(series, scales, sizes.values(), strict=True)
    ]
    shares = cv_posterior(series, [predicted(size, grid) for size in sizes.values()], grid)
    weights = 0
    for score, share in zip(CV_SCORES, shares, strict=True):
        given_cv = np.exp(-(1 / dispersion(series.mean(axis=1), score)) @ deviances)
        weights += share * given_cv / given_cv.sum()
    chosen = random.choice(draws, SAMPLE, p=weights)
    rows = [
        {"month": month + 1, "part": name, "count": count}
        for month in range(3)
        for name, count in zip(sizes, series[:, month], strict=True)
    ]
    data = predict.read_failures(rows, component_column="part")
    found = predict.track(project(sizes), data, phase=phase, component_column="part")
    phase_defects = np.array(list(sizes.values())) * (3 if phase == "test" else 1)
    scales = scales[:, chosen]
    for name, scale in zip(sizes, scales, strict=True):
        ours = found.components[name].scale
        assert (ours.median, ours.low, ours.high) == approx(np.quantile(scale, LEVELS), rel=0.05)
        assert found.updated.components[name].fielded_defects == approx(sizes[name] * ours.median)
    figure = "testing_defects" if phase == "test" else "fielded_defects"
    assert found.updated.total.bounds[figure] == approx(
        np.quantile(phase_defects @ scales, LEVELS[1:]), rel=0.04
    )
    assert found.growth_scale == approx(np.exp(growth_sigma * np.median(growth[chosen])), rel=0.03)


@pytest.mark.parametrize("failures", [0, 3, 400])
def test_a_components_own_error_is_integrated_out(failures):
    model, common = build_model(project({"app": 50})), np.array([-3.0, 0, 2, 6])
    expectation = Expectation(model, "test", np.zeros(1), np.ones(1), ["app"])
    member = _Member(expectation, np.array([float(failures)]), np.zeros(1), 0.5)
    found = member.log_likelihood(common)[8, 0]
    own, sigma = np.linspace(-12, 12, 48_001), SIGMA * math.sqrt(0.5)
    means = 150 * in_test(1) * np.exp(sigma * common[:, None] + own)[..., None]
    likelihood = np.exp(-half_deviance(np.array([failures]), means) / dispersion(failures, 0))
    expected = np.log(likelihood @ prior(own, sigma))
    assert found - found[1] == approx(expected - expected[1], abs=0.02)


def test_the_level_has_no_say_in_the_pooled_cv():
    model, growth = build_model(project({"a": 50, "b": 5})), np.zeros(1)
    members = [
        _Member(
            Expectation(model, "test", np.arange(3.0), np.arange(1.0, 4), [name]),
            counts,
            growth,
            0.5,
        )
        for name, counts in (("a", np.array([90.0, 400, 200])), ("b", np.array([1.0, 0, 2])))
    ]
    by_cv = _joint(members, growth, np.linspace(-6, 6, 49)).sum(axis=(1, 2))
    assert by_cv == approx(cv_weights([each.likelihood for each in members], growth))
