"""One model's plug-in forecast, which takes the model as true.

Chances and central values take its parameters as exact too. Bounds on a fitted model allow for
the error of its parameters, by the profile likelihood.

With m the failures expected in a period, its count is Poisson(m) and its reliability exp(-m).

References
----------
Musa, Iannino and Okumoto (1987), Software Reliability: Measurement, Prediction, Application.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from scipy.special import gammainc

from predict.forecasting.mixture import reliability_of
from predict.forecasting.predictive import (
    Figure,
    PredictiveDistribution,
    first_root,
    poisson_quantiles,
)
from predict.formulas.arrays import Array
from predict.growth.curve import Curve
from predict.growth.estimation.bounds import LikelihoodRegion
from predict.growth.estimation.search import Optimum
from predict.growth.mission import reciprocal
from predict.growth.models.gaps import GapFamily
from predict.growth.models.poisson import PoissonFamily

_REACH = 1e12  # times the time so far
_DIGITS = 9


class PlugInForecast(PredictiveDistribution):
    def __init__(
        self, curve: Curve, tail: float, fitted: Optimum | None = None, held: bool = False
    ) -> None:
        """`fitted` is a likelihood's maximum. If `held`, the rate holds until the next failure."""
        self.curve, self.tail, self.fitted, self.held = curve, tail, fitted, held
        family, present = curve.family, curve.present_intensity
        self.scale = curve.end or (1 / present if 0 < present < math.inf else 1.0)
        # These models' futures are simulated, for one set of parameters at a time.
        self.simulated = type(family).ahead is GapFamily.ahead
        self._digits = 3 if self.simulated else _DIGITS

    def failures(self, starts: Array, stops: Array) -> list[Figure]:
        means = np.maximum(np.subtract(*self.curve.further([stops, starts])), 0)
        found = poisson_quantiles(means, self.levels)
        if self.fitted is not None:
            found[:, 1:] = _widened(means[:, None], found[:, 1:], self._mean_bounds(starts, stops))
        return [Figure(*row) for row in np.column_stack([found, means]).tolist()]

    def expected_failures(self, horizon: float) -> float:
        return float(self.curve.further(horizon))

    def at_least(self, count: int, horizons: Array) -> Array:
        # For a gap model, the chance of none is exact and the others are Poisson approximations.
        any_at_all = -np.expm1(-self._hazard(horizons))
        if count == 1:
            return any_at_all
        return np.asarray(np.minimum(any_at_all, gammainc(count, self.curve.further(horizons))))

    def time_to_failure(self, count: int) -> Figure:
        def when(level: float) -> float:
            return self._when(lambda times: self.at_least(count, times) - level)

        return Figure(*map(when, self.levels.tolist()))

    def mean_time_to_failure(self) -> float:
        if self.held:
            return reciprocal(self.curve.present_intensity)
        return self.curve.mean_time_to_next_failure

    def intensity(self, time: float = 0.0) -> Figure:
        rate = float(self.curve.intensity(self.curve.end + time))
        low, high = (None, None) if time else self._bounds.get("intensity", (None, None))
        return Figure(rate, low, high, rate)

    def reliability(self, mission: float, severe_share: float) -> Figure:
        hazards = [self._hazard(np.array([mission])).item()]
        if self.fitted is not None:
            hazards += self._region.present_bounds(mission)["hazard"]
        hazard = Figure(*(severe_share and severe_share * each for each in hazards))
        return reliability_of(hazard, math.exp(-hazard.median))

    def time_to_intensity(self, rate: float) -> Figure:
        curve, start = self.curve, self._peak_above(rate)
        if curve.present_intensity <= rate and not start:
            time = 0.0
        else:
            time = start + self._when(
                lambda times: rate - curve.intensity(curve.end + start + times)
            )
        if self.fitted is None or self.simulated:
            return Figure(time)
        low, high = (start + each for each in self._time_bounds(rate, start))
        return Figure(time, min(low, time), max(high, time))

    def remaining(self) -> Figure | None:
        if (mean := self.curve.remaining) is None:
            return None
        found = poisson_quantiles(np.array([mean]), self.levels)[0]
        if "remaining" in self._bounds:
            found[1:] = _widened(np.array(mean), found[1:], np.array(self._bounds["remaining"]))
        median, low, high = found.tolist()
        return Figure(median, low, high, mean)

    @cached_property
    def _bounds(self) -> dict[str, tuple[float, float]]:
        return {} if self.fitted is None else self._region.present_bounds(None)

    @cached_property
    def _region(self) -> LikelihoodRegion:
        assert self.fitted is not None
        return LikelihoodRegion(self.fitted, 1 - 2 * self.tail)

    def _time_bounds(self, rate: float, start: float) -> Iterator[float]:
        """When each bound of the intensity reaches a rate. Interpolated, as bounds are slow."""
        times = self.scale * np.append(0.0, np.geomspace(1e-4, _REACH, 33))
        for side, there in enumerate((self._region.intensity_bounds(start + times) <= rate).T):
            if not (first := int(there.argmax())):
                yield 0.0 if there[0] else math.inf
                continue
            near = np.linspace(times[first - 1], times[first], 24)
            rates = self._region.intensity_bounds(start + near)[:, side].clip(1e-300, 1e300)
            yield float(np.interp(-math.log(rate), -np.log(rates), near))

    def _mean_bounds(self, starts: Array, stops: Array) -> Array:
        if self.simulated:  # as far off, in proportion, as the present intensity may be
            means = np.subtract(*self.curve.further([stops, starts]))[:, None]
            return np.asarray(means * self._bounds["intensity"] / self.curve.present_intensity)
        return self._region.further_bounds(starts, stops)

    def _hazard(self, horizons: Array) -> Array:
        return (
            self.curve.present_intensity * horizons
            if self.held
            else self.curve.cumulative_hazard(horizons)
        )

    def _when(self, reached: Callable[[Array], Array]) -> float:
        reach = self.scale * (1e3 if self.simulated else _REACH)
        return first_root(reached, self.scale, reach, self._digits)

    def _peak_above(self, rate: float) -> float:
        """When an intensity that has yet to rise and fall is highest, if that is above a rate."""
        if not isinstance(self.curve.family, PoissonFamily):
            return 0.0
        times = np.append(0.0, np.geomspace(1 / _REACH, _REACH, 2400)) * self.scale
        rates = np.nan_to_num(self.curve.intensity(self.curve.end + times))
        peak = int(rates.argmax())
        return float(times[peak]) if rates[peak] > rate >= rates[-1] and peak > 1 else 0.0


def _widened(mean: Array, poisson: Array, mean_bounds: Array) -> Array:
    """Adds the two errors in quadrature, on the square-root scale on which counts are normal."""
    root = np.sqrt(mean)
    sides = np.hypot(np.sqrt(poisson) - root, np.sqrt(mean_bounds) - root) * np.array([-1, 1])
    return np.asarray(np.round(np.maximum(root + sides, 0) ** 2))
