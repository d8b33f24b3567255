"""`demonstrate`: test plans for a stated figure or for a project's requirement."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.forecasting.demonstration.planning import plan_demonstration, plan_terms
from predict.forecasting.demonstration.result import Demonstration
from predict.names import option
from predict.plurals import count
from predict.targets import METRICS, in_unit, parse_value
from predict.tracking.advice import (
    dropped_sentence,
    unconfirmed_doubts,
    unstated_end_doubts,
    window_doubts,
)
from predict.units import parse_unit

if TYPE_CHECKING:
    from predict.project.loading import Project


def demonstrate(
    data: FailureData | None = None,
    *,
    mttf: float | str | None = None,
    mttcf: float | str | None = None,
    ratio: float | str = 2,
    consumer_risk: float | str = 0.1,
    producer_risk: float | str = 0.1,
    units: int = 1,
    duty_cycle: float | str | None = None,
    project: "Project | None" = None,
    component: str | None = None,
    time_unit: str | None = None,
    plan: str | None = None,
) -> Demonstration:
    """Plan a fixed-length and a sequential acceptance test, and decide them from failure data.

    Parameters
    ----------
    data : the test's failures so far, with a unit of time. Time is that of all units together.
    mttf, mttcf : the figure to be shown: one of the two, as text such as "500 h" or as a number
        in the data's unit. With `mttcf`, only critical failures count.
    ratio : the discrimination ratio. Software this many times better than the figure should pass.
    consumer_risk : the chance of accepting software that is exactly at the figure, as a share.
    producer_risk : the chance of rejecting software at `ratio` times the figure, as a share.
    units : the number of units on test at once.
    duty_cycle : each unit's test hours in a month, or a name such as "office". With `units`, it
        gives the calendar time. The default is the project's, or else 730.
    project : gives the chance of passing, and its requirement gives the figure if none is stated.
    component : the one component of the project that is on test. Times are then its own hours.
    time_unit : without data, the unit of bare numbers and of the result. The default is hours.
    plan : the test that was agreed on, which gives the decision: "sequential" (the default),
        "fixed" or "zero-failure".

    Examples
    --------
    >>> plan = predict.demonstrate(mttf="500 h").fixed
    >>> round(plan.duration), plan.accept_at_most
    (10064, 14)
    >>> data = predict.failure_data(times=[900], end=3000, unit="hours")
    >>> predict.demonstrate(data, mttf="500 h").decision
    'accept'
    """
    terms = plan_terms(ratio, consumer_risk, producer_risk, units, duty_cycle, plan)
    unit = "hour"
    if data is not None:
        if time_unit is not None:
            raise InputError("the data have their own unit. Leave this out.", option("time_unit"))
        data.hours_per_unit("a demonstration test")
        unit = data.unit or unit
    elif time_unit is not None:
        with at_place(option("time_unit")):
            unit = parse_unit(time_unit)
    if mttf is not None and mttcf is not None:
        raise InputError(f"give this or {option('mttcf')}, and not both.", option("mttf"))
    metric, given, shown = ("mttcf", mttcf, None) if mttf is None else ("mttf", mttf, None)
    if given is not None:
        with at_place(option(metric)):
            shown = parse_value(METRICS[metric], given, in_unit(unit))
    if project is not None:
        from predict.tracking.demonstration_project import plan_for_project

        result = plan_for_project(project, component, metric, shown, unit, terms, data)
    elif component is not None:
        raise InputError(f"this is a project's. Give {option('project')}.", option("component"))
    elif shown is None:
        raise InputError(
            f"say what the test is to show, as in {option('mttf', '500h')} or "
            f"{option('mttcf', '5000h')}, or give {option('project')} with a requirement."
        )
    else:
        result = plan_demonstration(metric, shown, unit, terms, data)
    doubts = (*result.doubts, *_on_what_is_counted(result))
    warnings = tuple(dict.fromkeys((*doubts, *result.warnings)))
    return replace(result, doubts=doubts, warnings=warnings)


def _on_what_is_counted(result: Demonstration) -> Iterator[str]:
    if (data := result.data) is None:
        return
    critical = result.metric == "mttcf"
    for each in data.filters:
        if each.dropped and (each.dropped_severe or not (critical and each.by_severity)):
            yield (
                f"{dropped_sentence(each)} The test must count every "
                f"{'critical ' * critical}failure of the software on test."
            )
    yield from window_doubts(data)
    if result.decision != "reject":
        yield from unconfirmed_doubts(data, share=0)
        if repeats := data.ruled_out.get("duplicates"):
            yield (
                f"The count leaves out {count(repeats, 'duplicate')}. A failure that comes again "
                "counts again in this test: if they are such repeats, give --keep duplicates."
            )
    if result.decision == "continue" or (result.decision == "reject" and data.starts_at_a_failure):
        yield from unstated_end_doubts(data)
    chosen = any(each.by_severity for each in data.filters)
    if critical and data.failures and not chosen and result.decision != "accept":
        if data.severe_share is None:
            yield (
                "Every failure in the data is counted as critical. If some are not, count only the "
                "critical ones with --severity."
            )
        elif data.severe_share < 1:
            yield (
                f"Every failure is counted as critical, though only {data.severe_share:.0%} are "
                "marked as severe. Name the severities that count with --severity."
            )
