"""Any analysis as a workbook: its words, its figures as numbers, and its charts with their data."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from predict.reports.charts.chart import Chart, Numbers
from predict.reports.excel import sheets
from predict.reports.excel.native_charts import ROWS_OF_A_CHART, Plotted, line_chart
from predict.reports.excel.sheets import PLAIN, TEXT, SheetColumn, Value
from predict.reports.page import Bullets, Grid, Heading, Page, Paragraph

_MOST_ROWS = 1_048_575
_PROSE_COLUMNS, _PROSE_LETTERS = 8, 125


def analysis_workbook(page: Page, figures: Mapping[str, Any], charts: Sequence[Chart]) -> bytes:
    """`figures` is the command's JSON object, so the sheets use its names."""
    workbook = sheets.new_workbook()
    _report(sheets.new_sheet(workbook, "Report"), page)
    drawings = sheets.new_sheet(workbook, "Charts")
    tables: dict[str, list[dict[str, Value]]] = {}
    single = list(_flattened(figures, "", tables))
    sheets.table_sheet(
        workbook, "Figures", [SheetColumn("Figure", TEXT), SheetColumn("Value", PLAIN)], single
    )
    for name, rows in tables.items():
        keys = list(dict.fromkeys(key for row in rows for key in row))
        columns = [SheetColumn(k, TEXT if isinstance(rows[0].get(k), str) else PLAIN) for k in keys]
        title = name.replace("_", " ").capitalize()[:28]
        sheets.table_sheet(workbook, title, columns, ([row.get(k) for k in keys] for row in rows))
    for at, chart in enumerate(charts):
        anchor = f"{'AL'[at % 2]}{1 + at // 2 * ROWS_OF_A_CHART}"
        _add_chart(workbook, drawings, anchor, chart, f"Chart {at + 1} data")
    return sheets.to_bytes(workbook)


def _report(sheet: Worksheet, page: Page) -> None:
    sheets.put(sheet, 1, 1, page.title).font = sheets.TITLE_FONT
    sheet.sheet_view.showGridLines = False
    row = 1
    for block in page.blocks:
        if isinstance(block, Heading):
            row += 2
            sheets.put(sheet, row, 1, block.text).font = sheets.BOLD_FONT
        elif isinstance(block, Paragraph | Bullets):
            texts = block.items if isinstance(block, Bullets) else [block.text]
            row = sheets.put_paragraphs(sheet, row + 1, texts, _PROSE_COLUMNS, _PROSE_LETTERS)
        elif isinstance(block, Grid):
            titles = block.header or [""] * len(block.align)
            row = 1 + sheets.put_table(
                sheet, row + 2, [SheetColumn(t, TEXT) for t in titles], block.rows
            )
    for letter in "ABCDEFGH":
        sheet.column_dimensions[letter].width = max(sheet.column_dimensions[letter].width, 16)


def _flattened(
    value: Any, name: str, tables: dict[str, list[dict[str, Value]]] | None
) -> Iterator[tuple[str, Value]]:
    """Single values by their path. Lists of rows go to `tables`, or are left out without it."""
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
        tables[name] = [dict(_flattened(row, "", None)) for row in rows][:_MOST_ROWS]


def _add_chart(
    workbook: Workbook, drawings: Worksheet, anchor: str, chart: Chart, title: str
) -> None:
    lines: list[tuple[str, Numbers, Numbers, int, str]] = []
    for trace in chart.traces:
        label = trace.label or chart.y_title
        if trace.base is None:
            lines.append((label, trace.x, trace.y, trace.colour, trace.kind))
        else:
            lines.append((f"{label}, low", trace.x, trace.base, trace.colour, "dashes"))
            lines.append((f"{label}, high", trace.x, trace.y, trace.colour, "dashes"))
    if every_x := [x for trace in chart.traces for x in trace.x]:
        ends = [min(every_x), max(every_x)]
        levels = (mark for mark in chart.marks if mark.kind == "level" and mark.label)
        lines += [(mark.label, ends, [mark.at] * 2, mark.colour, "dashes") for mark in levels]
    rows: list[tuple[Value, ...]] = []
    plotted = []
    for label, x, y, colour, style in lines:
        first = len(rows) + 2
        rows += [(label, a, b) for a, b in np.array([x, y], dtype=float).T.tolist()]
        if len(x):
            plotted.append(Plotted(label, 2, 3, first, len(rows) + 1, colour, style))
    if plotted:
        columns = [
            SheetColumn("series", TEXT),
            SheetColumn(chart.x_title, PLAIN),
            SheetColumn(chart.y_title, PLAIN),
        ]
        data = sheets.table_sheet(workbook, title, columns, rows)
        titles = (chart.title, chart.x_title, chart.y_title)
        drawings.add_chart(line_chart(data, plotted, titles, (chart.log_x, chart.log_y)), anchor)
