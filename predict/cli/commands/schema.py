import sys
from pathlib import Path
from typing import Annotated

import typer

from predict.cli.output import JsonFlag, report_written


def schema(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[SURVEY]", help="For the answer sheet of this survey."),
    ] = None,
    survey: Annotated[
        str | None, typer.Option(metavar="NAME", help="The same, as an option.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it to a file.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Print the JSON Schema of a project file or an answer sheet.

    \b
    Example:
      predict schema coqualmo -o answers.schema.json
    """
    from predict.catalog.survey import load_survey
    from predict.files.writing import write_whole
    from predict.reports.json_schema import answers_schema, project_schema, schema_text
    from predict.results import document

    chosen = survey or (None if name == "project" else name)
    found = answers_schema(load_survey(chosen)) if chosen else project_schema()
    if output:
        write_whole(output, schema_text(found), [chosen] if chosen else [])
        report_written(as_json, [output])
    else:
        sys.stdout.write(schema_text(document(found) if as_json else found))


COMMAND = schema
ORDER = 36
