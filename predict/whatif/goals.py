"""Reaching a goal: by the least effort on answers, or by one lever alone."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from predict.catalog.questions import Answer
from predict.catalog.scoring import lacking
from predict.errors import InputError, KeyPath
from predict.formulas.arrays import Array
from predict.pipeline.model import ProjectModel
from predict.project.loading import Project
from predict.whatif.frontier import Plan, SheetSearch, thinned
from predict.whatif.inputs import answer_path, answer_sheets, numeric_inputs
from predict.whatif.metrics import Goal, parse_goal, point_value, point_values
from predict.whatif.scenarios import Changes, Scenario, Study, WhatIf

SMALLEST_FACTOR = 0.01  # with less than this left, it is no longer the same product
LARGEST_FACTOR = 100.0
_MOST_COMBINATIONS = 200


@dataclass(frozen=True)
class Route:
    """One way toward a goal: "answers", "size" or "restore time"."""

    kind: str
    reaches: bool
    scenario: Scenario
    before: Mapping[str, Answer]
    effort: float | None = None  # of answers
    factor: float | None = None  # on every size, or on every restore time
    limit: float | None = None  # the effective KSLOC, or the MTSWR in hours, that this gives


@dataclass(frozen=True)
class GoalSearch(WhatIf):
    """Routes that reach the goal come first, and each has its place in `scenarios`."""

    goal: Goal
    start: Scenario  # the project with the changes that were given
    already_met: bool
    reached: bool
    routes: tuple[Route, ...]
    first_month: int | None
    unanswered: int


def seek_goal(
    project: Project, goal: str, *, month: int | None = None, changes: Changes | None = None
) -> GoalSearch:
    """Ways to reach a goal such as "mttcf>=5000", on top of `changes`."""
    study, fixed = Study(project, month), dict(changes or {})
    model = study.changed(fixed) if fixed else study.model
    seeker = _Seeker(study, model, fixed, parse_goal(goal, model))
    study.metric = seeker.goal.metric
    study.require_defined(study.metric)
    routes = [seeker.by_answers(), seeker.by_scaling("size"), seeker.by_scaling("restore time")]
    found = sorted((route for route in routes if route), key=lambda route: not route.reaches)
    by_month = point_values(model, study.metric, model.months).tolist()
    met = [month for month, value in enumerate(by_month, 1) if seeker.goal.met_by(value)]
    # A month before a release that spoils the goal is no way of reaching it.
    first = next((month for month in met if month > study.month or study.month in met), None)
    return GoalSearch(
        **study.outcome([route.scenario for route in found]),
        goal=seeker.goal,
        start=study.deferred(fixed, model),
        already_met=study.month in met,
        reached=first is not None or any(route.reaches for route in found),
        routes=tuple(found),
        first_month=first,
        unanswered=sum(
            len(search.survey.questions) - len(search.score.answers)
            for search in seeker.searches.values()
        ),
    )


@dataclass(frozen=True)
class _Combination:
    effort: float
    plans: Mapping[KeyPath, Plan]


class _Seeker:
    def __init__(self, study: Study, model: ProjectModel, fixed: Changes, goal: Goal) -> None:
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
        scenario = self.study.scenario({**self.fixed, **changes})
        return Route(
            kind, self.goal.met_by(scenario.metrics[self.goal.metric.name]), scenario, before
        )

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
                (each.effort, self.goal.metric.badness(value), at)
                for at, (each, value) in enumerate(zip(tried, values, strict=True))
            )
            kept, lowest = [], math.inf
            for _, badness, at in ranked:
                if badness < lowest or not kept:
                    kept.append(tried[at])
                    lowest = badness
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

        def excess(log_factor: float) -> float:
            model = self.study.changed({**self.fixed, **scaled(math.exp(log_factor))})
            value = point_value(model, self.goal.metric, self.study.month)
            wanted, found = map(self.goal.metric.badness, (self.goal.target, value))
            return math.log(max(found, 1e-300) / max(wanted, 1e-300))

        try:
            root = _last_crossing(excess) if before else None
        except InputError:
            return None  # scaling leaves the inputs' range
        if root is None:
            return None
        digit = 10 ** (math.floor(root / math.log(10)) - 3)
        factor = float(f"{math.floor(math.exp(root) * (1 - 1e-6) / digit) * digit:.4g}")
        route = self._route(kind, scaled(factor), before)
        size = factor * sum(part.effective_ksloc for part in self.model.parts)
        limit = size if kind == "size" else route.scenario.result.mtswr_hours
        return replace(route, factor=factor, limit=limit) if route.reaches else None


def _last_crossing(excess: Callable[[float], float]) -> float | None:
    """Where a rising function of the factor's logarithm is 0, by the Illinois rule."""
    low, high = math.log(SMALLEST_FACTOR), math.log(LARGEST_FACTOR)
    at_low, at_high, last_side = excess(low), excess(high), 0
    if at_low > 0 or at_high <= 0:
        return None
    for _ in range(40):
        middle = (low * at_high - high * at_low) / (at_high - at_low)
        found = excess(middle)
        if abs(found) < 1e-8:
            return middle
        if found < 0:
            low, at_low, at_high, last_side = middle, found, at_high / (1 + (last_side < 0)), -1
        else:
            high, at_high, at_low, last_side = middle, found, at_low / (1 + (last_side > 0)), 1
    return low
