"""From the time of failure data to a project's months."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.names import option
from predict.pipeline.model import ProjectModel
from predict.project.operation import MOST_MONTHS
from predict.units import HOURS_PER_MONTH

NEARLY_WHOLE = 0.1  # of a month: calendar months and weeks do not end where 730 hours do


def clock(
    model: ProjectModel, data: FailureData, phase: str, start_month: int = 1
) -> tuple[Callable[[Array], Array], str]:
    """From the data's time to months since its start, and that in words."""
    hours = data.hours_per_unit("setting failures against a project's months")
    since = "the start of test" if phase == "test" else "the first release"
    since = f"the start of month {start_month}" if start_month > 1 else since
    since += f" ({data.start})" if data.start else ""
    if data.calendar:
        text = f"Time is taken as calendar time from {since}, at {HOURS_PER_MONTH:g} h a month."
        return lambda times: times * hours / HOURS_PER_MONTH, text
    if phase == "test":
        per_month = model.testing.hours_per_month
        text = f"Time is taken as test hours from {since}, at {per_month:g} h a month."
        return lambda times: times * hours / per_month, text
    months = np.arange(MOST_MONTHS + 2.0)
    by_then = np.concatenate([[0], np.cumsum(model.hours(months[1:] + start_month - 1))])

    def to_months(times: Array) -> Array:
        # The first month that reaches these hours, so that idle months are not passed over.
        after = np.clip(np.searchsorted(by_then, times * hours), 1, MOST_MONTHS + 1)
        in_month = np.maximum(by_then[after] - by_then[after - 1], 1e-100)
        return np.asarray(after - 1 + (times * hours - by_then[after - 1]) / in_month)

    return to_months, f"Time is taken as the operating hours of all copies from {since}."


@dataclass(frozen=True, eq=False)
class Periods:
    """The observation in periods of about a month. An interval of counts is never split."""

    data: FailureData
    to_months: Callable[[Array], Array]
    timing: str
    edges: Array  # in months since the data's start
    kept: NDArray[np.bool_]  # which of the periods between the edges are evidence
    first_month: int

    @property
    def starts(self) -> Array:
        return self.edges[:-1][self.kept] + self.first_month - 1

    @property
    def ends(self) -> Array:
        return self.edges[1:][self.kept] + self.first_month - 1

    def counts(self, data: FailureData) -> Array:
        """The failures by period: of all the data, or of a part of them."""
        last = len(self.edges) - 2
        period = np.clip(np.searchsorted(self.edges, self.to_months(data.times)) - 1, 0, last)
        return np.bincount(period, data.counts, last + 1).astype(float)[self.kept]

    def days(self) -> list[tuple[date, ...]]:
        """Each period's first and last day, if the data came from dates."""
        start, days = self.data.start, self.data.days
        if start is None or days is None:
            return [()] * len(self.starts)
        rows = np.searchsorted(self.to_months(self.data.times), self.edges[1:], side="right") - 1
        edges = [start, *(start + timedelta(round(day)) for day in days[rows].tolist())]
        spans = [(first, after - timedelta(1)) for first, after in pairwise(edges)]
        return list(compress(spans, self.kept))


def observed_periods(
    model: ProjectModel, data: FailureData, phase: str, first_month: int
) -> Periods | None:
    """None if no test or operation has been observed."""
    if data.end == 0:
        return None
    to_months, timing = clock(model, data, phase, first_month)
    edges = _edges(data, to_months)
    periods = Periods(data, to_months, timing, edges, np.ones(len(edges) - 1, bool), first_month)
    if phase == "test":
        return periods
    running, failing = _operated(model, periods.starts, periods.ends) > 0, periods.counts(data) > 0
    by_use = all(usage.growth_hours for usage in model.usage.values())
    if by_use and (impossible := periods.ends[failing & ~running]).size:
        raise InputError(
            f"there are failures in month {impossible[0]:.0f}, but the project has no operating "
            "hours then, and its growth goes by hours. Check duty_cycle and the data's start.",
            data.source,
        )
    # No failure while nothing ran is no evidence.
    return replace(periods, kept=running | failing) if (running | failing).any() else None


def _edges(data: FailureData, to_months: Callable[[Array], Array]) -> Array:
    times, end = to_months(data.times), float(to_months(np.array([data.end]))[0])
    if not 0 < end <= MOST_MONTHS:
        raise InputError(
            f"the data span {end:.4g} of the project's months, and the limits are above 0 and "
            f"{MOST_MONTHS}. Check {option('time_unit')}, {option('end')} and the project's hours.",
            data.source,
        )
    inner = np.arange(1.0, math.ceil(end - NEARLY_WHOLE))
    if data.kind == "counts":
        inner = np.unique(times[np.searchsorted((times[:-1] + times[1:]) / 2, inner)])
    return np.concatenate([[0], inner[(inner > 0) & (inner < end)], [end]])


def _operated(model: ProjectModel, starts: Array, ends: Array) -> Array:
    """The operating hours in each period. The slivers by which months differ do not count."""
    months = np.arange(math.ceil(ends[-1]) + 1.0)
    by_then = np.concatenate([[0], np.cumsum(model.hours(months[1:]))])
    margin = NEARLY_WHOLE * (ends - starts)
    early, late = (np.interp(at, months, by_then) for at in (starts + margin, ends - margin))
    return np.asarray(late - early)


def timing_doubts(
    model: ProjectModel, data: FailureData, phase: str, months: float, start_month: int | None
) -> Iterator[str]:
    if start_month is None and (data.first_row > 1 or data.numbered_from > 1):
        yield f"The first row that is used is taken as the very start of the {phase} phase."
    planned = model.testing.months + model.testing.extra_months
    if phase == "test" and months > planned + NEARLY_WHOLE:
        yield (
            f"The data run to month {months:.3g}, and the test was planned for {planned:g}. It is "
            "taken to end with the data; if it goes on, set testing.months."
        )
    if phase == "test" and model.spec.releases:
        yield "The failures are set against the first release's testing defects alone."
