"""Failure data while it is being read: every row of the file, before any is cut off."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from predict.errors import InputError
from predict.failures.data import COUNTED_UNITS
from predict.failures.reading.options import Options
from predict.failures.reading.roles import unit_in
from predict.failures.source_rows import Indices
from predict.files.tables import Column, Table
from predict.formulas.arrays import Array
from predict.names import option


@dataclass
class FailureSeries:
    """Times, or the ends of intervals, with the failures at each."""

    timed: bool
    times: Array
    counts: Array
    weights: Array  # for each row of the table, the failures that count
    positions: Indices  # for each row of the table, its index in `times`; -1 if it has none
    unit: str | None = None
    end: float | None = None  # the end of observation, if the file states it
    start: date | None = None
    days: Array | None = None
    fixed: Array | None = None
    hours: Array | None = None  # the test time in each interval, from a column
    hours_unit: str | None = None
    full_lengths: Array | None = None  # of the intervals, had none been cut short
    row_days: Indices | None = None  # for each row of the table, its date as an ordinal
    from_hours: bool = False  # calendar time has been replaced by test hours

    def place(self, table: Table, index: int) -> str:
        """Where an entry of `times` comes from."""
        rows = np.flatnonzero(self.positions == index)
        return table.place(int(rows[-1])) if len(rows) else table.source


def settle_unit(column: Column, own: str | None, options: Options) -> str | None:
    """The unit of time, from the column, the option or the file's heading."""
    table = column.table
    headings = [*table.titles, str(table.facts.get("unit", table.facts.get("time_unit", "")))]
    for heading in headings:
        if own is None and is_about_unit(heading):
            own = unit_in(heading)
    if own and options.unit and own != options.unit and {own, options.unit} != {*COUNTED_UNITS}:
        raise InputError(
            f"the file gives time in {own}s, and {option('time_unit')} says {options.unit}s. Leave "
            "out the option, or correct the header.",
            table.header_place,
        )
    return own or options.unit


def is_about_unit(title: str) -> bool:
    """Whether a title is only a unit, as in CASRE's files, or such as "Time unit: hours"."""
    words = title.lower().replace(":", " ").replace("=", " ").strip("# .()[]").split()
    return len(set(words) - {"time", "times", "unit", "units", "in", "are", "all", "cpu"}) == 1
