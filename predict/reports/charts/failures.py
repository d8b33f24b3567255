"""What the charts of failure data share."""

import numpy as np

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.reports.charts.chart import BLACK, Chart, Trace

_MOST_POINTS = 1000
MOST_CURVES = 4
_RATE_PERIODS = 20


def data_charts(data: FailureData) -> list[Chart]:
    return [Chart("Cumulative failures", time_title(data), "failures", [observed_failures(data)])]


def time_unit(data: FailureData) -> str:
    return data.unit or "unit of time"


def time_title(data: FailureData) -> str:
    return f"time ({data.unit}s)" if data.unit else "time (the data's own unit)"


def thinned(values: Array) -> Array:
    kept = np.linspace(0, len(values) - 1, min(len(values), _MOST_POINTS)).round().astype(int)
    return np.asarray(values[kept])


def observed_failures(data: FailureData) -> Trace:
    times, found = thinned(data.times), thinned(np.cumsum(data.counts))
    if data.kind == "counts":
        return Trace("points", "observed", times, found, BLACK)
    return Trace("steps", "observed", [0, *times, data.end], [0, *found, data.failures], BLACK)


def observed_rates(data: FailureData) -> Trace:
    """Failures over time, in up to twenty periods that split no interval."""
    edges = np.linspace(0, data.end, _RATE_PERIODS + 1)
    if data.kind == "counts":
        ends = data.times[np.searchsorted(data.times, edges[1:]).clip(max=len(data.times) - 1)]
        edges = np.unique([0, *ends])
    period = (np.searchsorted(edges, data.times) - 1).clip(0, len(edges) - 2)
    rates = np.bincount(period, data.counts, len(edges) - 1) / np.diff(edges)
    return Trace("points", "observed, by period", (edges[1:] + edges[:-1]) / 2, rates, BLACK)
