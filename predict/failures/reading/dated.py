"""Dated rows to counts by day, week or month, with time in days."""

import re
from datetime import date, timedelta

import numpy as np

from predict import plurals
from predict.errors import InputError
from predict.failures.reading.columns import Layout
from predict.failures.reading.counts import failures_by_row, read_test_time
from predict.failures.reading.options import Account, Options
from predict.failures.reading.series import FailureSeries
from predict.failures.reading.window import warn_of_idle_weekends
from predict.failures.source_rows import Indices, Mask
from predict.files.dates import Order, holds_dates, is_date, parse_date, read_dates
from predict.files.tables import Column
from predict.files.tables.cells import quoted
from predict.formulas.arrays import Array
from predict.names import option

MOST_DAYS = 36_525  # a century

_MARKS_THE_END = re.compile(r"(?:\b|_)end(?:ing|ed)?(?:\b|_)|as of", re.IGNORECASE)


def end_is_date(layout: Layout, options: Options) -> bool:
    end = options.end
    if isinstance(end, str):
        compact = layout.kind == "dates" and re.fullmatch(r"(?:19|20)\d{6}", end)
        return is_date(end) or bool(compact or re.fullmatch(r"\d+([-/.])\d+\1\d+", end))
    return isinstance(end, date)


def read_dated(layout: Layout, kept: Array, options: Options, account: Account) -> FailureSeries:
    """Counts from a row for each report, or from a count for each date."""
    column = layout.columns["date"]
    if options.unit not in (None, "day") and "hours" not in layout.columns:
        raise InputError(
            f"dates give time in days. Leave out {option('time_unit')}; to regroup them, give "
            f"{option('per')}.",
            layout.table.source,
        )
    days, order = _ordinals(column, kept, options, account)
    if layout.get("count", "cumulative"):
        weights = failures_by_row(layout, options, account, np.argsort(days, kind="stable")) * kept
        account.read_as += f", dates from {quoted(column.name)}"
        firsts, lasts = _periods(layout, days, options, order, account)
        present = days > 0
    else:
        weights, firsts, lasts, present = kept, days, days, kept > 0
        account.read_as = f"dates from {column.called}"
    start, stop, present = _window(layout, firsts, lasts, present, options, order, account)
    for keyword, outside in (("since", lasts < start), ("until", firsts >= stop)):
        account.cut_off[keyword] = float(weights @ outside)
    weights = weights * present
    if options.hours_per_day is not None and np.array_equal(firsts, lasts):
        warn_of_idle_weekends(firsts[weights > 0], options.hours_per_day, account)
    edges, full = _edges(start, stop, firsts[present], lasts[present], options, account)
    lasts = np.minimum(lasts, stop - 1)  # --end may fall within the last period
    positions = np.where(present, np.searchsorted(edges, lasts, side="right"), -1)
    times = (edges - start).astype(float)
    series = FailureSeries(
        timed=False,
        times=times,
        counts=np.bincount(positions[present], weights[present], len(edges)).astype(float),
        weights=weights,
        positions=positions,
        unit="day",
        start=date.fromordinal(start),
        days=times,
        full_lengths=full,
        row_days=days,
    )
    if hours := layout.get("hours"):
        by_row = read_test_time(layout, hours, series, options)
        series.hours = np.bincount(positions[present], by_row[present], len(edges)).astype(float)
    _warn_of_strays(column, lasts, present, account)
    return series


def _ordinals(
    column: Column, kept: Array, options: Options, account: Account
) -> tuple[Indices, Order | None]:
    """Each row's day as a number; 0 for a blank in a row that is left out anyway."""
    days, order = read_dates(column, options.order)
    ordinals = np.array([day.toordinal() if day else 0 for day in days], dtype=np.intp)
    blank = (ordinals == 0) & (kept > 0)
    if blank.any():
        raise column.error(int(blank.argmax()), "the date is blank. Fill it in, or remove the row.")
    if order:
        account.remarks.append(f"dates read {order.replace('-', ' ')}")
    return ordinals, order or options.order


def _periods(
    layout: Layout, days: Indices, options: Options, order: Order | None, account: Account
) -> tuple[Indices, Indices]:
    """The first and last day that each count covers."""
    column, distinct = layout.columns["date"], np.unique(days[days > 0])
    if layout.get("count") is None and np.any(np.diff(days) < 0):
        row = int(np.argmax(np.diff(days) < 0)) + 1
        raise column.error(row, "this date is before the one above. Sort the rows by date.")
    if (begin := layout.get("begin")) and holds_dates(begin):
        return _stated_periods(begin, days, options, account)
    if len(distinct) < 2:
        return days, days
    steps, dates = np.diff(distinct), [date.fromordinal(day) for day in distinct.tolist()]
    ends = bool(_MARKS_THE_END.search(column.name))
    month_ends = all((day + timedelta(1)).day == 1 for day in dates)
    if month_ends or ({day.day for day in dates} == {1} and not ends):
        starts = [date.fromordinal(max(day, 1)).replace(day=1) for day in days.tolist()]
        firsts = np.array([day.toordinal() for day in starts], dtype=np.intp)
        lasts = np.array([_next_month(day).toordinal() - 1 for day in starts], dtype=np.intp)
        account.remarks.append("each row covers a calendar month")
        _remark_on_missing(bool(steps.max() > 31), "month", account)
        return firsts, lasts
    step = int(np.gcd.reduce(steps))
    if (
        step > 1
        and step == steps.min()
        and (step % 7 == 0 or (len(steps) > 2 and not np.ptp(steps)))
    ):
        account.remarks.append(
            f"each row covers the {step} days {'to' if ends else 'from'} its date"
        )
        _remark_on_missing(bool(steps.max() > step), "period", account)
        return (days - step + 1, days) if ends else (days, days + step - 1)
    if steps.min() > 1 and (ends or layout.get("count") is None or steps.min() >= 5):
        return _irregular_periods(column, days, distinct, options, order, account)
    _remark_on_missing(bool(steps.max() > 1), "day", account)
    return days, days


def _stated_periods(
    begin: Column, lasts: Indices, options: Options, account: Account
) -> tuple[Indices, Indices]:
    firsts, _ = _ordinals(begin, np.ones(len(lasts)), options, account)
    if len(lasts) > 1 and np.all(firsts[1:] == lasts[:-1]):
        lasts = lasts - 1  # each ends as the next begins
    wrong = (firsts > lasts) | np.append(False, firsts[1:] <= lasts[:-1])
    if wrong.any():
        raise begin.error(
            int(wrong.argmax()),
            "this period starts after its end, or before the one above ends. Correct it, or sort "
            "the rows.",
        )
    _remark_on_missing(bool(np.any(firsts[1:] > lasts[:-1] + 1)), "day", account)
    return firsts, lasts


def _irregular_periods(
    column: Column,
    days: Indices,
    distinct: Indices,
    options: Options,
    order: Order | None,
    account: Account,
) -> tuple[Indices, Indices]:
    if options.per == "day":
        return days, days
    if options.since is None:
        raise InputError(
            f"the dates in {quoted(column.name)} are unevenly spaced. If each count is for the "
            f"time since the row before, give the first day of testing with {option('since')}; if "
            f"it is for that day alone, give {option('per', 'day')}.",
            column.table.header_place,
        )
    since = parse_date(options.since, order, option("since")).toordinal()
    starts = np.concatenate([[min(since, distinct[0])], distinct[:-1] + 1])
    account.remarks.append("each row covers the days since the row before")
    return starts[np.searchsorted(distinct, days)], days


def _remark_on_missing(missing: bool, period: str, account: Account) -> None:
    if missing:
        account.remarks.append(f"a {period} with no row has no failures")


def _next_month(day: date) -> date:
    return date(day.year + day.month // 12, day.month % 12 + 1, 1)


def _window(
    layout: Layout,
    firsts: Indices,
    lasts: Indices,
    present: Mask,
    options: Options,
    order: Order | None,
    account: Account,
) -> tuple[int, int, Mask]:
    """The first day of observation, the day after its last, and the rows within."""
    column, source = layout.columns["date"], layout.table.source

    def ordinal(value: object, keyword: str) -> int | None:
        return (
            parse_date(value, order, option(keyword)).toordinal()
            if isinstance(value, str | date)
            else None
        )

    since, until = ordinal(options.since, "since"), ordinal(options.until, "until")
    end = ordinal(options.end, "end") if end_is_date(layout, options) else None
    if until and end:
        raise InputError(
            "each sets the last day. Give one of them.", f"{option('until')} and {option('end')}"
        )
    for limit, side, keyword, outside, split in (
        (since, "before", "since", lasts < (since or 0), firsts < (since or 0)),
        (until, "after", "until", firsts > (until or 0), lasts > (until or 0)),
    ):
        if limit and (cut := present & split & ~outside).any():
            raise column.error(
                int(cut.argmax()),
                f"part of this row's period is {side} {option(keyword)}. Choose a day between two "
                "periods.",
            )
        if limit and (present & outside).any():
            rows = plurals.count(int((present & outside).sum()), "row")
            account.left_out.append(f"{rows} {side} --{keyword}")
            present = present & ~outside
    if end and (late := present & (firsts > end)).any():
        raise column.error(
            int(late.argmax()),
            f"this is after {option('end', date.fromordinal(end))}. Give a later end, or give "
            f"{option('until')} instead to leave out what came later.",
        )
    if not present.any() and not (since and (end or until)):
        left_out = f" (left out: {', '.join(account.left_out)})" if account.left_out else ""
        raise InputError(
            f"no report is left to count{left_out}. Check the options, such as {option('keep')}; "
            f"for a time without failures, give {option('since')} and {option('end')}.",
            source,
        )
    start = since or int(firsts[present].min())
    stop = (end or until or int(lasts[present].max())) + 1
    if stop <= start:
        raise InputError("the last day is before the first. Correct one of them.", option("since"))
    if stop - start > MOST_DAYS:
        raise InputError(
            f"the dates run from {date.fromordinal(start)} to {date.fromordinal(stop - 1)}, past "
            f"the limit of 100 years. Correct the stray date, or give {option('since')} and "
            f"{option('until')}.",
            source,
        )
    return start, stop, present


def _edges(
    start: int, stop: int, firsts: Indices, lasts: Indices, options: Options, account: Account
) -> tuple[Indices, Array]:
    """The day after each interval's last, and the intervals' lengths had none been cut short."""
    by_period = bool(np.any(firsts != lasts))
    if by_period and options.per is None:
        bounds = np.concatenate([firsts, lasts + 1, [stop]])
        edges = np.unique(np.minimum(bounds[bounds > start], stop))
        full = np.full(len(edges), np.median(lasts - firsts + 1))
        full[np.searchsorted(edges, firsts, side="right")] = lasts - firsts + 1
        return edges, full
    if options.per == "month":
        months = [date.fromordinal(start).replace(day=1)]
        while months[-1].toordinal() < stop:
            months.append(_next_month(months[-1]))
        bounds = np.array([month.toordinal() for month in months], dtype=np.intp)
    else:
        step = 7 if options.per == "week" else 1
        bounds = np.arange(start, stop + step, step)
    if by_period and np.any(
        np.searchsorted(bounds, firsts, "right") != np.searchsorted(bounds, lasts, "right")
    ):
        raise InputError(
            f"the counts are for periods that do not each lie within one {options.per}. Leave out "
            "this option.",
            option("per"),
        )
    account.read_as += f", counted per {options.per or 'day'}"
    return np.minimum(bounds[1:], stop), np.diff(bounds).astype(float)


def _warn_of_strays(column: Column, days: Indices, present: Mask, account: Account) -> None:
    """A mistyped year adds a long time without failures, which looks like growth."""
    distinct = np.unique(days[present])
    if len(distinct) < 4:
        return
    for lone, next_in in ((distinct[0], distinct[1]), (distinct[-1], distinct[-2])):
        apart = abs(int(lone - next_in))
        if apart > max(180, int(np.ptp(distinct)) - apart):
            row = int(np.argmax(present & (days == lone)))
            account.doubts.append(
                f"{column.table.place(row)}: {date.fromordinal(int(lone))} is {apart} days from "
                "any other date. If it is a slip, correct it, or give --since or --until."
            )
