"""A growth model with its parameters settled: the curve that a fit or a user gives."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from predict.formulas.arrays import Array
from predict.growth.models.base import Family, Shape
from predict.growth.models.paced import PacedFamily
from predict.growth.models.poisson import PoissonFamily

_LOG_MISSIONS = np.linspace(-60, 60, 3001)


@dataclass(frozen=True, eq=False)
class Curve:
    """Expected failures and their intensity, in the data's unit of time.

    Methods take a number or an array, and return an array of the same shape. Within the
    observation, a gap or count model's curve follows the failures that really came.
    """

    family: Family
    log_scale: Array  # like each of `shape`, an array of one number
    shape: Shape
    origin: float = 0.0  # the time before which the model says nothing
    earlier: float = 0.0  # the failures before `origin`

    @property
    def end(self) -> float:
        """The end of observation."""
        return self.origin + self.family.data.end

    @property
    def parameters(self) -> dict[str, float]:
        with np.errstate(all="ignore"):
            named = self.family.parameters(self.log_scale, self.shape)
        return {name: value.item() for name, value in named.items()}

    @property
    def present_intensity(self) -> float:
        with np.errstate(all="ignore"):
            return float(np.exp(self.family.log_present(self.log_scale, self.shape)).item())

    @property
    def coefficients(self) -> dict[str, float]:
        """Time runs at the pace exp(sum of coefficient times covariate)."""
        return {name: each.item() for name, each in self.family.coefficients(self.shape).items()}

    @property
    def present_pace(self) -> float:
        """The pace just after the end, over the mean pace so far. It is 1 with no covariates."""
        if not isinstance(self.family, PacedFamily):
            return 1.0
        return float(np.exp(self.family.log_present_pace(self.shape)).item())

    @property
    def found(self) -> float:
        """The defects found by the end. With no data, those that the model expects."""
        if self.family.data.rows or not isinstance(self.family, PoissonFamily):
            return self.earlier + self.family.found()
        return float(self.cumulative(self.end))

    @property
    def total(self) -> float | None:
        """The defects at the start; None if the model has no finite total."""
        with np.errstate(all="ignore"):
            total = self.family.total(self.log_scale, self.shape)
        return None if total is None else self.earlier + total.item()

    @property
    def tail(self) -> float | None:
        """The defects left by the curve's own account, whether or not it ends at those found."""
        with np.errstate(all="ignore"):
            logged = self.family.log_remaining(self.log_scale, self.shape)
            return None if logged is None else np.exp(logged).item()

    @property
    def remaining(self) -> float | None:
        """The total less those found. It is the tail for a fit by likelihood."""
        total, tail = self.total, self.tail
        if total is None or tail is None:
            return None
        # The tail keeps the digits that a subtraction loses.
        return tail if math.isclose(total, self.found + tail) else total - self.found

    @property
    def mean_time_to_next_failure(self) -> float:
        """The integral of the reliability over all missions.

        It is infinite where the model may never fail again, as a Poisson process with a finite
        total may. The trapezoid rule in ln(mission) converges faster than any power of its step.
        """
        if self.total is not None and isinstance(self.family, PoissonFamily):
            return math.inf
        rate = self.present_intensity
        missions = np.exp(_LOG_MISSIONS) * (1 / rate if 0 < rate < math.inf else 1.0)
        logs = np.log(missions) - self.cumulative_hazard(missions)
        logs, step = np.where(np.isnan(logs), -np.inf, logs), _LOG_MISSIONS[1] - _LOG_MISSIONS[0]
        area = float(np.exp(logs).sum() * step)
        if logs[-1] < math.log(area) - 30:
            return area
        fall = logs[-2] - logs[-1]  # beyond the grid, the reliability is a power of the mission
        return area + float(step * np.exp(logs[-1]) / np.expm1(fall)) if fall > 1e-9 else math.inf

    def effective_time(self, times: ArrayLike) -> Array:
        """The time that the model sees. With covariates it is scaled to be right at the end."""
        with np.errstate(all="ignore"):
            return self.family.effective(_row(times), self.shape)[0].reshape(np.shape(times))

    def cumulative(self, times: ArrayLike) -> Array:
        """The failures expected from time 0 to each time, past or future."""
        t, end = self._since_origin(times), self.family.data.end
        with np.errstate(all="ignore"):
            past = self.family.log_cumulative(np.clip(t, 0, end), self.shape)
            total = self.earlier + np.exp(self.log_scale + past)
        if (later := t > end).any():
            total[later] += self.further(t[later] - end)
        return np.where(t < 0, np.nan, total).reshape(np.shape(times))

    def intensity(self, times: ArrayLike) -> Array:
        """The failures expected per unit of time at each time, past or future."""
        t, end = self._since_origin(times), self.family.data.end
        with np.errstate(all="ignore"):
            rate = np.exp(self.log_scale + self.family.log_rate(np.clip(t, 0, end), self.shape))
            if (later := t > end).any():
                rate[later] = self.family.ahead(t[later] - end, self.log_scale, self.shape)[1]
        rate[t == end] = self.present_intensity
        return np.where(t < 0, np.nan, rate).reshape(np.shape(times))

    def further(self, horizons: ArrayLike) -> Array:
        """The failures expected within each horizon after the end."""
        with np.errstate(all="ignore"):
            more, _ = self.family.ahead(_row(horizons), self.log_scale, self.shape)
        return more.reshape(np.shape(horizons))

    def reliability(self, missions: ArrayLike) -> Array:
        """The chance of no failure within each mission that starts at the end."""
        return np.asarray(np.exp(-self.cumulative_hazard(missions)))

    def cumulative_hazard(self, missions: ArrayLike) -> Array:
        """Minus the logarithm of `reliability`."""
        with np.errstate(all="ignore"):
            hazard = self.family.hazard_ahead(_row(missions), self.log_scale, self.shape)
        return hazard.reshape(np.shape(missions))

    def _since_origin(self, times: ArrayLike) -> Array:
        t = _row(times)
        return np.where(t == self.end, self.family.data.end, t - self.origin)


def _row(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float).ravel()
