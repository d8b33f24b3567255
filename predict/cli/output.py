"""How every command prints its result."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from predict.reports.page import Page
from predict.reports.strict_json import dumps
from predict.results import Result, document

T = TypeVar("T")

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]
ReportOption = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="FILE", help="Also write a .html, .xlsx, .png or .svg report."
    ),
]


def save_report(result: Any, output: Path | None, **options: Any) -> None:
    """Write the report that -o asks for, if it does."""
    if output is not None:
        from predict.reports.analysis import write_report

        write_report(result, output, **options)


def emit(as_json: bool, body: Callable[[], Mapping[str, Any]], page: Callable[[], Page]) -> None:
    """Print the JSON document or the page, building only the one that is wanted."""
    if as_json:
        sys.stdout.write(dumps(body()))
    else:
        from predict.reports.terminal import show

        show(page())


def print_result(as_json: bool, result: Result) -> None:
    """Print a result as JSON or as its page."""
    from predict.reports.presenting import page_of

    emit(as_json, result.to_dict, lambda: page_of(result))


def with_progress(items: Sequence[T], title: str) -> Iterable[T]:
    """The items, under a progress bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import track

    return track(items, escape(title), console=Console(stderr=True), transient=True)


def report_written(
    as_json: bool, paths: Sequence[Path], warnings: Sequence[str] = (), next_step: str = ""
) -> None:
    """Say which files a command wrote."""

    def page() -> Page:
        said = Page(f"Wrote {', '.join(map(str, paths))}")
        if next_step:
            said.text(next_step)
        said.bullets("Warnings", warnings)
        return said

    emit(as_json, lambda: document({"files": [str(path) for path in paths]}, warnings), page)
