"""The options that several commands on growth models share."""

from typing import Annotated

import typer

Confidence = Annotated[
    str, typer.Option("--confidence", metavar="SHARE", help="Of the bounds, such as 0.9 or 90%.")
]
Mission = Annotated[
    str | None,
    typer.Option("--mission", metavar="TIME", help="A mission's length, for its reliability."),
]
Mtswr = Annotated[
    str | None,
    typer.Option("--mtswr", metavar="TIME", help="Mean time to restore, for the availability."),
]
SevereFraction = Annotated[
    str | None,
    typer.Option(
        "--severe-fraction",
        "--severe-share",
        metavar="SHARE",
        help="The share of failures that are critical, such as 2%.",
    ),
]
Covariates = Annotated[
    list[str] | None,
    typer.Option(
        "--covariate",
        metavar="COLUMN",
        help="A column that sets the pace of testing, such as effort.",
    ),
]
ChangePoint = Annotated[
    str | None,
    typer.Option(
        "--change-point", metavar="TIME", help="When the pace changed: a time, a date, or auto."
    ),
]
