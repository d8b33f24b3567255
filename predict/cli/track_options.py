"""The options by which `track` and `export` learn whose the failures are."""

from typing import Annotated

import typer

ComponentOption = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="The failures are this component's. May be repeated."),
]
ComponentColumnOption = Annotated[
    str | None,
    typer.Option(metavar="COLUMN", help="Track each component by its name in this column."),
]
