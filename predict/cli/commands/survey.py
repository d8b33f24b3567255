from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, emit, print_result, report_written
from predict.errors import InputError

COMMAND = typer.Typer(
    help="List, fill in and score surveys.\n\n\b\nExample:\n  predict survey list",
    no_args_is_help=True,
    rich_markup_mode=None,
)
ORDER = 30

Name = Annotated[str, typer.Argument(metavar="NAME", help="A survey's name or path.")]
SheetFile = Annotated[
    Path, typer.Option("--output", "-o", metavar="FILE", help="A .yaml or .xlsx answer sheet.")
]


@COMMAND.command("list")
def list_surveys(as_json: JsonFlag = False) -> None:
    """List the surveys, with their sources and status.

    \b
    Example:
      predict survey list
    """
    from predict.catalog.finding import SURVEYS, shipped
    from predict.catalog.survey import load_survey
    from predict.reports.views.catalog import surveys_document, surveys_page

    surveys = [load_survey(name) for name in shipped(SURVEYS)]
    emit(as_json, lambda: surveys_document(surveys), lambda: surveys_page(surveys))


@COMMAND.command()
def new(name: Name, output: SheetFile, as_json: JsonFlag = False) -> None:
    """Write a blank answer sheet. Nothing is overwritten.

    \b
    Example:
      predict survey new coqualmo -o blank.answers.xlsx
    """
    from predict.catalog.survey import load_survey
    from predict.files.writing import write_whole
    from predict.reports.answer_files import blank_sheet

    if output.exists():
        raise InputError("exists already, and may hold answers. Choose another name.", str(output))
    write_whole(output, blank_sheet(load_survey(name), output))
    next_step = f"Fill it in, then: predict survey score {name} {output}"
    report_written(as_json, [output], next_step=next_step)


@COMMAND.command()
def ask(name: Name, output: SheetFile, as_json: JsonFlag = False) -> None:
    """Ask question by question. Saves as it goes, and resumes.

    \b
    Example:
      predict survey ask shortcut -o asked.answers.yaml
    """
    from predict.catalog.survey import load_survey
    from predict.cli.interview import interview

    survey = load_survey(name)
    answered = interview(survey, output)
    next_step = (
        f"{answered} of {len(survey.questions)} questions are answered. "
        f"Run this again to go on, or: predict survey score {name} {output}"
    )
    report_written(as_json, [output], next_step=next_step)


@COMMAND.command()
def score(
    name: Name,
    answers: Annotated[Path, typer.Argument(metavar="ANSWERS", help="The answer sheet.")],
    ksloc: Annotated[
        float | None, typer.Option(metavar="X", help="Effective size, if the survey uses it.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Score an answer sheet.

    \b
    Example:
      predict survey score coqualmo examples/pump.answers.yaml
    """
    from predict.catalog.survey_score import score_survey

    print_result(as_json, score_survey(name, answers, ksloc=ksloc))
