"""The lists of surveys and lookup tables."""

from collections.abc import Sequence
from typing import Any

from predict.catalog.provenance import BASIS_UNITS
from predict.catalog.survey import Survey
from predict.catalog.tables import LookupTable, default
from predict.reports.page import Page
from predict.reports.views.provenance import add_sources
from predict.results import document


def _phases(survey: Survey) -> str:
    return " and ".join(survey.rules.density).replace("_", " ")


def surveys_page(surveys: Sequence[Survey]) -> Page:
    page = Page("Surveys")
    page.table(
        ("name", "questions", "density", "status", "title"),
        [(s.name, str(len(s.questions)), _phases(s), s.status, s.title) for s in surveys],
        "lrlll",
    )
    add_sources(page, [s.citation for s in surveys])
    page.text("Start an answer sheet with: predict survey new NAME -o answers.yaml")
    return page


def surveys_document(surveys: Sequence[Survey]) -> dict[str, Any]:
    keys = ("name", "title", "description", "phase", "basis", "status", "source")
    listed = [{k: getattr(s, k) for k in keys} | {"questions": len(s.questions)} for s in surveys]
    return document({"surveys": listed})


def tables_page(tables: Sequence[LookupTable]) -> Page:
    page = Page("Lookup tables")
    page.table(
        ("name", "status", "title", "source"),
        [(t.name, _statuses(t), t.title, t.source) for t in tables],
        "llll",
    )
    page.text("See one with: predict tables NAME")
    return page


def _statuses(table: LookupTable) -> str:
    return ", ".join(dict.fromkeys(table.source_of(key).status for key in table.rows))


def table_page(table: LookupTable) -> Page:
    page = Page(f"{table.title or table.name} ({table.name})")
    if table.description:
        page.text(table.description)
    if table.basis:
        factor = table.error_factor or default("error_factor.table_or_survey")
        assumed = "" if table.error_factor else " (assumed)"
        page.text(f"Defects per {BASIS_UNITS[table.basis]}. Error factor {factor:g}{assumed}.")
    figures = {key: _figures(table, key) for key in table.rows}
    columns = list(dict.fromkeys(name for row in figures.values() for name in row))
    noted = any(row.note for row in table.rows.values())
    page.table(
        ("row", *(name.replace("_", " ") for name in columns), "status", *["note"] * noted),
        [
            (
                key,
                *(f"{figures[key][name]:g}" if name in figures[key] else "" for name in columns),
                table.source_of(key).status,
                *[row.note] * noted,
            )
            for key, row in table.rows.items()
        ],
        f"l{'r' * len(columns)}l{'l' * noted}",
    )
    by_source: dict[str, list[str]] = {}
    for key in table.rows:
        by_source.setdefault(table.source_of(key).source, []).append(key)
    page.bullets(
        "Sources",
        (
            f"{', '.join(keys)}: {text}" if len(by_source) > 1 else text
            for text, keys in by_source.items()
        ),
    )
    return page


def _figures(table: LookupTable, key: str) -> dict[str, float]:
    figures = table.rows[key].figures
    if table.basis:
        return {k: v for k, v in figures.items() if k != "value"} | table.densities(key)
    return figures


def _table_entry(table: LookupTable) -> dict[str, Any]:
    keys = ("name", "title", "description", "status", "source", "phase", "basis")
    factor = table.error_factor or (table.basis and default("error_factor.table_or_survey"))
    rows = {
        key: _figures(table, key)
        | {
            "note": row.note,
            "status": row.status or table.status,
            "source": row.source or table.source,
        }
        for key, row in table.rows.items()
    }
    return {key: getattr(table, key) for key in keys} | {"error_factor": factor, "rows": rows}


def tables_document(tables: Sequence[LookupTable]) -> dict[str, Any]:
    return document({"tables": [_table_entry(table) for table in tables]})
