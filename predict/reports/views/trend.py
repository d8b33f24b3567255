"""What a trend test says."""

import numpy as np

from predict.growth.trend import CRITICAL, Trend
from predict.reports.numbers import UNDEFINED, bounds_label, figure, span
from predict.reports.page import Page
from predict.reports.views.failures import show_reading, unit_line

_ROWS_SHOWN = 10
_VERDICTS = {
    "growth": f"Reliability is growing overall: the Laplace factor is {{}}, below -{CRITICAL}.",
    "decay": f"Reliability is decaying overall: the Laplace factor is {{}}, above {CRITICAL}.",
    "stable": f"There is no clear trend overall: the Laplace factor is {{}}, within +/-{CRITICAL}.",
}
_PHASE_COLUMNS = ("Rows", "Trend", "Until", "Failures", "Laplace", "Rate")
_LAST = {"decay": "shows decay", "stable": "shows no clear trend"}
_MEANS = {"gaps": "Mean gap", "counts": "Mean count", "rates": "Mean rate"}


def trend_sentences(result: Trend) -> str:
    """The verdict, and what to do about a turn."""
    if result.laplace is None:
        return "The data are too few to show a trend."
    said = _VERDICTS[result.verdict].format(_factor(result.laplace))
    if len(result.phases) > 1:
        *_, before, last = result.phases
        if result.start_row is not None:
            turn = "Decay turns into growth" if before.verdict == "decay" else "Growth begins"
            peaked = "peaked" not in result.contradicted
            return (
                f"{said} {turn} at row {result.start_row}: {'use an S-shaped model, or ' * peaked}"
                f"fit from there with --first {result.start_row}."
            )
        return f"{said} The last phase, from row {last.first_row} on, {_LAST[last.verdict]}."
    if result.verdict == "decay":
        return f"{said} Failures are coming faster, so no total of defects can be trusted yet."
    return said


def trend_page(result: Trend, every_row: bool = False) -> Page:
    data = result.data
    page = Page("Trend")
    show_reading(page, data)
    page.text(trend_sentences(result))
    page.doubts(each for each in result.doubts if each not in data.doubts)
    if data.calendar and result.verdict != "stable":
        page.text("The data are in calendar time, so a change in test effort shows as a trend too.")
    if result.laplace is not None:
        page.heading("Phases")
        page.table(
            (*_PHASE_COLUMNS, bounds_label(result.confidence)),
            (
                (
                    f"{phase.first_row}-{phase.last_row}",
                    phase.verdict,
                    figure(phase.end, 6),
                    figure(phase.failures, 6),
                    _factor(phase.laplace),
                    figure(phase.rate),
                    span(*phase.rate_bounds) if phase.rate_bounds else UNDEFINED,
                )
                for phase in result.phases
            ),
            "ll",
        )
        page.text(f"The rate is the phase's mean. {unit_line(data.unit)}")
        _add_series(page, result, every_row)
    page.heading("Models that suit")
    page.text(", ".join(result.suggested_models))
    if "falling" in result.contradicted and result.start_row is not None:
        page.text(
            "Shooman's constant model is sometimes listed for a rate with a peak, but its rate can "
            f"only fall. To use it, leave out the rise with --first {result.start_row}."
        )
    page.bullets("Warnings", (each for each in result.warnings if each not in result.doubts))
    return page


def _add_series(page: Page, result: Trend, every_row: bool) -> None:
    data, size = result.data, result.data.times.size
    shown = size if every_row or size <= 2 * _ROWS_SHOWN else _ROWS_SHOWN
    totals = np.cumsum(data.counts)
    page.heading("Up to each row" + ("" if shown == size else " (--all shows every row)"))
    page.table(
        ("Row", "Time", "Failures", _MEANS[result.running_mean_of], "Laplace"),
        (
            (
                str(data.first_row + row),
                figure(data.times[row], 6),
                figure(totals[row], 6),
                figure(result.running_mean[row]),
                _factor(result.laplace_series[row]),
            )
            for row in (size * step // shown - 1 for step in range(1, shown + 1))
        ),
        "r",
    )


def _factor(value: float | None) -> str:
    return UNDEFINED if value is None or np.isnan(value) else f"{value:.2f}"
