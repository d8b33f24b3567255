from pathlib import Path
from typing import Annotated, Any

import typer

from predict.cli.output import JsonFlag, print_result, with_progress
from predict.errors import InputError
from predict.names import option


def size(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A folder, a repository or a file.")],
    language: Annotated[
        str | None, typer.Option(metavar="NAME", help="The language of installed software.")
    ] = None,
    source: Annotated[
        bool, typer.Option("--source", help="Count source lines instead of installed KB.")
    ] = False,
    against: Annotated[
        Path | None, typer.Option(metavar="OLD", help="The folder of the older version.")
    ] = None,
    from_revision: Annotated[
        str | None, typer.Option("--from", metavar="REF", help="The older git revision.")
    ] = None,
    to_revision: Annotated[
        str | None, typer.Option("--to", metavar="REF", help="The newer one. Default: HEAD.")
    ] = None,
    keep: Annotated[
        list[str] | None,
        typer.Option(metavar="KIND", help="Count tests, vendored or generated code after all."),
    ] = None,
    exclude: Annotated[
        list[str] | None, typer.Option(metavar="PATTERN", help="Leave these files out too.")
    ] = None,
    include: Annotated[
        list[str] | None, typer.Option(metavar="PATTERN", help="Count these, whatever the rules.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Measure source code by origin, or installed COTS software.

    \b
    Example:
      predict size . --language c
      predict size . --source --exclude tools/
    """
    of_source: dict[str, Any] = {
        "against": against,
        "from_revision": from_revision,
        "to_revision": to_revision,
        "keep": [kind for kinds in keep or () for kind in kinds.split(",")] or None,
        "exclude": exclude,
        "include": include,
    }
    given = {name: value for name, value in of_source.items() if value is not None}
    if source:
        from predict.sizing.source import source_size

        if language:
            raise InputError("each file's suffix gives its language. Leave this out.", "--language")
        print_result(as_json, source_size(path, **given, progress=with_progress))
    elif given:
        raise InputError("this is for source code. Add --source.", option(next(iter(given))))
    else:
        from predict.sizing.installed import installed_size

        print_result(as_json, installed_size(path, language=language))


COMMAND = size
ORDER = 34
FLAGS = {"from_revision": "--from", "to_revision": "--to"}
