"""The two ways in: a file, or values in memory."""

import numbers
from collections.abc import Iterable
from datetime import date

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.failures.reading.assembly import failures_in
from predict.failures.reading.layout import KINDS
from predict.failures.reading.options import Options, Pairs, Words, pairs, words
from predict.failures.reading.roles import EXPECTED
from predict.failures.reading.validation import RULES
from predict.files.dates import Order
from predict.files.tables import TableSource, read_table
from predict.names import choose, find
from predict.units import parse_hours, parse_unit

Hours = float | str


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
) -> FailureData:
    """Failure data from a CSV, text, Excel or JSON file; "-" is standard input.

    Each keyword is the command-line option of the same name. `column`, `only` and `leave_out`
    also take a mapping, such as `column={"count": "Bugs"}`.
    """
    if hours_per_day is not None and hours_per_interval is not None:
        raise InputError("give one of them.", "--hours-per-day and --hours-per-interval")
    rules = {_one_of(rule, (*RULES, "all"), "rule", "--keep") for rule in words(keep)}
    unit = _unit(time_unit, "--time-unit")
    if unit == "hour" and (hours_per_day is not None or hours_per_interval is not None):
        unit = None  # the result's unit, not the file's
    options = Options(
        kind=None if kind is None else _one_of(kind, KINDS, "kind", "--kind"),
        columns=pairs(column, "--column"),
        unit=unit,
        end=end,
        first=_row(first, "--first"),
        last=_row(last, "--last"),
        since=since,
        until=until,
        per=_period(per),
        order=_order(day_first, month_first),
        hours_per_day=None if hours_per_day is None else _hours(hours_per_day, "--hours-per-day"),
        hours_per_interval=tuple(
            _hours(hours, "--hours-per-interval", may_be_zero=True)
            for hours in words(hours_per_interval)  # type: ignore[arg-type]
        ),
        severe=words(severe),
        severity=words(severity),
        keep=frozenset(RULES if "all" in rules else rules),
        only=pairs(only, "--only", "COLUMN=VALUE"),
        leave_out=pairs(leave_out, "--leave-out", "COLUMN=VALUE"),
    )
    named = [name for _, name in options.columns if not name.isdigit()]
    table = read_table(
        path, sheet=sheet, expect=(*EXPECTED, *named), decimal=decimal, name="the data"
    )
    return failures_in(table, options)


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
) -> FailureData:
    """Failure data from values, checked as a file's are.

    Give the `times` of the failures, the `gaps` between them, their `dates`, or `counts` with
    the intervals' `ends` or `lengths` (else each is 1). `fixed` holds the defects removed by
    each row, as a running total; with `dates`, it holds the date of each fix, or None.
    """
    if sum(each is not None for each in (table, times, gaps, counts, dates)) != 1:
        raise InputError("give exactly one of table, times, gaps, counts and dates.")
    if counts is None and (ends is not None or lengths is not None):
        raise InputError("ends and lengths describe intervals. Give counts with them.")
    if table is not None:
        if fixed is not None:
            raise InputError('with a table, give the fixes as its column "fixed".', "fixed")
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
    return failures_in(read_table(columns, decimal="point", name="the data"), options)


def _one_of(text: str, known: Iterable[str], what: str, option: str) -> str:
    return find(f"{text}s", known) or choose(text, known, what, option)


def _period(per: str | None) -> str | None:
    if per is None:
        return None
    return choose(per.lower().removesuffix("s"), ("day", "week", "month"), "period", "--per")


def _unit(text: str | None, option: str) -> str | None:
    with at_place(option):
        return None if text is None else parse_unit(text)


def _row(row: int | None, option: str) -> int | None:
    if row is not None and not isinstance(row, numbers.Integral):
        raise InputError("a row's number is needed here. Give a whole number from 1.", option)
    return row


def _order(day_first: bool, month_first: bool) -> Order | None:
    if day_first and month_first:
        raise InputError("give one of them.", "--day-first and --month-first")
    return "day-first" if day_first else "month-first" if month_first else None


def _hours(value: Hours, option: str, may_be_zero: bool = False) -> float:
    with at_place(option):
        hours = parse_hours(value)
    if not (1e-9 <= hours <= 1e12 or (may_be_zero and hours == 0)):
        raise InputError(f"{value} is not a test time. Give a number of hours above 0.", option)
    return hours
