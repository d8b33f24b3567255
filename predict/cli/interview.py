"""Asking a survey's questions one at a time. Prompts go to standard error."""

import sys
import textwrap
from pathlib import Path

from predict.catalog.answers import Sheet, check_answers
from predict.catalog.questions import Question
from predict.catalog.sheet_reading import read_sheet
from predict.catalog.survey import Survey
from predict.errors import InputError
from predict.files.writing import write_whole
from predict.reports.answer_files import sheet_content, updated_sheet
from predict.reports.answer_text import blank_rule, choices_text
from predict.reports.page import printable

_HELP = (
    'Enter skips a question, "skip section" the rest of its section, and "quit" stops. '
    'Put evidence after a "#": yes # see the test plan'
)


def interview(survey: Survey, path: Path) -> int:
    """Ask what the sheet leaves blank, saving after each answer. Gives the number answered."""
    if not path.exists():
        write_whole(path, sheet_content(survey, Sheet(), path))
    sheet = read_sheet(survey, path)
    _say(_HELP)
    numbers = {key: number for number, key in enumerate(survey.questions, 1)}
    for section in survey.sections:
        blank = [question for question in section.questions if question.id not in sheet.answers]
        if blank:
            _say("", f"== {section.title or section.id} ==")
        for question in blank:
            _say(
                "", f"{numbers[question.id]}/{len(numbers)} {question.text} {blank_rule(question)}"
            )
            _say(*(f"  {line}" for line in choices_text(question)))
            reply = _reply(question)
            if reply == "quit":
                return len(sheet.answers)
            if reply == "skip section":
                break
            if isinstance(reply, dict):
                sheet = check_answers(survey, {question.id: reply}, onto=sheet)
                write_whole(path, updated_sheet(survey, sheet, question.id, path))
    return len(sheet.answers)


def _reply(question: Question) -> dict[str, str] | str:
    """An answer with its note, or else a command."""
    while True:
        print("> ", end="", file=sys.stderr, flush=True)
        try:
            line = sys.stdin.readline()
        except KeyboardInterrupt:
            line = ""
        answer, _, note = (part.strip() for part in f"{line} ".partition(" #"))
        if not line or (answer.lower() in ("quit", "q") and answer not in question.options):
            return "quit"
        if answer.lower() in ("", "skip section"):
            return answer.lower()
        try:
            question.parse(answer)
        except InputError as error:
            _say(str(error))
        else:
            return {"answer": answer} | ({"note": note} if note else {})


def _say(*lines: str) -> None:
    for line in lines:
        print(textwrap.fill(printable(line), 79, subsequent_indent="    "), file=sys.stderr)
