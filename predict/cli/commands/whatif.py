from typing import Annotated

import typer

from predict.cli.output import JsonFlag, emit, print_result
from predict.cli.project_options import MonthOption, ProjectArgument, SetOption
from predict.errors import InputError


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
    metric: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="What to rank or sweep by: mttcf, mttf, availability, reliability, "
            "fielded_defects, system_mttf, system_availability or system_reliability.",
        ),
    ] = "mttcf",
    month: MonthOption = None,
    step: Annotated[
        str, typer.Option(metavar="SHARE", help="How far the ranking moves each number.")
    ] = "10%",
    component: Annotated[
        str | None, typer.Option(metavar="NAME", help="Rank this component's inputs only.")
    ] = None,
    top: Annotated[
        int, typer.Option(metavar="N", min=0, help="Rows of the ranking to show; 0 for all.")
    ] = 25,
    as_json: JsonFlag = False,
) -> None:
    """Rank what would help, try changes, or seek a goal.

    Exits with 1 if nothing reaches the goal.

    \b
    Example:
      predict whatif examples/pump.yaml
      predict whatif examples/pump.yaml --goal "mttcf>=12000"
    """
    from predict.project.changes import parse_settings
    from predict.project.loading import load_project
    from predict.reports.views.whatif_ranking import ranking_page
    from predict.whatif.goals import seek_goal
    from predict.whatif.ranking import rank
    from predict.whatif.scenarios import compare
    from predict.whatif.sweeps import parse_sweeps, sweep

    if goal is not None and sweeps:
        raise InputError("--goal and --sweep cannot be combined. Run them one after the other.")
    if component is not None and (goal is not None or sweeps or settings):
        raise InputError(
            "--component narrows the ranking only. Leave it out, or the other options."
        )
    loaded, changes = load_project(project), parse_settings(settings or ())
    if goal is not None:
        found = seek_goal(loaded, goal, month=month, changes=changes)
        print_result(as_json, found)
        raise typer.Exit(0 if found.reached else 1)
    if sweeps:
        swept = sweep(loaded, parse_sweeps(sweeps), month=month, metric=metric, changes=changes)
        print_result(as_json, swept)
    elif changes:
        print_result(as_json, compare(loaded, changes, month=month))
    else:
        ranked = rank(loaded, month=month, metric=metric, step=step, component=component)
        emit(as_json, ranked.to_dict, lambda: ranking_page(ranked, top or None))


COMMAND = whatif
ORDER = 15
FLAGS = {"changes": "--set", "values": "--sweep"}
