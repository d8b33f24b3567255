"""A demonstration test of a project's software: the figure to show, and the chance of passing."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.demonstration.planning import PlanTerms, plan_demonstration
from predict.forecasting.demonstration.result import Demonstration
from predict.formulas.rates import mean_time
from predict.names import choose, option
from predict.pipeline.metrics import as_rate, sampled_values, span_value
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.requirement import Demand, demands
from predict.pipeline.run import evaluate
from predict.project.loading import Project
from predict.project.requirements import Span
from predict.targets import METRICS
from predict.units import HOURS_PER_UNIT

_NOTABLY_LOWER = 1.25
_NO_BUDGET = "the requirement leaves this software no budget to show. See why with predict allocate"


class _Required(NamedTuple):
    mttcf_hours: float
    span: Span
    origin: str


def plan_for_project(
    project: Project,
    component: str | None,
    metric: str,
    shown: float | None,
    unit: str,
    terms: PlanTerms,
    data: FailureData | None,
) -> Demonstration:
    """`shown` is in `unit`. Without it, the test shows the MTTCF that the requirement implies."""
    model, hours = build_model(project), HOURS_PER_UNIT[unit]
    if component is not None:
        component = choose(component, model.spec.components, "component", option("component"))
    own = [each.span for each in demands(model) if each.component == component]
    span, basis = own[0] if own else model.span, ""
    doubts: tuple[str, ...] = ()
    if shown is None:
        candidates, doubts = _requirements(model, component)
        required = max(candidates)
        shown, span = required.mttcf_hours / hours, required.span
        basis = f"The MTTCF to be shown is {required.origin}. "
    predicted = span_value(model, metric, span, component)
    months = f"month {span[1]}" if span[0] == span[1] else f"months {span[0]} to {span[1]}"
    if math.isnan(predicted):
        raise InputError(
            f"the project has no operating hours in {months}, so it predicts no rate. Choose "
            "another month for the requirement.",
            project.document.name,
        )
    rates = hours * mean_time(sampled_values(model, metric, span, component))
    result, prediction = (
        plan_demonstration(metric, shown, unit, terms, data, rates),
        evaluate(model),
    )
    on_the_chance = (
        *prediction.doubts,
        *_on_an_early_test(model, metric, component, predicted, months),
    )
    # Once there are failures, what bears only on the chance of passing cannot overturn a decision.
    doubts = (*result.doubts, *doubts, *(on_the_chance if data is None else ()))
    warnings = (*doubts, *result.warnings, *on_the_chance, *prediction.warnings)
    return replace(
        result,
        project=f"{project.name}, {component}" if component else project.name,
        basis=f"{basis}The prediction is that of {months} of operation.",
        predicted_mttf=predicted / hours,
        doubts=doubts,
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=(*result.assumptions, *prediction.assumptions),
        sources=prediction.sources,
        project_files=tuple(project.files),
    )


def _on_an_early_test(
    model: ProjectModel, metric: str, component: str | None, predicted: float, months: str
) -> Iterator[str]:
    at_release = span_value(model, metric, (1, 1), component)
    if at_release < predicted / _NOTABLY_LOWER:
        yield (
            f"The chance of passing is for the software as predicted in {months} of operation. At "
            f"release its {metric.upper()} is {at_release / predicted:.0%} of that, so a test "
            "before then is less likely to pass."
        )


def _requirements(
    model: ProjectModel, component: str | None
) -> tuple[list[_Required], tuple[str, ...]]:
    """Each requirement on this software as an MTTCF, and doubts. A wider one gives it a budget."""
    every = demands(model)
    own = [d for d in every if d.component == component and not METRICS[d.metric].of_system]
    found = [_as_mttcf(model, each) for each in own]
    if any(each.component is None and each not in own for each in every):
        if budget := _budget(model, component):
            found.append(budget)
        elif found:
            return found, (f"Passing this test is not enough: {_NO_BUDGET}.",)
        else:
            raise InputError(
                f"{_NO_BUDGET}, or give {option('mttcf')}.", model.project.document.name
            )
    if not found:
        remedy = option("component") if every and component is None else option("mttcf")
        raise InputError(
            f"it has no requirement on {component or 'the software as a whole'}. Add one, or give "
            f"{remedy}.",
            model.project.document.name,
        )
    return found, ()


def _as_mttcf(model: ProjectModel, demand: Demand) -> _Required:
    if demand.metric == "mttcf":
        return _Required(demand.required, demand.span, "the project's requirement")
    predicted, mttcf = (
        span_value(model, metric, demand.span, demand.component)
        for metric in (demand.metric, "mttcf")
    )
    # Both -ln R and (1 - A) / A go in step with the critical failure rate.
    allowed, rate = (float(as_rate(demand.metric, value)) for value in (demand.required, predicted))
    if not (allowed > 0 and 0 < rate < math.inf):
        raise InputError(
            f"no finite MTTCF follows from its required {demand.metric}. Give {option('mttcf')}.",
            model.project.document.name,
        )
    origin = f"the one that just gives the required {demand.metric} of {demand.required:.12g}"
    return _Required(mttcf * rate / allowed, demand.span, origin)


def _budget(model: ProjectModel, component: str | None) -> _Required | None:
    from predict.whatif.allocation import allocate

    allocation = allocate(model.project)
    names = [component] if component else model.spec.components
    rate = math.fsum(allocation.blocks[n].allocated_rate for n in names if n in allocation.blocks)
    if not (allocation.feasible and 0 < rate < math.inf):
        return None
    origin = (
        "this software's budget from predict allocate, which meets the requirement if the other "
        "blocks keep to theirs"
    )
    return _Required(1 / rate, model.span, origin)
