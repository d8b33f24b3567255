"""Test hours, the rows that are used, and the end of observation."""

from dataclasses import replace
from datetime import date

import numpy as np

from predict import plurals
from predict.errors import InputError
from predict.failures.data import CALENDAR_UNITS, FailureData, split_amount
from predict.failures.reading.options import Account, Options
from predict.failures.reading.series import FailureSeries
from predict.failures.reading.values import LARGEST_AMOUNT
from predict.failures.source_rows import Indices, Mask
from predict.files.tables import Table
from predict.formulas.arrays import Array
from predict.names import option
from predict.units import HOURS_PER_UNIT

_DAYS_TO_TELL = 10  # so many days with failures rarely all miss the weekend by chance


def apply_test_hours(series: FailureSeries, options: Options, account: Account) -> None:
    """Put operating time in the place of calendar time, if the test hours are known."""
    if options.hours_per_day is not None:
        if series.unit is None or series.unit not in CALENDAR_UNITS:
            raise InputError(
                f"this needs time in days, weeks or months. Give {option('time_unit', 'days')} if "
                f"it is; or give {option('hours_per_interval')}.",
                option("hours_per_day"),
            )
        scale = HOURS_PER_UNIT[series.unit] / 24 * options.hours_per_day
        series.times, series.unit = series.times * scale, "hour"
        series.end = None if series.end is None else series.end * scale
        account.remarks.append(f"{options.hours_per_day:.12g} test hours in every calendar day")
    elif options.hours_per_interval:
        series.times, series.unit = np.cumsum(_interval_hours(series, options)), "hour"
        account.remarks.append("test hours from --hours-per-interval")
    elif series.hours is not None:
        series.times, series.unit = np.cumsum(series.hours), series.hours_unit
    else:
        return
    series.from_hours = True


def warn_of_idle_weekends(ordinals: Indices, hours: float, account: Account) -> None:
    """A working day's hours, credited to weekends too, make the MTTF 40% too long."""
    days = np.unique(ordinals)
    averaged = hours * 2 % 1  # such as 5.71: the user has allowed for them
    if not averaged and days.size >= _DAYS_TO_TELL and np.all((days - 1) % 7 < 5):
        account.doubts.append(
            f"No failure falls on a Saturday or Sunday, but --hours-per-day {hours:g} counts those "
            f"days too. If that is for five days a week, give {hours * 5 / 7:.3g}: as it is, the "
            "MTTF is then 40% too long."
        )


def _interval_hours(series: FailureSeries, options: Options) -> Array:
    given, lengths = options.hours_per_interval, np.diff(series.times, prepend=0.0)
    if series.timed:
        raise InputError(
            "these are failure times, with no intervals. If in days, give "
            f"{option('hours_per_day')}.",
            option("hours_per_interval"),
        )
    if len(given) == len(lengths):
        return np.array(given)
    if len(given) > 1:
        raise InputError(
            f"{len(given)} values are given for {plurals.count(len(lengths), 'interval')}. Give "
            "one for all, or one for each.",
            option("hours_per_interval"),
        )
    if series.full_lengths is None:
        return np.full(len(lengths), given[0])
    return given[0] * lengths / series.full_lengths  # a part of a week has a part of its hours


def rows_wanted(series: FailureSeries, table: Table, options: Options) -> tuple[int, int]:
    """The range of indices that --first and --last select."""
    size = len(series.times)
    for keyword, row in (("first", options.first), ("last", options.last)):
        if row is not None and not 1 <= row <= size:
            raise InputError(
                f"{option(keyword, row)} is not a row: the data have "
                f"{plurals.count(size, 'row')}, counted from 1. Give a number within them.",
                table.source,
            )
    start, stop = (options.first or 1) - 1, options.last or size
    if size and start >= stop:
        raise InputError(
            f"{option('first', start + 1)} is after {option('last', stop)}. Swap them.",
            table.source,
        )
    return start, stop


def cut(series: FailureSeries, table: Table, options: Options, account: Account) -> FailureData:
    """The rows that are wanted, observed up to the end that is stated."""
    start, stop = rows_wanted(series, table, options)
    account.cut_off["first"] = float(series.counts[:start].sum())
    account.cut_off["last"] = float(series.counts[stop:].sum())
    fractional = np.flatnonzero(series.counts[start:stop] % 1)
    data = FailureData(
        kind="times" if series.timed else "counts",
        times=series.times,
        counts=series.counts,
        end=float(series.times[stop - 1]) if stop else 0.0,
        unit=series.unit,
        test_time_given=series.from_hours,
        fixed=series.fixed,
        fractional_at=series.place(table, start + fractional[0]) if len(fractional) else None,
        source=table.source if table.is_file else "",
        start=series.start,
        days=series.days,
    ).take(slice(stop))
    if options.end is not None:
        data = _extended(data, _stated_end(data, series, table, options.end, stop))
    elif options.last is None and series.end is not None:
        data = replace(data, end=series.end)
    data = data.after(start)
    if data.end <= 0 and stop:
        raise InputError(
            "no time has passed: every row is at time 0. Give the end of observation with "
            f"{option('end')}.",
            table.source,
        )
    if data.end > LARGEST_AMOUNT:
        raise InputError("time runs past the limit of 1e15. Use a larger unit.", table.source)
    return data if series.timed else _without_instants(data, series, table, account)


def positions_in(
    data: FailureData, series: FailureSeries, wanted: tuple[int, int], options: Options
) -> Indices:
    """For each row of the table, the index of its interval or gap in the data; else -1."""
    start, stop = wanted
    if series.timed:
        is_failure = series.positions >= 0
        gaps: Indices = np.cumsum(is_failure) - is_failure
        if options.last is None:
            gaps = np.minimum(gaps, stop - 1)  # the time after the last failure
        return np.where((gaps >= start) & (gaps < stop), gaps - start, -1)
    ends = series.times[series.positions] - (series.times[start - 1] if start else 0.0)
    inside = (series.positions >= start) & (series.positions < stop)
    return np.where(inside, np.searchsorted(data.times, ends), -1)


def takes_time(series: FailureSeries) -> Mask:
    """For each row of the table, whether its interval has a length."""
    if series.timed:
        return np.ones(len(series.positions), dtype=bool)
    return np.asarray(np.diff(series.times, prepend=0.0)[series.positions] > 0)


def _stated_end(
    data: FailureData, series: FailureSeries, table: Table, given: float | str | date, stop: int
) -> float:
    if isinstance(given, date):
        raise InputError(
            "the data have no dates. Give the end as a time, such as 500.", option("end")
        )
    end = data.duration(given, option("end"))
    if (
        series.from_hours
        and split_amount(given)[1] in CALENDAR_UNITS
        and data.unit not in CALENDAR_UNITS
    ):
        raise InputError("time is now in test hours. Give the end in those.", option("end"))
    if np.isclose(end, data.end, rtol=1e-12, atol=0):
        return data.end
    if end < data.end:
        last = "failure" if series.timed else "interval's end"
        raise InputError(
            f"{option('end', given)} is before the last {last}, at {data.end:.12g}. Give a later "
            f"end, or stop at an earlier row with {option('last')}.",
            series.place(table, stop - 1) if stop else table.source,
        )
    if stop < len(series.times) and not (series.timed and end < series.times[stop]):
        raise InputError(
            f"{option('end', given)} reaches into the rows after {option('last', stop)}. Give only "
            "one of the two.",
            series.place(table, stop),
        )
    return end


def _extended(data: FailureData, end: float) -> FailureData:
    """Counts gain an interval with no failures."""
    if data.kind == "times" or end == data.end:
        return replace(data, end=end)
    days = None
    if data.days is not None:
        if not data.calendar:
            raise InputError("with dates and test hours, give the end as a date.", option("end"))
        days = np.append(data.days, end)
    return replace(
        data,
        times=np.append(data.times, end),
        counts=np.append(data.counts, 0.0),
        end=end,
        fixed=None if data.fixed is None else np.append(data.fixed, data.fixed[-1]),
        days=days,
    )


def _without_instants(
    data: FailureData, series: FailureSeries, table: Table, account: Account
) -> FailureData:
    """An interval that takes no time joins the one before it, or else the one after."""
    instant = data.gaps <= 0
    if not instant.any():
        return data
    failed = instant & (data.counts > 0)
    if failed.any() and not series.from_hours:
        raise InputError(
            "this interval has failures but no length. Correct its end or length, or add its "
            "count to a neighbour's.",
            series.place(table, data.first_row - 1 + int(failed.argmax())),
        )
    if failed.any():
        account.doubts.append(
            f"{plurals.count(data.counts[failed].sum(), 'failure')} reported while there were no "
            "test hours counted with the nearest earlier interval that had some, or else the "
            "first."
        )
    account.remarks.append(f"{plurals.count(int(instant.sum()), 'interval')} of no length merged")
    group = np.maximum(np.cumsum(~instant) - 1, 0)
    lasts = np.flatnonzero(np.diff(group, append=group[-1] + 1))
    return data.take(lasts, counts=np.bincount(group, data.counts).astype(float))
