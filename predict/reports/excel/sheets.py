"""Writing tables into a workbook, so that text stays text and numbers stay numbers."""

import datetime
import io
import math
import textwrap
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from predict.errors import InputError
from predict.files.writing import why_not_written
from predict.reports.page import printable

Value = str | float | int | None

TEXT = "@"
WHOLE = "0"
PLAIN = "General"
AMOUNT = "[>=100]#,##0;[<0.01]0.00E+00;0.000"
RATE = "0.000E+00"
CHANCE = "0.0000000000"
PERCENT = "0.0%"

BOLD_FONT = Font("Calibri", 11, bold=True)
HEADER_FONT = Font("Calibri", 11, bold=True, color="FFFFFF")
HEADER_FILL = PatternFill("solid", fgColor="1F3A5F")
TITLE_FONT = Font("Calibri", 14, bold=True)
INPUT_FONT = Font("Calibri", 11, color="0000FF")
INPUT_FILL = PatternFill("solid", fgColor="FFF8DC")
WRAPPED = Alignment(wrap_text=True, vertical="top")

_LONGEST_CELL = 32_767
_WIDEST_COLUMN = 60
_TALLEST_ROW = 409
_NO_DATE = datetime.datetime(1980, 1, 1)  # so that the same input gives the same bytes


@dataclass(frozen=True)
class SheetColumn:
    title: str
    format: str = AMOUNT


def new_workbook() -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "predict"
    workbook.properties.created = workbook.properties.modified = _NO_DATE
    return workbook


def new_sheet(workbook: Workbook, title: str) -> Worksheet:
    sheet: Worksheet = workbook.create_sheet(title)
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    assert sheet.sheet_properties.pageSetUpPr is not None
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return sheet


def put(sheet: Worksheet, row: int, column: int, value: Value, number_format: str = PLAIN) -> Cell:
    """One cell. Text is never taken for a formula; an unbounded or undefined number is blank."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        cell.value = printable(value)[:_LONGEST_CELL]
        cell.data_type = "s"
        if value[:1] in ("=", "+", "-", "@"):
            cell.quotePrefix = True  # it stays text even after someone edits the cell
    elif value is not None and math.isfinite(value):
        cell.value = value
        if number_format == CHANCE and 0 < 1 - value < 1e-9:
            number_format = "0." + "0" * 15
        if value and number_format not in (PLAIN, TEXT):
            cell.number_format = number_format
    return cell


def put_formula(sheet: Worksheet, row: int, column: int, formula: str, number_format: str) -> None:
    """A formula of our own. Never pass a user's text here."""
    cell = sheet.cell(row, column, f"={formula}")
    if number_format != PLAIN:
        cell.number_format = number_format


def fit_height(sheet: Worksheet, row: int, text: str, width: float) -> None:
    """Makes a row tall enough for wrapped text, which not every program does on opening."""
    if (lines := _lines(text[:_LONGEST_CELL], max(int(width) - 2, 1))) > 1:
        dimension = sheet.row_dimensions[row]
        dimension.height = min(max(dimension.height or 0, 15 * lines), _TALLEST_ROW)


@lru_cache(maxsize=1024)
def _lines(text: str, letters: int) -> int:
    return sum(len(textwrap.wrap(part, letters)) for part in text.splitlines())


def put_paragraphs(
    sheet: Worksheet, top: int, texts: Iterable[str], columns: int, letters: int
) -> int:
    """Each text across some columns, wrapped at about so many letters. Gives the last row."""
    row = top - 1
    for row, text in enumerate(texts, top):
        put(sheet, row, 1, text).alignment = WRAPPED
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=columns)
        fit_height(sheet, row, text, letters)
    return row


def put_table(
    sheet: Worksheet, top: int, columns: Sequence[SheetColumn], rows: Iterable[Sequence[Value]]
) -> int:
    """A header in row `top` with the rows below it. Gives the last row."""
    widths = [
        max(11, *(len(word) + 3 for word in [*column.title.split(), ""])) for column in columns
    ]
    for at, column in enumerate(columns, 1):
        cell = put(sheet, top, at, column.title)
        cell.font, cell.fill = HEADER_FONT, HEADER_FILL
        side = "left" if column.format == TEXT else "right"
        cell.alignment = Alignment(wrap_text=True, vertical="center", horizontal=side)
        widths[at - 1] = max(
            widths[at - 1], 18 * (column.format == CHANCE), 13 * (column.format == AMOUNT)
        )
    last = top
    for last, row in enumerate(rows, top + 1):
        for at, (column, value) in enumerate(zip(columns, row, strict=True), 1):
            cell = put(sheet, last, at, value, column.format)
            if isinstance(value, str):
                widths[at - 1] = max(widths[at - 1], len(value) + 2)
                if len(value) > _WIDEST_COLUMN - 2:
                    cell.alignment = WRAPPED
                    fit_height(sheet, last, value, _WIDEST_COLUMN)
            elif value is not None and column.format == AMOUNT and 1e9 <= value < math.inf:
                cell.number_format = RATE
    for at, width in enumerate(widths, 1):
        dimension = sheet.column_dimensions[get_column_letter(at)]
        dimension.width = min(max(width, dimension.width if top > 1 else 0), _WIDEST_COLUMN)
        fit_height(sheet, top, columns[at - 1].title, dimension.width)
    return last


def table_sheet(
    workbook: Workbook, title: str, columns: Sequence[SheetColumn], rows: Iterable[Sequence[Value]]
) -> Worksheet:
    """A sheet that is one flat table, with its header frozen in row 1."""
    sheet = new_sheet(workbook, title)
    put_table(sheet, 1, columns, rows)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    return sheet


def to_bytes(workbook: Workbook) -> bytes:
    written, dated = io.BytesIO(), io.BytesIO()
    try:
        with zipfile.ZipFile(written, "w") as archive:
            ExcelWriter(workbook, archive).save()
    except OSError as error:  # openpyxl writes each sheet to a temporary file
        raise InputError(why_not_written(error), "the folder for temporary files") from None
    with zipfile.ZipFile(written) as source, zipfile.ZipFile(dated, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED, 3)
    return dated.getvalue()
