"""The defects that pile up in the field if the software ships now, and their warranty cost."""

from collections.abc import Sequence

import numpy as np

from predict.forecasting.effort import Resources
from predict.forecasting.predictive import Figure
from predict.forecasting.result import PileUp, PileUpMonth, Schedule
from predict.formulas.arrays import Array
from predict.formulas.staffing import backlog, staff_needed
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import FIRST_RELEASE
from predict.pipeline.streams import by_month
from predict.project.operation import MOST_MONTHS


def pile_up(
    model: ProjectModel,
    remaining: Figure,
    resources: Resources,
    spacings: Sequence[int],
    warranty_months: int,
) -> PileUp:
    """The remaining defects take the place of the first release's, on that release's profile.

    With R remaining, of which the share p_i shows in month i, and d_i from the later releases:
    defects_i = R p_i + d_i, and cost_i = failures_i x the cost of a field failure.
    """
    months = np.arange(1.0, MOST_MONTHS + 1)
    first = model.load(model.parts_of_release(FIRST_RELEASE))
    scales = np.array([remaining.median, *(remaining.bounds or [remaining.median] * 2)])[:, None]
    scales /= sum(amount for _, amount in first.defects)
    # A vendor's failures have no defects behind them, and go on whatever the schedule.
    own = [part for part in model.parts if not part.mttcf]
    loads = [
        model.load(part for part in own if part.release == index)
        for index in range(len(model.spec.releases or []) + 1)
    ]
    starts = [release.month for release in model.spec.releases or []]
    places = np.argsort(np.argsort(starts, kind="stable")) + 1

    def by_schedule(kind: str, spacing: int | None) -> Array:
        """Three rows, for the median and the bounds of the remaining defects."""
        total: Array = scales * by_month(getattr(loads[0], kind), months)
        for load, start, place in zip(loads[1:], starts, places, strict=True):
            shift = 0 if spacing is None else start - spacing * place
            total += by_month(getattr(load, kind), months + shift)
        return total

    cost, staffing = resources.field_failure_cost, model.spec.staffing
    month_hours = model.ledger.given_or_default(
        resources.hours_per_person_month, "staffing.hours_per_person_month"
    )

    def staff(defects: float) -> float | None:
        work = resources.hours_per_fix
        return None if work is None else float(staff_needed(np.array(defects * work), month_hours))

    schedules = []
    for spacing in (None, *spacings):
        defects = by_schedule("defects", spacing)[0]
        warranted = by_schedule("failures", spacing)[:, :warranty_months].sum(axis=1)
        peak, most = int(defects.argmax()) + 1, float(defects.max())
        priced = None if cost is None else Figure(*(cost * warranted).tolist())
        schedules.append(
            Schedule(spacing, peak, most, staff(most), Figure(*warranted.tolist()), priced)
        )

    defects, failures = by_schedule("defects", None), by_schedule("failures", None)[0]
    waiting = [None] * MOST_MONTHS
    if staffing and staffing.maintainers is not None and resources.hours_per_fix:
        capacity = staffing.maintainers * month_hours / resources.hours_per_fix
        waiting = backlog(defects[0], capacity).tolist()
    rows = (
        PileUpMonth(
            at + 1,
            Figure(*defects[:, at].tolist()),
            staff(defects[0, at]),
            waiting[at],
            None if cost is None else cost * float(failures[at]),
        )
        for at in range(min(model.last_month, MOST_MONTHS))
    )
    return PileUp(warranty_months, tuple(rows), tuple(schedules))
