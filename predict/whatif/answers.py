"""The answers of least effort that reach a goal, over all of a project's sheets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from predict.catalog.questions import Answer
from predict.catalog.scoring import lacking
from predict.errors import KeyPath
from predict.formulas.arrays import Array
from predict.pipeline.model import ProjectModel
from predict.project.requirements import Span
from predict.targets import Target
from predict.whatif.frontier import Plan, SheetSearch, thinned
from predict.whatif.inputs import answer_path, answer_sheets
from predict.whatif.metrics import badness, scaled_values

_MOST_COMBINATIONS = 200


@dataclass(frozen=True)
class Combination:
    """A plan for each sheet."""

    effort: float
    plans: Mapping[KeyPath, Plan]


class AnswerSearch:
    """Searches on scaled densities. The caller confirms a candidate with the whole pipeline."""

    def __init__(self, model: ProjectModel, span: Span, goal: Target) -> None:
        self.model, self.span, self.goal = model, span, goal
        self.sheets = {p: each for p, each in answer_sheets(model).items() if each.score.density}
        self.searches = {path: SheetSearch(each.score) for path, each in self.sheets.items()}

    @property
    def unanswered(self) -> int:
        return sum(len(s.survey.questions) - len(s.score.answers) for s in self.searches.values())

    def candidates(self) -> list[Combination]:
        """Those that seem to reach the goal, cheapest first, and then the best there is."""
        combinations = self._efficient_combinations()
        values = self._values(combinations).tolist()
        enough = [c for c, v in zip(combinations, values, strict=True) if self.goal.met_by(v)]
        return [*map(self._relaxed, enough[:1]), *enough, combinations[-1]]

    def answers_of(self, combination: Combination) -> dict[str, tuple[Answer, Answer]]:
        """By dotted path, each changed answer before and after."""
        return {
            answer_path(path, key): (self.searches[path].score.answers[key], answer)
            for path, plan in combination.plans.items()
            for key, answer in plan.answers.items()
        }

    def _values(self, combinations: list[Combination]) -> Array:
        scales = np.ones((len(self.model.parts), len(combinations)))
        for path in combinations[0].plans:
            sheet = self.sheets[path]
            scales[sheet.rows] *= [sheet.scale(each.plans[path].value) for each in combinations]
        return scaled_values(self.model, self.goal.metric, self.span, scales)

    def _efficient_combinations(self) -> list[Combination]:
        kept = [Combination(0.0, {})]
        for path, search in self.searches.items():
            plans = search.frontier()
            tried = [
                Combination(round(each.effort + plan.effort, 9), {**each.plans, path: plan})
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

    def _relaxed(self, combination: Combination) -> Combination:
        """The same questions, each raised no further than the goal needs."""
        for path in combination.plans:
            search = self.searches[path]
            for key in combination.plans[path].answers:
                for answer in search.better_answers(key)[:-1]:
                    plan = combination.plans[path]
                    answers = {**plan.answers, key: answer}
                    whole = {**search.score.answers, **answers}
                    eased = Plan(plan.effort, search.density(answers), answers)
                    trial = Combination(combination.effort, {**combination.plans, path: eased})
                    allowed = not any(lacking(search.survey, whole, each) for each in answers)
                    if allowed and self.goal.met_by(float(self._values([trial])[0])):
                        combination = trial
                        break
        return combination
