"""Littlewood and Verrall's models, in which a fix probably helps but may not.

The shape is psi for the first gap, and beta1.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import Axis, CustomModel, Family, Given, Shape, log_given
from predict.growth.models.gaps import GapFamily

_GROWTH_AXIS = Axis(  # ln(psi of the next gap / psi of the first - 1)
    -20, 40, (-3, -1, 0.5, 2, 3.5, 5, 8, 12), closed="beta1 is 0: the gaps show no growth."
)


class _GrowingMeans(GapFamily):
    """Exponential gaps whose mean is psi: the limit as alpha grows."""

    axes: tuple[Axis, ...] = (_GROWTH_AXIS,)

    def __init__(self, data: FailureData, power: int, zero_gap: float = 0.0) -> None:
        super().__init__(data, zero_gap)
        self.power = power
        self.name = f"exponential gaps whose mean is linear in i{'^2' if power == 2 else ''}"

    def limits(self) -> Sequence[Family]:
        return ()

    def shape(self, *x: Array) -> Shape:
        growth = np.exp(x[0])
        first = self.data.end / self.failures / (1 + growth / 2)
        return first, first * growth / ((self.failures + 1) ** self.power - 1)

    def psi(self, found: Array, shape: Shape) -> Array:
        return shape[0] + shape[1] * ((found + 1) ** self.power - 1)

    def log_weight(self, found: Array, shape: Shape) -> Array:
        return -np.log(self.psi(found, shape))

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        return {"alpha": np.exp(log_scale), "beta0": shape[0] - shape[1], "beta1": shape[1]}


class _LittlewoodVerrall(_GrowingMeans):
    axes = (_GROWTH_AXIS, Axis(-40, 18, (-12, -8, -5, -3, -1.5, 0, 1.5, 3.5)))

    def floor(self, parameter: str) -> float:
        return -np.inf if parameter == "beta0" else 0.0

    def limits(self) -> Sequence[Family]:
        return [_GrowingMeans(self.data, self.power, self.zero_gap)]

    def shape(self, *x: Array) -> Shape:
        return tuple(each * np.exp(x[1]) for each in super().shape(x[0]))

    def log_hazard(self, found: Array, x: Array, shape: Shape) -> Array:
        return -np.log(x + self.psi(found, shape))

    def integrated(self, found: Array, x: Array, shape: Shape) -> Array:
        return np.log1p(x / self.psi(found, shape))

    def wait(self, found: Array, integrated: Array, shape: Shape) -> Array:
        return self.psi(found, shape) * np.expm1(integrated)


def _model(form: str, power: int, term: str) -> CustomModel:
    name = f"littlewood-verrall-{form}"

    def family(data: FailureData) -> GapFamily:
        made = _LittlewoodVerrall(data, power)
        made.name = name
        return made

    def known(values: Mapping[str, float], state: FailureData) -> Given:
        first, beta1 = values["beta0"] + values["beta1"], values["beta1"]
        if beta1 < 0 or first <= 0:
            raise InputError(f"{name} needs beta1 >= 0 and beta0 + beta1 > 0.")
        return family(state), log_given(values, "alpha"), (first, beta1)

    return CustomModel(
        name=name,
        formula=f"hazard alpha / (x + beta0 + beta1 {term})",
        suits="falling",
        kinds=("times",),
        assumptions="Each gap has its own random rate, which fixes tend to lower.",
        reference="Littlewood and Verrall (1973)",
        names=("alpha", "beta0", "beta1"),
        family=lambda data, options: family(data).avoiding_zeros(options),
        known=known,
    )


LINEAR = _model("linear", 1, "i")
QUADRATIC = _model("quadratic", 2, "i^2")
