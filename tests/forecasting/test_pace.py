import pickle

import numpy as np
import pytest
from pytest import approx

from predict import InputError, failure_data, fit, forecast, read_failures

EFFORT = np.array([1, 3, 2, 4, 1, 2, 4, 3, 1, 2, 3, 2.0])
CLOCK = np.cumsum(np.exp(0.4 * EFFORT))
COUNTS = np.round(np.diff(900 * -np.expm1(-0.04 * CLOCK), prepend=0))
DATA = failure_data(counts=COUNTS, covariates={"Effort": EFFORT})


def test_one_model_follows_the_plan():
    fitted = fit(DATA, "goel-okumoto", covariates="Effort")["goel-okumoto"]
    beta, (a, b) = fitted.covariates["Effort"], (fitted.parameters[name] for name in "ab")
    now = np.exp(beta * EFFORT).sum()

    def expected(plan):
        return a * (np.exp(-b * now) - np.exp(-b * (now + np.exp(beta * np.array(plan)).sum())))

    result = forecast(DATA, "goel-okumoto", planned={"effort": [1, 4]}, horizon=3)
    assert result.failures.expected == approx(expected([1, 4, 4]), rel=1e-4)
    (effect,) = result.covariates.values()
    assert effect.failures_per_unit == approx(expected([2, 5, 5]) - expected([1, 4, 4]), rel=1e-3)


def test_the_combination_runs_on_effective_time():
    result = forecast(DATA, planned={"Effort": [1, 4]}, horizon=3)
    beta = result.covariates["Effort"].coefficient
    assert beta == approx(0.4, abs=0.02)
    steady = failure_data(counts=COUNTS, lengths=np.exp(beta * EFFORT))
    same = forecast(steady, horizon=np.exp(beta * np.array([1, 4, 4])).sum())
    assert vars(result.failures) == approx(vars(same.failures), rel=1e-6)
    assert result.intensity == approx(same.intensity * np.exp(beta), rel=1e-6)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_covariate_keeps_its_last_value():
    kept, planned = forecast(DATA, covariates="Effort"), forecast(DATA, planned={"Effort": 2})
    assert kept.failures == planned.failures


def test_a_plan_beyond_the_data_and_an_objective_are_doubted():
    doubts = " ".join(forecast(DATA, planned={"Effort": 0}, objective=20).doubts)
    assert "outside the range of 1 to 4" in doubts
    assert "without making the software better" in doubts


def test_held_out_rows_are_forecast_with_their_own_covariates():
    tested = forecast(DATA.head(9), "goel-okumoto", planned={"Effort": 4}).validation
    assert tested.failures.expected == approx(COUNTS[9:].sum(), rel=0.03)


def test_a_change_point_is_found_and_carried_on():
    data = failure_data(counts=[10, 9, 10, 8, 8, 7, 24, 19, 13, 10, 7, 5, 4, 3, 2, 1])
    result = forecast(data, "goel-okumoto", change_point="auto")
    assert (result.change_point, result.remaining.expected) == approx((6, 143.922 - 140), abs=1e-2)
    assert forecast(data, change_point=6).failures.expected < forecast(data).failures.expected


def test_the_command_takes_a_plan(cli, tmp_path):
    rows = "".join(f"{n:g},{e:g}\n" for n, e in zip(COUNTS, EFFORT, strict=True))
    (tmp_path / "e.csv").write_text("count,Effort\n" + rows)
    asked = ("forecast", tmp_path / "e.csv", "--covariate")
    found = cli(*asked, "Effort=1,4", "--json").json
    assert found["failures"] == approx(vars(forecast(DATA, planned={"Effort": [1, 4]}).failures))
    assert "failures from 1 more" in cli(*asked, "Effort").prose
    for bad in (["Effort=much"], ["Luck=1"], ["Effort", "--backtest"]):
        assert cli(*asked, *bad).code == 2


def test_a_covariate_that_never_changes_is_refused():
    with pytest.raises(InputError, match="never changes"):
        forecast(failure_data(counts=COUNTS, covariates={"E": 0 * EFFORT}), covariates="E")


DROP = [30, 27, 25, 24, 22, 21, 20, 19, 19, 18, 3, 4, 3, 2]


def test_a_slower_pace_is_a_doubt_in_fit_and_forecast_alike():
    data = failure_data(counts=DROP, unit="hours")
    said = [
        [each for each in result.doubts if "of its mean pace" in each]
        for result in (
            fit(data, "goel-okumoto", change_point=10),
            forecast(data, "goel-okumoto", change_point=10),
            forecast(data, change_point=10, objective="mttf=0.2"),
        )
    ]
    assert (said[0], len(said[2])) == (said[1], 1)


def test_a_drop_that_a_flexible_curve_absorbs_is_a_doubt():
    data = failure_data(counts=DROP, unit="hours")
    for result in (
        fit(data, change_point="auto"),
        forecast(data, change_point="auto"),
    ):
        assert any("give --change-point 10:" in each for each in result.doubts)


def test_the_covariates_that_data_are_read_with_are_used(examples):
    names = ["Testers", "Reviews"]
    data = read_failures(examples / "weekly_effort.csv", covariates=names)
    assert list(fit(data, "goel-okumoto")[0].covariates) == names
    assert list(forecast(data, planned={"Testers": 3}).covariates) == names
    assert not fit(data, "goel-okumoto", covariates=[])[0].covariates
    with pytest.raises(InputError, match="millionfold"):
        forecast(data, planned={"Testers": 5000})
    with pytest.raises(InputError, match="the failures themselves"):
        fit(data, covariates="Failures")


def test_yes_and_no_are_one_and_zero():
    rows = [{"count": n, "night": "yes" if at % 3 else "No"} for at, n in enumerate(DROP[:6])]
    data = read_failures(rows, covariates="night")
    assert data.covariates["night"].tolist() == [0, 1, 1, 0, 1, 1]


def test_overdispersion_is_a_doubt_on_the_coefficients():
    random, mean, doubted = np.random.default_rng(0), 60 * 0.9 ** np.arange(20), []
    for means in [mean] * 20 + [random.gamma(mean / 3, 3) for _ in range(20)]:
        data = failure_data(counts=random.poisson(means), covariates={"x": random.random(20)})
        doubts = fit(data, "goel-okumoto", bounds=False).doubts
        doubted.append(any("times as much as the fit allows" in each for each in doubts))
    assert sum(doubted[:20]) <= 3
    assert sum(doubted[20:]) >= 18
