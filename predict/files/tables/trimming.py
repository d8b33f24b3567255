"""Rows within a table that are not data: totals, comments, rules and footnotes."""

import math
import re
from collections.abc import Sequence

from predict.files.tables.cells import Cell, Row, filled, is_value, text_of

_TOTAL = re.compile(
    r"(?:(?:grand|sub|overall)[ -]?)?(?:totals?|sum|summe|gesamt\w*|totale|totaal|somme|suma"
    r"|total g[eé]n[eé]ral|итого|合計|合计|σ)"
    r"(?: (?:of )?(?:failures|defects|faults|bugs|count|hours|time|projects|all))?"
    r"(?: \([^()]*\))? ?[:=]?",
    re.IGNORECASE,
)
_STATISTIC = re.compile(r"(?:average|avg|mean|median|std\.? ?dev|mtbf|mttf)\.?:?", re.IGNORECASE)
_RULE = re.compile(r"[-=_+:| ]*[-=_]{2}[-=_+:| ]*")
_FOOTNOTE = re.compile(
    r"(?:notes?|source|generated|exported|printed|created by|totals?)\b|\*", re.I
)


def _is_total(cells: Sequence[Cell]) -> bool:
    label = cells[0]
    return (
        isinstance(label, str)
        and bool(_TOTAL.fullmatch(label) or _STATISTIC.fullmatch(label))
        and all(_is_amount(cell) for cell in cells[1:])
    )


def _is_amount(cell: Cell) -> bool:
    """A date beside the word "Total" makes the row a report with that title."""
    text = text_of(cell)
    return text == "-" or (is_value(cell) and not re.search(r"\w[-/]\w+[-/]\d|\d\.\d\d?\.\d", text))


def _is_rule(cells: Sequence[Cell]) -> bool:
    ruled = all(isinstance(c, str) and len(c) < 400 and _RULE.fullmatch(c) for c in cells)
    return ruled and any(len(text_of(cell)) > 2 for cell in cells)  # "--" is a missing value


def is_remark(row: Row) -> bool:
    """Whether a row is a total or a ruled line, and so need not fill every column."""
    cells = filled(row)
    return not cells or _is_total(cells) or _is_rule(cells)


def rows_to_leave_out(rows: list[Row], lines: Sequence[int], names: Row) -> dict[int, str]:
    """The index of each row that is not data, with what it is."""
    found, header = {}, filled(names)
    for index, row in enumerate(rows):
        first = row[0]
        if isinstance(first, float) or (isinstance(first, str) and first[:1].isdigit()):
            continue
        cells = filled(row)
        if _is_total(cells):
            found[index] = "totals row"
        elif _is_rule(cells):
            found[index] = "ruled line"
        elif cells == header:
            found[index] = "repeated header"
        elif _is_comment(cells):
            found[index] = "comment"
    last = len(rows) - 1
    while last > 0 and (last in found or _is_footnote(rows, lines, last, len(header))):
        found.setdefault(last, "footnote")
        last -= 1
    if last >= 2 and not found and _is_unlabelled_total(rows):
        found[last] = "totals row"
    return found


def _is_comment(cells: Sequence[Cell]) -> bool:
    first = cells[0]
    return (
        isinstance(first, str)
        and bool(re.match(r"(?:#|//) |#[a-z]|#[A-Z][a-z]|#$", first))
        and not any(map(is_value, cells[1:]))
    )


def _is_footnote(rows: list[Row], lines: Sequence[int], index: int, width: int) -> bool:
    cells = filled(rows[index])
    text = cells[0]
    if not isinstance(text, str) or is_value(text) or " " not in text:
        return False
    first_used = next(place for place, cell in enumerate(rows[0]) if cell != "")
    if len(cells) > 1 or not filled(rows[index][: first_used + 1]):
        return False
    if _FOOTNOTE.match(text):
        return True
    set_apart = any(lines[i] - lines[i - 1] > 1 for i in range(max(index - 2, 1), index + 1))
    among_values = width > 1 and is_value(rows[0][0])
    return (set_apart or among_values) and len(text.split()) > 2


def _is_unlabelled_total(rows: list[Row]) -> bool:
    """Whether the last row has no label where all others have, and only sums."""
    *body, last = rows
    start = next(index for index, cell in enumerate(body[0]) if cell != "")
    if start >= len(last) or last[start] != "":
        return False
    if any(len(row) <= start or row[start] == "" for row in body):
        return False
    try:
        return all(
            math.isclose(_amount(cell), math.fsum(_amount(row[index]) for row in body))
            for index, cell in enumerate(last)
            if cell != "" and not text_of(cell).upper().startswith(("=SUM(", "=SUBTOTAL("))
        )
    except (ValueError, IndexError, OverflowError):
        return False


def _amount(cell: Cell) -> float:
    return float(text_of(cell).replace(",", ".") or 0)
