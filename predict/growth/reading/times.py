"""A row for each failure: its time, or the gap before it."""

import numpy as np

from predict.errors import InputError
from predict.files.tables import Column
from predict.files.tables.cells import quoted, text_of
from predict.files.tables.header import name_key
from predict.growth.data import Array
from predict.growth.reading.layout import YES, Layout
from predict.growth.reading.options import Account, Options
from predict.growth.reading.series import Series, settle_unit
from predict.growth.reading.values import (
    check_never_falls,
    check_running_sum,
    durations,
    never_fall,
)
from predict.units import HOURS_PER_UNIT


def read_times(layout: Layout, kept: Array, options: Options, account: Account) -> Series:
    """The times of the failures in the rows that are `kept`. The other rows still take time."""
    time, gap = layout.get("time"), layout.get("gap")
    if time:
        times, unit = durations(time, "time", options.unit, never_fall)
        if gap:
            unit = _check_gaps(gap, time, times, unit, options)
        remedy = "If these are the times between failures, give --kind gaps; else correct or sort."
        check_never_falls(time, times, remedy if options.from_file else "Sort the times.")
        account.read_as = f"failure times from column {quoted(time.name)}"
    else:
        gap = layout.columns["gap"]
        gaps, unit = durations(gap, "gap", options.unit)
        times = np.cumsum(gaps)
        account.read_as = f"gaps between failures from column {quoted(gap.name)}"
        if len(gaps) >= 5 and gaps[-1] > 0 and np.isclose(gaps[-1], times[-2], rtol=1e-9, atol=0):
            account.warnings.append(
                f"The last gap is the sum of all the others. If it is a total, remove it or give "
                f"--last {len(gaps) - 1}."
            )
        if len(gaps) >= 15 and np.all(np.diff(gaps) > 0):
            account.warnings.append(
                "Every gap is longer than the one before, as cumulative times would be. If they "
                "are, give --kind times and --column."
            )
    if indicator := layout.get("indicator"):
        kept = kept * failure_flags(indicator)
        account.remarks.append(f"column {quoted(indicator.name)} tells which rows are failures")
    if layout.get("count") and any(layout.columns["count"].numbers()):
        raise InputError(
            "some failures are only counted, so their times are unknown. Give --kind counts.",
            layout.table.header_place,
        )
    is_failure = kept > 0
    return Series(
        timed=True,
        times=times[is_failure],
        counts=np.ones(int(is_failure.sum())),
        weights=kept,
        positions=np.where(is_failure, np.cumsum(is_failure) - 1, -1),
        unit=settle_unit(time or layout.columns["gap"], unit, options),
        end=float(times[-1]) if len(times) else None,
    )


def failure_flags(column: Column) -> Array:
    """1 for each row that ends in a failure, and 0 for each that only marks time."""
    flags = np.array([text_of(cell).lower() in YES for cell in column.cells], dtype=float)
    return 1 - flags if name_key(column.name) == "censored" else flags


def _check_gaps(
    gap: Column, time: Column, times: Array, unit: str | None, options: Options
) -> str | None:
    """Gaps beside the times must agree with them, and may be the ones to state the unit."""
    if gap.cells and text_of(gap.cells[0]) in ("", "-"):
        gap = Column(gap.name, [0.0, *gap.cells[1:]], gap.table)  # nothing precedes the first
        first_is_blank = True
    else:
        first_is_blank = False
    gaps, gap_unit = durations(gap, "gap", unit or options.unit)
    if unit and gap_unit and unit != gap_unit:
        gaps = gaps * HOURS_PER_UNIT[gap_unit] / HOURS_PER_UNIT[unit]
    if first_is_blank:
        gaps[0] = times[0]
    check_running_sum(gap, time, gaps, times)
    return unit or gap_unit
