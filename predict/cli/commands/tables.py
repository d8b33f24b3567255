from typing import Annotated

import typer

from predict.cli.output import JsonFlag, emit


def tables(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A table's name or path.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the lookup tables, with their sources and status.

    \b
    Example:
      predict tables cmmi
    """
    from predict.catalog.finding import TABLES, shipped
    from predict.catalog.tables import load_table
    from predict.reports.views.catalog import table_page, tables_document, tables_page

    found = [load_table(each) for each in ([name] if name else shipped(TABLES))]
    emit(
        as_json,
        lambda: tables_document(found),
        lambda: table_page(found[0]) if name else tables_page(found),
    )


COMMAND = tables
ORDER = 32
