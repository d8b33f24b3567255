"""Poisson-process models: a short definition, and the likelihood that all of them share."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.models.base import (
    Axis,
    Family,
    Given,
    GrowthModel,
    Rows,
    Shape,
    log_given,
    stand_in_for_zero,
)
from predict.growth.models.logs import log_complement
from predict.growth.options import FitOptions, require_positive

Formula = Callable[..., Array]  # of the times, then of each shape parameter


@dataclass(frozen=True)
class Parameter:
    """A shape parameter. `form` is how the formulas receive it."""

    name: str
    form: Literal["log", "positive", "signed", "log1p"] = "positive"
    per_time: bool = False

    def over(self, held: Array, span: float | Array) -> Array:
        """From a time scale on which the observation lasts 1, to one on which it lasts `span`."""
        if not self.per_time:
            return held
        return held - np.log(span) if self.form == "log" else held / span

    def shown(self, held: Array) -> Array:
        if self.form == "log":
            return np.exp(held)
        return np.expm1(held) if self.form == "log1p" else held

    def held(self, shown: float) -> float:
        if self.form == "log1p":
            if shown <= -1:
                raise InputError("write a number above -1.", f"parameter {self.name}")
            return math.log1p(shown)
        if self.form != "signed":
            require_positive(shown, f"parameter {self.name}")
        return math.log(shown) if self.form == "log" else shown


def _as_they_are(*x: Array) -> Shape:
    return x


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PoissonModel(GrowthModel):
    """Failures whose expected number by time t is a * F(t)."""

    log_mean: Formula  # ln F
    log_rate: Formula  # ln F'
    log_left: Formula | None = None  # ln(1 - F), if F ends at 1
    log_between: Formula | None = None  # ln(F(stop) - F(start)), if F can level off elsewhere
    shape: tuple[Parameter, ...] = ()
    axes: tuple[Axis, ...] = ()
    place: Callable[..., Shape] = _as_they_are  # from the axes to the shape, if the end is 1
    limits: tuple["PoissonModel", ...] = ()
    also: Callable[..., dict[str, Array]] | None = None  # other usual names, from a and the shape
    narrows: bool = False  # it can become a spike at any time
    takes_zero: bool = False  # a failure at time 0 does not spoil its likelihood

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return ("a", *(parameter.name for parameter in self.shape))

    @property
    def finite(self) -> bool:
        return self.log_left is not None

    def on(self, data: FailureData, options: FitOptions) -> Family:
        if self.takes_zero or data.kind == "counts" or not data.times.size or data.times[0] > 0:
            return self.family(data)
        value, note = stand_in_for_zero(data, options, "A failure at time 0")
        value = min(value, float(data.times[data.times > 0].min(initial=data.end)))
        family = self.family(replace(data, times=np.maximum(data.times, value)))
        family.notes = (note,)
        return family

    def family(self, data: FailureData) -> "PoissonFamily":
        return PoissonFamily(self, data)

    def given(self, values: Mapping[str, float], state: FailureData) -> Given:
        log_scale = log_given(values, "a")
        return self.family(state), log_scale, tuple(p.held(values[p.name]) for p in self.shape)


class PoissonFamily(Family):
    def __init__(self, model: PoissonModel, data: FailureData) -> None:
        self.model, self.data, self.name, self.axes = model, data, model.name, model.axes
        self._end = np.array([data.end])

    def floor(self, parameter: str) -> float:
        form = next((p.form for p in self.model.shape if p.name == parameter), "positive")
        return {"signed": -math.inf, "log1p": -1.0}.get(form, 0.0)

    def limits(self) -> Sequence[Family]:
        return [limit.family(self.data) for limit in self.model.limits]

    def collapses(self) -> bool:
        data, model = self.data, self.model
        if data.kind == "times":
            first, last = data.times[[0, -1]]
            narrow, at_end = first == last, first == data.end
        else:
            first, last = np.flatnonzero(data.counts)[[0, -1]]
            narrow, at_end = last - first <= 1, first == data.counts.size - 1
        return bool(
            (self.axes and last == 0)
            or (model.narrows and narrow)
            or (model.suits == "monotone" and at_end)
        )

    def condensed(self, rows: int) -> Family:
        data = self.data
        if np.count_nonzero(data.counts) <= 2 * rows:
            return self
        shorten = _condense_times if data.kind == "times" else _merge_intervals
        times, counts = shorten(data, rows)
        return self.model.family(replace(data, times=times, counts=counts))

    def shape(self, *x: Array) -> Shape:
        placed = zip(self.model.shape, self.model.place(*x), strict=True)
        return tuple(parameter.over(held, self.data.end) for parameter, held in placed)

    def likelihood_terms(self, shape: Shape) -> tuple[Array, Array]:
        if self.data.kind == "times":
            terms = self.log_rate(self.data.times, shape) * self.data.counts
            return terms.sum(axis=-1, keepdims=True), self.log_cumulative(self._end, shape)
        edges, after, counts = self._occupied
        edges, shape = self.effective(edges, shape)
        log_mean = self.model.log_mean(edges, *shape)
        terms = self._log_between(edges, log_mean, after, shape) * counts
        return terms.sum(axis=-1, keepdims=True), log_mean[..., -1:]

    @cached_property
    def _occupied(self) -> tuple[Array, Rows, Array]:
        """The edges of the intervals with failures, where each ends among them, and its count."""
        rows = np.flatnonzero(self.data.counts)
        every = np.concatenate([[0.0], self.data.times])
        edges = np.unique(np.concatenate([every[rows], every[rows + 1], self._end]))
        after = np.searchsorted(edges, every[rows + 1])
        return edges, after, self.data.counts[rows]

    def _log_between(self, edges: Array, log_mean: Array, after: Rows, shape: Shape) -> Array:
        if self.model.log_between is not None:
            return self.model.log_between(edges[..., after - 1], edges[..., after], *shape)
        before, upto = log_mean[..., after - 1], log_mean[..., after]
        mass: Array = upto + np.log(-np.expm1(before - upto))
        if self.model.log_left is not None and (spent := before > -1e-200).any():
            left = self.model.log_left(edges, *shape)
            before, upto = left[..., after - 1], left[..., after]
            return np.where(spent, before + np.log(-np.expm1(upto - before)), mass)
        return mass

    def log_cumulative(self, t: Array, shape: Shape) -> Array:
        t, shape = self.effective(t, shape)
        return self.model.log_mean(t, *shape)

    def log_rate(self, t: Array, shape: Shape) -> Array:
        t, shape = self.effective(t, shape)
        return self.model.log_rate(t, *shape)

    def ahead(self, h: Array, log_scale: Array, shape: Shape) -> tuple[Array, Array]:
        t = self.data.end + h
        tau, own = self.effective(t, shape)
        if self.model.log_between is not None:
            more = self.model.log_between(self._end, np.maximum(tau, self._end), *own)
        else:
            now, then = self.model.log_mean(self._end, *own), self.model.log_mean(tau, *own)
            more = np.where(then > now, then + log_complement(now - then), -np.inf)
        return np.exp(log_scale + more), np.exp(log_scale + self.log_rate(t, shape))

    def log_remaining(self, log_scale: Array, shape: Shape) -> Array | None:
        if self.model.log_left is None:
            return None
        return log_scale + self.model.log_left(self._end, *shape)

    def total(self, log_scale: Array, shape: Shape) -> Array | None:
        return np.exp(log_scale) if self.model.finite else None

    def rescaled(self, log_scale: Array, shape: Shape, factor: Array) -> tuple[Array, Shape]:
        """The same curve on a clock that shows so many times as much."""
        pairs = zip(self.model.shape, shape, strict=True)
        slower = tuple(parameter.over(held, factor) for parameter, held in pairs)
        if not self.model.finite:
            height = self.model.log_mean(self._end, *shape)
            log_scale = log_scale + height - self.model.log_mean(self._end * factor, *slower)
        return log_scale, slower

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        named = {"a": np.exp(log_scale)}
        named |= {p.name: p.shown(held) for p, held in zip(self.model.shape, shape, strict=True)}
        return named | (self.model.also(*named.values()) if self.model.also else {})


@lru_cache(maxsize=16)
def _group_starts(size: int, groups: int) -> Rows:
    """Even groups of rows, but finer at both ends, where the logarithms bend most."""
    fine = np.geomspace(1, size / 4, groups // 4).astype(int)
    even = np.linspace(0, size, groups // 2, endpoint=False).astype(int)
    return np.unique(np.concatenate([fine, even, size - fine]))


def _condense_times(data: FailureData, rows: int) -> tuple[Array, Array]:
    """Two weighted times for each group of failures, with the group's mean and variance."""
    starts = _group_starts(data.times.size, rows // 2)
    sizes = np.diff(starts, append=data.times.size)
    times = data.times / data.end
    mean = np.add.reduceat(times, starts) / sizes
    spread = np.sqrt(np.add.reduceat((times - np.repeat(mean, sizes)) ** 2, starts) / sizes)
    spread = np.clip(spread, 0, np.maximum(mean - times[starts], 0))
    nodes = np.column_stack([mean - spread, mean + spread]).ravel()
    return nodes * data.end, np.repeat(sizes / 2, 2)


def _merge_intervals(data: FailureData, rows: int) -> tuple[Array, Array]:
    occupied = np.flatnonzero(data.counts)
    starts = np.union1d([0], occupied[_group_starts(occupied.size, rows)])
    if occupied[-1] + 1 < data.times.size:
        starts = np.append(starts, occupied[-1] + 1)
    return np.append(data.times[starts[1:] - 1], data.end), np.add.reduceat(data.counts, starts)
