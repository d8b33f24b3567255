"""Drawing charts with matplotlib, as SVG or PNG."""

import io
import math
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from predict.reports.charts.chart import COLOURS, Chart, Mark, Trace, drawable, log_limits
from predict.reports.page import printable

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.family": ["DejaVu Sans", "sans-serif"],
    "svg.fonttype": "none",
    "svg.hashsalt": "predict",
    "text.parse_math": False,  # a "$" in a name is only a "$"
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 10,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#E4E4E4",
    "legend.frameon": False,
    "legend.fontsize": 8,
}
_NO_METADATA = {
    "svg": dict.fromkeys(["Date", "Creator", "Format", "Type"]),
    "png": {"Software": None},
}
_DASHES = ("-", "--", "-.", ":")
_WIDTH, _HEIGHT, _ROW_HEIGHT = 5.2, 3.5, 0.21  # inches
_LONGEST_NAME = 64


class StyledFigure(Figure):
    """Keeps its style when a user saves it, and shows in a notebook that has not loaded pyplot."""

    def draw(self, renderer: RendererBase) -> None:
        with _style():  # ticks and their labels are made only now
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        return _saved(self, "png")


def inline_svg(chart: Chart) -> str:
    """One chart, to stand inside a page."""
    with _style():
        figure = Figure(_size(chart))
        _draw(figure, chart, (0, 0, *_size(chart)))
        svg = _saved(figure, "svg").decode()
    # A page needs no prologue, namespaces or group ids, and the ids would repeat.
    return re.sub(r' xmlns(?::xlink)?="[^"]*"|(?<=<g) id="[^"]*"', "", svg[svg.index("<svg") :])


def picture(charts: Sequence[Chart], title: str, file_format: str) -> bytes:
    """All the charts on one "png" or "svg" picture."""
    with _style():
        return _saved(whole_figure(charts, title), file_format)


def whole_figure(charts: Sequence[Chart], title: str) -> Figure:
    """All the charts on one figure: two to a row, or one where its rows have names."""
    rows: list[list[Chart]] = []
    for chart in charts:
        if rows and len(rows[-1]) == 1 and not (chart.row_names or rows[-1][0].row_names):
            rows[-1].append(chart)
        else:
            rows.append([chart])
    top = sum(_size(row[0])[1] for row in rows)
    width = max((len(row) * _size(row[0])[0] for row in rows), default=_WIDTH)
    lines = textwrap.wrap(printable(title), int(width * 10.5), max_lines=3, placeholder=" ...")
    height = top + 0.2 + 0.2 * len(lines)
    with _style():
        figure = StyledFigure((width, height))
        figure.suptitle("\n".join(lines), x=0.01, y=1 - 0.08 / height, ha="left", size=11)
        for row in rows:
            top -= _size(row[0])[1]
            for column, chart in enumerate(row):
                _draw(figure, chart, (column * _WIDTH, top, *_size(chart)))
        return figure


def _size(chart: Chart) -> tuple[float, float]:
    if chart.row_names:
        return 2 * _WIDTH, _ROW_HEIGHT * len(chart.row_names) + 1.5
    return _WIDTH, _HEIGHT


@contextmanager
def _style() -> Iterator[None]:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _saved(figure: Figure, file_format: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=file_format, dpi=130, metadata=_NO_METADATA[file_format])
    return content.getvalue()


def _draw(figure: Figure, chart: Chart, box: tuple[float, float, float, float]) -> None:
    """Margins are set by rule, since measuring the text would double the time."""
    names = [_shortened(name) for name in chart.row_names]
    labels = ({t.label for t in chart.traces} | {m.label for m in chart.marks}) - {""}
    longest = max((len(_shortened(label)) for label in labels), default=1)
    columns = max(1, min(4, int((box[2] - 0.5) / (0.55 + 0.062 * longest))))
    left = 0.3 + 0.07 * max(map(len, names)) if names else 0.95 + 0.3 * chart.near_one
    bottom = 0.6 + 0.19 * math.ceil(len(labels) / columns)
    width, height = figure.get_size_inches()
    axes = figure.add_axes(
        (
            (box[0] + left) / width,
            (box[1] + bottom) / height,
            (box[2] - left - 0.3) / width,
            (box[3] - bottom - 0.35) / height,
        )
    )
    handles = {trace.label: _trace(axes, trace, chart) for trace in chart.traces}
    handles |= {mark.label: _mark(axes, mark) for mark in chart.marks}
    handles.pop("", None)
    axes.set_title(printable(chart.title), y=1.02)
    axes.set_xlabel(printable(chart.x_title))
    axes.set_ylabel(printable(chart.y_title))
    _scale(axes, axes.xaxis, chart.log_x)
    if names:
        axes.set_yticks(range(len(names)), names)
        axes.set_ylim(len(names) - 0.4, -0.6)
    elif not (chart.near_one and _scale_by_nines(axes, chart)):
        _scale(axes, axes.yaxis, chart.log_y)
        if limits := log_limits(chart):
            axes.set_ylim(*limits)
        elif chart.top is not None:
            axes.set_ylim(0, chart.top)
    if handles:
        figure.legend(
            list(handles.values()),
            [_shortened(label) for label in handles],
            loc="lower center",
            ncols=columns,
            bbox_to_anchor=((box[0] + box[2] / 2) / width, box[1] / height),
        )


def _shortened(text: str) -> str:
    text = printable(" ".join(text.split())).lstrip("_")
    half = _LONGEST_NAME // 2
    return text if len(text) <= _LONGEST_NAME else f"{text[: half - 6]}...{text[-half - 3 :]}"


def _trace(axes: Axes, trace: Trace, chart: Chart) -> Any:
    x, y = drawable(trace.x, chart.log_x), drawable(trace.y, chart.log_y)
    log_base = chart.log_x if trace.kind == "rows" else chart.log_y
    base = np.zeros_like(y) if trace.base is None else drawable(trace.base, log_base)
    colour = COLOURS[trace.colour % len(COLOURS)]
    if trace.kind == "band":
        return axes.fill_between(x, base, y, color=colour, alpha=0.18, linewidth=0)
    if trace.kind in ("bars", "rows"):
        half = np.asarray(trace.width) / 2
        edges = (
            (x - half, x + half, base, y)
            if trace.kind == "bars"
            else (base + x * 0, x, y - half, y + half)
        )
        corners = np.array([(edges[a], edges[b]) for a, b in ((0, 2), (1, 2), (1, 3), (0, 3))])
        # One collection, since a patch for each bar is ten times slower.
        bars = PolyCollection(list(np.nan_to_num(corners.transpose(2, 0, 1))), facecolors=colour)
        bars.sticky_edges.y.append(0)
        axes.add_collection(bars)
        axes.autoscale_view()
        return bars
    if trace.kind == "points":
        return axes.plot(x, y, "o", color=colour, markersize=5 if len(x) < 40 else 2.2)[0]
    if trace.kind == "steps":
        return axes.step(x, y, where="post", color=colour, linewidth=1.1)[0]
    style = "--" if trace.kind == "dashes" else _DASHES[trace.colour // len(COLOURS) % len(_DASHES)]
    return axes.plot(x, y, color=colour, linestyle=style, marker="o" if len(x) == 1 else "")[0]


def _mark(axes: Axes, mark: Mark) -> Any:
    colour = COLOURS[mark.colour]
    if mark.kind == "stretch":
        return axes.axvspan(mark.at, mark.until, color=colour, alpha=0.14, linewidth=0)
    line = axes.axhline if mark.kind == "level" else axes.axvline
    return line(mark.at, color=colour, linestyle=":", linewidth=1.3)


def _scale(axes: Axes, axis: Axis, logarithmic: bool) -> None:
    low, high = axis.get_data_interval()
    if logarithmic and 0 < low < high < math.inf:
        (axes.set_xscale if axis is axes.xaxis else axes.set_yscale)("log")
        if high / low > 4:
            axis.set_major_locator(
                LogLocator(subs=(1, 2, 5) if high / low < 200 else (1,), numticks=9)
            )
        else:
            axis.set_major_locator(MaxNLocator(5))
        axis.set_minor_locator(NullLocator())
    else:
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(_tick))


def _scale_by_nines(axes: Axes, chart: Chart) -> bool:
    """Gives 0.999, 0.9999 and 0.99999 equal steps, if the chances span such steps."""
    low, high = axes.yaxis.get_data_interval()
    if not 0.5 < low < high <= 1 or 1 - low < 1e-11 or 1 - low < 10 * (1 - high):
        return False
    first = math.floor(-math.log10(1 - low))
    lines = [y for trace in chart.traces if trace.kind != "band" for y in trace.y if y < 1]
    highest = max(
        [*lines, *(mark.at for mark in chart.marks if mark.kind == "level")], default=high
    )
    last = math.ceil(-math.log10(max(1 - high, (1 - highest) / 2, 1e-12)))
    last = max(last, first + 1)
    axes.set_yscale("logit")
    nines = range(max(first, 1), last + 1, 1 + (last - first > 7))
    axes.set_yticks(
        [1 - 10.0**-n for n in nines], ["0." + "9" * n if n < 10 else f"1 - 1e-{n}" for n in nines]
    )
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_ylim(max(1 - 1.3 * 10.0**-first, 0.5), 1 - 10.0**-last)
    return True


def _tick(value: float, _: int | None) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e6:
        return f"{value:,.12g}"
    mantissa, exponent = f"{value:.6e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"
