"""Defects by month, with their bounds, for any sum of parts.

Parts that share an error and a profile merge into one stream, so that splitting a component
changes nothing and a thousand alike cost no more than one.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from predict.formulas.arrays import Array, Values
from predict.formulas.profile import fielded_share
from predict.pipeline.draws import DRAWS, Draws, Spread, central_interval, normal_lattice

_MONTHS_AT_ONCE = 24


class Shape(NamedTuple):
    density_sigma: float
    growth_rate: float
    growth_months: int
    release_month: int

    def share(self, months: Values, growth_factor: Values = 1.0) -> Array:
        rate = self.growth_rate * growth_factor
        return fielded_share(months - self.release_month, rate, self.growth_months)


Streams = tuple[tuple[Shape, float], ...]


def merged(amounts: Iterable[tuple[Shape, float]]) -> Streams:
    sums: defaultdict[Shape, float] = defaultdict(float)
    for shape, amount in amounts:
        if amount:
            sums[shape] += amount
    return tuple(sorted(sums.items()))


def by_month(streams: Streams, months: Array) -> Array:
    return sum((amount * shape.share(months) for shape, amount in streams), np.zeros(len(months)))


def with_bounds(streams: Streams, months: Array, spread: Spread) -> Array:
    """Three rows: the point values by month, and their low and high bounds."""
    point, total = by_month(streams, months), sum(amount for _, amount in streams)
    if not total:
        return np.zeros((3, len(months)))
    shares = tuple((shape, float(f"{amount / total:.12g}")) for shape, amount in streams)
    low, high = total * _unit_bounds(shares, tuple(months.tolist()), spread)
    # Near the month that a profile is highest for, any error in the growth rate lowers it, so the
    # point can lie outside the central interval.
    return np.array([point, np.minimum(low, point), np.maximum(high, point)])


@lru_cache(maxsize=256)
def _unit_bounds(streams: Streams, months: tuple[float, ...], spread: Spread) -> Array:
    draws = draws_for(streams, spread)
    chunks = (months[at : at + _MONTHS_AT_ONCE] for at in range(0, len(months), _MONTHS_AT_ONCE))
    return np.hstack(
        [central_interval(sampled(streams, np.array(c), draws), spread.confidence) for c in chunks]
    )


def draws_for(streams: Streams, spread: Spread) -> Draws:
    return spread.draws(_typical((shape.density_sigma, amount) for shape, amount in streams))


def sampled(streams: Streams, months: Array, draws: Draws) -> Array:
    """A row for each month, a column for each draw."""
    samples, growth = np.zeros((len(months), len(draws.growth))), np.exp(draws.growth)
    for shape, amount in streams:
        shares = shape.share(months[:, None], growth)
        shares *= amount * np.exp(draws.fielded + shape.density_sigma * draws.density)
        samples += shares
    return samples


def total_bounds(
    amounts: Iterable[tuple[float, float]], spread: Spread, testing: bool
) -> tuple[float, float]:
    """Bounds on a sum of defects, given as (density sigma, defects)."""
    by_sigma: defaultdict[float, float] = defaultdict(float)
    for sigma, amount in amounts:
        by_sigma[sigma] += amount
    if not (total := sum(by_sigma.values())):
        return 0.0, 0.0
    shares = tuple((sigma, amount / total) for sigma, amount in sorted(by_sigma.items()))
    low, high = _unit_total_bounds(shares, spread, testing)
    return total * min(low, 1), total * max(high, 1)


@lru_cache(maxsize=256)
def _unit_total_bounds(
    shares: tuple[tuple[float, float], ...], spread: Spread, testing: bool
) -> list[float]:
    draws = spread.draws(_typical(shares))
    common = draws.testing if testing else draws.fielded
    samples = sum(
        (s * np.exp(common + sigma * draws.density) for sigma, s in shares), np.zeros(DRAWS)
    )
    return [float(bound) for bound in central_interval(samples[None], spread.confidence)[:, 0]]


def _typical(amounts: Iterable[tuple[float, float]]) -> float:
    sigmas, weights = zip(*amounts, (0.0, 1e-300), strict=True)
    return math.fsum(s * w for s, w in zip(sigmas, weights, strict=True)) / math.fsum(weights)


def shares_of_spread(streams: Streams, month: int, spread: Spread) -> dict[str, float]:
    """Each error's share of the variance of a month's logarithm, taking one error at a time."""
    normal = normal_lattice()[0]
    nothing, months = np.zeros_like(normal), np.array([float(month)])
    alone = {
        "scope": Draws(spread.scope * normal, nothing, nothing, nothing),
        "sizing": Draws(spread.sizing * normal, nothing, nothing, nothing),
        "density": Draws(nothing, nothing, normal, nothing),
        "growth_rate": Draws(nothing, nothing, nothing, spread.growth_rate * normal),
    }
    variances = {
        name: float(np.log(np.maximum(sampled(streams, months, draws), 1e-300)).var())
        for name, draws in alone.items()
    }
    total = sum(variances.values())
    return {name: round(v / total, 12) if total > 1e-20 else 0.0 for name, v in variances.items()}
