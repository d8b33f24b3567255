"""The verdict on a requirement, in the words that every format uses."""

import math
from collections.abc import Iterable

from predict.pipeline.requirement import Check, Verdict
from predict.project.requirements import Span
from predict.reports.numbers import figure, percent, probability
from predict.reports.page import Page

METRIC_TITLES = {
    "mttcf": "MTTCF",
    "mtbcf": "MTBCF",
    "availability": "availability",
    "reliability": "reliability",
}
_MOST_NAMED = 3


def verdict_sentence(verdict: Verdict) -> str:
    """Whether and how surely it is met, each part that fails and by how much, and from when."""
    spans = {check.months for check in verdict.checks}
    when = f" {months_in_words(verdict.months)}" if len(spans) == 1 else ""
    sentences = [
        f"The requirement is {_outcome(verdict.met)}{when}.",
        f"The chance that it holds{' then' if when else ''} is {percent(verdict.probability)}.",
    ]
    if (one := verdict.one_copy) and one.met != verdict.met:
        sentences.append(f"For one copy it is {_outcome(one.met)} ({percent(one.probability)}).")
    failing = [c for c in verdict.checks if not c.met and not math.isnan(c.predicted)]
    failing.sort(key=lambda check: -check.excess)
    sentences += [_shortfall(check, len(spans) > 1) for check in failing[:_MOST_NAMED]]
    if more := failing[_MOST_NAMED:]:
        sentences.append(f"So do {len(more)} more of its figures.")
    return " ".join([*sentences, _over_time(verdict, any(first < last for first, last in spans))])


def months_in_words(span: Span) -> str:
    first, last = span
    return f"in month {first}" if first == last else f"on average over months {first} to {last}"


def check_title(check: Check, with_months: bool = False) -> str:
    """Such as "system MTBCF (h)"."""
    unit = " (h)" if _in_hours(check) else ""
    when = f", {months_in_words(check.months)}" if with_months else ""
    return f"{_subject(check)}{unit}{when}"


def check_rows(verdict: Verdict) -> list[tuple[str, str, str, str, str]]:
    """For each check: its title, required, predicted, met, and the chance."""
    several = len({check.months for check in verdict.checks}) > 1
    return [
        (
            check_title(check, several),
            f"{check.required:,.12g}",
            _beside_required(check, check.predicted),
            "yes" if check.met else "no",
            percent(check.probability),
        )
        for check in verdict.checks
    ]


def add_verdict(
    page: Page, verdict: Verdict, doubts: Iterable[str] = (), most: int | None = None
) -> None:
    """With `most`, a longer table keeps that many rows, the failing ones first."""
    page.text(verdict_sentence(verdict), "good" if verdict.met else "bad")
    page.doubts(doubts)
    rows = check_rows(verdict)
    if left_out := max(len(rows) - (most or len(rows)), 0):
        rows = sorted(rows, key=lambda row: row[3] == "yes")[:most]
    page.table(("", "required", "predicted", "met", "chance"), rows)
    if left_out:
        page.text(f"{left_out} more figures of the requirement are not shown.")


def _outcome(met: bool) -> str:
    return "MET" if met else "NOT MET"


def _in_hours(check: Check) -> bool:
    return check.metric in ("mttcf", "mtbcf")


def _subject(check: Check) -> str:
    title = METRIC_TITLES[check.metric]
    return f"{title} of {check.component}" if check.component else f"{check.of} {title}"


def _beside_required(check: Check, value: float) -> str:
    """Rounding must not put a figure on the other side of what is required."""
    shown = figure(value) if _in_hours(check) else probability(value)
    if math.isfinite(value) and (float(shown.replace(",", "")) >= check.required) != (
        value >= check.required
    ):
        return f"{value:,.12g}"
    return shown


def _shortfall(check: Check, with_months: bool) -> str:
    unit = " h" if _in_hours(check) else ""
    when = f" {months_in_words(check.months)}" if with_months else ""
    predicted, required = _beside_required(check, check.predicted), f"{check.required:,.12g}"
    text = f"The {_subject(check)} falls short{when}: {predicted}{unit} against {required}{unit}"
    what = "downtime" if check.metric == "availability" else "failure rate"
    if math.isfinite(check.excess):
        over = check.excess - 1
        text += (
            f", with {figure(check.excess)} times the {what} allowed"
            if over >= 0.5
            else f", with a {what} {percent(over)} above that allowed"
        )
    if check.largest and check.largest_share:
        text += f"; {check.largest} adds most to it ({percent(check.largest_share)})"
    if check.out_of_reach and check.hardware_alone is not None:
        alone = _beside_required(check, check.hardware_alone)
        text += (
            f". The hardware alone gives {alone}{unit}, so no change to the software can meet it"
        )
    return f"{text}."


def _over_time(verdict: Verdict, has_a_span: bool) -> str:
    lead = "Month by month, it" if has_a_span else "It"
    if verdict.first_month is None:
        return f"{lead} is not reached in the {verdict.last_month} months predicted."
    first = f"{lead} is first met in month {verdict.first_month}"
    if verdict.holds_from is None:
        return f"{first}, but does not stay met."
    if verdict.holds_from != verdict.first_month:
        return f"{first}, and stays met from month {verdict.holds_from}."
    return f"{first}."
