"""From a factor's values to centred columns. A blank is 0: the typical project."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from predict.calibration.factors import Factor
from predict.calibration.priors import Design
from predict.formulas.arrays import Array

# With these units, the gap between any two answers has the same prior for both kinds.
_TWO_LEVEL_UNIT = 0.5
_CATEGORY_UNIT = 1 / math.sqrt(2)
_FEWEST_IN_A_CATEGORY = 2


@dataclass(frozen=True)
class Encoding:
    """How one factor enters the model, as learnt from the projects' values alone."""

    factor: Factor
    index: int  # among the history's factors
    place: slice  # among the factor columns
    low: float
    high: float
    centres: Array
    unit: float
    marked: tuple[float, ...]  # the categories that have a column

    def columns(self, values: Array) -> Array:
        """Values beyond those seen count as the nearest seen."""
        raw = _raw(self.factor, self.marked, values, self.low, self.high)
        return np.where(np.isnan(values)[:, None], 0, (raw - self.centres) / self.unit)

    def effect(self, values: Array, coefficients: Array) -> Array:
        """What each value adds to the log density."""
        return self.columns(values) @ coefficients[self.place]


def encodings_of(factors: Sequence[Factor], values: Array) -> tuple[Encoding, ...]:
    """An encoding for each factor that varies among these projects."""
    found, start = [], 0
    for index, factor in enumerate(factors):
        given = values[~np.isnan(values[:, index]), index]
        if not given.size or (low := given.min()) == (high := given.max()):
            continue
        marked: tuple[float, ...] = ()
        unit = _TWO_LEVEL_UNIT if factor.kind == "yes/no" else 1.0
        if factor.kind == "category":
            levels, times = np.unique(given, return_counts=True)
            marked, unit = tuple(levels[times >= _FEWEST_IN_A_CATEGORY]), _CATEGORY_UNIT
            if not marked:
                continue
            if len(levels) == 2:
                marked, unit = marked[:1], _TWO_LEVEL_UNIT
        raw = _raw(factor, marked, given, low, high)
        if factor.kind == "number" and not factor.is_rating:
            unit = float(raw.std(ddof=1))
        if unit > 0:
            place = slice(start, start := start + raw.shape[1])
            found.append(Encoding(factor, index, place, low, high, raw.mean(axis=0), unit, marked))
    return tuple(found)


def columns_of(encodings: Sequence[Encoding], values: Array) -> Array:
    blocks = [each.columns(values[:, each.index]) for each in encodings]
    return np.hstack([np.empty((len(values), 0)), *blocks])


def design_of(encodings: Sequence[Encoding], values: Array, size_may_matter: bool) -> Design:
    factors = [each.factor for each in encodings for _ in each.centres]
    return Design(
        columns_of(encodings, values),
        signs=np.array([-factor.good for factor in factors], dtype=float),
        ratings=np.array([f.is_rating and not f.good for f in factors], dtype=float),
        factors=len(encodings),
        size_may_matter=size_may_matter,
    )


def _raw(
    factor: Factor, marked: tuple[float, ...], values: Array, low: float, high: float
) -> Array:
    if marked:
        return np.asarray(values[:, None] == marked, dtype=float)
    held = np.clip(values, low, high)[:, None]
    return np.log(held) if factor.logarithmic else held
