from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, report_written


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write.")] = Path(),
    survey: Annotated[
        str, typer.Option(metavar="NAME", help="A survey's name or path.")
    ] = "rome-lab",
    excel: Annotated[bool, typer.Option("--excel", help="Write one Excel workbook.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Start a project file and an answer sheet. Nothing is overwritten.

    \b
    Example:
      predict init monitor --survey practices
      predict init pump --survey practices --excel
    """
    from predict.reports.starter import start_project

    written = start_project(folder, survey, excel=excel)
    next_step = f"Their values are made up. Put in your own, then: predict run {written[0]}"
    report_written(as_json, written, next_step=next_step)


COMMAND = init
ORDER = 5
