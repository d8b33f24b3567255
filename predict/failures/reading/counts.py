"""A row for each interval: the failures in it, and its end, its length or its label."""

import re

import numpy as np

from predict.errors import InputError
from predict.failures.data import CALENDAR_UNITS
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Account, Options, column_as
from predict.failures.reading.periods import period_ends, warn_of_late_start
from predict.failures.reading.roles import unit_of
from predict.failures.reading.series import FailureSeries, settle_unit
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
from predict.files.tables import Column
from predict.files.tables.cells import quoted
from predict.files.tables.table import listed
from predict.formulas.arrays import Array
from predict.names import option


def read_counts(layout: Layout, kept: Array, options: Options, account: Account) -> FailureSeries:
    """Counts in consecutive intervals. A row that is not `kept` still takes its time."""
    counts = failures_by_row(layout, options, account)
    if indicator := layout.get("indicator"):
        counts = counts + failure_flags(indicator)
        account.remarks.append(f"failures marked in {quoted(indicator.name)} are counted too")
    series = FailureSeries(False, counts, counts * kept, counts * kept, np.arange(len(counts)))
    _read_clock(layout, series, options, account)
    if hours := layout.get("hours"):
        clocked = layout.get("end", "time", "length", "gap") is not None
        if not clocked or series.unit in CALENDAR_UNITS or "hours" in layout.stated:
            series.hours = read_test_time(layout, hours, series, options)
        else:
            layout.drop("hours")
            account.doubts.append(
                f"To measure time by {hours.called} instead, give --column "
                f"hours={quoted(hours.name)}."
            )
    return series


def failures_by_row(layout: Layout, options: Options, account: Account) -> Array:
    """The failures in each row, from a column of counts or of their running total."""
    count, running = layout.get("count"), layout.get("cumulative")
    if running:
        totals = amounts(running, "count", all_whole)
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
    elif options.from_file and len(counts) >= 5 and never_fall(counts.tolist()) and np.ptp(counts):
        account.doubts.append(
            f"Column {quoted(count.name)} never falls. If it is a running total, give --kind "
            "cumulative."
        )
    return counts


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
        check_never_falls(end, series.times, remedy if options.from_file else "Sort the ends.")
        _start_at_first_interval(layout, series, length, options, account)
        account.read_as += f", interval ends from {quoted(end.name)}"
    elif length:
        lengths, unit = durations(length, "length", options.unit)
        series.times = np.cumsum(lengths)
        account.read_as += f", interval lengths from {quoted(length.name)}"
    elif period:
        series.times, unit = period_ends(period, account), unit_of(period)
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
        warn_of_late_start(end, ends, f"give --column period={quoted(end.name)}", account)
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
    if numeric:
        account.doubts.append(
            f"Each interval has length 1. If one of {listed(c.name for c in numeric)} holds the "
            "lengths, give --column length=NAME."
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
