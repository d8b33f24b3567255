"""Charts that Excel draws itself, from cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.worksheet.worksheet import Worksheet

from predict.reports.charts.chart import COLOURS
from predict.reports.page import printable

ROWS_OF_A_CHART = 19


@dataclass(frozen=True)
class Plotted:
    """Two columns of a sheet, over the rows from `first` to `last`."""

    label: str
    x_column: int
    y_column: int
    first: int
    last: int
    colour: int = 0
    style: str = "line"  # or "dashes", or "points"

    def cells(self, sheet: Worksheet, column: int) -> Reference:
        return Reference(sheet, min_col=column, min_row=self.first, max_row=self.last)


def line_chart(
    data: Worksheet,
    lines: Sequence[Plotted],
    titles: Sequence[str],
    logarithmic: tuple[bool, bool] = (False, False),
) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker")
    for line in lines:
        values, x = line.cells(data, line.y_column), line.cells(data, line.x_column)
        series, colour = Series(values, x, title=printable(line.label)), _colour(line)
        series.smooth = False
        if line.style == "points":
            series.marker = Marker("circle", size=4, spPr=GraphicalProperties(solidFill=colour))
            series.graphicalProperties.line.noFill = True
        else:
            series.marker = Marker("none")
            series.graphicalProperties.line.solidFill = colour
            series.graphicalProperties.line.width = 12_000 if line.style == "dashes" else 22_000
            series.graphicalProperties.line.dashStyle = (
                "dash" if line.style == "dashes" else "solid"
            )
        chart.series.append(series)
    _dress(chart, titles)
    for axis, is_logarithmic in zip((chart.x_axis, chart.y_axis), logarithmic, strict=True):
        axis.scaling.logBase = 10 if is_logarithmic else None
        axis.crosses, axis.number_format = "min", "General"
    return chart


def bar_chart(data: Worksheet, bars: Sequence[Plotted], titles: Sequence[str]) -> BarChart:
    chart = BarChart(grouping="stacked", overlap=100, gapWidth=30)
    for bar in bars:
        series = Series(bar.cells(data, bar.y_column), title=printable(bar.label))
        series.graphicalProperties.solidFill = _colour(bar)
        chart.series.append(series)
    chart.set_categories(bars[0].cells(data, bars[0].x_column))
    _dress(chart, titles)
    chart.y_axis.number_format = "General"
    return chart


def _colour(plotted: Plotted) -> str:
    return COLOURS[plotted.colour % len(COLOURS)].removeprefix("#")


def _dress(chart: ScatterChart | BarChart, titles: Sequence[str]) -> None:
    for owner, title in zip((chart, chart.x_axis, chart.y_axis), titles, strict=True):
        owner.title = printable(title)
        owner.title.overlay = False  # type: ignore[union-attr]
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False  # newer versions of Excel hide the axes otherwise
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties()
            axis.majorGridlines.spPr.line.solidFill = "E4E4E4"
    chart.width, chart.height = 17, 9
    if len(chart.series) > 1 and chart.legend:
        chart.legend.position = "b"
    else:
        chart.legend = None
