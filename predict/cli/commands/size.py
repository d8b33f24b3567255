from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, emit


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
    from predict.reports.views.size import size_document, size_page

    found = installed_size(path, language=language)
    emit(as_json, lambda: size_document(found), lambda: size_page(found))


COMMAND = size
ORDER = 34
