import math

import numpy as np
import pytest
from scipy import optimize, stats

from predict.errors import InputError
from predict.failures.reading import failure_data, read_failures
from predict.forecasting.effort import Resources
from predict.growth.evaluation import evaluate
from predict.growth.fitting import fit
from predict.growth.models.catalog import MODELS
from predict.tracking.forecast import forecast

TIMES = np.array([2, 5, 9, 15, 24, 38, 60, 100])
DATA = failure_data(times=TIMES, unit="hours")
A, B, INTENSITY = 8.78929, 0.0241015, 0.0190232
BASIC = evaluate("musa-basic", {"nu0": 120, "lambda0": 20}, unit="hours")
PRICES = {
    "hours_per_test_hour": 6,
    "hours_per_failure": 2,
    "cost_per_person_hour": 40,
    "cost_per_test_hour": 50,
}


def test_the_cost_exercise():
    stop = forecast(BASIC, objective=0.001, resources=Resources(**PRICES, team=2)).to_objective
    found = (stop.failures, stop.time, stop.person_hours, stop.cost, stop.weeks)
    assert [each.median for each in found] == pytest.approx(
        [119.994, 59.421, 596.51, 26831.6, 7.4564], rel=1e-5
    )


def test_the_objective_exercise():
    known = evaluate("musa-basic", {"nu0": 100, "lambda0": 10})
    stop = forecast(known, present_intensity=3.68, objective=0.000454).to_objective
    assert (stop.failures.median, stop.time.median) == pytest.approx((36.795, 90.003), abs=5e-4)


def test_the_logarithmic_models_time_to_an_objective():
    known = evaluate("musa-okumoto", {"lambda0": 10, "theta": 0.02})
    stop = forecast(known, present_intensity=3.33, objective=0.476).to_objective
    assert stop.time.median == pytest.approx(50 * (1 / 0.476 - 1 / 3.33))
    assert stop.failures.median == pytest.approx(50 * math.log(3.33 / 0.476))


@pytest.mark.parametrize(
    ("length", "reliability"), [(100, 0.971219), (1000, 0.749964), (10_000, 0.082844)]
)
def test_zhuangs_reliabilities(length, reliability):
    known = evaluate("goel-okumoto", {"a": 144.849, "b": 3.30556e-5}, at=84566)
    assert forecast(known, mission=length).reliability.point == pytest.approx(reliability, abs=1e-6)


@pytest.mark.parametrize(("by", "chance"), [(100_000, 0.970876), (84_576, 0.0029204)])
def test_zhuangs_next_failure(by, chance):
    known = evaluate("goel-okumoto", {"a": 144.849, "b": 3.30556e-5}, at=84566)
    (first,) = forecast(known, horizon=by - 84566).next_failures
    assert first.at_least == pytest.approx(chance, rel=2e-5)


@pytest.mark.parametrize("model", ["musa-basic", "jelinski-moranda"])
def test_by_defects_found_the_rate_holds_until_the_next_failure(model):
    result = forecast(evaluate(model, {"N0": 117.77, "lambda0": 0.137226}, found=84), mission=8)
    assert result.reliability.point == pytest.approx(0.729941, abs=1e-6)
    assert result.next_failures[0].time.median == pytest.approx(math.log(2) / 0.0393489, rel=1e-5)


def test_counts_from_given_parameters_are_poisson():
    result = forecast(BASIC, horizon=3, at_least=50)
    law = stats.poisson(120 * (1 - math.exp(-0.5)))
    found = result.failures
    assert [found.median, found.low, found.high] == law.ppf([0.5, 0.05, 0.95]).tolist()
    (chances,) = result.next_failures
    assert (chances.at_least, chances.exactly) == pytest.approx((law.sf(49), law.pmf(50)))
    assert chances.time.median == pytest.approx(-6 * math.log(1 - stats.gamma(50).median() / 120))
    assert result.remaining.high == stats.poisson(120).ppf(0.95)


def test_the_release_of_least_cost_is_okumoto_and_goels():
    stop = forecast(BASIC, resources=Resources(**PRICES, field_failure_cost=1000)).least_cost
    assert stop.time.median == pytest.approx(6 * math.log(20 * (1000 - 80) / 290))


def test_cheap_field_failures_mean_release_now():
    stop = forecast(BASIC, resources=Resources(**PRICES, field_failure_cost=80)).least_cost
    assert (stop.status, stop.time.median) == ("met", 0)


@pytest.mark.parametrize("field_cost", [4, 5, 6, 20])
def test_least_cost_before_a_peak_is_the_global_minimum(field_cost):
    known = evaluate("delayed-s", {"a": 10, "b": 0.1}, unit="hours")
    resources = Resources(cost_per_test_hour=1, field_failure_cost=field_cost - 0.8)
    t = np.linspace(0, 200, 20001)
    cost = t - (field_cost - 0.8) * 10 * (1 - (1 + 0.1 * t) * np.exp(-0.1 * t))
    found = forecast(known, resources=resources).least_cost.time.median
    assert found == pytest.approx(t[cost.argmin()], abs=0.01)


def test_a_fitted_models_answers():
    result = forecast(DATA, "goel-okumoto", mission=8, objective=0.001)
    assert result.failures.expected == pytest.approx((A - 8) * -math.expm1(-25 * B), rel=1e-5)
    assert result.time_to_objective == pytest.approx(math.log(INTENSITY / 0.001) / B, rel=1e-5)
    fitted = fit(DATA, "goel-okumoto", mission=8).best
    assert (result.intensity.low, result.intensity.high) == pytest.approx(
        fitted.bounds["intensity"], rel=1e-3
    )
    assert result.reliability.point == pytest.approx(fitted.reliability)
    assert "assume that goel-okumoto is true" in result.warnings[0]


def test_bounds_on_the_time_are_those_of_the_profile_likelihood():
    def best_given(time):
        def loss(log_b):
            b = math.exp(log_b)
            a = 0.001 * math.exp(b * (100 + time)) / b
            return a * -math.expm1(-100 * b) - np.log(a * b * np.exp(-b * TIMES)).sum()

        return -optimize.minimize_scalar(loss, bounds=(-9, -1.5), method="bounded").fun

    time = forecast(DATA, "goel-okumoto", objective=0.001).to_objective.time
    for bound in (time.low, time.high):
        lost = best_given(time.median) - best_given(bound)
        assert lost == pytest.approx(stats.chi2(1).ppf(0.9) / 2, abs=0.03)


def test_a_model_with_no_maximum_gives_way_to_its_limit():
    result = forecast(failure_data(gaps=[50, 40, 30, 20, 10, 5]), "goel-okumoto", objective=0.01)
    assert result.weights == {"constant": 1}
    assert result.intensity.median == pytest.approx(6 / 155)
    assert result.time_to_objective is None
    assert "no finite estimate" in result.warnings[0]


def test_a_perfect_product_is_kept_out():
    data = failure_data(times=[1, 2, 3, 5, 8, 12], end=500)
    assert fit(data, "jelinski-moranda")["jelinski-moranda"].claims_perfection
    result = forecast(data, "jelinski-moranda")
    assert result.method == "combined"
    assert result.intensity.median > 0
    assert "intensity is 0" in result.warnings[0]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_model_reaches_the_objective_when_it_says(model, examples):
    data = read_failures(examples / "musa_system1.csv", end=91208)
    if "times" not in model.kinds:
        data = failure_data(counts=[30, 21, 17, 12, 9, 7, 3, 4])
    goal = forecast(data, model.name, removal_probability=0.9).intensity.median * 0.7
    result = forecast(data, model.name, objective=goal, removal_probability=0.9)
    assert result.failures.low <= result.failures.median <= result.failures.high
    if result.time_to_objective is None:
        assert result.distribution.intensity(data.end * 100).median > goal
    else:
        then = result.distribution.intensity(result.time_to_objective).median
        assert then == pytest.approx(goal, rel=0.02)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"present_intensity": 21}, "never falls to 21"),
        ({"models": "weibull"}, "no other model"),
        ({"period": 3}, "Give horizon"),
    ],
)
def test_bad_questions_of_given_parameters(keywords, message):
    with pytest.raises(InputError, match=message):
        forecast(BASIC, **keywords)


def test_a_model_with_no_shape_is_bounded_on_many_failures():
    data = failure_data(times=np.arange(1.0, 1001.0))
    found = forecast(data, "constant", horizon=1000).failures
    # The rate's error and the count's own each have a variance of 1,000.
    half = 1.645 * math.sqrt(2000)
    assert (found.low, found.high) == pytest.approx((1000 - half, 1000 + half), abs=6)
