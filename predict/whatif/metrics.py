"""The figures that a what-if can rank by or aim at."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from predict.errors import InputError, at_place
from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.names import choose, fold
from predict.pipeline.model import ProjectModel
from predict.pipeline.system.prediction import System
from predict.units import parse_hours, parse_number, parse_share


@dataclass(frozen=True)
class Metric:
    name: str
    title: str
    kind: str  # "hours" and "chance" are better high, "defects" low

    @property
    def of_system(self) -> bool:
        return self.name.startswith("system_")

    def badness(self, value: float) -> float:
        """What an improvement shrinks: a rate, the chance of failing, or defects."""
        if self.kind == "hours":
            return 1 / value if value else math.inf
        return 1 - value if self.kind == "chance" else value


METRICS = {
    metric.name: metric
    for metric in (
        Metric("mttcf", "MTTCF (h)", "hours"),
        Metric("mttf", "MTTF (h)", "hours"),
        Metric("availability", "software availability", "chance"),
        Metric("reliability", "software reliability", "chance"),
        Metric("fielded_defects", "fielded defects", "defects"),
        Metric("system_mttf", "system MTTF (h)", "hours"),
        Metric("system_availability", "system availability", "chance"),
        Metric("system_reliability", "system reliability", "chance"),
    )
}
_PARSERS: dict[str, Callable[[object], float]] = {
    "hours": parse_hours,
    "chance": parse_share,
    "defects": parse_number,
}


def metric_named(name: str, model: ProjectModel) -> Metric:
    spelled = fold(name.replace(".", "_")).removesuffix("hours")
    spelled = "fielded_defects" if spelled in ("fielded", "defects") else spelled
    metric = METRICS[choose(spelled, METRICS, "metric")]
    if metric.of_system and not model.spec.has_system:
        raise InputError("the project has no system. Add `hardware` or `system` to it.")
    return metric


@dataclass(frozen=True)
class Goal:
    metric: Metric
    target: float

    def met_by(self, value: float) -> bool:
        return value <= self.target if self.metric.kind == "defects" else value >= self.target


def parse_goal(text: str, model: ProjectModel) -> Goal:
    with at_place(f"--goal {text}"):
        match = re.fullmatch(r"([^<>=]+)(>=?|<=?)([^<>=]+)", text)
        if match is None:
            raise InputError('this is not a goal. Write one such as "mttcf>=5000", in quotes.')
        metric = metric_named(match[1], model)
        sign = "<" if metric.kind == "defects" else ">"
        if match[2][0] != sign:
            raise InputError(f"this asks for a worse result. Write {metric.name}{sign}={match[3]}.")
        target = _PARSERS[metric.kind](match[3].strip())
        if target <= 0:
            raise InputError("the target is not positive. Give one above 0.")
    return Goal(metric, target)


def point_values(
    model: ProjectModel, metric: Metric, months: Array, scales: Array | None = None
) -> Array:
    """A metric without bounds: over months, or in one month for each column of `scales`.

    `scales` multiplies the fielded defects, with a row for each part.
    """
    defects = np.array([[part.fielded_defects] for part in model.parts])
    defects = defects * (np.ones(len(months)) if scales is None else scales)
    if metric.kind == "defects":
        return np.asarray(defects.sum(axis=0))
    shapes = [model.shape(part) for part in model.parts]
    by_shape = {shape: shape.share(months) for shape in set(shapes)}
    shares = np.array([by_shape[shape] for shape in shapes])
    rates = failure_rate(defects * shares, model.hours(months))
    usages = [model.usage[part.component] for part in model.parts]
    critical = rates * np.array([[usage.severe_fraction] for usage in usages])
    if metric.of_system:
        software = {name: np.zeros(rates.shape[1]) for name in model.usage}
        for part, row in zip(model.parts, critical, strict=True):
            software[part.component] += row
        system = System(model)
        of_rates = {
            "system_mttf": system.mttf_hours,
            "system_availability": system.availability,
            "system_reliability": system.reliability,
        }
        return of_rates[metric.name](system.rates(software))
    if metric.name == "availability":
        return availability(np.array([usage.mtswr_hours for usage in usages]) @ critical)
    if metric.name == "reliability":
        return mission_reliability(critical.sum(axis=0), model.spec.mission)
    return mean_time((critical if metric.name == "mttcf" else rates).sum(axis=0))


def point_value(model: ProjectModel, metric: Metric, month: int) -> float:
    return float(point_values(model, metric, np.array([float(month)]))[0])
