"""How a workbook shows its numbers. A cell always holds all the digits."""

import math
import re
from dataclasses import dataclass

from predict.reports.numbers import probability

TEXT = "@"
WHOLE = "0"
PLAIN = "General"
RATE = "0.00E+00"
PERCENT = "0.0%"
# A formula keeps these two as they are. A plain number gets digits to suit it: see `digits_for`.
AMOUNT = "[>=100]#,##0;[<0.01]0.00E+00;0.000"
CHANCE = "0.0000000000"

_NUMERAL = re.compile(r"-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d+))?(e[-+]\d+)?(%?)", re.A)
_MOST_DIGITS = 15  # that Excel keeps


@dataclass(frozen=True)
class SheetColumn:
    title: str
    format: str = AMOUNT


@dataclass(frozen=True)
class Formatted:
    """A number with a format of its own, whatever its column's."""

    number: float
    format: str


Value = str | float | Formatted | None


def digits_for(number: float, number_format: str) -> str:
    """AMOUNT shows three digits or more, and CHANCE two of the distance from 1."""
    size = abs(number)
    if number_format == TEXT:  # among words: as it was typed, unless it was worked out
        return PLAIN if float(f"{number:.7g}") == number else digits_for(number, CHANCE)
    if not size and number_format in (AMOUNT, CHANCE, RATE):
        return WHOLE
    if number_format == CHANCE and 0.9 <= number <= 1:
        return _decimals(min(len(probability(number)) - 2, _MOST_DIGITS))
    if number_format not in (AMOUNT, CHANCE):
        return number_format
    if not 1e-3 <= size < 1e10:
        return RATE
    return "#,##" + _decimals(0 if size % 1 == 0 else 2 - math.floor(math.log10(size)))


def as_number(text: str) -> Formatted | str:
    """A figure that a page holds as text, as a number that looks the same."""
    match = _NUMERAL.fullmatch(text)
    if not match or sum(map(str.isdigit, text)) > _MOST_DIGITS:
        return text
    decimals, exponent, percent = (part or "" for part in match.groups())
    number = float(text.replace(",", "").rstrip("%")) / (100 if percent else 1)
    shown = "#,##" * ("," in text) + _decimals(len(decimals)) + "E+00" * bool(exponent) + percent
    return Formatted(number, shown) if math.isfinite(number) else text


def _decimals(count: int) -> str:
    return "0." + "0" * count if count > 0 else "0"
