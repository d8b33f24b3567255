"""A history whose columns are the questions of the `practices` survey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from predict.calibration.factors import Factor
from predict.catalog.scoring import density_of
from predict.catalog.survey import Survey, load_survey
from predict.errors import InputError
from predict.files.tables import Column
from predict.files.tables.table import is_missing
from predict.formulas.arrays import Array
from predict.names import fold

SURVEY = "practices"
_FEWEST_QUESTIONS = 5  # fewer may be a team's own factors that happen to have these names


@dataclass(frozen=True)
class SurveyColumns:
    """Every question as a factor, asked or not, and the columns that answer them."""

    survey: Survey
    factors: list[tuple[Factor, Array]]
    columns: list[Column]


def survey_columns(columns: Sequence[Column]) -> SurveyColumns | None:
    """None, unless several columns have a question's id or title as their name."""
    if len(columns) < _FEWEST_QUESTIONS:
        return None
    survey = load_survey(SURVEY)
    ids = {fold(q.label): key for key, q in survey.questions.items()} | survey.ids_by_fold
    found: dict[str, Column] = {}
    for column in columns:
        if (key := ids.get(fold(column.name))) and found.setdefault(key, column) is not column:
            raise InputError(
                f'"{found[key].name}" and "{column.name}" are the same question. Remove one.',
                column.table.header_place,
            )
    if len(found) < _FEWEST_QUESTIONS:
        return None
    answers: dict[str, Array] = {}
    for key in survey.questions:
        blank = np.full(len(columns[0].cells), np.nan)
        answers[key] = _answers(survey, key, found[key]) if key in found else blank
        for needed in survey.prerequisites.get(key, ()):
            answers[key][(answers[key] == 1) & (answers[needed] == 0)] = 0
    weights = _weights()
    factors = [
        (Factor(key, "yes/no", ("no", "yes"), is_rating=True, good=1, weight=weights[key]), values)
        for key, values in answers.items()
    ]
    return SurveyColumns(survey, factors, list(found.values()))


def _answers(survey: Survey, key: str, column: Column) -> Array:
    values = np.full(len(column.cells), np.nan)
    for row, text in enumerate(column.texts()):
        try:
            if not is_missing(text):
                values[row] = survey.questions[key].parse(text) == "yes"
        except InputError:
            raise column.error(
                row, f'"{text}" does not answer this question of {SURVEY}. Write yes or no.'
            ) from None
    return values


@cache
def _weights() -> Mapping[str, float]:
    """What a yes adds to ln density: the slope of the survey's bands, from no yes to all."""
    survey = load_survey(SURVEY)
    answers = dict.fromkeys(survey.questions, "no")
    densities = [density_of(survey, answers, None)]
    for key in survey.questions:
        answers[key] = "yes"
        densities.append(density_of(survey, answers, None))
    slope = float(np.polyfit(np.arange(len(densities)), np.log(densities), 1)[0])
    return dict.fromkeys(survey.questions, slope)
