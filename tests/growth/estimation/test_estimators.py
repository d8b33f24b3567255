"""The worked examples of each estimator."""

import numpy as np
import pytest
from scipy import optimize

from predict.errors import InputError
from predict.failures.reading import failure_data, read_failures
from predict.growth.fitting import fit

PER_KLOC = ".353 .436 .415 .351 .380 .366 .308 .254 .192 .219 "
PER_KLOC += ".202 .180 .182 .110 .155 .145 .221 .095 .140 .126"
WEEKLY = failure_data(counts=map(float, PER_KLOC.split()))
HUMP = failure_data(counts=[13, 22, 25, 22, 17, 5])


@pytest.fixture(scope="module")
def system1(examples):
    return lambda end=91208: read_failures(examples / "musa_system1.csv", end=end)


def one(data, model, **options):
    return fit(data, model, bounds=False, **options).fits[0]


def abc(result):
    return [value for name, value in result.parameters.items() if name in ("a", "b", "c")]


@pytest.mark.parametrize("optimizer", ["newton", "descending-mean"])
@pytest.mark.parametrize(
    ("model", "end", "parameters", "log_likelihood"),
    [
        ("goel-okumoto", 88682, [142.8809, 3.420378e-5], -974.8065),
        ("goel-okumoto", 91208, [141.9331, 3.480839e-5], -975.3637),
        ("musa-okumoto", 91208, [42.29285, 2.622585e-4], -968.9510),
        ("delayed-s", 91208, [136.8158, 7.926979e-5], -1035.7312),
        ("weibull", 91208, [166.1178, 2.386740e-5, 0.687849], -967.1156),
        ("log-logistic", 91208, [228.303, 1.873947e-5, 0.723064], -967.2691),
    ],
)
def test_musas_system_1(system1, model, end, parameters, log_likelihood, optimizer):
    result = one(system1(end), model, optimizer=optimizer)
    assert abc(result) == pytest.approx(parameters, rel=2e-6)
    assert result.log_likelihood == pytest.approx(log_likelihood, abs=1e-4)
    assert result.aic == pytest.approx(2 * len(parameters) - 2 * log_likelihood, abs=1e-3)
    assert result.bic == pytest.approx(np.log(136) * len(parameters) - 2 * log_likelihood, abs=1e-3)


def test_pareto_tends_to_musa_okumoto_on_system_1(system1):
    result = one(system1(), "pareto")
    assert (result.status, result.parameters, result.remaining) == (
        "no-finite-estimate",
        None,
        None,
    )
    assert "musa-okumoto" in result.note
    assert result.log_likelihood == pytest.approx(-968.9510, abs=1e-4)


@pytest.mark.parametrize("optimizer", ["newton", "descending-mean"])
def test_least_absolute_value(system1, optimizer):
    result = one(system1(), "musa-okumoto", method="lav", optimizer=optimizer)
    assert abc(result) == pytest.approx([44.518, 2.31e-4], rel=1e-4)
    assert 299.4 < result.objective <= 299.4675


def test_jelinski_moranda():
    result = one(failure_data(gaps=[7, 11, 8, 10, 15, 22, 20, 25, 28, 35]), "jelinski-moranda")
    assert result.parameters == pytest.approx({"N": 11.59647, "phi": 0.00963427}, rel=1e-6)
    assert result.mttf == pytest.approx(65.016, abs=1e-3)


@pytest.mark.parametrize(
    ("on", "parameters"),
    [
        ("intensity", [6.5983, 0.0711377]),
        ("increments", [6.36639, 0.0711377]),
        ("cumulative", [6.12263, 0.0760649]),
    ],
)
def test_least_squares(on, parameters):
    result = one(WEEKLY, "goel-okumoto", method="ls", on=on)
    assert abc(result) == pytest.approx(parameters, rel=1e-5)
    if on == "increments":
        assert (result.ks, result.ks_critical) == pytest.approx((0.023356, 0.294075), abs=1e-6)


@pytest.mark.parametrize("method", ["ls", "lav", "relative-ls", "relative-lav"])
@pytest.mark.parametrize("floor", [1.0, 0.2])
def test_relative_and_recency_weighted_forms(method, floor):
    counts = np.array([0, 21, 17, 18, 9, 11, 4, 6, 1, 3])
    totals, ends = np.cumsum(counts), np.arange(1, 11)
    if relative := method.startswith("relative"):
        totals, ends = totals[1:], ends[1:]
    ranks = np.arange(1, ends.size + 1)
    weights = floor + (1 - floor) * ranks / ranks.mean()

    def objective(values):
        errors = (totals - values[0] * -np.expm1(-values[1] * ends)) / (totals if relative else 1)
        return weights @ np.abs(errors) ** (2 if method.endswith("ls") else 1)

    result = one(failure_data(counts=counts), "goel-okumoto", method=method, recent_weight=floor)
    theirs = optimize.differential_evolution(objective, [(50, 900), (0.005, 1)], seed=1, tol=1e-7)
    assert result.objective == pytest.approx(objective(abc(result)))
    assert result.objective == pytest.approx(theirs.fun, rel=1e-5)


@pytest.mark.parametrize("method", ["ls", "lav"])
def test_distance_methods_detect_a_missing_minimum(method):
    result = one(failure_data(counts=[1, 2, 4, 7, 11]), "goel-okumoto", method=method)
    assert (result.status, result.limit) == ("no-finite-estimate", "constant")


@pytest.mark.parametrize("on", ["cumulative", "increments", "intensity"])
def test_every_model_takes_least_squares(on):
    tied = failure_data(times=[0, 2, 5, 5, 5, 9, 15, 24, 38, 60, 100])
    for data in (WEEKLY, tied):
        result = fit(data, method="ls", on=on)
        assert "failed" not in {each.status for each in result.fits}
        assert result.best.aic is None


def test_least_absolute_value_on_mostly_empty_intervals():
    result = one(
        failure_data(counts=[0, 0, 1, 0, 0, 0, 2]), "constant", method="lav", on="increments"
    )
    assert result.status == "no-finite-estimate"


def test_the_higher_of_two_peaks_is_found():
    times = np.array([2.6, 3.2, 15.5, 26.7, 667])
    shapes = -np.expm1(-(np.outer(np.geomspace(1e-3, 1, 20_000), times) ** 2))
    least = 55 - ((shapes @ np.arange(1, 6)) ** 2 / (shapes**2).sum(axis=1)).max()
    result = one(failure_data(times=times, end=1000), "rayleigh", method="ls")
    assert result.objective == pytest.approx(least, rel=1e-5)


def test_conditional_likelihood(system1):
    data = system1()
    result = one(data, "goel-okumoto", method="conditional-mle")
    b = 3.480839e-5
    densities = b * np.exp(-b * data.times) / -np.expm1(-b * data.end)
    assert abc(result) == pytest.approx([141.9331, b], rel=1e-6)
    assert -result.objective == pytest.approx(np.log(densities * np.arange(1, 137)).sum())
    with pytest.raises(InputError, match="no conditional likelihood"):
        one(data, "geometric", method="conditional-mle")


def test_rayleigh_three_ways():
    assert one(HUMP, "rayleigh", method="peak-rule").parameters["a"] == pytest.approx(150)
    assert one(HUMP, "rayleigh", method="one-point").parameters["a"] == pytest.approx(
        123.68, abs=0.005
    )
    result = one(HUMP, "rayleigh")
    assert abc(result) == pytest.approx([107.544, 0.307887], rel=5e-6)
    assert result.log_likelihood == pytest.approx(-15.10261, abs=1e-5)


def test_rayleigh_rules_on_a_peak_at_seven():
    data = failure_data(counts=[20, 41, 48, 52, 62, 59, 147, 60])
    by_peak = one(data, None, method="peak-rule").parameters
    assert (by_peak["a"], by_peak["peak"]) == pytest.approx((1072.5, 7))
    assert one(data, None, method="one-point").parameters["a"] == pytest.approx(990.05, abs=0.005)


def test_the_straight_line():
    found = np.arange(1, 11)
    result = one(failure_data(times=found / (2 - 0.1 * found)), None, method="line")
    assert (result.parameters["nu0"], result.parameters["lambda0"]) == pytest.approx((20, 2))
    assert "crude" in result.note


@pytest.mark.parametrize(
    ("times", "said"),
    [
        ([0.01, 5, 9, 15, 24, 38], "below the 6 defects already found"),
        ([50, 90, 120, 140], "does not fall"),
    ],
)
def test_a_line_with_no_sensible_total(times, said):
    result = one(failure_data(times=times), None, method="line")
    assert result.status == "no-finite-estimate"
    assert said in result.note
