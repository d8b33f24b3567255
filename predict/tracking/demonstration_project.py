"""A demonstration test of a project's software: the figure to show, and the chance of passing."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from predict.catalog.scoring import name_some
from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.demonstration.planning import PlanTerms, plan_demonstration
from predict.forecasting.demonstration.result import Demonstration
from predict.formulas.rates import mean_time
from predict.names import choose, option
from predict.pipeline.metrics import as_rate, hours_share, months_of, sampled_values, span_value
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.requirement import Demand, demands
from predict.pipeline.run import evaluate
from predict.pipeline.system.solving import System
from predict.project.loading import Project
from predict.project.requirements import Span
from predict.targets import METRICS
from predict.units import HOURS_PER_UNIT
from predict.whatif.allocation import allocate
from predict.whatif.metrics import period_of

_NOTABLY_LOWER = 1.25
_ROUNDED_DOWN = 0.995  # a figure that is typed to three digits is still the required one


class _Required(NamedTuple):
    mttcf_hours: float
    span: Span
    origin: str
    doubts: tuple[str, ...] = ()


def plan_for_project(
    project: Project,
    component: str | None,
    metric: str,
    shown: float | None,
    unit: str,
    terms: PlanTerms,
    data: FailureData | None,
) -> Demonstration:
    """`shown` is in `unit`. Without it, the test shows the MTTCF that the requirement implies.

    A requirement is on the project's hours, but a test of one component counts its own.
    """
    model = build_model(project)
    if component is not None:
        component = choose(component, model.spec.components, "component", option("component"))
    own = [each.span for each in demands(model) if each.component == component]
    span, basis = own[0] if own else model.span, ""
    if shown is None:
        required = _requirement(model, component)
        span, doubts = required.span, required.doubts
        shown = required.mttcf_hours / _hours_per_test_unit(model, span, component, unit)
        basis = f"The MTTCF to be shown is {required.origin}. "
    else:
        critical = metric == "mttcf"  # only an MTTCF can be set against the requirement
        doubts = tuple(_on_a_lower_figure(model, component, shown, unit)) if critical else ()
    hours, months = _hours_per_test_unit(model, span, component, unit), period_of(span)
    if hours != HOURS_PER_UNIT[unit]:
        basis += (
            f"Times are the operating time of {component} itself, which is "
            f"{HOURS_PER_UNIT[unit] / hours:.3g} times the project's. "
        )
    if terms.stated_duty_cycle is None:
        of_one = model.hours(months_of(span), component).mean() / model.copies
        terms = replace(terms, stated_duty_cycle=float(of_one))
    predicted = span_value(model, metric, span, component)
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
        document=project.title_block,
        basis=f"{basis}The prediction is that of {months} of operation.",
        predicted_mttf=predicted / hours,
        doubts=doubts,
        warnings=tuple(dict.fromkeys(warnings)),
        assumptions=(*result.assumptions, *prediction.assumptions),
        sources=prediction.sources,
        project_files=tuple(project.files),
    )


def _hours_per_test_unit(
    model: ProjectModel, span: Span, component: str | None, unit: str
) -> float:
    """The project's operating hours for each unit of time that the software on test runs."""
    months = months_of(span)
    if not (model.hours(months).any() and model.hours(months, component).any()):
        raise InputError(
            f"there are no operating hours in {period_of(span)}, so the project predicts no rate. "
            "Choose another month for the requirement.",
            model.project.document.name,
        )
    return HOURS_PER_UNIT[unit] / (hours_share(model, span, component) if component else 1.0)


def _on_a_lower_figure(
    model: ProjectModel, component: str | None, shown: float, unit: str
) -> Iterator[str]:
    try:
        required = _requirement(model, component)
    except InputError:  # a stated figure needs no requirement
        return
    needed = required.mttcf_hours / _hours_per_test_unit(model, required.span, component, unit)
    if shown < needed * _ROUNDED_DOWN:
        yield (
            "Passing this test does not show the project's requirement, which needs an MTTCF of "
            f"{needed:,.6g} {unit}s."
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


def _requirement(model: ProjectModel, component: str | None) -> _Required:
    """The tightest requirement on this software, as an MTTCF. A wider one gives it a budget."""
    every = demands(model)
    own = [d for d in every if d.component == component and not METRICS[d.metric].of_system]
    found = [_as_mttcf(model, each) for each in own]
    doubts: tuple[str, ...] = ()
    if any(each.component is None and each not in own for each in every):
        budget = _budget(model, component)
        if isinstance(budget, _Required):
            found, doubts = [*found, budget], budget.doubts
        elif found:
            doubts = (f"Passing this test is not enough: {budget}.",)
        else:
            raise InputError(f"{budget}, or give {option('mttcf')}.", model.project.document.name)
    if not found:
        remedy = option("component") if every and component is None else option("mttcf")
        raise InputError(
            f"it has no requirement on {component or 'the software as a whole'}. Add one, or give "
            f"{remedy}.",
            model.project.document.name,
        )
    return max(found)._replace(doubts=doubts)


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


def _budget(model: ProjectModel, component: str | None) -> _Required | str:
    """The budget of the software on test, or why it has none."""
    names = [component] if component else list(model.spec.components)
    if len(names) > 1 and (backed_up := _with_a_backup(model, names)):
        return (
            f"the system survives a failure of {name_some(backed_up)}, so the sum of all failures "
            f"says nothing of it. Test each component by itself with {option('component')}"
        )
    allocation = allocate(model.project)
    rate = math.fsum(allocation[name].allocated_rate for name in names)
    if not (allocation.feasible and 0 < rate < math.inf):
        return (
            "the requirement leaves this software no budget to show. See why with predict allocate"
        )
    origin = (
        "this software's budget from predict allocate, which meets the requirement if the other "
        "blocks keep to theirs"
    )
    over = [name for name in allocation if name not in names and not allocation[name].met]
    doubt = (
        "Passing this test is not enough, since the requirement needs every block within its "
        f"budget. Predicted over budget: {name_some(over)}."
    )
    return _Required(1 / rate, model.span, origin, (doubt,) if over else ())


def _with_a_backup(model: ProjectModel, names: list[str]) -> list[str]:
    """The components whose failure alone does not stop the system."""
    diagram = System(model).diagram
    alone_failed = np.array([[block == name for name in names] for block in diagram.blocks], float)
    return [
        name for name, stops in zip(names, diagram.failing(alone_failed), strict=True) if not stops
    ]
