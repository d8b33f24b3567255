"""A prediction as a workbook of plain numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, fields

from openpyxl import Workbook
from openpyxl.styles import Font

from predict import __version__
from predict.pipeline.figures import Month
from predict.pipeline.rbd import RbdRow
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.run import Prediction
from predict.pipeline.system import SystemPrediction
from predict.project.schema import TOTAL_NAME
from predict.reports.excel import sheets
from predict.reports.excel.sheets import (
    AMOUNT,
    CHANCE,
    PERCENT,
    PLAIN,
    RATE,
    TEXT,
    WHOLE,
    Column,
    Value,
)
from predict.reports.inputs import answer_rows, input_rows
from predict.reports.views.run import verdict_sentence

_RBD_FORMATS = (TEXT, WHOLE, TEXT, RATE, AMOUNT, AMOUNT, AMOUNT, AMOUNT, CHANCE, CHANCE, RATE, RATE)
_MONTHLY = {
    "defects": Column("Defects"),
    "failure_rate": Column("Failure rate (per h)", RATE),
    "critical_failure_rate": Column("Critical failure rate (per h)", RATE),
    "mttf_hours": Column("MTTF (h)"),
    "mttcf_hours": Column("MTTCF (h)"),
    "availability": Column("Availability", CHANCE),
    "reliability": Column("Mission reliability", CHANCE),
}


def prediction_workbook(prediction: Prediction, rbd: Sequence[RbdRow]) -> bytes:
    workbook = sheets.new_workbook()
    _summary(workbook, prediction)
    columns = [Column(f.name, form) for f, form in zip(fields(RbdRow), _RBD_FORMATS, strict=True)]
    sheets.table_sheet(workbook, "RBD", columns, map(astuple, rbd))
    _profile(workbook, prediction)
    if prediction.system:
        _system(workbook, prediction.system)
    if prediction.releases:
        _releases(workbook, prediction.releases)
    titles = [Column("Input", TEXT), Column("Value", PLAIN)]
    sheets.table_sheet(workbook, "Inputs", titles, input_rows(prediction))
    if answers := list(answer_rows(prediction)):
        names = ("Component", "Survey", "Id", "Question", "Answer", "Note")
        sheets.table_sheet(workbook, "Answers", [Column(n, TEXT) for n in names], answers)
    sheets.table_sheet(
        workbook,
        "Sources",
        [Column(name, TEXT) for name in ("Name", "Status", "Source", "Rows used")],
        [(s.name, s.status, s.source, ", ".join(s.rows)) for s in prediction.sources],
    )
    return sheets.to_bytes(workbook)


def _summary(workbook: Workbook, prediction: Prediction) -> None:
    sheet, total = sheets.new_sheet(workbook, "Summary"), prediction.total
    month = total.months[prediction.month - 1]
    sheets.put(sheet, 1, 1, prediction.name).font = Font(bold=True, size=14)
    sheets.put(sheet, 2, 1, f"All software in month {month.month}. predict {__version__}.")
    if prediction.requirement:
        sheets.put(sheet, 3, 1, verdict_sentence(prediction.requirement))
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
        sheet, 5, [Column("Figure", TEXT), *(Column(t, CHANCE) for t in titles)], rows
    )
    formats = [column.format for column in _MONTHLY.values()] + [AMOUNT] * 4
    for row, form in enumerate(formats, 6):
        for at in (2, 3, 4):
            sheet.cell(row, at).number_format = form
    notes = [*(f"Warning: {text}" for text in prediction.warnings), *prediction.assumptions]
    for row, text in enumerate(notes, last + 2):
        sheets.put(sheet, row, 1, text)


def _profile(workbook: Workbook, prediction: Prediction) -> None:
    def rows(name: str, phase: str, months: Sequence[Month]) -> Iterator[tuple[Value, ...]]:
        for m in months:
            figures = (getattr(m, key) for key in _MONTHLY)
            yield (name, phase, m.month, m.duty_hours, *figures, *m.bounds["mttcf_hours"])

    sheets.table_sheet(
        workbook,
        "Profile",
        [
            Column("Name", TEXT),
            Column("Phase", TEXT),
            Column("Month", WHOLE),
            Column("Own operating hours"),
            *_MONTHLY.values(),
            Column("MTTCF low (h)"),
            Column("MTTCF high (h)"),
        ],
        (
            row
            for name, scope in {TOTAL_NAME: prediction.total, **prediction.components}.items()
            for phase, months in (("test", scope.testing_months), ("field", scope.months))
            for row in rows(name, phase, months)
        ),
    )


def _system(workbook: Workbook, system: SystemPrediction) -> None:
    sheets.table_sheet(
        workbook,
        "System",
        [
            Column("Month", WHOLE),
            Column("Mission reliability", CHANCE),
            Column("Availability", CHANCE),
            Column("MTTF (h)"),
            Column("Software share", PERCENT),
            Column("Hardware share", PERCENT),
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


def _releases(workbook: Workbook, plan: ReleasePlan) -> None:
    sheets.table_sheet(
        workbook,
        "Releases",
        [
            Column("Month", WHOLE),
            *map(Column, ("Defects", "Maintainers needed", "Backlog", *plan.names)),
        ],
        [(m.month, m.defects, m.staff, m.backlog, *m.by_release) for m in plan.months],
    )
