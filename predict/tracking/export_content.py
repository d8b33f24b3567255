"""What an export holds: a prediction, and what failure data add to it."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from predict.errors import InputError
from predict.names import option
from predict.pipeline.rbd import RbdRow, rate_row, rbd_rows, software_rows
from predict.pipeline.run import Prediction
from predict.project.schema import TOTAL_NAME

if TYPE_CHECKING:
    from predict.failures.data import FailureData
    from predict.tracking.observed import Tracking


@dataclass(frozen=True)
class ExportContent:
    """Every format shows `prediction`. `notes` are the warnings that it lacks."""

    prediction: Prediction
    rows: tuple[RbdRow, ...]
    notes: tuple[str, ...] = ()
    data: "FailureData | None" = None
    tracking: "Tracking | None" = None
    before: Prediction | None = None
    basis: str = ""
    doubts: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.doubts, *self.prediction.warnings, *self.notes)))

    @property
    def input_files(self) -> list[str | Path]:
        return [*self.prediction.model.project.files, *([self.data.source] if self.data else [])]


def export_content(
    prediction: Prediction,
    failures: "FailureData | None" = None,
    phase: str | None = None,
    start_month: int | None = None,
) -> ExportContent:
    """The prediction and its RBD rows, with two more after the total's if there are failures."""
    if start_month is not None and phase is None:
        raise InputError(
            f"this is for tracking. Give {option('phase')}, or leave it out.", option("start_month")
        )
    if failures is None and phase is not None:
        raise InputError(
            f"this is about a failure file. Give {option('failures')}, or leave it out.",
            option("phase"),
        )
    rows: list[RbdRow] = rbd_rows(prediction)
    if failures is None:
        return ExportContent(prediction, tuple(rows))
    added, notes = (
        _tracked(prediction, failures, phase, start_month)
        if phase
        else _fitted(prediction, failures)
    )
    after = 1 + max(at for at, row in enumerate(rows) if row.name == TOTAL_NAME)
    notes = [n for n in (failures.reading, *notes) if n and n not in prediction.warnings]
    return ExportContent(prediction, (*rows[:after], *added, *rows[after:]), tuple(notes), failures)


def _tracked(
    prediction: Prediction, data: "FailureData", phase: str, start_month: int | None
) -> tuple[list[RbdRow], list[str]]:
    from predict.tracking.observed import track

    tracking = track(prediction.model.project, data, phase=phase, start_month=start_month)
    name, month = f"{TOTAL_NAME} (tracked)", tracking.updated.total.months[prediction.month - 1]
    note = f'"{name}" is the prediction as updated by these failures. {tracking.timing}'
    return software_rows(name, month, prediction.model.spec.mission), [note, *tracking.warnings]


def _fitted(prediction: Prediction, data: "FailureData") -> tuple[list[RbdRow], list[str]]:
    from predict.tracking.forecast import forecast
    from predict.tracking.severity import require_all_severities, severe_share

    require_all_severities(data)
    hours = data.hours_per_unit("the RBD sheet")
    if data.calendar:
        raise InputError(
            "time is on the calendar, and the RBD sheet needs operating hours. Give the test "
            f"hours with {option('hours_per_day')} or {option('hours_per_interval')}, or give "
            f"{option('phase', 'test')} or {option('phase', 'field')}.",
            data.source,
        )
    found, name = forecast(data, confidence=prediction.confidence), f"{TOTAL_NAME} (fitted)"
    month, mission = prediction.total.months[prediction.month - 1], prediction.model.spec.mission
    severe = severe_share(prediction.model, data)
    whose = "the project's" if data.severe_share is None else "the data's"
    rate, low, high = (
        math.nan if value is None else value / hours
        for value in (found.intensity.point, found.intensity.low, found.intensity.high)
    )
    rows = [
        rate_row(
            name, month.month, scope, s * rate, month.mtswr_hours, mission, (s * low, s * high)
        )
        for scope, s in (("critical", severe), ("all", 1.0))
    ]
    note = (
        f'"{name}" is the combined forecast\'s rate at the end of the observation, whatever the '
        f"month, with {whose} severe share of {severe:.3g}. It holds for use like that observed."
    )
    return rows, [note, *found.warnings]
