"""The pile-up of defects over releases, and the people that it takes."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.staffing import backlog, staff_needed
from predict.pipeline.figures import Bounds, MonthlySeries, Scope, testing_series
from predict.pipeline.ledger import Ledger
from predict.pipeline.model import ProjectModel
from predict.pipeline.streams import Streams, by_month
from predict.project.operation import MOST_MONTHS
from predict.project.schema import Staffing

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
class ReleaseTest:
    """The test of one release's own code. Mean times are those of its last month."""

    name: str
    defects: float
    mttf_hours: float
    mttcf_hours: float
    testers: float  # at the peak; NaN where `staffing` does not give what that needs


@dataclass(frozen=True)
class ReleasePlan:
    names: tuple[str, ...]
    release_months: tuple[int, ...]
    months: tuple[ReleaseMonth, ...]
    maintainers: float | None
    overrun_month: int | None  # the first with a backlog
    shortest_spacing: int | None  # None if there are no later releases, or no spacing will do
    testers: tuple[float, ...]  # by month of the first release's test
    tests: tuple[ReleaseTest, ...]


def plan_releases(model: ProjectModel, total: Scope, ledger: Ledger) -> ReleasePlan:
    releases, staffing, months = model.spec.releases or [], model.spec.staffing, model.months
    names, parts = ("first release", *(release.name for release in releases)), defaultdict(list)
    for part in model.parts:
        parts[part.release].append(part)
    streams = [model.load(parts[index]).defects for index in range(len(names))]
    defects = total.in_field.figures["defects"]
    staff, waiting = np.full_like(defects, np.nan), np.full(len(months), np.nan)
    spacing = None
    if staffing:
        month_hours = _hours_per_person_month(staffing, ledger)
        if staffing.hours_per_fix:
            staff = staff_needed(defects * staffing.hours_per_fix, month_hours)
        if staffing.hours_per_fix and staffing.maintainers is not None:
            capacity = staffing.maintainers * month_hours / staffing.hours_per_fix
            waiting = backlog(defects[0], capacity)
            spacing = _shortest_spacing(model, streams, capacity) if releases else None
    tests = [testing_series(model, parts[index]) for index in range(len(names))]
    testers = [testers_needed(model, test, ledger) for test in tests]
    overrun = next((int(month) for month in months[waiting > _NO_BACKLOG]), None)
    by_release = np.array([by_month(each, months) for each in streams]).T.tolist()
    return ReleasePlan(
        names,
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
        () if testers[0] is None else tuple(testers[0].tolist()),
        tuple(map(_release_test, names, tests, testers)),
    )


def testers_needed(
    model: ProjectModel, test: MonthlySeries, ledger: Ledger | None = None
) -> Array | None:
    """By month of a test; None if `staffing` does not say what a defect takes to find."""
    staffing, ledger = model.spec.staffing, ledger or Ledger()
    if staffing is None or staffing.hours_per_defect_found is None:
        return None
    per_hour = ledger.given_or_default(staffing.hours_per_test_hour, "staffing.hours_per_test_hour")
    work = test.figures["defects"][0] * staffing.hours_per_defect_found + test.hours * per_hour
    # A last month that is cut short has the same people, for less time.
    whole_month = model.testing.hours_per_month / test.hours
    return staff_needed(work * whole_month, _hours_per_person_month(staffing, ledger))


def _hours_per_person_month(staffing: Staffing, ledger: Ledger) -> float:
    return ledger.given_or_default(
        staffing.hours_per_person_month, "staffing.hours_per_person_month"
    )


def _release_test(name: str, test: MonthlySeries, testers: Array | None) -> ReleaseTest:
    last, defects = test.at(-1), float(test.figures["defects"][0].sum())
    most = np.nan if testers is None else float(testers.max())
    return ReleaseTest(name, defects, last.mttf_hours, last.mttcf_hours, most)


def _bounds(rows: Array, at: int) -> Bounds:
    return float(rows[1, at]), float(rows[2, at])


def _shortest_spacing(model: ProjectModel, streams: list[Streams], capacity: float) -> int | None:
    starts = [0, *(release.month for release in model.spec.releases or [])]
    ages = np.arange(1.0, MOST_MONTHS + 1)
    in_order = sorted(zip(starts, streams, strict=True), key=lambda pair: pair[0])
    profiles = [by_month(release, start + ages) for start, release in in_order]
    for spacing in range(1, LONGEST_SPACING + 1):
        pile_up = np.zeros(spacing * len(profiles) + len(ages))
        for index, profile in enumerate(profiles):
            pile_up[index * spacing :][: len(ages)] += profile
        if pile_up.max() <= capacity + _NO_BACKLOG:
            return spacing
    return None
