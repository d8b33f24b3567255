"""Reaching a goal: by the least effort on answers, or by one lever alone."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from predict.catalog.questions import Answer
from predict.catalog.scoring import lacking
from predict.errors import InputError, KeyPath, at_place
from predict.formulas.arrays import Array
from predict.names import option
from predict.pipeline.model import ProjectModel
from predict.project.loading import Project
from predict.results import NOT_IN_JSON
from predict.targets import Target, parse_target
from predict.whatif.frontier import Plan, SheetSearch, thinned
from predict.whatif.inputs import answer_path, answer_sheets, numeric_inputs
from predict.whatif.metrics import METRICS, available, badness, point_value, point_values
from predict.whatif.scenarios import Changes, Scenario, Study, WhatIf

SMALLEST_FACTOR = 0.01  # with less than this left, it is no longer the same product
_FACTORS = range(4 * 9000 + 1)  # every number of four digits from there to 100
_MOST_COMBINATIONS = 200


@dataclass(frozen=True)
class Route(Scenario):
    """One way toward a goal: "answers", "size" or "restore time"."""

    kind: str
    reaches: bool
    before: Mapping[str, Answer]
    effort: float | None = None  # of answers
    factor: float | None = None  # on every size, or on every restore time
    limit: float | None = None  # the effective KSLOC, or the MTSWR in hours, that this gives


@dataclass(frozen=True)
class Goal:
    """`first_month` is the first in which the target is met with no change."""

    target: float
    already_met: bool
    reached: bool
    first_month: int | None


@dataclass(frozen=True)
class GoalSearch(WhatIf):
    """The scenarios are routes, and those that reach the goal come first."""

    PAGE = "whatif.goal_page"
    CHARTS = "whatif.goal_charts"

    scenarios: tuple[Route, ...]
    goal: Goal
    start: Scenario = field(metadata=NOT_IN_JSON)  # the project with the changes that were given
    unanswered: int

    routes = property(attrgetter("scenarios"))
    already_met = property(attrgetter("goal.already_met"))
    reached = property(attrgetter("goal.reached"))
    first_month = property(attrgetter("goal.first_month"))

    def _headline(self) -> Mapping[str, Any]:
        return {**super()._headline(), "target": self.goal.target, "reached": self.goal.reached}

    def _rows(self) -> Iterable[Any]:
        keys = ("kind", "reaches", "effort", "factor", "limit")
        return [{**{k: getattr(each, k) for k in keys}, **each.metrics} for each in self.scenarios]


def seek_goal(
    project: Project, goal: str, *, month: int | None = None, changes: Changes | None = None
) -> GoalSearch:
    """Ways to reach a goal: the answers of least effort, and each lever that would do it alone.

    Parameters
    ----------
    project : from `load_project`.
    goal : a metric and its target, such as "mttcf>=5000". Times are hours, or have a unit.
    month : of operation, from 1. The default is the requirement's, else 1.
    changes : new values by dotted path, from which the search starts.

    Examples
    --------
    >>> found = predict.seek_goal(predict.load_project("examples/pump.yaml"), "mttcf>=12000")
    >>> found.already_met, found.reached
    (False, True)
    """
    study, fixed = Study(project, month), dict(changes or {})
    model = study.changed(fixed) if fixed else study.model
    target = _parse_goal(goal, model)
    study.metric, seeker = target.metric, _Seeker(study, model, fixed, target)
    study.require_defined(study.metric)
    routes = [seeker.by_answers(), seeker.by_scaling("size"), seeker.by_scaling("restore time")]
    found = sorted((route for route in routes if route), key=lambda route: not route.reaches)
    by_month = point_values(model, study.metric, model.months).tolist()
    met = [month for month, value in enumerate(by_month, 1) if target.met_by(value)]
    # A month before a release that spoils the goal is no way of reaching it.
    first = next((month for month in met if month > study.month or study.month in met), None)
    reached = first is not None or any(route.reaches for route in found)
    return GoalSearch(
        **study.outcome(found),
        goal=Goal(target.value, study.month in met, reached, first),
        start=Scenario(fixed, partial(study.measure, model)),
        unanswered=sum(
            len(search.survey.questions) - len(search.score.answers)
            for search in seeker.searches.values()
        ),
    )


def _parse_goal(text: str, model: ProjectModel) -> Target:
    with at_place(option("goal", text)):
        target = parse_target(text, among=METRICS)
        available(target.metric, model)
    return target


@dataclass(frozen=True)
class _Combination:
    effort: float
    plans: Mapping[KeyPath, Plan]


class _Seeker:
    def __init__(self, study: Study, model: ProjectModel, fixed: Changes, goal: Target) -> None:
        self.study = study
        self.model = model
        self.fixed = fixed
        self.goal = goal
        self.searches = {
            path: SheetSearch(score)
            for path, score in reversed(answer_sheets(model).items())
            if score.density
        }

    def _route(self, kind: str, changes: Changes, before: Mapping[str, Answer]) -> Route:
        measure = self.study.measured(changes := {**self.fixed, **changes})
        reaches = self.goal.met_by(measure()[1][self.goal.metric.name])
        return Route(changes, measure, kind, reaches, before)

    def by_answers(self) -> Route:
        """Searches on scaled densities, and then confirms with the whole pipeline."""
        combinations = self._efficient_combinations()
        values = self._values(combinations).tolist()
        enough = [c for c, v in zip(combinations, values, strict=True) if self.goal.met_by(v)]
        for combination in [*map(self._relaxed, enough[:1]), *enough, combinations[-1]]:
            keys = {
                answer_path(path, key): (answer, self.searches[path].score.answers[key])
                for path, plan in combination.plans.items()
                for key, answer in plan.answers.items()
            }
            route = self._route(
                "answers",
                {p: pair[0] for p, pair in keys.items()},
                {p: pair[1] for p, pair in keys.items()},
            )
            if route.reaches:
                break
        return replace(route, effort=combination.effort)

    def _values(self, combinations: list[_Combination]) -> Array:
        scales = np.ones((len(self.model.parts), len(combinations)))
        for row, part in enumerate(self.model.parts):
            if (path := part.density_path) in combinations[0].plans:
                now = self.searches[path].score.density
                scales[row] = [each.plans[path].value / now for each in combinations]
        return point_values(
            self.model, self.goal.metric, np.array([float(self.study.month)]), scales
        )

    def _efficient_combinations(self) -> list[_Combination]:
        kept = [_Combination(0.0, {})]
        for path, search in self.searches.items():
            plans = search.frontier()
            tried = [
                _Combination(round(each.effort + plan.effort, 9), {**each.plans, path: plan})
                for each in kept
                for plan in plans
            ]
            values = self._values(tried).tolist()
            ranked = sorted(
                (each.effort, badness(self.goal.metric, value), at)
                for at, (each, value) in enumerate(zip(tried, values, strict=True))
            )
            kept, lowest = [], math.inf
            for _, bad, at in ranked:
                if bad < lowest or not kept:
                    kept.append(tried[at])
                    lowest = bad
                    if self.goal.met_by(values[at]):
                        break  # anything dearer is of no use
            kept = thinned(kept, _MOST_COMBINATIONS)
        return kept

    def _relaxed(self, combination: _Combination) -> _Combination:
        """The same questions, each raised no further than the goal needs."""
        for path in combination.plans:
            search = self.searches[path]
            for key in combination.plans[path].answers:
                for answer in search.better_answers(key)[:-1]:
                    plan = combination.plans[path]
                    answers = {**plan.answers, key: answer}
                    whole = {**search.score.answers, **answers}
                    eased = Plan(plan.effort, search.density(answers), answers)
                    trial = _Combination(combination.effort, {**combination.plans, path: eased})
                    allowed = not any(lacking(search.survey, whole, each) for each in answers)
                    if allowed and self.goal.met_by(float(self._values([trial])[0])):
                        combination = trial
                        break
        return combination

    def by_scaling(self, kind: str) -> Route | None:
        """The largest factor on all inputs of a kind that meets the goal, if there is one."""
        before = {each.path: each.value for each in numeric_inputs(self.model) if each.kind == kind}

        def scaled(factor: float) -> dict[str, float]:
            return {path: float(f"{value * factor:.10g}") for path, value in before.items()}

        def misses(index: int) -> bool:
            model = self.study.changed({**self.fixed, **scaled(_factor(index))})
            return not self.goal.met_by(point_value(model, metric, self.study.month))

        metric, now = self.goal.metric, point_value(self.model, self.goal.metric, self.study.month)
        # Where the failure rate is proportional to the inputs, this guess spares the search.
        guess = badness(metric, self.goal.value) / (badness(metric, now) or math.inf)
        first = bisect_left(_FACTORS, guess, key=_factor)
        try:
            if not before or misses(_FACTORS[0]) or not misses(_FACTORS[-1]):
                return None
            if misses(first - 1) or not misses(first):
                first = bisect_left(_FACTORS, True, key=misses)
        except InputError:
            return None  # scaling leaves the inputs' range
        factor = _factor(first - 1)
        route = self._route(kind, scaled(factor), before)
        size = factor * sum(part.effective_ksloc for part in self.model.parts)
        limit = size if kind == "size" else route.result.mtswr_hours
        return replace(route, factor=factor, limit=limit) if route.reaches else None


def _factor(index: int) -> float:
    decade, digits = divmod(index, 9000)
    return float(f"{(1 + digits / 1000) * SMALLEST_FACTOR * 10**decade:.4g}")
