"""Intervals that are numbered or named, such as weeks 23, 24, 25 or Jan, Feb, Mar."""

import re
from dataclasses import replace

import numpy as np

from predict.failures.reading.options import Account
from predict.failures.reading.roles import unit_of
from predict.failures.reading.values import amounts, check_never_falls, never_fall
from predict.files.calendar_words import month_named
from predict.files.tables import Column
from predict.files.tables.cells import quoted, text_of
from predict.files.tables.table import is_missing
from predict.formulas.arrays import Array
from predict.names import fold

_NUMBERED_LABEL = re.compile(r"(\D{1,20}?)\s*(\d{1,6})")
_LAST_OF_THE_YEAR = {"week": (52, 53), "month": (12,)}


def period_ends(period: Column, account: Account) -> Array:
    """Each interval's end, counted in intervals from the start of the first."""
    labels = list(map(text_of, period.cells))
    matches = [_NUMBERED_LABEL.fullmatch(label) for label in labels]
    if not period.is_numeric and all(matches) and len({fold(m[1]) for m in matches if m}) == 1:
        period = replace(period, cells=[match[2] for match in matches if match])
    elif not any(re.fullmatch(r"[\d.,]+", label) for label in labels):
        _check_names(period, labels)
        account.remarks.append("the intervals are taken as equal, and in the order of the rows")
        return np.arange(1.0, len(labels) + 1)
    written = amounts(period, "number", never_fall)
    numbers = _through_new_year(period, written)
    check_never_falls(period, numbers, "Sort the rows, or number on through the new year.")
    steps = np.diff(numbers)
    consecutive = len(steps) == 0 or np.median(steps) == 1
    origin = numbers[0] - 1 if consecutive else 0.0
    if origin:
        account.numbered_from = float(written[0])
        account.remarks.append(f"time counts from the start of {period.label} {written[0]:.12g}")
    else:
        warn_of_late_start(period, numbers, "number them 1, 2, 3", account)
    if consecutive and np.any(steps > 1):
        row = int(np.argmax(steps > 1)) + 1
        account.doubts.append(
            f"{period.table.place(row)}: {quoted(period.name)} skips to {written[row]:.12g}, so "
            "this row is taken to cover the time since the row before. If the time between had "
            "no failures, add its rows with a count of 0."
        )
    return np.asarray(numbers - origin)


def _check_names(period: Column, labels: list[str]) -> None:
    for row, cell in enumerate(period.cells):
        if is_missing(cell):
            raise period.error(row, "the interval has no name. Name it, or remove the row.")
    if unit_of(period) != "month":
        return
    named = {label: month_named(re.split(r"[\W\d]", label.lower())[0]) for label in set(labels)}
    months = [month for label in labels if (month := named[label])]
    if len(months) == len(labels):
        apart = np.diff(months) % 12 != 1
        if apart.any():
            row = int(apart.argmax()) + 1
            raise period.error(
                row,
                f"{quoted(labels[row])} does not follow {quoted(labels[row - 1])}. Give every "
                "month a row, oldest first.",
            )


def _through_new_year(period: Column, numbers: Array) -> Array:
    """Weeks 51, 52, 1 or 202451, 202452, 202501 as 51, 52, 53."""
    lasts = _LAST_OF_THE_YEAR.get(unit_of(period) or "", ())
    with_year = bool(np.all((numbers > 190_000) & (numbers < 220_000)))
    within = numbers % 100 if with_year else numbers
    # Without a year, 1 to 12 twice over may be two series rather than two years.
    if not lasts or not (with_year or within[0] > 1 or period.table.find_all("year")):
        return numbers
    turns = np.isin(within[:-1], lasts) & (within[1:] == 1)
    return np.asarray(within + np.cumsum(np.append(0.0, turns * within[:-1])))


def warn_of_late_start(column: Column, ends: Array, remedy: str, account: Account) -> None:
    if len(ends) > 2 and ends[0] > 5 * np.diff(ends).max() > 0:
        account.doubts.append(
            f"The first interval runs from 0 to {ends[0]:.12g}, far longer than any other. If "
            f"{column.called} only numbers the intervals, {remedy}."
        )
