"""The rate that failures show, as rows of the RBD sheet beside the predicted total."""

import math

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.pipeline.rbd import RbdRow, rate_row, software_rows
from predict.pipeline.run import Prediction
from predict.project.schema import TOTAL_NAME
from predict.tracking.observed import track
from predict.tracking.severity import require_all_severities, severe_share
from predict.tracking.timeline import is_on_the_calendar


def with_observed(
    rows: list[RbdRow],
    prediction: Prediction,
    data: FailureData,
    phase: str | None,
    start_month: int | None,
) -> tuple[list[RbdRow], list[str]]:
    """The rows with two more after the total's, and notes on them."""
    added, notes = (
        _tracked(prediction, data, phase, start_month) if phase else _fitted(prediction, data)
    )
    after = 1 + max(at for at, row in enumerate(rows) if row.name == TOTAL_NAME)
    notes = [note for note in (data.reading, *notes) if note and note not in prediction.warnings]
    return [*rows[:after], *added, *rows[after:]], notes


def _tracked(
    prediction: Prediction, data: FailureData, phase: str, start_month: int | None
) -> tuple[list[RbdRow], list[str]]:
    tracking, name = (
        track(prediction.model.project, data, phase=phase, start_month=start_month),
        f"{TOTAL_NAME} (tracked)",
    )
    month = tracking.updated.total.in_field.at(prediction.month - 1)
    note = f'"{name}" is the prediction as updated by these failures. {tracking.timing}'
    return software_rows(name, month, prediction.model.spec.mission), [note, *tracking.warnings]


def _fitted(prediction: Prediction, data: FailureData) -> tuple[list[RbdRow], list[str]]:
    from predict.forecasting.forecast import forecast

    require_all_severities(data)
    hours = data.hours_per_unit("the RBD sheet")
    if is_on_the_calendar(data):
        raise InputError(
            "time is on the calendar, and the RBD sheet needs operating hours. Give the test "
            "hours with --hours-per-day or --hours-per-interval, or give --phase test or field.",
            data.source,
        )
    found, name = forecast(data, confidence=prediction.confidence), f"{TOTAL_NAME} (fitted)"
    month = prediction.total.in_field.at(prediction.month - 1)
    severe = severe_share(prediction.model, data)
    whose = "the project's" if data.severe_share is None else "the data's"
    intensity = found.intensity
    rate, low, high = (
        math.nan if value is None else value / hours
        for value in (intensity.point, intensity.low, intensity.high)
    )
    rows = [
        rate_row(
            name,
            month.month,
            scope,
            share * rate,
            month.mtswr_hours,
            prediction.model.spec.mission,
            (share * low, share * high),
        )
        for scope, share in (("critical", severe), ("all", 1.0))
    ]
    note = (
        f'"{name}" is the combined forecast\'s rate at the end of the observation, whatever the '
        f"month, with {whose} severe share of {severe:.3g}. It holds for use like that observed."
    )
    return rows, [note, *found.warnings]
