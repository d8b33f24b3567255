"""Finding the row of column names, and what each name says."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

from predict.files.tables.cells import Cell, Row, filled, is_value
from predict.names import fold
from predict.units import unit_named

ROWS_SEARCHED = 100
LONGEST_NAME = 200

_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_LAST_WORD = re.compile(r"(.+?)(?:\s+in\s+|\s+per\s+|_in_|\s*[,/]\s*|[\s_-]+)([^\W\d_]+)\.?")
_CAMEL_WORD = re.compile(r"(.*[a-z])([A-Z][a-z]+)")
# Flattened JSON names a column by its path, as in "fields.issuetype.name".
_JSON_PATH = re.compile(r"(?:fields\.|node\.)?(.+?)(?:\.name)?")
_NO_UNIT = frozenset({"-", "#", "%", "count", "number", "text", "date", "ksloc", "sloc"})
_PUNCTUATION = str.maketrans("", "", "()[].:*#?'\"\n\r\u2019")


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """The form in which column names are compared: folded, and without punctuation."""
    plain = unicodedata.normalize("NFKC", name[:LONGEST_NAME])
    return fold(plain.translate(_PUNCTUATION)) or name[:LONGEST_NAME]


def split_name(name: str) -> tuple[str, str]:
    """A column's label, and the unit or remark after it: "Time (h)" gives ("Time", "h")."""
    if len(name) <= LONGEST_NAME:
        if "." in name and (match := _JSON_PATH.fullmatch(name)):
            name = match[1]
        if match := _BRACKETED.fullmatch(name):
            return match[1], match[2].strip()
        match = _LAST_WORD.fullmatch(name) or _CAMEL_WORD.fullmatch(name)
        if match and unit_named(match[2]):
            return match[1], match[2]
    return name, ""


def count_expected(row: Row, expected: Collection[str]) -> int:
    """How many of the expected name keys a row holds."""
    found = set()
    for cell in row:
        if isinstance(cell, str) and cell and not cell[0].isdigit():
            keys = (name_key(cell), name_key(split_name(cell)[0]))
            found.update([key for key in keys if key in expected][:1])
    return len(found)


def holds_units(row: Row) -> bool:
    """Whether a row below the names gives their units, such as "h", "[KSLOC]" or "-"."""
    return all(
        isinstance(cell, str)
        and (unit_named(cell) or cell[0] + cell[-1] in ("()", "[]") or cell.lower() in _NO_UNIT)
        and not is_value(cell[1:])
        for cell in filled(row)
    )


@dataclass(frozen=True)
class Header:
    """Where a table starts."""

    start: int  # the index of its first row
    named: bool  # that row holds names, not values
    matches: int = 0  # expected names in it


def find_header(rows: Sequence[Row], expected: Collection[str], aligned: bool = False) -> Header:
    """The start of the table, below any titles. No row may be empty.

    Rows that are `aligned` were split at spaces, so a sentence looks like a row of names.
    """
    top = [filled(row) for row in rows[:ROWS_SEARCHED]]
    if aligned:
        top = _with_sentences_whole(top)
    values = [sum(map(is_value, row)) for row in top]
    best, best_rank, run = 0, (0, False, 0), 0
    for index, row in enumerate(top):
        run = run + 1 if 2 * values[index] > len(row) else 0
        if run >= 3 and best_rank[0]:
            break  # the table has begun; any later names belong to another
        if 2 * values[index] >= len(row):
            continue
        rank = (count_expected(row, expected), not values[index], len(row))
        # Of two equal rows in succession, the first is a title.
        follows = best_rank[0] and index == best + 1
        if follows and len(row) <= best_rank[2] and holds_units(row):
            continue
        if rank > best_rank or (rank == best_rank and follows):
            best, best_rank = index, rank
    by_shape = _by_shape(top, values)
    matches, _, width = best_rank
    if not matches:
        return by_shape
    lone_title = width == 1 and by_shape.start > best and len(top[by_shape.start]) > 1
    data_row = by_shape.named and by_shape.start < best and values[best] > 0
    return by_shape if lone_title or data_row else Header(best, True, matches)


def _with_sentences_whole(top: list[list[Cell]]) -> list[list[Cell]]:
    """Above a block of numbers, only the nearest line of words can name their columns."""
    numeric = [all(map(is_value, row)) for row in top]
    first = next((i for i in range(len(top)) if all(numeric[i : i + 3])), 0)
    width = len(top[first]) if top else 0
    if width < 2:
        return top
    above = [i for i in range(first) if re.search(r"\w", str(top[i])) and not holds_units(top[i])]
    if above and 2 * sum(map(is_value, top[above[-1]])) >= len(top[above[-1]]):
        return top  # rows with some words come first
    names = top[above[-1]] if above else []
    colons = [str(cell).endswith(":") for cell in names]
    if not (len(names) > 2 * width or (any(colons) and not all(colons))):
        above = above[:-1]
    return [[" ".join(map(str, row)) + " ..."] if i in above else row for i, row in enumerate(top)]


def _by_shape(top: Sequence[Row], values: list[int]) -> Header:
    """With no known name to go by: the last row of words above the first full row of values."""
    widths = Counter(len(row) for row, count in zip(top, values, strict=True) if count)
    if not widths:
        widest = max(map(len, top), default=0)
        return Header(next((i for i, row in enumerate(top) if len(row) == widest), 0), True)
    usual = widths.most_common(1)[0][0]
    first = next(
        index
        for index, row in enumerate(top)
        if values[index] and (len(row) >= usual or values[index] == len(row))
    )
    if first and len(top[first - 1]) >= max(usual - 1, min(usual, 2)):
        return Header(first - 1, True)
    return Header(first, False)
