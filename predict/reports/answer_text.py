"""An answer sheet as commented YAML, and questions in words."""

import json
import re
import textwrap

from predict.catalog.answers import Sheet
from predict.catalog.questions import Answer, Question
from predict.catalog.survey import Survey
from predict.files.schema import LARGEST_NUMBER
from predict.reports.page import printable

_BARE = re.compile(r"(?!null$)[A-Za-z0-9][\w.+-]*", re.IGNORECASE)


def choices_text(question: Question) -> list[str]:
    """What may be answered, a line at a time."""
    if question.kind == "share":
        return ["a share, such as 0.1 or 10%"]
    if question.kind:
        low = f" from {question.min:g}" if question.min > -LARGEST_NUMBER else ""
        high = f" up to {question.max:g}" if question.max < LARGEST_NUMBER else ""
        return [f"a number{low}{high}"]
    if not question.choices:
        return ["yes or no"]
    if not any(question.choices.values()):
        return [f"one of: {', '.join(question.choices)}"]
    return [f"{choice}: {meaning}" for choice, meaning in question.choices.items()]


def question_text(survey: Survey, question: Question) -> str:
    """The question, with what it needs first if it counts only then."""
    needed = survey.prerequisites.get(question.id, ()) if survey.prerequisites_gate else ()
    listed = "; ".join(survey.questions[key].label for key in needed)
    return f"{question.text} It counts only with: {listed}." if listed else question.text


def blank_rule(question: Question) -> str:
    if question.required:
        return "(required)"
    return f"(a blank counts as {question.neutral})" if question.neutral is not None else ""


def answer_yaml(survey: Survey, filled: Sheet) -> str:
    lines = [
        *_comment(f"Answers to {survey.name}: {survey.title}".rstrip(": ")),
        *_comment(survey.description),
        *_comment(f"Source ({survey.status}): {survey.source}"),
        "#",
        '# To add your evidence, write: {answer: yes, note: "where it is shown"}',
    ]
    for section in survey.sections:
        lines += ["", *_comment(f"==== {section.title or section.id} ====")]
        for question in section.questions:
            choices = choices_text(question)
            brief = f"[{choices.pop()}]" if len(choices) == 1 else ""
            lines += [
                "",
                *_comment(f"{question_text(survey, question)} {brief} {blank_rule(question)}"),
            ]
            lines += [line for choice in choices for line in _comment(choice, "#   ")]
            lines.append(f"{scalar(question.id)}: {entry_text(question.id, filled)}".rstrip())
    return "\n".join(lines) + "\n"


def _comment(text: str, lead: str = "# ") -> list[str]:
    flat = printable(" ".join(text.split()))
    return textwrap.wrap(flat, 100, initial_indent=lead, subsequent_indent=lead)


def scalar(value: Answer) -> str:
    """A value as YAML that reads back as itself."""
    if not isinstance(value, str):
        return f"{value:.15g}"
    if _BARE.fullmatch(value):
        return value
    quoted = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in quoted)


def entry_text(key: str, filled: Sheet) -> str:
    parts = {"answer": filled.answers, "note": filled.notes, "effort": filled.efforts}
    given = {name: scalar(values[key]) for name, values in parts.items() if key in values}
    if given.keys() <= {"answer"}:
        return given.get("answer", "")
    return "{" + ", ".join(f"{name}: {value}" for name, value in given.items()) + "}"
