"""Whether a prediction meets its requirements, how surely, and if not, where it fails."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from predict.formulas.arrays import Array
from predict.pipeline import metrics
from predict.pipeline.model import ProjectModel
from predict.pipeline.system.solving import System
from predict.project.requirements import Span
from predict.results import IF_PRESENT
from predict.targets import METRICS


class Demand(NamedTuple):
    """One figure of a requirement. `metric` is one of the METRICS."""

    metric: str
    required: float
    span: Span
    component: str | None

    def met_by(self, values: Array | float) -> Array:
        return np.asarray(METRICS[self.metric].meets(values, self.required))


@dataclass(frozen=True)
class Check:
    """A demand against its prediction.

    `excess` is the predicted rate of failures (or of downtime) over the allowed one. Of several
    blocks, `largest` is that with the largest share in it.
    """

    metric: str  # "mttcf", "availability", "reliability" or "mtbcf"
    of: str  # "software", "system" or "component"
    component: str | None
    months: Span
    required: float
    predicted: float
    met: bool
    probability: float
    excess: float
    largest: str | None
    largest_share: float | None
    hardware_alone: float | None  # the system's figure with perfect software

    @property
    def out_of_reach(self) -> bool:
        """Whether the hardware alone misses it."""
        return self.hardware_alone is not None and self.hardware_alone < self.required


@dataclass(frozen=True)
class OneCopy:
    """The verdict if only one copy were installed."""

    met: bool
    probability: float


@dataclass(frozen=True)
class Verdict:
    month: int  # of a span, the last
    months: Span
    met: bool
    probability: float  # of meeting all the checks together
    first_month: int | None  # in which that month's own figures meet them all
    holds_from: int | None  # the month from which they stay met
    missed_again: int | None  # if met: the first later month that misses them
    last_month: int  # of the prediction
    checks: tuple[Check, ...]
    one_copy: OneCopy | None = field(metadata=IF_PRESENT)


def demands(model: ProjectModel) -> list[Demand]:
    """The project's availability and reliability are the system's, where there is one."""
    found = []
    for component, requirement, span in model.requirements():
        of_system = model.spec.has_system and component is None
        for key, required in requirement.targets.items():
            metric = f"system_{key}" if of_system and f"system_{key}" in METRICS else key
            found.append(Demand(metric, required, span, component))
    return found


def is_met(model: ProjectModel) -> bool:
    """Whether the point values meet every requirement."""
    return all(each.met_by(_point(model, each)) for each in demands(model))


def is_narrowly_missed(model: ProjectModel) -> bool:
    """Whether the point values miss, but a third fewer failures would meet every requirement."""
    return not is_met(model) and all(
        metrics.as_rate(each.metric, _point(model, each))
        <= 1.5 * metrics.as_rate(each.metric, each.required)
        for each in demands(model)
    )


def judge(model: ProjectModel) -> Verdict | None:
    if not (wanted := demands(model)):
        return None
    met_in_draw = _met_in_draw(model)
    checks = tuple(map(partial(_check, model), wanted, met_in_draw))
    months = model.months
    met = np.all(
        [d.met_by(metrics.monthly_values(model, d.metric, months, d.component)) for d in wanted],
        axis=0,
    )
    missed = months[~met & (model.hours(months) > 0)]
    all_met, one_copy = all(check.met for check in checks), None
    later = missed[missed > max(each.span[1] for each in wanted)]
    if model.copies > 1:
        alone = replace(model, copies=1.0)
        one_copy = OneCopy(is_met(alone), float(np.all(_met_in_draw(alone), axis=0).mean()))
    return Verdict(
        model.span[1],
        model.span,
        all_met,
        float(np.all(met_in_draw, axis=0).mean()),
        next(map(int, months[met]), None),
        next(map(int, months[met & (months > missed.max(initial=0))]), None),
        next(map(int, later), None) if all_met else None,
        model.last_month,
        checks,
        one_copy,
    )


def _point(model: ProjectModel, demand: Demand) -> float:
    return metrics.span_value(model, demand.metric, demand.span, demand.component)


def _met_in_draw(model: ProjectModel) -> list[Array]:
    return [
        each.met_by(metrics.sampled_values(model, each.metric, each.span, each.component))
        for each in demands(model)
    ]


def _check(model: ProjectModel, demand: Demand, met_in_draw: Array) -> Check:
    metric, span = demand.metric, demand.span
    predicted, hours = _point(model, demand), metrics.operating_hours(model, span)
    rate, allowed = (
        float(metrics.as_rate(metric, value)) for value in (predicted, demand.required)
    )
    rates_of, shares, hardware_alone = partial(metrics.point_rates, model, span), {}, None
    if METRICS[metric].of_system and hours.any():
        system = System(model)
        rates = metrics.block_rates(system, rates_of)
        importance = system.importance(metric, _mean(rates.T, hours))
        shares = dict(zip(system.diagram.blocks, importance.tolist(), strict=True))
        perfect = np.where(system.is_software, 0.0, _mean(rates.T, hours))
        hardware_alone = float(system.metric(metric, perfect))
    elif demand.component is None and hours.any() and 0 < rate < math.inf:
        kind = metrics.KIND_OF[metric]
        each = {
            name: float(_mean(rates_of(getattr(model.load(parts), kind)), hours))
            for name, parts in model.parts_of.items()
        }
        total = math.fsum(each.values())
        shares = {name: amount / total for name, amount in each.items()}
    largest = max(shares, key=shares.__getitem__) if len(shares) > 1 else None
    return Check(
        metric.removeprefix("system_"),
        "component" if demand.component else "system" if METRICS[metric].of_system else "software",
        demand.component,
        span,
        demand.required,
        predicted,
        bool(demand.met_by(predicted)),
        float(met_in_draw.mean()),
        rate / allowed if allowed else math.inf if rate else 0.0,
        largest,
        None if largest is None else shares[largest],
        hardware_alone,
    )


def _mean(by_month: Array, hours: Array) -> Array:
    return np.asarray(np.average(by_month[hours > 0], axis=0, weights=hours[hours > 0]))
