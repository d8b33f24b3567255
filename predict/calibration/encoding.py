"""From a factor's values to centred columns. A blank is 0: the typical project."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from predict.calibration.factors import Factor
from predict.calibration.priors import Design
from predict.errors import InputError
from predict.formulas.arrays import Array

# With these units, the gap between any two answers has the same prior for both kinds.
_TWO_LEVEL_UNIT = 0.5
_CATEGORY_UNIT = 1 / math.sqrt(2)
_FEWEST_IN_A_CATEGORY = 2
_MOST_CATEGORIES = 30  # the rarer ones share one effect
_WIDE_RATIO = 10
_MOST_COLUMNS, _MOST_CELLS = 500, 1_000_000  # memory grows with both


@dataclass(frozen=True)
class Encoding:
    """How one factor enters the model, as learnt from the projects' values alone."""

    factor: Factor
    index: int  # among the history's factors
    start: int  # among the factor columns
    seen: Array  # the distinct values, in order
    marked: Array  # the categories that have a column
    logarithmic: bool
    centres: Array
    unit: float

    @property
    def place(self) -> slice:
        return slice(self.start, self.start + len(self.centres))

    def is_blank(self, values: Array) -> NDArray[np.bool_]:
        """A category that was never seen counts as blank."""
        return ~np.isin(values, self.seen) if self.marked.size else np.isnan(values)

    def columns(self, values: Array) -> Array:
        """Values beyond those seen count as the nearest seen."""
        held = np.clip(values, self.seen[0], self.seen[-1])
        raw = _raw(held, self.marked, self.logarithmic)
        return np.where(self.is_blank(values)[:, None], 0, (raw - self.centres) / self.unit)

    def effect(self, values: Array, coefficients: Array) -> Array:
        """What each value adds to the log density."""
        return self.columns(values) @ coefficients[self.place]


def encodings_of(factors: Sequence[Factor], values: Array) -> tuple[Encoding, ...]:
    """An encoding for each factor that varies among these projects."""
    found, columns = [], 0
    for index, factor in enumerate(factors):
        given = values[~np.isnan(values[:, index]), index]
        if encoding := _encoding(factor, index, columns, given):
            found.append(encoding)
            columns = encoding.place.stop
    if columns > (limit := min(_MOST_COLUMNS, _MOST_CELLS // len(values))):
        raise InputError(
            f"{columns} factors and categories are too many for {len(values)} projects: the "
            f"limit is {limit}. Remove or ignore some columns."
        )
    return tuple(found)


def columns_of(encodings: Sequence[Encoding], values: Array) -> Array:
    blocks = [each.columns(values[:, each.index]) for each in encodings]
    return np.hstack([np.empty((len(values), 0)), *blocks])


def design_of(encodings: Sequence[Encoding], values: Array, size_may_matter: bool) -> Design:
    factors = [each.factor for each in encodings for _ in each.centres]
    return Design(
        columns_of(encodings, values),
        signs=np.array([-factor.good for factor in factors], dtype=float),
        survey_weights=np.array([factor.weight * _TWO_LEVEL_UNIT for factor in factors]),
        ratings=np.array([f.is_rating and not f.good for f in factors], dtype=float),
        factors=len(encodings),
        size_may_matter=size_may_matter,
    )


def _encoding(factor: Factor, index: int, start: int, given: Array) -> Encoding | None:
    seen, times = np.unique(given, return_counts=True)
    if len(seen) < 2:
        return None
    marked, unit = np.empty(0), _TWO_LEVEL_UNIT if factor.kind == "yes/no" else 1.0
    if factor.kind == "category":
        commonest = np.sort(np.argsort(-times, kind="stable")[:_MOST_CATEGORIES])
        marked, unit = seen[commonest[times[commonest] >= _FEWEST_IN_A_CATEGORY]], _CATEGORY_UNIT
        if not marked.size:
            return None
        if len(seen) == 2:
            marked, unit = marked[:1], _TWO_LEVEL_UNIT
    is_amount = factor.kind == "number" and not factor.is_rating
    wide = is_amount and seen[0] > 0 and seen[-1] >= _WIDE_RATIO * seen[0]
    logarithmic = bool(wide and _skew(np.log(given)) < _skew(given) - 1e-9)
    raw = _raw(given, marked, logarithmic)
    if is_amount:
        unit = float(raw.std(ddof=1))
    return Encoding(factor, index, start, seen, marked, logarithmic, raw.mean(axis=0), unit)


def _raw(values: Array, marked: Array, logarithmic: bool) -> Array:
    if marked.size:
        return np.asarray(values[:, None] == marked, dtype=float)
    return (np.log(values) if logarithmic else values)[:, None]


def _skew(values: Array) -> float:
    return abs(float(np.mean(((values - values.mean()) / values.std()) ** 3)))
