import numpy as np
import pytest
from scipy import stats

from predict.errors import InputError
from predict.failures.reading import failure_data
from predict.forecasting.backtest import backtest
from predict.growth.fitting import fit
from predict.tracking.forecast import forecast

GAPS = np.random.default_rng(1).exponential(np.geomspace(1, 300, 40))
TIMED = failure_data(gaps=GAPS)
COUNTS = np.array([30, 21, 17, 12, 9, 7, 3, 4, 2, 3, 0, 1])
COUNTED = failure_data(counts=COUNTS)


def test_gaps_by_a_constant_rate():
    score = backtest(TIMED, "constant")["constant"]
    law = stats.expon(scale=np.cumsum(GAPS)[9:-1] / np.arange(10, 40))
    assert score.log_likelihood == pytest.approx(law.logpdf(GAPS[10:]).sum())
    assert score.predicted == pytest.approx(law.median())
    assert score.u_distance == pytest.approx(stats.kstest(law.cdf(GAPS[10:]), "uniform").statistic)
    assert score.error == pytest.approx(np.exp(np.median(np.abs(np.log(law.median() / GAPS[10:])))))
    assert score.bias == "pessimistic"


def test_counts_by_a_constant_rate_in_a_window():
    result = backtest(COUNTED, "constant", window=3, validate_from=5, validate_to=11)
    means = np.convolve(COUNTS, np.ones(3) / 3, "valid")[1:8]
    score = result["constant"]
    assert result.rows == tuple(range(5, 12))
    assert score.log_likelihood == pytest.approx(stats.poisson.logpmf(COUNTS[4:11], means).sum())
    assert score.error == pytest.approx(np.abs(means - COUNTS[4:11]).mean())
    assert score.bias == "pessimistic"


def test_the_u_plot_of_counts_is_the_mean_of_the_randomised_one():
    score = backtest(COUNTED, "goel-okumoto")["goel-okumoto"]
    law = stats.poisson(score.predicted)
    u = np.random.default_rng(0).uniform(law.cdf(COUNTS[3:] - 1), law.cdf(COUNTS[3:]), (20000, 9))
    assert score.u_distance == pytest.approx(stats.kstest(u.ravel(), "uniform").statistic, abs=5e-3)


def test_the_combination_is_scored_on_the_forecast_that_it_would_have_given():
    score = backtest(COUNTED, "constant", validate_from=8, validate_to=8)["combined"]
    then = forecast(COUNTED.head(7), horizon=1, at_least=4)
    assert np.exp(score.log_likelihood) == pytest.approx(then.next_failures[0].exactly)
    score = backtest(TIMED, "constant", validate_from=40)["combined"]
    then = forecast(TIMED.head(39), horizon=GAPS[-1]).next_failures[0]
    assert score.predicted == pytest.approx([then.time.median], rel=0.02)
    assert score.u_plot[0][2] == pytest.approx(then.at_least)


@pytest.mark.parametrize(
    "model", ["goel-okumoto", "musa-okumoto", "delayed-s", "rayleigh", "power-law", "log-linear"]
)
def test_each_step_uses_the_fit_that_fit_would_give(model):
    predicted = backtest(COUNTED, model)[model].predicted
    fits = [fit(COUNTED.head(rows), model, bounds=False)[model] for rows in range(3, 12)]
    assert predicted == pytest.approx([float(each.curve.further(1)) for each in fits], rel=1e-4)


def test_a_prediction_never_sees_the_future():
    other = failure_data(counts=[*COUNTS[:-1], 50])
    for ours, theirs in zip(
        *(sorted(backtest(d, "weibull").scores, key=lambda s: s.model) for d in (COUNTED, other)),
        strict=True,
    ):
        assert ours.predicted == pytest.approx(theirs.predicted)


def test_a_model_without_an_estimate_is_counted_not_dropped():
    score = backtest(failure_data(counts=[12, 0, 0, 0, 1, 0]), "goel-okumoto")["goel-okumoto"]
    assert (score.stand_ins, score.predicted.size) == (2, 3)


def test_ties_spoil_no_model():
    result = backtest(failure_data(times=[1, 2, 4, 4, 7, 9, 14, 14, 25, 40, 70]))
    assert len(result.scores) > 20
    assert not np.isnan([score.log_likelihood for score in result.scores]).any()
    assert "gap of 0" in result.warnings[0]


def test_long_data_are_thinned_and_say_so():
    seen = []
    data = failure_data(times=np.arange(1, 1001))
    result = backtest(data, "constant", progress=lambda rows: seen.extend(rows) or rows)
    assert len(seen) == len(result.rows) == 198
    assert "One row in 5" in result.warnings[0]


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        (COUNTED, {"window": 1}, "window"),
        (COUNTED, {"validate_from": 13}, "validate_from: write a row from 4 to 12"),
        (COUNTED, {"validate_from": 8, "validate_to": 7}, "validate_to: write a row from 8"),
        (COUNTED, {"models": "geometric"}, "needs failure times"),
        (failure_data(times=[1, 2, 3]), {}, "too few failures"),
        (failure_data(times=[], end=5), {}, "too few failures"),
    ],
)
def test_bad_input(data, keywords, message):
    with pytest.raises(InputError, match=message):
        backtest(data, **keywords)


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("generalized-poisson", {"exponent": 0.5}),
        ("generalized-poisson", {}),
        ("schick-wolverton", {}),
    ],
)
def test_a_count_model_predicts_with_its_length_exponent(model, options):
    lengths, counts = [2, 3, 2, 4, 3, 2, 5], [19, 30, 12, 28, 11, 5, 9]
    data = failure_data(counts=counts, lengths=lengths)
    known = fit(data.head(6), model, **options)[model].parameters
    exposure = 5 ** known["alpha"] if "alpha" in known else 5**2 / 2
    expected = known["phi"] * (known["N"] - sum(counts[:6])) * exposure
    score = backtest(data, model, validate_from=7, **options)[model]
    assert score.predicted == pytest.approx([expected])
