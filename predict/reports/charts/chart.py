"""A chart as plain data, which a page, a picture or a workbook can show."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from predict.formulas.arrays import Array

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED, GREEN, PINK, ORANGE, SKY, BLACK = range(len(COLOURS))

_BAND_REACH = 100  # how far beyond the lines, as a factor, a band is followed

Numbers = Array | Sequence[float]


@dataclass(frozen=True)
class Trace:
    """A band, and bars that do not start at 0, run from `base` to `y`. Rows run to `x`."""

    kind: Literal["line", "dashes", "steps", "points", "bars", "band", "rows"]
    label: str
    x: Numbers
    y: Numbers
    colour: int = BLUE
    base: Numbers | None = None
    width: Numbers | float = 0.8


@dataclass(frozen=True)
class Mark:
    """A level, a vertical line, or the stretch of x from `at` to `until`."""

    kind: Literal["level", "vertical", "stretch"]
    label: str
    at: float
    colour: int = BLACK
    until: float = 0.0


@dataclass(frozen=True)
class Chart:
    title: str
    x_title: str
    y_title: str
    traces: Sequence[Trace]
    marks: Sequence[Mark] = ()
    log_x: bool = False
    log_y: bool = False
    row_names: Sequence[str] = ()  # of y = 0, 1, ..., from the top down
    near_one: bool = False  # y is a chance, whose nines matter
    top: float | None = None  # where a plain y axis ends, if a band may run off it


def drawable(values: Numbers, logarithmic: bool = False) -> Array:
    """The values, with NaN for those that an axis cannot show."""
    numbers = np.asarray(values, dtype=float)
    usable = (abs(numbers) < 1e100) & ((numbers > 1e-100) | (not logarithmic))
    return np.where(usable, numbers, np.nan)


def log_limits(chart: Chart) -> tuple[float, float] | None:
    """The ends of a logarithmic y axis, where the whole of a band would flatten the lines."""
    lines = [trace.y for trace in chart.traces if trace.kind != "band"]
    lines.append([mark.at for mark in chart.marks if mark.kind == "level"])
    edges = [e for t in chart.traces if t.kind == "band" for e in (t.y, t.base) if e is not None]
    inner, outer = (drawable(np.concatenate(each), True) for each in (lines, lines + edges))
    if not chart.log_y or np.isnan(inner).all():
        return None
    low = max(np.nanmin(outer), np.nanmin(inner) / _BAND_REACH)
    high = min(np.nanmax(outer), np.nanmax(inner) * _BAND_REACH)
    return (low, high) if np.nanmin(outer) < low or np.nanmax(outer) > high else None
