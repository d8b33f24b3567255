"""Showing a page on a console, however narrow, piped or old."""

import textwrap

from rich.console import Console
from rich.table import Table
from rich.text import Text

from predict.reports.page import Bullets, Grid, Heading, Page, Paragraph, printable

_WIDEST = 100
_GAP = 2
_NARROWEST_TEXT_COLUMN = 13


def show(page: Page) -> None:
    """Print a page on standard output."""
    console = Console(markup=False, emoji=False, highlight=False)
    console.width = max(min(console.width, _WIDEST), 20)
    _wrap(console, page.title, style="bold")
    previous = None
    for block in page.blocks:
        if isinstance(block, Heading | Grid) and not isinstance(previous, Heading):
            console.line()
        match block:
            case Heading(text):
                _wrap(console, text, style="bold")
            case Paragraph(text):
                if isinstance(previous, Grid | Bullets):
                    console.line()
                _wrap(console, text)
            case Bullets(items):
                for item in items:
                    _wrap(console, item, bullet="- ")
            case Grid():
                _show_grid(console, block)
        previous = block


def _wrap(console: Console, text: str, style: str | None = None, bullet: str = "") -> None:
    lines = textwrap.fill(
        printable(text),
        console.width,
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_on_hyphens=False,
    )
    console.out(lines, style=style)


def _show_grid(console: Console, grid: Grid) -> None:
    header = grid.header or ("",) * len(grid.align)
    least = [
        _least_width(title, cells, side)
        for title, cells, side in zip(header, zip(*grid.rows, strict=True), grid.align, strict=True)
    ]
    if sum(least) + _GAP * (len(least) - 1) > console.width:
        _show_as_list(console, header, grid)
        return
    widths = _share_out(console.width - _GAP * (len(least) - 1), least, header, grid)
    # The last column keeps its gap too: without it, rich 13 miscounts the width and cuts numbers.
    table = Table(box=None, show_header=bool(grid.header), padding=(0, _GAP, 0, 0))
    for title, side, width in zip(header, grid.align, widths, strict=True):
        table.add_column(
            Text(printable(title)),
            justify="left" if side == "l" else "right",
            overflow="fold",
            width=width,
        )
    for row in grid.rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    for line in console.render_lines(
        table, console.options.update_width(console.width + _GAP), pad=False
    ):
        console.out("".join(segment.text for segment in line).rstrip())


def _least_width(title: str, cells: tuple[str, ...], side: str) -> int:
    """Text may wrap, but a number is never cut."""
    widest = max(len(printable(cell)) for cell in cells)
    if side == "l":
        widest = min(widest, _NARROWEST_TEXT_COLUMN)
    return max(1, widest, *(len(word) for word in title.split()))


def _share_out(room: int, least: list[int], header: tuple[str, ...], grid: Grid) -> list[int]:
    """Widen the columns toward their cells' width, narrowest first, then toward their titles'."""
    widths = list(least)
    cells = [max(len(printable(cell)) for cell in each) for each in zip(*grid.rows, strict=True)]
    while sum(widths) < room and (short := [i for i, w in enumerate(widths) if w < cells[i]]):
        widths[min(short, key=widths.__getitem__)] += 1
    for i, title in enumerate(header):
        if 0 < len(title) - widths[i] <= room - sum(widths):
            widths[i] = len(title)
    return widths


def _show_as_list(console: Console, header: tuple[str, ...], grid: Grid) -> None:
    for row in grid.rows:
        pairs = (f"{title} {cell}".strip() for title, cell in zip(header, row, strict=True) if cell)
        _wrap(console, "; ".join(pairs), bullet="- ")
