"""What each estimator maximises, with the model's scale already at its best."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import Family, Shape
from predict.growth.options import FitOptions

_MOST_CELLS = 1 << 16  # shapes times rows in one batch: it stays in the cache, and memory linear
_SMOOTHED_BY_ROWS = 1000


class Criterion(ABC):
    """Scores one family's shapes. A score is of the order of 1, and higher is better."""

    smooth = True
    tolerance = 1e-10  # scores closer than this are equal
    multimodal = False  # it often has several peaks, so the grid of starts must be fine

    def __init__(self, family: Family) -> None:
        self.family = family

    @abstractmethod
    def assess(self, shape: Shape) -> tuple[Array, Array]:
        """Columns of the score and of the logarithm of the best scale."""

    @abstractmethod
    def objective(self, score: float) -> float:
        """What the estimator minimises, as users know it."""

    def condensed(self, rows: int) -> "Criterion":
        return self

    def score(self, points: Array) -> Array:
        """The score at each row of coordinates; minus infinity where there is none."""
        scores = in_batches(self.family, points, lambda shape: self.assess(shape)[0])[:, 0]
        return np.where(np.isfinite(scores), scores, -np.inf)


def in_batches(family: Family, points: Array, work: Callable[[Shape], Array]) -> Array:
    """A row of results for each row of coordinates."""
    batch = max(1, _MOST_CELLS // family.data.times.size)
    if len(points) <= batch or not family.axes:  # with no shape, one row serves every point
        return np.atleast_2d(work(family.shape(*points.T[:, :, None])))
    starts = range(0, len(points), batch)
    return np.vstack([in_batches(family, points[at : at + batch], work) for at in starts])


class Likelihood(Criterion):
    """The log-likelihood per failure, less a constant that depends on the data alone.

    With the intensity lambda and its integral mu, it is sum ln lambda(t_i) - mu(T) for times, and
    sum (n_i ln(mu(t_i) - mu(t_i-1)) - ln n_i!) - mu(T) for counts. The best scale makes mu(T) the
    number of failures.

    References
    ----------
    Cox and Lewis (1966), The Statistical Analysis of Series of Events.
    """

    def __init__(self, family: Family) -> None:
        super().__init__(family)
        self.failures = family.data.failures
        self._log_span = math.log(family.data.end) if family.data.kind == "times" else 0.0

    def condensed(self, rows: int) -> Criterion:
        family = self.family.condensed(rows)
        return self if family is self.family else Likelihood(family)

    def assess(self, shape: Shape) -> tuple[Array, Array]:
        terms, log_exposure = self.family.likelihood_terms(shape)
        best = math.log(self.failures) - log_exposure
        score = _if_exact(terms / self.failures - log_exposure + self._log_span, best)
        if self.family.scaled:
            return score, best
        return score - level_loss(-best), np.zeros_like(best)

    def objective(self, score: float) -> float:
        n = self.failures
        return -(n * (score - self._log_span + math.log(n) - 1) - self._log_factorials)

    def saturated(self) -> float:
        """The score if each interval's expected count were its real one."""
        if self.family.data.kind == "times":
            return math.inf
        shares = self.family.data.counts[self.family.data.counts > 0] / self.failures
        return float(shares @ np.log(shares))

    @cached_property
    def _log_factorials(self) -> float:
        counts = self.family.data.counts
        return sum(math.lgamma(count + 1) for count in counts[counts > 1].tolist())


def _if_exact(score: Array, log_scale: Array) -> Array:
    """No score where the scale is so extreme that cancelling it leaves only rounding error."""
    return np.where(np.abs(log_scale) < 1e8, score, -np.inf)


def level_loss(log_ratio: Array) -> Array:
    """The log-likelihood lost per failure if this many times the real total is expected."""
    return np.expm1(log_ratio) - log_ratio


class Distance(Criterion):
    """Least squares or least absolute value, plain or relative, and weighted by recency.

    It is sum w_i |y_i - mu(t_i)|^p, with p = 2 or 1 and w_i = c + 2 (1 - c) i / (n + 1) for the
    recent weight c. A relative error is divided by y_i. The best scale is a weighted mean of the
    ratios of observed to fitted values for p = 2, and their weighted median for p = 1.

    References
    ----------
    Musa, Iannino and Okumoto (1987), Software Reliability: Measurement, Prediction, Application,
    chapter 12, for least squares. Bloomfield and Steiger (1983), Least Absolute Deviations.
    """

    def __init__(self, family: Family, options: FitOptions) -> None:
        super().__init__(family)
        self.on = options.on
        self.smooth = options.method.endswith("ls")
        self.power = 2 if self.smooth else 1
        self.tolerance = 1e-10 if self.smooth else 1e-6
        self.times, observed = _observations(family.data, options.on)
        self.multimodal = self.times.size < _SMOOTHED_BY_ROWS
        relative = options.method.startswith("relative")
        self.used = np.flatnonzero(observed > 0 if relative else np.ones(observed.size))
        self.observed = observed[self.used]
        ranks = np.arange(1, self.used.size + 1)
        floor = options.recent_weight
        self.weights = floor + 2 * (1 - floor) * ranks / (ranks.size + 1)
        if relative:
            self.weights = self.weights / self.observed**self.power
        self._unit = float(self.weights @ self.observed**self.power) / 10**self.power

    @property
    def distinct_times(self) -> int:
        return int(np.count_nonzero(np.unique(self.times[self.used])))

    def assess(self, shape: Shape) -> tuple[Array, Array]:
        formula = self.family.log_rate if self.on == "intensity" else self.family.log_cumulative
        logs = formula(self.times, shape)
        log_scale = -logs.max(axis=-1, keepdims=True) * self.family.scaled
        fitted = np.exp(logs + log_scale)
        if self.on == "increments":
            fitted = np.diff(fitted, prepend=0.0)
        fitted = fitted[..., self.used]
        if self.family.scaled:
            scale = self._best_scale(fitted)
            fitted, log_scale = fitted * scale, log_scale + np.log(scale)
        errors = self.weights * np.abs(self.observed - fitted) ** self.power
        return _if_exact(-errors.sum(axis=-1, keepdims=True) / self._unit, log_scale), log_scale

    def _best_scale(self, fitted: Array) -> Array:
        weighted = self.weights * fitted
        if self.smooth:
            overlap = (weighted * self.observed).sum(axis=-1, keepdims=True)
            return np.asarray(overlap / (weighted * fitted).sum(axis=-1, keepdims=True))
        ratios = self.observed / fitted  # their weighted median
        order = np.argsort(ratios, axis=-1)
        running = np.cumsum(np.take_along_axis(weighted, order, axis=-1), axis=-1)
        middle = (running >= running[..., -1:] / 2).argmax(axis=-1, keepdims=True)
        return np.take_along_axis(ratios, np.take_along_axis(order, middle, axis=-1), axis=-1)

    def objective(self, score: float) -> float:
        return float(abs(score) * self._unit)


def _observations(data: FailureData, on: str) -> tuple[Array, Array]:
    totals = np.cumsum(data.counts)
    if on == "cumulative":
        return data.times, totals
    # Tied failures make one increment, and those at time 0 join the first.
    last = (np.diff(data.times, append=np.inf) > 0) & (data.times > 0)
    times, counts = data.times[last], np.diff(totals[last], prepend=0.0)
    return times, counts if on == "increments" else counts / np.diff(times, prepend=0.0)
