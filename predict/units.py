"""Numbers, shares and durations as people write them."""

import math
import numbers
import re

from predict.errors import InputError
from predict.names import suggest

HOURS_PER_MONTH = 730.0
HOURS_PER_UNIT = {
    "millisecond": 1 / 3.6e6,
    "second": 1 / 3600,
    "minute": 1 / 60,
    "hour": 1.0,
    "day": 24.0,
    "week": 168.0,
    "month": HOURS_PER_MONTH,
    "year": 12 * HOURS_PER_MONTH,
}
# A bare "m" is left out: it could be minutes or months.
_ABBREVIATIONS = {
    "ms": "millisecond",
    "s": "second",
    "sec": "second",
    "min": "minute",
    "h": "hour",
    "hr": "hour",
    "d": "day",
    "w": "week",
    "wk": "week",
    "mo": "month",
    "y": "year",
    "yr": "year",
}
_NUMBER = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_PLAIN_NUMBER = re.compile(_NUMBER)
_WITH_UNIT = re.compile(rf"({_NUMBER})\s*([^\W\d]+)\.?")


def unit_named(text: str) -> str | None:
    """The key of HOURS_PER_UNIT that a word such as "hrs" or "Days" means, if any."""
    word = text.strip().casefold()
    for form in (word, word.removesuffix("s")):
        if form in HOURS_PER_UNIT:
            return form
        if form in _ABBREVIATIONS:
            return _ABBREVIATIONS[form]
    return None


def parse_unit(text: str) -> str:
    """The key of HOURS_PER_UNIT that a word means."""
    unit = unit_named(text)
    if unit is None:
        raise InputError(f'unknown time unit "{text}". {suggest(text, HOURS_PER_UNIT)}')
    return unit


def parse_number(value: object) -> float:
    """A finite number, from a number or from text."""
    if isinstance(value, str):
        text = value.strip()
        if not _PLAIN_NUMBER.fullmatch(text):
            hint = "Write a number such as 12.5"
            if "," in text:
                hint += ", with a decimal point and no thousands separator"
            raise InputError(f'"{value}" is not a number. {hint}.')
        number = float(text)
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
    else:
        raise InputError("a number is needed here. Write one such as 12.5.")
    if not math.isfinite(number):
        raise InputError("this is not a finite number. Write one such as 12.5.")
    return number


def parse_share(value: object) -> float:
    """A share from 0 to 1, written as 0.02 or 2%."""
    is_percent = isinstance(value, str) and value.rstrip().endswith("%")
    share = parse_number(str(value).rstrip()[:-1]) / 100 if is_percent else parse_number(value)
    if 1 < share <= 100 and not is_percent:
        raise InputError(f'{share:g} is above 1, and this is a share. Did you mean "{share:g}%"?')
    if not 0 <= share <= 1:
        raise InputError(f"{value} is not a share. Write 0 to 1, or 0% to 100%.")
    return share


def split_duration(value: object) -> tuple[float, str | None]:
    """The amount of a duration and its unit, which is None for a bare number."""
    if isinstance(value, str):
        text = value.strip()
        if ":" in text:
            raise InputError(
                f'"{value}" could be hours and minutes, or minutes and seconds. '
                'Write it with a unit, such as "90 min" or "1.5 h".'
            )
        if not _PLAIN_NUMBER.fullmatch(text):
            match = _WITH_UNIT.fullmatch(text)
            if match is None:
                raise InputError(
                    f'"{value}" is not a duration. Write a number and one unit, '
                    'such as "45 min", "1.5 h" or "2 days".'
                )
            return parse_number(match[1]), parse_unit(match[2])
    return parse_number(value), None


def parse_hours(value: object) -> float:
    """A duration in hours, from a number of hours or text such as "45 min"."""
    amount, unit = split_duration(value)
    return parse_number(amount * HOURS_PER_UNIT[unit or "hour"])
