"""A distribution over the failures to come. Every answer of a forecast is read from one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaincc

from predict.formulas.arrays import Array

_FIRST_TRIES = np.append(0.0, np.geomspace(1e-9, 1e-2, 8))
_DECADE = np.geomspace(1, 10, 9)
_MOST_COUNTED = 1e15


@dataclass(frozen=True)
class Figure:
    """An uncertain quantity. An open end is infinite, and what is not known is None."""

    median: float
    low: float | None = None
    high: float | None = None
    expected: float | None = None

    @property
    def point(self) -> float:
        """The mean, where there is one."""
        return self.median if self.expected is None else self.expected

    @property
    def bounds(self) -> tuple[float, float] | None:
        return None if self.low is None or self.high is None else (self.low, self.high)

    def through(self, rule: Callable[[float], float]) -> "Figure":
        """The median and the bounds of a function of the quantity that only rises or only falls."""
        return Figure(rule(self.median), *sorted(map(rule, self.bounds or ())))


class BoundedValue(float):
    """A number that also has the median, the bounds and the mean of its distribution."""

    def __new__(cls, value: float, figure: Figure) -> Self:
        return super().__new__(cls, value)

    def __init__(self, value: float, figure: Figure) -> None:
        self.figure, self.point = figure, figure.point
        self.median, self.expected = figure.median, figure.expected
        self.low, self.high = figure.low, figure.high

    def __reduce__(self) -> tuple[type, tuple[float, Figure]]:
        return BoundedValue, (float(self), self.figure)


class PredictiveDistribution(ABC):
    """Times count from the end of observation. `tail` is the chance outside each bound."""

    tail: float

    @property
    def levels(self) -> Array:
        """The chances below the median, the lower bound and the upper bound."""
        return np.array([0.5, self.tail, 1 - self.tail])

    @abstractmethod
    def failures(self, starts: Array, stops: Array) -> list[Figure]:
        """The number of failures in each period."""

    @abstractmethod
    def at_least(self, count: int, horizons: Array) -> Array:
        """The chance of so many failures or more within each horizon."""

    @abstractmethod
    def time_to_failure(self, count: int) -> Figure:
        """The time to the `count`-th next failure."""

    @abstractmethod
    def intensity(self, time: float = 0.0) -> Figure:
        """The failure intensity."""

    @abstractmethod
    def reliability(self, mission: float, severe_share: float) -> Figure:
        """The chance of a mission without a severe failure."""

    @abstractmethod
    def time_to_intensity(self, rate: float) -> Figure:
        """When the intensity's median, and each of its bounds, has come down to a rate."""

    @abstractmethod
    def remaining(self) -> Figure | None:
        """The failures still to come in all; None if they have no end."""

    @abstractmethod
    def expected_failures(self, horizon: float) -> float:
        """The mean number of failures within a horizon."""

    def mean_time_to_failure(self) -> float:
        """Infinite wherever there is a chance that no further failure comes."""
        return math.inf

    def chance_below(self, rate: float) -> float | None:
        """The chance that the present intensity is at most this, if that is known."""
        return None


def first_root(
    reached: Callable[[Array], Array], scale: float, reach: float, digits: int = 5
) -> float:
    """The first point up to about `reach` at which a function is not negative; else infinity.

    A geometric scan from 1e-9 `scale` brackets it, and each further scan gains one digit. The
    function may cross 0 often or jump, and one call on many points costs little more than on one.
    Importing scipy.optimize would also take longer than a whole forecast does.
    """
    times = _FIRST_TRIES * scale
    while not (there := reached(times) >= 0).any():
        if times[-1] >= reach:
            return math.inf
        times = times[-1] * _DECADE
    for _ in range(digits):
        if not (index := int(there.argmax())):
            return float(times[0])
        times = np.linspace(times[index - 1], times[index], 11)
        there = np.append(reached(times[:-1]) >= 0, True)
    return float(times[there.argmax()])


def poisson_quantiles(means: Array, levels: Array) -> Array:
    """A row for each mean."""
    found = count_quantiles(lambda k: gammaincc(k + 1, means[:, None]), means, levels)
    return np.where(np.isnan(means)[:, None], np.nan, found)


def count_quantiles(at_most: Callable[[Array], Array], means: Array, levels: Array) -> Array:
    """The least whole numbers at which distributions reach each level, a row for each mean."""
    high = np.ceil(np.fmin(means[:, None] / (1 - levels), _MOST_COUNTED))  # Markov's inequality
    low = np.full(high.shape, -1.0)
    while (undecided := high - low > 1).any():
        middle = np.clip(np.floor(np.sqrt((low + 2) * (high + 2))) - 2, low + 1, high)
        enough = at_most(middle) >= levels
        high = np.where(undecided & enough, middle, high)
        low = np.where(undecided & ~enough, middle, low)
    return np.where(high < _MOST_COUNTED, high, np.inf)
