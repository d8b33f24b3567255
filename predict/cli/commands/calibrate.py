from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, emit, save_report
from predict.cli.pairs import named_values
from predict.errors import InputError


def calibrate(
    history: Annotated[
        str, typer.Argument(metavar="HISTORY", help="A table with a row for each past project.")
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
            help="The profile by which months_fielded completes a count. Default: average.",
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
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet.")] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="The file's decimal mark.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Build a density model from past projects, and measure its accuracy.

    The table has the columns project; ksloc, or sizes by origin (new, modified, reused, ...);
    testing_defects, fielded_defects or both; and optionally language and months_fielded. Every
    other column is a factor. --good, --ignore, --size and --answer may be repeated.

    \b
    Example:
      predict calibrate examples/history.csv -o ours.yaml
      predict calibrate examples/history.csv --ksloc 40 --answer reviews=yes
    """
    from predict import calibration
    from predict.files.writing import write_whole
    from predict.reports.views.calibrate import calibrate_page

    survey = output if output and output.suffix.lower() in (".yaml", ".yml") else None
    if output and not survey and output.suffix.lower() not in (".html", ".xlsx", ".png", ".svg"):
        raise InputError(
            "unknown format. End the name in .yaml for a survey, or as for a report.", str(output)
        )
    if ksloc is not None and size:
        raise InputError("--ksloc and --size both give the size. Keep one.")
    result = calibration.calibrate(
        history,
        directions=named_values(good, "--good", "reviews=yes", several=True),
        ignore=ignore or (),
        growth=growth,
        sheet=sheet,
        decimal=decimal,
        size=named_values(size, "--size", "new=40") if size else ksloc,
        answers=named_values(answer, "--answer", "reviews=yes"),
    )
    if survey:
        write_whole(survey, result.survey_yaml(), result.input_files)
    else:
        save_report(result, output)
    emit(as_json, result.to_dict, lambda: calibrate_page(result, str(survey or "")))


COMMAND = calibrate
ORDER = 40
FLAGS = {"answers": "--answer", "directions": "--good", "size": "--ksloc or --size"}
