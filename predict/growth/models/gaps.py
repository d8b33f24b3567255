"""Models of the gap before each failure, whose hazard depends on the failures so far."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import Axis, Family, Shape, stand_in_for_zero
from predict.growth.models.classic import CONSTANT
from predict.growth.options import FitOptions

SURPLUS_AXIS = Axis(  # ln(defects left / failures)
    -25,
    20,
    (-9, -6, -4, -3, -2, -1, 0, 1, 2, 4),
    closed="The best fit lies on the edge where no defect is left.",
)
_PATHS = 400
_MOST_FAILURES_AHEAD = 16_384


def surplus_given(values: Mapping[str, float], removed: float) -> float:
    """The defects left, from a given N."""
    if values["N"] < removed:
        raise InputError(f"N must be at least the {removed:g} defects removed.", "parameter N")
    return values["N"] - removed


class GapFamily(Family):
    """In each method, `found` is the number of failures before the gap, and x the time into it."""

    def __init__(self, data: FailureData, zero_gap: float = 0.0) -> None:
        self.data, self.zero_gap = data, zero_gap
        self.failures = float(data.failures)
        self.tail = data.end - (data.times[-1] if data.times.size else 0.0)

    def avoiding_zeros(self, options: FitOptions) -> "GapFamily":
        if not self.data.gaps.all():
            self.zero_gap, note = stand_in_for_zero(self.data, options, "A gap of 0")
            self.notes = (*self.notes, note)
        return self

    @abstractmethod
    def log_weight(self, found: Array, shape: Shape) -> Array:
        """The factor by which the failures so far change the hazard."""

    def log_hazard(self, found: Array, x: Array, shape: Shape) -> Array:
        return self.log_weight(found, shape) + np.zeros_like(x)

    def integrated(self, found: Array, x: Array, shape: Shape) -> Array:
        return np.exp(self.log_weight(found, shape)) * x

    def wait(self, found: Array, integrated: Array, shape: Shape) -> Array:
        """The inverse of `integrated`."""
        return integrated * np.exp(-self.log_weight(found, shape))

    def limits(self) -> Sequence[Family]:
        return [CONSTANT.family(self.data)]

    @cached_property
    def _gaps(self) -> tuple[Array, Array]:
        """The failures before each gap and its length, the unfinished last one included."""
        gaps = self.data.gaps
        gaps = np.append(np.where(gaps > 0, gaps, self.zero_gap), self.tail)
        return np.arange(gaps.size, dtype=float), gaps

    def likelihood_terms(self, shape: Shape) -> tuple[Array, Array]:
        found, gaps = self._gaps
        hazards = self.log_hazard(found[:-1], gaps[:-1], shape).sum(axis=-1, keepdims=True)
        return hazards, np.log(self.integrated(found, gaps, shape).sum(axis=-1, keepdims=True))

    def log_cumulative(self, t: Array, shape: Shape) -> Array:
        whole = self.integrated(*self._gaps, shape)
        before = np.cumsum(whole, axis=-1) - whole
        found = np.searchsorted(self.data.times, t, side="right")
        x = t - np.append(0.0, self.data.times)[found]
        return np.log(
            np.maximum(before[..., found], 0) + self.integrated(found.astype(float), x, shape)
        )

    def log_rate(self, t: Array, shape: Shape) -> Array:
        found = np.searchsorted(self.data.times, t)
        return self.log_hazard(
            found.astype(float), t - np.append(0.0, self.data.times)[found], shape
        )

    def log_present(self, log_scale: Array, shape: Shape) -> Array:
        return log_scale + self.log_hazard(np.array([self.failures]), np.array([self.tail]), shape)

    def hazard_ahead(self, h: Array, log_scale: Array, shape: Shape) -> Array:
        found = np.array([self.failures])
        so_far = self.integrated(found, np.array([self.tail]), shape)
        return np.exp(log_scale) * (self.integrated(found, self.tail + h, shape) - so_far)

    def ahead(self, h: Array, log_scale: Array, shape: Shape) -> tuple[Array, Array]:
        """The mean hazard and its integral over seeded futures; NaN beyond their reach."""
        scale = np.exp(log_scale)
        spent = self.integrated(np.array([self.failures]), np.array([self.tail]), shape)
        since = self.tail + h
        for steps in (64, 512, 4096, _MOST_FAILURES_AHEAD):
            draws = np.random.default_rng(0).standard_exponential((steps, _PATHS)).T / scale
            draws[:, 0] += spent
            found = self.failures + np.arange(steps, dtype=float)
            stops = np.cumsum(self.wait(found, draws, shape), axis=1)
            if stops[:, -1].min() > since.max(initial=0):
                break
        total, rate = np.zeros(h.shape), np.zeros(h.shape)
        for path, sums in zip(stops, np.cumsum(draws, axis=1) - draws, strict=True):
            step = np.minimum(np.searchsorted(path, since), steps - 1)
            x = np.where(since > path[-1], np.nan, since - np.where(step, path[step - 1], 0.0))
            total += sums[step] + self.integrated(found[step], x, shape) - spent
            rate += np.exp(self.log_hazard(found[step], x, shape)) + 0 * x
        return scale * total / _PATHS, scale * rate / _PATHS
