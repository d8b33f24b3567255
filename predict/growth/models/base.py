"""What estimation, bounds and forecasts need of any growth model.

Nearly every model is a scale times a shape. The scale has a closed form under every estimator,
so only the shape is searched, in coordinates that do not depend on the unit of time. Shapes come
in batches: each parameter is a column, and results have a row for each shape.
"""

import math
import pkgutil
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.options import FitOptions, require_positive

Rows = NDArray[np.intp]
Shape = tuple[Array, ...]
Suits = Literal["steady", "falling", "peaked", "monotone", "either"]
Effort = Literal["low", "medium", "high"]
Status = Literal["ok", "no-finite-estimate", "too-few-data", "failed"]


class UnsuitedError(Exception):
    """The model cannot be used on this kind of data, or with these options."""


class NoEstimateError(Exception):
    """The model applies, but these data give it no estimate."""

    def __init__(self, status: Status, note: str) -> None:
        super().__init__(note)
        self.status = status


@dataclass(frozen=True)
class Axis:
    """A search coordinate: its range, and the values from which searches start."""

    low: float
    high: float
    starts: tuple[float, ...]
    closed: str = ""  # if minus infinity is a legitimate estimate, the note that it gets


def stretch(x: Array) -> Array:
    """Close to x near zero and exponential beyond, so that a short axis reaches far."""
    return 4 * np.sinh(x / 4)


def unstretch(value: Array) -> Array:
    return 4 * np.arcsinh(value / 4)


class Family(ABC):
    """One model's curves on one set of data, at a scale of 1."""

    name: str  # a model's name, or words for a curve that is only ever a limit
    data: FailureData
    axes: tuple[Axis, ...]
    scaled = True
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # what speaks against any of its figures on these data
    local_searches = 3  # how many of the best start values are followed up
    is_limit = False  # the model that was asked for tends to this one

    @property
    def size(self) -> int:
        """The number of fitted parameters."""
        return len(self.axes) + self.scaled

    def floor(self, parameter: str) -> float:
        """The value that a parameter stays above."""
        return 0.0

    def limits(self) -> Sequence["Family"]:
        """The simpler families that this one tends to at its open edges."""
        return ()

    def collapses(self) -> bool:
        """Whether it can shrink to a spike that holds every one of these failures."""
        return False

    def condensed(self, rows: int) -> "Family":
        """Nearly the same likelihood from about so many rows, where that is possible."""
        return self

    def start_path(self) -> Array | None:
        """Further start values, in a row, for a likelihood with many peaks."""
        return None

    def start_grids(self, parts: int) -> list[Array]:
        """Grids of start values, with each step of each axis cut into so many parts."""
        values = []
        for axis in self.axes:
            places = np.arange(len(axis.starts)) * parts
            values.append(np.interp(np.arange(places[-1] + 1), places, axis.starts))
        grid, path = np.stack(np.meshgrid(*values, indexing="ij"), axis=-1), self.start_path()
        return [grid] if path is None else [grid, path]

    @abstractmethod
    def shape(self, *x: Array) -> Shape:
        """The shape at these search coordinates."""

    @abstractmethod
    def likelihood_terms(self, shape: Shape) -> tuple[Array, Array]:
        """Columns S and ln E, where the log-likelihood is n ln(scale) + S - scale E."""

    @abstractmethod
    def log_cumulative(self, t: Array, shape: Shape) -> Array:
        """The failures expected by times within the observation."""

    @abstractmethod
    def log_rate(self, t: Array, shape: Shape) -> Array:
        """The intensity at times within the observation."""

    @abstractmethod
    def ahead(self, h: Array, log_scale: Array, shape: Shape) -> tuple[Array, Array]:
        """For one shape: the further failures within h after the end, and the intensity then."""

    @abstractmethod
    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        """The parameters under their usual names, in the data's unit of time."""

    def hazard_ahead(self, h: Array, log_scale: Array, shape: Shape) -> Array:
        """Minus the logarithm of the chance of no failure within h after the end."""
        return self.ahead(h, log_scale, shape)[0]

    def next_count(self, length: Array, log_scale: Array, shape: Shape) -> Array:
        """The failures expected in one more interval, with no fix made before it ends."""
        return self.hazard_ahead(length, log_scale, shape)

    def log_present(self, log_scale: Array, shape: Shape) -> Array:
        """The intensity at the end of observation."""
        return log_scale + self.log_rate(np.array([self.data.end]), shape)

    def log_remaining(self, log_scale: Array, shape: Shape) -> Array | None:
        """The defects left, if the model has a finite number."""
        return None

    def found(self) -> float:
        """The defects found so far: one for each failure, unless some failed more than once."""
        return self.data.failures

    def total(self, log_scale: Array, shape: Shape) -> Array | None:
        """The defects at the start, if the model has a finite number."""
        left = self.log_remaining(log_scale, shape)
        return None if left is None else self.found() + np.exp(left)

    def effective(self, t: Array, shape: Shape) -> tuple[Array, Shape]:
        """The times that the model's formulas see, and the part of the shape that is theirs."""
        return t, shape

    def coefficients(self, shape: Shape) -> dict[str, Array]:
        """The coefficient of each covariate, if it has any."""
        return {}


Given = tuple[Family, float, tuple[float, ...]]  # with its log scale and its shape


class PickledByName:
    """A module's constant pickles as a reference to it, as a function does: it may hold lambdas."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        homes = {getattr(value, "__module__", None) for value in vars(self).values()}
        for home, module in list(sys.modules.items()):
            if home in homes or home.startswith(__package__):
                for name, value in vars(module).items():
                    if value is self:
                        return pkgutil.resolve_name, (f"{home}:{name}",)
        return super().__reduce_ex__(protocol)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GrowthModel(PickledByName, ABC):
    """A model as users know it. It compares equal to its name."""

    name: str
    formula: str
    suits: Suits
    assumptions: str
    reference: str = ""
    aliases: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ("times", "counts")
    by_hand: Effort | None = None  # if it is not what its number of parameters suggests

    def __eq__(self, other: object) -> bool:
        return other == self.name if isinstance(other, str) else other is self

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"GrowthModel(name={self.name!r}, formula={self.formula!r})"

    @property
    @abstractmethod
    def parameter_names(self) -> tuple[str, ...]:
        """The parameters that determine it."""

    @property
    def finite(self) -> bool:
        """Whether it has a finite total of defects, which the gap and count models call N or E."""
        return not {"N", "E"}.isdisjoint(self.parameter_names)

    @property
    def effort(self) -> Effort:
        """What a fit by hand takes: a formula or a ruler, one equation to solve, or a search."""
        by_size: dict[int, Effort] = {1: "low", 2: "medium"}
        return self.by_hand or by_size.get(len(self.parameter_names), "high")

    @abstractmethod
    def on(self, data: FailureData, options: FitOptions) -> Family:
        """The model on these data."""

    @abstractmethod
    def given(self, values: Mapping[str, float], state: FailureData) -> Given:
        """The model with known parameters, after the failures and the time in `state`."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CustomModel(GrowthModel):
    """A model that brings its own family."""

    names: tuple[str, ...]
    family: Callable[[FailureData, FitOptions], Family]
    known: Callable[[Mapping[str, float], FailureData], Given]
    by_count: bool = True  # its state is the number of failures so far, not the time

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return self.names

    def on(self, data: FailureData, options: FitOptions) -> Family:
        return self.family(data, options)

    def given(self, values: Mapping[str, float], state: FailureData) -> Given:
        return self.known(values, state)


def log_given(values: Mapping[str, float], name: str) -> float:
    return math.log(require_positive(values[name], f"parameter {name}"))


def stand_in_for_zero(data: FailureData, options: FitOptions, what: str) -> tuple[float, str]:
    """Half the recording resolution, and the note that says so."""
    gaps = data.gaps
    resolution = options.resolution or float(gaps[gaps > 0].min(initial=data.end))
    return resolution / 2, (
        f"{what} is taken as {resolution / 2:.4g}, half the recording resolution (--resolution)."
    )


def has_equal_intervals(data: FailureData) -> bool:
    lengths = data.gaps
    return bool(np.allclose(lengths, lengths[:1], rtol=1e-6, atol=0))
