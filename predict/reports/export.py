"""Writing a prediction to a file, in the format that its extension names."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from predict.errors import InputError
from predict.files.writing import format_of, write_whole
from predict.names import option
from predict.pipeline.run import Prediction
from predict.results import document
from predict.tracking.export_content import ExportContent, export_content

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
    """Write a prediction to a file, whole or not at all.

    Parameters
    ----------
    prediction : the result of `run`.
    path : a .xlsx, .html, .csv (the RBD sheet), .json or .xml (Open-PSA) file.
    failures : observed failures, whose rate is added to the RBD sheet.
    phase : "test" or "field", where the failures are from. Without it, their rate is fitted.
    start_month : the month of that phase in which the failures begin.

    Returns
    -------
    The notes that go with the file.

    Examples
    --------
    >>> predict.export(predict.run(predict.load_project("examples/pump.yaml")), "rbd.csv")
    ()
    """
    return write_export(export_content(prediction, failures, phase, start_month), path).notes


def write_export(content: ExportContent, path: str | Path) -> ExportContent:
    """Write the content. It comes back with a note on whatever the file had to leave out."""
    suffix, ranking = format_of(path, SUFFIXES), None
    if suffix == ".xml" and content.data:
        raise InputError(
            "a fault tree holds the prediction alone. Leave this out.", option("failures")
        )
    if suffix in (".xlsx", ".html"):
        try:
            ranking = _ranking(content.before or content.prediction)
        except InputError as error:
            note = f"The what-if ranking is left out: {error}"
            content = replace(content, notes=(*content.notes, note))
    write_whole(path, _rendered(suffix, content, ranking), content.input_files)
    return content


def _rendered(suffix: str, content: ExportContent, ranking: "Ranking | None") -> bytes | str:
    prediction, rows, notes = content.prediction, content.rows, content.notes
    if suffix == ".xlsx":
        from predict.reports.excel.prediction import prediction_workbook

        return prediction_workbook(prediction, rows, ranking, notes)
    if suffix == ".html":
        from predict.reports.html.prediction import prediction_html

        return prediction_html(prediction, rows, ranking, notes)
    if suffix == ".xml":
        from predict.reports.open_psa import open_psa

        return open_psa(prediction)
    if suffix == ".csv":
        from predict.reports.rbd_csv import rbd_csv

        return rbd_csv(rows)
    from predict.reports.strict_json import dumps

    added = document({"rbd": rows}, content.warnings) if notes else {}
    return dumps(prediction.to_dict() | added)


def _ranking(prediction: Prediction) -> "Ranking | None":
    from predict.whatif.ranking import rank_for_report

    if prediction.model.spread.updated:
        return None  # a what-if starts from the project, which knows nothing of the failures
    return rank_for_report(prediction.model.project, prediction.month)
