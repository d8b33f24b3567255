"""A row for each failure: its time, or the gap before it."""

import re
from dataclasses import replace

import numpy as np

from predict import plurals
from predict.errors import InputError
from predict.failures.reading.columns import FAILED, Layout
from predict.failures.reading.options import Account, Options, as_flag
from predict.failures.reading.series import FailureSeries, settle_unit
from predict.failures.reading.several_series import check_one_clock
from predict.failures.reading.values import (
    YES,
    check_never_falls,
    check_running_sum,
    durations,
    never_fall,
    rows_with,
)
from predict.failures.source_rows import Mask
from predict.files.tables import Cell, Column, Table
from predict.files.tables.cells import is_value, quoted, text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import is_missing
from predict.formulas.arrays import Array
from predict.names import option
from predict.units import HOURS_PER_UNIT, unit_named

_UNLIKELY = 1e-3  # the chance of so late a first failure at a constant rate
_END_OF_TEST = re.compile(
    r"(?:end|end of (?:the )?(?:test|testing|observation)|(?:test|observation) end(?:ed)?"
    r"|censored|no failure)[.:]?",
    re.IGNORECASE,
)
_START_OF_TEST = re.compile(
    r"(?:start|begin|(?:start|beginning) of (?:the )?(?:test|testing|observation)"
    r"|(?:test|observation) (?:start(?:ed)?|beg[ia]n))[.:]?",
    re.IGNORECASE,
)
_WITHOUT_FAILURE = re.compile(r"\((\d[^()]*)\)|(\d.*)\+")


def marks_start_or_end(text: str) -> bool:
    return bool(_START_OF_TEST.fullmatch(text) or _END_OF_TEST.fullmatch(text))


def read_times(layout: Layout, kept: Array, options: Options, account: Account) -> FailureSeries:
    """The times of the failures in the rows that are `kept`. The other rows still take time."""
    (time, time_is_open), (gap, gap_is_open) = (_as_written(layout, r) for r in ("time", "gap"))
    starts = _rows_marked(layout, _START_OF_TEST)[:1].any()
    if time:
        times, unit = durations(time, "time", options.unit, never_fall)
        if gap:
            unit = _check_gaps(gap, time, times, unit, options)
        remedy = (
            f"If these are the times between failures, give {option('kind', 'gaps')}; else correct "
            "or sort."
        )
        check_one_clock(layout, time, times)
        check_never_falls(time, times, remedy if options.from_file else "Sort the times.")
        account.read_as = f"failure times from {time.called}"
        if options.from_file and (options.first or 1) == 1 and not starts:
            _warn_of_running_clock(time, times, account)
    else:
        assert gap is not None
        gaps, unit = durations(gap, "gap", options.unit)
        times = np.cumsum(gaps)
        account.read_as = f"gaps between failures from {gap.called}"
        if options.last is None:
            _warn_of_sums(gap, gaps, account)
    if starts:
        account.remarks.append("the first row marks the start")
        if times[0]:
            account.doubts.append(
                f"{layout.table.place(0)}: this row is taken for the start of the test, so it is "
                f"no failure, and time counts from its {times[0]:.12g}. If it is a failure, change "
                "its label."
            )
        kept, times = np.append(0.0, kept[1:]), times - times[0]
    if indicator := layout.get("indicator"):
        kept = kept * failure_flags(indicator)
        account.remarks.append(f"{indicator.called} tells which rows are failures")
    else:
        kept = kept * ~_rows_without_failure(layout, time_is_open or gap_is_open, account)
    if len(layout.table.columns) == 1:
        warn_of_empty_row(layout.table, account)
    if layout.get("count") and any(layout.columns["count"].numbers()):
        raise InputError(
            "some failures are only counted, so their times are unknown. Give "
            f"{option('kind', 'counts')}.",
            layout.table.header_place,
        )
    is_failure = kept > 0
    return FailureSeries(
        timed=True,
        times=times[is_failure],
        counts=np.ones(int(is_failure.sum())),
        weights=kept,
        positions=np.where(is_failure, np.cumsum(is_failure) - 1, -1),
        unit=settle_unit(time or layout.columns["gap"], unit, options),
        end=float(times[-1]) if len(times) else None,
    )


def failure_flags(column: Column) -> Array:
    """1 for each row that ends in a failure, and 0 for each that only marks time."""
    words = [text_of(cell).lower() for cell in column.cells]
    if name_key(column.name) == "censored":
        return np.array([word not in YES | {"censored"} for word in words], dtype=float)
    if "" in words:
        raise column.error(words.index(""), "a blank. Write 1 for a failure, or 0 for none.")
    return np.array([word in FAILED for word in words], dtype=float)


def warn_of_empty_row(table: Table, account: Account) -> None:
    """In a table of one column, an empty row and a missing value look the same."""
    if 0 < len(table.empty_before) <= len(table) / 2:
        account.doubts.append(
            f"{table.place(table.empty_before[0])}: the row above is empty and is left out. If a "
            "value is missing there, fill it in."
        )


def _warn_of_running_clock(time: Column, times: Array, account: Account) -> None:
    """Timestamps, or an hour meter's readings, look like a long calm and then a burst."""
    if len(times) < 2 or times[0] <= times[-1] / 2:
        return
    if (1 - times[0] / times[-1]) ** (len(times) - 1) < _UNLIKELY:
        account.doubts.append(
            f"The time from 0 to {times[0]:.12g}, most of the whole, counts as testing without a "
            f"failure. If {time.called} holds dates or Unix times, give --kind dates. If its clock "
            "ran before the test began, subtract the start, or give --first 2."
        )


def _warn_of_sums(gap: Column, gaps: Array, account: Account) -> None:
    if len(gaps) >= 5 and gaps[-1] > 0 and np.isclose(gaps[-1], gaps[:-1].sum(), 1e-9, 0):
        account.doubts.append(
            f"The last gap is the sum of all the others. If it is a total, remove it or give "
            f"--last {len(gaps) - 1}."
        )
    if len(gaps) >= 15 and np.all(np.diff(gaps) > 0):
        account.doubts.append(
            "Every gap is longer than the one before, as cumulative times would be. If they are, "
            f"give --kind times {as_flag('column', gap.name)}."
        )


def _as_written(layout: Layout, role: str) -> tuple[Column | None, bool]:
    """A column with any units beside it; and whether its last cell is time without a failure."""
    column = layout.get(role)
    if column is None or not column.cells:
        return column, False
    *above, last = column.cells
    if match := _WITHOUT_FAILURE.fullmatch(text_of(last)):
        column = replace(column, cells=[*above, (match[1] or match[2]).strip()])
    elif above and text_of(last).startswith("-") and is_value(last) and role == "gap":
        raise column.error(
            len(above),
            f"a gap cannot be negative, and this is {quoted(last)}. If it is time without a "
            f"failure, write {text_of(last)[1:]}+ in its place.",
        )
    for units in layout.table.find_all("unit", "units", "time unit")[:1]:
        # A unit under test may be called D or S.
        named = {text_of(cell) for cell in set(units.cells)}
        if (
            all(unit_named(word) and not re.fullmatch("[A-Z]", word) for word in named)
            and column.is_numeric
        ):
            layout.reserved.add(units)
            pairs = zip(column.cells, units.cells, strict=True)
            cells: list[Cell] = [f"{text_of(a)} {text_of(u)}" if a != "" else a for a, u in pairs]
            column = replace(column, cells=cells)
    return column, bool(match)


def _rows_marked(layout: Layout, mark: re.Pattern[str]) -> Mask:
    """The rows that a spare column labels as the start or the end of the test."""
    marked = np.zeros(len(layout.table), dtype=bool)
    for column in layout.unused:
        if column.cells and any(mark.fullmatch(text_of(column.cells[at])) for at in (0, -1)):
            labels = {cell: True for cell in set(column.cells) if mark.fullmatch(text_of(cell))}
            rows = [row for row, _ in rows_with(column, labels)]
            # "Start" in several rows is a phase or a function that failed.
            if mark is _END_OF_TEST or rows == [0]:
                marked[rows] = True
    return marked if len(marked) > 1 else marked & False


def _rows_without_failure(layout: Layout, last_is_open: bool, account: Account) -> Mask:
    table, marked = layout.table, _rows_marked(layout, _END_OF_TEST)
    if last_is_open or marked[-1:].any():
        marked[-1] = True
        account.remarks.append("the last row marks the end of observation")
    if others := int(marked[:-1].sum()):
        account.doubts.append(
            f"{plurals.count(others, 'row')} before the last did not count, being labelled as an "
            "end or as no failure. If those are failures, change their labels."
        )
    if len(table) > 1 and not marked[-1]:
        *above, last = table.columns[0].cells
        if not is_value(last) and all(map(is_value, above)):
            account.doubts.append(
                f"{table.place(len(table) - 1)}: this row is not numbered like the others, and "
                f"counts as a failure. If it is a summary, remove it or give --last {len(above)}."
            )
    return marked


def _check_gaps(
    gap: Column, time: Column, times: Array, unit: str | None, options: Options
) -> str | None:
    """Gaps beside the times must agree with them, and may be the ones to state the unit."""
    first_is_blank = bool(gap.cells) and is_missing(gap.cells[0])  # nothing precedes the first
    if first_is_blank:
        gap = replace(gap, cells=[0.0, *gap.cells[1:]])
    gaps, gap_unit = durations(gap, "gap", unit or options.unit)
    if unit in HOURS_PER_UNIT and gap_unit in HOURS_PER_UNIT and unit and gap_unit:
        gaps = gaps * HOURS_PER_UNIT[gap_unit] / HOURS_PER_UNIT[unit]
    if first_is_blank:
        gaps[0] = times[0]
    check_running_sum(gap, time, gaps, times)
    return unit or gap_unit
