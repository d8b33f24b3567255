"""Writing a prediction to a file, in the format that its extension names."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from predict.errors import InputError
from predict.files.writing import format_of, write_whole
from predict.pipeline.run import Prediction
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
    component: str | Sequence[str] | None = None,
    component_column: str | None = None,
) -> tuple[str, ...]:
    """Write a prediction to a file, whole or not at all.

    Parameters
    ----------
    prediction : the result of `run`.
    path : a .xlsx, .html, .csv (the RBD sheet), .json or .xml (Open-PSA) file.
    failures : observed failures, by which the figures and the verdict are updated, as in `track`.
    phase : "test" or "field", where the failures are from. Without it, the RBD sheet gets their
        fitted rate, and a verdict takes them as a test's.
    start_month : the month of that phase in which the failures begin.
    component : the component, or components, whose failures these are.
    component_column : the column of the failures that names each one's component.

    Returns
    -------
    The doubts and notes that the failures add, and any on what the file leaves out.

    Examples
    --------
    >>> predict.export(predict.run(predict.load_project("examples/pump.yaml")), "rbd.csv")
    ()
    """
    content = export_content(
        prediction,
        failures,
        phase=phase,
        start_month=start_month,
        component=component,
        component_column=component_column,
    )
    return write_export(content, path).notes


def write_export(content: ExportContent, path: str | Path) -> ExportContent:
    """Write the content. It comes back with a note on whatever the file had to leave out."""
    suffix, ranking = format_of(path, SUFFIXES), None
    if suffix in (".xlsx", ".html"):
        try:
            ranking = _ranking(content.before or content.prediction)
        except InputError as error:
            note = f"The what-if ranking is left out: {error}"
            content = replace(content, notes=(*content.notes, note))
    write_whole(path, _rendered(suffix, content, ranking), content.input_files)
    return content


def _rendered(suffix: str, content: ExportContent, ranking: "Ranking | None") -> bytes | str:
    if suffix == ".xlsx":
        from predict.reports.excel.prediction import export_workbook

        return export_workbook(content, ranking)
    if suffix == ".html":
        from predict.reports.html.prediction import export_html

        return export_html(content, ranking)
    if suffix == ".xml":
        from predict.reports.open_psa import fault_tree_xml

        return fault_tree_xml(content)
    if suffix == ".csv":
        from predict.reports.rbd_csv import rbd_sheet_csv

        return rbd_sheet_csv(content)
    from predict.reports.strict_json import dumps

    return dumps(content.to_dict())


def _ranking(prediction: Prediction) -> "Ranking | None":
    from predict.whatif.ranking import rank_for_report

    if prediction.model.is_revised:
        return None  # a what-if starts from the project, which knows nothing of the failures
    return rank_for_report(prediction.model.project, prediction.month)
