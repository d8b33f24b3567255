import numpy as np
import pytest
from pytest import approx

from predict import InputError, backtest, failure_data, forecast

COUNTS = [9, 8, 8, 6, 7, 4, 5, 3, 4, 2, 3, 2]


def test_releases_like_the_measured_ones_are_forecast_without_bias():
    random, misses = np.random.default_rng(0), []
    for rate in np.exp(random.normal(-2.4, 0.7, 40)):
        counts = random.poisson(np.diff(120 * -np.expm1(-rate * np.arange(37))))
        data = failure_data(counts=counts[:18], unit="months")
        found = (forecast(data, phase=p, horizon=18, period=18).failures for p in ("test", "field"))
        misses.append([np.log((each.median + 1) / (counts[18:].sum() + 1)) for each in found])
    test, field = np.mean(misses, axis=0)
    assert abs(field) < 0.3 < test


def test_the_age_counts_and_the_unit_does_not():
    def expected(length, unit):
        data = failure_data(counts=COUNTS, lengths=[length] * 12, unit=unit)
        return forecast(data, phase="field").failures.expected

    assert expected(730 / 24, "days") == approx(expected(1, "months"))
    assert expected(1, "weeks") > expected(1, "months") > expected(4, "months")


def test_an_unknown_age_is_a_doubt():
    assert "how long the release" in forecast(failure_data(counts=COUNTS), phase="field").doubts[0]
    assert not forecast(failure_data(counts=COUNTS, unit="months"), phase="Field").doubts


def test_the_back_test_scores_the_same_combination():
    data = failure_data(counts=COUNTS, unit="months")
    score = backtest(data, "constant", phase="field", validate_from=12)["combined"]
    then = forecast(data.head(11), phase="field", horizon=1)
    assert score.predicted == approx([then.failures.expected])


def test_an_unknown_phase_is_refused():
    with pytest.raises(InputError, match="unknown phase"):
        forecast(failure_data(counts=COUNTS), phase="beta")
