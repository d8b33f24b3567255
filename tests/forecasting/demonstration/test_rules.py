"""Test plans against published figures, closed forms and simulation."""

import csv

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import predict
from predict.forecasting.demonstration.decision import first_crossing
from predict.forecasting.demonstration.rules import StoppingRule, fixed_rule, wald_rule


@pytest.mark.parametrize(
    ("ratio", "risk", "allowed", "length"),
    [(2, 0.1, 14, 20.12801), (2, 0.2, 6, 9.07539), (1.5, 0.1, 40, 49.39016)],
)
def test_fixed_plans(ratio, risk, allowed, length):
    found = predict.demonstrate(mttf=1, ratio=ratio, consumer_risk=risk, producer_risk=risk).fixed
    assert (found.accept_at_most, found.duration) == (allowed, approx(length, abs=1e-5))
    assert found.consumer_risk == approx(risk)
    assert found.producer_risk == approx(stats.poisson.sf(allowed, length / ratio), rel=1e-4)


def test_unequal_risks_are_not_swapped():
    found = predict.demonstrate(mttf=1, ratio=3, consumer_risk=0.05, producer_risk="30%")
    allowed = next(
        c for c in range(99) if stats.poisson.sf(c, stats.chi2.ppf(0.95, 2 * c + 2) / 6) <= 0.3
    )
    assert (found.fixed.accept_at_most, found.fixed.consumer_risk) == (allowed, approx(0.05))
    assert found.sequential.shortest_duration == approx(np.log(0.7 / 0.05) * 1.5)
    assert found.sequential.boundaries[3].reject_up_to == approx(np.log(27 * 0.3 / 0.95) * 1.5)


def test_the_plan_without_failures():
    found = predict.demonstrate(mttf=1).zero_failure
    assert (found.duration, found.producer_risk) == approx((2.302585, 1 - 0.1**0.5))
    assert found.expected_duration_at_mttf == approx(0.9)


def test_walds_boundaries():
    row = predict.demonstrate(mttf=0.5).sequential.boundaries[16]
    assert (row.failures, row.accept_from, row.reject_up_to) == approx((16, 13.287579, 8.893130))


def test_a_long_fixed_plan_keeps_its_digits():
    rule, rates = fixed_rule(1000, 0.1), np.array([0, 1e-3, 0.9, 1, 1.1])
    assert rule.acceptance(rates) == approx(stats.poisson.cdf(1000, rates * rule.accept[0]))


def test_published_plans(public_data):
    def rows(name):
        with (public_data / "plans" / name).open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    boundaries, plans = rows("sequential_plan_boundaries.csv"), rows("sequential_plan_risks.csv")
    assert len(plans) == 8
    for plan in plans:
        own = [row for row in boundaries if row["plan"] == plan["plan"]]
        accept = [float(row["accept_at_or_above"]) for row in own if row["accept_at_or_above"]]
        reject = [float(row["reject_at_or_below"] or "-inf") for row in own]
        risks = StoppingRule(np.array(accept), np.array(reject)).risks(
            float(plan["discrimination"])
        )
        listed = float(plan["computed_beta"]), float(plan["computed_alpha"])
        assert 100 * np.array(risks) == approx(listed, abs=0.051)


@pytest.mark.parametrize("rate", [0.3, 0.7, 1.0])
@pytest.mark.parametrize(
    "rule", [wald_rule(2, 0.1, 0.1, 30), wald_rule(3, 0.05, 0.3, 3), fixed_rule(6, 0.2)]
)
def test_risks_and_lengths_against_simulation(rule, rate):
    runs, most = 40_000, len(rule.accept)
    times = np.random.default_rng(0).exponential(1 / rate, (runs, most)).cumsum(axis=1)
    # Before failure n + 1, the test either reaches accept[n], or that failure may reject.
    accepts, rejects = times >= rule.accept, times <= rule.reject[1:]
    at, each = (accepts | rejects).argmax(axis=1), np.arange(runs)
    accepted = accepts[each, at]
    lengths = np.where(accepted, rule.accept[at], times[each, at])
    assert rule.acceptance(np.array([rate])) == approx(accepted.mean(), abs=0.008)
    assert rule.expected_length(np.array([rate])) == approx(lengths.mean(), rel=0.015)
    for run in range(100):
        found = first_crossing(rule, times[run], np.ones(most), times[run, -1])
        assert (found.decision == "accept", found.time) == (accepted[run], lengths[run])
