from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from predict.cli.failure_options import reads_failures_option
from predict.cli.output import JsonFlag, emit
from predict.cli.project_options import (
    MonthOption,
    ProjectArgument,
    SetOption,
    StartMonthOption,
    open_project,
)
from predict.cli.track_options import ComponentColumnOption, ComponentOption
from predict.results import document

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
        typer.Option(metavar="test|field", help="Where the failures are from."),
    ] = None,
    start_month: StartMonthOption = None,
    component: ComponentOption = None,
    component_column: ComponentColumnOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Write the prediction as a workbook, a report or an RBD sheet.

    With --failures, the figures and the verdict are updated by them, as in predict track.
    Exits with 1, after writing, if the requirement is not met.

    \b
    Example:
      predict export examples/pump.yaml -o rbd.xlsx
    """
    from predict.pipeline.run import run
    from predict.reports.export import write_export
    from predict.reports.views.export import written_page
    from predict.tracking.export_content import export_content

    content = export_content(
        run(open_project(project, settings), month=month),
        data,
        phase=phase,
        start_month=start_month,
        component=component,
        component_column=component_column,
    )
    content = write_export(content, output)
    verdict = content.prediction.requirement
    body = {"files": [output], "doubts": content.doubts} | (
        {"requirement": verdict} if verdict else {}
    )
    emit(as_json, lambda: document(body, content.warnings), lambda: written_page(content, output))
    if verdict and not verdict.met:
        raise typer.Exit(1)


COMMAND = export
ORDER = 20
