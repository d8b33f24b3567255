"""How every command prints its result."""

import sys
from collections.abc import Callable, Mapping
from typing import Annotated, Any

import typer

from predict.reports.page import Page
from predict.reports.strict_json import dumps

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]


def emit(
    as_json: bool, document: Callable[[], Mapping[str, Any]], page: Callable[[], Page]
) -> None:
    """Print the JSON document or the page, building only the one that is wanted."""
    if as_json:
        sys.stdout.write(dumps(document()))
    else:
        from predict.reports.terminal import show

        show(page())
