"""Reading an answer sheet: YAML, or a table in a workbook or CSV file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from predict.catalog.answers import Sheet, check_answers
from predict.catalog.scoring import Score, score_sheet
from predict.catalog.survey import Survey, load_survey
from predict.errors import InputError, Problem, at_place, raise_any
from predict.files.schema import within
from predict.files.text import display_name
from predict.files.yaml_text import read_yaml
from predict.names import fold
from predict.units import parse_number

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".csv", ".tsv")


def read_sheet(survey: Survey, path: str | Path) -> Sheet:
    if Path(path).suffix.lower() in TABLE_SUFFIXES:
        return _read_table_sheet(survey, path)
    document = read_yaml(path)
    written = {} if document.value is None else document.value
    try:
        sheet = check_answers(survey, written, lambda key: document.place((key,) if key else ()))
    except InputError as error:
        raise InputError([*document.problems, *error.problems]) from None
    raise_any(document.problems)
    return sheet


def _read_table_sheet(survey: Survey, path: str | Path) -> Sheet:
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
    return check_answers(survey, written, lambda key: places[fold(key)])


def score_survey(
    survey: str | Path, answers: str | Path | Mapping[str, Any], *, ksloc: float | None = None
) -> Score:
    """Score a survey, given by name or path, on an answer sheet or a mapping of answers."""
    definition = load_survey(survey)
    with at_place("--ksloc"):
        size = None if ksloc is None else within(parse_number, open_low=True)(ksloc)
    if isinstance(answers, Mapping):
        return score_sheet(definition, check_answers(definition, answers, str), size)
    with at_place(display_name(answers)):
        return score_sheet(definition, read_sheet(definition, answers), size)
