import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from predict.errors import InputError
from predict.failures.reading import failure_data, read_failures
from predict.forecasting.effort import Resources
from predict.forecasting.mixture import Mixture, MixtureComponents
from predict.forecasting.sparse import Prior
from predict.tracking.forecast import forecast

GROWING = failure_data(counts=[30, 21, 17, 12, 9, 7, 3, 4, 2, 3], unit="hours")
STEADY = failure_data(times=np.sort(np.random.default_rng(3).uniform(0, 1000, 400)), end=1000)


@pytest.fixture(scope="module")
def sys1(examples):
    return read_failures(examples / "musa_system1.csv", end=91208, time_unit="seconds")


def test_one_component_gives_a_negative_binomial_and_a_gamma():
    component = MixtureComponents(
        np.ones(1), 0.25, lambda t: 6 * t[None], lambda t: 6 + 0 * t[None]
    )
    distribution = Mixture([component], span=2, tail=0.05)
    law, levels = stats.nbinom(4, 4 / (4 + 15)), [0.5, 0.05, 0.95]
    (count,) = distribution.failures(np.array([1.0]), np.array([6.0]))
    assert astuple(count) == pytest.approx([*law.ppf(levels), 15])
    assert distribution.at_least(9, np.array([5.0])) == pytest.approx(law.sf(8))
    rate = stats.gamma(4, scale=0.75)
    assert astuple(distribution.intensity()) == pytest.approx([*rate.ppf(levels), 3])
    assert distribution.reliability(2, 0.5).point == pytest.approx((1 + 0.75) ** -4)
    wait = stats.lomax(4, scale=4 / 3)
    assert astuple(distribution.time_to_failure(1))[:3] == pytest.approx(wait.ppf(levels), rel=1e-4)


def test_the_answers_agree_with_one_another(sys1):
    result = forecast(sys1, horizon=9000, mission=9000, at_least=[1, 4], objective=0.0003)
    first, fourth = result.next_failures
    distribution, count = result.distribution, result.failures
    assert result.reliability.point == pytest.approx(1 - first.at_least)
    tails = np.array([distribution.at_least(k, np.array([9000.0]))[0] for k in range(1, 200)])
    assert tails.sum() == pytest.approx(count.expected)
    assert [(tails > level).sum() for level in (0.5, 0.95, 0.05)] == list(astuple(count)[:3])
    assert distribution.at_least(4, np.array([fourth.time.median])) == pytest.approx(0.5, abs=1e-4)
    assert sum(p.failures.expected for p in result.periods) == pytest.approx(count.expected)
    times = np.linspace(0, 9000, 21)
    rates = [distribution.intensity(time).expected for time in times]
    assert integrate.simpson(rates, x=times) == pytest.approx(count.expected, rel=1e-5)
    time = result.to_objective.time
    assert distribution.intensity(time.median).median == pytest.approx(0.0003, rel=1e-4)
    assert distribution.intensity(time.high).high == pytest.approx(0.0003, rel=1e-4)
    assert result.remaining.low >= count.low
    assert sum(result.weights.values()) == pytest.approx(1)


@given(st.lists(st.integers(0, 40) | st.just(0), min_size=1, max_size=70), st.integers(1, 30))
def test_any_counts_give_ordered_answers(counts, k):
    result = forecast(failure_data(counts=counts), mission=1)
    for figure in (result.failures, result.intensity, result.reliability):
        assert 0 <= figure.low <= figure.median <= figure.high < math.inf
    chances = result.distribution.at_least(k, np.geomspace(1e-3, 1e3, 40))
    assert (np.diff(chances) >= -1e-12).all()


@pytest.mark.parametrize("factor", [1e-7, 3.6e6])
@pytest.mark.parametrize("models", [None, ("weibull", "musa-okumoto")])
def test_the_unit_of_time_changes_nothing(factor, models):
    def answers(scale):
        times = np.array([1, 2, 3, 4, 6, 8, 9, 12, 16, 18, 24, 33, 48, 60, 84]) * scale
        result = forecast(failure_data(times=times, end=96 * scale), models, objective=0.03 / scale)
        rate, time = result.intensity.median * scale, result.time_to_objective / scale
        return [*astuple(result.failures), *result.weights.values(), rate, time]

    assert answers(factor) == pytest.approx(answers(1), rel=1e-4)


def test_weights_go_to_what_predicts(sys1):
    assert next(iter(forecast(sys1).weights)) == "musa-okumoto"
    assert forecast(STEADY).weights["constant"] > 0.1 > forecast(sys1).weights["constant"]
    named = forecast(sys1, ["constant", "logarithmic", "musa-okumoto"]).weights
    assert list(named) == ["musa-okumoto", "constant"]
    assert named["musa-okumoto"] > 0.8


def test_bursts_widen_the_bounds():
    even, bursts = (forecast(failure_data(counts=row * 12)) for row in ([10] * 3, [0, 30, 0]))
    assert (even.scatter, bursts.scatter > 10) == (1, True)
    assert bursts.failures.high - bursts.failures.low > 1.5 * (
        even.failures.high - even.failures.low
    )


def test_a_failure_free_tail_counts():
    times = [2, 5, 9, 15, 24, 38, 60, 100]
    short, long = (forecast(failure_data(times=times, end=end)).intensity for end in (100, 300))
    assert 0 < long.median < short.median / 4


def test_an_mttf_far_beyond_the_observation_warns():
    result = forecast(failure_data(times=np.arange(1, 200), end=1e6))
    assert result.intensity.high > 3 / 1e6
    assert "no test of this length" in result.warnings[-1]


@pytest.mark.parametrize("shape", [lambda u: u, lambda u: -np.log1p(-0.9 * u) / math.log(10)])
def test_bounds_hold_on_simulated_data(shape):
    random, held = np.random.default_rng(0), []
    for _ in range(40):
        times = shape(np.sort(random.random(random.poisson(150))))
        found = forecast(failure_data(times=times[times < 0.5], end=0.5), horizon=0.5, period=1)
        held.append(found.failures.low <= (times >= 0.5).sum() <= found.failures.high)
    assert np.mean(held) >= 0.85


def test_without_growth_no_objective_is_promised():
    result = forecast(STEADY, objective=0.2)
    assert result.intensity.median == pytest.approx(0.4, rel=0.15)
    assert (result.time_to_objective, result.to_objective.status) == (None, "not-shown")
    assert "no significant growth" in result.to_objective.note
    assert "no significant growth" in result.warnings[0]
    assert forecast(STEADY, objective=2).time_to_objective == 0


def test_a_far_objective_is_not_promised(sys1):
    assert "beyond 10 times" in forecast(sys1, objective=1e-6).to_objective.note


@pytest.mark.parametrize(
    ("objective", "rate"),
    [
        ("0.0002", 2e-4),
        ("0.72/h", 2e-4),
        ("36 per 50 hours", 2e-4),
        ("MTTF = 5000", 2e-4),
        ("2 h", 1 / 7200),
        ("mttcf>=20000", 2e-4),
        ("reliability=0.99", -math.log(0.99) / 60 * 4),
        ("99%", -math.log(0.99) / 60 * 4),
    ],
)
def test_ways_to_write_an_objective(sys1, objective, rate):
    result = forecast(sys1, objective=objective, mission="1 min", severe_fraction=0.25)
    assert result.objective.rate == pytest.approx(rate)


@pytest.mark.parametrize("times", [[], [30], [10, 20, 70, 90]])
def test_too_few_failures_give_the_constant_rates_bounds(times):
    result = forecast(failure_data(times=times, end=100), objective=0.01)
    n, rate = len(times), result.intensity
    low = stats.chi2(2 * n).ppf(0.05) / 200 if n else 0
    assert (rate.low, rate.high) == pytest.approx((low, stats.chi2(2 * n + 2).ppf(0.95) / 200))
    assert "Too few failures" in result.warnings[0]
    assert result.time_to_objective is None


def test_a_prior_is_scaled_by_the_failures_so_far():
    data = failure_data(times=[3, 8], end=10)
    result = forecast(data, prior=Prior(lambda t: 0.1 * t**2, 0.8))
    z = np.linspace(-8, 8, 4001)
    posterior = stats.norm.pdf(z) * stats.poisson.pmf(2, 10 * np.exp(0.8 * z))
    assert result.method == "prediction"
    assert result.intensity.expected == pytest.approx(
        2 * np.average(np.exp(0.8 * z), weights=posterior), rel=1e-3
    )


def test_a_prior_promises_nothing_from_its_slow_start_or_its_end():
    # The rate is 0.1 now, 1 at time 10, and 0.5 when the planned test ends at time 15.
    times = np.linspace(0, 15, 15001)
    totals = integrate.cumulative_trapezoid(1 - abs(times - 10) / 10, times, initial=0)
    prior, data = Prior(lambda t: np.interp(t, times, totals), 0), failure_data(times=[], end=1)
    assert forecast(data, prior=prior, objective=0.2).time_to_objective is None
    assert 9 < forecast(data, prior=prior, objective=0.8).time_to_objective < 20
    assert forecast(data, prior=prior).distribution.intensity(200).median == pytest.approx(
        0.5, rel=0.1
    )


@pytest.mark.parametrize(
    ("data", "why"),
    [(GROWING, "enough failures"), (failure_data(times=[1], end=30), "run its course")],
)
def test_a_prior_that_is_not_used_says_so(data, why):
    result = forecast(data, prior=Prior(lambda t: np.minimum(t, 20), 0.8))
    assert result.failures == forecast(data).failures
    assert why in result.warnings[0]


def test_effort_follows_time_and_failures(sys1):
    resources = Resources(hours_per_test_hour=6, hours_per_failure=2, team=3, hours_per_week=30)
    stop = forecast(sys1, objective=0.0002, resources=resources).to_objective
    for end in ("median", "low", "high"):
        hours = 6 * getattr(stop.time, end) / 3600 + 2 * getattr(stop.failures, end)
        assert getattr(stop.weeks, end) == pytest.approx(hours / 90)


def test_maintainers_keep_up_with_the_first_month():
    result = forecast(GROWING, resources=Resources(hours_per_fix=38, duty_cycle=5))
    month = forecast(GROWING, horizon=5).failures
    assert result.shipment.maintainers.high == pytest.approx(month.high / 4)
    assert any("152" in source.name for source in result.sources)


def test_a_horizon_beyond_the_back_tested_range_warns():
    assert not forecast(GROWING, horizon=15).warnings
    assert "back-tested" in forecast(GROWING, horizon=16).warnings[0]


def test_the_last_period_is_cut_short():
    periods = forecast(GROWING, horizon=5, period="120 min").periods
    assert [(p.start, p.stop) for p in periods] == [(0, 2), (2, 4), (4, 5)]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"horizon": 0}, "horizon: 0 will not do"),
        ({"horizon": 1e300}, "horizon: this is over a million"),
        ({"objective": -1}, "objective: -1 will not do"),
        ({"objective": "mttf=0"}, "objective: 0 will not do"),
        ({"objective": "soon"}, "is not an objective"),
        ({"objective": "mttf<=5"}, "worse result"),
        ({"objective": "99%"}, "Give mission"),
        ({"objective": "reliability=1", "mission": 1}, "below 1"),
        ({"objective": "mttcf=5"}, "severe_fraction"),
        ({"at_least": 0}, "at_least"),
        ({"period": 1e-6}, "period"),
        ({"method": "ls"}, "method: this is about fitting"),
        ({"models": "geometric"}, "needs failure times"),
    ],
)
def test_bad_questions(keywords, message):
    with pytest.raises(InputError, match=message):
        forecast(GROWING, **keywords)


@pytest.mark.parametrize("values", [{"team": 2}, {"hours_per_failure": -1}, {"duty_cycle": 0}])
def test_bad_resources(values):
    with pytest.raises(InputError, match=next(iter(values))):
        Resources(**values)


def test_effort_never_assumes_a_unit():
    with pytest.raises(InputError, match="time_unit"):
        forecast(STEADY, objective=2, resources=Resources(hours_per_test_hour=1))


def test_fractional_counts_need_least_squares():
    data = failure_data(counts=[0.9, 0.7, 0.5, 0.4, 0.2])
    with pytest.raises(InputError, match="whole counts"):
        forecast(data)
    assert 0 < forecast(data, "goel-okumoto", method="ls", horizon=1).failures.expected < 0.3


@pytest.mark.parametrize(
    ("objective", "warns"),
    [(1000, True), ("0.99", True), (0.01, False), ("rate=1000", False), ("mttf=1000", False)],
)
def test_a_bare_objective_above_the_mean_rate_is_questioned(objective, warns):
    result = forecast(failure_data(times=[2, 5, 9, 15, 24, 38, 60, 100]), objective=objective)
    assert any("is read as a failure rate" in each for each in result.warnings) == warns


def test_the_default_says_when_it_stands_in_for_a_named_model():
    data = failure_data(times=[2, 5, 9, 15, 24, 38, 60, 100])
    said = "No named model could be used, so this is the forecast without --model."
    assert said in forecast(data, "jelinski-moranda").warnings
    assert said not in forecast(data).warnings


def test_the_duty_cycle_is_in_hours_whatever_the_datas_unit():
    data = failure_data(counts=GROWING.counts, ends=60 * GROWING.times, unit="minutes")
    found = forecast(data, resources=Resources(hours_per_fix=38, duty_cycle=5)).shipment
    assert found.first_month.point == pytest.approx(forecast(GROWING, horizon=5).failures.point)


def test_few_failures_say_how_long_without_one_would_meet_the_objective():
    def objective(end):
        return forecast(failure_data(times=[10], end=end, unit="hours"), objective=0.01).objective

    # With one failure, the upper 95% bound on the count is 4.744 (Garwood, 1936).
    assert "A further 374 hours" in objective(100).note
    assert [objective(end).status for end in (474, 475)] == ["not-shown", "met"]
