"""Excel workbooks to rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import repeat
from typing import Any

from predict.errors import InputError
from predict.files.tables.cells import Cell, CellGrid, Unreadable, check_size, to_cell
from predict.files.tables.formats import other_archive
from predict.files.tables.sheet_grids import grid_of_sheet, sheets_wanted

MOST_UNPACKED_BYTES = 200 * 2**20
MOST_PIECE_BYTES = 8 * 2**20
OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"

_OLD_OFFICE_STREAMS = {
    "EncryptedPackage": "this workbook has a password. Save it without one.",
    "WordDocument": "this is a Word document. Save the table as CSV or .xlsx.",
}
_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,9}):[A-Z]+(\d{1,9})"')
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
    hidden_rows: set[str] = field(default_factory=set)  # the parts that have some
    never_calculated: bool = False  # its writer stored 0 for every formula
    strict: bool = False
    merged: dict[str, list[tuple[bytes, bytes, bytes]]] = field(default_factory=dict)  # by part


def read_workbook(content: bytes, source: str, sheet: str | None) -> list[CellGrid]:
    """The named sheet, or else every visible one."""
    try:
        if form := _other_form(content, source):
            from predict.files.tables.other_workbooks import read_other_workbook

            return read_other_workbook(content, form, source, sheet)
        contents = inspect_workbook(content, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            content = _as_transitional(content) if contents.strict else content
            return list(_grids(content, source, sheet, contents))
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl passes on whatever a damaged part raises
        raise InputError(
            "a damaged or incomplete workbook. Open it in Excel and save it again as .xlsx or CSV.",
            source,
        ) from None


def _other_form(content: bytes, source: str) -> str | None:
    """Which it is of xls, xlsb and ods, if any."""
    if content.startswith(OLD_OFFICE_FILE):
        for stream, problem in _OLD_OFFICE_STREAMS.items():
            if f"{stream}\0".encode("utf-16-le") in content:
                raise InputError(problem, source)
        return "xls"
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_unpacked_size(archive, source)
        names = archive.namelist()
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            return "ods"
    return "xlsb" if "xl/workbook.bin" in names else None


def _check_unpacked_size(archive: zipfile.ZipFile, source: str) -> None:
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"unpacks to more than the limit of {MOST_UNPACKED_BYTES // 2**20} MB. Save the one "
            "sheet as CSV.",
            source,
        )


def inspect_workbook(content: bytes, source: str) -> WorkbookContents:
    """Refuse an .xlsx file that is too large or declares entities, and note what it holds."""
    found, calculated = WorkbookContents(), False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_unpacked_size(archive, source)
        names = archive.namelist()
        if "[Content_Types].xml" not in names or not any(
            re.search(r"workbook\w*\.xml$", name) for name in names
        ):
            raise other_archive(names, source)
        for part in archive.infolist():
            if part.filename.endswith((".xml", ".rels")):
                with archive.open(part) as file:
                    xml = file.read(part.file_size)
                if b"<!ENTITY" in xml:
                    raise ValueError("no spreadsheet program declares entities")
                if not _NOT_LOADED.search(part.filename):
                    _check_pieces(xml, source)
                calculated |= bool(_STORED_RESULT.search(xml))
                found.formulas |= bool(_FORMULA.search(xml))
                found.hidden_rows |= {part.filename} if _HIDDEN_ROW.search(xml) else set()
                found.never_calculated |= bool(_NEVER_CALCULATED.search(xml))
                found.strict |= _STRICT in xml[:2000]
                found.merged[part.filename] = _MERGED.findall(xml)
    found.never_calculated &= not calculated
    return found


def _as_transitional(content: bytes) -> bytes:
    """A strict workbook under the usual namespaces, which are the only ones that openpyxl knows."""
    written = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(written, "w") as new:
        for name in dict.fromkeys(old.namelist()):
            part = re.sub(_STRICT + rb"(\w+)/", _TRANSITIONAL, old.read(name))
            new.writestr(name, part.replace(b' conformance="strict"', b""))
    return written.getvalue()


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
    from openpyxl.utils import column_index_from_string

    def load(values: bool) -> Any:
        return load_workbook(
            io.BytesIO(content), read_only=True, data_only=values, keep_links=False
        )

    book = load(True)
    formulas = load(False) if contents.formulas else None
    visible = {page.title: page.sheet_state == "visible" for page in book.worksheets}
    cells = 0

    def rows(title: str) -> Iterator[list[Cell]]:
        nonlocal cells
        pairs = zip(_rows(book[title]), _rows(formulas and formulas[title]), strict=False)
        for line, (stored, written) in enumerate(pairs, 1):
            cells += len(stored) or 1
            check_size(line, 0, source, cells)
            row = [_cell(cell, book.epoch) for cell in stored]
            for index, cell in enumerate(written):
                if cell.data_type == "f" and _lacks_value(stored[index], contents):
                    shown = cell.value if isinstance(cell.value, str) else "=..."
                    row[index] = Unreadable(shown, NO_STORED_VALUE)
            yield row

    for title in sheets_wanted(visible, sheet, source):
        part = book[title]._worksheet_path
        grid = grid_of_sheet(rows(title), title, source, part in contents.hidden_rows)
        grid.days_from_1904 = book.epoch.year == 1904
        # Reading a row at a time, openpyxl does not tell of merged cells.
        grid.merged = [
            (int(first), int(last), column_index_from_string(letters.decode()) - 1)
            for letters, first, last in contents.merged.get(part, ())
        ]
        yield grid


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
