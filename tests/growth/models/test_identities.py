"""What must hold for every model."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from predict.failures.reading import failure_data
from predict.growth.estimation.point import point_fit
from predict.growth.fitting import fit
from predict.growth.models.catalog import MODELS
from predict.growth.options import FitOptions

OPTIONS = FitOptions(removal_probability=0.9)
# Each model with those that it contains or tends to.
NESTED = {
    "goel-okumoto": ["constant"],
    "musa-okumoto": ["constant"],
    "power-law": ["constant"],
    "log-linear": ["goel-okumoto"],
    "inflection-s": ["log-linear"],
    "weibull": ["goel-okumoto", "rayleigh", "power-law"],
    "gamma": ["goel-okumoto", "delayed-s", "power-law"],
    "log-logistic": ["power-law"],
    "lognormal": ["power-law"],
    "frechet": ["power-law"],
    "pareto": ["goel-okumoto", "musa-okumoto"],
    "truncated-normal": ["log-linear"],
    "gompertz": ["log-linear"],
    "truncated-gumbel-min": ["log-linear"],
    "hyperexponential": ["constant"],
    "jelinski-moranda": ["constant"],
    "geometric": ["constant"],
    "generalized-poisson": ["constant"],
    "shooman-constant": ["constant"],
    "shooman-linear": ["constant"],
    "shooman-exponential": ["constant"],
}


def samples():
    generator = np.random.default_rng(7)
    for draws in (generator.pareto(1.1, 90), generator.weibull(1.5, 70) * 3):
        times = np.sort(draws[draws < 6])
        yield failure_data(times=times, end=6)
        yield failure_data(counts=np.histogram(times, 12, (0, 6))[0], lengths=[0.5] * 12)


SAMPLES = list(samples())
every_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)


@every_model
def test_the_intensity_is_the_slope_of_the_mean(model):
    fits = [point_fit(data, model, OPTIONS) for data in SAMPLES if data.kind in model.kinds]
    curves = [each.curve for each in fits if each.curve is not None]
    assert curves
    t, h = np.array([0.3137, 1.7321, 4.2718, 6.0101, 7.7777, 13.1313]), 1e-6
    for curve in curves:
        slope = (curve.cumulative(t + h) - curve.cumulative(t - h)) / (2 * h)
        assert curve.intensity(t) == pytest.approx(slope, rel=1e-4, abs=1e-6)
        assert curve.further(2) == pytest.approx(
            curve.cumulative(8) - curve.cumulative(6), abs=1e-9
        )


@pytest.mark.parametrize("data", SAMPLES[:2] + SAMPLES[3:], ids=["times", "counts", "peaked"])
def test_the_unit_of_time_changes_nothing(data):
    plain = fit(data, removal_probability=0.9)
    for factor in (3.6e9, 1e-9):
        scaled = fit(
            replace(data, times=data.times * factor, end=data.end * factor), removal_probability=0.9
        )
        shift = data.failures * np.log(factor) * (data.kind == "times")
        for before in plain.fits:
            after = scaled[before.model]
            assert (after.status, after.limit) == (before.status, before.limit)
            assert after.log_likelihood + shift == pytest.approx(before.log_likelihood, abs=1e-5)
            if before.status == "ok":
                assert after.intensity * factor == pytest.approx(before.intensity, rel=1e-3)
                assert (after.remaining or 0) == pytest.approx(before.remaining or 0, rel=1e-3)
                ends = np.array(after.bounds["intensity"]) * factor
                assert ends == pytest.approx(before.bounds["intensity"], rel=0.01)


gap_data = st.lists(st.integers(0, 300), min_size=3, max_size=25).flatmap(
    lambda gaps: st.integers(0, 500).map(
        lambda tail: failure_data(gaps=[1, *gaps], end=1 + sum(gaps) + tail)
    )
)
count_data = st.lists(st.integers(0, 30), min_size=3, max_size=15).map(
    lambda counts: failure_data(counts=counts)
)


@settings(max_examples=25)
@given(gap_data | count_data)
def test_no_model_fails_or_scores_below_one_that_it_contains(data):
    fits = {each.model: each for each in fit(data, bounds=False).fits}
    assert not [each for each in fits.values() if each.status == "failed"]
    for name, inner in NESTED.items():
        if name in fits and fits[name].log_likelihood is not None:
            for other in inner:
                assert fits[name].log_likelihood >= fits[other].log_likelihood - 1e-6, (name, other)
