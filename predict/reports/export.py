"""Writing a prediction to a file, in the format that its extension names."""

from pathlib import Path

from predict.errors import InputError
from predict.files.writing import write_whole
from predict.pipeline.rbd import rbd_rows
from predict.pipeline.run import Prediction

SUFFIXES = (".xlsx", ".csv", ".json")


def export(prediction: Prediction, path: str | Path) -> None:
    """Write a prediction, whole or not at all."""
    suffix = Path(path).suffix.lower()
    content: bytes | str
    if suffix == ".xlsx":
        from predict.reports.excel.prediction import prediction_workbook

        content = prediction_workbook(prediction, rbd_rows(prediction))
    elif suffix == ".csv":
        from predict.reports.rbd_csv import rbd_csv

        content = rbd_csv(rbd_rows(prediction))
    elif suffix == ".json":
        from predict.reports.strict_json import dumps
        from predict.reports.views.run_document import run_document

        content = dumps(run_document(prediction))
    else:
        raise InputError(f"unknown format. End the name with {', '.join(SUFFIXES)}.", str(path))
    write_whole(path, content, prediction.model.project.files)
