"""The DATA argument and the options for reading it, the same in every command."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, get_type_hints

import typer

from predict.errors import InputError
from predict.names import flag_of, options_as_flags

Command = Callable[..., None]

_DATA_HELP = (
    "Failure times, gaps, counts or dates: text, a workbook, JSON or XML; - is standard input."
)
_TEXT, _TEXTS, _ROW = str | None, list[str] | None, int | None
# The keywords of read_failures, each with its type, placeholder and help.
_OPTIONS: dict[str, tuple[Any, str | None, str]] = {
    "end": (_TEXT, "T", "End of observation: a time, or a date. Default: the last row."),
    "first": (_ROW, "K", "Start at row K, with time counted from the row before."),
    "last": (_ROW, "K", "Stop after row K, and end the observation there."),
    "time_unit": (_TEXT, "UNIT", "The file's unit of time, such as seconds, hours or runs."),
    "kind": (_TEXT, "KIND", "What the file holds: times, gaps, counts, cumulative or dates."),
    "column": (_TEXTS, "[ROLE=]NAME", "The column to read, or one with its role: count=Bugs."),
    "sheet": (_TEXT, "NAME", "The sheet of a workbook."),
    "decimal": (_TEXT, "MARK", "point or comma, for numbers such as 1,234."),
    "encoding": (_TEXT, "NAME", "The text's code page, such as cp1250, if it is not Unicode."),
    "day_first": (bool, None, "01/02/2024 is 1 February."),
    "month_first": (bool, None, "01/02/2024 is January 2."),
    "since": (_TEXT, "DATE", "The first day; earlier reports are left out."),
    "until": (_TEXT, "DATE", "The last day; later reports are left out."),
    "per": (_TEXT, "PERIOD", "Count dates per day (the default), week or month."),
    "hours_per_day": (_TEXT, "H", "Test hours in a calendar day, on average."),
    "hours_per_interval": (_TEXT, "H[,H...]", "Test hours in every interval, or in each."),
    "severe": (_TEXTS, "VALUES", "The severities that count as severe: Highest,High."),
    "severity": (_TEXTS, "VALUES", "Count only failures of these severities."),
    "keep": (
        _TEXTS,
        "RULES",
        "Count reports that are left out by default: duplicates, enhancements, invalid, "
        "unreproducible, incomplete, hardware, other-types or all.",
    ),
    "only": (_TEXTS, "COLUMN=VALUES", "Count only the rows with one of these values."),
    "leave_out": (_TEXTS, "COLUMN=VALUES", "Leave out the rows with one of these values."),
    "vocabulary": (_TEXTS, "FILE", "Your tracker's own names of columns, types and outcomes."),
}


def reads_failures(command: Command) -> Command:
    """Give a command the argument DATA and the reading options, and pass it `data`.

    DATA takes the place of the parameter `data`, and is optional if that defaults to None.
    Without a file, --time-unit goes to the command's parameter `unit`, if it has one.
    The reader is also told of its parameters `covariates` and `component_column`. Where the
    command has an option of its own, such as --sheet, the reader's is spelled --failures-sheet.
    """
    return _with_reading(command, typer.Argument(metavar="DATA", help=_DATA_HELP))


def reads_failures_option(command: Command) -> Command:
    """As `reads_failures`, with the file named by the option --failures."""
    return _with_reading(command, typer.Option("--failures", metavar="DATA", help=_DATA_HELP))


def _with_reading(command: Command, declaration: Any) -> Command:
    # A command names FailureData without importing it, which would load numpy.
    hints = get_type_hints(command, localns={"FailureData": object}, include_extras=True)
    parameters = []
    own = dict(inspect.signature(command).parameters)
    takes_unit = own.pop("unit", None) is not None
    for name, parameter in own.items():
        annotation: Any = hints.get(name, str)
        if name == "data":
            annotation = Annotated[_TEXT if parameter.default is None else str, declaration]
        parameters.append(parameter.replace(annotation=annotation, kind=parameter.KEYWORD_ONLY))
    flags = {name: flag_of(f"failures_{name}" if name in own else name) for name in _OPTIONS}
    for name, (kind, metavar, text) in _OPTIONS.items():
        option = typer.Option(flags[name], metavar=metavar, help=text, show_default=False)
        parameters.append(
            inspect.Parameter(
                f"reading_{name}",
                inspect.Parameter.KEYWORD_ONLY,
                default=False if kind is bool else None,
                annotation=Annotated[kind, option],
            )
        )

    @functools.wraps(command)
    def run(*, data: str | None = None, **arguments: Any) -> None:
        reading = {name: arguments.pop(f"reading_{name}", None) for name in _OPTIONS}
        if data is None and takes_unit:
            arguments["unit"] = reading.pop("time_unit") or None
        given = {
            name: value
            for name, value in reading.items()
            if value is not None and value is not False and value != []
        }
        if data is not None:
            from predict.failures.reading import read_failures

            asked = arguments.get("covariates") or arguments.get("covariate") or ()
            given["covariates"] = [text.partition("=")[0].strip() for text in asked]
            given["component_column"] = arguments.get("component_column")
            with options_as_flags(flags | {"covariates": "--covariate"}):
                failures = read_failures(data, **given)
            command(data=failures, **arguments)
        elif given:
            flag = flags[next(iter(given))]
            raise InputError("this is about a failure file. Name one, or leave it out.", flag)
        else:
            command(data=None, **arguments)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
