"""The cells of a live sheet: named and checked inputs, and formulas that carry their values."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_col_to_name

from predict.project.operation import HOURS_IN_LONGEST_MONTH, MOST_MONTHS
from predict.reports.excel.book import BookSheet
from predict.reports.excel.formats import AMOUNT, PLAIN, SheetColumn
from predict.reports.identifiers import Identifiers

_RANGES = {
    "amount": ("decimal", 0, 1e12),
    "positive": ("decimal", 1e-9, 1e12),
    "share": ("decimal", 0, 1),
    "duty": ("decimal", 0, HOURS_IN_LONGEST_MONTH),
    "months": ("integer", 1, MOST_MONTHS),
    "release": ("integer", 0, MOST_MONTHS),
}
_LIKE_A_CELL = re.compile(r"(r|c|rc)\d", re.IGNORECASE)  # Excel refuses a name that starts so


@dataclass(frozen=True)
class Term:
    """An input: its title, the name of its cell, and which of the ranges it must lie in."""

    title: str
    name: str
    kind: str


class LiveCells:
    """Writes into one row at a time. Only our own text may be given as a formula."""

    def __init__(self, sheet: BookSheet) -> None:
        self.sheet = sheet
        self.row = 0
        self._names = Identifiers()
        self._owners = Identifiers()
        self._stems = {"": ""}
        self._checked: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)

    def header(self, columns: Sequence[SheetColumn]) -> None:
        self.sheet.table(columns, [])
        self.row = self.sheet.row - 1

    def next_row(self, title: str) -> None:
        self.row, self.sheet.row = self.sheet.row, self.sheet.row + 1
        self.sheet.put(self.row, 0, title)

    def formula(
        self, column: int, text: str, value: float | str, shown: str = AMOUNT, style: str = ""
    ) -> None:
        """Where the value is unbounded or undefined, the formula must give empty text."""
        stored = value if isinstance(value, str) else float(value) if math.isfinite(value) else ""
        cell_format = self.sheet.book.format(style, shown)
        self.sheet.worksheet.write_formula(self.row, column, f"={text}", cell_format, stored)

    def input(self, column: int, owner: str, term: Term, value: float, link: str = "") -> None:
        """A shaded, named and checked cell. It follows the formula `link` until typed over."""
        if link:
            self.formula(column, link, value, PLAIN, "input")
        else:
            self.sheet.put(self.row, column, value, style="input")
        self._checked[term.kind].append((self.row, column))
        self.name(f"{self._stem(owner)} {term.name}", cells(column, self.row))

    def name(self, name: str, address: str) -> None:
        target = f"={self.sheet.worksheet.name}!{address}"
        self.sheet.book.workbook.define_name(self._names.new(name, longest=255), target)

    def finish(self) -> None:
        for kind, places in self._checked.items():
            number, low, high = _RANGES[kind]
            what = "a whole number" if number == "integer" else "a number"
            rule = {"validate": number, "criteria": "between", "minimum": low, "maximum": high}
            rule["error_message"] = f"Enter {what} from {low:g} to {high:g}."
            rule["multi_range"] = " ".join(f"{xl_col_to_name(c)}{r + 1}" for r, c in places)
            self.sheet.worksheet.data_validation(*places[0], *places[0], rule)

    def _stem(self, owner: str) -> str:
        """What leads the names of an owner's cells. None is empty, so none takes the project's."""
        if owner not in self._stems:
            stem = self._owners.new(owner)
            self._stems[owner] = f"part_{stem}" if _LIKE_A_CELL.match(stem) else stem
        return self._stems[owner]


def cells(column: int, first: int, last: int | None = None) -> str:
    """The absolute address of a cell, or of some rows of a column."""
    letter = xl_col_to_name(column)
    return f"${letter}${first + 1}" + (
        f":${letter}${last + 1}" if last not in (None, first) else ""
    )
