"""A page and its pictures as one HTML file that needs nothing else."""

from collections.abc import Iterable
from pathlib import Path

import jinja2
from markupsafe import Markup

from predict import __version__
from predict.reports.charts.chart import Chart
from predict.reports.charts.drawing import inline_svg
from predict.reports.page import Page, Picture, printable


def add_charts(page: Page, charts: Iterable[Chart]) -> None:
    page.blocks += [Picture(c.title, inline_svg(c), wide=bool(c.row_names)) for c in charts]


def render(page: Page, footer: str = "") -> str:
    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    blocks = [(type(block).__name__, block) for block in page.blocks]
    return template.render(title=page.title, blocks=blocks, version=__version__, footer=footer)
