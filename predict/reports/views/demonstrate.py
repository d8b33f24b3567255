"""What `predict demonstrate` says."""

from collections.abc import Callable

from predict.forecasting.demonstration.result import PLAN_TITLES, Demonstration, DemonstrationPlan
from predict.reports.numbers import count, figure, percent
from predict.reports.page import Page
from predict.reports.terms import add_terms
from predict.reports.views.failures import show_reading
from predict.reports.views.provenance import add_sources

_MOST_BOUNDARIES = 12
_EVERY_NTH_POINT = 4
_TONES = {"accept": "good", "reject": "bad", "continue": ""}


def demonstration_page(result: Demonstration, whole: bool = False) -> Page:
    result, name = result.for_display(), result.metric.upper()
    title = f"A test to show an {name} of {_time(result, result.mttf)}"
    page = Page(f"{result.project}: a{title[1:]}" if result.project else title)
    if result.data is not None:
        show_reading(page, result.data)
        page.text(decision_sentence(result), _TONES[result.decision or "continue"])
    page.doubts(d for d in result.doubts if not result.data or d not in result.data.doubts)
    if result.basis:
        page.text(result.basis)
    if result.predicted_mttf is not None:
        page.text(
            f"The project predicts an {name} of {_time(result, result.predicted_mttf, 3)}. From "
            "the prediction's bounds, the chance that this software passes is "
            f"{percent(result.fixed.chance_of_passing)} in the fixed-length test and "
            f"{percent(result.sequential.chance_of_passing)} in the sequential test."
        )
    page.text(
        f"The fixed-length test runs for {_time(result, result.fixed.duration)} of operation, and "
        f"accepts with at most {count(result.fixed.accept_at_most, _noun(result))}. The consumer's "
        f"risk is the chance of accepting a true {name} of {_time(result, result.mttf)}. The "
        f"producer's is the chance of rejecting one of {_time(result, result.upper_mttf)}."
    )
    _add_plans(page, result)
    _add_boundaries(page, result, whole)
    _add_characteristic(page, result, whole)
    page.bullets("Warnings", (text for text in result.warnings if text not in result.doubts))
    page.bullets("Assumptions", result.assumptions)
    if result.sources:
        add_sources(page, result.sources)
    return page


def full_demonstration_page(result: Demonstration) -> Page:
    page = demonstration_page(result, whole=True)
    page.title_block(result.document)
    plans = ("Fixed-length test", "Sequential test", "Zero-failure test")
    add_terms(page, "MTTF, MTTCF", "Critical failure", *plans)
    return page


def decision_sentence(result: Demonstration) -> str:
    plan, title, noun = result.agreed, PLAN_TITLES[result.plan], _noun(result)
    if plan.decision == "continue" and result.data:
        days = (plan.time_to_accept or 0) * plan.calendar_days / plan.duration
        on_the_calendar = f" That is {figure(days)} more days." * result.data.calendar
        return (
            f"CONTINUE the {title} test: {count(result.data.failures, noun)} in "
            f"{_time(result, result.operating_time)} of operation decide nothing yet. Another "
            f"{_time(result, plan.time_to_accept)} without a {noun} would accept."
            f"{on_the_calendar}"
        )
    return (
        f"{str(plan.decision).upper()}: the {title} test was decided after "
        f"{_time(result, plan.decided_at)} of operation, with "
        f"{count(plan.decided_failures or 0, noun)}."
    )


def unit_label(result: Demonstration) -> str:
    return "h" if result.unit == "hour" else f"{result.unit}s"


def _noun(result: Demonstration) -> str:
    return "critical failure" if result.metric == "mttcf" else "failure"


def _time(result: Demonstration, value: float | None, digits: int = 6) -> str:
    return f"{_amount(value, digits)} {unit_label(result)}"


def _amount(value: float | None, digits: int = 6) -> str:
    """Times that go into a contract keep their whole digits."""
    if value is not None and digits > 3 and 1000 <= value < 1e15:
        return f"{value:,.0f}"
    return figure(value, min(digits, 4))


def _risk(value: float) -> str:
    return f"{100 * value:.3g}%"


def _add_plans(page: Page, result: Demonstration) -> None:
    unit, name = unit_label(result), result.metric.upper()
    expected = f"Expected length at an {name} of"
    on = f"{count(result.units, 'unit')}, {result.duty_cycle:g} h a month"
    rows: dict[str, Callable[[DemonstrationPlan], str]] = {
        f"Longest ({unit})": lambda p: _amount(p.duration),
        f"Shortest that accepts ({unit})": lambda p: _amount(p.shortest_duration),
        f"{expected} {_time(result, result.mttf)}": lambda p: figure(p.expected_duration_at_mttf),
        f"{expected} {_time(result, result.upper_mttf)}": lambda p: figure(
            p.expected_duration_at_upper_mttf
        ),
        f"Most days on {on}": lambda p: figure(p.calendar_days),
        f"Most {_noun(result)}s allowed": lambda p: str(p.accept_at_most),
        f"Consumer's risk ({_risk(result.consumer_risk)} asked)": lambda p: _risk(p.consumer_risk),
        f"Producer's risk ({_risk(result.producer_risk)} asked)": lambda p: _risk(p.producer_risk),
    }
    if result.predicted_mttf is not None:
        rows["Chance of passing"] = lambda p: percent(p.chance_of_passing)
    if result.data is not None:
        rows["Decision"] = lambda p: str(p.decision)
        rows[f"More without a failure to accept ({unit})"] = lambda p: _amount(p.time_to_accept)
    plans = (result.fixed, result.sequential, result.zero_failure)
    page.heading("The plans")
    page.table(
        ("", "fixed", "sequential", "zero-failure"),
        [(title, *map(cell, plans)) for title, cell in rows.items()],
    )
    page.text("Agree on one plan before the test: the risks do not hold if you choose afterwards.")


def _add_boundaries(page: Page, result: Demonstration, whole: bool) -> None:
    rows, unit = result.sequential.boundaries or (), unit_label(result)
    seen = result.sequential.decided_failures
    if seen is None:
        seen = int(result.data.failures) if result.data else 0
    first = max(min(seen - _MOST_BOUNDARIES // 2, len(rows) - _MOST_BOUNDARIES), 0)
    shown = rows if whole else rows[first : first + _MOST_BOUNDARIES]
    page.heading("The sequential test")
    page.table(
        (f"{_noun(result)}s", f"reject up to ({unit})", f"accept from ({unit})"),
        [(str(b.failures), _amount(b.reject_up_to), _amount(b.accept_from)) for b in shown],
        "r",
    )
    if len(shown) < len(rows):
        page.text(f"All {len(rows)} rows are in --json and in a report written with -o.")


def _add_characteristic(page: Page, result: Demonstration, whole: bool) -> None:
    unit = unit_label(result)
    points = zip(
        result.fixed.operating_characteristic,
        result.sequential.operating_characteristic,
        strict=True,
    )
    page.heading("Operating characteristic: the chance of accepting")
    page.table(
        (f"true {result.metric.upper()} ({unit})", "fixed", "sequential", f"its length ({unit})"),
        [
            (
                figure(fixed.true_mttf),
                percent(fixed.acceptance),
                percent(sequential.acceptance),
                figure(sequential.expected_duration),
            )
            for fixed, sequential in list(points)[:: 2 if whole else _EVERY_NTH_POINT]
        ],
        "r",
    )
