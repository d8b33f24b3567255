"""What failures add to the RBD sheet. The prediction's own rows and columns keep their meaning."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.names import option
from predict.pipeline.rbd import RbdRow, rate_row, rbd_rows
from predict.pipeline.run import Prediction
from predict.project.schema import TOTAL_NAME
from predict.tracking.severity import failures_per_defect, severe_share

TRACKED_NAME, FITTED_NAME = f"{TOTAL_NAME} (tracked)", f"{TOTAL_NAME} (fitted)"
_PREFIX = "tracked_"


@dataclass(frozen=True, kw_only=True)
class TrackedRbdRow(RbdRow):
    """`basis` says what the columns at its left are. Those at its right are the update's."""

    basis: str
    tracked_failure_rate_per_hour: float
    tracked_mtbf_hours: float
    tracked_mttr_hours: float
    tracked_availability: float
    tracked_reliability: float
    tracked_failure_rate_low: float
    tracked_failure_rate_high: float
    tracked_mtbf_with_repair_hours: float


def rows_with_failures(
    before: Prediction, updated: Prediction | None, fitted: Iterable[RbdRow] | None
) -> tuple[RbdRow, ...]:
    """Each row beside its update; and after the total's, the fitted rows or else the tracked."""
    rows = rbd_rows(before)
    later = rbd_rows(updated) if updated else [None] * len(rows)
    joined = [
        _joined(row, "before the failures", new) for row, new in zip(rows, later, strict=True)
    ]
    if fitted is None:
        totals = [row for row in later if row and row.name == TOTAL_NAME]
        added = [_joined(row, "tracked", row, TRACKED_NAME) for row in totals]
    else:
        added = [_joined(row, "fitted", None) for row in fitted]
    after = 1 + max(at for at, row in enumerate(rows) if row.name == TOTAL_NAME)
    return (*joined[:after], *added, *joined[after:])


def _joined(row: RbdRow, basis: str, updated: RbdRow | None, name: str = "") -> TrackedRbdRow:
    tracked: dict[str, Any] = {
        each.name: getattr(updated, each.name.removeprefix(_PREFIX)) if updated else math.nan
        for each in fields(TrackedRbdRow)
        if each.name.startswith(_PREFIX)
    }
    tracked |= {"name": name or row.name, "basis": basis}
    return TrackedRbdRow(**vars(row) | tracked)


def fitted_rows(prediction: Prediction, data: FailureData) -> tuple[list[RbdRow], list[str]]:
    """The forecast's rate at the end of the observation, critical and all; and notes on it."""
    from predict.tracking.forecast import forecast

    hours = data.hours_per_unit("the RBD sheet")
    if data.calendar:
        raise InputError(
            "time is on the calendar, and the RBD sheet needs operating hours. Give the test "
            f"hours with {option('hours_per_day')} or {option('hours_per_interval')}, or give "
            f"{option('phase', 'test')} or {option('phase', 'field')}.",
            data.source,
        )
    found, model = forecast(data, confidence=prediction.confidence), prediction.model
    month, severe = prediction.total.months[prediction.month - 1], severe_share(model, data)
    rate, low, high = (
        math.nan if value is None else value / hours * failures_per_defect(model)
        for value in (found.intensity.point, found.intensity.low, found.intensity.high)
    )
    rows = [
        rate_row(
            FITTED_NAME,
            month.month,
            scope,
            share * rate,
            month.mtswr_hours,
            model.spec.mission,
            (share * low, share * high),
        )
        for scope, share in (("critical", severe), ("all", 1.0))
    ]
    whose = "the project's" if data.severe_share is None else "the data's"
    note = (
        f'"{FITTED_NAME}" is the combined forecast\'s rate at the end of the observation, whatever '
        f"the month, with {whose} severe share of {severe:.3g}. It holds for use like that "
        "observed."
    )
    return rows, [note, *found.warnings]
