"""Failure data as the combination reads them: a few dozen counts, with time scaled to 1."""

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
class BinnedCounts:
    edges: Array  # from 0 to 1
    counts: Array
    dispersion: float  # the index of dispersion: a count's variance over its mean, 1 if Poisson
    cuts: Rows  # the edge at which each past forecast is made
    stops: Rows  # and the edge to which it looks

    @classmethod
    def of(cls, data: FailureData) -> "BinnedCounts":
        times, edges = data.times / data.end, np.linspace(0, 1, _BINS + 1)
        if data.kind == "counts":
            kept = _at_or_after(times, edges[1:]) if times.size > _BINS else slice(None)
            edges = np.unique(np.append(0.0, times[kept]))
        rows = np.minimum(np.searchsorted(times, edges[1:] + _ROUNDING), times.size)
        counts = np.diff(np.append(0.0, np.cumsum(data.counts))[rows], prepend=0.0)
        cuts = np.unique(_at_or_after(edges, _CUTS))
        cuts = cuts[cuts < counts.size]
        stops = _at_or_after(edges, edges[cuts] * (1 + _AHEAD))
        return cls(edges, counts, _dispersion(counts, np.diff(edges)), cuts, stops)

    @property
    def outcomes(self) -> Array:
        """The failures that came in each past forecast's horizon."""
        totals = np.append(0.0, np.cumsum(self.counts))
        return np.asarray(totals[self.stops] - totals[self.cuts])

    def evidence(self, memory: float) -> Array:
        """Each bin's weight in the likelihood: a column for each past forecast, the last for now.

        With w = exp(-age / memory), the weight is w sum(w) / sum(w^2) / dispersion. So the weights
        add up to the effective sample size, and a weighted count has its true variance.

        References
        ----------
        Kish (1965), Survey Sampling. Wedderburn (1974), Biometrika 61, on quasi-likelihood.
        """
        ages = 1 - self.edges[1:, None] / np.append(self.edges[self.cuts], 1.0)
        weights = np.where(ages >= 0, np.exp(-np.abs(ages) / memory), 0.0)
        return np.asarray(
            weights * weights.sum(axis=0) / (weights**2).sum(axis=0) / self.dispersion
        )


def _at_or_after(edges: Array, times: Array) -> Rows:
    return np.minimum(np.searchsorted(edges, times - _ROUNDING), edges.size - 1)


def _dispersion(counts: Array, lengths: Array) -> float:
    """The index of dispersion, from second differences, which a smooth trend leaves near 0.

    It is the mean of e^2 / var(e), where e is a bin's rate less the mean of its two neighbours'
    and var(e) is that of Poisson counts.

    References
    ----------
    Gasser, Sroka and Jennen-Steinmetz (1986), Biometrika 73.
    """
    rates = counts / lengths
    off = rates[1:-1] - (rates[:-2] + rates[2:]) / 2
    local = (counts[:-2] + counts[1:-1] + counts[2:]) / (lengths[:-2] + lengths[1:-1] + lengths[2:])
    variances = local * (1 / lengths[1:-1] + (1 / lengths[:-2] + 1 / lengths[2:]) / 4)
    # A steep start bends too sharply to pass for a straight line.
    used = (variances > 0) & (np.arange(off.size) >= counts.size // 12)
    # Two Poisson-like terms are added, to steady the estimate from a short record.
    return max(1.0, float(((off[used] ** 2 / variances[used]).sum() + 2) / (used.sum() + 2)))
