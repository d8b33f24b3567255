"""The Summary sheet: the verdict and the figures behind it, on one printed page."""

import math
from collections.abc import Sequence

from predict.pipeline.rbd import rbd_rows
from predict.pipeline.requirement import Check, Verdict
from predict.pipeline.run import Prediction
from predict.reports import review, terms
from predict.reports.charts.chart import Chart
from predict.reports.excel.book import Book, BookSheet
from predict.reports.excel.formats import (
    AMOUNT,
    CHANCE,
    PERCENT,
    RATE,
    TEXT,
    Formatted,
    SheetColumn,
    Value,
    as_number,
    digits_for,
)
from predict.reports.excel.native_charts import native_chart
from predict.reports.numbers import bounds_label
from predict.reports.views.run_verdict import check_rows
from predict.tracking.export_content import ExportContent

MOST_ROWS = 12  # of a table on this sheet; another sheet then has them all
_MOST_WARNINGS = 5
_WIDTHS = (40, 16, 16, 16, 16, 16)  # letters
_CHART_ROWS = 17
_LETTER, _ROW = 7, 20  # pixels

_Figure = tuple[str, str, str]  # its title, its key in the result, and its format


def add_summary(book: Book, content: ExportContent) -> BookSheet:
    """The tables. `finish_summary` adds the charts, whose data must come after the other sheets."""
    sheet, prediction = book.sheet("Summary", one_page=True, portrait=True), content.prediction
    sheet.widths.update(enumerate(_WIDTHS))
    sheet.page(review.opening(content))
    if prediction.requirement:
        add_checks(sheet, prediction.requirement, MOST_ROWS)
    _add_software(sheet, prediction, content.before)
    if prediction.system:
        _add_system(sheet, prediction, content.before)
    add_components(sheet, prediction, MOST_ROWS)
    return sheet


def finish_summary(sheet: BookSheet, content: ExportContent, charts: Sequence[Chart]) -> None:
    top, width = sheet.row + 1, _LETTER * sum(sheet.widths[at] for at in range(len(_WIDTHS))) // 2
    sheet.prose_width = 2 * width / _LETTER
    for at, chart in enumerate(charts):
        if native := native_chart(sheet.book, chart, f"Chart {at + 1} data", hidden=True):
            native.set_size({"width": width - 4, "height": _CHART_ROWS * _ROW - 4})
            place = {"x_offset": at % 2 * width, "description": chart.title}
            sheet.worksheet.insert_chart(top + at // 2 * _CHART_ROWS, 0, native, place)
    sheet.row = top + math.ceil(len(charts) / 2) * _CHART_ROWS - 1
    warnings = review.other_warnings(content)
    for text in warnings[:_MOST_WARNINGS]:
        sheet.text(f"Warning: {text}")
    further = "the other warnings, " * (len(warnings) > _MOST_WARNINGS)
    sheet.text(
        f"The Notes sheet has {further}the assumptions, and what each term means. A blank figure "
        "is unbounded, or undefined for want of operating hours.",
        "note",
    )
    sheet.text(review.colophon(content.prediction), "note")


def add_checks(sheet: BookSheet, verdict: Verdict, most: int | None = None) -> None:
    """Each figure of the requirement against its prediction. If some must go, it is those met."""
    rows = [
        (
            title[0].upper() + title[1:],
            as_number(required),
            _beside_required(check),
            met,
            as_number(chance),
        )
        for check, (title, required, _, met, chance) in zip(
            verdict.checks, check_rows(verdict), strict=True
        )
    ]
    kept = rows if len(rows) <= (most or len(rows)) else sorted(rows, key=lambda r: r[3] == "yes")
    titles = ("Required", "Predicted", "Met", "Chance")
    sheet.table(
        [
            SheetColumn(review.requirement_title(verdict).capitalize(), TEXT),
            *map(SheetColumn, titles),
        ],
        kept[:most],
    )
    if left_out := kept[most or len(rows) :]:
        sheet.text(f"The Requirements sheet has {len(left_out)} more.", "note")


def add_components(sheet: BookSheet, prediction: Prediction, most: int | None = None) -> None:
    """Those that fail most often come first."""
    components, month = prediction.components, prediction.month
    critical = (row for row in rbd_rows(prediction) if row.scope == "critical")
    blocks = [row for row in critical if row.name in components]
    blocks.sort(key=lambda row: -row.failure_rate_per_hour)
    own_hours = any(scope.clock == "own" for scope in components.values())
    columns = [SheetColumn(f"Component, in month {month}", TEXT)]
    columns += map(SheetColumn, ("Effective KSLOC", "Fielded defects", "MTSWR (h)"))
    columns.append(SheetColumn("MTTCF (h) on the project's hours"))
    columns += [SheetColumn("MTTCF (h) on its own hours")] * own_hours
    rows = []
    for block in blocks[:most]:
        scope = components[block.name]
        sized = (
            (None, None) if scope.parts[0].mttcf else (scope.effective_ksloc, scope.fielded_defects)
        )
        own = [scope.mttcf_in(month, "own")] if own_hours else []
        rows.append((block.name, *sized, block.mttr_hours, block.mtbf_hours, *own))
    sheet.table(columns, rows)
    if left_out := blocks[most or len(blocks) :]:
        sheet.text(f"The Components sheet has {len(left_out)} more, which fail less.", "note")


def _beside_required(check: Check) -> Formatted:
    """With enough decimals that rounding does not put it on the other side of the requirement."""
    shown = digits_for(check.predicted, AMOUNT if check.metric in ("mttcf", "mtbcf") else CHANCE)
    first = decimals = len(shown.partition(".")[2])
    while decimals < 15 and (round(check.predicted, decimals) >= check.required) != check.met:
        decimals += 1
    return Formatted(check.predicted, shown if decimals == first else "#,##0." + "0" * decimals)


def _add_software(sheet: BookSheet, prediction: Prediction, before: Prediction | None) -> None:
    monthly: list[_Figure] = [
        ("MTTCF (h)", "mttcf_hours", AMOUNT),
        ("MTTF (h)", "mttf_hours", AMOUNT),
        ("Critical failure rate (per h)", "critical_failure_rate", RATE),
        *_chances(prediction),
        ("MTSWR (h)", "mtswr_hours", AMOUNT),
        ("Defects in this month", "defects", AMOUNT),
    ]
    whole: list[_Figure] = [
        ("Fielded defects, in all", "fielded_defects", AMOUNT),
        ("Testing defects, in all", "testing_defects", AMOUNT),
    ]
    totals = [each.total for each in (prediction, before) if each]
    months = [total.in_field.at(prediction.month - 1) for total in totals]
    title = f"All software, in month {prediction.month}"
    rows = [*_rows(monthly, *months), *_rows(whole, *totals)]
    sheet.table(_columns(title, prediction, before), rows)


def _add_system(sheet: BookSheet, prediction: Prediction, before: Prediction | None) -> None:
    figures: list[_Figure] = [
        ("MTBCF, with repair (h)", "mtbcf_hours", AMOUNT),
        ("Mean down time (h)", "mean_down_hours", AMOUNT),
        *_chances(prediction),
        (f"{terms.WITHOUT_REPAIR} (h)", "mttf_hours", AMOUNT),
        ("Software's share of the unreliability", "software_share", PERCENT),
    ]
    systems = (each.system for each in (prediction, before) if each and each.system)
    months = [system.months[prediction.month - 1] for system in systems]
    title = f"The system, in month {prediction.month}"
    sheet.table(_columns(title, prediction, before), _rows(figures, *months))
    sheet.text(
        "The system's bounds are those of its software. The hardware's rates are taken as exact.",
        "note",
    )


def _chances(prediction: Prediction) -> list[_Figure]:
    mission = f"Reliability over {prediction.model.spec.mission:,.4g} h"
    return [("Availability", "availability", CHANCE), (mission, "reliability", CHANCE)]


def _columns(title: str, prediction: Prediction, before: Prediction | None) -> list[SheetColumn]:
    level = bounds_label(prediction.confidence)
    titles = [
        "Updated" if prediction.model.is_revised else "Predicted",
        f"Low\n({level})",
        f"High\n({level})",
    ]
    titles += [review.BEFORE.capitalize()] * bool(before)
    return [SheetColumn(title, TEXT), *map(SheetColumn, titles)]


def _rows(figures: Sequence[_Figure], now: object, *before: object) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for title, key, shown in figures:
        bounds = now.bounds.get(key, (math.nan, math.nan))  # type: ignore[attr-defined]
        numbers = (getattr(now, key), *bounds, *(getattr(each, key) for each in before))
        rows.append([title, *(Formatted(number, shown) for number in numbers)])
    return rows
