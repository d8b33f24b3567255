"""Writing a prediction to a file, in the format that its extension names."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from predict.errors import InputError
from predict.files.writing import format_of, write_whole
from predict.pipeline.rbd import RbdRow, rbd_rows
from predict.pipeline.run import Prediction

if TYPE_CHECKING:
    from predict.failures.data import FailureData
    from predict.whatif.ranking import Ranking

SUFFIXES = (".xlsx", ".html", ".csv", ".json", ".xml")


def export(
    prediction: Prediction,
    path: str | Path,
    *,
    failures: "FailureData | None" = None,
    phase: str | None = None,
    start_month: int | None = None,
) -> tuple[str, ...]:
    """Write a prediction, whole or not at all. Gives the notes that go with the file.

    With `failures`, the RBD sheet also has the rate that they show: tracked if `phase` says
    where they are from, and otherwise fitted.
    """
    suffix, inputs = format_of(path, SUFFIXES), list(prediction.model.project.files)
    if start_month is not None and phase is None:
        raise InputError("this is for tracking. Give --phase, or leave it out.", "--start-month")
    rows = rbd_rows(prediction)
    notes: list[str] = []
    if failures is not None:
        from predict.tracking.rbd import with_observed

        if suffix == ".xml":
            raise InputError(
                "a fault tree holds the prediction alone. Leave this out.", "--failures"
            )
        rows, notes = with_observed(rows, prediction, failures, phase, start_month)
        inputs.append(Path(failures.source))
    elif phase is not None:
        raise InputError(
            "this is about a failure file. Give --failures, or leave it out.", "--phase"
        )
    write_whole(path, _content(suffix, prediction, rows, notes), inputs)
    return tuple(notes)


def _content(
    suffix: str, prediction: Prediction, rows: Sequence[RbdRow], notes: list[str]
) -> bytes | str:
    if suffix == ".xlsx":
        from predict.reports.excel.prediction import prediction_workbook

        return prediction_workbook(prediction, rows, _ranking(prediction, notes), notes)
    if suffix == ".html":
        from predict.reports.html.prediction import prediction_html

        return prediction_html(prediction, rows, _ranking(prediction, notes), notes)
    if suffix == ".xml":
        from predict.reports.open_psa import open_psa

        return open_psa(prediction)
    if suffix == ".csv":
        from predict.reports.rbd_csv import rbd_csv

        return rbd_csv(rows)
    from predict.reports.strict_json import dumps
    from predict.reports.views.run_document import run_document
    from predict.results import document

    body = run_document(prediction)
    if notes:
        body |= document({"rbd": [vars(row) for row in rows]}, [*prediction.warnings, *notes])
    return dumps(body)


def _ranking(prediction: Prediction, notes: list[str]) -> "Ranking | None":
    from predict.whatif.ranking import rank_for_report

    if prediction.model.spread.updated:
        return None  # a what-if starts from the project, which knows nothing of the failures
    try:
        return rank_for_report(prediction.model.project, prediction.month)
    except InputError as error:
        notes.append(f"The what-if ranking is left out: {error}")
        return None
