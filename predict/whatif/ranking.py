"""Every input and survey answer, ranked by what a step in it does."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from predict.catalog.questions import Answer
from predict.catalog.scoring import lacking
from predict.errors import InputError, KeyPath, at_place
from predict.files.schema import within
from predict.files.yaml_text import dotted
from predict.names import choose
from predict.project.loading import Project
from predict.units import parse_share
from predict.whatif.frontier import SheetSearch
from predict.whatif.inputs import Input, answer_path, answer_sheets, numeric_inputs
from predict.whatif.metrics import point_value, point_values
from predict.whatif.scenarios import Scenario, Study, WhatIf

DEFAULT_STEP = 0.1
MOST_EVALUATIONS = 500_000  # inputs times parts, since each step evaluates the whole project
MOST_FOR_A_REPORT = 100_000
_NO_EFFECT = 1e-10


@dataclass(frozen=True)
class Lever:
    """A gain is the share that goes of the rate, the chance of failing, or the defects."""

    path: str
    before: Answer
    after: Answer
    value: float  # of the metric, after the step
    gain: float
    gain_the_other_way: float | None  # for a number
    scenario: Scenario


@dataclass(frozen=True)
class NextBand:
    """Where single answers move nothing: the fewest that together do."""

    sheet: str
    section: str
    needed: int
    among: tuple[str, ...]
    scenario: Scenario
    value: float
    gain: float


@dataclass(frozen=True)
class Ranking(WhatIf):
    step: float
    levers: tuple[Lever, ...]
    next_bands: tuple[NextBand, ...]
    unchangeable: tuple[str, ...]
    needs_first: dict[str, tuple[str, ...]]
    no_effect: tuple[str, ...]
    unanswered: int


def rank(
    project: Project,
    *,
    month: int | None = None,
    metric: str = "mttcf",
    step: float | str = DEFAULT_STEP,
    component: str | None = None,
) -> Ranking:
    """Move each number by `step` and each answer to its next better choice."""
    with at_place("--step"):
        share = within(parse_share, 0, 1, open_low=True, open_high=True)(step)
    return _rank(Study(project, month, metric, system=False), share, component, MOST_EVALUATIONS)


def rank_for_report(project: Project, month: int) -> Ranking:
    """The default ranking, refused sooner, so that it never holds up an export for long."""
    return _rank(Study(project, month, system=False), DEFAULT_STEP, None, MOST_FOR_A_REPORT)


def _rank(study: Study, share: float, component: str | None, most: int) -> Ranking:
    ranker, model = _Ranker(study, share), study.model
    inputs, sheets = numeric_inputs(model), answer_sheets(model)
    if component is not None:
        name = choose(
            component, [*model.usage, *(model.spec.hardware or ())], "block", "--component"
        )
        inputs = [each for each in inputs if each.component == name]
        sheets = {path: score for path, score in sheets.items() if path[1] == name}
    steps = len(inputs) + sum(len(score.answers) for score in sheets.values())
    if steps * len(model.parts) > most:
        raise InputError(
            f"{steps:,} inputs in {len(model.parts):,} parts are over the ranking's limit of "
            f"{most:,} evaluations. Use predict whatif --component NAME."
        )
    for each in inputs:
        ranker.move_number(each)
    for path, score in reversed(sheets.items()):
        ranker.move_answers(path, SheetSearch(score))
    levers = sorted(ranker.levers, key=lambda lever: -round(lever.gain, 12))
    return Ranking(
        **ranker.study.outcome([lever.scenario for lever in levers]),
        step=share,
        levers=tuple(levers),
        next_bands=tuple(sorted(ranker.next_bands, key=lambda band: -band.gain)),
        unchangeable=tuple(ranker.unchangeable),
        needs_first=ranker.needs_first,
        no_effect=tuple(ranker.no_effect),
        unanswered=sum(len(s.survey.questions) - len(s.answers) for s in sheets.values()),
    )


class _Ranker:
    def __init__(self, study: Study, step: float) -> None:
        study.require_defined(study.metric)
        self.study = study
        self.step = step
        self.base = study.metric.badness(point_value(study.model, study.metric, study.month))
        self.levers: list[Lever] = []
        self.next_bands: list[NextBand] = []
        self.unchangeable: list[str] = []
        self.needs_first: dict[str, tuple[str, ...]] = {}
        self.no_effect: list[str] = []

    def _gain(self, value: float) -> float:
        badness = self.study.metric.badness(value)
        if badness == self.base:
            return 0.0
        return 1 - badness / self.base if self.base else -math.inf

    def _both_ways(self, value: float, whole: bool = False) -> list[float]:
        move = max(round(value * self.step), 1) if whole else value * self.step
        return [round(m) if whole else float(f"{m:.10g}") for m in (value - move, value + move)]

    def move_number(self, moved: Input) -> None:
        if moved.kind == "hardware" and not self.study.metric.of_system:
            self.no_effect.append(moved.path)
        else:
            self._try(moved.path, moved.value, self._both_ways(moved.value, moved.whole))

    def _try(self, path: str, before: Answer, values: Iterable[Answer]) -> None:
        study, tried = self.study, []
        for value in values:
            try:
                model = study.changed({path: value})
            except InputError:
                continue  # the step leaves the input's range
            tried.append((value, point_value(model, study.metric, study.month)))
        self._record(path, before, tried)

    def _record(self, path: str, before: Answer, tried: list[tuple[Answer, float]]) -> None:
        """`tried` has each new value of the input, with the metric that it gives."""
        gains = sorted(((self._gain(m), new, m) for new, m in tried), key=lambda each: -each[0])
        if all(abs(gain) < _NO_EFFECT for gain, _, _ in gains):
            self.no_effect.append(path)
            return
        (gain, after, value), other = gains[0], gains[1][0] if len(gains) > 1 else None
        scenario = self.study.deferred({path: after})
        self.levers.append(Lever(path, before, after, value, gain, other, scenario))

    def _try_choices(self, sheet: KeyPath, search: SheetSearch, steps: dict[str, Answer]) -> None:
        """A choice only scales its sheet's defects, so all can be evaluated at once."""
        score, study = search.score, self.study
        if not score.density:
            for key, choice in steps.items():
                self._try(answer_path(sheet, key), score.answers[key], [choice])
        elif steps:
            ratios = [search.density({key: to}) / score.density for key, to in steps.items()]
            on_sheet = np.array([[part.density_path == sheet] for part in study.model.parts])
            month, scales = np.array([float(study.month)]), np.where(on_sheet, ratios, 1.0)
            values = point_values(study.model, study.metric, month, scales).tolist()
            for (key, choice), value in zip(steps.items(), values, strict=True):
                self._record(answer_path(sheet, key), score.answers[key], [(choice, value)])

    def move_answers(self, sheet: KeyPath, search: SheetSearch) -> None:
        score, stuck = search.score, set()
        steps: dict[str, Answer] = {}
        for key, answer in score.answers.items():
            question, path = score.survey.questions[key], answer_path(sheet, key)
            if question.ladder and answer == question.ladder[-1]:
                continue
            if not question.changeable:
                self.unchangeable.append(path)
            elif unmet := lacking(score.survey, score.answers, key):
                self.needs_first[path] = tuple(unmet)
            elif question.kind:
                self._try(path, answer, self._both_ways(float(answer)))
            elif better := search.better_answers(key):
                if search.density({key: better[0]}) in (score.density, math.inf):
                    self.no_effect.append(path)
                    stuck.add(key)
                else:
                    steps[key] = better[0]
        self._try_choices(sheet, search, steps)
        for tally in score.survey.rules.tallies:
            among = tuple(key for key in tally.gains if key in stuck)
            if among and len(plans := search.through(tally, by_count=True)) > 1:
                changes = {answer_path(sheet, k): v for k, v in plans[1].answers.items()}
                model = self.study.changed(changes)
                scenario = self.study.deferred(changes, model)
                value = point_value(model, self.study.metric, self.study.month)
                self.next_bands.append(
                    NextBand(
                        dotted(sheet),
                        tally.title,
                        len(changes),
                        among,
                        scenario,
                        value,
                        self._gain(value),
                    )
                )
