"""Any result as a workbook: its words, its figures as numbers, and its charts with their data."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from predict.reports.charts.chart import Chart
from predict.reports.excel.book import Book, BookSheet
from predict.reports.excel.formats import PLAIN, TEXT, SheetColumn, Value
from predict.reports.excel.native_charts import WIDTH, height_of, native_chart
from predict.reports.presenting import charts_of, named_function, report_page_of
from predict.results import Result

_GAP = 12  # pixels
_BY_NAME = ("components", "blocks")  # keys whose entries are alike, and so make one table
_MOST_COLUMNS = 100


def result_workbook(result: Result) -> bytes:
    """The sheets of figures use the names of the result's JSON."""
    page = report_page_of(result)
    book = Book(page.title)
    book.sheet("Report", portrait=True).page(page)
    if own_sheets := getattr(result, "SHEETS", ""):
        named_function("excel", own_sheets)(book, result)
    drawings = book.sheet("Charts", one_page=True)
    _add_figures(book, result.to_dict())
    _add_charts(drawings, charts_of(result))
    return book.to_bytes()


def _add_figures(book: Book, figures: Mapping[str, Any]) -> None:
    tables: dict[str, list[dict[str, Value]]] = {}
    single = list(_flattened(figures, "", tables))
    columns = [SheetColumn("Figure", TEXT), SheetColumn("Value", TEXT)]
    book.table_sheet("Figures", columns, single, portrait=True)
    for name, rows in tables.items():
        keys = Counter(key for row in rows for key in row)
        if len(keys) > _MOST_COLUMNS:  # such as one for each input of a ranking
            keys = Counter({key: uses for key, uses in keys.items() if uses > 1 or len(rows) == 1})
        worded = {key for row in rows for key, value in row.items() if isinstance(value, str)}
        sheet = book.table_sheet(
            name.replace("_", " ").capitalize(),
            [SheetColumn(key, TEXT if key in worded else PLAIN) for key in keys],
            ([row.get(key) for key in keys] for row in rows),
        )
        sheet.print_first_rows()


def _flattened(
    value: Any, name: str, tables: dict[str, list[dict[str, Value]]] | None
) -> Iterator[tuple[str, Value]]:
    """Single values by their path. Lists of rows go to `tables`, or are left out without it."""
    if isinstance(value, Mapping) and name.endswith(_BY_NAME):
        value = [
            {"name": key, **(item if isinstance(item, Mapping) else {"value": item})}
            for key, item in value.items()
        ]
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _flattened(item, f"{name} {key}".strip(), tables)
    elif not isinstance(value, list):
        yield name, ("yes" if value else "no") if isinstance(value, bool) else value
    elif all(isinstance(item, str) for item in value):
        yield name, "; ".join(value) or None
    elif "bounds" in name and len(value) == 2:
        yield from zip((f"{name} low", f"{name} high"), value, strict=True)
    elif tables is not None:
        rows = (
            item if isinstance(item, Mapping) else {"row": n, name: item}
            for n, item in enumerate(value, 1)
        )
        tables[name] = [dict(_flattened(row, "", None)) for row in rows]


def _add_charts(sheet: BookSheet, charts: Sequence[Chart]) -> None:
    """Two to a row."""
    top = bottom = placed = 0
    for number, chart in enumerate(charts, 1):
        if native := native_chart(sheet.book, chart, f"Chart {number} data"):
            top = top if placed % 2 else bottom
            offsets = {"x_offset": placed % 2 * (WIDTH + _GAP), "y_offset": top}
            sheet.worksheet.insert_chart(0, 0, native, offsets | {"description": chart.title})
            bottom, placed = max(bottom, top + height_of(chart) + _GAP), placed + 1
