"""The figures that a what-if can rank by or aim at, for many trials at once."""

import math
from collections.abc import Sequence

import numpy as np

from predict import targets
from predict.errors import InputError
from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.pipeline.model import ProjectModel
from predict.pipeline.system.prediction import System
from predict.targets import Metric

METRICS = {
    name: targets.METRICS[name]
    for name in (
        *("mttcf", "mttf", "availability", "reliability", "fielded_defects"),
        *("system_mttf", "system_availability", "system_reliability"),
    )
}
# What adds up over the software: the first axis of `part_terms`.
DEFECTS, RATE, CRITICAL_RATE, DOWN_PER_UP_HOUR = range(4)


def available(metric: Metric, model: ProjectModel) -> Metric:
    """The metric, if this project has it."""
    if metric.of_system and not model.spec.has_system:
        raise InputError("the project has no system. Add `hardware` or `system` to it.")
    return metric


def badness(metric: Metric, value: float) -> float:
    """What an improvement shrinks: a rate, the chance of failing, or defects."""
    if metric.kind == "time":
        return 1 / value if value else math.inf
    return 1 - value if metric.kind == "probability" else value


def part_terms(model: ProjectModel, months: Array) -> Array:
    """The four additive terms, as [term, part, month]. Rates are per hour of the project."""
    defects = np.outer([part.fielded_defects for part in model.parts], np.ones(len(months)))
    shapes = [model.shape(part) for part in model.parts]
    by_shape = {shape: shape.share(months) for shape in set(shapes)}
    rates = failure_rate(defects * [by_shape[shape] for shape in shapes], model.hours(months))
    usages = [model.usage[part.component] for part in model.parts]
    critical = rates * [[usage.severe_fraction] for usage in usages]
    return np.array([defects, rates, critical, critical * [[u.mtswr_hours] for u in usages]])


def software_values(model: ProjectModel, metric: Metric, totals: Array) -> Array:
    """A metric of the software, from the terms summed over its parts."""
    if metric.name == "availability":
        return availability(totals[DOWN_PER_UP_HOUR])
    if metric.name == "reliability":
        return mission_reliability(totals[CRITICAL_RATE], model.spec.mission)
    if metric.kind == "count":
        return np.asarray(totals[DEFECTS])
    return mean_time(totals[CRITICAL_RATE if metric.name == "mttcf" else RATE])


def block_rates(system: System, critical: Sequence[Array] | Array) -> Array:
    """Every block's rate, from the critical rate of each part."""
    software = {name: np.zeros_like(critical[0]) for name in system.model.usage}
    for part, row in zip(system.model.parts, critical, strict=True):
        software[part.component] += row
    return system.rates(software)


def system_values(system: System, metric: Metric, rates: Array) -> Array:
    """A metric of the system, for each column of its blocks' rates."""
    name = "mttf_hours" if metric.kind == "time" else metric.name.removeprefix("system_")
    return np.asarray(getattr(system, name)(rates))


def point_values(
    model: ProjectModel, metric: Metric, months: Array, scales: Array | None = None
) -> Array:
    """A metric without bounds: over months, or in one month for each column of `scales`.

    `scales` multiplies the fielded defects, with a row for each part.
    """
    terms = part_terms(model, months) * (1.0 if scales is None else scales)
    if not metric.of_system:
        return software_values(model, metric, terms.sum(axis=1))
    system = System(model)
    return system_values(system, metric, block_rates(system, terms[CRITICAL_RATE]))


def point_value(model: ProjectModel, metric: Metric, month: int) -> float:
    return float(point_values(model, metric, np.array([float(month)]))[0])
