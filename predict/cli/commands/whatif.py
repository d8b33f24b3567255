from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, ReportOption, emit, print_result, save_report
from predict.cli.project_options import MonthOption, ProjectArgument, SetOption


def whatif(
    project: ProjectArgument,
    settings: SetOption = None,
    sweeps: Annotated[
        list[str] | None,
        typer.Option(
            "--sweep",
            metavar="PATH=a,b,c",
            help="A table over values, or over START:STOP:STEP. Two give a grid.",
        ),
    ] = None,
    goal: Annotated[
        str | None, typer.Option(metavar="TEXT", help='A goal to reach, such as "mttcf>=5000".')
    ] = None,
    against: Annotated[
        Path | None,
        typer.Option(
            metavar="OLD",
            help="An earlier version: what changed, and how much each change explains.",
        ),
    ] = None,
    metric: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="The figure to study: mttcf, mttf, availability, reliability, fielded_defects, "
            "system_mtbcf, system_mttf, system_availability or system_reliability. Default: mttcf, "
            "or system_mtbcf if that is required in its place.",
        ),
    ] = None,
    month: MonthOption = None,
    step: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="How far the ranking moves each number. Default: 10%."),
    ] = None,
    component: Annotated[
        str | None, typer.Option(metavar="NAME", help="Rank this component's inputs only.")
    ] = None,
    top: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=0, help="Rows of the ranking to show; 0 for all. Default: 25."
        ),
    ] = None,
    output: ReportOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Rank what would help, try changes, seek a goal, or explain a revision.

    Exits with 1 if nothing reaches the goal.

    \b
    Example:
      predict whatif examples/pump.yaml
      predict whatif examples/pump.yaml --goal "mttcf>=12000"
    """
    from predict.project.changes import parse_settings
    from predict.project.loading import load_project
    from predict.reports.views.whatif_ranking import ranking_page
    from predict.whatif.asking import what_if
    from predict.whatif.goals import GoalSearch
    from predict.whatif.ranking import Ranking
    from predict.whatif.sweeps import parse_sweeps

    result = what_if(
        load_project(project),
        changes=parse_settings(settings or ()),
        values=parse_sweeps(sweeps or ()),
        goal=goal,
        against=None if against is None else load_project(against),
        month=month,
        metric=metric,
        step=step,
        component=component,
        top=top,
    )
    save_report(result, output)
    if isinstance(result, Ranking) and top is not None:
        emit(as_json, result.to_dict, lambda: ranking_page(result, top or None))
    else:
        print_result(as_json, result)
    if isinstance(result, GoalSearch) and not result.reached:
        raise typer.Exit(1)


COMMAND = whatif
ORDER = 15
FLAGS = {"changes": "--set", "values": "--sweep"}
