"""Correcting the roles that the names suggest, where the cells say otherwise."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import takewhile

import numpy as np

from predict.errors import InputError
from predict.failures.reading.columns import FAILED, NOT_FAILED, Layout
from predict.failures.reading.options import Account, Options
from predict.failures.reading.several_series import choose_one, series_column
from predict.failures.reading.values import (
    all_whole,
    counts_up,
    never_fall,
    rises,
    words_in,
)
from predict.files.dates import holds_dates
from predict.files.tables.cells import is_value, text_of
from predict.files.tables.header import name_key
from predict.names import option

_PLAINLY_COUNTS = ("count", "counts", "fc")
_CLOCKS = ("time", "gap", "end", "length", "period")
_RANGE = re.compile(r"([\d.,]{1,20}) ?(?:-|\u2013|to) ?([\d.,]{1,20})")
_EVENTS = ("opened", "created", "reported", "submitted")


def follow_contents(layout: Layout, options: Options, account: Account) -> None:
    _settle_total(layout, options)
    _find_dates(layout)
    _split_ranges(layout)
    for role in ("count", "gap", "hours", "end"):
        column = layout.get(role)
        if column and layout.get("time", "date") and name_key(column.name) not in _PLAINLY_COUNTS:
            holds_words = not column.is_blank and not any(map(is_value, column.cells[:200]))
            if holds_words:
                layout.drop(role)  # such as descriptions under "Failure"
    if options.kind not in ("counts", "cumulative"):
        _drop_failure_numbers(layout, account)
        _drop_numbers_by_unit(layout, options, account)
    indicator = layout.get("indicator")
    if indicator and (indicator.is_blank or not words_in(indicator) <= FAILED | NOT_FAILED | {""}):
        layout.drop("indicator")


def _settle_total(layout: Layout, options: Options) -> None:
    """Under "Total failures" stands a count, or a running total."""
    total = layout.get("total")
    layout.drop("total")
    if total is None or not total.is_numeric or layout.get("count", "cumulative"):
        return
    falls = not never_fall(total.numbers(all_whole))
    if not (falls or options.kind or options.columns):
        raise InputError(
            f"{total.called} could be each row's count or a running total. Give "
            f"{option('kind', 'counts')} or {option('kind', 'cumulative')}.",
            layout.table.header_place,
        )
    layout.assign("count", total)


def find_lone_date(layout: Layout) -> None:
    """Beside counts, the one column of dates tells when, whatever its name."""
    dated = [column for column in layout.unused if holds_dates(column)]
    if len(dated) == 1:
        layout.assign("date", dated[0])


def _split_ranges(layout: Layout) -> None:
    """Intervals written as "0-10" give a start and an end."""
    column = layout.get("period", "time", "hours")
    if column is None or not column.cells or not layout.get("count", "cumulative"):
        return
    ranges = list(takewhile(bool, (_RANGE.fullmatch(text_of(cell)) for cell in column.cells)))
    if len(ranges) == len(column.cells) and not layout.get("end", "length"):
        layout.drop(*(role for role, each in layout.columns.items() if each is column))
        for role, group in (("begin", 1), ("end", 2)):
            layout.assign(role, replace(column, cells=[each[group] for each in ranges if each]))


def _find_dates(layout: Layout) -> None:
    """A "time" or a "week" may hold dates, and "opened" may be a count."""
    date = layout.get("date")
    for events in layout.table.find_all(*_EVENTS):
        is_small = events.is_numeric and all(len(text_of(cell)) < 5 for cell in events.cells)
        timed = layout.get("period", "end", "time") or events is not date
        if is_small and timed and layout.get("count") is None:
            layout.assign("count", events)
    for role in ("count", "time", "end", "period", "begin"):
        column = layout.get(role)
        if column is None or not holds_dates(column):
            continue
        counted = layout.get("count", "cumulative") is not None
        if "date" not in layout.columns and (counted or role in ("count", "time")):
            layout.assign("date", column)
        elif not (role == "begin" and counted):
            layout.drop(role)  # a tracker's "Start date" is not when it failed
    if layout.get("count", "cumulative") and not layout.get("date", *_CLOCKS):
        find_lone_date(layout)
    time = layout.get("time")
    if time and layout.get("date", "period") and name_key(time.name) == "time":
        top = time.cells[:20]
        if any(isinstance(cell, timedelta) or ":" in text_of(cell) for cell in top):
            layout.drop("time")  # the time of day


def _drop_failure_numbers(layout: Layout, account: Account) -> None:
    """Under "Failure" or "Failures", 1, 2, 3 beside a time are the failures' numbers."""
    count, end = layout.get("count"), layout.get("end")
    if count is None or len(layout.table.columns) == 1 or name_key(count.name) in _PLAINLY_COUNTS:
        return
    if layout.get("period", "length") or (end and name_key(end.label) != "t"):
        return
    if name_key(count.name) == "failure" and words_in(count) == {"0", "1"} and layout.get("time"):
        layout.assign("indicator", count)
    elif (name_key(count.name) in ("failure", "n") and rises(count)) or (
        name_key(count.name) != "fault" and words_in(count) == {"1"} and layout.get("time")
    ):
        layout.drop("count")
    elif len(count.cells) > 2 and counts_up(count):
        layout.drop("count")
        account.doubts.append(
            f"The 1, 2, 3 in {count.called} are taken as the failures' numbers. If they are "
            "counts, give --kind counts."
        )


def _drop_numbers_by_unit(layout: Layout, options: Options, account: Account) -> None:
    """A count that runs 1, 2, 3 and starts again with each unit numbers that unit's failures."""
    count = layout.get("count", "cumulative")
    if count is None or layout.get("period", "length") or len(count.cells) < 5:
        return
    if text_of(count.cells[0]) != "1" or not all(text_of(c).isdecimal() for c in count.cells):
        return
    numbers = np.array(count.numbers(), dtype=float)
    units = series_column(layout, numbers, lambda firsts, steps: {*firsts, *steps} == {1})
    if units is None or numbers.max() < 3 or any(role == "count" for role, _ in options.columns):
        return
    filtered = [layout.table.require_repeated(n) for n, _ in (*options.only, *options.leave_out)]
    if units not in filtered and not layout.get("date"):
        raise InputError(
            f"{count.called} is a running count that starts again for each value of "
            f"{units.called}, so each row is one failure of one unit, on that unit's own clock. "
            f"{choose_one(units)}",
            layout.table.header_place,
        )
    layout.drop("count", "cumulative")
    layout.reserved.add(count)
    if layout.get("date"):
        account.doubts.append(
            f"The 1, 2, 3 in {count.called} are taken as the numbers of the failures of each value "
            f"of {units.called}. If they are counts, give --kind counts."
        )
