"""Steps 4 to 7: the figures of each month and year, for a component or for all the software."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.profile import staying_share, testing_shares
from predict.formulas.rates import failure_rate, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.pipeline.load import KINDS, Load, errors_on
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import FIRST_RELEASE, Part
from predict.pipeline.streams import Bounds as Bounds
from predict.pipeline.streams import by_month, count_bounds, total_bounds, with_bounds
from predict.results import NOT_IN_JSON

_FALLING = [0, 2, 1]  # more failures give the low bound of a mean time, availability or reliability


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


@dataclass(frozen=True)
class Year:
    """A year's totals; the last may have fewer months.

    The bounds of "defects" are on the expectation, and those of "count" on what will be seen.
    """

    year: int
    first_month: int
    last_month: int
    defects: float
    mttcf_hours: float
    bounds: Mapping[str, Bounds]


@dataclass(frozen=True, eq=False)
class MonthlySeries:
    """Figures over months. Each of `figures` has three rows: the point, low and high."""

    months: Array
    hours: Array
    mtswr_hours: Array
    failures: Array
    critical_failures: Array
    downtime_hours: Array
    figures: Mapping[str, Array]

    def at(self, index: int) -> Month:
        return next(self._rows([index]))

    def rows(self) -> tuple[Month, ...]:
        return tuple(self._rows(slice(None)))

    def _rows(self, some: slice | list[int]) -> Iterator[Month]:
        figures = np.array([rows[:, some] for rows in self.figures.values()]).transpose(2, 0, 1)
        leading = (each[some].tolist() for each in (self.months, self.hours, self.mtswr_hours))
        for month, hours, mtswr, columns in zip(*leading, figures.tolist(), strict=True):
            named = dict(zip(self.figures, columns, strict=True))
            points = {name: point for name, (point, _, _) in named.items()}
            bounds = {name: (low, high) for name, (_, low, high) in named.items()}
            yield Month(int(month), hours, mtswr, **points, bounds=bounds)


@dataclass(frozen=True)
class Scope:
    """The prediction for one component, or for all the software.

    Sizes, densities and defects cover all releases, after any extra months of test. The months of
    test are the first release's. `clock` says whose operating hours the rates are per: those of
    the "project", or the component's "own".
    """

    JSON_PROPERTIES = ("testing_months", "months", "years")

    effective_ksloc: float
    whole_ksloc: float
    testing_density: float
    fielded_density: float
    testing_defects: float
    fielded_defects: float
    later_defects: float  # fielded, but expected after the last month
    mtswr_hours: float
    clock: str
    bounds: Mapping[str, Bounds]
    parts: tuple[Part, ...] = field(repr=False)
    model: ProjectModel = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    component: str | None = field(repr=False, metadata=NOT_IN_JSON)

    @cached_property
    def in_test(self) -> MonthlySeries:
        return testing_series(self.model, [p for p in self.parts if p.release == FIRST_RELEASE])

    @cached_property
    def in_field(self) -> MonthlySeries:
        months = self.model.months
        return field_series(
            self.model, self.parts, months, self.model.hours(months, self.component)
        )

    @cached_property
    def testing_months(self) -> tuple[Month, ...]:
        return self.in_test.rows()

    @cached_property
    def months(self) -> tuple[Month, ...]:
        return self.in_field.rows()

    @cached_property
    def years(self) -> tuple[Year, ...]:
        return _years(self.model, self.model.load(self.parts), self.in_field.hours)

    def in_month(self, month: int) -> Month:
        """One month of operation, without the work of bounding all the others."""
        months = np.array([float(month)])
        hours = self.model.hours(months, self.component)
        return field_series(self.model, self.parts, months, hours).at(0)

    def mttcf_in(self, month: int, clock: str = "project") -> float:
        """The MTTCF of a month, in hours of the "project" or in the scope's "own"."""
        months = np.array([float(month)])
        hours = self.model.hours(months, self.component if clock == "own" else None)
        critical = by_month(self.model.load(self.parts).critical, months)
        return float(mean_time(failure_rate(critical, hours))[0])


def predict_scope(model: ProjectModel, component: str | None = None) -> Scope:
    """A component on its own hours; or, with None, all the software on the project's."""
    parts = tuple(model.parts_in(component))
    load, sizes = model.load(parts), [part.effective_ksloc for part in parts]
    fielded = [part.density.fielded * part.staying_share for part in parts]
    testing = [
        p.density.testing + (p.density.fielded - f) for p, f in zip(parts, fielded, strict=True)
    ]
    later = (n * (1 - float(shape.share_by(model.last_month))) for shape, n in load.defects)
    own_hours = (
        component is not None and model.usage[component].duty.hours != model.spec.duty_cycle.hours
    )
    return Scope(
        effective_ksloc=math.fsum(sizes),
        whole_ksloc=math.fsum(k for p in parts for key, k in p.ksloc.items() if key != "deleted"),
        testing_density=_mean(testing, sizes),
        fielded_density=_mean(fielded, sizes),
        testing_defects=math.fsum(part.testing_defects for part in parts),
        fielded_defects=math.fsum(part.fielded_defects for part in parts),
        later_defects=math.fsum(later),
        mtswr_hours=load.mtswr_hours(),
        clock="own" if own_hours else "project",
        bounds={
            "testing_defects": _in_test(model, parts, [p.testing_defects for p in parts])[1:],
            "fielded_defects": fielded_bounds(model, parts),
        },
        parts=parts,
        model=model,
        component=component,
    )


def field_series(
    model: ProjectModel, parts: Sequence[Part], months: Array, hours: Array
) -> MonthlySeries:
    return series_of_load(model, model.load(parts), months, hours)


def series_of_load(model: ProjectModel, load: Load, months: Array, hours: Array) -> MonthlySeries:
    confidence = model.spread.confidence
    amounts = [with_bounds(getattr(load, kind), months - 1, months, confidence) for kind in KINDS]
    return _series(model, load.mtswr_hours(first_release_only=True), months, hours, *amounts)


def fielded_bounds(model: ProjectModel, parts: Sequence[Part]) -> Bounds:
    amounts = ((shape.errors, defects) for shape, defects in model.load(parts).defects)
    return total_bounds(amounts, model.spread.confidence, testing=False)


def testing_series(model: ProjectModel, parts: Sequence[Part]) -> MonthlySeries:
    """The planned months of these parts' test, then the extra ones. The last may be short."""
    plan = model.testing
    extra = np.minimum(np.arange(math.ceil(plan.extra_months) + 1.0), plan.extra_months)
    planned = [part.planned_testing_defects for part in parts]
    further = np.array(
        [
            -p.planned_fielded_defects * np.diff(staying_share(extra, p.extra_test_rate))
            for p in parts
        ]
    )
    shares = testing_shares(plan.months, plan.peak)

    def of_kind(kind: str) -> Array:
        later = [_in_test(model, parts, month, kind) for month in further.T.tolist()]
        return np.column_stack([np.outer(_in_test(model, parts, planned, kind), shares), *later])

    hours = plan.hours_per_month * np.concatenate([np.ones(plan.months), np.diff(extra)])
    months = np.arange(1.0, len(hours) + 1)
    return _series(model, model.load(parts).mtswr_hours(), months, hours, *map(of_kind, KINDS))


def _in_test(
    model: ProjectModel, parts: Sequence[Part], defects: Sequence[float], kind: str = "defects"
) -> tuple[float, float, float]:
    """One of the KINDS that follows from these defects of each part: its point, low and high."""
    amounts = []
    for part, amount in zip(parts, defects, strict=True):
        usage = model.usage[part.component]
        factors = (usage.failures_per_defect, usage.severe_fraction, usage.mtswr_hours)
        errors = errors_on(kind, model.errors(part, testing=True))
        amounts.append((errors, amount * math.prod(factors[: KINDS.index(kind)])))
    low, high = total_bounds(amounts, model.spread.confidence, testing=True)
    return math.fsum(amount for _, amount in amounts), low, high


def _series(
    model: ProjectModel, usual_mtswr: float, months: Array, hours: Array, *amounts: Array
) -> MonthlySeries:
    defects, failures, critical, downtime = amounts
    rate, critical_rate = failure_rate(failures, hours), failure_rate(critical, hours)
    mtswr = np.full(len(months), usual_mtswr)
    return MonthlySeries(
        months,
        hours,
        np.divide(downtime[0], critical[0], out=mtswr, where=critical[0] > 1e-280),
        failures[0],
        critical[0],
        downtime[0],
        {
            "defects": defects,
            "failure_rate": rate,
            "critical_failure_rate": critical_rate,
            "mttf_hours": mean_time(rate[_FALLING]),
            "mttcf_hours": mean_time(critical_rate[_FALLING]),
            "availability": availability(failure_rate(downtime[_FALLING], hours)),
            "reliability": mission_reliability(critical_rate[_FALLING], model.spec.mission),
        },
    )


def _years(model: ProjectModel, load: Load, monthly_hours: Array) -> tuple[Year, ...]:
    starts, confidence = np.arange(0.0, model.last_month, 12), model.spread.confidence
    ends = np.minimum(starts + 12, model.last_month)
    defects, critical = (
        with_bounds(s, starts, ends, confidence) for s in (load.defects, load.critical)
    )
    hours = np.add.reduceat(monthly_hours, starts.astype(int))
    mttcf = mean_time(failure_rate(critical[_FALLING], hours))
    rows = np.vstack([defects, mttcf, count_bounds(load.defects, starts, ends, confidence)]).T
    return tuple(
        Year(
            at + 1,
            int(starts[at]) + 1,
            int(ends[at]),
            row[0],
            row[3],
            {
                "defects": (row[1], row[2]),
                "count": (row[6], row[7]),
                "mttcf_hours": (row[4], row[5]),
            },
        )
        for at, row in enumerate(rows.tolist())
    )


def _mean(values: Sequence[float], weights: Sequence[float]) -> float:
    if len(set(values)) == 1:
        return values[0]
    return float(np.average(values, weights=weights if any(weights) else None))
