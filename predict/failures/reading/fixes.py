"""The defects removed by each time, from a column of counts, flags, times or dates."""

from contextlib import nullcontext

import numpy as np

from predict.errors import InputError
from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Account, Options
from predict.failures.reading.roles import says_cumulative
from predict.failures.reading.series import FailureSeries
from predict.failures.reading.values import (
    NO,
    YES,
    all_whole,
    amounts,
    check_never_falls,
    never_fall,
    words_in,
)
from predict.files.dates import holds_dates, read_dates
from predict.files.tables import Column
from predict.files.tables.cells import quoted, text_of
from predict.formulas.arrays import Array
from predict.names import options_as_flags


def read_fixed(
    layout: Layout, series: FailureSeries, options: Options, account: Account
) -> Array | None:
    """The running total of fixes. A column that nobody asked for never stops the reading."""
    column = layout.get("fixed")
    if column is None or column.is_blank:
        return None
    asked_for = "fixed" in layout.stated or not options.from_file
    try:
        with nullcontext() if asked_for else options_as_flags({}):  # as in any warning
            fixed, how = _read(layout, column, series, options)
    except InputError as error:
        if asked_for:
            raise
        account.warnings.append(f"The fixes are not used. {error}")
        return None
    if fixed is not None:
        account.remarks.append(f"{how} from {quoted(column.name)}")
    return fixed


def _read(
    layout: Layout, column: Column, series: FailureSeries, options: Options
) -> tuple[Array | None, str]:
    present = series.positions >= 0
    if holds_dates(column):
        if series.start is None or layout.get("count", "cumulative"):
            raise column.error(0, "dates of fixes need a date for each failure. Give counts.")
        days, _ = read_dates(column, options.order)
        moments = np.array([(day - series.start).days + 1 if day else np.inf for day in days])
        return _by_each_time(moments[present], series), "dates of fixes"
    if layout.get("count", "cumulative") is None:
        if not series.timed:
            return None, ""  # a report's "yes" does not tell when it was fixed
        if words_in(column) <= YES | NO | {""}:
            flags = np.array([text_of(cell).lower() in YES for cell in column.cells], dtype=float)
            if not says_cumulative(column):
                return _running_total(flags, series), "fixes"
        if not says_cumulative(column):
            moments = np.array(column.numbers(), dtype=float)[present]
            too_many = np.nanmax(moments, initial=0) > len(moments)
            if too_many and not np.any(moments < series.times):
                return _by_each_time(np.nan_to_num(moments, nan=np.inf), series), "times of fixes"
    values = amounts(column, "number of fixes", all_whole)
    # As fixes in each row, a running total would come to more than was ever found.
    too_many = values.sum() > series.weights.sum() >= values.max() and never_fall(values.tolist())
    if says_cumulative(column) or too_many:
        check_never_falls(column, values, "A running total cannot fall: correct it.")
        return _running_total(np.diff(values, prepend=0.0), series), "running total of fixes"
    if values.sum() > series.weights.sum() and series.timed:
        raise column.error(
            0,
            "these are neither times of fixes, each after its failure, nor numbers of fixes. "
            "Correct them.",
        )
    return _running_total(values, series), "fixes in each row"


def _by_each_time(moments: Array, series: FailureSeries) -> Array:
    return np.searchsorted(np.sort(moments), series.times, side="right").astype(float)


def _running_total(by_row: Array, series: FailureSeries) -> Array:
    present = series.positions >= 0
    return np.cumsum(
        np.bincount(series.positions[present], by_row[present], len(series.times)), dtype=float
    )
