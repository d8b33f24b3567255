"""Charts that Excel draws itself, each from a sheet of its data."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from predict.reports.charts.chart import COLOURS, Chart, Numbers, Trace, drawable, log_limits
from predict.reports.excel.book import Book, BookSheet
from predict.reports.excel.formats import CHANCE, PLAIN, TEXT, SheetColumn, Value, digits_for
from predict.reports.page import printable

WIDTH, HEIGHT = 640, 340  # pixels
_MOST_SERIES = 255  # that Excel allows in a chart
_GRID = {"visible": True, "line": {"color": "#E4E4E4"}}
_LETTERS = {"size": 9, "bold": False}


def native_chart(book: Book, chart: Chart, data_name: str, hidden: bool = False) -> Any:
    """The chart, with its data on a new sheet. None if it has nothing to show."""
    if not any(len(trace.x) for trace in chart.traces):
        return None
    if chart.row_names:
        native, data = _named_rows(book, chart, data_name)
    elif all(t.kind == "bars" and np.array_equal(t.x, chart.traces[0].x) for t in chart.traces):
        native, data = _stacked_bars(book, chart, data_name)
    else:
        native, data = _scatter(book, chart, data_name)
    if hidden:
        data.worksheet.hide()
    else:
        data.print_first_rows()
    native.set_title({"name": _literal(chart.title), "name_font": {"size": 11}})
    native.set_legend({"position": "bottom", "font": {"size": 8}, "none": len(native.series) < 2})
    native.set_chartarea({"border": {"color": "#DDDDDD"}})
    native.set_size({"width": WIDTH, "height": height_of(chart)})
    return native


def height_of(chart: Chart) -> int:
    """In pixels."""
    return max(HEIGHT, 120 + 26 * len(chart.row_names))


def _scatter(book: Book, chart: Chart, data_name: str) -> tuple[Any, BookSheet]:
    lines = [line for line in _lines(chart) if len(line.x)][:_MOST_SERIES]
    points = [
        list(zip(_shown(line.x, chart.log_x), _shown(line.y, chart.log_y), strict=True))
        for line in lines
    ]
    columns = [SheetColumn(title, PLAIN) for title in (chart.x_title, chart.y_title)]
    rows = [(line.label, *xy) for line, each in zip(lines, points, strict=True) for xy in each]
    data = book.table_sheet(data_name, [SheetColumn("series", TEXT), *columns], rows)
    native, first = book.workbook.add_chart({"type": "scatter", "subtype": "straight"}), 1
    for line in lines:
        last, colour = first + len(line.x) - 1, _colour(line)
        look: dict[str, Any] = {"line": {"color": colour, "width": 1.75}}
        if line.kind in ("points", "bars") or first == last:
            dot = {"type": "circle", "size": 4, "fill": {"color": colour}}
            look = {"line": {"none": True}, "marker": dot | {"border": {"color": colour}}}
        elif line.kind == "dashes":
            look = {"line": {"color": colour, "width": 1, "dash_type": "dash"}}
        cells = {"categories": (first, 1, last, 1), "values": (first, 2, last, 2)}
        ranges = {key: [data.worksheet.name, *each] for key, each in cells.items()}
        native.add_series({"name": _literal(line.label), **ranges, **look})
        first = last + 1
    x, y = ([p[at] for each in points for p in each if not math.isnan(p[at])] for at in (0, 1))
    y = list(log_limits(chart) or y)
    x_axis = _axis(chart.x_title, x, chart.log_x) | {"crossing": "min"}
    native.set_x_axis(
        x_axis | ({"min": 0, "max": math.ceil(max(x))} if _counts_up(x, chart.log_x) else {})
    )
    y_axis = _axis(chart.y_title, y, chart.log_y, chart.near_one) | {"crossing": "min"}
    native.set_y_axis(y_axis | ({} if chart.top is None else {"min": 0, "max": chart.top}))
    return native, data


def _counts_up(x: list[float], logarithmic: bool) -> bool:
    """Whether an axis may run from 0 to the whole number where its data end."""
    return bool(x) and not logarithmic and 0 <= min(x) < max(x) / 5 and max(x) > 5


def _lines(chart: Chart) -> Iterator[Trace]:
    """A band becomes its two edges, and a named mark a line across the data."""
    for each in chart.traces:
        label = each.label or chart.y_title
        if each.kind == "band" and each.base is not None:
            yield Trace("dashes", f"{label}, low", each.x, each.base, each.colour)
            yield Trace("dashes", f"{label}, high", each.x, each.y, each.colour)
        else:
            yield Trace(each.kind, label, each.x, each.y, each.colour)
    x = _ends([each.x for each in chart.traces], chart.log_x)
    y = _ends([each.y for each in chart.traces], chart.log_y)
    for mark in chart.marks:
        if mark.label and mark.kind == "level":
            yield Trace("line", mark.label, x, [mark.at] * len(x), mark.colour)
        elif mark.label and mark.kind == "vertical":
            yield Trace("dashes", mark.label, [mark.at] * len(y), y, mark.colour)


def _stacked_bars(book: Book, chart: Chart, data_name: str) -> tuple[Any, BookSheet]:
    bars = chart.traces[:_MOST_SERIES]
    heights = [np.subtract(bar.y, 0 if bar.base is None else bar.base).tolist() for bar in bars]
    rows = list(zip(_shown(bars[0].x), *heights, strict=True))
    native = book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    data = _by_category(book, chart, data_name, native, SheetColumn(chart.x_title, PLAIN), rows)
    native.set_x_axis(_axis(chart.x_title) | {"major_gridlines": {"visible": False}})
    native.set_y_axis(_axis(chart.y_title))
    return native, data


def _named_rows(book: Book, chart: Chart, data_name: str) -> tuple[Any, BookSheet]:
    """Each trace gives a bar in each row where it has a value, and a range one for each end."""
    chart = replace(chart, traces=[end for each in chart.traces for end in _row_ends(each)])
    by_row = [
        {
            round(y): x
            for x, y in zip(_shown(each.x, chart.log_x), _shown(each.y), strict=True)
            if not math.isnan(y)
        }
        for each in chart.traces[:_MOST_SERIES]
    ]
    rows: list[tuple[Value, ...]] = [
        (name, *(values.get(at) for values in by_row)) for at, name in enumerate(chart.row_names)
    ]
    native = book.workbook.add_chart({"type": "bar"})
    data = _by_category(book, chart, data_name, native, SheetColumn("name", TEXT), rows)
    x = [x for values in by_row for x in values.values() if not math.isnan(x)]
    x_axis = _axis(chart.x_title, x, chart.log_x) | {"label_position": "next_to"}
    native.set_x_axis(x_axis | ({"crossing": "min"} if chart.log_x else {}))
    native.set_y_axis({"reverse": True, "label_position": "low", "crossing": "max"})
    return native, data


def _row_ends(trace: Trace) -> list[Trace]:
    if trace.base is None:
        return [trace]
    low = replace(trace, label=f"{trace.label}, low", x=trace.base)
    return [low, replace(trace, label=f"{trace.label}, high", colour=trace.colour - 1)]


def _by_category(
    book: Book, chart: Chart, data_name: str, native: Any, first: SheetColumn, rows: list[Any]
) -> BookSheet:
    traces = chart.traces[:_MOST_SERIES]
    columns = [first, *(SheetColumn(each.label or "value", PLAIN) for each in traces)]
    data = book.table_sheet(data_name, columns, rows)
    for at, trace in enumerate(traces, 1):
        native.add_series(
            {
                "name": [data.worksheet.name, 0, at],
                "categories": [data.worksheet.name, 1, 0, len(rows), 0],
                "values": [data.worksheet.name, 1, at, len(rows), at],
                "fill": {"color": _colour(trace)},
                "gap": 40,
            }
        )
    return data


def _axis(
    title: str, values: Numbers = (), logarithmic: bool = False, near_one: bool = False
) -> dict[str, Any]:
    axis: dict[str, Any] = {"name": _literal(title), "name_font": _LETTERS, "num_font": _LETTERS}
    axis |= {"major_gridlines": _GRID, "num_format": PLAIN, "label_position": "low"}
    if len(values) and logarithmic:
        low, high = math.floor(math.log10(min(values))), math.floor(math.log10(max(values))) + 1
        axis |= {"log_base": 10, "min": 10.0**low, "max": 10.0**high}
        axis["num_format"] = "[>=1E+9]0E+00;[>=1]#,##0;General"
    elif len(values) and near_one and 0.9 < min(values) < 1 - 1e-13:
        step = 10.0 ** math.floor(math.log10(1 - min(values)))
        lowest = 1 - step * math.ceil(1.001 * (1 - min(values)) / step)
        axis |= {"min": lowest, "max": 1, "num_format": digits_for(lowest, CHANCE)}
    elif near_one:
        axis["max"] = 1
    return axis


def _shown(values: Numbers, logarithmic: bool = False) -> list[float]:
    return list(drawable(values, logarithmic).tolist())


def _ends(series: list[Numbers], logarithmic: bool) -> list[float]:
    values = [v for each in series for v in _shown(each, logarithmic) if not math.isnan(v)]
    return [min(values), max(values)] if values else []


def _colour(trace: Trace) -> str:
    return COLOURS[trace.colour % len(COLOURS)]


def _literal(text: str) -> str:
    """XlsxWriter would take a name such as "x!A1" for a cell."""
    return printable(text)[:250].replace("!", "!\N{WORD JOINER}")
