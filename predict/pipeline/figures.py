"""Steps 4 to 7: the figures of each month, for a component or for all the software."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.profile import fielded_share_by, testing_shares
from predict.formulas.rates import failure_rate, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.pipeline.draws import sigma_of
from predict.pipeline.model import Load, ProjectModel
from predict.pipeline.parts import Part
from predict.pipeline.streams import total_bounds, with_bounds
from predict.results import NOT_IN_JSON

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

    JSON_PROPERTIES = ("testing_months", "months")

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
    in_test: MonthlySeries = field(repr=False, metadata=NOT_IN_JSON)
    in_field: MonthlySeries = field(repr=False, metadata=NOT_IN_JSON)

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
        mtswr_hours=model.load(parts).mtswr_hours,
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
    return series_of_load(model, model.load(parts), months, hours)


def series_of_load(model: ProjectModel, load: Load, months: Array, hours: Array) -> MonthlySeries:
    defects, critical, downtime = (
        with_bounds(streams, months, model.spread)
        for streams in (load.defects, load.critical, load.downtime)
    )
    return _series(model, load.mtswr_hours, months, hours, defects, critical, downtime)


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
        model.load(parts).mtswr_hours,
        np.arange(1.0, plan.months + 1),
        np.full(plan.months, plan.hours_per_month),
        spread_out([1.0] * len(parts)),
        spread_out([usage.severe_fraction for usage in usages]),
        spread_out([usage.severe_fraction * usage.mtswr_hours for usage in usages]),
    )


def _series(
    model: ProjectModel,
    usual_mtswr: float,
    months: Array,
    hours: Array,
    defects: Array,
    critical: Array,
    downtime: Array,
) -> MonthlySeries:
    rate, critical_rate = failure_rate(defects, hours), failure_rate(critical, hours)
    falling = [0, 2, 1]  # more defects give the low bound of these
    mtswr = np.full(len(months), usual_mtswr)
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


def _mean(values: Sequence[float], weights: Sequence[float]) -> float:
    if len(set(values)) == 1:
        return values[0]
    return float(np.average(values, weights=weights if any(weights) else None))


def _later_defects(model: ProjectModel, part: Part) -> float:
    usage, months = model.usage[part.component], model.last_month - part.release_month
    found = fielded_share_by(months, usage.growth_rate, usage.growth_months)
    return part.fielded_defects * (1 - float(found))
