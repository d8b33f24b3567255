"""The arguments that every command on a project shares."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from predict.project.loading import Project

ProjectArgument = Annotated[
    Path, typer.Argument(metavar="PROJECT", help="The project file: .yaml or .xlsx.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PATH=VALUE", help="Change a value. May be repeated."),
]
MonthOption = Annotated[
    int | None,
    typer.Option(metavar="N", help="The month of operation. Default: the requirement's, else 1."),
]
StartMonthOption = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="The month of the phase in which the failures begin. Default: 1."
    ),
]


def open_project(path: Path, settings: list[str] | None) -> "Project":
    from predict.project.changes import parse_settings
    from predict.project.loading import load_project

    return load_project(path, parse_settings(settings or ()))
