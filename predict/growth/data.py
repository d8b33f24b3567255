"""Failures observed over time, as every growth analysis takes them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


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

    @property
    def failures(self) -> float:
        return float(self.counts.sum())

    @property
    def gaps(self) -> Array:
        """The time before each failure, or each interval's length."""
        return np.diff(self.times, prepend=0.0)

    def head(self, rows: int) -> "FailureData":
        """What was known at the end of the given number of rows (at least one)."""
        return FailureData(
            self.kind,
            self.times[:rows],
            self.counts[:rows],
            float(self.times[rows - 1]),
            self.unit,
            self.calendar,
            None if self.fixed is None else self.fixed[:rows],
            self.severe_share,
            self.first_row,
            self.fractional_at,
        )
