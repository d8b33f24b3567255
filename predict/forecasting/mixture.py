"""A predictive distribution that is a weighted mixture of gamma-Poisson processes.

Each component is a curve of expected failures m, whose level has a gamma error. So its counts are
negative binomial, with the shape 1 / (v + (D - 1) / (m + 1)): v is the level's squared coefficient
of variation, and D the index of dispersion. As the horizon grows, neither the shape nor the scale
of that gamma falls, so no chance of "k or more" ever falls either.

References
----------
Lawless (1987), Regression methods for Poisson process data, JASA 82.
"""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from numpy.typing import ArrayLike
from scipy.special import betainc, gammainc, gammaln

from predict.forecasting.constants import SETTLING
from predict.forecasting.predictive import (
    Figure,
    PredictiveDistribution,
    count_quantiles,
    first_root,
)
from predict.formulas.arrays import Array

NODES, _masses = hermegauss(5)  # Gauss-Hermite quadrature of a standard normal
NODE_WEIGHTS: Array = _masses / _masses.sum()

_REACH = 100.0  # times the time so far
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class MixtureComponents:
    """Components that share one level error. Each function gives a row for each component.

    Time counts from the end of observation, and its unit is the mixture's `span`.
    """

    weights: Array
    variance: float  # of the level, over its squared mean
    further: Callable[[Array], Array]
    rate: Callable[[Array], Array]
    left: Array | None = None  # the failures to come in all, if they have an end


class Mixture(PredictiveDistribution):
    """With `drift`, the pace of testing moves from 1 to p = exp(drift z), for a normal z.

    By the time t it has run for t + (p - 1) (t - s (1 - exp(-t / s))), with s = SETTLING.
    """

    def __init__(
        self,
        groups: Sequence[MixtureComponents],
        span: float,
        tail: float,
        dispersion: float = 1.0,
        drift: float = 0.0,
    ) -> None:
        self.groups, self.span, self.tail, self.dispersion = groups, span, tail, dispersion
        self._paces = np.exp(drift * NODES)[:, None] if drift else np.ones((1, 1))
        weights = np.concatenate([group.weights for group in groups])
        self.weights = np.outer(weights, NODE_WEIGHTS if drift else 1.0).ravel() / weights.sum()
        self._variances = self._each_pace([np.full(g.weights.size, g.variance) for g in groups])
        self._left = self._each_pace(
            [np.full(g.weights.size, np.inf) if g.left is None else g.left for g in groups]
        )
        self._schedule: tuple[Array, Array] | None = None

    def at_paces(self, starts: Array, paces: Array) -> "Mixture":
        """The mixture with its time running at each pace from each start on, the last for ever."""
        paced = copy.copy(self)
        paced._schedule = starts, paces
        return paced

    def failures(self, starts: Array, stops: Array) -> list[Figure]:
        means = np.maximum(self._means(stops) - self._means(starts), 0)
        expected = self.weights @ means
        found = count_quantiles(lambda k: self._at_most(k, means[..., None]), expected, self.levels)
        return [Figure(*row) for row in np.column_stack([found, expected]).tolist()]

    def expected_failures(self, horizon: float) -> float:
        return float(self.weights @ self._means(np.array([horizon]))[:, 0])

    def at_least(self, count: int, horizons: Array) -> Array:
        means = self._means(horizons)
        shapes = self._shapes(means)
        if count == 1:
            return self._mixed(-np.expm1(-shapes * np.log1p(means / shapes)))
        return self._mixed(betainc(count, shapes, means / (shapes + means)))

    def at_most(self, counts: Array, horizon: float) -> Array:
        """The chance of no more than each number of failures within a horizon."""
        return self._at_most(counts, self._means(np.array([horizon])))

    def time_to_failure(self, count: int) -> Figure:
        return self._times(lambda times: self.at_least(count, times))

    def intensity(self, time: float = 0.0) -> Figure:
        return self._level(self._rates(np.array([time])))

    def reliability(self, mission: float, severe_share: float) -> Figure:
        means = self._means(np.array([mission]))
        shapes = self._shapes(means)
        chance = 1 - self._mixed(-np.expm1(-shapes * np.log1p(severe_share * means / shapes)))
        hazard = self._level(severe_share * means)
        return reliability_of(hazard, chance.item())

    def time_to_intensity(self, rate: float) -> Figure:
        return self._times(lambda times: self.chances_below(rate, times))

    def chance_below(self, rate: float) -> float:
        return self.chances_below(rate, np.zeros(1)).item()

    def chances_below(self, rate: float, times: Array) -> Array:
        """The chance that the intensity at each time is at most a rate."""
        return self._below(np.array(rate), self._rates(times))

    @property
    def finite_share(self) -> float:
        """The weight of the components that have a finite total."""
        return self._mixed(np.isfinite(self._left) * 1.0).item()

    def given_a_finite_total(self) -> "Mixture":
        finite = [group for group in self.groups if group.left is not None]
        return Mixture(finite, self.span, self.tail, self.dispersion)

    def expected_remaining(self) -> Figure:
        """The expected number of remaining defects, as far as it is known."""
        return self._level(self._left)

    def remaining(self) -> Figure | None:
        left, share = self._left, self.finite_share
        finite = np.isfinite(left)
        if share <= self.tail:
            return None
        means = np.where(finite, left, 0.0)[..., None]
        shapes = self._shapes(means)

        def at_most(k: Array) -> Array:
            return self._mixed(
                finite[..., None] * betainc(shapes, k + 1, shapes / (shapes + means))
            )

        found = count_quantiles(at_most, np.array([np.inf]), self.levels)[0]
        return Figure(*np.where(self.levels < share, found, np.inf).tolist())

    def hazard(self, horizons: Array) -> Array:
        """Minus the logarithm of the chance of no failure within each horizon."""
        means = self._means(horizons)
        shapes = self._shapes(means)
        each = shapes * np.log1p(means / shapes)
        least = each.min(axis=0)
        surely = -self.weights @ np.expm1(least - each)
        rarely = self.weights @ np.exp(least - each)
        return np.asarray(least - np.where(surely < 0.5, np.log1p(-surely), np.log(rarely)))

    def count_likelihood(self, count: float, horizon: float) -> tuple[float, float]:
        """The failures expected within a horizon, and the log of the chance of just so many."""
        means = np.maximum(self._means(np.array([horizon])), _TINY)
        logs = log_negative_binomial(np.array(count), means, self._shapes(means))[:, 0]
        return float(self.weights @ means[:, 0]), np.logaddexp.reduce(logs + np.log(self.weights))

    def _each_pace(self, by_group: list[Array]) -> Array:
        return np.repeat(np.concatenate(by_group), self._paces.size)[:, None]

    def _mixed(self, given: ArrayLike) -> Array:
        chances = np.asarray(given)
        total = self.weights @ chances.reshape(self.weights.size, -1)
        return np.asarray(np.minimum(total, 1).reshape(chances.shape[1:]))

    def _clock(self, times: Array) -> tuple[Array, Array]:
        """At each pace, the testing done by each time, and the pace then."""
        planned = np.ones(1)
        if self._schedule is not None:
            starts, paces = self._schedule
            rows = np.searchsorted(starts, times, side="right") - 1
            passed, planned = np.append(0.0, np.cumsum(paces[:-1] * np.diff(starts))), paces[rows]
            times = passed[rows] + planned * (times - starts[rows])
        time = times / self.span
        settled = -np.expm1(-time / SETTLING)
        done = time + (self._paces - 1) * (time - SETTLING * settled)
        return done.ravel(), (planned * (1 + (self._paces - 1) * settled)).ravel()

    def _means(self, times: Array) -> Array:
        done, _ = self._clock(times)
        with np.errstate(all="ignore"):
            means = np.concatenate([group.further(done) for group in self.groups])
        return means.reshape(-1, times.size)

    def _rates(self, times: Array) -> Array:
        done, pace = self._clock(times)
        with np.errstate(all="ignore"):
            rates = np.concatenate([group.rate(done) for group in self.groups])
        return (rates * pace / self.span).reshape(-1, times.size)

    def _shapes(self, means: Array) -> Array:
        level = self._variances.reshape(-1, *(1,) * (means.ndim - 1))
        return gamma_shape(level, self.dispersion, means)

    def _at_most(self, counts: Array, means: Array) -> Array:
        shapes = self._shapes(means)
        return self._mixed(betainc(shapes, counts + 1, shapes / (shapes + means)))

    def _below(self, value: Array, means: Array) -> Array:
        """The chance that a quantity with these means, bursts aside, is at most a value."""
        with np.errstate(over="ignore"):
            ratio = value / np.maximum(means * self._variances, _TINY)
        return self._mixed(gammainc(1 / self._variances, ratio))

    def _level(self, means: Array) -> Figure:
        expected = float(self.weights @ means[:, 0])
        if not 0 < expected < math.inf:
            return Figure(expected, expected, expected, expected)

        def quantile(level: float) -> float:
            return first_root(lambda x: self._below(x, means) - level, expected, math.inf, 9)

        median, low, high = map(quantile, self.levels.tolist())
        return Figure(median, low, high, expected)

    def _times(self, chance: Callable[[Array], Array]) -> Figure:
        def when(level: float) -> float:
            return first_root(lambda times: chance(times) - level, self.span, _REACH * self.span)

        return Figure(*map(when, self.levels.tolist()))


def gamma_shape(level_variance: Array, dispersion: float, means: Array) -> Array:
    """The shape of the gamma error of a count with these means."""
    return 1 / (level_variance + (dispersion - 1) / (means + 1))


def log_negative_binomial(counts: Array, means: Array, shapes: Array) -> Array:
    ways = gammaln(counts + shapes) - gammaln(shapes) - gammaln(counts + 1)
    return np.asarray(
        ways - shapes * np.log1p(means / shapes) + counts * np.log(means / (shapes + means))
    )


def reliability_of(hazard: Figure, chance: float) -> Figure:
    """A mission's reliability, from its hazard and the overall chance of no failure."""
    median = math.exp(-hazard.median)
    if hazard.low is None or hazard.high is None:
        return Figure(median, expected=chance)
    # A mean can lie outside the quantiles of a quantity as skewed as this.
    low, high = min(math.exp(-hazard.high), chance), max(math.exp(-hazard.low), chance)
    return Figure(median, low, high, chance)
