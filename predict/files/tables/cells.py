"""Cells as each format delivers them, before any header is known."""

import numbers
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from predict.errors import InputError

MOST_ROWS = 2_000_000
MOST_COLUMNS = 5_000
MOST_CELLS = 20_000_000

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_STARTS_AS_VALUE = re.compile(r"[-+\u2212]?[.,]?\d|\(\d[\d.,]*\)$")
_LONG_WORD = re.compile(r"[^\W\d]{10}|[^\W\d]{2,}\s+[^\W\d]{4}")
_MONTH_FIRST_DATE = re.compile(r"(?:[^\W\d]{3,9}[.,]*\s+){1,2}\d{1,2}(?:\w\w)?,?\s+\d{4}")


@dataclass(frozen=True)
class Unreadable:
    """A cell with no usable value. It is an error only where its column is used."""

    shown: str
    problem: str


Cell = str | float | datetime | timedelta | Unreadable  # a blank is ""
Row = Sequence[Cell]


@dataclass
class CellGrid:
    """Rows of cells, each with the number of its line, row or record."""

    source: str
    rows: list[Row]
    lines: Sequence[int]
    place_prefix: str  # a row's place is this, then its number
    sheet: str | None = None
    delimiter: str | None = None  # for text; "" with one column, " " if aligned
    keyed: bool = False  # the first row holds the names, and every other is a record
    facts: Mapping[str, Cell] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    merged: Sequence[tuple[int, int, int]] = ()  # first line, last line and index of the column
    days_from_1904: bool = False  # as Excel for the Mac counted them
    last_lines: Mapping[int, int] = field(default_factory=dict)  # of rows with several, by first


def check_size(rows: int, columns: int, source: str, cells: int | None = None) -> None:
    """Refuse a table past the limits."""
    for size, most, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns if cells is None else cells, MOST_CELLS, "cells"),
    ):
        if size > most:
            raise InputError(
                f"more than the limit of {most:,} {what}. Remove what is not needed, or group "
                "the rows.",
                source,
            )


def clean(text: str) -> str:
    """Text without padding or invisible marks."""
    return text.strip() if text.isascii() else text.translate(_INVISIBLE).strip()


def to_cell(value: object) -> Cell:
    """The cell that holds a Python value."""
    if isinstance(value, str):
        return clean(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float | int | numbers.Real):
        try:
            number = float(value)
        except OverflowError:
            return Unreadable("a huge number", "this number is too large. Correct it.")
        return number if number == number else ""  # data frames write a blank as NaN
    if isinstance(value, datetime | timedelta):
        return value if value == value else ""  # a blank date in pandas
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    if isinstance(value, time):
        return datetime.combine(date.min, value, None) - datetime.min
    return clean(str(value))


def text_of(cell: Cell) -> str:
    """A cell as its owner would write it: 3, not 3.0."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return cell.shown if isinstance(cell, Unreadable) else str(cell)


def quoted(cell: Cell) -> str:
    """A cell for a message: quoted, on one line, and short."""
    text = " ".join(text_of(cell)[:200].split())
    return f'"{text}"' if len(text) <= 50 else f'"{text[:47]}..."'


def is_value(cell: Cell) -> bool:
    """Whether a cell looks like a number, a date or a duration, rather than a name."""
    if not isinstance(cell, str):
        return True
    if len(cell) > 60:
        return False
    if _STARTS_AS_VALUE.match(cell):
        return not _LONG_WORD.search(cell)
    return bool(_MONTH_FIRST_DATE.match(cell))


def filled(row: Row) -> list[Cell]:
    """The cells of a row that are not blank."""
    return [cell for cell in row if cell != ""]
