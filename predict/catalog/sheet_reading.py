"""Reading an answer sheet: YAML, or a table in a workbook or CSV file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from predict.catalog.answers import Sheet, check_answers
from predict.catalog.survey import Survey
from predict.errors import InputError, Problem, raise_any
from predict.files.yaml_text import Document, read_yaml
from predict.names import fold

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".csv", ".tsv")


def read_sheet(survey: Survey, path: str | Path) -> Sheet:
    document, place = written_answers(path)
    try:
        sheet = check_answers(survey, {} if document.value is None else document.value, place)
    except InputError as error:
        raise InputError([*document.problems, *error.problems]) from None
    raise_any(document.problems)
    return sheet


def written_answers(path: str | Path) -> tuple[Document, Callable[[str], str]]:
    """A sheet's entries as they are written, and the place of each question id."""
    if hasattr(path, "columns") or Path(path).suffix.lower() in TABLE_SUFFIXES:
        return _table_entries(path)
    document = read_yaml(path)
    return document, lambda key: document.place((key,) if key else ())


def _table_entries(path: str | Path) -> tuple[Document, Callable[[str], str]]:
    from predict.files.tables import read_table

    table = read_table(path, expect=("id", "question", "answer", "note"))
    ids, answers = table.require("id").texts(), table.require("answer", "answers").texts()
    extras = {
        key: column.texts()
        for key, names in (("note", ("note", "notes", "evidence")), ("effort", ("effort",)))
        if (column := table.find(*names))
    }
    written: dict[str, Any] = {}
    places: dict[str, str] = {}
    problems = []
    for row, (key, answer) in enumerate(zip(ids, answers, strict=True)):
        if not key and answer:
            problems.append(Problem("this answer has no id. Add its question's.", table.place(row)))
        elif key and fold(key) in places:
            problems.append(Problem(f'"{key}" occurs twice. Remove one row.', table.place(row)))
        elif key:
            places[fold(key)] = f"{table.place(row)}: {key}"
            written[key] = {"answer": answer} | {k: v[row] for k, v in extras.items() if v[row]}
    raise_any(problems)
    return Document(written), lambda key: places[fold(key)]
