"""What an export holds: a prediction, updated by the failures if there are any."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from predict.errors import InputError
from predict.names import option
from predict.pipeline.rbd import RbdRow, rbd_doubts, rbd_rows
from predict.pipeline.run import Prediction
from predict.results import document
from predict.tracking.rbd import TRACKED_NAME, fitted_rows, rows_with_failures

if TYPE_CHECKING:
    from predict.failures.data import FailureData
    from predict.tracking.result import Tracking


@dataclass(frozen=True)
class ExportContent:
    """Every format leads with `prediction`, its verdict and `doubts`.

    `before` is the prediction from before the failures, where they updated it. `notes` are the
    warnings that the failures add.
    """

    prediction: Prediction
    rows: tuple[RbdRow, ...]
    doubts: tuple[str, ...]
    notes: tuple[str, ...] = ()
    data: "FailureData | None" = None
    tracking: "Tracking | None" = None
    before: Prediction | None = None

    @property
    def basis(self) -> str:
        """What the verdict rests on, where there are failures."""
        if self.tracking:
            return self.tracking.basis
        return "These figures are the prediction's, from before the failures." * bool(self.data)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.doubts, *self.prediction.warnings, *self.notes)))

    @property
    def input_files(self) -> list[str | Path]:
        return [*self.prediction.input_files, *(self.data.input_files if self.data else ())]

    def to_dict(self) -> dict[str, Any]:
        """The prediction's JSON, with the RBD rows and the figures from before the failures."""
        if self.data is None:
            return self.prediction.to_dict()
        added: dict[str, Any] = {"basis": self.basis, "doubts": self.doubts, "rbd": self.rows}
        if self.tracking and self.before:
            tracking = self.tracking.to_dict()
            del tracking["updated"]
            added |= {"tracking": tracking, "before": self.before.to_dict()}
        return self.prediction.to_dict() | document(added, self.warnings)


def export_content(
    prediction: Prediction,
    failures: "FailureData | None" = None,
    *,
    phase: str | None = None,
    start_month: int | None = None,
    component: str | Sequence[str] | None = None,
    component_column: str | None = None,
) -> ExportContent:
    """The arguments are those of `export`."""
    asked: dict[str, Any] = {
        "start_month": start_month,
        "component": component or None,
        "component_column": component_column,
    }
    if phase is None and (given := [name for name, value in asked.items() if value is not None]):
        raise InputError(
            f"this is for tracking. Give {option('phase')}, or leave it out.", option(given[0])
        )
    if failures is None and phase is not None:
        raise InputError(
            f"this is about a failure file. Give {option('failures')}, or leave it out.",
            option("phase"),
        )
    if failures is None:
        rows = rbd_rows(prediction)
        return ExportContent(prediction, tuple(rows), (*prediction.doubts, *rows.warnings))
    if phase is None:
        return _without_a_phase(prediction, failures)
    tracking = _track(prediction, failures, phase, **asked)
    note = f'In the RBD rows, "{TRACKED_NAME}" is the updated prediction. {tracking.timing}'
    return _with_failures(prediction, failures, tracking, None, [], [note])


def _track(prediction: Prediction, data: "FailureData", phase: str, **asked: Any) -> "Tracking":
    from predict.tracking.observed import track

    return track(prediction.model.project, data, phase=phase, month=prediction.month, **asked)


def _without_a_phase(prediction: Prediction, data: "FailureData") -> ExportContent:
    """The sheet gets the failures' fitted rate, and a verdict takes them as a test's."""
    from predict.tracking.advice import left_out_doubts
    from predict.tracking.doubts import on_repeats
    from predict.tracking.filters import filter_doubts

    model, tracking = prediction.model, None
    doubts = [*data.doubts, *filter_doubts(model, data), *left_out_doubts(data)]
    fitted, notes = fitted_rows(prediction, data)
    doubts += on_repeats(model, model.usage)
    if prediction.requirement:
        with suppress(InputError):
            tracking = _track(prediction, data, "test")
        doubts.append(_on_the_missing_phase(prediction, data, tracking, fitted[0].mtbf_hours))
    return _with_failures(prediction, data, tracking, fitted, doubts, notes)


def _on_the_missing_phase(
    prediction: Prediction, data: "FailureData", as_a_test: "Tracking | None", mttcf_hours: float
) -> str:
    doubt = "No phase was given, " + (
        "so the failures are taken as those of the system test."
        if as_a_test
        else "and the verdict does not use these failures."
    )
    with suppress(InputError):
        if verdict := _track(prediction, data, "field").updated.requirement:
            outcome = "meet" if verdict.met else "miss"
            doubt += f" As field failures, they would {outcome} the requirement."
    if math.isfinite(mttcf_hours):
        doubt += f" The rate that they show now is an MTTCF of {mttcf_hours:,.0f} h."
    return doubt


def _with_failures(
    before: Prediction,
    data: "FailureData",
    tracking: "Tracking | None",
    fitted: list[RbdRow] | None,
    doubts: list[str],
    notes: list[str],
) -> ExportContent:
    leading = tracking.updated if tracking else before
    if tracking and before.model.is_revised:
        doubts.append("The update starts again from the project, without the earlier failures.")
    doubts += [*(tracking or before).doubts, *rbd_doubts(leading)]
    notes = [data.reading, *doubts, *notes, *(tracking.warnings if tracking else ())]
    return ExportContent(
        leading,
        rows_with_failures(before, leading if tracking else None, fitted),
        tuple(dict.fromkeys(doubts)),
        tuple(note for note in dict.fromkeys(notes) if note and note not in before.warnings),
        data,
        tracking,
        before if tracking else None,
    )
