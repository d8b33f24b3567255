"""The `predict` command: finds the commands, and turns bad input into exit 2."""

import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from predict import __version__
from predict.cli import commands
from predict.errors import InputError
from predict.names import options_as_flags
from predict.reports.page import printable

_FLAGS = {"changes": "--set", "models": "--model"}


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot spell every name.
            stream.reconfigure(errors="backslashreplace")
    wanted = arguments[0] if arguments else ""
    app = build_app(wanted)
    # A command's FLAGS maps the library's arguments to flags that are spelled otherwise.
    flags = getattr(sys.modules.get(f"{commands.__name__}.{wanted}"), "FLAGS", {})
    try:
        with options_as_flags(_FLAGS | flags):
            app(arguments or ["--help"], prog_name="predict")
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        sys.exit(2)


def build_app(wanted: str = "") -> typer.Typer:
    """The application. If `wanted` names a command, only that one is loaded, for a quick start."""
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    modules = {
        name: importlib.import_module(f"{commands.__name__}.{name}")
        for name in ([wanted] if wanted in names else names)
    }
    for name, module in sorted(modules.items(), key=lambda item: item[1].ORDER):
        if isinstance(module.COMMAND, typer.Typer):
            app.add_typer(module.COMMAND, name=name)
        else:
            app.command(name)(module.COMMAND)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"predict {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    """Software reliability from proposal to field.

    \b
    Example:
      predict init pump
      predict run pump/project.yaml
    """
