"""Asking a survey's questions one at a time. Prompts go to standard error."""

import sys
import textwrap
from pathlib import Path

from predict.catalog.answers import check_answers
from predict.catalog.questions import YES_NO, Answer, Question
from predict.catalog.sheet_reading import read_sheet
from predict.catalog.survey import Survey
from predict.errors import InputError
from predict.files.writing import write_whole
from predict.names import fold
from predict.reports.answer_files import blank_sheet, updated_sheet
from predict.reports.answer_text import blank_rule, choices_text, question_text
from predict.reports.page import printable

_HELP = (
    "Type a choice, its number or its first letters. Put evidence after a #, as in: yes # see the "
    'test plan. Enter skips a question, and "skip section" the rest of its section. "back" returns '
    'to the last question, "?" explains this one, and "quit" stops.'
)
_COMMANDS = {"q": "quit", "quit": "quit", "back": "back", "skip section": "skip section"}


def interview(survey: Survey, path: Path) -> int:
    """Ask what the sheet leaves blank, saving after each answer. Gives the number answered."""
    if not path.exists():
        write_whole(path, blank_sheet(survey, path))
    sheet = read_sheet(survey, path)
    _say(_HELP)
    listed = [(section, question) for section in survey.sections for question in section.questions]
    blank = [at for at, (_, question) in enumerate(listed) if question.id not in sheet.answers]
    at, heading = next(iter(blank), len(listed)), None
    asked: list[int] = []
    while at < len(listed):
        section, question = listed[at]
        if section is not heading:
            _say("", f"== {section.title or section.id} ==")
        heading = section
        _say("", f"{at + 1}/{len(listed)} {question.text} {blank_rule(question)}")
        _say(*_choice_lines(question))
        if question.id in sheet.answers:
            _say(f"  Enter keeps your answer: {sheet.answers[question.id]}")
        reply = _reply(survey, question)
        if reply == "quit":
            break
        if reply == "back":
            at = asked.pop() if asked else max(at - 1, 0)
            continue
        if isinstance(reply, dict):
            sheet = check_answers(survey, {question.id: reply}, onto=sheet)
            write_whole(path, updated_sheet(survey, sheet, question.id, path))
        asked.append(at)
        skipped = section if reply == "skip section" else None
        at = next((n for n in blank if n > at and listed[n][0] is not skipped), len(listed))
    return len(sheet.answers)


def _numbered(question: Question) -> dict[str, str]:
    """The choices by number, unless a number is itself an answer, as 1 for yes or level 3 is."""
    if any(name[:1].isdecimal() for name in (*question.options, *question.aliases)):
        return {}
    choices = ("yes", "no") if question.options.keys() == YES_NO.keys() else question.options
    return {str(number): choice for number, choice in enumerate(choices, 1)}


def _choice_lines(question: Question) -> list[str]:
    numbered = _numbered(question)
    if not numbered:
        return [f"  {line}" for line in choices_text(question)]
    lines = [f"  {n} {c}: {question.options[c]}".removesuffix(": ") for n, c in numbered.items()]
    return lines if any(question.options.values()) else ["".join(lines)]


def _reply(survey: Survey, question: Question) -> dict[str, Answer] | str:
    """An answer with its note, or else a command."""
    while True:
        print("> ", end="", file=sys.stderr, flush=True)
        try:
            line = sys.stdin.readline()
        except KeyboardInterrupt:
            line = ""
        typed, _, note = (part.strip() for part in f"{line} ".partition(" #"))
        if not typed:
            return "" if line else "quit"
        if typed.lower() in _COMMANDS and typed not in question.options:
            return _COMMANDS[typed.lower()]
        if typed == "?":
            _say(f"{question.label}. {question_text(survey, question)}")
            _say(*_choice_lines(question), _HELP)
            continue
        try:
            return {"answer": _answer(question, typed)} | ({"note": note} if note else {})
        except InputError as error:
            _say(str(error))


def _answer(question: Question, typed: str) -> Answer:
    try:
        return question.parse(_numbered(question).get(typed, typed))
    except InputError:
        begun = [c for c in question.options if fold(typed) and fold(c).startswith(fold(typed))]
        if len(begun) > 1:
            raise InputError(f'"{typed}" could be {" or ".join(begun)}. Type more.') from None
        if not begun:
            raise
        return begun[0]


def _say(*lines: str) -> None:
    for line in lines:
        print(textwrap.fill(printable(line), 79, subsequent_indent="    "), file=sys.stderr)
