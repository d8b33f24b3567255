"""Failure data as the combination reads them: a few dozen counts over a time of 1."""

from dataclasses import dataclass

import numpy as np

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import Rows

_BINS = 48
_CUTS = np.arange(2, 10) / 10  # when past forecasts are made
_AHEAD = 0.5  # how far they look, over the time until then
_ROUNDING = 1e-9  # so that a change of unit moves nothing across an edge


@dataclass(frozen=True, eq=False)
class Record:
    edges: Array  # from 0 to 1
    counts: Array
    scatter: float  # the variance of a count over its mean; 1 for a Poisson process
    cuts: Rows  # the edge at which each past forecast is made
    stops: Rows  # and the edge to which it looks

    @classmethod
    def of(cls, data: FailureData) -> "Record":
        times, edges = data.times / data.end, np.linspace(0, 1, _BINS + 1)
        if data.kind == "counts":
            kept = _at_or_after(times, edges[1:]) if times.size > _BINS else slice(None)
            edges = np.unique(np.append(0.0, times[kept]))
        rows = np.minimum(np.searchsorted(times, edges[1:] + _ROUNDING), times.size)
        counts = np.diff(np.append(0.0, np.cumsum(data.counts))[rows], prepend=0.0)
        cuts = np.unique(_at_or_after(edges, _CUTS))
        cuts = cuts[cuts < counts.size]
        stops = _at_or_after(edges, edges[cuts] * (1 + _AHEAD))
        return cls(edges, counts, _scatter(counts, np.diff(edges)), cuts, stops)

    @property
    def outcomes(self) -> Array:
        """The failures that came in each past forecast's horizon."""
        totals = np.append(0.0, np.cumsum(self.counts))
        return np.asarray(totals[self.stops] - totals[self.cuts])

    def evidence(self, memory: float) -> Array:
        """What each bin counts for: a column for each past forecast, and the last for now."""
        ages = 1 - self.edges[1:, None] / np.append(self.edges[self.cuts], 1.0)
        weights = np.where(ages >= 0, np.exp(-np.abs(ages) / memory), 0.0)
        # Scaled to the effective sample size, so that a weighted count has its true variance.
        return np.asarray(weights * weights.sum(axis=0) / (weights**2).sum(axis=0) / self.scatter)


def _at_or_after(edges: Array, times: Array) -> Rows:
    return np.minimum(np.searchsorted(edges, times - _ROUNDING), edges.size - 1)


def _scatter(counts: Array, lengths: Array) -> float:
    """From how far each rate is off the mean of its neighbours, which a smooth trend spares."""
    rates = counts / lengths
    off = rates[1:-1] - (rates[:-2] + rates[2:]) / 2
    local = (counts[:-2] + counts[1:-1] + counts[2:]) / (lengths[:-2] + lengths[1:-1] + lengths[2:])
    variances = local * (1 / lengths[1:-1] + (1 / lengths[:-2] + 1 / lengths[2:]) / 4)
    # A steep start bends too sharply to pass for a straight line.
    used = (variances > 0) & (np.arange(off.size) >= counts.size // 12)
    # Two Poisson-like terms are added, to steady the estimate from a short record.
    return max(1.0, float(((off[used] ** 2 / variances[used]).sum() + 2) / (used.sum() + 2)))
