from typing import Annotated

import typer

from predict.cli.output import JsonFlag, ReportOption, print_result, save_report
from predict.cli.project_options import MonthOption, ProjectArgument, SetOption, open_project


def allocate(
    project: ProjectArgument,
    method: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="proportional (the default), equal, size, feasibility or agree."
        ),
    ] = None,
    margin: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="The share of each budget to hold back, such as 20%."),
    ] = None,
    fixed: Annotated[
        list[str] | None,
        typer.Option(
            metavar="BLOCK",
            help="A block that keeps its predicted rate. May be repeated, and replaces the "
            "project's list.",
        ),
    ] = None,
    month: MonthOption = None,
    settings: SetOption = None,
    output: ReportOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Divide the requirement among the hardware and software blocks.

    An .xlsx report has a sheet to hand to each supplier. Exits with 1 if the fixed blocks alone
    miss the requirement.

    \b
    Example:
      predict allocate examples/station.yaml --fixed power --margin 20%
    """
    from predict.whatif import allocation

    loaded = open_project(project, settings)
    result = allocation.allocate(
        loaded, method=method, margin=margin, fixed=fixed or None, month=month
    )
    save_report(result, output)
    print_result(as_json, result)
    raise typer.Exit(0 if result.feasible else 1)


COMMAND = allocate
ORDER = 16
FLAGS = {"changes": "--set"}
