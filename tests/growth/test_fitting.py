import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from predict.errors import InputError
from predict.failures.reading import failure_data
from predict.growth.fitting import fit
from predict.growth.models.catalog import MODELS, model_named
from predict.reports.charts.fit import fit_charts

TIMES = [2, 5, 9, 15, 24, 38, 60, 100]
DATA = failure_data(times=TIMES, unit="hours")
A, B, INTENSITY = 8.78929, 0.0241015, 0.0190232


def test_what_a_fit_tells():
    result = fit(
        DATA, "musa basic", ksloc=4, mission="480 min", mtswr=2, severe_fraction="25%"
    ).best
    left = A - 8
    expected = {
        "mttf": 1 / INTENSITY,
        "remaining": left,
        "found_share": 8 / A,
        "remaining_density": left / 4,
        "reliability": math.exp(-0.25 * left * (1 - math.exp(-8 * B))),
        "mtbcf": 4 / INTENSITY,
        "availability": 4 / INTENSITY / (4 / INTENSITY + 2),
    }
    assert {name: getattr(result, name) for name in expected} == pytest.approx(expected, rel=1e-5)
    assert result.parameters == pytest.approx(
        {"a": A, "b": B, "nu0": A, "lambda0": A * B}, rel=1e-5
    )
    for name, value in expected.items():
        assert result.bounds[name][0] < value < result.bounds[name][1]


def test_residuals_and_ks():
    result = fit(DATA, "goel-okumoto").best
    fitted = A * -np.expm1(-B * np.array(TIMES))
    assert result.residuals == pytest.approx(np.arange(1, 9) - fitted, abs=1e-4)
    assert result.ks == pytest.approx(stats.kstest(fitted / 8, "uniform").statistic, abs=1e-5)
    assert result.ks_critical == pytest.approx(stats.kstwo.ppf(0.95, 8), abs=1e-4)


def test_the_severe_share_comes_from_the_data_unless_it_is_given():
    data = replace(DATA, severe_share=0.5)
    assert fit(data, "goel-okumoto").best.mtbcf == pytest.approx(2 / INTENSITY, rel=1e-5)
    assert fit(data, "goel-okumoto", severe_fraction=0.1).best.mtbcf == pytest.approx(
        10 / INTENSITY, rel=1e-5
    )
    assert fit(DATA, "goel-okumoto").best.mtbcf is None


def test_the_residual_rate_is_the_floor():
    result = fit(failure_data(counts=[40, 41, 39, *[5] * 20]), "kanoun-laprie").best
    assert result.residual_rate == pytest.approx(5, rel=0.01)
    assert result.bounds["residual_rate"] == pytest.approx((4.22, 5.87), abs=0.03)


def test_fits_are_ranked_by_aic_and_only_those_that_apply_are_tried():
    fits = fit(DATA, bounds=False).fits
    scores = [each.aic for each in fits if each.status == "ok" and each.intensity]
    assert scores == pytest.approx(sorted(scores))
    assert not {"imperfect-debugging", "schneidewind"} & {each.model for each in fits}
    assert len(fits) == 26


def test_a_poor_fit_and_an_idle_option_are_warned_of():
    result = fit(failure_data(counts=[90, 40, 9, 3, 1]), "constant", exponent=2)
    said = " ".join(result.warnings)
    assert "KS distance" in said
    assert "trend contradicts" in said
    assert "--exponent has no effect" in said


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"models": "weibul"}, 'Did you mean "weibull"'),
        ({"models": "schneidewind"}, "needs counts"),
        ({"models": "imperfect-debugging"}, "needs removal_probability"),
        ({"models": "weibull", "method": "line"}, "for goel-okumoto"),
        ({"method": "peak-rule"}, "counts in equal intervals"),
        ({"method": "bayes"}, "^method: "),
        ({"on": "increments"}, "^on: "),
        ({"method": "ls", "recent_weight": 1.5}, "^recent_weight: "),
        ({"confidence": 1}, "^confidence: "),
        ({"confidence": 90}, "90%"),
        ({"mission": 0}, "^mission: "),
        ({"ksloc": math.nan}, "^ksloc: "),
        ({"resolution": -1}, "^resolution: "),
        ({"removal_probability": 0}, "^removal_probability: "),
        ({"start": 0}, "^start: "),
    ],
)
def test_bad_options_are_refused(options, said):
    with pytest.raises(InputError, match=said):
        fit(DATA, **options)


def test_bic_counts_failures_and_not_rows():
    # A constant rate of 30 an interval: one parameter, 90 failures, 3 rows.
    counts = [28, 35, 27]
    log_likelihood = stats.poisson.logpmf(counts, 30).sum()
    result = fit(failure_data(counts=counts), "constant").best
    assert result.bic == pytest.approx(math.log(90) - 2 * log_likelihood)
    assert result.aic == pytest.approx(2 - 2 * log_likelihood)


def test_fits_are_a_collection():
    fits = fit(DATA, ["weibull", "goel-okumoto"], bounds=False)
    assert all(each in fits for each in ("weibull", "Musa Basic", fits[0], model_named("nhpp")))
    assert not any(each in fits for each in ("gamma", "nonsense", 0, None))
    assert (len(fits), list(fits)) == (2, [fits[0], fits[-1]])
    assert list(fits.to_frame()["model"]) == [each.model for each in fits]


@pytest.mark.parametrize("data", [DATA, failure_data(counts=[20, 15, 13, 8, 7, 5, 4])])
def test_every_model_and_its_fit_survive_pickling(data):
    assert all(pickle.loads(pickle.dumps(model)) is model for model in MODELS)
    fits = fit(data, bounds=False, removal_probability=0.9)
    for before, after in zip(fits, pickle.loads(pickle.dumps(fits)), strict=True):
        assert after.to_dict() == before.to_dict()
        assert len(repr(after)) < 200
        if before.curve is not None:
            assert after.curve.cumulative(data.end / 2) == before.curve.cumulative(data.end / 2)


OWN_MODEL = replace(model_named("goel-okumoto"), name="own", also=lambda a, b: {"half": a / 2})


def test_a_users_model_pickles_if_it_is_a_modules_constant():
    result = pickle.loads(pickle.dumps(fit(DATA, OWN_MODEL)))["own"]
    assert result.curve.parameters["half"] == pytest.approx(A / 2, rel=1e-5)


def test_one_fit_is_a_result_too():
    result = fit(DATA, "goel-okumoto").best
    assert "Remaining defects" in result._repr_html_()
    assert result.plot().axes[0].has_data()
    assert result.to_frame()["parameters_a"][0] == pytest.approx(A, rel=1e-5)


def test_the_fitted_mttf_is_drawn_against_the_gaps():
    charts = fit_charts(fit(DATA, "goel-okumoto", bounds=False))
    gaps, fitted = next(chart for chart in charts if "MTTF" in chart.title).traces
    assert (list(gaps.x), list(gaps.y)) == (TIMES, [2, 3, 4, 6, 9, 14, 22, 40])
    assert fitted.y == pytest.approx(np.exp(B * fitted.x) / (A * B), rel=1e-4)
