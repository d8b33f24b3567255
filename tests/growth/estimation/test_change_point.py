import numpy as np
import pytest

from predict.failures.reading import failure_data
from predict.growth.estimation.change_point import find_change_point, score_test
from predict.growth.fitting import fit
from predict.growth.models.classic import CONSTANT, GOEL_OKUMOTO
from predict.growth.options import FitOptions

JUMP = failure_data(counts=[10, 9, 10, 8, 8, 7, 24, 19, 13, 10, 7, 5, 4, 3, 2, 1])


@pytest.mark.parametrize("models", ["goel-okumoto", ["goel-okumoto", "weibull", "gompertz"]])
def test_a_clear_change_is_found_and_its_time_counts_as_a_parameter(models):
    result = fit(JUMP, models, change_point="auto", bounds=False)
    assert {each.change_point for each in result} == {result.change_point_test.time} == {6}
    assert result["goel-okumoto"].aic == pytest.approx(8 + 2 * 30.546673)


def test_with_no_change_the_fit_is_the_plain_one():
    data = failure_data(counts=[20, 18, 13, 12, 8, 9, 5, 4, 4, 2])
    searched, plain = (fit(data, "nhpp", change_point=each) for each in ("auto", None))
    assert searched.change_point_test.p_value > 0.5
    assert searched.best.to_dict() == plain.best.to_dict()


def test_a_change_in_failure_times_is_placed_near_the_truth():
    gaps = np.random.default_rng(0).exponential(np.repeat([1, 0.2], 80))
    found = find_change_point(failure_data(gaps=gaps), [CONSTANT], FitOptions())
    assert found.time == pytest.approx(gaps[:80].sum(), abs=3)


@pytest.mark.parametrize("given", [{"counts": [9, 2, 30]}, {"times": [1, 2, 9]}, {"counts": [0]}])
def test_too_few_data_get_no_test(given):
    test = fit(failure_data(**given), "nhpp", change_point="auto").change_point_test
    assert (test.time, test.p_value) == (None, None)


def test_overdispersed_series_seldom_raise_a_false_alarm():
    generator, means = np.random.default_rng(0), 60 * np.exp(-0.12 * np.arange(16))
    series = generator.poisson(means * generator.gamma(4, 1 / 4, (200, 16)))
    tests = [score_test(failure_data(counts=s), [GOEL_OKUMOTO], FitOptions())[0] for s in series]
    assert np.mean([test.significant for test in tests]) <= 0.07
    # Under the null hypothesis a p-value is close to uniform: the test is not simply deaf.
    assert np.median([test.p_value for test in tests]) == pytest.approx(0.55, abs=0.15)
