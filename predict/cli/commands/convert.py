from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, report_written
from predict.cli.project_options import ProjectArgument, SetOption


def convert(
    project: ProjectArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .xlsx or .yaml file.")
    ],
    settings: SetOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Turn a project file into an Excel workbook, or back.

    \b
    Example:
      predict convert examples/station.yaml -o station.xlsx
    """
    from predict.project.changes import parse_settings
    from predict.project.loading import load_file
    from predict.reports.project_files import convert as write

    loaded = load_file(project, parse_settings(settings or ()), needs_answers=False)
    write(loaded, output)
    next_step = "The answers are inside it. Comments and formulas are not carried over."
    report_written(as_json, [output], loaded.document.warnings, next_step)


COMMAND = convert
ORDER = 6
