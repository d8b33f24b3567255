"""Models of the count in each interval, given the failures before it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import (
    Axis,
    CustomModel,
    Family,
    Given,
    Shape,
    has_equal_intervals,
    log_given,
)
from predict.growth.models.classic import CONSTANT, GOEL_OKUMOTO
from predict.growth.models.gaps import SURPLUS_AXIS, surplus_given
from predict.growth.models.stepwise import SchickWolvertonGaps
from predict.growth.options import FitOptions, require_positive

_EXPONENT_AXIS = Axis(
    -16, 5, (-2, -0.7, 0, 0.7, 2), closed="alpha is 0: longer intervals had no more failures."
)


class _GeneralizedPoisson(Family):
    """The shape is the defects left and the exponent. The scale is per median interval."""

    name = "generalized-poisson"

    def __init__(self, data: FailureData, exponent: float | None, depleting: bool = True) -> None:
        self.data, self.exponent, self.depleting = data, exponent, depleting
        self.axes = (SURPLUS_AXIS,) * depleting + (_EXPONENT_AXIS,) * (exponent is None)
        # Not the last length: that is often a part of a week, and the rate would follow it.
        self._usual = float(np.median(data.gaps))
        self._log_lengths = np.log(data.gaps / self._usual)
        self._to_come = np.cumsum(data.counts[::-1])[::-1]
        if not depleting:
            self.name = "counts that depend on the interval's length alone"
        if exponent != 1 and not has_equal_intervals(data):
            self.notes = (
                "Its rate depends on an interval's length. The intensity and what follows from it "
                f"are for further intervals of the median length, {self._usual:.6g}.",
            )

    def limits(self) -> Sequence[Family]:
        if not self.depleting:
            return ()
        if self.exponent == 1 or has_equal_intervals(self.data):
            return [CONSTANT.family(self.data)]
        return [_GeneralizedPoisson(self.data, self.exponent, depleting=False)]

    def shape(self, *x: Array) -> Shape:
        left = self.data.failures * np.exp(x[0]) if self.depleting else np.ones(1)
        return left, np.exp(x[-1]) if self.exponent is None else np.full_like(left, self.exponent)

    def _log_expected(self, shape: Shape) -> Array:
        return np.log(shape[0] + self._to_come * self.depleting) + shape[1] * self._log_lengths

    def likelihood_terms(self, shape: Shape) -> tuple[Array, Array]:
        logs, seen = self._log_expected(shape), self.data.counts > 0
        terms = (logs[..., seen] * self.data.counts[seen]).sum(axis=-1, keepdims=True)
        return terms, np.log(np.exp(logs).sum(axis=-1, keepdims=True))

    def log_cumulative(self, t: Array, shape: Shape) -> Array:
        expected = np.exp(self._log_expected(shape))
        row = np.searchsorted(self.data.times, t)
        unspent = (self.data.times[row] - t) / self.data.gaps[row]
        so_far: Array = np.cumsum(expected, axis=-1)[..., row] - expected[..., row] * unspent
        return np.log(so_far)

    def log_rate(self, t: Array, shape: Shape) -> Array:
        row = np.searchsorted(self.data.times, t)
        return self._log_expected(shape)[..., row] - np.log(self.data.gaps[row])

    def log_present(self, log_scale: Array, shape: Shape) -> Array:
        return log_scale + np.log(shape[0] / self._usual)

    def log_remaining(self, log_scale: Array, shape: Shape) -> Array | None:
        return np.log(shape[0]) if self.depleting else None

    def hazard_ahead(self, h: Array, log_scale: Array, shape: Shape) -> Array:
        return np.exp(self.log_present(log_scale, shape)) * h

    def next_count(self, length: Array, log_scale: Array, shape: Shape) -> Array:
        return np.asarray(np.exp(log_scale) * shape[0] * (length / self._usual) ** shape[1])

    def ahead(self, h: Array, log_scale: Array, shape: Shape) -> tuple[Array, Array]:
        rate = np.exp(self.log_present(log_scale, shape))
        if not self.depleting:
            return rate * h, rate + 0 * h
        decay = -np.exp(log_scale) * h / self._usual
        return -shape[0] * np.expm1(decay), rate * np.exp(decay)

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        phi = np.exp(log_scale - shape[1] * math.log(self._usual))
        return {"N": self.data.failures + shape[0], "phi": phi, "alpha": shape[1]}


class _SchickWolvertonCounts(_GeneralizedPoisson):
    name = "schick-wolverton"

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        named = super().parameters(log_scale, shape)
        return {"N": named["N"], "phi": 2 * named["phi"]}


def _generalized(data: FailureData, options: FitOptions) -> Family:
    if options.exponent is not None or not has_equal_intervals(data):
        return _GeneralizedPoisson(data, options.exponent)
    family = _GeneralizedPoisson(data, 1.0)
    family.notes = ("Equal intervals cannot reveal the exponent alpha, so it is 1.",)
    return family


def _known_generalized(values: Mapping[str, float], state: FailureData) -> Given:
    one_interval = FailureData("counts", np.ones(1), np.array([state.failures]), 1.0, state.unit)
    alpha = require_positive(values["alpha"], "parameter alpha")
    shape = surplus_given(values, state.failures), alpha
    return _GeneralizedPoisson(one_interval, alpha), log_given(values, "phi"), shape


def _schick_wolverton(data: FailureData, options: FitOptions) -> Family:
    if data.kind == "counts":
        return _SchickWolvertonCounts(data, 2.0)
    return SchickWolvertonGaps(data).avoiding_zeros(options)


GENERALIZED_POISSON = CustomModel(
    name="generalized-poisson",
    formula="count phi (N - M) x^alpha",
    suits="falling",
    kinds=("counts",),
    assumptions="N defects, fixed at the end of each interval; alpha is fitted, or --exponent.",
    reference="Schafer, Alter, Angus and Emoto (1979)",
    names=("N", "phi", "alpha"),
    family=_generalized,
    known=_known_generalized,
)

SCHICK_WOLVERTON = CustomModel(
    name="schick-wolverton",
    formula="hazard phi (N - (i - 1)) x; count phi (N - M) x^2 / 2",
    suits="falling",
    assumptions="N defects, with a hazard that grows with the time since the last fix.",
    reference="Schick and Wolverton (1978)",
    names=("N", "phi"),
    family=_schick_wolverton,
    known=lambda values, state: (
        SchickWolvertonGaps(state),
        log_given(values, "phi"),
        (surplus_given(values, state.failures),),
    ),
)

SCHNEIDEWIND = replace(
    GOEL_OKUMOTO,
    name="schneidewind",
    aliases=(),
    formula="(alpha / beta) (1 - exp(-beta t))",
    kinds=("counts",),
    assumptions="goel-okumoto on equal intervals; --early ignore or lump discounts the first ones.",
    by_hand="medium",
    reference="Schneidewind (1975)",
    also=lambda a, b: {"alpha": a * b, "beta": b},
)
