"""Finding any result's page and charts, and showing them in a notebook."""

import importlib
from typing import TYPE_CHECKING, Any

from predict.reports.page import Page
from predict.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from predict.reports.charts.chart import Chart


def page_of(result: Result) -> Page:
    """The result as its command prints it."""
    page: Page = named_function("views", result.PAGE)(result)
    return page


def report_page_of(result: Result) -> Page:
    """The result as a file shows it, which may be at more length."""
    page: Page = named_function("views", getattr(result, "REPORT_PAGE", result.PAGE))(result)
    return page


def charts_of(result: Result) -> "list[Chart]":
    return list(named_function("charts", result.CHARTS)(result))


def figure_of(result: Result) -> "Figure":
    from predict.reports.charts.drawing import whole_figure

    return whole_figure(charts_of(result), page_of(result).title)


def notebook_html(result: Result) -> str:
    from predict.reports.html.rendering import render_fragment

    return render_fragment(page_of(result))


def named_function(folder: str, name: str) -> Any:
    """The function that a result names as "module.function", within a folder of `reports`."""
    module, _, function = name.rpartition(".")
    return getattr(importlib.import_module(f"predict.reports.{folder}.{module}"), function)
