"""For one answer sheet: the lowest density that each amount of effort can buy.

Questions that count only through one sum are a knapsack, solved exactly. The rest are combined a
group at a time, keeping the best few ways for each effort.
"""

import itertools
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from predict.catalog.questions import Answer, Question
from predict.catalog.rules import Tally
from predict.catalog.scoring import Score, counted_answers, density_of, lacking
from predict.files.schema import LARGEST_NUMBER

T = TypeVar("T")

_WAYS_KEPT = 3
_MOST_KEPT = 400
_MOST_OPTIONS = 256
_SAME = 1 - 1e-12


@dataclass(frozen=True)
class Plan:
    """Some changed answers, what they cost, and a value that is better low."""

    effort: float = 0.0
    value: float = 0.0
    answers: Mapping[str, Answer] = field(default_factory=dict)

    def plus(self, other: "Plan") -> "Plan":
        return Plan(
            round(self.effort + other.effort, 9),
            self.value + other.value,
            {**self.answers, **other.answers},
        )


def best_number(question: Question) -> float | None:
    """The end of a number's range that is best, if there is one."""
    low, high = (0.0, 1.0) if question.kind == "share" else (question.min, question.max)
    if question.seen:
        low, high = sorted(float(question.parse(end)) for end in question.seen)
    best = {"lower": low, "higher": high}.get(question.better or "")
    return best if best is not None and abs(best) < LARGEST_NUMBER else None


class SheetSearch:
    def __init__(self, score: Score) -> None:
        self.score = score
        self.survey = score.survey
        self.counted = counted_answers(score.survey, score.answers)

    def density(self, changes: Mapping[str, Answer]) -> float:
        return density_of(self.survey, {**self.score.answers, **changes}, self.score.ksloc)

    def effect(self, key: str, answer: Answer) -> Hashable:
        """Equal for changes that must give the same score: those that add alike to one sum."""
        if (at := self._only_sum.get(key)) is None:
            return key, answer
        gains = self.survey.rules.tallies[at].gains[key]
        return at, gains[answer], gains[self.score.answers[key]]

    @cached_property
    def _only_sum(self) -> dict[str, int]:
        rules = self.survey.rules
        needed = {key for needs in self.survey.prerequisites.values() for key in needs}
        return {
            key: at
            for at, tally in enumerate(rules.tallies)
            for key in tally.gains
            if rules.uses[key] == 1 and key not in needed
        }

    def better_answers(self, key: str) -> list[Answer]:
        """The answers better than the present one, nearest first."""
        question, present = self.survey.questions[key], self.score.answers[key]
        if question.kind:
            best = best_number(question)
            sign = 1 if question.better == "higher" else -1
            return [best] if best is not None and sign * (best - float(present)) > 0 else []
        if question.ladder:
            return list(question.ladder[question.ladder.index(present) + 1 :])
        densities: dict[Answer, float] = {c: self.density({key: c}) for c in question.options}
        lower = [c for c, density in densities.items() if density < self.score.density * _SAME]
        return sorted(lower, key=lambda choice: -densities[choice])

    @cached_property
    def targets(self) -> dict[str, Answer]:
        """The best answer of each question that can be improved, its prerequisites too."""
        found: dict[str, Answer] = {}
        for key, question in self.survey.questions.items():
            if key not in self.score.answers or not self._needs(key) <= found.keys():
                continue
            if question.changeable and (better := self.better_answers(key)):
                found[key] = better[-1]
            elif self.counted[key] != self.score.answers[key]:
                found[key] = self.score.answers[key]  # it counts as soon as its prerequisites do
        return found

    def _needs(self, key: str) -> set[str]:
        return set(lacking(self.survey, self.counted, key))

    def effort(self, key: str) -> float:
        if self.targets[key] == self.score.answers[key]:
            return 0.0
        return self.score.sheet.efforts.get(key, self.survey.questions[key].effort)

    @cached_property
    def _clusters(self) -> list[list[str]]:
        """Questions that unmet prerequisites tie together, in the survey's order."""
        cluster_of: dict[str, list[str]] = {}
        for key in self.targets:
            tied = {other for need in self._needs(key) for other in cluster_of[need]}
            members = [other for other in cluster_of if other in tied] + [key] if tied else [key]
            cluster_of.update(dict.fromkeys(members, members))
        return list({id(members): members for members in cluster_of.values()}.values())

    def _options(self, cluster: list[str], gain: Callable[[str], float]) -> list[Plan]:
        """The ways of changing a cluster that respect its prerequisites."""
        plans = [Plan()]
        for key in cluster:
            step, needs = (
                Plan(self.effort(key), -gain(key), {key: self.targets[key]}),
                self._needs(key),
            )
            plans += [plan.plus(step) for plan in plans if needs <= plan.answers.keys()]
            if len(plans) > _MOST_OPTIONS:
                plans = [*plans[: _MOST_OPTIONS // 2], *plans[-_MOST_OPTIONS // 2 :]]
        return plans

    def _within(self, tally: Tally, cluster: list[str]) -> bool:
        return all(key in tally.gains and self.survey.rules.uses[key] == 1 for key in cluster)

    def through(self, tally: Tally) -> list[Plan]:
        """The cheapest plans that lower the density through one sum, cheapest first."""
        return efficient(map(self._valued, self._knapsack(tally, by_count=False)))

    def fewest_through(self, tally: Tally) -> Plan | None:
        """The fewest answers that lower the density through one sum, if any do."""
        plans = map(self._valued, self._knapsack(tally, by_count=True))
        return next((plan for plan in plans if plan.value < self.score.density * _SAME), None)

    def _knapsack(self, tally: Tally, by_count: bool) -> Iterable[Plan]:
        """For each effort, the answers that add most to one sum."""

        def gain(key: str) -> float:
            return abs(tally.gains[key][self.targets[key]] - tally.gains[key][self.counted[key]])

        clusters = [cluster for cluster in self._clusters if self._within(tally, cluster)]
        if by_count and all(len(cluster) == 1 for cluster in clusters):
            keys = sorted((key for (key,) in clusters), key=lambda key: -gain(key))
            return itertools.accumulate(
                (Plan(1, 0, {key: self.targets[key]}) for key in keys), Plan.plus
            )
        plans = [Plan()]
        for cluster in clusters:
            options = self._options(cluster, gain)
            if by_count:
                options = [Plan(len(self._changed(o)), o.value, o.answers) for o in options]
            plans = _combined(plans, efficient(options))
        return plans

    def _valued(self, plan: Plan) -> Plan:
        return Plan(plan.effort, self.density(plan.answers), self._changed(plan))

    def _changed(self, plan: Plan) -> dict[str, Answer]:
        return {key: new for key, new in plan.answers.items() if new != self.score.answers[key]}

    def frontier(self) -> list[Plan]:
        """From no change to the best possible, each plan dearer and better than the one before."""
        tallies = self.survey.rules.tallies
        groups = [self.through(tally) for tally in tallies]
        groups += [
            [self._valued(plan) for plan in self._options(cluster, lambda _: 0.0)]
            for cluster in self._clusters
            if not any(self._within(tally, cluster) for tally in tallies)
        ]
        # The strongest go first, since they set the weights that the others work under.
        groups.sort(key=lambda options: min(plan.value for plan in options))
        plans = [self._valued(Plan())]
        for options in groups:
            pairs = itertools.product(plans, options[1:])
            plans = efficient([*plans, *(self._valued(a.plus(b)) for a, b in pairs)], _WAYS_KEPT)
        everything = Plan(sum(map(self.effort, self.targets)), 0, self.targets)
        return efficient([*plans, self._valued(everything)])


def efficient(plans: Iterable[Plan], ways: int = 1) -> list[Plan]:
    """The plans that fewer than `ways` others match at no more effort."""
    kept: list[Plan] = []
    lowest: list[float] = []
    for plan in sorted(plans, key=lambda plan: (plan.effort, plan.value)):
        if len(lowest) < ways or plan.value < lowest[-1] - 1e-12 * abs(lowest[-1]):
            kept.append(plan)
            lowest = sorted([*lowest, plan.value])[:ways]
    return thinned(kept)


def thinned(items: list[T], most: int = _MOST_KEPT) -> list[T]:
    """About so many of the items, evenly spaced, and always the last."""
    stride = -(-len(items) // most)
    return items if stride <= 1 else [*items[:-1:stride], items[-1]]


def _combined(plans: list[Plan], options: list[Plan]) -> list[Plan]:
    """The efficient sums. Answers are merged only for those that are kept."""
    sums = sorted(
        (round(plan.effort + option.effort, 9), plan.value + option.value, o, p)
        for o, option in enumerate(options)
        for p, plan in enumerate(plans)
    )
    kept: list[Plan] = []
    for _, value, o, p in sums:
        if not kept or value < kept[-1].value - 1e-12:
            kept.append(plans[p].plus(options[o]) if o else plans[p])
    return thinned(kept)
