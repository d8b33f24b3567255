"""Numbers as locales spell them: decimal commas and thousands separators."""

import math
import re
from collections.abc import Iterable
from typing import Literal, cast

from predict.files.tables.cells import Cell

Mark = Literal["point", "comma"]
MARKS: tuple[Mark, Mark] = ("point", "comma")

_SPACES = " \xa0\u202f\u2009'\u2019"
_LONGEST_NUMBER = 400


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{group}]\d{{3}})+|(?:[{_SPACES}]\d{{3}})+)"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(
        rf"[-+]?(?:(?:\d+|{grouped}{lakhs})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?",
        re.ASCII,
    )


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_TO_PLAIN = {
    "point": str.maketrans("", "", "," + _SPACES),
    "comma": str.maketrans(",", ".", "." + _SPACES),
}
_NO_THOUSANDS = re.compile(r"\.\d{1,2}(?!\d)|\.\d{4}|(?<!\d)0\.|\d{4}\.")
_FULL_WIDTH = str.maketrans({"\u2212": "-"} | {chr(0xFEE0 + n): chr(n) for n in range(0x25, 0x3A)})


def read_number(text: str, mark: Mark) -> float | None:
    """The finite number that `text` spells with this decimal mark, if any."""
    if not text.isascii():
        text = text.translate(_FULL_WIDTH)
    if text.startswith(("'", '="')):
        text = text.strip("'=\"")  # the ways to make Excel keep a number as text
    if len(text) > _LONGEST_NUMBER or not _PATTERNS[mark].fullmatch(text):
        return None
    number = float(text.translate(_TO_PLAIN[mark]))
    return number if math.isfinite(number) else None


def marks_shown(cells: Iterable[Cell]) -> dict[Mark, int]:
    """For each decimal mark, the index of the first cell that can be read with it alone."""
    shown: dict[Mark, int] = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in cell or "." in cell):
            fits = [mark for mark in MARKS if read_number(cell, mark) is not None]
            if len(fits) == 1:
                shown.setdefault(fits[0], index)
    return shown


def first_in_doubt(cells: Iterable[Cell]) -> int | None:
    """The index of the first cell, such as "1,234", whose value depends on the mark."""
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in cell or "." in cell):
            readings = {read_number(cell, mark) for mark in MARKS}
            if len(readings - {None}) == 2:
                return index
    return None


def plain_numbers(cells: list[Cell], stated: Mark | None) -> list[float] | None:
    """A quick reading of a column that has no blanks, separators or doubt; else None."""
    kinds = set(map(type, cells))
    if kinds == {float}:
        numbers = list(cast(list[float], cells))
    elif kinds == {str}:
        text = "\n".join(cast(list[str], cells))
        if not re.fullmatch(r"[-+.,0-9eE\n]*", text) or ("." in text and "," in text):
            return None
        mark = "comma" if "," in text else "point" if "." in text else None
        text = text.replace(",", ".")
        if mark and (stated != mark if stated else not _NO_THOUSANDS.search(text)):
            return None
        try:
            numbers = list(map(float, text.split("\n")))
        except ValueError:
            return None
    else:
        return None
    return numbers if len(numbers) == len(cells) and math.isfinite(sum(numbers)) else None
