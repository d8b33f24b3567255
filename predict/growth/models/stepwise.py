"""The gap models in which each fix takes a known step off the hazard."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import (
    Axis,
    CustomModel,
    Family,
    Given,
    Shape,
    UnsuitedError,
    log_given,
)
from predict.growth.models.gaps import SURPLUS_AXIS, GapFamily, surplus_given
from predict.growth.options import FitOptions
from predict.names import option


class _JelinskiMoranda(GapFamily):
    name = "jelinski-moranda"
    axes: tuple[Axis, ...] = (SURPLUS_AXIS,)
    removal = 1.0

    def shape(self, *x: Array) -> Shape:
        return (self.found() * np.exp(x[0]),)

    def found(self) -> float:
        return self.removal * self.failures

    def log_weight(self, found: Array, shape: Shape) -> Array:
        return np.log(np.maximum(shape[0] + self.removal * (self.failures - found), 0))

    def log_remaining(self, log_scale: Array, shape: Shape) -> Array:
        return np.log(shape[0])

    def ahead(self, h: Array, log_scale: Array, shape: Shape) -> tuple[Array, Array]:
        phi = np.exp(log_scale)
        decay = -phi * self.removal * h
        return -shape[0] / self.removal * np.expm1(decay), phi * shape[0] * np.exp(decay)

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        return {"N": self.found() + shape[0], "phi": np.exp(log_scale)}

    def known(self, values: Mapping[str, float]) -> Given:
        return self, log_given(values, "phi"), (surplus_given(values, self.found()),)


class _ImperfectDebugging(_JelinskiMoranda):
    name = "imperfect-debugging"

    def __init__(self, data: FailureData, removal: float | None) -> None:
        if removal is None:
            raise UnsuitedError(
                f"needs {option('removal_probability')}, the share of fixes that work, "
                "which failure data cannot reveal"
            )
        if not 0 < removal <= 1:
            raise InputError("write a share above 0 and at most 1.", "parameter p")
        super().__init__(data)
        self.removal = removal

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        return super().parameters(log_scale, shape) | {"p": np.full_like(shape[0], self.removal)}


class _RayleighGaps(GapFamily):
    """Hazards that grow in proportion to the time since the last failure."""

    name = "identical Rayleigh gaps"
    axes: tuple[Axis, ...] = ()

    def limits(self) -> Sequence[Family]:
        return [_RayleighGaps(self.data, self.zero_gap)] if self.axes else []

    def shape(self, *x: Array) -> Shape:
        return tuple(self.failures * np.exp(each) for each in x)

    def log_weight(self, found: Array, shape: Shape) -> Array:
        return np.zeros_like(found)

    def log_hazard(self, found: Array, x: Array, shape: Shape) -> Array:
        return self.log_weight(found, shape) + np.log(x)

    def integrated(self, found: Array, x: Array, shape: Shape) -> Array:
        return super().integrated(found, x * x / 2, shape)

    def wait(self, found: Array, integrated: Array, shape: Shape) -> Array:
        return np.sqrt(2 * super().wait(found, integrated, shape))

    def log_present(self, log_scale: Array, shape: Shape) -> Array:
        # The hazard itself is 0 just after a failure, which says nothing of the next gap.
        weight = self.log_weight(np.array([self.failures]), shape)
        return (log_scale + weight + math.log(2 / math.pi)) / 2

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        return {"phi": np.exp(log_scale)}


class SchickWolvertonGaps(_RayleighGaps):
    name = "schick-wolverton"
    axes = (SURPLUS_AXIS,)
    notes = ("Its hazard restarts at 0 after each failure; the intensity is 1 over the mean gap.",)

    def log_weight(self, found: Array, shape: Shape) -> Array:
        return np.log(np.maximum(shape[0] + (self.failures - found), 0))

    def log_remaining(self, log_scale: Array, shape: Shape) -> Array:
        return np.log(shape[0])

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        return {"N": self.failures + shape[0], "phi": np.exp(log_scale)}


class _Geometric(GapFamily):
    name = "geometric"
    axes = (Axis(-18, 8, (-4, -2, -1, 0, 1, 2, 3)),)

    def shape(self, *x: Array) -> Shape:
        return (-np.exp(x[0]) / self.failures,)  # ln k

    def log_weight(self, found: Array, shape: Shape) -> Array:
        return shape[0] * found

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        return {"D": np.exp(log_scale), "k": np.exp(shape[0])}


def _geometric(data: FailureData, options: FitOptions) -> Family:
    family = _Geometric(data)
    # Zero gaps matter only if half of the failures are at time 0: then k = 0 is infinitely likely.
    unbounded = 2 * np.count_nonzero(data.times == 0) >= data.times.size - 1 and data.times[0] == 0
    return family.avoiding_zeros(options) if unbounded else family


def _known_geometric(values: Mapping[str, float], state: FailureData) -> Given:
    if not 0 < values["k"] <= 1:
        raise InputError("write a number above 0 and at most 1.", "parameter k")
    return _Geometric(state), log_given(values, "D"), (math.log(values["k"]),)


JELINSKI_MORANDA = CustomModel(
    name="jelinski-moranda",
    formula="hazard phi (N - (i - 1))",
    suits="falling",
    kinds=("times",),
    assumptions="N defects, all equally easy to find; each failure removes one.",
    reference="Jelinski and Moranda (1972)",
    names=("N", "phi"),
    family=lambda data, options: _JelinskiMoranda(data),
    known=lambda values, state: _JelinskiMoranda(state).known(values),
)

IMPERFECT_DEBUGGING = CustomModel(
    name="imperfect-debugging",
    formula="hazard phi (N - p (i - 1))",
    suits="falling",
    kinds=("times",),
    assumptions="As jelinski-moranda, but only a share p of fixes work (--removal-probability).",
    by_hand="medium",
    reference="Goel (1985)",
    names=("N", "phi", "p"),
    family=lambda data, options: _ImperfectDebugging(data, options.removal_probability),
    known=lambda values, state: _ImperfectDebugging(state, values["p"]).known(values),
)

GEOMETRIC = CustomModel(
    name="geometric",
    formula="hazard D k^(i - 1)",
    suits="falling",
    kinds=("times",),
    assumptions="Each fix lowers the hazard by the same factor k, below 1.",
    reference="Moranda (1975)",
    names=("D", "k"),
    family=_geometric,
    known=_known_geometric,
)
