"""Failures observed over time, as every growth analysis takes them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any, Literal

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.source_rows import SourceRows
from predict.formulas.arrays import Array
from predict.names import option
from predict.results import NOT_IN_JSON, Result, converted_by
from predict.units import HOURS_PER_UNIT, parse_number, parse_unit, split_duration

CALENDAR_UNITS = ("day", "week", "month", "year")
COUNTED_UNITS = ("run", "execution")  # time that is counted, and has no length in hours


def counted_unit(text: str) -> str | None:
    """The one of COUNTED_UNITS that a word such as "Runs" means, if any."""
    word = text.strip().casefold().removesuffix("s")
    return word if word in COUNTED_UNITS else None


def parse_time_unit(text: str) -> str:
    """The unit of failure data that a word means: a unit of time, runs or executions."""
    return counted_unit(text) or parse_unit(text)


def split_amount(value: float | str) -> tuple[float, str | None]:
    """As `split_duration`, which does not know "500 runs"."""
    match = re.fullmatch(r"(.*[\d.]) *([a-zA-Z]+) *", value) if isinstance(value, str) else None
    if match and (unit := counted_unit(match[2])):
        return parse_number(match[1]), unit
    return split_duration(value)


@dataclass(frozen=True)
class RowFilter:
    """What one of the user's filters left out, going by one column."""

    option: str  # "only", "leave_out" or "severity"
    column: str
    values: tuple[str, ...]  # as the user gave them
    dropped: float  # the failures that would otherwise have counted
    dropped_by_value: dict[str, float]  # "" is a blank; a cell with two values counts under both
    kept_by_value: dict[str, float]
    by_severity: bool
    dropped_severe: tuple[str, ...]  # the dropped values whose own words say that they are severe


def _whole_if_possible(number: float) -> float:
    return number if number % 1 else int(number)


@dataclass(frozen=True, eq=False)
class FailureData(Result):
    """Failure times, or counts in consecutive intervals, observed from 0 to `end`.

    `read_failures` and `failure_data` make it, and check the values.

    Attributes
    ----------
    kind : "times" or "counts".
    times : each failure's time, or each interval's end, in `unit`.
    counts : ones, or the failures in each interval.
    failures, rows : the number of failures, and of entries in `times`.
    end : the end of observation, in `unit`. For counts it is the last interval's end.
    unit : the unit of time, such as "hour" or "run"; None where it is not known.
    calendar : whether time is calendar time and not operating time. It is for dates, and for
        days or longer units, unless the test time was given.
    fixed : the defects removed by each of `times`, cumulative, if known.
    severe_share : the severe share of the rated failures, from 0 to 1, if known.
    first_row : the number of the row that `times[0]` comes from, counted from 1.
    reading : one line on how the file was read.
    doubts : whatever could change the count or the times. Each is also in `warnings`.
    start, days : from dates, the day at whose beginning time is 0, and each interval's end in
        calendar days since then.
    filters : what `only`, `leave_out` and `severity` left out.
    ruled_out : the reports that each rule, such as "duplicates", left out.
    cut_off : the failures that `since`, `until`, `first` and `last` left out, if any.
    covariates : under each name, a value for each interval, or for the gap before each failure.

    Examples
    --------
    >>> data = predict.failure_data(gaps=[3, 30, 113], unit="hours", end=200)
    >>> data
    FailureData(kind='times', failures=3, end=200, unit='hour', doubts=0)
    >>> data.times.tolist()
    [3.0, 33.0, 146.0]
    """

    PAGE = "failures.data_page"
    CHARTS = "failures.data_charts"

    kind: Literal["times", "counts"]
    times: Array = field(metadata=NOT_IN_JSON)
    counts: Array = field(metadata=NOT_IN_JSON)
    failures: float = field(init=False, metadata=converted_by(_whole_if_possible))
    end: float
    unit: str | None = None
    rows: int = field(init=False)
    calendar: bool = field(default=False, metadata=NOT_IN_JSON)
    fixed: Array | None = field(default=None, metadata=NOT_IN_JSON)
    severe_share: float | None = field(default=None, metadata=NOT_IN_JSON)
    first_row: int = 1
    # The place of the first count that is not whole.
    fractional_at: str | None = field(default=None, metadata=NOT_IN_JSON)
    source: str = field(default="", metadata=NOT_IN_JSON)  # the file, if any
    reading: str = ""
    warnings: tuple[str, ...] = field(default=(), metadata=NOT_IN_JSON)
    # The number of the week, or the like, with which the file begins.
    numbered_from: float = field(default=1.0, metadata=NOT_IN_JSON)
    some_severities: bool = field(default=False, metadata=NOT_IN_JSON)  # others were left out
    start: date | None = field(default=None, metadata=NOT_IN_JSON)
    days: Array | None = field(default=None, metadata=NOT_IN_JSON)
    doubts: tuple[str, ...] = ()
    # For want of `since` or `end`, the observation begins or ends with a failure.
    starts_at_a_failure: bool = field(default=False, metadata=NOT_IN_JSON)
    ends_at_a_failure: bool = field(default=False, metadata=NOT_IN_JSON)
    test_time_given: bool = field(default=False, metadata=NOT_IN_JSON)
    filters: tuple[RowFilter, ...] = field(default=(), metadata=NOT_IN_JSON)
    ruled_out: Mapping[str, int] = field(default_factory=dict, metadata=NOT_IN_JSON)
    cut_off: Mapping[str, float] = field(default_factory=dict, metadata=NOT_IN_JSON)
    covariates: Mapping[str, Array] = field(default_factory=dict, metadata=NOT_IN_JSON)
    source_rows: SourceRows | None = field(default=None, metadata=NOT_IN_JSON)
    uncut: "FailureData | Callable[[], FailureData] | None" = field(
        default=None, metadata=NOT_IN_JSON
    )

    def __post_init__(self) -> None:
        by_unit = self.unit in CALENDAR_UNITS and not self.test_time_given
        object.__setattr__(self, "calendar", self.calendar or by_unit)
        object.__setattr__(self, "failures", float(self.counts.sum()))
        object.__setattr__(self, "rows", len(self.times))

    @property
    def gaps(self) -> Array:
        """The time before each failure, or each interval's length."""
        return np.diff(self.times, prepend=0.0)

    @property
    def has_whole_counts(self) -> bool:
        return not (self.counts % 1).any()

    @property
    def has_hours(self) -> bool:
        """Whether its time can be converted to hours."""
        return self.unit in HOURS_PER_UNIT

    @cached_property
    def whole(self) -> "FailureData | None":
        """Where `last`, `until` or `head` cut rows off the end: the data with those rows."""
        try:
            found = self.uncut() if callable(self.uncut) else self.uncut
        except InputError:  # the later rows need not be sound
            return None
        return found if found and found.end > self.end and found.start == self.start else None

    def head(self, rows: int) -> "FailureData":
        """What was known at the end of the given number of rows (at least one)."""
        known = self.take(slice(rows), end=float(self.times[rows - 1]))
        return replace(
            known, source="", reading="", warnings=(), doubts=(), uncut=self.uncut or self
        )

    def after(self, rows: int) -> "FailureData":
        """The data without their first rows. Time, fixes and dates count from the end of those."""
        if not rows:
            return self
        origin, later = float(self.times[rows - 1]), slice(rows, None)
        changes: dict[str, Any] = {"times": self.times[later] - origin, "end": self.end - origin}
        if self.fixed is not None:
            changes["fixed"] = self.fixed[later] - self.fixed[rows - 1]
        if self.start and self.days is not None:
            passed = float(self.days[rows - 1])
            changes |= {"start": self.start + timedelta(passed), "days": self.days[later] - passed}
        return self.take(later, first_row=self.first_row + rows, uncut=None, **changes)

    def take(self, rows: Any, **changes: Any) -> "FailureData":
        """The rows that a slice or an array of indices selects, with any other changes."""
        by_row = {name: getattr(self, name) for name in ("times", "counts", "fixed", "days")}
        taken = {name: values[rows] for name, values in by_row.items() if values is not None}
        covariates = {name: values[rows] for name, values in self.covariates.items()}
        return replace(self, **{**taken, "covariates": covariates, "source_rows": None, **changes})

    def require_rows(self, need: str) -> SourceRows:
        """The rows of the table from which the data were read."""
        if self.source_rows is None:
            raise InputError(
                f"{need} needs a column that these data do not have. Read a table that has it.",
                self.source,
            )
        return self.source_rows

    def require_whole_counts(self, need: str, remedy: str) -> None:
        """Refuse counts such as 2.5, saying what has the `need` for whole ones."""
        if not self.has_whole_counts:
            row = int(np.argmax(self.counts % 1 > 0))
            raise InputError(
                f"{need} needs whole counts, and this is {self.counts[row]:g}. {remedy}",
                self.fractional_at or f"row {self.first_row + row}",
            )

    def hours_per_unit(self, needed_for: str = "this") -> float:
        """The hours in one unit of time: calendar hours, if `calendar` is set."""
        if self.unit is None:
            raise InputError(
                f"{needed_for} needs the unit of time, and the data do not state it. Give it, as "
                f'in {option("time_unit", "hours")}, or put it in the header: "time (h)".',
                self.source,
            )
        if not self.has_hours:
            raise InputError(
                f"{needed_for} needs hours, and the data count time in {self.unit}s. Give it in "
                f"{self.unit}s if you can, or else give the failures' times in hours.",
                self.source,
            )
        return HOURS_PER_UNIT[self.unit]

    def duration(self, value: float | str, option: str = "") -> float:
        """A bare number, or text such as "8h", in the data's unit. Errors name the `option`."""
        with at_place(option):
            amount, unit = split_amount(value)
            if unit is None or unit == self.unit or {unit, self.unit} == {*COUNTED_UNITS}:
                return amount
            if unit in COUNTED_UNITS:
                raise InputError(
                    f"the data do not count time in {unit}s. Give a number in the data's own unit."
                )
        hours = self.hours_per_unit(f'{option} "{value}"'.lstrip())
        return parse_number(amount * HOURS_PER_UNIT[unit] / hours)

    def to_dict(self) -> dict[str, Any]:
        """The `data` object of a command's JSON, with the schema's number and the warnings."""
        return super().to_dict() | {"warnings": list(self.warnings)}

    @property
    def input_files(self) -> Iterable[str]:
        return (self.source,) if self.source else ()

    def _headline(self) -> Mapping[str, Any]:
        shown = {name: getattr(self, name) for name in ("kind", "failures", "end", "unit")}
        return shown | {"doubts": len(self.doubts)}

    def _rows(self) -> Iterable[Any]:
        # Under the names that the reader knows, so that the frame can be read back.
        unit = f" ({self.unit}s)" if self.unit else ""
        columns = {f"time{unit}": self.times, f"gap{unit}": self.gaps}
        if self.kind == "counts":
            columns = {f"end{unit}": self.times, f"length{unit}": self.gaps, "count": self.counts}
        if self.fixed is not None:
            columns["cumulative fixed"] = self.fixed
        columns |= self.covariates
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
