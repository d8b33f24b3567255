"""From a table and the user's options to failure data, step by step."""

import math
import re
from dataclasses import replace
from datetime import timedelta
from functools import partial

import numpy as np

from predict import plurals
from predict.errors import InputError
from predict.failures.covariates import with_covariates
from predict.failures.data import FailureData
from predict.failures.reading.columns import Layout
from predict.failures.reading.counts import read_counts
from predict.failures.reading.dated import end_is_date, read_dated
from predict.failures.reading.filters import tally
from predict.failures.reading.fixes import read_fixed
from predict.failures.reading.layout import find_layout
from predict.failures.reading.options import Account, Options
from predict.failures.reading.selection import select_rows
from predict.failures.reading.series import FailureSeries
from predict.failures.reading.several_series import interleaves_series
from predict.failures.reading.severity import severe_flags
from predict.failures.reading.times import read_times
from predict.failures.reading.values import counts_up, words_in
from predict.failures.reading.vocabulary import Vocabulary
from predict.failures.reading.window import (
    apply_test_hours,
    cut,
    positions_in,
    rows_wanted,
    takes_time,
)
from predict.failures.source_rows import Mask, SourceRows, severe_share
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


def failures_in(table: Table, words: Vocabulary, options: Options) -> FailureData:
    """The failure data that a table holds."""
    account = Account(doubts=list(table.warnings), remarks=list(table.remarks))
    uncut = None
    if options.last is not None or options.until is not None:
        uncut = partial(
            failures_in, table, words, replace(options, last=None, until=None, end=None)
        )
    whole = layout = find_layout(table, words, options, account)
    _check_options_apply(layout, options)
    selection = select_rows(layout, options, account)
    kept = selection.kept
    if not kept.all() and interleaves_series(layout):
        layout, kept = layout.select(np.flatnonzero(kept).tolist()), kept[kept]
    elif layout.kind != "dates":
        account.doubts += (
            f"The rows left out by {choice.column.called} still take their time. If each of its "
            "values has its own clock, give each a file of its own."
            for choice in selection.choices
            if choice.column in layout.named("unit") and choice.drops.any()
        )
    series = _READERS[layout.kind](layout, kept.astype(float), options, account)
    series.fixed = read_fixed(layout, series, options, account)
    if hours := layout.get("hours"):
        if options.hours_per_day is not None or options.hours_per_interval:
            layout.drop("hours")
        elif series.hours is not None:
            account.read_as += f", test time from {quoted(hours.name)}"
    apply_test_hours(series, options, account)
    end_stated = any(each is not None for each in (options.end, options.until, options.last))
    if layout.kind == "dates" and end_is_date(layout, options):
        options = replace(options, end=None)  # the intervals already run to it
    elif options.end is None and options.last is None:
        options = _with_end_of_file(table, options, account)
    data = cut(series, layout.table, options, account)
    wanted = rows_wanted(series, layout.table, options)
    used = (series.positions >= wanted[0]) & (series.positions < wanted[1])
    failures = series.weights * used
    positions = positions_in(data, series, wanted, options)
    rows = SourceRows(
        table=layout.table,
        failures=failures,
        positions=positions,
        takes_time=takes_time(series),
        severe=severe_flags(layout, failures, options, account),
        days=series.row_days if layout.one_row_a_report else None,
        first_day_stated=options.since is not None or wanted[0] > 0,
        last_day_stated=end_stated,
        stated_order=options.order,
        count_column=layout.get("count", "cumulative"),
        release_columns=tuple(sorted(layout.named("release"), key=lambda c: c.is_blank)),
    )
    within = _within(data, series, rows) if layout is whole else np.ones_like(selection.real)
    of_single_failures = rows.days is not None or data.kind == "times"
    ends_with_one = bool(data.rows and data.counts[-1] and data.times[-1] == data.end)
    reading = _one_line(table, layout, series, data, int(used.sum()), wanted, account)
    data = replace(
        data,
        severe_share=severe_share(rows.severe, failures),
        numbered_from=account.numbered_from,
        some_severities=bool(options.severity),
        reading=reading if options.from_file else "",
        doubts=tuple(dict.fromkeys(account.doubts)),
        warnings=tuple(dict.fromkeys([*account.doubts, *account.warnings])),
        uncut=uncut,
        starts_at_a_failure=rows.days is not None and not rows.first_day_stated,
        ends_at_a_failure=of_single_failures and not end_stated and ends_with_one,
        cut_off={keyword: lost for keyword, lost in account.cut_off.items() if lost},
        filters=tally(whole, selection.choices, selection.real & within),
        ruled_out=selection.ruled_out(within),
        source_rows=rows if len(table.columns) > 1 else None,
    )
    return with_covariates(data, options.covariates)


def _within(data: FailureData, series: FailureSeries, rows: SourceRows) -> Mask:
    """The rows that lie within the observation that the user asked for, counted or not."""
    if series.row_days is None or data.start is None or data.days is None:
        return rows.positions >= 0
    day = series.row_days - data.start.toordinal()
    early, late = rows.first_day_stated & (day < 0), rows.last_day_stated & (day >= data.days[-1])
    return np.asarray(~(early | late))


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
