"""Covariates and change points, for any Poisson-process model.

Time runs at the pace exp(beta . x(t)), so the model sees the effective time
tau(t) = integral of exp(beta . x). The failures expected by t are a F(tau(t)), and the intensity
is a F'(tau(t)) exp(beta . x(t)). A change point is a covariate that is 0 before it and 1 after.

References
----------
Lin, Wei and Ying (1998), Accelerated failure time models for counting processes.
Nagaraju, Jayasinghe and Fiondella (2020), Optimal test activity allocation for covariate software
reliability and security models. Their geometric hazard on equal intervals is goel-okumoto here.
"""

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import Axis, Family, NoEstimateError, Rows, Shape
from predict.growth.models.poisson import PoissonFamily
from predict.growth.options import FitOptions
from predict.names import choose, option
from predict.units import parse_number

Plan = Mapping[str, float | Sequence[float]]

CHANGE = "the change point"
_AXIS = Axis(-30, 30, (0,))  # ln of the pace at a covariate's highest value over its lowest
_LARGEST_EFFECT = 16.0
_COLLINEAR = 1e-7  # a singular value, over the largest


@dataclass(frozen=True, eq=False)
class Covariates:
    """Values that hold from just after each of `starts`; the last ones hold for ever."""

    names: tuple[str, ...]
    starts: Array
    values: Array  # a row for each start
    ranges: Array  # of each covariate, over the observation

    @classmethod
    def of(cls, data: FailureData, options: FitOptions) -> "Covariates":
        change = () if options.change_point is None else (options.change_point,)
        edges = np.append(0.0, data.times[:-1] if options.covariates else ())
        starts = np.union1d(edges, change)
        rows = np.searchsorted(edges, starts, side="right") - 1
        columns = [data.covariates[name][rows] for name in options.covariates]
        values = np.column_stack([*columns, *(1.0 * (starts >= time) for time in change)])
        starts, values = starts[starts < data.end], values[starts < data.end]
        names = (*options.covariates, *[CHANGE] * len(change))
        return cls(names, starts, values, np.ptp(values, axis=0))

    @cached_property
    def offsets(self) -> Array:
        """The values less the first ones, so that a large one, such as a year, cannot overflow."""
        return np.asarray(self.values - self.values[0])

    def at(self, t: Array) -> Rows:
        """The row of values that holds at each time."""
        return np.maximum(np.searchsorted(self.starts, t) - 1, 0)

    def require_estimable(self) -> None:
        """Each covariate must vary in a way that the others do not."""
        if fixed := [n for n, size in zip(self.names, self.ranges, strict=True) if not size]:
            raise NoEstimateError(
                "no-finite-estimate",
                f"The value of {' and '.join(fixed)} never changes, so it has no effect that "
                "could be estimated. Leave it out.",
            )
        centred = (self.values - self.values.mean(axis=0)) / self.ranges
        sizes, directions = np.linalg.eigh(centred.T @ centred)
        tied = np.abs(directions[:, sizes < _COLLINEAR**2 * sizes.max()]).sum(axis=1) > 1e-4
        if tied.any():
            raise NoEstimateError(
                "no-finite-estimate",
                f"{' and '.join(np.array(self.names)[tied])} are collinear: one follows from the "
                "rest, so their effects cannot be told apart. Leave one out.",
            )

    def planned(self, plan: Plan, data: FailureData) -> "Covariates":
        """With a value for each further interval of the median length; the last one repeats."""
        known = [name for name in self.names if name != CHANGE]
        past = self.starts < data.end
        columns = [[value] for value in self.values[past][-1]]
        for name, given in plan.items():
            with at_place(option("planned")):
                values = [parse_number(value) for value in np.ravel(given).tolist()]
                if not values:
                    raise InputError(f"{name} has no value. Give one, or leave it out.")
                columns[self.names.index(choose(name, known, "covariate"))] = values
        steps = np.arange(max(map(len, columns)))
        future = np.column_stack([np.take(column, steps, mode="clip") for column in columns])
        length = np.median(data.gaps[data.gaps > 0])
        return replace(
            self,
            starts=np.append(self.starts[past], data.end + steps * length),
            values=np.vstack([self.values[past], future]),
        )


class PacedFamily(PoissonFamily):
    """A model on effective time.

    The shape is the model's own, then the coefficients side by side, then the logarithm of the
    mean pace over the first row's. Inside, effective time is divided by that mean, so that it ends
    where real time does and the model's own search coordinates still serve.
    """

    def __init__(self, plain: PoissonFamily, covariates: Covariates) -> None:
        super().__init__(plain.model, plain.data)
        self.plain, self.covariates, self._own = plain, covariates, len(plain.axes)
        self.axes = (*plain.axes, *[_AXIS] * len(covariates.names))
        self.scaled, self.notes = plain.scaled, plain.notes

    def with_plan(self, plan: Plan) -> "PacedFamily":
        """The same past, with planned values of the covariates for the future."""
        planned = copy.copy(self)
        planned.covariates = self.covariates.planned(plan, self.data)
        return planned

    def floor(self, parameter: str) -> float:
        return self.plain.floor(parameter)

    def limits(self) -> Sequence[Family]:
        return [PacedFamily(each.family(self.data), self.covariates) for each in self.model.limits]

    def condensed(self, rows: int) -> Family:
        # Merging rows would merge away the differences that reveal a covariate's effect.
        shorter = self.plain.condensed(rows) if self.covariates.names == (CHANGE,) else self.plain
        assert isinstance(shorter, PoissonFamily)
        return self if shorter is self.plain else PacedFamily(shorter, self.covariates)

    def start_grids(self, parts: int) -> list[Array]:
        """The model's own grids, with no effects and with those of a rough regression."""
        return [
            np.concatenate([grid, np.broadcast_to(x, (*grid.shape[:-1], x.size))], axis=-1)
            for grid in (self.plain.start_grids(parts) if self._own else [np.empty((1, 0))])
            for x in (0 * self._rough_effects, self._rough_effects)
        ]

    @cached_property
    def _rough_effects(self) -> Array:
        """Weighted least squares of each row's log rate on time and the covariates."""
        data, covariates, used = self.data, self.covariates, self.data.gaps > 0
        times, counts = data.times[used], data.counts[used] + 0.5
        values = covariates.offsets[covariates.at(times)]
        design = np.column_stack(
            [np.ones(times.size), times / data.end, values / covariates.ranges]
        )
        weights, rates = np.sqrt(counts), np.log(counts / data.gaps[used])
        effects = np.linalg.lstsq(design * weights[:, None], rates * weights, rcond=None)[0]
        return np.asarray(np.clip(effects[2:], -5, 5))

    def shape(self, *x: Array) -> Shape:
        betas = np.concatenate(x[self._own :], axis=-1) / self.covariates.ranges
        shares, offsets = self._past
        log_mean = np.log(np.exp(betas @ offsets.T) @ shares)[..., None]
        return *self.plain.shape(*x[: self._own]), betas, log_mean

    @cached_property
    def _past(self) -> tuple[Array, Array]:
        """Each row's share of the observation, and its values less the first row's."""
        end, covariates = self.data.end, self.covariates
        past = covariates.starts < end
        return np.diff(covariates.starts[past], append=end) / end, covariates.offsets[past]

    def coefficients(self, shape: Shape) -> dict[str, Array]:
        return {name: shape[-2][..., at : at + 1] for at, name in enumerate(self.covariates.names)}

    def diverging(self, x: Array) -> list[str]:
        """The covariates whose effects, at these coordinates, are too large to be estimates."""
        effects = zip(self.covariates.names, x[self._own :], strict=True)
        return [name for name, effect in effects if abs(effect) > _LARGEST_EFFECT]

    def _log_paces(self, shape: Shape) -> Array:
        """Each row's pace over the mean pace."""
        return np.asarray(shape[-2] @ self.covariates.offsets.T - shape[-1])

    def effective(self, t: Array, shape: Shape) -> tuple[Array, Shape]:
        starts, rows = self.covariates.starts, self.covariates.at(t)
        paces = np.exp(self._log_paces(shape))
        passed = np.zeros(paces.shape)
        np.cumsum(paces[..., :-1] * (starts[1:] - starts[:-1]), axis=-1, out=passed[..., 1:])
        return _take(passed, rows) + _take(paces, rows) * (t - starts[rows]), shape[:-2]

    def log_rate(self, t: Array, shape: Shape) -> Array:
        return super().log_rate(t, shape) + _take(self._log_paces(shape), self.covariates.at(t))

    def log_present_pace(self, shape: Shape) -> Array:
        offsets = self.covariates.offsets[self.covariates.at(np.nextafter(self._end, math.inf))]
        return np.asarray(shape[-2] @ offsets.T - shape[-1])

    def log_present(self, log_scale: Array, shape: Shape) -> Array:
        return self.plain.log_present(log_scale, shape[:-2]) + self.log_present_pace(shape)

    def log_remaining(self, log_scale: Array, shape: Shape) -> Array | None:
        return self.plain.log_remaining(log_scale, shape[:-2])

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        """On the effective time whose pace is 1 where every covariate is 0."""
        mean_pace = np.exp(shape[-1] + shape[-2] @ self.covariates.values[:1].T)
        return self.plain.parameters(*self.plain.rescaled(log_scale, shape[:-2], mean_pace))


def _take(values: Array, rows: Rows) -> Array:
    """The same entries for every shape, or, if `rows` is a column, one for each."""
    return values[..., rows] if rows.ndim == 1 else np.take_along_axis(values, rows, axis=-1)
