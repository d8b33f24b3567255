"""Writing a trend, fit, forecast, tracking or calibration as a page, workbook or picture."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from predict.files.writing import format_of, write_whole
from predict.reports.charts.chart import Chart
from predict.reports.page import Grid, Heading, Page
from predict.reports.presenting import _function as named_function
from predict.reports.presenting import charts_of
from predict.results import Result

SUFFIXES = (".html", ".xlsx", ".png", ".svg")


@dataclass(frozen=True)
class _Content:
    page: Page
    figures: dict[str, Any]
    charts: list[Chart]
    inputs: Iterable[str | Path]


def write_report(
    result: Any,
    path: str | Path,
    *,
    backtest: Any = None,
    inputs: Iterable[str | Path] = (),
) -> None:
    """Write any result as a page, a workbook or a picture, whole or not at all.

    Parameters
    ----------
    result : what one of the package's functions gave, such as a trend, fits or a forecast.
    path : the file to write. Its name ends in .html, .xlsx, .png or .svg.
    backtest : a back-test to show with a forecast.
    inputs : files that must not be replaced, besides those that the result came from.

    Examples
    --------
    >>> data = predict.read_failures("examples/weekly_counts.csv")
    >>> predict.write_report(predict.trend(data), "trend.svg")
    """
    suffix = format_of(path, SUFFIXES)
    content = _content(result, backtest)
    written: bytes | str
    if suffix == ".xlsx":
        from predict.reports.excel.analysis import analysis_workbook

        written = analysis_workbook(content.page, content.figures, content.charts)
    elif suffix == ".html":
        written = _html(content)
    else:
        from predict.reports.charts.drawing import picture

        written = picture(content.charts, content.page.title, suffix[1:])
    write_whole(path, written, [*content.inputs, *inputs])


def _content(result: Any, backtest: Any) -> _Content:
    if isinstance(result, Result):
        if backtest is not None:
            result = replace(result, backtest=backtest)  # type: ignore[type-var]
        page = named_function("views", getattr(result, "REPORT_PAGE", result.PAGE))(result)
        figures = result.to_dict()
        for key in ("components", "standings"):  # each component would get its own sheets
            figures.get("updated", {}).pop(key, None)
        return _Content(page, figures, charts_of(result), result.input_files)
    name, charts, more = {
        "Calibration": ("calibrate", "calibration", []),
        "Trend": ("trend", "trend", []),
        "Fits": ("fit", "fit", [True]),
        "Forecast": ("forecast", "forecast", [backtest]),
        "Tracking": ("track", "tracking", [None]),
    }[type(result).__name__]
    tested = [backtest] * (name == "forecast")
    module = "forecast_document" if tested else name
    files = [result.history if name == "calibrate" else result.data.source]
    return _Content(
        named_function("views", f"{name}.{name}_page")(result, *more),
        named_function("views", f"{module}.{name}_document")(result, *tested),
        named_function("charts", f"{name}.{charts}_charts")(result, *tested),
        [*files, *(result.prior.model.project.files if name == "track" else ())],
    )


def _html(content: _Content) -> str:
    """The charts follow the opening sentences."""
    from predict.reports.html.rendering import add_charts, render

    blocks = content.page.blocks
    opening = next((at for at, block in enumerate(blocks) if isinstance(block, Grid)), len(blocks))
    opening -= opening > 0 and isinstance(blocks[opening - 1], Heading)
    page = Page(content.page.title, blocks[:opening])
    add_charts(page, content.charts)
    page.blocks += blocks[opening:]
    return render(page)
