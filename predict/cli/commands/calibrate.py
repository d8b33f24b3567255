from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from predict.cli.failure_options import reads_failures_option
from predict.cli.output import JsonFlag, emit, save_report
from predict.cli.pairs import named_values
from predict.errors import InputError

if TYPE_CHECKING:
    from predict.failures.data import FailureData


@reads_failures_option
def calibrate(
    history: Annotated[
        str,
        typer.Argument(metavar="HISTORY", help="A table with a row for each project or release."),
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write a .yaml survey, or a .html, .xlsx, .png or .svg report.",
        ),
    ] = None,
    data: "FailureData | None" = None,
    release_column: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The export's column of versions.")
    ] = None,
    no_version: Annotated[
        str | None,
        typer.Option(
            metavar="share|leave-out",
            help="Share reports with no version among the releases (the default), or not.",
        ),
    ] = None,
    good: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FACTORS=END",
            help="The good end of factors: high, low, yes or no, as in skill,reviews=high.",
        ),
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="A column to leave out.")
    ] = None,
    growth: Annotated[
        str | None,
        typer.Option(
            metavar="ROW|RATE,MONTHS",
            help="The profile that completes counts by months_fielded, or that a fit to dated "
            "reports starts from. Default: average.",
        ),
    ] = None,
    ksloc: Annotated[
        float | None, typer.Option(metavar="X", help="Place a new project of this effective size.")
    ] = None,
    size: Annotated[
        list[str] | None,
        typer.Option(metavar="ORIGIN=KSLOC", help="Or its size by origin, as in reused=100."),
    ] = None,
    answer: Annotated[
        list[str] | None, typer.Option(metavar="FACTOR=VALUE", help="The new project's answer.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The history's sheet.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="The history's decimal mark.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The history's encoding, such as cp1252.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Build a model from past projects or releases, and measure its accuracy.

    The table has the columns project; ksloc, or sizes by origin (new, modified, reused, ...);
    testing_defects, fielded_defects or both; and optionally language and months_fielded. Every
    other column is a factor. --good, --ignore, --size and --answer may be repeated.

    With --failures, the table has a date, released, in place of the counts. The defects come from a
    tracker's export with a column of versions, and the growth rate and severe fraction are learnt.

    \b
    Example:
      predict calibrate examples/history.csv -o ours.yaml
      predict calibrate examples/history.csv --ksloc 40 --answer reviews=yes
      predict calibrate examples/releases.csv --failures examples/release_reports.csv
    """
    from predict import calibration
    from predict.files.writing import write_whole
    from predict.reports.presenting import named_function

    survey = output if output and output.suffix.lower() in (".yaml", ".yml") else None
    if output and not survey and output.suffix.lower() not in (".html", ".xlsx", ".png", ".svg"):
        raise InputError(
            "unknown format. End the name in .yaml for a survey, or as for a report.", str(output)
        )
    if ksloc is not None and size:
        raise InputError("--ksloc and --size both give the size. Keep one.")
    result = calibration.calibrate(
        history,
        failures=data,
        release_column=release_column,
        no_version=no_version,
        directions=named_values(good, "--good", "reviews=yes", several=True),
        ignore=ignore or (),
        growth=growth,
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
        size=named_values(size, "--size", "new=40") if size else ksloc,
        answers=named_values(answer, "--answer", "reviews=yes"),
    )
    if survey:
        write_whole(survey, result.survey_yaml(), result.input_files)
    else:
        save_report(result, output)
    written = str(survey or "")
    emit(as_json, result.to_dict, lambda: named_function("views", result.PAGE)(result, written))


COMMAND = calibrate
ORDER = 40
FLAGS = {"answers": "--answer", "directions": "--good", "size": "--ksloc or --size"}
