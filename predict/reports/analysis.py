"""Writing a trend, fit, forecast, tracking or calibration as a page, workbook or picture."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from predict.calibration.result import Calibration
from predict.files.writing import format_of, write_whole
from predict.forecasting.backtest import Backtest
from predict.forecasting.result import Forecast
from predict.growth.fitting import Fits
from predict.growth.trend import Trend
from predict.reports.charts.calibrate import calibration_charts
from predict.reports.charts.chart import Chart
from predict.reports.charts.fit import fit_charts
from predict.reports.charts.forecast import forecast_charts
from predict.reports.charts.track import tracking_charts
from predict.reports.charts.trend import trend_charts
from predict.reports.page import Grid, Heading, Page
from predict.reports.presenting import _function as named_function
from predict.reports.presenting import charts_of
from predict.reports.views.calibrate import calibrate_document, calibrate_page
from predict.reports.views.fit import fit_document, fit_page
from predict.reports.views.forecast import forecast_page
from predict.reports.views.forecast_document import forecast_document
from predict.reports.views.track import track_document, track_page
from predict.reports.views.trend import trend_document, trend_page
from predict.results import Result
from predict.tracking.observed import Tracking

SUFFIXES = (".html", ".xlsx", ".png", ".svg")

Analysis = Result | Trend | Fits | Forecast | Tracking | Calibration


@dataclass(frozen=True)
class _Content:
    page: Page
    figures: dict[str, Any]
    charts: list[Chart]
    inputs: Iterable[str | Path]


def write_report(
    result: Analysis,
    path: str | Path,
    *,
    backtest: Backtest | None = None,
    inputs: Iterable[str | Path] = (),
) -> None:
    """Write a result as .html, .xlsx, .png or .svg, whole or not at all.

    A forecast may bring its `backtest`. Neither the result's own files nor `inputs` are replaced.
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


def _content(result: Analysis, backtest: Backtest | None) -> _Content:
    if isinstance(result, Result):
        if backtest is not None:
            result = replace(result, backtest=backtest)  # type: ignore[type-var]
        page = named_function("views", getattr(result, "REPORT_PAGE", result.PAGE))(result)
        return _Content(page, result.to_dict(), charts_of(result), result.input_files)
    if isinstance(result, Calibration):
        charts = calibration_charts(result)
        return _Content(
            calibrate_page(result), calibrate_document(result), charts, [result.history]
        )
    files: list[str | Path] = [result.data.source]
    if isinstance(result, Trend):
        return _Content(trend_page(result), trend_document(result), trend_charts(result), files)
    if isinstance(result, Fits):
        return _Content(fit_page(result, True), fit_document(result), fit_charts(result), files)
    if isinstance(result, Forecast):
        page, figures = forecast_page(result, backtest), forecast_document(result, backtest)
        return _Content(page, figures, forecast_charts(result, backtest), files)
    figures = track_document(result)
    del figures["updated"]["components"], figures["updated"]["standings"]
    files += result.prior.model.project.files
    return _Content(track_page(result, None), figures, tracking_charts(result), files)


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
