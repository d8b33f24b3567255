"""A row for each failure: its time, or the gap before it."""

import re
from dataclasses import replace

import numpy as np

from predict.errors import InputError
from predict.failures.reading.columns import FAILED, Layout
from predict.failures.reading.options import Account, Options
from predict.failures.reading.series import FailureSeries, settle_unit
from predict.failures.reading.values import (
    YES,
    check_never_falls,
    check_running_sum,
    durations,
    never_fall,
)
from predict.files.tables import Column, Table
from predict.files.tables.cells import is_value, text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import is_missing
from predict.formulas.arrays import Array
from predict.names import option
from predict.units import HOURS_PER_UNIT

_UNLIKELY = 1e-3  # the chance of so late a first failure at a constant rate
_END_OF_TEST = re.compile(
    r"(?:end|end of (?:the )?(?:test|testing|observation)|(?:test|observation) end(?:ed)?"
    r"|censored|no failure)[.:]?",
    re.IGNORECASE,
)


def read_times(layout: Layout, kept: Array, options: Options, account: Account) -> FailureSeries:
    """The times of the failures in the rows that are `kept`. The other rows still take time."""
    time, gap = layout.get("time"), layout.get("gap")
    if time:
        times, unit = durations(time, "time", options.unit, never_fall)
        if gap:
            unit = _check_gaps(gap, time, times, unit, options)
        remedy = (
            f"If these are the times between failures, give {option('kind', 'gaps')}; else correct "
            "or sort."
        )
        check_never_falls(time, times, remedy if options.from_file else "Sort the times.")
        account.read_as = f"failure times from {time.called}"
        if options.from_file and (options.first or 1) == 1:
            _warn_of_running_clock(time, times, account)
    else:
        gap = layout.columns["gap"]
        gaps, unit = durations(gap, "gap", options.unit)
        times = np.cumsum(gaps)
        account.read_as = f"gaps between failures from {gap.called}"
        if len(gaps) >= 5 and gaps[-1] > 0 and np.isclose(gaps[-1], times[-2], rtol=1e-9, atol=0):
            account.doubts.append(
                f"The last gap is the sum of all the others. If it is a total, remove it or give "
                f"--last {len(gaps) - 1}."
            )
        if len(gaps) >= 15 and np.all(np.diff(gaps) > 0):
            account.doubts.append(
                "Every gap is longer than the one before, as cumulative times would be. If they "
                "are, give --kind times and --column."
            )
    if indicator := layout.get("indicator"):
        kept = kept * failure_flags(indicator)
        account.remarks.append(f"{indicator.called} tells which rows are failures")
    elif _last_row_marks_end(layout, account):
        kept = np.append(kept[:-1], 0.0)
        account.remarks.append("the last row marks the end of observation")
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


def _last_row_marks_end(layout: Layout, account: Account) -> bool:
    table = layout.table
    if len(table) < 2:
        return False
    if any(_END_OF_TEST.fullmatch(text_of(column.cells[-1])) for column in layout.unused):
        return True
    *above, last = table.columns[0].cells
    if not is_value(last) and all(map(is_value, above)):
        account.doubts.append(
            f"{table.place(len(table) - 1)}: this row is not numbered like the others, and counts "
            f"as a failure. If it is a summary, remove it or give --last {len(table) - 1}."
        )
    return False


def _check_gaps(
    gap: Column, time: Column, times: Array, unit: str | None, options: Options
) -> str | None:
    """Gaps beside the times must agree with them, and may be the ones to state the unit."""
    first_is_blank = bool(gap.cells) and is_missing(gap.cells[0])  # nothing precedes the first
    if first_is_blank:
        gap = replace(gap, cells=[0.0, *gap.cells[1:]])
    gaps, gap_unit = durations(gap, "gap", unit or options.unit)
    if unit and gap_unit and unit != gap_unit:
        gaps = gaps * HOURS_PER_UNIT[gap_unit] / HOURS_PER_UNIT[unit]
    if first_is_blank:
        gaps[0] = times[0]
    check_running_sum(gap, time, gaps, times)
    return unit or gap_unit
