from typing import TYPE_CHECKING, Annotated

import typer

from predict.cli.failure_options import reads_failures
from predict.cli.output import JsonFlag, ReportOption, print_result, save_report
from predict.cli.project_options import (
    MonthOption,
    ProjectArgument,
    SetOption,
    StartMonthOption,
    open_project,
)
from predict.cli.track_options import ComponentColumnOption, ComponentOption

if TYPE_CHECKING:
    from predict.failures.data import FailureData


@reads_failures
def track(
    project: ProjectArgument,
    data: "FailureData",
    phase: Annotated[str, typer.Option(metavar="test|field", help="Where the failures are from.")],
    start_month: StartMonthOption = None,
    component: ComponentOption = None,
    component_column: ComponentColumnOption = None,
    settings: SetOption = None,
    month: MonthOption = None,
    confidence: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="Of the bounds. Default: the project's, else 0.9."),
    ] = None,
    output: ReportOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Check a prediction against observed failures, and update it.

    Exits with 1 if the updated prediction misses the project's requirement.

    \b
    Example:
      predict track examples/pump.yaml examples/pump_test.csv --phase test
    """
    from predict.tracking.observed import track as check

    loaded = open_project(project, settings)
    result = check(
        loaded,
        data,
        phase=phase,
        start_month=start_month,
        month=month,
        confidence=confidence,
        component=component,
        component_column=component_column,
    )
    save_report(result, output)
    print_result(as_json, result)
    if result.updated.requirement and not result.updated.requirement.met:
        raise typer.Exit(1)


COMMAND = track
ORDER = 63
