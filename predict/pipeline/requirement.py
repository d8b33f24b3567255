"""Whether a prediction meets its requirement, and how surely."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.pipeline.draws import DRAWS, Draws
from predict.pipeline.figures import Scope
from predict.pipeline.model import ProjectModel
from predict.pipeline.streams import Streams, draws_for, sampled
from predict.pipeline.system.prediction import System, SystemPrediction
from predict.project.schema import Requirement
from predict.targets import METRICS


@dataclass(frozen=True)
class Check:
    metric: str
    of: str  # "software" or "system"
    required: float
    predicted: float
    met: bool
    probability: float


@dataclass(frozen=True)
class Verdict:
    month: int
    met: bool
    probability: float  # of meeting all the checks together
    first_month: int | None  # in which all are met
    holds_from: int | None  # the month from which they stay met
    checks: tuple[Check, ...]


def judge(
    model: ProjectModel,
    requirement: Requirement,
    total: Scope,
    system: tuple[System, SystemPrediction] | None,
) -> Verdict:
    required = {
        metric: value
        for metric in ("mttcf", "availability", "reliability")
        if (value := getattr(requirement, metric)) is not None
    }
    figures, at = total.in_field.figures, requirement.month - 1
    points = {"mttcf": figures["mttcf_hours"][0]}
    for metric in ("availability", "reliability"):
        points[metric] = (
            np.array([getattr(m, metric) for m in system[1].months])
            if system
            else figures[metric][0]
        )
    samples = _sampled_metrics(model, requirement.month, system[0] if system else None, required)
    met = np.all(
        [METRICS[metric].meets(points[metric], value) for metric, value in required.items()], axis=0
    )
    met_in_draw = {m: METRICS[m].meets(samples[m], value) for m, value in required.items()}
    if not total.in_field.hours[at]:
        model.ledger.warn(
            f"The requirement cannot be judged in month {requirement.month}, which has no "
            "operating hours, and counts as not met."
        )
    missed = np.flatnonzero(~met & (total.in_field.hours > 0))
    staying = model.months[met & (model.months > (missed[-1] + 1 if len(missed) else 0))]
    return Verdict(
        requirement.month,
        bool(met[at]),
        float(np.all(list(met_in_draw.values()), axis=0).mean()),
        next((int(month) for month in model.months[met]), None),
        next((int(month) for month in staying), None),
        tuple(
            Check(
                metric,
                "system" if system and metric != "mttcf" else "software",
                value,
                float(points[metric][at]),
                bool(METRICS[metric].meets(points[metric][at], value)),
                float(met_in_draw[metric].mean()),
            )
            for metric, value in required.items()
        ),
    )


def _sampled_metrics(
    model: ProjectModel, month: int, system: System | None, wanted: Mapping[str, float]
) -> dict[str, Array]:
    months, load = np.array([float(month)]), model.load(model.parts)
    draws = draws_for(load.critical, model.spread)

    def per_hour(streams: Streams, some: Draws) -> Array:
        return failure_rate(sampled(streams, months, some)[0], model.hours(months))

    critical = per_hour(load.critical, draws)
    metrics = {
        "mttcf": mean_time(critical),
        "availability": availability(per_hour(load.downtime, draws)),
        "reliability": mission_reliability(critical, model.spec.mission),
    }
    if system and (of_system := [metric for metric in wanted if metric != "mttcf"]):
        blocks = {name: model.load(parts).critical for name, parts in model.parts_of.items()}
        for start in range(0, DRAWS, system.diagram.columns_at_once):
            chunk = slice(start, start + system.diagram.columns_at_once)
            some = replace(draws, **{name: each[chunk] for name, each in vars(draws).items()})
            rates = system.rates({name: per_hour(each, some) for name, each in blocks.items()})
            for metric in of_system:
                metrics[metric][chunk] = getattr(system, metric)(rates)
    return metrics
