"""A forecast's figures and times as text."""

import math
from collections.abc import Callable, Mapping

from predict.forecasting.predictive import Figure
from predict.reports.numbers import UNBOUNDED, figure


def time_text(time: float | None, unit: str | None, exact: bool = False) -> str:
    """Such as "36 days", or the bare number where the unit is not known."""
    number = f"{time:,.7g}" if exact else figure(time)
    return f"{number} {unit}{'s' * (number != '1')}" if unit else number


def in_unit(label: str, unit: str | None) -> str:
    return f"{label} ({unit}s)" if unit else label


def figure_rows(named: Mapping[str, Figure | None]) -> list[tuple[str, ...]]:
    return [(label, *cells(value)) for label, value in named.items() if value is not None]


def cells(value: Figure, text: Callable[[float], str] = figure) -> tuple[str, str, str]:
    """The median, the bounds and the mean."""
    bounds = ""
    if value.low is not None and value.high is not None:
        bounds = f"{text(value.low)} to {text(value.high)}"
        if math.isinf(value.high):
            bounds = UNBOUNDED if math.isinf(value.low) else f"{text(value.low)} or more"
    return text(value.median), bounds, "" if value.expected is None else text(value.expected)
