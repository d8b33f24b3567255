"""Any of the METRICS of a project: by month, on average over a span, and in each draw.

All are on the project's operating hours, those of a single component too.
"""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.pipeline.draws import DRAWS, NormalScores
from predict.pipeline.model import ProjectModel
from predict.pipeline.streams import Streams, by_month, sampled
from predict.pipeline.system.solving import System
from predict.project.requirements import Span
from predict.targets import METRICS

# What each metric of the software follows from, as a Load names it.
KIND_OF = {
    "rate": "failures",
    "mttf": "failures",
    "mttcf": "critical",
    "reliability": "critical",
    "availability": "downtime",
}

_RatesOf = Callable[[Streams], Array]  # per operating hour, with a row for each month


def monthly_values(
    model: ProjectModel, metric: str, months: Array, component: str | None = None
) -> Array:
    """The point value in each of these months."""
    if metric == "fielded_defects":
        return np.full(len(months), sum(part.fielded_defects for part in model.parts_in(component)))
    hours = model.hours(months)
    return _values(model, metric, component, lambda s: failure_rate(by_month(s, months), hours))


def span_value(model: ProjectModel, metric: str, span: Span, component: str | None = None) -> float:
    """The point value on average over a span. NaN if nothing operates in it."""
    if metric == "fielded_defects":
        return float(monthly_values(model, metric, np.ones(1), component)[0])
    values = _values(model, metric, component, partial(point_rates, model, span))
    return float(span_average(metric, values, operating_hours(model, span)))


def sampled_values(
    model: ProjectModel, metric: str, span: Span, component: str | None = None
) -> Array:
    """The same in each draw of the errors. Every metric and component has the same draws."""
    scores, hours = model.scores, operating_hours(model, span)
    width = DRAWS
    if METRICS[metric].of_system:
        width = max(System(model).diagram.columns_at_once // (4 * len(hours)), 1)
    chunks = (scores.some(slice(start, start + width)) for start in range(0, DRAWS, width))
    return np.concatenate(
        [
            span_average(
                metric,
                _values(
                    model,
                    metric,
                    component,
                    partial(sampled_rates, model, span, some),
                    np.exp(model.spread.restore * some.restore),
                ),
                hours,
            )
            for some in chunks
        ]
    )


def critical_rate_draws(
    model: ProjectModel, span: Span | None = None, component: str | None = None
) -> Array:
    """The software's critical failures per hour in each draw; by default in the required months."""
    return mean_time(sampled_values(model, "mttcf", span or model.span, component))


def span_average(metric: str, values: Array, hours: Array) -> Array:
    """The value whose rate is the mean of the months' rates, weighted by their operating hours.

    The months lie along the first axis. So a span's MTTCF is its hours over its critical failures.
    """
    if len(hours) == 1 or not hours.any():
        return np.asarray(values[0])
    used = hours > 0
    mean = np.average(as_rate(metric, values[used]), axis=0, weights=hours[used])
    if METRICS[metric].kind == "time":
        return mean_time(mean)
    if METRICS[metric].kind == "probability":
        return availability(mean) if "availability" in metric else mission_reliability(mean, 1.0)
    return np.asarray(mean)


def as_rate(metric: str, values: Array | float) -> Array:
    """What grows in step with the failures: 1 / a mean time, (1 - A) / A, or -ln R."""
    if METRICS[metric].kind == "time":
        return mean_time(values)
    if METRICS[metric].kind != "probability":
        return np.asarray(values)
    with np.errstate(divide="ignore"):
        return np.asarray(
            np.divide(1 - values, values) if "availability" in metric else -np.log(values)
        )


def operating_hours(model: ProjectModel, span: Span) -> Array:
    return model.hours(months_of(span))


def hours_share(model: ProjectModel, span: Span, component: str) -> float:
    """A component's own operating hours in a span, over the project's."""
    return float(model.hours(months_of(span), component).sum() / operating_hours(model, span).sum())


def point_rates(model: ProjectModel, span: Span, streams: Streams) -> Array:
    """Per operating hour, in each month of a span."""
    return per_operating_hour(by_month(streams, months_of(span)), operating_hours(model, span))


def sampled_rates(model: ProjectModel, span: Span, scores: NormalScores, streams: Streams) -> Array:
    """The same with a column for each draw."""
    months = months_of(span)
    return per_operating_hour(
        sampled(streams, months - 1, months, scores), model.hours(months)[:, None]
    )


def block_rates(system: System, rates_of: _RatesOf) -> Array:
    model = system.model
    software: Mapping[str, Array] = {
        name: rates_of(model.load(parts).critical) for name, parts in model.parts_of.items()
    }
    return system.rates(software)


def months_of(span: Span) -> Array:
    return np.arange(float(span[0]), span[1] + 1)


def per_operating_hour(amounts: Array, hours: Array) -> Array:
    """What falls in a span's idle months still counts, so its other months share that out."""
    if hours.any() and not hours.all():
        in_use = (amounts * (hours > 0)).sum(axis=0)
        amounts = amounts * (amounts.sum(axis=0) / np.maximum(in_use, 1e-200))
    return failure_rate(amounts, hours)


def _values(
    model: ProjectModel,
    metric: str,
    component: str | None,
    rates_of: _RatesOf,
    restore_factor: Array | None = None,
) -> Array:
    if not METRICS[metric].of_system:
        streams = getattr(model.load(model.parts_in(component)), KIND_OF[metric])
        return software_metric(model, metric, rates_of(streams))
    system, repair = System(model), None
    if restore_factor is not None:
        factors = np.where(system.is_software[:, None, None], restore_factor, 1.0)
        repair = system.repair_hours[:, None, None] * factors
    return system.metric(metric, block_rates(system, rates_of), repair)


def software_metric(model: ProjectModel, metric: str, rate: Array) -> Array:
    if metric == "availability":
        return availability(rate)
    if metric == "reliability":
        return mission_reliability(rate, model.spec.mission)
    return rate if metric == "rate" else mean_time(rate)
