"""From a table and the user's options to failure data, step by step."""

import math
import re
from dataclasses import replace
from datetime import timedelta

import numpy as np

from predict import plurals
from predict.errors import InputError
from predict.failures.data import FailureData
from predict.failures.reading.columns import Layout
from predict.failures.reading.counts import read_counts
from predict.failures.reading.dated import end_is_date, read_dated
from predict.failures.reading.fixes import read_fixed
from predict.failures.reading.layout import find_layout
from predict.failures.reading.options import Account, Options
from predict.failures.reading.series import FailureSeries
from predict.failures.reading.severity import filter_by_severity, severe_share
from predict.failures.reading.times import read_times
from predict.failures.reading.validation import rows_kept
from predict.failures.reading.values import counts_up, never_fall, rises, words_in
from predict.failures.reading.window import apply_test_hours, cut, rows_wanted
from predict.files.tables import Table
from predict.files.tables.cells import quoted, text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import listed
from predict.names import option

_READERS = {"times": read_times, "counts": read_counts, "dates": read_dated}
_STATES_END = re.compile(
    r"(?:\bend(?:ed)?\b|until|total (?:test )?(?:time|hours)|duration)\D{0,30}\d", re.IGNORECASE
)
_END_KEYS = ("end", "endtime", "endofobservation", "te")


def failures_in(table: Table, options: Options) -> FailureData:
    """The failure data that a table holds."""
    account = Account(doubts=list(table.warnings))
    layout = find_layout(table, options, account)
    _check_options_apply(layout, options)
    kept = filter_by_severity(layout, rows_kept(layout, options, account), options, account)
    if not kept.all() and _interleaves_series(layout):
        layout, kept = layout.select(np.flatnonzero(kept).tolist()), kept[kept > 0]
    series = _READERS[layout.kind](layout, kept, options, account)
    series.fixed = read_fixed(layout, series, options, account)
    if hours := layout.get("hours"):
        if options.hours_per_day is not None or options.hours_per_interval:
            layout.drop("hours")
        elif series.hours is not None:
            account.read_as += f", test time from {quoted(hours.name)}"
    apply_test_hours(series, options, account)
    if layout.kind == "dates" and end_is_date(layout, options):
        options = replace(options, end=None)  # the intervals already run to it
    elif options.end is None and options.last is None:
        options = _with_end_of_file(table, options, account)
    data = cut(series, layout.table, options, account)
    start, stop = rows_wanted(series, layout.table, options)
    used = (series.positions >= start) & (series.positions < stop)
    share = severe_share(layout, series.weights * used, options, account)
    reading = _one_line(table, layout, series, data, int(used.sum()), (start, stop), account)
    return replace(
        data,
        severe_share=share,
        numbered_from=account.numbered_from,
        some_severities=bool(options.severity),
        reading=reading if options.from_file else "",
        doubts=tuple(dict.fromkeys(account.doubts)),
        warnings=tuple(dict.fromkeys([*account.doubts, *account.warnings])),
    )


def _interleaves_series(layout: Layout) -> bool:
    """Whether the rows belong to several series, such as one for each component."""
    column = layout.get("time", "end", "period", "cumulative")
    if column is None or not column.is_numeric:
        return False
    if layout.kind == "counts" and column is not layout.get("cumulative"):
        return not rises(column)
    return not never_fall(column.numbers(never_fall))


def _check_options_apply(layout: Layout, options: Options) -> None:
    if layout.kind == "dates":
        return
    for argument, given in (
        (option("since"), options.since),
        (option("until"), options.until),
        (option("per"), options.per),
        (f"{option('end')} with a date", end_is_date(layout, options)),
    ):
        if given:
            raise InputError(
                f"{argument} is for dates, and this is read as {layout.kind}. Leave it out, or "
                f"give {option('kind', 'dates')}.",
                layout.table.source,
            )


def _with_end_of_file(table: Table, options: Options, account: Account) -> Options:
    """JSON may state the end of observation beside the list of failures."""
    for key, value in table.facts.items():
        if name_key(key) in _END_KEYS and value != "":
            account.remarks.append(f"the end of observation from {quoted(key)}")
            return replace(options, end=value if isinstance(value, float) else text_of(value))
    for title in filter(_STATES_END.search, table.titles):
        account.doubts.append(
            f"The heading {quoted(title)} is not read. If it states the end of observation, give "
            "that with --end."
        )
    return options


def _one_line(
    table: Table,
    layout: Layout,
    series: FailureSeries,
    data: FailureData,
    used: int,
    wanted: tuple[int, int],
    account: Account,
) -> str:
    start, stop = wanted
    rows = plurals.count(len(table), "row")
    span = f"{data.end:.12g}" + (f" {data.unit}{'s' * (data.end != 1)}" if data.unit else "")
    if data.start and data.days is not None:
        span += f", {data.start} to {data.start + timedelta(math.ceil(data.days[-1]) - 1)}"
    parts = [
        (f"sheet {quoted(table.sheet)}: " if table.sheet else "") + account.read_as,
        f"{rows if used == len(table) else f'{used:,} of {rows}'} used",
        f"{plurals.count(data.failures, 'failure')} over {span}",
    ]
    if stop - start < len(series.times):
        noun = "intervals" if layout.kind == "dates" else "rows"
        parts.append(f"only {noun} {start + 1} to {stop} of {len(series.times)}")
    if left_out := [*account.left_out, *table.left_out]:
        parts.append(f"left out: {', '.join(left_out)}")
    parts += account.remarks
    unused = [
        c.name for c in layout.unused if not counts_up(c) and c.is_numeric and words_in(c) != {"0"}
    ]
    if unused and (layout.kind != "dates" or layout.get("count", "cumulative")):
        parts.append(f"columns not used: {listed(unused)}")
    return f"Read {'; '.join(parts)}."
