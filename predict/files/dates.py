"""Dates as trackers, spreadsheets and locales spell them. Only the day, as written, is kept."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal

from predict.errors import InputError
from predict.files.calendar_words import day_periods, month_named
from predict.files.tables.cells import Cell, Unreadable, quoted, text_of
from predict.files.tables.table import Column, is_missing
from predict.names import option

Order = Literal["day-first", "month-first"]

FIRST_YEAR, LAST_YEAR = 1950, 2199

_WEEKDAY = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|[^\W\d]{4,}, (?=\d\d?\D)")
_CLOCK = re.compile(
    r"(?:t|,?\s+(?:(?:at|um|à|às|alle|a las?|o|в|-)\s+)?|(?<=\d{4}):)"
    r"(?:[01]?\d|2[0-4]):[0-5]\d(?::[0-6]\d(?:[.,]\d+)?)?"
    r"(?:\s*[ap]\.? ?m\b\.?)?(?:\s*[a-z]{1,5})?(?:\s*[-+]\d\d?(?::?\d\d)?)?(?:\s*\([^()]*\))?"
)
_DATE_AND_CLOCK = re.compile(r"\d+\D+\d.*\d:\d\d")
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:|$)")
_ISO_WEEK = re.compile(r"(\d{4})[- ]?w(\d\d?)")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:t?\d{6}z?)?")
_NUMBER = re.compile(r"[\d,]*\.?[\d,]*|[\d. ]*,\d*|[\d.]*e[-+]?\d+", re.IGNORECASE)
_NEVER = "0001-01-01"  # what gh writes for the closing of an open issue
_FIELD = re.compile(r"[0-9]+|[^\W\d_]+")
_FILLERS = frozenset(
    {"st", "nd", "rd", "th", "er", "of", "de", "del", *"年月日년월일"}
    | {"r", "года", "\N{CYRILLIC SMALL LETTER GHE}"}  # "of the year", in Polish and Russian
)
_NUMBERED_MONTH = re.compile(r"(\d\d?)[-/ ](\d\d?)[月월][-/ ](\d{2,4})")  # Jira's 08/1月/24
_EXCEL_EPOCH, _UNIX_EPOCH = date(1899, 12, 30), date(1970, 1, 1)
_DAYS_TO_1904 = 1462


@dataclass(frozen=True)
class _Readings:
    """What one spelling can mean."""

    day_first: date | None
    month_first: date | None
    year_first: date | None = None  # where the year has two digits
    dotted: bool = False
    numeric: bool = False  # day and month are both numbers, and come before the year

    def under(self, order: Order) -> date | None:
        return self.day_first if order == "day-first" else self.month_first


def _day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if FIRST_YEAR <= year <= LAST_YEAR else None
    except (ValueError, OverflowError):
        return None


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 69 else 1900)


def _certain(day: date | None) -> _Readings:
    return _Readings(day, day)


def _from_number(number: float) -> date | None:
    """Excel's count of days, 20240201, or Unix seconds or milliseconds."""
    if 25_569 <= number < 73_051:  # 1970 to 2099
        return _EXCEL_EPOCH + timedelta(days=int(number))
    if 19_000_000 < number < 22_000_000 and number.is_integer():
        return _day(int(number) // 10_000, int(number) // 100 % 100, int(number) % 100)
    for per_second in (1, 1000):
        if 6e8 <= number / per_second < 4e9:
            return _UNIX_EPOCH + timedelta(days=number / per_second // 86_400)
    return None


@lru_cache(maxsize=65_536)
def _read_day(text: str) -> _Readings:
    """From lower-case text with no time of day."""
    if match := _COMPACT.fullmatch(text):
        return _certain(_day(*map(int, match.groups())))
    if re.fullmatch(r"[0-9]{5,13}(?:[.,][0-9]+)?", text):
        return _certain(_from_number(float(text.replace(",", "."))))
    if match := _ISO_WEEK.fullmatch(text):
        try:
            monday = date.fromisocalendar(int(match[1]), int(match[2]), 1)
        except ValueError:
            return _certain(None)
        return _certain(_day(monday.year, monday.month, monday.day))
    if match := _NUMBERED_MONTH.fullmatch(text):
        return _with_month_name(int(match[2]), [match[1], match[3]])
    if weekday := _WEEKDAY.match(text):
        text = text[weekday.end() :]
    fields = [field for field in _FIELD.findall(text) if field not in _FILLERS]
    digits = [field for field in fields if field.isascii() and field.isdigit()]
    words = [field for field in fields if field not in digits]
    if any(len(field) not in (1, 2, 4) for field in digits) or ":" in text:
        return _certain(None)
    # The shape comes first, as the names of months take time to load.
    shaped = len(words) == 1 and _with_month_name(1, digits).day_first
    if shaped and (month := month_named(words[0])):
        return _with_month_name(month, digits)
    return _certain(None) if words else _all_numeric(digits, text)


def _with_month_name(month: int, digits: list[str]) -> _Readings:
    sizes, numbers = [len(field) for field in digits], [int(field) for field in digits]
    if sizes == [4]:
        return _certain(_day(numbers[0], month, 1))
    if len(sizes) != 2 or max(sizes[0] // 2, sizes[1]) < 2:
        return _certain(None)
    if sizes[0] == 4:
        return _certain(_day(numbers[0], month, numbers[1]))
    day = _day(_year(digits[1]), month, numbers[0])
    year_first = _day(_year(digits[0]), month, numbers[1]) if sizes == [2, 2] else None
    return _Readings(day, day, year_first)


def _all_numeric(digits: list[str], text: str) -> _Readings:
    sizes, numbers = [len(field) for field in digits], [int(field) for field in digits]
    if sizes == [4, 2] and "." not in text and "," not in text:
        return _certain(_day(numbers[0], numbers[1], 1))
    if sizes in ([1, 4], [2, 4]) and "/" in text:
        return _certain(_day(numbers[1], numbers[0], 1))
    if len(sizes) != 3 or "," in text:
        return _certain(None)
    first, second, third = numbers
    if sizes[0] == 4:
        return _certain(_day(first, second, third))
    if sizes[2] == 1:
        return _certain(None)
    return _Readings(
        _day(_year(digits[2]), second, first),
        _day(_year(digits[2]), first, second),
        _day(_year(digits[0]), second, third) if sizes == [2, 2, 2] else None,
        dotted="." in text,
        numeric=True,
    )


def _readings(cell: Cell) -> _Readings:
    if isinstance(cell, datetime):
        return _certain(_day(cell.year, cell.month, cell.day))
    if isinstance(cell, float):
        return _certain(_from_number(cell))
    if not isinstance(cell, str) or len(cell) > 100:
        return _certain(None)
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell)
    if _ISO_DAY.match(cell):
        return _read_day(cell[:10])
    text = _CLOCK.sub("", cell.lower(), 1).strip("' ")
    readings = _read_day(text)
    if readings.day_first or readings.month_first or not _DATE_AND_CLOCK.match(cell):
        return readings
    return _read_day(_CLOCK.sub("", day_periods().sub(" ", cell.lower()), 1).strip("' "))


def _from_1904(cell: Cell) -> Cell:
    """A bare count of days in a workbook that counts from 1904, as one that counts from 1900."""
    if isinstance(cell, float) or re.fullmatch(r"\d{5}(?:\.\d+)?", text_of(cell)):
        return days + _DAYS_TO_1904 if (days := float(text_of(cell))) < 100_000 else cell
    return cell


def _is_blank(cell: Cell) -> bool:
    return is_missing(cell) or text_of(cell).startswith(_NEVER)


def is_date(cell: Cell) -> bool:
    """Whether a cell is written as a date. A bare number is not."""
    if isinstance(cell, float) or _NUMBER.fullmatch(text_of(cell)[:100]):
        return False
    readings = _readings(cell)
    return bool(readings.day_first or readings.month_first)


def holds_dates(column: Column) -> bool:
    """Whether most of a column's first cells are written as dates."""
    top = [cell for cell in column.cells[:200] if not _is_blank(cell)][:20]
    return 2 * sum(map(is_date, top)) > len(top)


def _orders_shown(cells: Iterable[Cell]) -> dict[Order, int]:
    """For each order, the index of the first cell that can be read in it alone."""
    shown: dict[Order, int] = {}
    for index, cell in enumerate(cells):
        readings = _readings(cell)
        if (readings.day_first is None) != (readings.month_first is None):
            shown.setdefault("day-first" if readings.day_first else "month-first", index)
    return shown


def read_dates(
    column: Column, order: Order | None = None
) -> tuple[list[date | None], Order | None]:
    """Each cell's day, or None for a blank; and the order of day and month, if that matters."""
    cells = map(_from_1904, column.cells) if column.table.days_from_1904 else column.cells
    readings = list(map(_readings, cells))
    _check_half_converted(column, readings)
    if order is None:
        _check_year_first(column, readings)
        order = _settle_order(column, readings)
    days = [each.under(order or "day-first") for each in readings]
    for row, (day, cell) in enumerate(zip(days, column.cells, strict=True)):
        if day is None and not _is_blank(cell):
            if isinstance(cell, Unreadable):
                raise column.error(row, cell.problem)
            raise column.error(row, _not_a_date(cell, readings[row], order))
    return days, order if any(each.numeric for each in readings) else None


def _not_a_date(cell: Cell, readings: _Readings, order: Order | None) -> str:
    if readings.day_first or readings.month_first:
        return f"{quoted(cell)} is not a date if read {order}. Correct it, or change the option."
    return (
        f"{quoted(cell)} is not a date from {FIRST_YEAR} to {LAST_YEAR}. Write it with its year, "
        "such as 2024-02-19."
    )


def _settle_order(column: Column, readings: list[_Readings]) -> Order | None:
    if not any(each.numeric for each in readings):
        return None
    shown = _orders_shown(column.cells)
    if len(shown) == 2:
        earlier, later = sorted(shown.values())
        raise column.error(
            later,
            f"{quoted(column.cells[later])} and {quoted(column.cells[earlier])} above it put day "
            "and month in different orders. Write every date the same way, such as 2024-02-19.",
        )
    doubtful = [row for row, each in enumerate(readings) if each.day_first != each.month_first]
    if shown or not doubtful:
        return next(iter(shown), None)
    others = [other for other in column.table.columns if other is not column and holds_dates(other)]
    elsewhere = {order for other in others for order in _orders_shown(other.cells)}
    if len(elsewhere) == 1:
        return elsewhere.pop()
    if not elsewhere and all(readings[row].dotted for row in doubtful):
        return "day-first"  # no locale writes the month first with dots
    raise column.error(doubtful[0], _either_order(column.cells[doubtful[0]]))


def _either_order(cell: Cell) -> str:
    readings = _readings(cell)
    return (
        f"{quoted(cell)} could be {readings.day_first} or {readings.month_first}. Give "
        f"{option('day_first', True)} for the first, or {option('month_first', True)} for the "
        "second."
    )


def _check_year_first(column: Column, readings: list[_Readings]) -> None:
    """Dates such as 24-02-19, read with the year last, would scatter over decades."""
    short = [each for each in readings if each.day_first or each.month_first or each.year_first]
    as_year_first = [each.year_first for each in short if each.year_first]
    as_year_last = [day for each in short if (day := each.day_first or each.month_first)]
    if not as_year_last or len(as_year_first) < len(short):
        return
    span, other = (max(days) - min(days) for days in (as_year_last, as_year_first))
    if span.days > 366 and span > (2 if span.days > 15 * 366 else 10) * other:
        row = next(row for row, each in enumerate(readings) if each.year_first)
        raise column.error(
            row,
            f"{quoted(column.cells[row])} seems to begin with the year. Write years with four "
            f"digits; or give {option('day_first', True)} or {option('month_first', True)} if the "
            "year is last.",
        )


def _check_half_converted(column: Column, readings: list[_Readings]) -> None:
    """Excel, opening another locale's CSV, swaps the dates that it can and leaves the others."""
    converted = [cell for cell in column.cells if isinstance(cell, datetime)]
    texts = [row for row, each in enumerate(readings) if each.numeric]
    if (
        texts
        and any(day.day != day.month for day in converted)
        and all(day.day <= 12 for day in converted)
        and not any(readings[row].day_first and readings[row].month_first for row in texts)
    ):
        raise column.error(
            texts[0],
            f"{quoted(column.cells[texts[0]])} is text while others are dates, so Excel may have "
            "swapped day and month in those. Use the original export, or type the dates again.",
        )


def parse_date(value: str | date, order: Order | None = None, place: str = "") -> date:
    """One date, such as an option's."""
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    readings = _readings(value.strip())
    if readings.day_first and readings.month_first and readings.day_first != readings.month_first:
        if order is None and not readings.dotted:
            raise InputError(_either_order(value), place)
        return readings.month_first if order == "month-first" else readings.day_first
    if day := readings.day_first or readings.month_first:
        return day
    raise InputError(_not_a_date(value, readings, order), place)
