"""One column to an array of amounts, with the unit of time that it states."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import timedelta
from itertools import compress
from typing import TypeVar

import numpy as np

from predict.errors import InputError
from predict.failures.data import COUNTED_UNITS
from predict.failures.reading.roles import unit_of
from predict.failures.source_rows import Mask
from predict.files.tables import Cell, Column
from predict.files.tables.cells import Unreadable, quoted, text_of
from predict.files.tables.table import Numbers, is_missing
from predict.formulas.arrays import Array
from predict.names import option
from predict.units import HOURS_PER_UNIT, unit_named

Found = TypeVar("Found")

LARGEST_AMOUNT = 1e15
SMALLEST_AMOUNT = 1e-15

_CLOCK = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?")
_WITH_UNIT = re.compile(r"([-+\d][\d.,' \xa0]{0,30}?) ?([^\W\d]{1,12})\.?")


YES = frozenset({"1", "1.0", "true", "yes", "y", "x"})
NO = frozenset({"0", "0.0", "false", "no", "n"})


def words_in(column: Column) -> set[str]:
    """The distinct cells of a column, in lower case."""
    return {text_of(cell).lower() for cell in set(column.cells)}


def rows_with(column: Column, found: Mapping[Cell, Found]) -> Iterator[tuple[int, Found]]:
    """Each row whose cell is a key of `found`, with what stands under it."""
    cells = column.cells if found else ()
    return ((row, found[cell]) for row, cell in enumerate(cells) if cell in found)


def values_kept(column: Column, kept: Mask) -> Counter[Cell]:
    return Counter(compress(column.cells, kept.tolist()))


def counts_up(column: Column) -> bool:
    """Whether a column numbers its rows: 1, 2, 3 and so on."""
    return all(
        cell == number or text_of(cell).removesuffix(".0").rstrip(".") == str(number)
        for number, cell in enumerate(column.cells, 1)
    )


def rises(column: Column) -> bool:
    """Whether a column holds numbers, each above the one before."""
    try:
        numbers = column.numbers(never_fall)
    except InputError:
        return False
    return None not in numbers and bool(np.all(np.diff(np.array(numbers, dtype=float)) > 0))


def never_fall(numbers: Numbers) -> bool:
    return bool(np.all(np.diff([number for number in numbers if number is not None]) >= 0))


def all_whole(numbers: Numbers) -> bool:
    return all(number is None or number.is_integer() for number in numbers)


def amounts(column: Column, what: str, plausible: Callable[[Numbers], bool] | None = None) -> Array:
    """Numbers from zero up, with no blanks."""
    if column.merged_rows and what in ("count", "gap", "length", "test time", "number of fixes"):
        raise column.error(
            min(column.merged_rows),
            f"this cell is merged with the one above, so the {what} could be each row's or their "
            "sum. Give each row its own.",
        )
    values: Array = np.array(column.numbers(plausible), dtype=float)  # None becomes NaN
    problems = (
        (np.isnan(values), f"the {what} is missing, and a blank is not a zero. Fill it in"),
        (values < 0, f"a {what} cannot be negative, and this is {{}}. Correct it"),
        (values > LARGEST_AMOUNT, "{} is past the limit of 1e15. Correct it, or change the unit"),
        (
            (values > 0) & (values < SMALLEST_AMOUNT),
            "{} is below the limit of 1e-15. Correct it, or change the unit",
        ),
    )
    for wrong, message in problems:
        if wrong.any():
            row = int(wrong.argmax())
            raise column.error(row, message.format(quoted(column.cells[row])) + ".")
    for row, cell in enumerate(column.cells):
        if isinstance(cell, str) and cell[-1] == "%":
            raise column.error(row, f"{quoted(cell)} is a share, not a {what}. Write a number.")
    return np.asarray(values + 0.0)  # no negative zero


def durations(
    column: Column,
    what: str,
    unit: str | None,
    plausible: Callable[[Numbers], bool] | None = None,
) -> tuple[Array, str | None]:
    """Amounts of time, and their unit: the header's, or else that of cells such as "5 h".

    Cells that carry a unit are converted to `unit`, if the header has none.
    """
    own = unit_of(column)
    if not _may_carry_units(column.cells):
        return amounts(column, what, plausible), own
    parts = [_split(column, row) for row in range(len(column.cells))]
    units = {each for _, each in parts if each}
    if not units:
        return amounts(column, what, plausible), own
    if (counted := own or unit) in COUNTED_UNITS:
        row = next(row for row, (_, each) in enumerate(parts) if each)
        raise column.error(
            row, f"{quoted(column.cells[row])} is no number of {counted}s. Write one."
        )
    clocked = any(isinstance(cell, timedelta) or ":" in text_of(cell) for cell in column.cells)
    target = own or unit or (min(units) if len(units) == 1 and not clocked else "hour")
    for row, (cell, each) in enumerate(parts):
        bare = each is None and not is_missing(cell) and text_of(cell) != "0"
        if bare and (own is None or clocked):
            raise column.error(
                row, f"{quoted(cell)} has no unit, and others have. Write all the same way."
            )
    values = amounts(replace(column, cells=[cell for cell, _ in parts]), what, plausible)
    hours = np.array([HOURS_PER_UNIT[each or target] for _, each in parts])
    return values * (hours / HOURS_PER_UNIT[target]), target


def _may_carry_units(cells: list[Cell]) -> bool:
    try:
        return not re.fullmatch(r"[-+.,\d\n]*", "\n".join(cells))  # type: ignore[arg-type]
    except TypeError:
        return set(map(type, cells)) != {float}


def _split(column: Column, row: int) -> tuple[Cell, str | None]:
    cell = column.cells[row]
    if isinstance(cell, Unreadable) and not is_missing(cell):
        raise column.error(row, cell.problem)
    if isinstance(cell, timedelta):
        return cell.total_seconds(), "second"
    if not isinstance(cell, str):
        return cell, None
    if (match := _WITH_UNIT.fullmatch(cell)) and (unit := unit_named(match[2])):
        return match[1].strip(), unit
    if not (match := _CLOCK.fullmatch(cell)):
        return cell, None
    days, first, second, third = (float((n or "0").replace(",", ".")) for n in match.groups())
    if match[4] or re.search(r"h:mm", column.name, re.IGNORECASE):
        return ((days * 24 + first) * 60 + second) * 60 + third, "second"
    if re.search(r"m:ss", column.name, re.IGNORECASE):
        return first * 60 + second, "second"
    raise column.error(
        row,
        f"{quoted(cell)} could be hours and minutes, or minutes and seconds. Write h:mm:ss, or "
        'say which in the header: "time (h:mm)" or "time (mm:ss)".',
    )


def check_never_falls(column: Column, values: Array, remedy: str) -> None:
    """Refuse the first value that is below the one before it."""
    falls = np.diff(values) < 0
    if falls.any():
        row = int(falls.argmax()) + 1
        raise column.error(
            row,
            f"{quoted(column.cells[row])} is below the {quoted(column.cells[row - 1])} before it. "
            + remedy,
        )


def check_running_sum(steps: Column, running: Column, step: Array, total: Array) -> None:
    """Refuse where a cumulative column parts from the sums of its steps, beyond rounding."""
    slack = _rounding(step) + 2 * _rounding(total) + 1e-9 * total
    wrong = np.abs(np.diff(total, prepend=0.0) - step) > slack
    if wrong.any():
        row = int(wrong.argmax())
        expected = (total[row - 1] if row else 0.0) + step[row]
        raise InputError(
            f"columns {quoted(steps.name)} and {quoted(running.name)} disagree in data row "
            f"{row + 1}: {quoted(steps.name)} leads to {expected:.12g}, and {quoted(running.name)} "
            f"is {total[row]:.12g}. Correct one, or choose one with {option('column')}.",
            running.table.place(row),
        )


def _rounding(values: Array) -> float:
    """The most by which rounding may have moved a value; whole numbers count as exact."""
    for decimals in range(7):
        if np.allclose(values, np.round(values, decimals), rtol=1e-12, atol=0):
            return 0.5 * 10.0**-decimals if decimals else 0.0
    return 5e-7
