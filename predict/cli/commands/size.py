from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, print_result


def size(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="An installed folder, or one file.")],
    language: Annotated[
        str | None, typer.Option(metavar="NAME", help="The language that it was written in.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Measure installed COTS software: KB, and effective KSLOC.

    \b
    Example:
      predict size . --language c
    """
    from predict.pipeline.installed import installed_size

    print_result(as_json, installed_size(path, language=language))


COMMAND = size
ORDER = 34
