"""The two ways in: a file, or values in memory."""

import numbers
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from predict.errors import InputError, at_place
from predict.failures.data import FailureData, parse_time_unit
from predict.failures.reading.assembly import failures_in
from predict.failures.reading.layout import KINDS
from predict.failures.reading.options import Options, Pairs, Words, pairs, words
from predict.failures.reading.validation import RULES
from predict.failures.reading.vocabulary import load_vocabulary
from predict.files.dates import Order
from predict.files.tables import TableSource, read_table
from predict.names import choose, find, option
from predict.units import parse_hours

Hours = float | str
FilePath = str | os.PathLike[str]


def read_failures(
    path: TableSource,
    *,
    sheet: str | None = None,
    column: Pairs | None = None,
    kind: str | None = None,
    decimal: str | None = None,
    time_unit: str | None = None,
    end: float | str | date | None = None,
    first: int | None = None,
    last: int | None = None,
    since: str | date | None = None,
    until: str | date | None = None,
    per: str | None = None,
    day_first: bool = False,
    month_first: bool = False,
    hours_per_day: Hours | None = None,
    hours_per_interval: Hours | Iterable[Hours] | None = None,
    severe: Words | None = None,
    severity: Words | None = None,
    keep: Words | None = None,
    only: Pairs | None = None,
    leave_out: Pairs | None = None,
    encoding: str | None = None,
    vocabulary: FilePath | Iterable[FilePath] | None = None,
    covariates: str | Iterable[str] | None = None,
    component_column: str | None = None,
) -> FailureData:
    """Failure data from a file or a table: times, gaps, counts, or a tracker's export.

    Each keyword is the command-line option of the same name. Check the result's `reading` and
    `doubts` before you rely on it.

    Parameters
    ----------
    path : a file, whose content tells its format; "-" for standard input; or a DataFrame, a
        mapping of columns or a list of rows.
    sheet : the name or number of a workbook's sheet.
    column : the column to read, or columns by role, such as `{"count": "Bugs"}`.
    kind : what the file holds: "times", "gaps", "counts", "cumulative" or "dates".
    decimal : "point" or "comma", for numbers such as 1,234.
    time_unit : the file's unit of time, such as "hours", where no header states it.
    end : the end of observation: a number in the file's unit, text such as "8 h", or a date.
    first, last : the first and last row to use, counted from 1.
    since, until : the first and last day of observation. Other reports are left out.
    per : "day" (the default), "week" or "month": the intervals in which dates are counted.
    day_first, month_first : how to read a date such as 01/02/2024.
    hours_per_day : the test hours in a calendar day, on average.
    hours_per_interval : the test hours in every interval, or in each.
    severe : the severities that count as severe.
    severity : count only the failures of these severities.
    keep : the reports to count although a rule leaves them out, such as "duplicates" or "all".
    only, leave_out : count only, or leave out, the rows with some values in a column, such as
        `{"Component": "io,logic"}`.
    encoding : the text's encoding, such as "cp1250", where it is not Unicode.
    vocabulary : YAML files with your tracker's own names of columns, types and outcomes.
    covariates : columns of numbers to keep with the rows, such as the effort in each interval.
    component_column : the column of components. An interval may then have a row for each.

    Examples
    --------
    >>> data = predict.read_failures("examples/tracker_export.csv", per="week")
    >>> data.failures, data.unit, data.doubts
    (52.0, 'day', ())
    """
    if hours_per_day is not None and hours_per_interval is not None:
        raise InputError(
            "give one of them.", f"{option('hours_per_day')} and {option('hours_per_interval')}"
        )
    rules = {_one_of(rule, (*RULES, "all"), "rule", "keep") for rule in words(keep)}
    unit = _unit(time_unit, "time_unit")
    if unit == "hour" and (hours_per_day is not None or hours_per_interval is not None):
        unit = None  # the result's unit, not the file's
    options = Options(
        kind=None if kind is None else _one_of(kind, KINDS, "kind", "kind"),
        columns=pairs(column, "column"),
        unit=unit,
        end=end,
        first=_row(first, "first"),
        last=_row(last, "last"),
        since=since,
        until=until,
        per=_period(per),
        order=_order(day_first, month_first),
        hours_per_day=None if hours_per_day is None else _hours(hours_per_day, "hours_per_day"),
        hours_per_interval=tuple(
            _hours(hours, "hours_per_interval", may_be_zero=True)
            for hours in words(hours_per_interval)  # type: ignore[arg-type]
        ),
        severe=words(severe),
        severity=words(severity),
        keep=frozenset(RULES if "all" in rules else rules),
        only=pairs(only, "only", "COLUMN=VALUE"),
        leave_out=pairs(leave_out, "leave_out", "COLUMN=VALUE"),
        covariates=(covariates,) if isinstance(covariates, str) else tuple(covariates or ()),
        component_column=component_column,
    )
    named = [name for _, name in options.columns if not name.isdigit()]
    known = load_vocabulary(
        [vocabulary] if isinstance(vocabulary, str | os.PathLike) else vocabulary or ()
    )
    table = read_table(
        path,
        sheet=sheet,
        expect=(*known.headers, *named),
        decimal=decimal,
        encoding=encoding,
        words=(*known.types, *known.outcomes),
        name="the data",
    )
    return failures_in(table, known, options)


def failure_data(
    table: TableSource | None = None,
    *,
    times: Iterable[float] | None = None,
    gaps: Iterable[float] | None = None,
    counts: Iterable[float] | None = None,
    ends: Iterable[float] | None = None,
    lengths: Iterable[float] | None = None,
    dates: Iterable[date | str] | None = None,
    end: float | str | date | None = None,
    unit: str | None = None,
    fixed: Iterable[float | date | None] | None = None,
    first: int | None = None,
    last: int | None = None,
    since: str | date | None = None,
    per: str | None = None,
    covariates: Mapping[str, Iterable[float]] | None = None,
) -> FailureData:
    """Failure data from values, checked as a file's are.

    Give one of `table`, `times`, `gaps`, `counts` and `dates`.

    Parameters
    ----------
    table : a DataFrame, or the like, whose columns are named as a file's are.
    times : the time of each failure since the start, in `unit`.
    gaps : the time between each failure and the one before it, in `unit`.
    counts : the failures in each interval.
    ends, lengths : each interval's end or length, in `unit`. With neither, each length is 1.
    dates : the date of each failure. Time is then in days.
    end : the end of observation: a number in `unit`, text such as "8 h", or a date.
    unit : the unit of time, such as "hours".
    fixed : the defects removed by each row, as a running total; with `dates`, the date of each
        fix, or None.
    first, last : the first and last row to use, counted from 1.
    since : with `dates`, the first day of observation.
    per : with `dates`, the intervals to count in: "day" (the default), "week" or "month".
    covariates : under each name, a number for each interval, or for the gap before each failure.

    Examples
    --------
    >>> predict.failure_data(counts=[9, 7, 4], lengths=[40, 40, 32], unit="hours")
    FailureData(kind='counts', failures=20, end=112, unit='hour', doubts=0)
    """
    if sum(each is not None for each in (table, times, gaps, counts, dates)) != 1:
        raise InputError("give exactly one of table, times, gaps, counts and dates.")
    if counts is None and (ends is not None or lengths is not None):
        raise InputError("ends and lengths describe intervals. Give counts with them.")
    if table is not None:
        if fixed is not None or covariates is not None:
            raise InputError("with a table, give the fixes and the covariates as its columns.")
        return read_failures(
            table, time_unit=unit, end=end, first=first, last=last, since=since, per=per
        )
    given = {"time": times, "gap": gaps, "count": counts, "date": dates, "end": ends}
    given |= {"length": lengths, "fixed" if dates is not None else "cumulative fixed": fixed}  # type: ignore[dict-item]
    columns = {name: values for name, values in given.items() if values is not None}
    options = Options(
        kind="dates" if dates is not None else "counts" if counts is not None else "times",
        unit=_unit(unit, "unit"),
        end=end,
        first=_row(first, "first"),
        last=_row(last, "last"),
        since=since,
        per=_period(per),
        from_file=False,
    )
    # Under names that give them no role, whatever the user calls them.
    others = {f"covariate {name}": values for name, values in (covariates or {}).items()}
    table_read = read_table(columns | others, decimal="point", name="the data")
    data = failures_in(table_read, load_vocabulary(), replace(options, covariates=tuple(others)))
    return _with_own_names(data, list(map(str, covariates or ())))


def _with_own_names(data: FailureData, names: list[str]) -> FailureData:
    named = dict(zip(names, data.covariates.values(), strict=True))
    whole = data.whole and _with_own_names(data.whole, names)
    return replace(data, covariates=named, source_rows=None, uncut=whole)


def _one_of(text: str, known: Iterable[str], what: str, keyword: str) -> str:
    return find(f"{text}s", known) or choose(text, known, what, option(keyword))


def _period(per: str | None) -> str | None:
    if per is None:
        return None
    return choose(per.lower().removesuffix("s"), ("day", "week", "month"), "period", option("per"))


def _unit(text: str | None, keyword: str) -> str | None:
    with at_place(option(keyword)):
        return None if text is None else parse_time_unit(text)


def _row(row: int | None, keyword: str) -> int | None:
    if row is not None and not isinstance(row, numbers.Integral):
        raise InputError(
            "a row's number is needed here. Give a whole number from 1.", option(keyword)
        )
    return row


def _order(day_first: bool, month_first: bool) -> Order | None:
    if day_first and month_first:
        raise InputError(
            "give one of them.", f"{option('day_first', True)} and {option('month_first', True)}"
        )
    return "day-first" if day_first else "month-first" if month_first else None


def _hours(value: Hours, keyword: str, may_be_zero: bool = False) -> float:
    with at_place(option(keyword)):
        hours = parse_hours(value)
    if not (1e-9 <= hours <= 1e12 or (may_be_zero and hours == 0)):
        raise InputError(
            f"{value} is not a test time. Give a number of hours above 0.", option(keyword)
        )
    return hours
