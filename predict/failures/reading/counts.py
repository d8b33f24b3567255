"""A row for each interval: the failures in it, and its end, its length or its label."""

import re
from itertools import pairwise

import numpy as np

from predict import plurals
from predict.errors import InputError
from predict.failures.data import CALENDAR_UNITS
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Account, Options, as_flag, column_as
from predict.failures.reading.periods import period_ends, warn_of_late_start
from predict.failures.reading.roles import unit_of
from predict.failures.reading.series import FailureSeries, settle_unit
from predict.failures.reading.several_series import (
    check_one_clock,
    interval_of_each_row,
    series_column,
)
from predict.failures.reading.spare_columns import is_identifier, names_parts
from predict.failures.reading.times import failure_flags, warn_of_empty_row
from predict.failures.reading.values import (
    all_whole,
    amounts,
    check_never_falls,
    check_running_sum,
    counts_up,
    durations,
    never_fall,
    rises,
)
from predict.failures.source_rows import Indices
from predict.files.tables import Column
from predict.files.tables.cells import quoted, text_of
from predict.files.tables.table import listed
from predict.formulas.arrays import Array
from predict.names import option


def read_counts(layout: Layout, kept: Array, options: Options, account: Account) -> FailureSeries:
    """Counts in consecutive intervals. A row that is not `kept` still takes its time."""
    counts = failures_by_row(layout, options, account)
    if indicator := layout.get("indicator"):
        counts = counts + failure_flags(indicator)
        account.remarks.append(f"failures marked in {quoted(indicator.name)} are counted too")
    weights, intervals = counts * kept, interval_of_each_row(layout)
    if intervals is None:
        series = FailureSeries(False, counts, weights, weights, np.arange(len(counts)))
        _read_time(layout, series, options, account)
        return series
    sums = np.bincount(intervals, weights).astype(float)
    series = FailureSeries(False, sums, sums, weights, intervals)
    one_row_each = layout.select(np.unique(intervals, return_index=True)[1].tolist())
    _read_time(one_row_each, series, options, account)
    layout.drop(*layout.columns.keys() - one_row_each.columns.keys() - {"period"})
    account.remarks.append(f"the rows make {plurals.count(len(sums), 'interval')}")
    return series


def _read_time(layout: Layout, series: FailureSeries, options: Options, account: Account) -> None:
    _read_clock(layout, series, options, account)
    if hours := layout.get("hours"):
        clocked = layout.get("end", "time", "length", "gap") is not None
        if not clocked or series.unit in CALENDAR_UNITS or "hours" in layout.stated:
            series.hours = read_test_time(layout, hours, series, options)
        else:
            layout.drop("hours")
            account.doubts.append(
                f"To measure time by {hours.called} instead, give "
                f"{as_flag('column', f'hours={hours.name}')}."
            )


def failures_by_row(
    layout: Layout, options: Options, account: Account, order: Indices | None = None
) -> Array:
    """The failures in each row, from counts or their running total. `order` sorts by time."""
    count, running = layout.get("count"), layout.get("cumulative")
    if running:
        totals = amounts(running, "cumulative count", all_whole)
        check_one_clock(layout, running, totals)
        check_never_falls(
            running, totals, "A cumulative count cannot fall: correct it, or sort the rows."
        )
    if not count:
        account.read_as = f"cumulative counts from {layout.columns['cumulative'].called}"
        return np.diff(totals, prepend=0.0)
    counts = amounts(count, "count", all_whole)
    account.read_as = f"counts from {count.called}"
    if running:
        check_running_sum(count, running, counts, totals)
    elif options.from_file:
        account.doubts += _doubts_on_running_total(layout, count, counts, order)
    return counts


def _doubts_on_running_total(
    layout: Layout, count: Column, counts: Array, order: Indices | None
) -> list[str]:
    def run_on(_: Array, steps: Array) -> bool:
        return len(steps) > 5 and bool(np.all(steps >= 0) and np.mean(steps > 0) >= 0.5)

    in_time = counts if order is None else counts[order]
    if len(counts) >= 5 and np.all(np.diff(in_time) >= 0) and np.ptp(counts):
        sort = "" if np.array_equal(in_time, counts) else "sort the rows by date and "
        return [
            f"The count in {count.called} never falls. If it is a running total, {sort}give "
            "--kind cumulative."
        ]
    if units := series_column(layout, counts, run_on):
        only = as_flag("only", f"{units.name}={text_of(units.cells[0])}")
        return [
            f"The count in {count.called} never falls for any one value of {units.called}. If it "
            f"is a running total, read one at a time, as with {only} --kind cumulative."
        ]
    return []


def read_test_time(
    layout: Layout, column: Column, series: FailureSeries, options: Options
) -> Array:
    """Each row's test time. Its unit goes to `series.hours_unit`."""
    fewest = 3 if layout.get("period", "date") else 2
    if "hours" not in layout.stated and len(column.cells) >= fewest and rises(column):
        name = column.name
        raise InputError(
            f"column {quoted(name)} rises in every row, so it could be each interval's test time "
            f"or the total so far. Give {column_as('hours', name)} or {column_as('end', name)}.",
            layout.table.header_place,
        )
    values, unit = durations(column, "test time", None)
    stated = None if options.unit == series.unit else options.unit
    series.hours_unit = unit or stated or ("hour" if "hours" in layout.stated else None)
    return values


def _read_clock(layout: Layout, series: FailureSeries, options: Options, account: Account) -> None:
    end, length = layout.get("end", "time"), layout.get("length", "gap")
    period = layout.get("period")
    if end:
        series.times, unit = durations(end, "time", options.unit, never_fall)
        remedy = f"If these are lengths, give {column_as('length', end.name)}; else sort the rows."
        check_one_clock(layout, end, series.times)
        check_never_falls(end, series.times, remedy if options.from_file else "Sort the ends.")
        _start_at_first_interval(layout, series, length, options, account)
        account.read_as += f", interval ends from {quoted(end.name)}"
    elif length:
        lengths, unit = durations(length, "length", options.unit)
        series.times = np.cumsum(lengths)
        if period and any(a == b for a, b in pairwise(period.cells)) and period.is_numeric:
            account.doubts.append(
                f"Some rows have the same number in {period.called}, and each adds its length to "
                "the time. If they are one interval, give it one row."
            )
        account.read_as += f", interval lengths from {quoted(length.name)}"
    elif period:
        series.times, unit = _period_ends(layout, period, account), unit_of(period)
        account.read_as += f", one row for each {quoted(period.name)}"
    else:
        _check_no_clock(layout, series, options, account)
        series.times = np.arange(1.0, len(series.counts) + 1)
        counted = layout.get("count") or layout.columns["cumulative"]
        unit = unit_of(counted) if re.search(r"per\b|per_|/", counted.name.lower()) else None
        account.read_as += "" if layout.get("hours") else ", in intervals of length 1"
    column = end or length or period or layout.table.columns[0]
    if layout.get("hours") and not (end or length):
        series.unit = unit  # --time-unit is about the column of test time
    else:
        series.unit = settle_unit(column, unit, options)
    for role in ("end", "time", "length", "gap", "period"):
        if layout.get(role) not in (end, length, None if end or length else period):
            layout.drop(role)


def _period_ends(layout: Layout, period: Column, account: Account) -> Array:
    try:
        return period_ends(period, account)
    except InputError:
        if period.is_numeric:  # the better message, if they start again for each unit
            check_one_clock(layout, period, np.array(period.numbers(never_fall), dtype=float))
        raise


def _start_at_first_interval(
    layout: Layout, series: FailureSeries, length: Column | None, options: Options, account: Account
) -> None:
    """Starts or lengths beside the ends must agree with them, and tell where time begins."""
    end, begin, ends = layout.get("end", "time"), layout.get("begin"), series.times
    if end is None or not len(ends):
        return
    origin = 0.0
    if begin:
        starts, _ = durations(begin, "time", options.unit, never_fall)
        inclusive = len(ends) > 1 and np.all(starts[1:] == ends[:-1] + 1)  # days 1-7, 8-14
        starts = starts - inclusive
        apart = ~np.isclose(starts[1:], ends[:-1], rtol=1e-9, atol=0)
        if apart.any():
            raise begin.error(
                int(apart.argmax()) + 1,
                "this interval does not start where the one before it ends. Correct it, or give "
                "each interval's length instead.",
            )
        origin = float(starts[0])
        if origin > ends[0]:
            raise begin.error(0, "this interval ends before it starts. Correct it.")
    elif length:
        lengths, _ = durations(length, "length", options.unit)
        check_running_sum(length, end, lengths, ends)
    elif options.from_file:
        warn_of_late_start(end, ends, f"give {as_flag('column', f'period={end.name}')}", account)
    if origin:
        series.times = ends - origin
        account.remarks.append(f"time counts from the first start, {origin:.12g}")


def _check_no_clock(
    layout: Layout, series: FailureSeries, options: Options, account: Account
) -> None:
    """Counts alone are in intervals of length 1, unless something suggests otherwise."""
    table, counts = layout.table, series.counts
    if not options.from_file or layout.get("hours"):
        return
    others = [*layout.unused, *filter(None, [layout.get("begin")])]
    numeric = [column for column in others if column.is_numeric and not counts_up(column)]
    for column in numeric:
        if (
            len(table) > 2
            and rises(column)
            and np.any(np.diff(np.array(column.numbers(never_fall))) != 1)
        ):
            name = column.name
            raise InputError(
                f"no column is named end or length, and {quoted(name)} might be one. Give "
                f"{column_as('end', name)} or {column_as('length', name)}; or remove it, for "
                "intervals of length 1.",
                table.header_place,
            )
    if parts := [column for column in layout.unused if names_parts(layout, column)]:
        account.doubts.append(
            f"No column tells the time, and {parts[0].called} seems to name parts of the software. "
            "The rows are read as intervals that follow each other; if they are not, no trend or "
            "forecast holds. Give the date or the time of each failure."
        )
    elif numeric := [column for column in numeric if not is_identifier(layout, column)]:
        account.doubts.append(
            f"Each interval has length 1. If one of {listed(c.name for c in numeric)} holds the "
            f"lengths, name it, as in {as_flag('column', f'length={numeric[0].name}')}."
        )
    within = [row for row in table.empty_before if row]
    if len(table.columns) == 1 and 0 < len(within) < len(table) - 1:
        raise InputError(
            "the row above is empty, and a blank is not a zero. Write 0 there, or remove the row.",
            table.place(within[0]),
        )
    if len(table.columns) == 1:
        warn_of_empty_row(table, account)
    last_is_sum = len(counts) > 4 and counts[-1] >= 10 and counts[-1] == counts[:-1].sum()
    if last_is_sum and len(table.columns) == 1 and options.last is None:
        raise InputError(
            f"this last count is the sum of all the others. Give {option('last', len(counts) - 1)} "
            f"if it is a total, or {option('last', len(counts))} if it is an interval.",
            table.place(len(counts) - 1),
        )
