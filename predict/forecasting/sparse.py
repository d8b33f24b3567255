"""Predictive distributions for too few failures to fit: a constant rate, or a prediction."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.constants import TUNED
from predict.forecasting.mixture import Mixture, MixtureComponents, reliability_of
from predict.forecasting.predictive import Figure, first_root
from predict.formulas.arrays import Array
from predict.growth.estimation.bounds import rate_bounds

_STEP = 1e-6  # of the differences that give a prediction's intensity
_FOR_EVER = 1e9
_TRUSTED_SHARE = 0.99  # of a prediction's failures


@dataclass(frozen=True)
class Prior:
    """A prediction of a test's failures, made before it."""

    cumulative: Callable[[Array], Array]  # the failures expected by each time, in the data's unit
    sigma: float  # of the lognormal error of its scale
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not 0 <= self.sigma < math.inf:
            raise InputError("write a finite number, 0 or more.", "the prior's sigma")

    def after(self, time: float) -> float:
        """The failures that it expects from a time on, short of the far tail of its profile."""
        so_far, total = self.cumulative(np.array([time, time * _FOR_EVER]))
        return float(_TRUSTED_SHARE * total - so_far)


class ConstantRate(Mixture):
    """The rate has Jeffreys's posterior, and the exact bounds that `fit` gives a constant rate.

    After n failures in the time T, that posterior is gamma(n + 1/2, rate T).

    References
    ----------
    Jeffreys (1961), Theory of Probability. Garwood (1936), Biometrika 28, for the bounds.
    """

    def __init__(self, data: FailureData, tail: float) -> None:
        mean = data.failures + 0.5
        further, rate = (partial(_power, mean, exponent) for exponent in (1, 0))
        steady = MixtureComponents(np.ones(1), 1 / mean, further, rate)
        super().__init__([steady], data.end, tail)
        self.low, self.high = rate_bounds(data.failures, data.end, 1 - 2 * tail)
        self.failures_seen = data.failures

    def mean_time_to_failure(self) -> float:
        return self.span / (self.failures_seen - 0.5) if self.failures_seen else math.inf

    def intensity(self, time: float = 0.0) -> Figure:
        return replace(super().intensity(), low=self.low, high=self.high)

    def reliability(self, mission: float, severe_share: float) -> Figure:
        exposure = mission * severe_share
        hazard = Figure(
            *(exposure * rate for rate in (self.intensity().median, self.low, self.high))
        )
        return reliability_of(hazard, super().reliability(mission, severe_share).point)

    def time_to_intensity(self, rate: float) -> Figure:
        rates = self.intensity().median, self.low, self.high
        return Figure(*(0.0 if each <= rate else math.inf for each in rates))


class UpdatedPrediction(Mixture):
    """The prediction's own profile, at the scales that its error and the failures so far allow.

    With n failures where m were predicted, posterior(s) ~ lognormal(s; 0, sigma) s^n exp(-s m).
    """

    def __init__(self, data: FailureData, prior: Prior, tail: float) -> None:
        self.prior, self.end = prior, data.end
        self.so_far, left = prior.cumulative(np.array([data.end])).item(), prior.after(data.end)
        self.scales, weights = _scale_posterior(data.failures, self.so_far, prior.sigma)
        # A profile dies away, but that is no evidence that failures do: its last rate holds.
        stop = min(first_root(lambda t: self._predicted(t) - left, 1, _FOR_EVER), _FOR_EVER)
        last = stop * np.array([0.998, 0.999])
        self.last, self.held = last[1], (np.diff(self._predicted(last)) / np.diff(last)).item()
        components = MixtureComponents(weights, TUNED.level_error**2, self._further, self._rate)
        super().__init__([components], data.end, tail, drift=TUNED.drift)
        self._planned = np.linspace(0, stop * data.end, 201)

    def _predicted(self, time: Array) -> Array:
        return np.maximum(self.prior.cumulative(self.end * (1 + time)) - self.so_far, 0)

    def _further(self, time: Array) -> Array:
        beyond: Array = np.fmax(time - self.last, 0)
        return np.asarray(self.scales * (self._predicted(time - beyond) + self.held * beyond))

    def _rate(self, time: Array) -> Array:
        step = _STEP * (1 + time)
        return np.maximum(self._further(time + step) - self._further(time), 0) / step

    def time_to_intensity(self, rate: float) -> Figure:
        """A test's profile starts low, which is no sign of quality: only its fall counts."""
        chances = self.chances_below(rate, self._planned)
        peak, reach = float(self._planned[chances.argmin()]), 10 * self._planned[-1]

        def when(level: float) -> float:
            if chances.min() >= level:
                return 0.0
            later = first_root(lambda t: self.chances_below(rate, peak + t) - level, reach, reach)
            return peak + later

        return Figure(*map(when, self.levels.tolist()))


def _power(factor: float, exponent: int, times: Array) -> Array:
    return factor * times**exponent


def _scale_posterior(failures: float, predicted: float, sigma: float) -> tuple[Array, Array]:
    z = np.linspace(-12, 12, 2401)
    with np.errstate(over="ignore"):
        logs = failures * sigma * z - predicted * np.exp(sigma * z) - z * z / 2
    likely = z[logs > logs.max() - 12]
    nodes = np.linspace(likely[0], likely[-1], 61)
    weights = np.exp(np.interp(nodes, z, logs - logs.max()))
    return np.exp(sigma * nodes)[:, None], weights / weights.sum()
