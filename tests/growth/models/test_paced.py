"""Covariates and change points, against likelihoods written out here and published values."""

import math
import pickle

import numpy as np
import pytest
from scipy import optimize, stats

from predict.errors import InputError
from predict.failures.reading import failure_data, read_failures
from predict.growth.estimation.bounds import LikelihoodRegion
from predict.growth.estimation.point import point_fit
from predict.growth.evaluation import evaluate
from predict.growth.fitting import fit
from predict.growth.models.catalog import MODELS
from predict.growth.models.poisson import PoissonModel
from predict.growth.options import FitOptions

JUMP = [10, 9, 10, 8, 8, 7, 24, 19, 13, 10, 7, 5, 4, 3, 2, 1]
COUNTS = np.array([9, 25, 14, 30, 8, 15, 12, 4, 9, 2, 4, 1])
EFFORT = np.array([1, 3, 1.5, 4, 1, 3, 3, 1, 4, 1, 3, 2])
STAFF = np.array([2, 2, 3, 3, 2, 4, 2, 3, 3, 4, 2, 2.0])
DATA = failure_data(counts=COUNTS, covariates={"effort": EFFORT, "staff": STAFF})


def by_hand(a, b, beta):
    tau = np.append(0, np.cumsum(np.exp(beta * EFFORT)))
    return stats.poisson.logpmf(COUNTS, -a * np.diff(np.exp(-b * tau))).sum()


@pytest.mark.parametrize(
    ("file", "sheet", "expected"),
    [("c-sfrat_ds1.csv", None, -28.404187), ("c-sfrat_covariate_data.xlsx", "DS2", -23.006729)],
)
def test_published_likelihoods(public_data, file, sheet, expected):
    data = read_failures(public_data / "peer-files" / file, sheet=sheet)
    result = fit(data, "goel-okumoto", covariates=["E", "F", "C"]).best
    assert result.log_likelihood == pytest.approx(expected, abs=1e-6)
    if sheet is None:
        published = {"E": 0.21774, "F": 0.03133, "C": 0.17702}
        assert result.covariates == pytest.approx(published, abs=1e-5)


def test_a_given_change_point():
    result = fit(failure_data(counts=JUMP), "goel-okumoto", change_point=6).best
    figures = result.log_likelihood, result.change_factor, result.parameters["a"]
    assert figures == pytest.approx((-30.546673, 4.2303, 143.922), rel=1e-5)
    assert (result.change_point, result.covariates) == (6, {})
    assert result.aic == pytest.approx(6 + 2 * 30.546673)
    pace, remaining = result.change_factor * result.parameters["b"], 143.922 - 140
    assert result.intensity == pytest.approx(pace * remaining, rel=1e-4)


def test_the_coefficient_and_its_bounds():
    result = fit(DATA, "goel-okumoto", covariates="Effort").best

    def profile(beta):
        start = np.log([result.parameters["a"], result.parameters["b"]])
        return -optimize.minimize(lambda x: -by_hand(*np.exp(x), beta), start).fun

    beta = result.covariates["effort"]
    assert profile(beta) == pytest.approx(result.log_likelihood, abs=1e-6)
    assert max(profile(beta - 0.01), profile(beta + 0.01)) < result.log_likelihood
    for end in result.covariate_bounds["effort"]:
        assert 2 * (result.log_likelihood - profile(end)) == pytest.approx(2.70554, abs=0.01)


@pytest.mark.parametrize("model", [m for m in MODELS if isinstance(m, PoissonModel)], ids=str)
def test_the_printed_parameters_give_the_likelihood_on_effective_time(model):
    estimate = point_fit(DATA, model, FitOptions(covariates=("effort",)))
    assert estimate.log_likelihood >= point_fit(DATA, model).log_likelihood - 1e-6
    if estimate.curve is None:
        assert estimate.limit
        return
    paces = np.exp(estimate.curve.coefficients["effort"] * EFFORT)
    plain = evaluate(model, estimate.curve.parameters).states[0].curve
    means = np.diff(plain.cumulative(np.append(0, paces.cumsum())))
    assert stats.poisson.logpmf(COUNTS, means).sum() == pytest.approx(estimate.log_likelihood)
    present = plain.intensity(paces.sum()) * paces[-1]
    assert estimate.curve.present_intensity == pytest.approx(present)


def test_failure_times_with_a_change_have_the_two_mean_rates():
    data = failure_data(times=[1, 3, 4, 8, 10.5, 11, 11.2, 12, 13, 13.5], end=14)
    result = fit(data, "constant", change_point=10).best
    assert (result.parameters["a"], result.intensity) == pytest.approx((0.4, 1.5))
    assert result.log_likelihood == pytest.approx(4 * math.log(0.4) + 6 * math.log(1.5) - 10)


def test_a_covariate_of_failure_times_holds_in_the_gap_before_each():
    data = failure_data(gaps=[4, 1, 6, 2, 5, 0, 1], covariates={"x": [0, 1, 0, 1, 0, 0, 1]})
    result = fit(data, "constant", covariates="x").best
    assert result.covariates["x"] == pytest.approx(math.log((3 / 4) / (4 / 15)))


def test_a_covariates_origin_and_unit_change_no_figure():
    moved = failure_data(counts=COUNTS, covariates={"effort": 2e6 + 1000 * EFFORT})
    first, second = (fit(data, "weibull", covariates="effort").best for data in (DATA, moved))
    assert (second.mttf, second.remaining) == pytest.approx((first.mttf, first.remaining), rel=1e-5)
    assert second.covariates["effort"] == pytest.approx(first.covariates["effort"] / 1000, rel=1e-5)


def test_a_plan_sets_the_future_and_leaves_the_past():
    estimate = point_fit(DATA, "goel-okumoto", FitOptions(covariates=("effort",)))
    planned = estimate.with_plan({"Effort": [5, 1]})
    b, beta = estimate.curve.parameters["b"], estimate.curve.coefficients["effort"]
    for curve, efforts in ((estimate.curve, [2, 2, 2]), (planned.curve, [5, 1, 1])):
        paces = np.exp(beta * np.array(efforts))
        expected = curve.remaining * -np.expm1(-b * paces.cumsum())
        assert curve.further([1, 2, 3]) == pytest.approx(expected)
        assert curve.present_intensity == pytest.approx(curve.remaining * b * paces[0])
        assert curve.cumulative(DATA.times) == pytest.approx(estimate.curve.cumulative(DATA.times))
    ((low, high),) = LikelihoodRegion(planned.optimum, 0.9).further_bounds(np.zeros(1), np.ones(1))
    assert low < planned.curve.further(1) < high
    with pytest.raises(InputError, match="unknown covariate"):
        estimate.with_plan({"staff": 1})


@pytest.mark.parametrize(
    ("counts", "covariates", "status", "said"),
    [
        (COUNTS, {"x": EFFORT, "y": STAFF, "z": 2 * EFFORT + 1}, "no-finite", "x and z are coll"),
        (COUNTS, {"x": 0 * EFFORT + 7}, "no-finite", "x never changes"),
        (COUNTS[:4], {"x": EFFORT[:4], "y": STAFF[:4]}, "too-few-data", "at least 5 rows"),
        ([9, 0, 7, 0, 4, 0, 2], {"x": [0, 1, 0, 1, 0, 1, 0]}, "no-finite", "x grows without"),
    ],
)
def test_effects_that_cannot_be_estimated(counts, covariates, status, said):
    data = failure_data(counts=counts, covariates=covariates)
    result = fit(data, "goel-okumoto", covariates=covariates)
    assert result[0].status.startswith(status)
    assert said in result[0].note
    assert (result[0].covariates, result.subsets[0].status) == ({}, "ok")


def test_an_mttf_that_comes_from_less_testing_is_a_doubt():
    # The last rate is 2, and the mean is 10.
    data = failure_data(counts=[14, 14, 14, 14, 2, 2], covariates={"on": [1, 1, 1, 1, 0, 0]})
    (doubt,) = fit(data, "constant", covariates="on").doubts
    assert "20% of its mean pace" in doubt
    assert not fit(DATA, "goel-okumoto", covariates="effort").doubts


def test_subsets_are_the_separate_fits_best_first():
    result = fit(DATA, "goel-okumoto", covariates=["effort", "staff"])
    assert [each.covariates for each in result.subsets][:2] == [("effort",), ("effort", "staff")]
    assert len(result.subsets) == 4
    for each in result.subsets:
        alone = fit(DATA, "goel-okumoto", covariates=each.covariates, bounds=False).best
        assert each.aic == pytest.approx(alone.aic)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"models": "generalized-poisson", "covariates": "effort"}, "no Poisson process"),
        ({"models": "generalized-poisson", "change_point": "auto"}, "no Poisson process"),
        ({"change_point": 12}, "^change_point: .* below 12"),
        ({"change_point": "2026-03-02"}, "no dates"),
        ({"change_point": 3, "method": "line"}, "hand method"),
        ({"covariates": "efort"}, 'Did you mean "effort"'),
    ],
)
def test_refusals(options, said):
    with pytest.raises(InputError, match=said):
        fit(DATA, **options)
