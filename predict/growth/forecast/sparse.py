"""Outlooks for when the failures are too few to fit: a constant rate, or a prediction."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from predict.errors import InputError
from predict.growth.data import Array, FailureData
from predict.growth.estimation.bounds import rate_bounds
from predict.growth.forecast.constants import TUNED
from predict.growth.forecast.mixture import Courses, Mixture, reliability_of
from predict.growth.forecast.outlook import Figure

_STEP = 1e-6  # of the differences that give a prediction's intensity
_FOR_EVER = np.array([1e9])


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
        """The failures that it expects from a time on."""
        return float(np.diff(self.cumulative(np.append(time, time * _FOR_EVER)))[0])


class ConstantRate(Mixture):
    """The rate has Jeffreys's posterior, and the exact bounds that `fit` gives a constant rate."""

    def __init__(self, data: FailureData, tail: float) -> None:
        mean = np.array([[data.failures + 0.5]])
        steady = Courses(np.ones(1), 1 / mean.item(), lambda t: mean * t, lambda t: mean + 0 * t)
        super().__init__([steady], data.end, tail)
        self.low, self.high = rate_bounds(data.failures, data.end, 1 - 2 * tail)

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


def updated_prediction(data: FailureData, prior: Prior, tail: float) -> Mixture:
    """The prediction's own course, at the scales that its error and the failures so far allow."""
    so_far = prior.cumulative(np.array([data.end])).item()
    scales, weights = _scale_posterior(data.failures, so_far, prior.sigma)

    def further(time: Array) -> Array:
        return scales * np.maximum(prior.cumulative(data.end * (1 + time)) - so_far, 0)

    def rate(time: Array) -> Array:
        return np.maximum(further(time + _STEP) - further(time), 0) / _STEP

    courses = Courses(weights, TUNED.level_error**2, further, rate)
    return Mixture([courses], data.end, tail, drift=TUNED.drift)


def _scale_posterior(failures: float, predicted: float, sigma: float) -> tuple[Array, Array]:
    z = np.linspace(-12, 12, 2401)
    with np.errstate(over="ignore"):
        logs = failures * sigma * z - predicted * np.exp(sigma * z) - z * z / 2
    likely = z[logs > logs.max() - 12]
    nodes = np.linspace(likely[0], likely[-1], 61)
    weights = np.exp(np.interp(nodes, z, logs - logs.max()))
    return np.exp(sigma * nodes)[:, None], weights / weights.sum()
