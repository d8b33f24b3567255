"""Answer sheets: from what a user wrote to checked answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from predict.catalog.questions import Answer, Question
from predict.catalog.survey import Survey
from predict.errors import InputError, Problem, raise_any
from predict.files.schema import Positive, Section, Text, validate
from predict.files.yaml_text import Document
from predict.names import fold, suggest


class Entry(Section):
    """An answer with its evidence, and the effort of improving it."""

    answer: Any = None
    note: Text | None = None
    effort: Positive | None = None


@dataclass(frozen=True)
class Sheet:
    """Answers by question id, with their notes and efforts."""

    answers: Mapping[str, Answer] = field(default_factory=dict)
    notes: Mapping[str, str] = field(default_factory=dict)
    efforts: Mapping[str, float] = field(default_factory=dict)
    warnings: Mapping[str, str] = field(default_factory=dict)


def check_answers(
    survey: Survey,
    written: Any,
    place: Callable[[str], str] = lambda _: "",
    onto: Sheet | None = None,
) -> Sheet:
    """Checked answers, laid over those of `onto`. All problems are reported at once."""
    if not isinstance(written, Mapping):
        raise InputError('answers are written "id: answer", one to a line.', place(""))
    onto = onto or Sheet()
    answers, notes = dict(onto.answers), dict(onto.notes)
    efforts, warnings = dict(onto.efforts), dict(onto.warnings)
    problems: list[Problem] = []
    seen: set[str] = set()
    for name, value in written.items():
        try:
            question = _question_named(survey, str(name), seen)
            key = question.id
            if isinstance(value, Mapping):
                entry = validate(Entry, Document(value))
                notes |= {key: entry.note} if entry.note else {}
                efforts |= {key: entry.effort} if entry.effort else {}
                if "answer" not in entry.model_fields_set:
                    continue
                value = entry.answer
            answers.pop(key, None)
            warnings.pop(key, None)
            if value is not None and str(value).strip():
                try:
                    answers[key] = question.parse(value)
                except InputError as error:
                    if not question.open or question.kind:
                        raise
                    warnings[key] = f"{key}: {error} It counts as unanswered."
        except InputError as error:
            problems.append(Problem(str(error), place(str(name)), (str(name),)))
    raise_any(problems)
    return Sheet(answers, notes, efforts, warnings)


def _question_named(survey: Survey, name: str, seen: set[str]) -> Question:
    key = survey.ids_by_fold.get(fold(name))
    if key is None:
        raise InputError(f"{survey.name} has no such question. {suggest(name, survey.questions)}")
    if key in seen:
        raise InputError("this question is answered twice. Remove one answer.")
    seen.add(key)
    return survey.questions[key]
