"""Writing any result as a page, a workbook or a picture."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from predict.errors import InputError
from predict.files.writing import format_of, write_whole
from predict.names import option
from predict.reports.page import Grid, Heading, Page
from predict.reports.presenting import charts_of, report_page_of
from predict.results import Result

SUFFIXES = (".html", ".xlsx", ".png", ".svg")


def write_report(
    result: Result,
    path: str | Path,
    *,
    backtest: Result | None = None,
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
    if backtest is not None:
        if not hasattr(result, "backtest"):
            raise InputError("this goes with a forecast only. Leave it out.", option("backtest"))
        result = replace(result, backtest=backtest)  # type: ignore[type-var]
    written: bytes | str
    if suffix == ".xlsx":
        from predict.reports.excel.analysis import result_workbook

        written = result_workbook(result)
    elif suffix == ".html":
        written = _html(result)
    else:
        from predict.reports.charts.drawing import picture

        written = picture(charts_of(result), report_page_of(result).title, suffix[1:])
    write_whole(path, written, [*result.input_files, *inputs])


def _html(result: Result) -> str:
    """The charts follow the opening sentences, and any verdict and doubts."""
    from predict.reports.html.rendering import add_charts, render

    whole = report_page_of(result)
    blocks = whole.blocks
    urgent = max((at for at, block in enumerate(blocks) if getattr(block, "tone", "")), default=0)
    tables = (at for at, block in enumerate(blocks) if at >= urgent and isinstance(block, Grid))
    opening = next(tables, len(blocks))
    opening -= opening > 0 and isinstance(blocks[opening - 1], Heading)
    page = Page(whole.title, blocks[:opening])
    add_charts(page, charts_of(result))
    page.blocks += blocks[opening:]
    return render(page)
