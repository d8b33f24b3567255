"""Bounds, against closed forms and a plain Monte Carlo run."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import norm, poisson

import predict
from predict.formulas.counts import poisson_bounds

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


@pytest.mark.parametrize("of_growth", [1.25, 3.5])
def test_mixed_components_match_monte_carlo(pump, of_growth):
    components = {
        "a": {"size": {"new": 30}, "density": {"fielded": 1}},
        "b": {"size": {"new": 40}, "density": {"lookup": "keene", "row": 4}, "growth": {"rate": 9}},
    }
    project = pump(components=components, requirement={"month": 24, "mttcf": 60_000})
    prediction = run(project | {"uncertainty": {"growth_rate": of_growth}})
    scope, sizing, density, growth = np.random.default_rng(1).standard_normal((4, 2_000_000)) / Z95
    for month in (1, 8, 24, 48):
        defects = sum(
            n
            * 1.5**scope
            * 1.25**sizing
            * factor**density
            * (np.exp(-q * (month - 1) / 48) - np.exp(-q * month / 48))
            for n, factor, q in ((30, 3.5, 6 * of_growth**growth), (40, 6, 9 * of_growth**growth))
        )
        found = prediction.total.months[month - 1].bounds["defects"]
        # A bound that is orders of magnitude from the point is held by its rank, not its value.
        assert [np.mean(defects < bound) for bound in found] == approx([0.05, 0.95], abs=0.001)
        if of_growth == 1.25:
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


def test_a_wide_growth_error_alone(pump):
    total = run(pump(uncertainty={"scope": 1, "sizing": 1, "density": 1, "growth_rate": 3.5})).total
    rates = 6 * 3.5 ** (norm.ppf((np.arange(200_000) + 0.5) / 200_000) / Z95)
    for month in (1, 4, 8, 12, 24, 48):
        defects = 30.5 * (np.exp(-rates * (month - 1) / 48) - np.exp(-rates * month / 48))
        found = total.months[month - 1]
        low, high = np.quantile(defects, [0.05, 0.95])
        assert found.bounds["defects"] == approx((low, max(high, found.defects)), rel=0.015)


def test_errors_of_the_severe_fraction_and_the_restore_time(pump):
    errors = {"scope": 1.5, "sizing": 1, "density": 2, "growth_rate": 1}
    total = run(pump(uncertainty=errors | {"severe_fraction": 3, "restore": 2})).total
    for month in (total.months[11], total.testing_months[2]):
        down = month.mtswr_hours / month.mttcf_hours
        of_all, of_critical, of_downtime = (
            math.exp(math.hypot(*map(math.log, factors)))
            for factors in ((1.5, 2), (1.5, 2, 3), (1.5, 2, 3, 2))
        )
        assert month.bounds["mttf_hours"][1] == approx(month.mttf_hours * of_all)
        assert month.bounds["mttcf_hours"][1] == approx(month.mttcf_hours * of_critical)
        assert 1 / month.bounds["availability"][0] - 1 == approx(down * of_downtime)


def test_no_draw_makes_more_than_all_failures_severe(pump):
    errors = {"scope": 1, "sizing": 1, "density": 1, "growth_rate": 1, "severe_fraction": 3}
    month = run(pump(severe_fraction=0.9, uncertainty=errors)).total.months[0]
    assert month.bounds["critical_failure_rate"] == approx(
        (month.failure_rate * 0.3, month.failure_rate)
    )


def test_all_errors_together_match_monte_carlo(pump):
    components = {
        "a": {"size": {"new": 30}, "density": {"fielded": 1}, "severe_fraction": 0.4},
        "b": {"mttcf": 3000, "error_factor": 2, "restore": [{"time": 5}]},
    }
    errors = {"growth_rate": 3.5, "severe_fraction": 3.4, "restore": 2}
    requirement = {"months": [1, 12], "availability": 0.998, "mttcf": 1000}
    prediction = run(pump(components=components, uncertainty=errors, requirement=requirement))
    normal = np.random.default_rng(2).standard_normal((6, 1_000_000)) / Z95
    scope, sizing, density, growth, severe, restore = normal
    year = 30 * 1.5**scope * 1.25**sizing * 3.5**density * -np.expm1(-1.5 * 3.5**growth)
    of_a, of_b = year * np.minimum(0.4 * 3.4**severe, 1) / 8760, 2**density / 3000
    down = (of_a * 0.6475 + of_b * 5) * 2**restore
    met = (1 / (of_a + of_b) >= 1000) & (1 / (1 + down) >= 0.998)
    assert prediction.requirement.probability == approx(met.mean(), abs=0.004)
    first = prediction.total.years[0]
    assert first.bounds["mttcf_hours"] == approx(
        np.quantile(1 / (of_a + of_b), [0.05, 0.95]), rel=0.01
    )
    assert first.bounds["defects"] == approx(np.quantile(year, [0.05, 0.95]), rel=0.01)
    seen = np.random.default_rng(3).poisson(year)
    assert first.bounds["count"] == approx(np.quantile(seen, [0.05, 0.95]), abs=1)


@pytest.mark.parametrize("size", [0.001, 0.7, 6, 25, 900])
def test_with_no_errors_a_years_count_is_poisson(pump, size):
    none = dict.fromkeys(["scope", "sizing", "density", "growth_rate"], 1)
    components = {"a": {"size": {"new": size}, "density": {"fielded": 1}}}
    for year in run(pump(components=components, uncertainty=none)).total.years:
        assert year.bounds["count"] == tuple(poisson.ppf([0.05, 0.95], year.defects))


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.99])
def test_count_bounds_match_scipys_mixture(confidence):
    medians = np.array([0.02, 1.5, 12, 70, 400])
    means = np.outer(medians, np.exp(0.6 * norm.ppf((np.arange(2000) + 0.5) / 2000)))
    bounds = poisson_bounds(means, confidence)
    for ends, level in zip(bounds, ((1 - confidence) / 2, (1 + confidence) / 2), strict=True):
        below, through = (poisson.cdf(ends[:, None] - n, means).mean(axis=1) for n in (1, 0))
        slack = np.where(ends < 100, 1e-4, 0.003)
        assert (below < level + slack).all()
        assert (through >= level - slack).all()


def test_a_large_count_varies_independently_of_the_growth_rate(pump):
    errors = {"scope": 1, "sizing": 1, "density": 1, "growth_rate": 1.2}
    components = {"a": {"size": {"new": 500}, "density": {"fielded": 1}}}
    year = run(pump(components=components, uncertainty=errors)).total.years[0]
    random = np.random.default_rng(6)
    rates = 1.5 * 1.2 ** (random.standard_normal(200_000) / Z95)
    seen = random.poisson(-500 * np.expm1(-rates))
    assert year.bounds["count"] == approx(np.quantile(seen, [0.05, 0.95]), abs=1)
