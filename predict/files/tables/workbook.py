"""Excel workbooks to rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import repeat
from typing import Any

from predict.errors import InputError
from predict.files.tables.cells import Cell, CellGrid, Row, Unreadable, check_size, to_cell
from predict.names import choose, find, option

MOST_UNPACKED_BYTES = 200 * 2**20
MOST_PIECE_BYTES = 8 * 2**20
MOST_SHEETS = 500

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^<>]*hidden="(?:1|true)"')
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_STORED_RESULT = re.compile(rb"</(?:\w+:)?f><(?:\w+:)?v>(?!0?<)")
_END_OF_PIECE = re.compile(rb"(?:row|si)>|<(?:\w+:)?row ")
_NOT_LOADED = re.compile(r"pivotCache|calcChain|externalLink|drawing|chart")
NO_STORED_VALUE = (
    "this formula has no stored value. Open the workbook in Excel or LibreOffice, recalculate "
    "it and save it; or type the value."
)


@dataclass
class WorkbookContents:
    formulas: bool = False
    hidden_rows: bool = False
    never_calculated: bool = False  # its writer stored 0 for every formula


def read_workbook(content: bytes, source: str, sheet: str | None) -> list[CellGrid]:
    """The named sheet, or else every visible one."""
    try:
        contents = inspect_workbook(content, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            return list(_grids(content, source, sheet, contents))
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl passes on whatever a damaged part raises
        raise InputError(
            "a damaged or incomplete workbook. Open it in Excel and save it again as .xlsx or CSV.",
            source,
        ) from None


def inspect_workbook(content: bytes, source: str) -> WorkbookContents:
    found, calculated = WorkbookContents(), False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
            raise InputError(
                f"unpacks to more than the limit of {MOST_UNPACKED_BYTES // 2**20} MB. Save the "
                "one sheet as CSV.",
                source,
            )
        names = archive.namelist()
        if "[Content_Types].xml" not in names or not any(
            re.search(r"workbook\w*\.xml$", name) for name in names
        ):
            raise InputError(
                "not an .xlsx workbook. Unpack it if it is an archive; else save it as .xlsx or "
                "CSV.",
                source,
            )
        for part in parts:
            if part.filename.endswith((".xml", ".rels")):
                with archive.open(part) as file:
                    xml = file.read(part.file_size)
                if b"<!ENTITY" in xml:
                    raise ValueError("no spreadsheet program declares entities")
                if not _NOT_LOADED.search(part.filename):
                    _check_pieces(xml, source)
                calculated |= bool(_STORED_RESULT.search(xml))
                found.formulas |= bool(_FORMULA.search(xml))
                found.hidden_rows |= bool(_HIDDEN_ROW.search(xml))
                found.never_calculated |= bool(_NEVER_CALCULATED.search(xml))
    found.never_calculated &= not calculated
    return found


def _check_pieces(xml: bytes, source: str) -> None:
    """Rows and strings are read one at a time, and anything else all at once."""
    for start in range(0, len(xml) - MOST_PIECE_BYTES, MOST_PIECE_BYTES):
        if not _END_OF_PIECE.search(xml, start, start + MOST_PIECE_BYTES):
            raise InputError(
                f"one row, or its formatting, is past the limit of {MOST_PIECE_BYTES // 2**20} MB. "
                "Save the one sheet as CSV.",
                source,
            )


def _grids(
    content: bytes, source: str, sheet: str | None, contents: WorkbookContents
) -> Iterator[CellGrid]:
    from openpyxl import load_workbook

    def load(values: bool) -> Any:
        return load_workbook(
            io.BytesIO(content), read_only=True, data_only=values, keep_links=False
        )

    book = load(True)
    formulas = load(False) if contents.formulas else None
    titles = [page.title for page in book.worksheets]
    if sheet is None:
        wanted = [page.title for page in book.worksheets if page.sheet_state == "visible"]
    elif find(sheet, titles) is None and sheet in map(str, range(1, len(titles) + 1)):
        wanted = [titles[int(sheet) - 1]]
    else:
        wanted = [choose(sheet, titles, "sheet", source)]
    if len(wanted) > MOST_SHEETS:
        raise InputError(
            f"more than {MOST_SHEETS} sheets. Name one with {option('sheet')}.", source
        )
    notes = ("The workbook has hidden or filtered rows; they are read like any other.",)
    cells = 0
    for title in wanted:
        rows: list[Row] = []
        lines = []
        pairs = zip(_rows(book[title]), _rows(formulas and formulas[title]), strict=False)
        for line, (stored, written) in enumerate(pairs, 1):
            cells += len(stored) or 1
            check_size(line, 0, source, cells)
            row = [_cell(cell, book.epoch) for cell in stored]
            for index, cell in enumerate(written):
                if cell.data_type == "f" and _lacks_value(stored[index], contents):
                    shown = cell.value if isinstance(cell.value, str) else "=..."
                    row[index] = Unreadable(shown, NO_STORED_VALUE)
            while row and row[-1] == "":
                row.pop()
            if row:
                rows.append(tuple(row))
                lines.append(line)
        prefix = f'{source}, sheet "{title}", row '
        yield CellGrid(source, rows, lines, prefix, title, warnings=notes * contents.hidden_rows)


def _rows(page: Any) -> Iterator[tuple[Any, ...]]:
    if page is None:
        return repeat(())
    page.reset_dimensions()  # many programs state them wrongly
    return (row for row in page.iter_rows())


def _lacks_value(stored: Any, contents: WorkbookContents) -> bool:
    if stored.value is None:
        return bool(stored.data_type != "str")  # a formula may give empty text
    return bool(contents.never_calculated and stored.value == 0)


def _cell(cell: Any, epoch: datetime) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(str(value), f"the cell holds the error {value}. Correct its formula.")
    if isinstance(value, datetime) and value.year < 1950 and _shows_time_only(cell.number_format):
        # A duration of a day or more. Excel counts a 29 February 1900, which never was.
        return value - epoch - timedelta(days=value < datetime(1900, 3, 1))
    return to_cell(value)


def _shows_time_only(number_format: str) -> bool:
    letters = set(re.sub(r'"[^"]*"|\[[^\]]*\]', "", number_format).lower())
    return bool(letters & {"h", "s"}) and not letters & {"d", "y"}
