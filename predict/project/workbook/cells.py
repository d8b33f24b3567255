"""A workbook's sheets as records of text, each value with the cell that it came from."""

import datetime
import difflib
import io
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from openpyxl import load_workbook
from openpyxl.utils import get_column_letter

from predict.errors import InputError, Problem
from predict.files.tables.workbook import NO_STORED_VALUE, inspect_workbook
from predict.names import find, fold
from predict.project.workbook.layout import ONLY_SHOWN, SHEETS, KeyHeading, SheetLayout

_MOST_CELLS = 5_000_000
_ROWS_ABOVE_HEADER = 50
_FOR_PEOPLE = re.compile(r"#|(note|comment|remark)s?$")
_MISSPELT = 0.8  # how like a known title another must be to be taken for a slip


class CellText(NamedTuple):
    text: str  # empty for a blank
    place: str  # such as "Components!C4"


Record = dict[str, CellText]  # by the key of its heading


@dataclass
class Findings:
    """What is wrong with a workbook, gathered so that all of it is reported at once."""

    file: str
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def refuse(self, place: str, message: str) -> None:
        self.problems.append(Problem(message, f"{self.file}: {place}"))

    def unknown(self, title: CellText, what: str, absent: Iterable[str]) -> None:
        """A title that is not ours: a slip if it is near an absent one, else the user's own."""
        names = {_stem(name): name for name in absent}
        if near := difflib.get_close_matches(_stem(title.text)[:200], names, 1, _MISSPELT):
            self.refuse(title.place, f'unknown {what} "{title.text}". Call it "{names[near[0]]}".')
        elif not _FOR_PEOPLE.match(fold(title.text)):
            self.warnings.append(f'{title.place}: the {what} "{title.text}" is not read.')


def by_title(headings: Iterable[KeyHeading]) -> dict[str, KeyHeading]:
    """Each heading under the folded spellings that stand for it. Another unit is none of them."""
    return {fold(name): each for each in headings for name in (each.title, each.full_title)}


def read_records(content: bytes, findings: Findings) -> dict[str, list[Record]]:
    """The filled rows of each of our sheets that the workbook has."""
    try:
        contents = inspect_workbook(content, findings.file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            book = load_workbook(io.BytesIO(content), data_only=True, keep_links=False)
            formulas = load_workbook(io.BytesIO(content)) if contents.formulas else None
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl passes on whatever a damaged part raises
        raise InputError(
            "a damaged or protected workbook. Open it, and save it as .xlsx with no password.",
            findings.file,
        ) from None
    layouts = {layout.name: layout for layout in SHEETS}
    absent = [name for name in layouts if find(name, book.sheetnames) is None]
    found = {}
    for sheet in book.worksheets:
        cells = _Cells(
            sheet, formulas and formulas[sheet.title], contents.never_calculated, findings
        )
        if name := find(sheet.title, layouts):
            found[name] = list(_records(cells, layouts[name]))
        elif lost := next((n for n in absent if cells.has_header_of(layouts[n])), None):
            findings.refuse(cells.place(1, 1), f'this looks like the sheet "{lost}". Call it that.')
    return found


class _Cells:
    def __init__(
        self, sheet: Any, formulas: Any, never_calculated: bool, findings: Findings
    ) -> None:
        self.sheet, self.findings = sheet, findings
        self._formulas, self._never_calculated = formulas, never_calculated
        self._name = sheet.title if sheet.title.isalnum() else f"'{sheet.title}'"
        self._merged: dict[tuple[int, int], int] = {}  # down a column, a value holds for each row
        for area in sheet.merged_cells.ranges:
            rows = range(area.min_row + 1, area.max_row + 1)
            self._merged |= {(row, area.min_col): area.min_row for row in rows}

    def place(self, row: int, column: int) -> str:
        return f"{self._name}!{get_column_letter(column)}{row}"

    def titles(self) -> Iterator[tuple[int, dict[int, str]]]:
        """The text in each of the first rows, by column."""
        rows = self.sheet.iter_rows(
            max_row=min(self.sheet.max_row, _ROWS_ABOVE_HEADER), values_only=True
        )
        for number, row in enumerate(rows, 1):
            yield (
                number,
                {at: " ".join(v.split()) for at, v in enumerate(row, 1) if isinstance(v, str)},
            )

    def has_header_of(self, layout: SheetLayout) -> bool:
        wanted = {fold(each.full_title) for each in layout.columns}
        return any(wanted <= set(map(fold, row.values())) for _, row in self.titles())

    def is_filled(self, row: int, column: int) -> bool:
        return self.sheet.cell(row, column).value is not None

    def read(self, row: int, column: int) -> CellText:
        row = self._merged.get((row, column), row)
        cell, place = self.sheet.cell(row, column), self.place(row, column)
        if cell.data_type == "e":
            self.findings.refuse(
                place, f"the cell holds the error {cell.value}. Correct its formula."
            )
            return CellText("", place)
        if self._formulas and self._formulas.cell(row, column).data_type == "f":
            blank = cell.value is None and cell.data_type != "str"  # a formula may give empty text
            if blank or (self._never_calculated and cell.value == 0):
                self.findings.refuse(place, NO_STORED_VALUE)
                return CellText("", place)
        return CellText("" if cell.value is None else _as_typed(cell), place)


def _records(cells: _Cells, layout: SheetLayout) -> Iterator[Record]:
    known, findings, sheet = by_title(layout.columns), cells.findings, cells.sheet
    if sheet.max_row * sheet.max_column > _MOST_CELLS:
        last = cells.place(sheet.max_row, sheet.max_column)
        findings.refuse(
            last, "the sheet reaches to here. Delete the rows and columns after the table."
        )
        return
    top, titles = max(
        cells.titles(), key=lambda row: sum(fold(t) in known for t in row[1].values())
    )
    columns: dict[str, int] = {}
    for at, title in titles.items():
        if (heading := known.get(fold(title))) and columns.setdefault(heading.key, at) != at:
            findings.refuse(cells.place(top, at), f'the column "{title}" stands twice. Remove one.')
    rows = range(top + 1, sheet.max_row + 1)
    needed = layout.columns[: layout.needed]
    if wanted := next((each.title for each in needed if each.key not in columns), None):
        if titles or rows:
            findings.refuse(cells.place(top, 1), f'the column "{wanted}" is missing. Put it back.')
        return
    absent = [each.full_title for each in layout.columns if each.key not in columns]
    for at in sorted(set(range(1, sheet.max_column + 1)) - set(columns.values())):
        if any(cells.is_filled(row, at) for row in rows):
            findings.unknown(CellText(titles.get(at, ""), cells.place(top, at)), "column", absent)
    read = [(key, at) for key, at in columns.items() if key not in ONLY_SHOWN]
    for row in rows:
        record = {key: cells.read(row, at) for key, at in read}
        if any(cell.text for cell in record.values()):
            yield record


def text_of(record: Mapping[str, CellText], key: str) -> str:
    return record[key].text if key in record else ""


def _as_typed(cell: Any) -> str:
    """A cell as its owner would have written it in the project file."""
    value = cell.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        is_percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
        return f"{100 * value:.15g}%" if is_percent else f"{value:.15g}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).replace("\N{NO-BREAK SPACE}", " ").strip()


def _stem(title: str) -> str:
    return fold(title.partition("(")[0])
