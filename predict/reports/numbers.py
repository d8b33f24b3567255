"""Numbers as text, with no more digits than mean something."""

import math
from collections.abc import Callable

from predict.plurals import count as count

UNBOUNDED = "unbounded"
UNDEFINED = "-"


def figure(value: float | None, digits: int = 3) -> str:
    """A number to a few significant digits: 10,200 or 0.906 or 9.82e-05."""
    if value is None or math.isnan(value):
        return UNDEFINED
    if math.isinf(value):
        return UNBOUNDED
    rounded = float(f"{value:.{digits}g}")
    if 10 ** (digits - 1) <= abs(rounded) < 1e9:
        return f"{rounded:,.0f}"
    return f"{value:.{digits}g}"


def probability(value: float | None, digits: int = 2) -> str:
    """An availability or reliability, to some digits of its distance from 1. Never rounds to 1."""
    if value is None or math.isnan(value):
        return UNDEFINED
    if value >= 1:
        return "1"
    if value < 0.9:
        return f"{value:.{digits + 1}g}"
    return f"{value:.{min(digits - 1 - math.floor(math.log10(1 - value)), 16)}f}"


def percent(share: float | None) -> str:
    """A share as a percentage that is 0% or 100% only when it is exactly that."""
    if share is None or math.isnan(share):
        return UNDEFINED
    if 0 < share < 0.001:
        return "<0.1%"
    if 0.995 <= share < 1:
        return ">99%"
    return f"{100 * share:.1f}%" if 0 < share < 0.01 else f"{100 * share:.0f}%"


def span(
    low: float | None, high: float | None, show: Callable[[float | None], str] = figure
) -> str:
    """Bounds as "low to high"."""
    return f"{show(low)} to {show(high)}"


def bounds_label(confidence: float) -> str:
    """Such as "90% bounds"."""
    return f"{100 * confidence:g}% bounds"
