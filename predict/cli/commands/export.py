from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, report_written
from predict.cli.project_options import MonthOption, ProjectArgument, SetOption, open_project


def export(
    project: ProjectArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .xlsx, .csv or .json file.")
    ],
    settings: SetOption = None,
    month: MonthOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Write the prediction as a workbook, a report or an RBD sheet.

    Exits with 1, after writing, if the project's requirement is not met.

    \b
    Example:
      predict export examples/pump.yaml -o rbd.xlsx
    """
    from predict.pipeline.run import run
    from predict.reports.export import export as write
    from predict.reports.views.run import verdict_sentence

    prediction = run(open_project(project, settings), month=month)
    write(prediction, output)
    verdict = prediction.requirement
    report_written(
        as_json, [output], prediction.warnings, verdict_sentence(verdict) if verdict else ""
    )
    if verdict and not verdict.met:
        raise typer.Exit(1)


COMMAND = export
ORDER = 20
