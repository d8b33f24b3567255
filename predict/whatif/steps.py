"""The steps that a ranking tries: a number both ways, and each answer of a sheet."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from predict.catalog.questions import Answer
from predict.catalog.scoring import Score, lacking
from predict.errors import InputError
from predict.files.schema import LARGEST_NUMBER
from predict.whatif.frontier import Plan, SheetSearch


class AnswerStep(NamedTuple):
    key: str
    answer: Answer
    density: float


@dataclass
class SheetSteps:
    """Answers that count alike share one step, so that it is evaluated once."""

    tried: dict[str, list[tuple[Answer, AnswerStep]]] = field(default_factory=dict)
    distinct: list[AnswerStep] = field(default_factory=list)
    unchangeable: list[str] = field(default_factory=list)
    needs_first: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # A section's title, its answers that move nothing alone, and the fewest that do together.
    bands: list[tuple[str, tuple[str, ...], Plan]] = field(default_factory=list)


def both_ways(value: float, step: float, whole: bool = False) -> list[float]:
    move = max(round(value * step), 1) if whole else value * step
    return [round(m) if whole else float(f"{m:.10g}") for m in (value - move, value + move)]


def sheet_steps(score: Score, step: float) -> SheetSteps:
    search, found, survey = SheetSearch(score), SheetSteps(), score.survey
    known: dict[Hashable, AnswerStep] = {}
    stuck = set()
    for key in score.answers:
        question = survey.questions[key]
        if question.ladder and search.counted[key] == question.ladder[-1]:
            continue
        if not question.changeable:
            found.unchangeable.append(key)
        elif unmet := lacking(survey, search.counted, key):
            found.needs_first[key] = tuple(unmet)
        elif new := _new_answers(search, key, step):
            found.tried[key] = []
            for each in new:
                if (effect := search.effect(key, each)) not in known:
                    known[effect] = AnswerStep(key, each, search.density({key: each}))
                if _moves(known[effect], score):
                    found.tried[key].append((each, known[effect]))
            if not (found.tried[key] or question.kind):
                stuck.add(key)
    found.distinct = [each for each in known.values() if _moves(each, score)]
    for tally in survey.rules.tallies:
        among = tuple(key for key in tally.gains if key in stuck)
        if among and (plan := search.fewest_through(tally)):
            found.bands.append((tally.title, among, plan))
    return found


def _moves(step: AnswerStep, score: Score) -> bool:
    is_number = score.survey.questions[step.key].kind
    return step.density <= LARGEST_NUMBER and (bool(is_number) or step.density != score.density)


def _new_answers(search: SheetSearch, key: str, step: float) -> list[Answer]:
    question = search.survey.questions[key]
    if not question.kind:
        return search.better_answers(key)[:1]
    values: list[Answer] = []
    for value in both_ways(float(search.score.answers[key]), step):
        with suppress(InputError):  # the step leaves the answer's range
            values.append(question.parse(value))
    return values
