"""Which what-if a set of options asks for, and which of the options it has no use for."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from predict.errors import InputError, at_place
from predict.names import choose, flag_of, option
from predict.project.loading import Project
from predict.targets import metric_named
from predict.whatif.explanation import Explanation, explain_change
from predict.whatif.goals import seek_goal
from predict.whatif.metrics import METRICS, as_meant
from predict.whatif.ranking import DEFAULT_STEP, parse_step, rank
from predict.whatif.scenarios import WhatIf, compare
from predict.whatif.study import Changes
from predict.whatif.sweeps import sweep


def what_if(
    project: Project,
    *,
    changes: Changes,
    values: Mapping[str, Iterable[Any]],
    goal: str | None,
    against: Project | None,
    month: int | None,
    metric: str | None,
    step: str | None,
    component: str | None,
    top: int | None,
) -> WhatIf | Explanation:
    """A wrong value is refused even where its option does not apply. A right one gets a note."""
    asked = {"goal": goal, "values": values or None, "against": against}
    if len(given := [option(key) for key, value in asked.items() if value is not None]) > 1:
        raise InputError(f"{' and '.join(given)} cannot be combined. Run one after the other.")
    share = parse_step(DEFAULT_STEP if step is None else step)
    if not given and not changes:
        return rank(project, month=month, metric=metric, step=share, component=component)
    with at_place(option("metric")):
        named = None if metric is None else metric_named(as_meant(metric, project), METRICS).name
    if component is not None:
        blocks = [*project.spec.components, *(project.spec.hardware or ())]
        choose(component, blocks, "block", option("component"))
    result: WhatIf | Explanation
    if goal is not None:
        result = seek_goal(project, goal, month=month, changes=changes)
    elif against is not None:
        result = explain_change(project.with_changes(changes), against, month=month, metric=metric)
    elif values:
        result = sweep(project, values, month=month, metric=metric, changes=changes)
    else:
        result = compare(project, changes, month=month, metric=metric)
    notes = [
        f"{flag_of(key)} applies to the ranking only, and is ignored here."
        for key, value in {"step": step, "component": component, "top": top}.items()
        if value is not None
    ]
    if named not in (None, result.metric):
        notes.append(f"--metric is ignored here: the goal names its own, {result.metric}.")
    return replace(result, notes=(*result.notes, *notes), warnings=(*result.warnings, *notes))
