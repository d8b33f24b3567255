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
    page: Page = _function("views", result.PAGE)(result)
    return page


def charts_of(result: Result) -> "list[Chart]":
    return list(_function("charts", result.CHARTS)(result))


def figure_of(result: Result) -> "Figure":
    from predict.reports.charts.drawing import whole_figure

    return whole_figure(charts_of(result), page_of(result).title)


def notebook_html(result: Result) -> str:
    from predict.reports.html.rendering import render_fragment

    return render_fragment(page_of(result))


def _function(folder: str, name: str) -> Any:
    module, _, function = name.rpartition(".")
    return getattr(importlib.import_module(f"predict.reports.{folder}.{module}"), function)
