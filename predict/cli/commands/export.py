from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from predict.cli.failure_options import reads_failures_option
from predict.cli.output import JsonFlag, report_written
from predict.cli.project_options import (
    MonthOption,
    ProjectArgument,
    SetOption,
    StartMonthOption,
    open_project,
)

if TYPE_CHECKING:
    from predict.failures.data import FailureData


@reads_failures_option
def export(
    project: ProjectArgument,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="A .xlsx, .html, .csv, .json or .xml file."
        ),
    ],
    settings: SetOption = None,
    month: MonthOption = None,
    data: "FailureData | None" = None,
    phase: Annotated[
        str | None,
        typer.Option(metavar="test|field", help="Track the failures. Without it, they are fitted."),
    ] = None,
    start_month: StartMonthOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Write the prediction as a workbook, a report or an RBD sheet.

    Exits with 1, after writing, if the project's requirement is not met.

    \b
    Example:
      predict export examples/pump.yaml -o rbd.xlsx
    """
    from predict.pipeline.run import run
    from predict.reports.export import write_export
    from predict.reports.views.run import verdict_sentence
    from predict.tracking.export_content import export_content

    prediction = run(open_project(project, settings), month=month)
    content = write_export(export_content(prediction, data, phase, start_month), output)
    verdict = content.prediction.requirement
    report_written(
        as_json, [output], content.warnings, verdict_sentence(verdict) if verdict else ""
    )
    if verdict and not verdict.met:
        raise typer.Exit(1)


COMMAND = export
ORDER = 20
