"""Steps 4 to 7: the figures of each month, for a component or for all the software."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.profile import fielded_share_by, testing_shares
from predict.formulas.rates import failure_rate, mean_time, mission_reliability
from predict.formulas.restore import availability, mean_restore_hours
from predict.pipeline.draws import sigma_of
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part
from predict.pipeline.streams import total_bounds, with_bounds

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Month:
    """One month's figures. Unbounded is infinity, and undefined (no operating hours) is NaN."""

    month: int
    duty_hours: float
    mtswr_hours: float
    defects: float
    failure_rate: float
    critical_failure_rate: float
    mttf_hours: float
    mttcf_hours: float
    availability: float
    reliability: float
    bounds: Mapping[str, Bounds]


@dataclass(frozen=True, eq=False)
class MonthlySeries:
    """Figures over months. Each of `figures` has three rows: the point, low and high."""

    months: Array
    hours: Array
    mtswr_hours: Array
    figures: Mapping[str, Array]

    def at(self, index: int) -> Month:
        columns = {name: rows[:, index].tolist() for name, rows in self.figures.items()}
        return Month(
            int(self.months[index]),
            float(self.hours[index]),
            float(self.mtswr_hours[index]),
            **{name: column[0] for name, column in columns.items()},
            bounds={name: (column[1], column[2]) for name, column in columns.items()},
        )

    def rows(self) -> tuple[Month, ...]:
        return tuple(self.at(index) for index in range(len(self.months)))


@dataclass(frozen=True)
class Scope:
    """The prediction for one component, or for all the software."""

    effective_ksloc: float
    whole_ksloc: float
    testing_density: float
    fielded_density: float
    testing_defects: float
    fielded_defects: float
    later_defects: float  # fielded, but expected after the last month
    mtswr_hours: float
    bounds: Mapping[str, Bounds]
    parts: tuple[Part, ...] = field(repr=False)
    in_test: MonthlySeries = field(repr=False)
    in_field: MonthlySeries = field(repr=False)

    @cached_property
    def testing_months(self) -> tuple[Month, ...]:
        return self.in_test.rows()

    @cached_property
    def months(self) -> tuple[Month, ...]:
        return self.in_field.rows()


def predict_scope(model: ProjectModel, component: str | None = None) -> Scope:
    """A component on its own hours; or, with None, all the software on the project's."""
    parts = model.parts if component is None else tuple(model.parts_of[component])
    sizes = [part.effective_ksloc for part in parts]
    ones = [1.0] * len(parts)
    return Scope(
        effective_ksloc=math.fsum(sizes),
        whole_ksloc=math.fsum(k for p in parts for key, k in p.ksloc.items() if key != "deleted"),
        testing_density=_mean([part.density.testing for part in parts], sizes),
        fielded_density=_mean([part.density.fielded for part in parts], sizes),
        testing_defects=math.fsum(part.testing_defects for part in parts),
        fielded_defects=math.fsum(part.fielded_defects for part in parts),
        later_defects=math.fsum(_later_defects(model, part) for part in parts),
        mtswr_hours=_mtswr(model, parts),
        bounds={
            "testing_defects": _testing_bounds(model, parts, ones),
            "fielded_defects": fielded_bounds(model, parts),
        },
        parts=parts,
        in_test=_testing_series(model, parts),
        in_field=field_series(model, parts, model.months, model.hours(model.months, component)),
    )


def field_series(
    model: ProjectModel, parts: Sequence[Part], months: Array, hours: Array
) -> MonthlySeries:
    load = model.load(parts)
    defects, critical, downtime = (
        with_bounds(streams, months, model.spread)
        for streams in (load.defects, load.critical, load.downtime)
    )
    return _series(model, parts, months, hours, defects, critical, downtime)


def fielded_bounds(model: ProjectModel, parts: Sequence[Part]) -> Bounds:
    amounts = ((sigma_of(p.density.fielded_error_factor), p.fielded_defects) for p in parts)
    return total_bounds(amounts, model.spread, testing=False)


def _testing_bounds(model: ProjectModel, parts: Sequence[Part], weights: Sequence[float]) -> Bounds:
    amounts = (
        (sigma_of(part.density.testing_error_factor), weight * part.testing_defects)
        for part, weight in zip(parts, weights, strict=True)
    )
    return total_bounds(amounts, model.spread, testing=True)


def _testing_series(model: ProjectModel, parts: Sequence[Part]) -> MonthlySeries:
    plan, usages = model.testing, [model.usage[part.component] for part in parts]
    shares = testing_shares(plan.months, plan.peak)

    def spread_out(weights: list[float]) -> Array:
        point = math.fsum(w * part.testing_defects for w, part in zip(weights, parts, strict=True))
        return np.outer([point, *_testing_bounds(model, parts, weights)], shares)

    return _series(
        model,
        parts,
        np.arange(1.0, plan.months + 1),
        np.full(plan.months, plan.hours_per_month),
        spread_out([1.0] * len(parts)),
        spread_out([usage.severe_fraction for usage in usages]),
        spread_out([usage.severe_fraction * usage.mtswr_hours for usage in usages]),
    )


def _series(
    model: ProjectModel,
    parts: Sequence[Part],
    months: Array,
    hours: Array,
    defects: Array,
    critical: Array,
    downtime: Array,
) -> MonthlySeries:
    rate, critical_rate = failure_rate(defects, hours), failure_rate(critical, hours)
    falling = [0, 2, 1]  # more defects give the low bound of these
    mtswr = np.full(len(months), _mtswr(model, parts))
    return MonthlySeries(
        months,
        hours,
        np.divide(downtime[0], critical[0], out=mtswr, where=critical[0] > 1e-280),
        {
            "defects": defects,
            "failure_rate": rate,
            "critical_failure_rate": critical_rate,
            "mttf_hours": mean_time(rate[falling]),
            "mttcf_hours": mean_time(critical_rate[falling]),
            "availability": availability(failure_rate(downtime[falling], hours)),
            "reliability": mission_reliability(critical_rate[falling], model.spec.mission),
        },
    )


def _mtswr(model: ProjectModel, parts: Sequence[Part]) -> float:
    usages = [model.usage[part.component] for part in parts]
    critical = [u.severe_fraction * p.fielded_defects for u, p in zip(usages, parts, strict=True)]
    return mean_restore_hours([u.mtswr_hours for u in usages], _or_equal(critical))


def _mean(values: Sequence[float], weights: Sequence[float]) -> float:
    if len(set(values)) == 1:
        return values[0]
    return float(np.average(values, weights=_or_equal(weights)))


def _or_equal(weights: Sequence[float]) -> Sequence[float]:
    return weights if any(weights) else [1.0] * len(weights)


def _later_defects(model: ProjectModel, part: Part) -> float:
    usage, months = model.usage[part.component], model.last_month - part.release_month
    found = fielded_share_by(months, usage.growth_rate, usage.growth_months)
    return part.fielded_defects * (1 - float(found))
