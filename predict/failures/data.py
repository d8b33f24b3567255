"""Failures observed over time, as every growth analysis takes them."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import numpy as np

from predict.errors import InputError, at_place
from predict.formulas.arrays import Array
from predict.units import HOURS_PER_UNIT, parse_number, split_duration


@dataclass(frozen=True, eq=False)
class FailureData:
    """Failure times, or counts in consecutive intervals, observed from 0 to `end`."""

    kind: Literal["times", "counts"]
    times: Array  # each failure's time, or each interval's end
    counts: Array  # ones, or the failures in each interval
    end: float  # for counts, always the last interval's end
    unit: str | None = None  # a key of HOURS_PER_UNIT, where it is known
    calendar: bool = False  # time is on the calendar, not operating time
    fixed: Array | None = None  # defects removed by each of `times`, cumulative
    severe_share: float | None = None  # from a severity column
    first_row: int = 1  # the number that `--first` gives to times[0]
    fractional_at: str | None = None  # the place of the first count that is not whole
    source: str = ""  # the file, if any
    reading: str = ""  # one line on how the file was read
    warnings: tuple[str, ...] = ()
    numbered_from: float = 1.0  # the number of the week or the like with which the file begins
    some_severities: bool = False  # failures of other severities were left out
    start: date | None = None  # from dates: the day at whose beginning time is 0
    days: Array | None = None  # from dates: each interval's end, in calendar days since `start`

    @property
    def failures(self) -> float:
        return float(self.counts.sum())

    @property
    def gaps(self) -> Array:
        """The time before each failure, or each interval's length."""
        return np.diff(self.times, prepend=0.0)

    def head(self, rows: int) -> "FailureData":
        """What was known at the end of the given number of rows (at least one)."""
        return replace(
            self,
            times=self.times[:rows],
            counts=self.counts[:rows],
            end=float(self.times[rows - 1]),
            fixed=None if self.fixed is None else self.fixed[:rows],
            days=None if self.days is None else self.days[:rows],
            source="",
            reading="",
            warnings=(),
        )

    def hours_per_unit(self, needed_for: str = "this") -> float:
        """The hours in one unit of time: calendar hours, if `calendar` is set."""
        if self.unit is None:
            raise InputError(
                f"{needed_for} needs the unit of time, and the data do not state it. Give "
                '--time-unit, such as --time-unit hours, or put it in the header: "time (h)".',
                self.source,
            )
        return HOURS_PER_UNIT[self.unit]

    def duration(self, value: float | str, option: str = "") -> float:
        """A bare number, or text such as "8h", in the data's unit. Errors name the `option`."""
        with at_place(option):
            amount, unit = split_duration(value)
        if unit is None or unit == self.unit:
            return amount
        hours = self.hours_per_unit(f'{option} "{value}"'.lstrip())
        return parse_number(amount * HOURS_PER_UNIT[unit] / hours)
