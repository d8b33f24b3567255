"""Every Poisson-process model against its textbook formula, written out here."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from predict.failures.reading import failure_data
from predict.growth.estimation.point import point_fit
from predict.growth.evaluation import evaluate


def truncated(cdf):
    return lambda t, a, b, c: a * (cdf(b * t + c) - cdf(c)) / (1 - cdf(c))


def hyperexponential(t, excess, zeta_sup, zeta_inf):
    rest = np.exp(-excess)
    return -np.log((1 - rest) * np.exp(-zeta_sup * t) + rest * np.exp(-zeta_inf * t))


def ab(b, **c):
    return {"a": 100.0, "b": b, **c}


# Each model's mean, and parameters that suit an observation of length 10.
TEXTBOOK = {
    "constant": (lambda t, a: a * t, {"a": 7.0}),
    "goel-okumoto": (lambda t, a, b: a * (1 - np.exp(-b * t)), ab(0.3)),
    "musa-okumoto": (lambda t, a, b: a * np.log(1 + b * t), ab(2.0)),
    "delayed-s": (lambda t, a, b: a * (1 - (1 + b * t) * np.exp(-b * t)), ab(0.5)),
    "inflection-s": (
        lambda t, a, b, c: a * (1 - np.exp(-b * t)) / (1 + c * np.exp(-b * t)),
        ab(0.6, c=9.0),
    ),
    "weibull": (lambda t, a, b, c: a * (1 - np.exp(-((b * t) ** c))), ab(0.2, c=1.6)),
    "rayleigh": (lambda t, a, b: a * (1 - np.exp(-((b * t) ** 2))), ab(0.18)),
    "log-logistic": (lambda t, a, b, c: a * (b * t) ** c / (1 + (b * t) ** c), ab(0.3, c=2.2)),
    "gamma": (lambda t, a, b, c: a * stats.gamma.cdf(b * t, c), ab(0.7, c=2.5)),
    "lognormal": (lambda t, a, b, c: a * stats.norm.cdf(np.log(b * t) / c), ab(0.3, c=0.8)),
    "pareto": (lambda t, a, b, c: a * (1 - (1 + b * t) ** -c), ab(1.5, c=1.2)),
    "frechet": (lambda t, a, b, c: a * np.exp(-((b * t) ** -c)), ab(0.5, c=1.3)),
    "truncated-normal": (truncated(stats.norm.cdf), ab(0.4, c=-1.5)),
    "gompertz": (truncated(lambda z: np.exp(-np.exp(-z))), ab(0.5, c=-1.4)),
    "truncated-gumbel-min": (truncated(lambda z: 1 - np.exp(-np.exp(z))), ab(0.35, c=-2.0)),
    "power-law": (lambda t, a, c: a * t**c, {"a": 20.0, "c": 0.6}),
    "log-linear": (lambda t, a, b: a * (np.exp(b * t) - 1) / b, {"a": 5.0, "b": 0.15}),
    "hyperexponential": (hyperexponential, {"excess": 30.0, "zeta_sup": 12.0, "zeta_inf": 2.0}),
}
every_model = pytest.mark.parametrize("name", TEXTBOOK)
TIMES = np.array([0.2, 1.0, 3.3, 7.0, 12.0])


def simulated(name, kind, times_as_many):
    """Failures to time 10, and the true parameters."""
    mean, values = TEXTBOOK[name]
    grown = {"a", *(values if name == "hyperexponential" else ())}
    values = {key: value * (times_as_many if key in grown else 1) for key, value in values.items()}
    generator = np.random.default_rng(5)
    grid = np.append(0, np.geomspace(1e-7, 10, 20_000))
    if name == "hyperexponential":
        logs = -values["zeta_sup"] * grid, -values["excess"] - values["zeta_inf"] * grid
        expected = np.maximum(-np.logaddexp(*logs), 0)
    else:
        expected = np.append(0, mean(grid[1:], **values))
    levels = generator.uniform(0, expected[-1], generator.poisson(expected[-1]))
    times = np.interp(np.sort(levels), expected, grid)
    if kind == "times":
        return failure_data(times=times, end=10), values
    ends = np.linspace(0, 10, 41)
    return failure_data(counts=np.histogram(times, ends)[0], ends=ends[1:]), values


def log_likelihood(mean, values, data):
    if data.kind == "times":
        h = data.times * 1e-5
        rates = (mean(data.times + h, **values) - mean(data.times - h, **values)) / (2 * h)
        return np.log(rates).sum() - mean(data.end, **values)
    expected = np.diff(mean(data.times, **values), prepend=0)
    return (
        special.xlogy(data.counts, expected) - expected - special.gammaln(data.counts + 1)
    ).sum()


@every_model
def test_the_curve_is_the_textbook_formula(name):
    mean, values = TEXTBOOK[name]
    curve = evaluate(name, values, at=5).states[0].curve
    assert curve.cumulative(TIMES) == pytest.approx(mean(TIMES, **values), rel=1e-9)
    assert curve.cumulative(0) == 0
    if curve.remaining is not None:
        assert curve.remaining == pytest.approx(values["a"] - mean(5.0, **values))


@every_model
@pytest.mark.parametrize("kind", ["times", "counts"])
def test_parameters_are_recovered(name, kind):
    data, truth = simulated(name, kind, 300)
    found = point_fit(data, name).curve.parameters
    assert {key: found[key] for key in truth} == pytest.approx(truth, rel=0.12)


@every_model
@pytest.mark.parametrize("kind", ["times", "counts"])
def test_an_independent_search_finds_the_same_maximum(name, kind):
    data, truth = simulated(name, kind, 1)
    mean = TEXTBOOK[name][0]

    def loss(x):
        with np.errstate(all="ignore"):
            values = {key: truth[key] * np.exp(each) for key, each in zip(truth, x, strict=True)}
            return np.nan_to_num(-log_likelihood(mean, values, data), nan=1e9, posinf=1e9)

    theirs = -optimize.minimize(loss, np.zeros(len(truth)), method="Nelder-Mead").fun
    ours = point_fit(data, name)
    assert ours.log_likelihood >= theirs - 1e-4
    if ours.curve is not None:
        values = {key: ours.curve.parameters[key] for key in truth}
        assert ours.log_likelihood == pytest.approx(log_likelihood(mean, values, data), abs=1e-4)


@pytest.mark.parametrize("name", ["weibull", "gamma", "lognormal", "truncated-normal", "gompertz"])
def test_a_straggler_far_in_the_tail_has_a_finite_likelihood(name):
    counts = [3000, 60_000, 9000, *[0] * 300, 1]
    fit = point_fit(failure_data(counts=counts), name)
    assert fit.status == "ok"
    assert fit.curve.cumulative(len(counts)) == pytest.approx(sum(counts))


def test_gamma_holds_for_failures_packed_tightly_together():
    times = np.sort(np.random.default_rng(1).gamma(2e5, 1.0, 200))
    fit = point_fit(failure_data(times=times, end=4e5), "gamma")
    shape, _, scale = stats.gamma.fit(times, floc=0)
    assert fit.curve.parameters == pytest.approx({"a": 200, "b": 1 / scale, "c": shape}, rel=1e-4)
