"""Bounds, against closed forms and a plain Monte Carlo run."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import predict

Z95 = 1.6448536


def run(project):
    return predict.run(predict.load_project(project))


def test_worked_example(pump):
    assert run(pump()).total.bounds["fielded_defects"] == approx((8.022, 115.96), rel=1e-4)


@pytest.mark.parametrize("confidence", [0.5, 0.8, 0.99, 0.99999])
def test_lognormal_at_any_confidence(pump, confidence):
    total = run(pump(confidence=confidence, uncertainty={"growth_rate": 1, "density": 6})).total
    sigma = math.hypot(*map(math.log, (1.5, 1.25, 6))) / Z95
    factor = math.exp(sigma * NormalDist().inv_cdf((1 + confidence) / 2))
    assert total.months[11].bounds["mttcf_hours"] == approx(
        (40280.85 / factor, 40280.85 * factor), rel=1e-4
    )


def test_no_errors_no_spread(pump):
    none = dict.fromkeys(["scope", "sizing", "density", "growth_rate"], 1)
    assert run(pump(uncertainty=none)).total.months[0].bounds["defects"] == approx([3.583844] * 2)


def test_growth_error_alone(pump):
    errors = {"scope": 1, "sizing": 1, "density": 1, "growth_rate": 1.25}
    exact = [30.5 * (math.exp(-q * 47 / 48) - math.exp(-q)) for q in (6 * 1.25, 6 / 1.25)]
    assert run(pump(uncertainty=errors)).total.months[47].bounds["defects"] == approx(
        exact, rel=1e-4
    )


def test_mixed_components_match_monte_carlo(pump):
    components = {
        "a": {"size": {"new": 30}, "density": {"fielded": 1}},
        "b": {"size": {"new": 40}, "density": {"lookup": "keene", "row": 4}, "growth": {"rate": 9}},
    }
    prediction = run(pump(components=components, requirement={"month": 24, "mttcf": 60_000}))
    scope, sizing, density, growth = np.random.default_rng(1).standard_normal((4, 2_000_000)) / Z95
    for month in (1, 8, 24, 48):
        defects = sum(
            n
            * 1.5**scope
            * 1.25**sizing
            * factor**density
            * (np.exp(-q * (month - 1) / 48) - np.exp(-q * month / 48))
            for n, factor, q in ((30, 3.5, 6 * 1.25**growth), (40, 6, 9 * 1.25**growth))
        )
        found = prediction.total.months[month - 1].bounds["defects"]
        assert found == approx(np.quantile(defects, [0.05, 0.95]), rel=0.01)
        if month == 24:
            chance = np.mean(730 / (0.02 * defects) >= 60_000)
            assert prediction.requirement.probability == approx(chance, abs=0.003)


def test_shares_of_the_spread(pump):
    variances = [math.log(factor) ** 2 for factor in (1.5, 1.25, 3.5, 1)]
    shares = run(pump(uncertainty={"growth_rate": 1})).spread_shares
    assert list(shares.values()) == approx([each / sum(variances) for each in variances])


def test_requirement(pump):
    # MTTCF is 10,184.59 h in month 1, and grows by exp(1/8) a month.
    verdict = run(pump(requirement={"mttcf": 20_000}, uncertainty={"growth_rate": 1})).requirement
    sigma = math.hypot(*map(math.log, (1.5, 1.25, 3.5))) / Z95
    assert (verdict.met, verdict.first_month) == (False, 7)
    assert verdict.probability == approx(
        NormalDist().cdf(math.log(10184.59 / 20_000) / sigma), abs=1e-3
    )


factors = st.floats(1, 8)
errors = st.fixed_dictionaries(dict.fromkeys(["scope", "sizing", "growth_rate"], factors))


@given(st.floats(0.01, 0.99), errors)
def test_splitting_a_component_changes_nothing(pump, share, uncertainty):
    other = {"size": {"new": 5}, "density": {"lookup": "keene", "row": 3}, "growth": "fast"}

    def total(*sizes):
        parts = {
            f"c{i}": {"size": {"new": s}, "density": {"fielded": 0.5}} for i, s in enumerate(sizes)
        }
        return run(pump(components=parts | {"other": other}, uncertainty=uncertainty)).total

    whole, split = total(60), total(60 * share, 60 * (1 - share))
    assert split.bounds["fielded_defects"] == approx(whole.bounds["fielded_defects"])
    for a, b in zip(split.months, whole.months, strict=True):
        assert (a.mttcf_hours, *a.bounds["mttcf_hours"]) == approx(
            (b.mttcf_hours, *b.bounds["mttcf_hours"])
        )


@given(errors, factors, st.floats(0.05, 0.999), st.floats(0.1, 30))
def test_bounds_contain_the_point(pump, uncertainty, density, confidence, rate):
    uncertainty["density"] = density
    total = run(pump(uncertainty=uncertainty, confidence=confidence, growth={"rate": rate})).total
    for owner in (total, *total.months, *total.testing_months):
        for key, (low, high) in owner.bounds.items():
            assert low <= getattr(owner, key) <= high
