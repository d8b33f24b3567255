"""The figures that a what-if can rank by or aim at, for many trials at once.

The formulas are the pipeline's. Here they are given sums in which a few parts have been replaced.
"""

import math
import re
from collections.abc import Mapping

import numpy as np

from predict import targets
from predict.errors import InputError
from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate
from predict.pipeline import metrics
from predict.pipeline.model import ProjectModel
from predict.pipeline.requirement import demands
from predict.pipeline.system.solving import System
from predict.project.loading import Project
from predict.project.requirements import Span
from predict.targets import Metric

METRICS = {
    name: targets.METRICS[name]
    for name in (
        *("mttcf", "mttf", "availability", "reliability", "fielded_defects"),
        *("system_mttf", "system_mtbcf", "system_availability", "system_reliability"),
    )
}
# The rows of `part_terms`: four sums over the span, then the critical failures of each month.
_TERMS = ("defects", "failures", "critical", "downtime")
_MTBCF = re.compile(r"^\s*mtbcf", re.IGNORECASE)
_VALUES_AT_ONCE = 2_000_000


def as_meant(text: str, project: Project) -> str:
    """Where there is a system, the MTBCF is the system's and not the software's MTTCF."""
    return _MTBCF.sub("system_mtbcf", text) if project.spec.has_system else text


def default_metric(model: ProjectModel) -> str:
    """The software's MTTCF, unless the project requires the system's MTBCF in its place."""
    required = {each.metric for each in demands(model) if each.component is None}
    return "system_mtbcf" if "system_mtbcf" in required and "mttcf" not in required else "mttcf"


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


def period_of(span: Span) -> str:
    return f"month {span[0]}" if span[0] == span[1] else f"months {span[0]} to {span[1]}"


def part_terms(model: ProjectModel, span: Span) -> Array:
    """What adds up over the software and grows with its defects, with a column for each part."""
    usages = [model.usage[part.component] for part in model.parts]
    failures = model.part_failures(metrics.months_of(span)).T
    critical = failures * [usage.severe_fraction for usage in usages]
    downtime = critical.sum(axis=0) * [usage.mtswr_hours for usage in usages]
    defects = [part.fielded_defects for part in model.parts]
    return np.vstack([defects, failures.sum(axis=0), critical.sum(axis=0), downtime, critical])


def software_values(model: ProjectModel, metric: Metric, span: Span, totals: Array) -> Array:
    """A metric of the software, for each column of terms summed over the parts."""
    if metric.kind == "count":
        return np.asarray(totals[_TERMS.index("defects")])
    amounts = totals[_TERMS.index(metrics.KIND_OF[metric.name])]
    rates = failure_rate(amounts, metrics.operating_hours(model, span).sum())
    return metrics.software_metric(model, metric.name, rates)


def critical_by_month(terms: Array) -> Array:
    return terms[len(_TERMS) :]


def block_rates(system: System, span: Span, critical: Array) -> Array:
    """Rates as [block, month, column], from critical failures as [month, part, column]."""
    model = system.model
    amounts: Mapping[str, Array] = {name: np.zeros_like(critical[:, 0]) for name in model.usage}
    for row, part in enumerate(model.parts):
        amounts[part.component][:] += critical[:, row]
    hours = metrics.operating_hours(model, span)[:, None]
    return system.rates({n: metrics.per_operating_hour(a, hours) for n, a in amounts.items()})


def system_values(
    system: System, metric: Metric, span: Span, rates: Array, repair_hours: Array | None = None
) -> Array:
    """A metric of the system on average over the span, from rates as [block, month, ...]."""
    by_month = system.metric(metric.name, rates, repair_hours)
    return metrics.span_average(metric.name, by_month, metrics.operating_hours(system.model, span))


def columns_at_once(terms: Array) -> int:
    return max(_VALUES_AT_ONCE // critical_by_month(terms).size, 1)


def scaled_values(model: ProjectModel, metric: Metric, span: Span, scales: Array) -> Array:
    """A metric for each column of `scales`, which has a factor on the failures of each part."""
    terms = part_terms(model, span)
    if not metric.of_system:
        return software_values(model, metric, span, terms @ scales)
    system, width, critical = System(model), columns_at_once(terms), critical_by_month(terms)
    chunks = (scales[:, at : at + width] for at in range(0, scales.shape[1], width))
    rates = (block_rates(system, span, critical[..., None] * chunk) for chunk in chunks)
    return np.concatenate([system_values(system, metric, span, each) for each in rates])
