"""Statuses, on the cases where other tools have gone wrong and on the public data."""

import csv

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from predict.failures.reading import failure_data, read_failures
from predict.growth.estimation.point import point_fit
from predict.growth.fitting import fit
from predict.growth.models.poisson import PoissonFamily

TIMES = np.array([2, 5, 9, 15, 24, 38, 60, 100])


def exponential(**given):
    return fit(failure_data(**given), "goel-okumoto").fits[0]


@pytest.mark.parametrize(
    ("given", "a", "intensity"),
    [
        ({"times": TIMES}, 8.78929, 0.0190232),
        ({"times": TIMES * 3.6e6}, 8.78929, 0.0190232 / 3.6e6),
        ({"times": TIMES, "end": 300}, 8.00061, 1.93185e-5),
        ({"times": TIMES, "last": 6}, 8.86936, None),
        ({"times": [2, 5, 5, 5, 24, 38, 60, 100]}, 8.58080, None),
    ],
)
def test_small_sets(given, a, intensity):
    result = exponential(**given)
    assert result.parameters["a"] == pytest.approx(a, rel=1e-6)
    assert intensity is None or result.intensity == pytest.approx(intensity, rel=5e-6)


@pytest.mark.parametrize("times", [[2, 5, 5, 5, 24, 38, 60, 100], [0, 0, 5, 9, 24, 38, 60, 100]])
def test_ties_and_zeros_send_no_model_to_infinity(times):
    result = fit(failure_data(times=times))
    assert all(-60 < each.log_likelihood < -15 for each in result.fits)
    assert "half the recording resolution" in result["schick-wolverton"].note
    assert not result["goel-okumoto"].note.count("resolution")


def test_failures_at_time_zero_give_no_false_maximum():
    assert point_fit(failure_data(times=[0, 0, 0], end=5), "jelinski-moranda").curve is None
    assert point_fit(failure_data(times=[0, 0, 0, 0, 1], end=3), "geometric").log_likelihood < 0


def test_a_zero_counts_as_half_the_resolution():
    rest = [5, 9, 24, 38, 60, 100]
    zero = fit(failure_data(times=[0, *rest]), "weibull", resolution=1).fits[0]
    half = fit(failure_data(times=[0.5, *rest]), "weibull").fits[0]
    assert zero.parameters == pytest.approx(half.parameters)


def test_decay_has_no_total_but_fits_a_power_law():
    result = fit(failure_data(gaps=[50, 40, 30, 20, 10, 5]))
    steady = 6 * np.log(6 / 155) - 6
    for model in ("goel-okumoto", "jelinski-moranda"):
        assert (result[model].status, result[model].limit) == ("no-finite-estimate", "constant")
        assert result[model].log_likelihood == pytest.approx(steady)
    logs = np.log(155 / np.cumsum([50, 40, 30, 20, 10, 5]))
    assert result["power-law"].parameters["c"] == pytest.approx(6 / logs.sum())


def test_rising_counts():
    result = fit(failure_data(counts=[1, 2, 4, 7, 11]), "goel-okumoto")
    assert (result.fits[0].status, result.trend.verdict) == ("no-finite-estimate", "decay")
    assert result.fits[0].contradicts_trend


def test_all_failures_in_the_first_interval():
    result = exponential(counts=[9, 0, 0, 0, 0])
    assert result.status == "no-finite-estimate"
    assert "first interval" in result.note
    assert "growth" not in result.note
    assert result.log_likelihood == pytest.approx(9 * np.log(9) - 9 - np.log(362880))


@pytest.mark.parametrize("model", ["weibull", "gamma", "gompertz", "inflection-s"])
def test_a_spike_has_no_estimate(model):
    assert point_fit(failure_data(counts=[0, 0, 4, 7, 0]), model).status == "no-finite-estimate"
    tied = point_fit(failure_data(times=[5, 5, 5, 5], end=9), model)
    assert (tied.status, tied.log_likelihood) == ("no-finite-estimate", None)


@pytest.mark.parametrize("given", [{"times": [4, 4, 4]}, {"counts": [0, 0, 6]}])
@pytest.mark.parametrize("model", ["power-law", "log-linear"])
def test_all_failures_at_the_very_end(model, given):
    assert point_fit(failure_data(**given), model).status == "no-finite-estimate"


def test_a_level_ridge_is_not_a_failure():
    result = point_fit(failure_data(counts=[30, 60, 30]), "hyperexponential")
    best_falling = stats.poisson.logpmf([30, 60, 30], [45, 45, 30]).sum()
    assert result.log_likelihood == pytest.approx(best_falling, abs=1e-4)


def test_leading_zeros_count():
    result = point_fit(failure_data(counts=[0, 0, 0, 4, 9, 6, 3, 1]), "rayleigh")
    assert result.curve.parameters["a"] == pytest.approx(33.6551, rel=2e-6)


def test_a_maximum_that_barely_exists():
    result = exponential(times=[10, 30, 50, 70, 89.9], end=100)
    assert result.parameters["a"] == pytest.approx(2086, abs=1)
    assert result.bounds["remaining"][1] == np.inf


@given(st.lists(st.integers(1, 1000), min_size=2, max_size=30))
def test_goel_okumoto_exists_exactly_when_the_mean_time_is_early(times):
    assume(2 * sum(times) != 1000 * len(times))
    status = point_fit(failure_data(times=sorted(times), end=1000), "goel-okumoto").status
    assert status == ("ok" if np.mean(times) < 500 else "no-finite-estimate")


@pytest.mark.parametrize(
    "given", [{"times": [], "end": 100}, {"counts": [0, 0], "ends": [50, 100]}]
)
def test_no_failures_still_bound_the_rate(given):
    result = fit(failure_data(**given))
    assert {each.status for each in result.fits} == {"too-few-data"}
    assert result["constant"].bounds["intensity"] == pytest.approx((0, -np.log(0.05) / 100))
    assert result.best is None


def test_one_failure_is_too_few():
    assert {each.status for each in fit(failure_data(times=[7])).fits} == {"too-few-data"}


def test_one_models_failure_leaves_the_others_alone(monkeypatch):
    data = failure_data(times=TIMES)
    before = [(each.model, each.aic) for each in fit(data, bounds=False).fits]
    sound = PoissonFamily.likelihood_terms

    def broken(family, shape):
        if family.name == "gamma":
            raise FloatingPointError("broken on purpose")
        return sound(family, shape)

    monkeypatch.setattr(PoissonFamily, "likelihood_terms", broken)
    *others, last = fit(data, bounds=False).fits
    assert (last.model, last.status) == ("gamma", "failed")
    assert [(each.model, each.aic) for each in others] == [
        row for row in before if row[0] != "gamma"
    ]


@pytest.fixture(scope="module")
def public_fits(public_data):
    folder, fits = public_data / "failures", {}
    for row in csv.DictReader((folder / "index.csv").read_text().splitlines()):
        end = float(row["end_of_observation"]) if row["kind"] == "times" else None
        data = read_failures(folder / f"{row['name']}.{row['kind']}.csv", end=end)
        fits[row["name"]] = fit(data, bounds=False)
    return fits


def test_public_sets_reach_the_best_known_likelihood(public_data, public_fits):
    rows = list(
        csv.DictReader((public_data / "failures" / "best_known.csv").read_text().splitlines())
    )
    assert len(rows) == 43 * 17
    for row in rows:
        ours = public_fits[row["dataset"]][row["model"]].log_likelihood
        assert ours >= float(row["best"]) - 0.01, row
    assert "failed" not in {each.status for result in public_fits.values() for each in result.fits}


def test_public_sets_without_a_goel_okumoto_maximum(public_fits):
    without = {
        name for name, result in public_fits.items() if result["goel-okumoto"].status != "ok"
    }
    assert without == {"sys1g", "sys2g", "sys5g", "ss2", "ss2g"}


@pytest.mark.parametrize("name", ["sys3", "sys4", "sys27"])
def test_a_perfect_product_is_never_recommended(public_fits, name):
    result = public_fits[name]
    perfect = result["jelinski-moranda"]
    assert (perfect.status, perfect.parameters["N"], perfect.intensity) == (
        "ok",
        result.data.failures,
        0,
    )
    ranked = [each for each in result.fits if each.status == "ok"]
    assert all(each.intensity == 0 for each in ranked[ranked.index(perfect) :])
    assert result.best.intensity > 0
