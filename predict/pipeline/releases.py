"""The pile-up of defects over releases, and the people that it takes."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.staffing import backlog, staff_needed
from predict.pipeline.figures import Bounds, Scope
from predict.pipeline.model import ProjectModel
from predict.pipeline.streams import Streams, by_month, merged

LONGEST_SPACING = 120
_NO_BACKLOG = 1e-9


@dataclass(frozen=True)
class ReleaseMonth:
    """Staff and backlog are NaN where `staffing` does not give what they need."""

    month: int
    defects: float
    staff: float
    backlog: float
    by_release: tuple[float, ...]
    bounds: dict[str, Bounds]


@dataclass(frozen=True)
class ReleasePlan:
    names: tuple[str, ...]
    release_months: tuple[int, ...]
    months: tuple[ReleaseMonth, ...]
    maintainers: float | None
    overrun_month: int | None  # the first with a backlog
    shortest_spacing: int | None  # None if there are no later releases, or no spacing will do
    testers: tuple[float, ...]  # by month of test


def plan_releases(model: ProjectModel, total: Scope) -> ReleasePlan:
    releases, staffing, months = model.spec.releases or [], model.spec.staffing, model.months
    amounts = defaultdict(list)
    for part in model.parts:
        amounts[part.release].append((model.shape(part), part.fielded_defects))
    streams = [merged(amounts[index]) for index in range(len(releases) + 1)]
    defects = total.in_field.figures["defects"]
    staff, waiting = np.full_like(defects, np.nan), np.full(len(months), np.nan)
    spacing, testers = None, np.zeros(0)
    if staffing:
        given = model.ledger.given_or_default
        month_hours = given(staffing.hours_per_person_month, "staffing.hours_per_person_month")
        if staffing.hours_per_fix:
            staff = staff_needed(defects * staffing.hours_per_fix, month_hours)
        if staffing.hours_per_fix and staffing.maintainers is not None:
            capacity = staffing.maintainers * month_hours / staffing.hours_per_fix
            waiting = backlog(defects[0], capacity)
            spacing = _shortest_spacing(model, streams, capacity) if releases else None
        if staffing.hours_per_defect_found is not None:
            per_hour = given(staffing.hours_per_test_hour, "staffing.hours_per_test_hour")
            on_defects = total.in_test.figures["defects"][0] * staffing.hours_per_defect_found
            testers = staff_needed(on_defects + total.in_test.hours * per_hour, month_hours)
    overrun = next((int(month) for month in months[waiting > _NO_BACKLOG]), None)
    if overrun:
        model.ledger.warn(
            f"The maintainers are overrun in month {overrun}. A defect that waits for its fix can "
            "fail again, and such recurrences are not counted."
        )
    by_release = np.array([by_month(each, months) for each in streams]).T.tolist()
    return ReleasePlan(
        ("first release", *(release.name for release in releases)),
        (0, *(release.month for release in releases)),
        tuple(
            ReleaseMonth(
                at + 1,
                float(defects[0, at]),
                float(staff[0, at]),
                float(waiting[at]),
                tuple(by_release[at]),
                {"defects": _bounds(defects, at), "staff": _bounds(staff, at)},
            )
            for at in range(len(months))
        ),
        staffing.maintainers if staffing else None,
        overrun,
        spacing,
        tuple(testers.tolist()),
    )


def _bounds(rows: Array, at: int) -> Bounds:
    return float(rows[1, at]), float(rows[2, at])


def _shortest_spacing(model: ProjectModel, streams: list[Streams], capacity: float) -> int | None:
    """A profile is highest in its first month, so only the months after releases need checking."""
    starts = [0, *(release.month for release in model.spec.releases or [])]
    in_order = sorted(zip(starts, streams, strict=True), key=lambda pair: pair[0])
    count = len(in_order)
    for spacing in range(1, LONGEST_SPACING + 1):
        ages = 1.0 + spacing * np.arange(count)
        peaks = np.zeros(count)
        for index, (start, release) in enumerate(in_order):
            peaks[index:] += by_month(release, start + ages[: count - index])
        if math.fsum(np.maximum(peaks - capacity, 0)) <= _NO_BACKLOG:
            return spacing
    return None
