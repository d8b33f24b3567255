"""Kanoun and Laprie's model, whose rate steps down smoothly to a floor.

It has no scale. Its shape is the log odds of omega, the height of the step, and the floor.
"""

import math
from collections.abc import Mapping

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import Axis, Family, Given, Shape, stretch, unstretch
from predict.growth.models.classic import CONSTANT
from predict.growth.models.logs import softplus
from predict.growth.models.poisson import PoissonFamily, PoissonModel

_MOST_STEPS_TRIED = 300


def _log_between(start: Array, stop: Array, odds: Array, step: Array, floor: Array) -> Array:
    length = stop - start
    fall = step * length
    excess = softplus(np.log(-np.expm1(-fall)) - np.logaddexp(-fall, step * start - odds))
    return np.log(floor * length + excess)


class _Family(PoissonFamily):
    scaled = False
    local_searches = 6

    def shape(self, *x: Array) -> Shape:
        mean_rate = self.data.failures / self.data.end
        return stretch(x[0]), np.exp(x[1]) * mean_rate, np.exp(x[2]) * mean_rate

    def condensed(self, rows: int) -> Family:
        return super().condensed(max(rows, _MOST_STEPS_TRIED))

    def start_path(self) -> Array:
        """A step at each failure in turn, between the mean rates before and after it."""
        data = self.data
        rows = np.flatnonzero(data.counts)
        rows = rows[:: -(-rows.size // _MOST_STEPS_TRIED)]
        share, when = np.cumsum(data.counts)[rows] / data.failures, data.times[rows] / data.end
        floor = np.maximum((1 - share) / np.maximum(1 - when, 1e-9), 0.01)
        step = np.maximum(share / when - floor, 0.1 * floor)
        odds = step * when * data.failures + (data.kind == "times")
        return np.column_stack([unstretch(odds), np.log(step), np.log(floor)])

    def rescaled(self, log_scale: Array, shape: Shape, factor: Array) -> tuple[Array, Shape]:
        return log_scale, (shape[0], shape[1] / factor, shape[2] / factor)

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        odds, step, floor = shape
        return {
            "omega": np.exp(-softplus(-odds)),
            "zeta_sup": floor + step,
            "zeta_inf": floor,
            "excess": softplus(odds),  # -ln(1 - omega), which keeps the digits that omega loses
        }


class _Hyperexponential(PoissonModel):
    @property
    def parameter_names(self) -> tuple[str, ...]:
        return ("excess", "zeta_sup", "zeta_inf")

    def family(self, data: FailureData) -> PoissonFamily:
        return _Family(self, data)

    def given(self, values: Mapping[str, float], state: FailureData) -> Given:
        excess, top, floor = (values[name] for name in self.parameter_names)
        if not (excess > 0 and 0 <= floor < top):
            raise InputError("hyperexponential needs excess > 0 and 0 <= zeta_inf < zeta_sup.")
        odds = excess + math.log(-math.expm1(-excess))
        return self.family(state), 0.0, (odds, top - floor, floor)


HYPEREXPONENTIAL = _Hyperexponential(
    name="hyperexponential",
    aliases=("kanoun-laprie",),
    formula="-ln(omega exp(-zeta_sup t) + (1 - omega) exp(-zeta_inf t))",
    suits="falling",
    assumptions="The rate falls from near zeta_sup to a residual rate zeta_inf, and stays there.",
    reference="Laprie, Kanoun, Beounes and Kaaniche (1991)",
    log_mean=lambda t, *shape: _log_between(np.zeros(1), t, *shape),
    log_rate=lambda t, odds, step, floor: np.log(floor + step / (1 + np.exp(step * t - odds))),
    log_between=_log_between,
    axes=(
        Axis(-10, 70, (-1, 1, 3, 6, 9, 13)),
        Axis(-16, 30, (-2, -0.7, 0.3, 1.3, 2.5, 4, 7)),
        Axis(-25, 3, (-3, -1, -0.2), closed="The residual rate is estimated as 0."),
    ),
    limits=(CONSTANT,),
)
