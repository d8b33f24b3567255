"""A page and its pictures as one HTML file that needs nothing else."""

from collections.abc import Iterable
from pathlib import Path

import jinja2
from markupsafe import Markup

from predict import __version__
from predict.reports.charts.chart import Chart
from predict.reports.page import Page, Picture, printable


def add_charts(page: Page, charts: Iterable[Chart]) -> None:
    from predict.reports.charts.drawing import inline_svg

    page.blocks += [Picture(c.title, inline_svg(c), wide=bool(c.row_names)) for c in charts]


def render(page: Page, footer: str = f"Made by predict {__version__}.") -> str:
    return _fill("page.html", page, footer=footer)


def render_fragment(page: Page) -> str:
    """The page without a head, to stand inside a notebook. Its few styles reach nothing else."""
    return _fill("fragment.html", page)


def _fill(template: str, page: Page, **values: str) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    blocks = [(type(block).__name__, block) for block in page.blocks]
    return environment.get_template(template).render(title=page.title, blocks=blocks, **values)
