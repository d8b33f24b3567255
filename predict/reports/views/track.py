"""What `predict track` says."""

from collections.abc import Iterator
from typing import Any

from predict.pipeline.run import Prediction
from predict.reports.numbers import bounds_label, count, figure, percent, probability, span
from predict.reports.page import Page
from predict.reports.terms import add_terms
from predict.reports.views.failures import show_reading
from predict.reports.views.provenance import add_sources
from predict.reports.views.run import add_verdict
from predict.tracking.advice import TRACK_OR_FORECAST
from predict.tracking.result import TrackedPeriod, Tracking
from predict.tracking.updating import Scale

_MOST_ROWS = 24


def track_page(result: Tracking, most_rows: int | None = _MOST_ROWS) -> Page:
    updated = result.updated
    page = Page(f"{updated.name}: the prediction against {result.phase} failures")
    show_reading(page, result.data, result.timing)
    doubts = [doubt for doubt in result.doubts if doubt not in result.data.doubts]
    if updated.requirement or not result.months:
        page.text(result.basis)
    if updated.requirement:
        add_verdict(page, updated.requirement, doubts)
    else:
        page.doubts(doubts)
    add_update(page, result, most_rows)
    page.text(TRACK_OR_FORECAST)
    page.bullets("Warnings", (text for text in result.warnings if text not in result.doubts))
    page.bullets("Assumptions", updated.assumptions)
    add_sources(page, updated.sources)
    return page


def full_track_page(result: Tracking) -> Page:
    page = track_page(result, None)
    page.title_block(result.updated.document)
    add_terms(page, "MTTF, MTTCF", "Critical failure", "Fielded defects")
    return page


def add_update(page: Page, result: Tracking, most_rows: int | None = None) -> None:
    """The failures against the prediction, and its figures before and after them."""
    level = bounds_label(result.updated.confidence)
    if result.months:
        page.heading(f"The failures are {result.verdict.upper()} the predicted {level}")
        page.text(_comparison(result))
        _add_periods(page, result, most_rows)
    if result.components:
        _add_components(page, result, most_rows)
    page.heading(f"The updated prediction, in month {result.updated.month} of operation")
    before = {title: text for title, text, _ in _figures(result.prior, most_rows)}
    page.table(
        ("", "before the failures", "updated", level),
        [(title, before[title], *after) for title, *after in _figures(result.updated, most_rows)],
    )


def _comparison(result: Tracking) -> str:
    some = len(result.tracked) < len(result.updated.components)
    months = figure(result.duration_months)
    sentence = (
        f"{count(result.observed, 'failure')} in {months} month{'s' * (months != '1')}, against "
        f"{figure(result.predicted)} predicted ({span(*result.bounds)})"
        f"{(' for ' + ', '.join(result.tracked)) * some}. The failures so far suggest "
        f"{_share(result.scale)} of the predicted defects"
    )
    if result.phase == "field":
        return (
            f"{sentence}, found at {_percentage(result.growth_scale)} of the predicted growth rate."
        )
    return f"{sentence}."


def _percentage(factor: float | None) -> str:
    return f"{figure(factor and 100 * factor)}%"


def _share(scale: Scale) -> str:
    return f"{_percentage(scale.median)} ({span(scale.low, scale.high, _percentage)})"


def _add_periods(page: Page, result: Tracking, most_rows: int | None) -> None:
    periods = result.months[-(most_rows or 0) :]
    title = "days" if periods[0].first_day else f"months of {phase_name(result)}"
    page.table(
        (title, "failures", "predicted", bounds_label(result.updated.confidence), "updated"),
        [
            (
                _when(p),
                f"{p.observed:,.10g}",
                figure(p.predicted),
                span(p.low, p.high),
                figure(p.updated),
            )
            for p in periods
        ],
    )
    if len(periods) < len(result.months):
        page.text("Earlier months are in --json.")


def phase_name(result: Tracking) -> str:
    return "test" if result.phase == "test" else "operation"


def _when(period: TrackedPeriod) -> str:
    if period.first_day:
        return f"{period.first_day} to {period.last_day}"
    return f"{period.start:.3g} to {period.end:.3g}"


def _add_components(page: Page, result: Tracking, most_rows: int | None) -> None:
    ranked = sorted(result.components.items(), key=lambda item: -item[1].observed)
    page.heading("By component")
    page.table(
        ("component", "failures", "predicted", "verdict", "share of the predicted defects"),
        [
            (
                name,
                f"{each.observed:,.10g}" + f" + {figure(each.unnamed, 2)}" * bool(each.unnamed),
                f"{figure(each.predicted)} ({span(*each.bounds)})",
                each.verdict,
                _share(each.scale),
            )
            for name, each in ranked[:most_rows]
        ],
    )
    if any(each.unnamed for each in result.components.values()):
        page.text("The figure after a + is that component's share of the failures that name none.")
    if most_rows and len(ranked) > most_rows:
        page.text(f"{len(ranked) - most_rows} more, with fewer failures, are in --json.")


def _figures(prediction: Prediction, most_rows: int | None) -> Iterator[tuple[str, str, str]]:
    """Each figure's title, value and bounds."""
    at, total = prediction.month - 1, prediction.total
    month = total.in_field.at(at)
    rows: list[tuple[str, Any, str, Any]] = [
        ("Fielded defects", total, "fielded_defects", figure),
        ("MTTCF (h)", month, "mttcf_hours", figure),
        ("Availability", month, "availability", probability),
        ("Reliability", month, "reliability", probability),
    ]
    if 1 < len(prediction.components) <= (most_rows or len(prediction.components)):
        for name, scope in prediction.components.items():
            title = f"MTTCF of {name} (h{', on its own hours' * (scope.clock == 'own')})"
            rows.append((title, scope.in_field.at(at), "mttcf_hours", figure))
    if prediction.system:
        system = prediction.system.months[at]
        rows += [
            ("System MTBCF (h)", system, "mtbcf_hours", figure),
            ("System availability", system, "availability", probability),
        ]
    for title, owner, key, text in rows:
        low, high = owner.bounds[key]
        yield title, text(getattr(owner, key)), span(low, high, text)
    if prediction.requirement:
        yield "Requirement's chance", percent(prediction.requirement.probability), ""
