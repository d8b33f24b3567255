"""From the figure to be shown and the two risks to the test plans, and their decisions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.forecasting.demonstration.decision import Crossing, first_crossing, first_inspection
from predict.forecasting.demonstration.result import (
    PLAN_TITLES,
    Demonstration,
    DemonstrationPlan,
    OperatingPoint,
    PlanBoundary,
)
from predict.forecasting.demonstration.rules import (
    StoppingRule,
    failures_allowed,
    fixed_rule,
    wald_rule,
)
from predict.formulas.arrays import Array
from predict.names import choose, option
from predict.units import HOURS_PER_MONTH, HOURS_PER_UNIT, parse_hours, parse_number, parse_share

MOST_FAILURES = 1000  # that a fixed-length plan may allow
_MOST_YEARS = 100_000
_LONG_YEARS = 5
# Truncated at twice the failures that reject the fixed-length test, Wald's test keeps close to
# its untruncated risks. At once that number, both are about a fifth higher.
_TRUNCATION = 2
_NOTABLY_HIGHER = 1.1
# The operating characteristic's points, as powers of the ratio: 0 and 1 are the two test MTTFs.
_POWERS = np.linspace(-1, 2, 25)

ASSUMPTIONS = (
    "The failure rate is constant: nothing is fixed during the test, and every failure counts, "
    "repeats included.",
    "The test uses the software as the field will, and the units' operating times add up.",
)


@dataclass(frozen=True)
class PlanTerms:
    """What the customer and the supplier agree on, and the units that the test has."""

    ratio: float
    consumer_risk: float
    producer_risk: float
    units: int
    stated_duty_cycle: float | None  # operating hours of each unit in a month
    agreed_plan: str | None  # one of PLAN_TITLES, if the user named it

    @property
    def duty_cycle(self) -> float:
        return self.stated_duty_cycle or HOURS_PER_MONTH

    @property
    def plan(self) -> str:
        return self.agreed_plan or "sequential"

    @property
    def pace(self) -> float:
        """Operating hours of all units in one hour of the calendar."""
        return self.units * self.duty_cycle / HOURS_PER_MONTH


def plan_terms(
    ratio: object,
    consumer_risk: object,
    producer_risk: object,
    units: object,
    duty_cycle: object,
    plan: str | None,
) -> PlanTerms:
    """The terms as a user gave them, checked."""
    with at_place(option("ratio")):
        if not 1 < (checked_ratio := parse_number(ratio)) <= 1000:
            raise InputError(
                f"{checked_ratio:g} will not do. This is the MTTF that should pass over the one to "
                "be shown: write a number above 1 and up to 1000, such as 2."
            )
    with at_place(option("units")):
        if (count := parse_number(units)) < 1 or count % 1:
            raise InputError("write a whole number of units, 1 or more.")
    hours = None if duty_cycle is None else _duty_cycle(duty_cycle)
    risks = _risk(consumer_risk, "consumer_risk"), _risk(producer_risk, "producer_risk")
    if plan is not None:
        plan = choose(plan, PLAN_TITLES, "plan", option("plan"))
    return PlanTerms(checked_ratio, *risks, int(count), hours, plan)


def _duty_cycle(given: object) -> float:
    with at_place(option("duty_cycle")):
        if isinstance(given, str) and given[:1].isalpha():
            from predict.catalog.tables import shipped_table

            table = shipped_table("duty-cycles")
            given = table.figure(table.row_key(given, "duty cycle"))
        if not 0 < (hours := parse_hours(given)) <= 31 * 24:
            raise InputError(
                "write each unit's test hours in a month: above 0, and 730 if continuous."
            )
    return hours


def _risk(given: object, keyword: str) -> float:
    with at_place(option(keyword)):
        if not 1e-9 <= (risk := parse_share(given)) < 0.5:
            raise InputError(
                f"{given} will not do. Write a risk above 0 (at least 1e-9) and below 0.5, such "
                "as 0.1 or 10%."
            )
    return risk


def plan_demonstration(
    metric: str,
    mttf: float,
    unit: str,
    terms: PlanTerms,
    data: FailureData | None = None,
    rate_draws: Array | None = None,
) -> Demonstration:
    """The plans that show `mttf`, in `unit`, which is the data's.

    `rate_draws` is a sample of the true failure rate per `unit`, for the chance of passing.
    """
    rules = _rules(terms)
    days_per_unit = HOURS_PER_UNIT[unit] / terms.pace / 24
    plans = {name: _plan(name, rule, mttf, terms, days_per_unit) for name, rule in rules.items()}
    if rate_draws is not None:
        for name, rule in rules.items():
            chance = float(rule.acceptance(np.minimum(rate_draws * mttf, 1e100)).mean())
            plans[name] = replace(plans[name], chance_of_passing=chance)
    exposure = terms.pace if data is not None and data.calendar else 1.0
    if data is None:
        doubts, notes = [], list(_on_the_length(plans["fixed"], terms))
    else:
        data.require_whole_counts("a demonstration test", "Count each failure once.")
        for name, rule in rules.items():
            plans[name] = _decided(plans[name], rule, _crossing(rule, data, exposure / mttf), mttf)
        doubts = [*data.doubts, *_on_the_data(data, terms)]
        doubts += _on_the_other_plan(plans, terms)
        doubts += _on_the_decision(rules[terms.plan], data, exposure / mttf)
        notes = list(data.warnings)
    (notes if data is None else doubts).extend(_on_the_risks(plans[terms.plan], terms))
    return Demonstration(
        metric,
        mttf,
        terms.ratio * mttf,
        terms.ratio,
        terms.consumer_risk,
        terms.producer_risk,
        unit,
        terms.units,
        terms.duty_cycle,
        terms.plan,
        plans["fixed"],
        plans["sequential"],
        plans["zero_failure"],
        HOURS_PER_UNIT[unit],
        data,
        exposure,
        operating_time=None if data is None else data.end * exposure,
        doubts=tuple(doubts),
        warnings=tuple(dict.fromkeys((*doubts, *notes))),
        assumptions=ASSUMPTIONS,
    )


def _rules(terms: PlanTerms) -> dict[str, StoppingRule]:
    agreed = terms.ratio, terms.consumer_risk, terms.producer_risk
    allowed = failures_allowed(*agreed, MOST_FAILURES)
    if allowed is None:
        raise InputError(
            f"a ratio of {terms.ratio:.10g} at these risks needs a test of over {MOST_FAILURES:,} "
            "failures, which is too long to run. Raise the ratio (1.5 to 3 is usual) or the risks.",
            option("ratio"),
        )
    return {
        "fixed": fixed_rule(allowed, terms.consumer_risk),
        "sequential": wald_rule(*agreed, _TRUNCATION * (allowed + 1)),
        "zero_failure": fixed_rule(0, terms.consumer_risk),
    }


def _plan(
    name: str, rule: StoppingRule, mttf: float, terms: PlanTerms, days_per_unit: float
) -> DemonstrationPlan:
    multiples = terms.ratio**_POWERS
    lengths = mttf * rule.expected_length(1 / multiples)
    curve = np.array([mttf * multiples, rule.acceptance(1 / multiples), lengths])
    accept, reject = (mttf * rule.accept).tolist(), (mttf * rule.reject).tolist()
    boundaries = tuple(
        PlanBoundary(failures, up_to if up_to > 0 else None, start)
        for failures, (up_to, start) in enumerate(zip(reject, [*accept, None], strict=True))
    )
    return DemonstrationPlan(
        accept[-1],
        len(accept) - 1,
        *rule.risks(terms.ratio),
        accept[0],
        lengths[_POWERS == 0].item(),
        lengths[_POWERS == 1].item(),
        accept[-1] * days_per_unit,
        tuple(OperatingPoint(*point) for point in curve.T.tolist()),
        boundaries if name in ("sequential", terms.plan) else None,
    )


def _crossing(rule: StoppingRule, data: FailureData, scale: float) -> Crossing:
    if data.kind == "counts" and len(data.times):
        return first_inspection(rule, data.times * scale, data.counts)
    return first_crossing(rule, data.times * scale, data.counts, data.end * scale)


def _decided(
    plan: DemonstrationPlan, rule: StoppingRule, crossing: Crossing, mttf: float
) -> DemonstrationPlan:
    if crossing.decision == "continue":
        further = mttf * (float(rule.accept[crossing.failures]) - crossing.time)
        return replace(plan, decision="continue", time_to_accept=further)
    return replace(
        plan,
        decision=crossing.decision,
        decided_at=mttf * crossing.time,
        decided_failures=crossing.failures,
        time_to_accept=0.0 if crossing.decision == "accept" else None,
    )


def _on_the_length(fixed: DemonstrationPlan, terms: PlanTerms) -> Iterator[str]:
    years = fixed.calendar_days / 365
    takes = f"takes {years:,.3g} years on {terms.units:,} unit{'s' * (terms.units > 1)}"
    if not years <= _MOST_YEARS:
        raise InputError(
            f"the fixed-length test {takes}, which is too long to run. Check the figure to be "
            f"shown and its unit, or give the number of units on test with {option('units')}."
        )
    if years > _LONG_YEARS:
        yield f"The fixed-length test {takes}. Give the number of units on test with --units."


def _on_the_risks(plan: DemonstrationPlan, terms: PlanTerms) -> Iterator[str]:
    for whose, true, asked in (
        ("consumer", plan.consumer_risk, terms.consumer_risk),
        ("producer", plan.producer_risk, terms.producer_risk),
    ):
        if true > _NOTABLY_HIGHER * asked:
            yield (
                f"The {PLAN_TITLES[terms.plan]} test's true {whose}'s risk is {100 * true:.3g}%, "
                f"above the {100 * asked:.3g}% asked for. The fixed-length test keeps to both "
                "risks."
            )


def _on_the_other_plan(plans: Mapping[str, DemonstrationPlan], terms: PlanTerms) -> Iterator[str]:
    fixed = plans["fixed"].decision
    if terms.agreed_plan is None and fixed not in ("continue", plans["sequential"].decision):
        yield (
            f"The fixed-length test would {fixed}. If that is the test that was agreed on, give "
            "--plan fixed."
        )


def _on_the_data(data: FailureData, terms: PlanTerms) -> Iterator[str]:
    from predict.growth.trend import trend

    if data.calendar:
        yield (
            f"Time is on the calendar. The decision holds only if {terms.units:,} "
            f"unit{'s each' if terms.units > 1 else ''} ran {terms.duty_cycle:g} hours a month "
            "throughout. If not, set --units and --duty-cycle, or give the test hours of all units "
            "with --hours-per-day or --hours-per-interval."
        )
    if data.failures and (found := trend(data)).verdict != "stable":
        yield (
            f"The failure rate is {'falling' if found.verdict == 'growth' else 'rising'} (Laplace "
            f"factor {found.laplace:.2f}), and the risks hold only for a constant rate. If the "
            "software changed during the test, start again from that change with --first."
        )


def _on_the_decision(rule: StoppingRule, data: FailureData, scale: float) -> Iterator[str]:
    crossing, end = _crossing(rule, data, scale), data.end * scale
    if data.kind == "counts" and data.failures:
        late = data.times * scale
        extremes = (np.append(0, late[:-1]), late)
        others = {first_crossing(rule, times, data.counts, end).decision for times in extremes}
        if others := others - {crossing.decision}:
            yield (
                "The failures are counted by interval, and the test is judged at each interval's "
                f"end. Their exact times could make the decision {' or '.join(sorted(others))}."
            )
    now = first_inspection(rule, np.array([end]), np.array([data.failures]))
    later = data.failures - crossing.failures
    overran = end > rule.accept[-1]
    # Past the plan's end, only the failures' own rate can say which side they are on.
    side = "accept" if data.failures * rule.accept[-1] < end * len(rule.accept) else "reject"
    standing = side if overran else now.decision
    if crossing.decision != "continue" and standing not in (crossing.decision, "continue"):
        yield (
            f"The test was decided at its first boundary, but the data go on, with {later:,.0f} "
            f"more failure{'s' * (later != 1)}. Taken as a whole, they point to {standing}."
        )
