"""A prediction as a workbook. Every sheet but Model holds plain numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, fields

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from predict import __version__
from predict.pipeline.figures import Month
from predict.pipeline.rbd import RbdRow
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.run import Prediction
from predict.pipeline.system.prediction import SystemPrediction
from predict.project.schema import TOTAL_NAME
from predict.reports.charts.chart import RED
from predict.reports.excel import sheets
from predict.reports.excel.live_model import add_live_model
from predict.reports.excel.openpyxl_charts import ROWS_OF_A_CHART, Plotted, bar_chart, line_chart
from predict.reports.excel.sheets import (
    AMOUNT,
    CHANCE,
    PERCENT,
    PLAIN,
    RATE,
    TEXT,
    WHOLE,
    SheetColumn,
    Value,
)
from predict.reports.inputs import answer_rows, input_rows, inputs_hash
from predict.reports.numbers import bounds_label
from predict.reports.views.run import verdict_sentence
from predict.whatif.ranking import Ranking

_RBD_FORMATS = (TEXT, WHOLE, TEXT, RATE, AMOUNT, AMOUNT, AMOUNT, AMOUNT, CHANCE, CHANCE, RATE, RATE)
_MOST_SERIES = 255  # that Excel allows in a chart
_MONTHLY = {
    "defects": SheetColumn("Defects"),
    "failure_rate": SheetColumn("Failure rate (per h)", RATE),
    "critical_failure_rate": SheetColumn("Critical failure rate (per h)", RATE),
    "mttf_hours": SheetColumn("MTTF (h)"),
    "mttcf_hours": SheetColumn("MTTCF (h)"),
    "availability": SheetColumn("Availability", CHANCE),
    "reliability": SheetColumn("Mission reliability", CHANCE),
}


def prediction_workbook(
    prediction: Prediction, rbd: Sequence[RbdRow], ranking: Ranking | None, notes: Sequence[str]
) -> bytes:
    workbook = sheets.new_workbook()
    summary = _summary(workbook, prediction, notes)
    columns = [
        SheetColumn(f.name, form) for f, form in zip(fields(RbdRow), _RBD_FORMATS, strict=True)
    ]
    sheets.table_sheet(workbook, "RBD", columns, map(astuple, rbd))
    add_live_model(workbook, prediction)
    _add_charts(summary, _profile(workbook, prediction), prediction)
    if ranking:
        _ranking(workbook, ranking)
    if prediction.system:
        _system(workbook, prediction.system, prediction.month)
    if prediction.releases:
        _releases(workbook, prediction.releases)
    titles = [SheetColumn("Input", TEXT), SheetColumn("Value", PLAIN)]
    sheets.table_sheet(workbook, "Inputs", titles, input_rows(prediction))
    if answers := list(answer_rows(prediction)):
        names = ("Component", "Survey", "Id", "Question", "Answer", "Note")
        sheets.table_sheet(workbook, "Answers", [SheetColumn(n, TEXT) for n in names], answers)
    sheets.table_sheet(
        workbook,
        "Sources",
        [SheetColumn(name, TEXT) for name in ("Name", "Status", "Source", "Rows used")],
        [(s.name, s.status, s.source, ", ".join(s.rows)) for s in prediction.sources],
    )
    return sheets.to_bytes(workbook)


def _summary(workbook: Workbook, prediction: Prediction, notes: Sequence[str]) -> Worksheet:
    sheet, total = sheets.new_sheet(workbook, "Summary"), prediction.total
    month = total.months[prediction.month - 1]
    sheets.put(sheet, 1, 1, prediction.name).font = sheets.TITLE_FONT
    sheets.put(sheet, 2, 1, f"All software, in month {month.month} of operation")
    if prediction.requirement:
        sheets.put_paragraphs(sheet, 3, [verdict_sentence(prediction.requirement)], 4, 85)
    rows: list[tuple[Value, ...]] = [
        (column.title, getattr(month, key), *month.bounds[key]) for key, column in _MONTHLY.items()
    ]
    rows += [
        ("Fielded defects", total.fielded_defects, *total.bounds["fielded_defects"]),
        ("Testing defects", total.testing_defects, *total.bounds["testing_defects"]),
        ("Effective size (KSLOC)", total.effective_ksloc, None, None),
        ("MTSWR (h)", month.mtswr_hours, None, None),
    ]
    level = f"{100 * prediction.confidence:g}%"
    titles = ("Predicted", f"Low ({level})", f"High ({level})")
    last = sheets.put_table(
        sheet, 5, [SheetColumn("Figure", TEXT), *(SheetColumn(t, CHANCE) for t in titles)], rows
    )
    formats = [column.format for column in _MONTHLY.values()] + [AMOUNT] * 4
    for row, form in enumerate(formats, 6):
        for at in (2, 3, 4) if form != CHANCE else ():
            sheet.cell(row, at).number_format = form
    texts = [
        *(f"Warning: {text}" for text in prediction.warnings),
        *notes,
        *prediction.assumptions,
        "A blank figure is unbounded, or undefined for want of operating hours.",
        f"Made by predict {__version__}. Inputs' SHA-256: {inputs_hash(prediction.model.project)}",
    ]
    sheets.put_paragraphs(sheet, last + 2, texts, 4, 85)
    sheet.sheet_view.showGridLines = False
    return sheet


def _add_charts(summary: Worksheet, profile: Worksheet, prediction: Prediction) -> None:
    """The total's months are the first rows of the profile: those of test, then of the field."""
    first = 2 + prediction.model.testing.months
    rows, month = (first, first + prediction.model.last_month - 1), "Month of operation"
    at = {cell.value: column for column, cell in enumerate(profile[1], 1)}
    defects = [Plotted("Defects", at["Month"], at["Defects"], *rows)]
    summary.add_chart(
        bar_chart(profile, defects, ("Fielded defects", month, "Defects a month")), "F1"
    )
    lines = [Plotted("Predicted", at["Month"], at["MTTCF (h)"], *rows)] + [
        Plotted(
            f"{side.capitalize()} bound", at["Month"], at[f"MTTCF {side} (h)"], *rows, RED, "dashes"
        )
        for side in ("low", "high")
    ]
    titles = (f"MTTCF with {bounds_label(prediction.confidence)}", month, "MTTCF (h)")
    summary.add_chart(line_chart(profile, lines, titles, (False, True)), f"F{ROWS_OF_A_CHART}")


def _ranking(workbook: Workbook, ranking: Ranking) -> None:
    columns = [SheetColumn("Input", TEXT), SheetColumn("From", PLAIN), SheetColumn("To", PLAIN)]
    columns += [
        SheetColumn(f"MTTCF in month {ranking.month} (h)"),
        SheetColumn("Cut in the failure rate", PERCENT),
    ]
    rows: list[tuple[Value, ...]] = [
        ("(no change)", None, None, ranking.baseline.metrics["mttcf"], 0)
    ]
    rows += [(v.path, v.before, v.after, v.value, v.gain) for v in ranking.levers]
    rows += [
        (
            f"{b.sheet}: {b.needed} answers of {b.section}, together",
            None,
            None,
            b.value,
            b.gain,
        )
        for b in ranking.next_bands
    ]
    sheets.table_sheet(workbook, "What-if", columns, rows)


def _profile(workbook: Workbook, prediction: Prediction) -> Worksheet:
    def rows(name: str, phase: str, months: Sequence[Month]) -> Iterator[tuple[Value, ...]]:
        for m in months:
            figures = (getattr(m, key) for key in _MONTHLY)
            yield (name, phase, m.month, m.duty_hours, *figures, *m.bounds["mttcf_hours"])

    return sheets.table_sheet(
        workbook,
        "Profile",
        [
            SheetColumn("Name", TEXT),
            SheetColumn("Phase", TEXT),
            SheetColumn("Month", WHOLE),
            SheetColumn("Own operating hours"),
            *_MONTHLY.values(),
            SheetColumn("MTTCF low (h)"),
            SheetColumn("MTTCF high (h)"),
        ],
        (
            row
            for name, scope in {TOTAL_NAME: prediction.total, **prediction.components}.items()
            for phase, months in (("test", scope.testing_months), ("field", scope.months))
            for row in rows(name, phase, months)
        ),
    )


def _system(workbook: Workbook, system: SystemPrediction, month: int) -> None:
    sheets.table_sheet(
        workbook,
        "System",
        [
            SheetColumn("Month", WHOLE),
            SheetColumn("Mission reliability", CHANCE),
            SheetColumn("Availability", CHANCE),
            SheetColumn("MTTF (h)"),
            SheetColumn("Software share", PERCENT),
            SheetColumn("Hardware share", PERCENT),
        ],
        [
            (
                m.month,
                m.reliability,
                m.availability,
                m.mttf_hours,
                m.software_share,
                m.hardware_share,
            )
            for m in system.months
        ],
    )
    columns = [SheetColumn("Block", TEXT), SheetColumn("Kind", TEXT)]
    columns += [
        SheetColumn(f"Failure rate in month {month} (per h)", RATE),
        SheetColumn("Repair time (h)"),
    ]
    columns += [
        SheetColumn("Share of the unreliability", PERCENT),
        SheetColumn("Birnbaum importance"),
    ]
    sheets.table_sheet(workbook, "Blocks", columns, map(astuple, system.blocks))


def _releases(workbook: Workbook, plan: ReleasePlan) -> None:
    titles = ["Defects", "Maintainers needed", "Backlog (defects)"]
    titles += [f"Defects of {name}" for name in plan.names]
    sheet = sheets.table_sheet(
        workbook,
        "Releases",
        [SheetColumn("Month", WHOLE), *map(SheetColumn, titles)],
        [(m.month, m.defects, m.staff, m.backlog, *m.by_release) for m in plan.months],
    )
    layers = [
        Plotted(name, 1, 5 + at, 2, len(plan.months) + 1, at) for at, name in enumerate(plan.names)
    ]
    chart = bar_chart(
        sheet,
        layers[:_MOST_SERIES],
        ("Pile-up over releases", "Month of operation", "Defects a month"),
    )
    sheet.add_chart(chart, sheet.cell(2, len(titles) + 3).coordinate)
    if plan.testers:
        columns = [SheetColumn("Month of test", WHOLE), SheetColumn("Testers needed")]
        sheets.table_sheet(workbook, "Testers", columns, enumerate(plan.testers, 1))
