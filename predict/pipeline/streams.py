"""Defects or failures by month, with their bounds, for any sum of parts.

Parts that share their errors and their profile merge into one stream, so that splitting a
component changes nothing and a thousand alike cost no more than one.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from predict.formulas.arrays import Array, Values
from predict.formulas.counts import poisson_bounds
from predict.formulas.profile import cumulative_hazard, hours_by, share_found
from predict.pipeline.draws import (
    DRAWS,
    NormalScores,
    Revision,
    Spread,
    aligned_scores,
    central_interval,
    count_axis,
    normal_lattice,
)

_PERIODS_AT_ONCE = 24

Bounds = tuple[float, float]


class Errors(NamedTuple):
    """The sigmas of the lognormal errors on an amount."""

    size: float
    density: float
    growth: float
    severe: float = 0.0
    restore: float = 0.0
    most_severe: float = math.inf  # the log of the factor that would make every failure severe
    revision: Revision | None = None

    def factor(self, scores: NormalScores, testing: bool = False) -> Array:
        """What each draw multiplies the amount by."""
        if self.revision:
            log = (self.revision.testing if testing else self.revision.fielded)[scores.places]
        else:
            log = self.size * scores.size + self.density * scores.density
        severe = np.minimum(self.severe * scores.severe, self.most_severe)
        return np.exp(log + severe + self.restore * scores.restore)

    def growth_factor(self, scores: NormalScores) -> Array:
        revision = self.revision
        return np.exp(revision.growth[scores.places] if revision else self.growth * scores.growth)


class Shape(NamedTuple):
    """How an amount is spread over the project's months, and how uncertain it is.

    With `fleet_hours` the growth period is in those hours, and not in months. With no growth rate,
    the amount is a constant rate per operating hour.
    """

    errors: Errors
    release_month: int
    growth_rate: float
    growth_period: float
    growth_shape: float
    fleet_hours: tuple[float, ...] = ()

    @property
    def growth_sigma(self) -> float:
        return self.errors.growth

    @property
    def weight(self) -> float:
        """What the amount counts for beside others: a constant rate, for its first year."""
        return 1.0 if self.growth_rate else float(self.share_by(12.0))

    def share(self, months: Values, growth_factor: Values = 1.0) -> Array:
        """The share of the amount that falls in each of these months."""
        return self.share_between(months - 1, months, growth_factor)

    def share_by(self, months: Values, growth_factor: Values = 1.0) -> Array:
        """The share up to each of these times, which may be fractions of months."""
        return self.share_between(0.0, months, growth_factor)

    def share_between(self, starts: Values, ends: Values, growth_factor: Values = 1.0) -> Array:
        early, late = self.age(starts), self.age(ends)
        if not self.growth_rate:
            return np.asarray((late - early) * np.ones_like(growth_factor))
        before, after = (
            cumulative_hazard(age, self.growth_rate, self.growth_period, self.growth_shape)
            for age in (early, late)
        )
        further = after - before
        if (
            before.shape == further.shape == (before.size, 1)
            and np.ptp(further) <= 1e-12 * further.min()
        ):
            further = further[:1]  # the same in every period, which halves the work on the draws
        return share_found(before * growth_factor, further * growth_factor)

    def age(self, months: Values) -> Values:
        """The time since the release, in the unit of the growth period."""
        if not self.fleet_hours:
            return months - self.release_month
        return hours_by(months, self.fleet_hours) - hours_by(self.release_month, self.fleet_hours)


Streams = tuple[tuple[Shape, float], ...]
Key = TypeVar("Key", Shape, Errors)


def merged(amounts: Iterable[tuple[Key, float]]) -> tuple[tuple[Key, float], ...]:
    sums: defaultdict[Key, float] = defaultdict(float)
    for key, amount in amounts:
        if amount:
            sums[key] += amount
    return tuple(sums.items())


def by_month(streams: Streams, months: Array) -> Array:
    return between(streams, months - 1, months)


def between(streams: Streams, starts: Array, ends: Array) -> Array:
    amounts = (amount * shape.share_between(starts, ends) for shape, amount in streams)
    return sum(amounts, np.zeros(len(ends)))


def sampled(streams: Streams, starts: Array, ends: Array, scores: NormalScores) -> Array:
    """A row for each period, a column for each draw."""
    samples = np.zeros((len(ends), len(scores.growth)))
    for shape, amount in streams:
        growth = shape.errors.growth_factor(scores)
        shares = shape.share_between(starts[:, None], ends[:, None], growth)
        shares *= amount * shape.errors.factor(scores)
        samples += shares
    return samples


def shipped_by(streams: Streams, month: float) -> Streams:
    return tuple(each for each in streams if each[0].release_month < month)


def scores_for(streams: Streams) -> NormalScores:
    return _aligned((shape.errors, amount * shape.weight) for shape, amount in streams)


def _sampled_by_release(streams: Streams, starts: Array, ends: Array) -> Iterator[Array]:
    """Rows of samples. The draws suit what has shipped, so a release moves no earlier bound."""
    shipped = np.searchsorted(sorted(shape.release_month for shape, _ in streams), ends)
    cuts = {
        *(np.flatnonzero(np.diff(shipped)) + 1).tolist(),
        *range(0, len(ends), _PERIODS_AT_ONCE),
    }
    for first, last in pairwise(sorted({*cuts, len(ends)})):
        some = shipped_by(streams, ends[first])
        yield sampled(some, starts[first:last], ends[first:last], scores_for(some))


def _aligned(amounts: Iterable[tuple[Errors, float]]) -> NormalScores:
    errors, weights = zip(*amounts, (Errors(0, 0, 0), 1e-300), strict=True)
    sigmas = [(each.size, each.density, each.severe, each.restore) for each in errors]
    size, density, severe, restore = np.average(sigmas, axis=0, weights=weights).tolist()
    if any(each.revision for each in errors):
        severe = restore = 0.0  # a revision's draws lie on the axes as they are
    return aligned_scores(size, density, severe, restore)


def _as_shares(
    amounts: tuple[tuple[Key, float], ...],
) -> tuple[tuple[tuple[Key, float], ...], float]:
    """Shares of the total, rounded so that amounts in proportion get the same bounds from cache."""
    total = sum(amount for _, amount in amounts)
    return tuple((key, float(f"{amount / total:.12g}")) for key, amount in amounts), total


def with_bounds(streams: Streams, starts: Array, ends: Array, confidence: float) -> Array:
    """Three rows: the point values by period, and their low and high bounds."""
    if not streams:
        return np.zeros((3, len(ends)))
    point, (shares, total) = between(streams, starts, ends), _as_shares(streams)
    periods = tuple(zip(starts.tolist(), ends.tolist(), strict=True))
    low, high = total * _unit_bounds(shares, periods, confidence)
    # Near the month that a profile is highest for, any error in the growth rate lowers it, so the
    # point can lie outside the central interval.
    return np.array([point, np.minimum(low, point), np.maximum(high, point)])


@lru_cache(maxsize=256)
def _unit_bounds(streams: Streams, periods: tuple[Bounds, ...], confidence: float) -> Array:
    starts, ends = np.array(periods).T
    chunks = _sampled_by_release(streams, starts, ends)
    return np.hstack([central_interval(samples, confidence) for samples in chunks])


def count_bounds(streams: Streams, starts: Array, ends: Array, confidence: float) -> Array:
    """Two rows: bounds on each period's count, which is Poisson about its uncertain expectation."""
    chunks = _sampled_by_release(streams, starts, ends)
    return np.hstack([poisson_bounds(expected, confidence, count_axis()) for expected in chunks])


def total_bounds(
    amounts: Iterable[tuple[Errors, float]], confidence: float, testing: bool
) -> Bounds:
    """Bounds on a sum of amounts, whatever their profiles."""
    if not (sums := merged(amounts)):
        return 0.0, 0.0
    shares, total = _as_shares(sums)
    low, high = _unit_total_bounds(shares, confidence, testing)
    return total * min(low, 1), total * max(high, 1)


@lru_cache(maxsize=256)
def _unit_total_bounds(
    shares: tuple[tuple[Errors, float], ...], confidence: float, testing: bool
) -> list[float]:
    scores = _aligned(shares)
    samples = sum((s * errors.factor(scores, testing) for errors, s in shares), np.zeros(DRAWS))
    return [float(bound) for bound in central_interval(samples[None], confidence)[:, 0]]


def shares_of_spread(streams: Streams, month: int, spread: Spread) -> dict[str, float]:
    """Each error's share of the variance of a month's logarithm, taking one error at a time."""
    normal, months = normal_lattice()[0], np.array([float(month)])
    none = NormalScores(*[np.zeros_like(normal)] * 5)  # type: ignore[arg-type]
    size = spread.size or 1.0
    alone = {
        "scope": none._replace(size=spread.scope / size * normal),
        "sizing": none._replace(size=spread.sizing / size * normal),
        "density": none._replace(density=normal),
        "growth_rate": none._replace(growth=normal),
    }
    if any(shape.errors.severe for shape, _ in streams):
        alone["severe_fraction"] = none._replace(severe=normal)
    variances = {
        name: float(np.log(np.maximum(sampled(streams, months - 1, months, scores), 1e-300)).var())
        for name, scores in alone.items()
    }
    total = sum(variances.values())
    return {name: round(v / total, 12) if total > 1e-20 else 0.0 for name, v in variances.items()}
