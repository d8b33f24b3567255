from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from predict.cli.failure_options import reads_failures
from predict.cli.output import JsonFlag, ReportOption, print_result, save_report
from predict.cli.project_options import SetOption, open_project
from predict.errors import InputError

if TYPE_CHECKING:
    from predict.failures.data import FailureData


@reads_failures
def demonstrate(
    data: "FailureData | None" = None,
    mttf: Annotated[
        str | None, typer.Option(metavar="T", help="The MTTF to be shown: every failure counts.")
    ] = None,
    mttcf: Annotated[
        str | None, typer.Option(metavar="T", help="The MTTCF to be shown: critical ones count.")
    ] = None,
    ratio: Annotated[
        str, typer.Option(metavar="X", help="Software this many times better should pass.")
    ] = "2",
    consumer_risk: Annotated[
        str,
        typer.Option(metavar="SHARE", help="The chance of accepting at the figure to be shown."),
    ] = "0.1",
    producer_risk: Annotated[
        str, typer.Option(metavar="SHARE", help="The chance of rejecting at the ratio times that.")
    ] = "0.1",
    plan: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The agreed test: sequential, fixed or zero-failure."),
    ] = None,
    units: Annotated[int, typer.Option(metavar="N", help="The units on test at once.")] = 1,
    duty_cycle: Annotated[
        str | None,
        typer.Option(
            metavar="H", help="Each unit's test hours in a month. Default: the project's, or 730."
        ),
    ] = None,
    project: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Take the requirement and the chance of passing from it."
        ),
    ] = None,
    component: Annotated[
        str | None, typer.Option(metavar="NAME", help="Test one component of the project.")
    ] = None,
    settings: SetOption = None,
    unit: str | None = None,
    output: ReportOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Plan an acceptance test, and decide it from its failures.

    Exits with 1 if the failures reject.

    \b
    Example:
      predict demonstrate --mttf 500h --units 4
    """
    from predict.tracking.demonstration import demonstrate as plan_and_decide

    if settings and project is None:
        raise InputError("this changes a project. Give --project, or leave it out.", "--set")
    result = plan_and_decide(
        data,
        mttf=mttf,
        mttcf=mttcf,
        ratio=ratio,
        consumer_risk=consumer_risk,
        producer_risk=producer_risk,
        units=units,
        duty_cycle=duty_cycle,
        project=open_project(project, settings) if project else None,
        component=component,
        time_unit=unit,
        plan=plan,
    )
    save_report(result, output)
    print_result(as_json, result)
    if result.decision == "reject":
        raise typer.Exit(1)


COMMAND = demonstrate
ORDER = 64
