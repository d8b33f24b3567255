"""Every input and survey answer, ranked by what a step in it does."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from predict.catalog.questions import Answer
from predict.errors import InputError, KeyPath, at_place
from predict.files.schema import within
from predict.files.yaml_text import dotted
from predict.names import choose, option
from predict.plurals import count
from predict.project.loading import Project
from predict.results import IF_PRESENT
from predict.units import parse_share
from predict.whatif import extra_test
from predict.whatif.gaps import (
    Gap,
    NextCluster,
    cluster_name,
    is_clustered,
    missing_practices,
    next_and_best,
)
from predict.whatif.inputs import AnswerSheet, Input, answer_path, answer_sheets, numeric_inputs
from predict.whatif.labels import change_text, input_label, owner_label
from predict.whatif.metrics import badness
from predict.whatif.scenarios import Scenario, WhatIf
from predict.whatif.steps import SheetSteps, both_ways, sheet_steps
from predict.whatif.study import Study
from predict.whatif.trials import TooLargeError, Trial, Trials

DEFAULT_STEP = 0.1
# Of parts, in those steps that need the whole project to be predicted again.
MOST_EVALUATIONS = 500_000
MOST_FOR_A_REPORT = 100_000
_NO_EFFECT = 1e-10


@dataclass(frozen=True)
class Lever(Scenario):
    """A gain is the share that goes of the rate, the chance of failing, or the defects."""

    path: str
    before: Answer
    after: Answer
    value: float  # of the metric, after the step
    gain: float
    gain_the_other_way: float | None  # for a number
    label: str  # the input, in words

    @property
    def change(self) -> str:
        return change_text(self.path, self.before, self.after)

    @property
    def description(self) -> str:
        return f"{self.label}: {self.change}"


@dataclass(frozen=True)
class NextBand(Scenario):
    """Where single answers move nothing: the fewest that together do."""

    sheet: str
    section: str
    needed: int
    among: tuple[str, ...]
    value: float
    gain: float
    description: str


@dataclass(frozen=True)
class Ranking(WhatIf):
    """The scenarios are levers, the largest gain first."""

    PAGE = "whatif_ranking.ranking_page"
    CHARTS = "whatif.ranking_charts"

    scenarios: tuple[Lever, ...]
    step: float
    next_bands: tuple[NextBand, ...]
    unchangeable: tuple[str, ...]
    needs_first: dict[str, tuple[str, ...]]
    no_effect: tuple[str, ...]
    unanswered: int
    gaps: tuple[Gap, ...]
    more_test: Lever | None = field(metadata=IF_PRESENT)  # one extra month, where there are none
    artefacts: tuple[str, ...]  # the inputs that are not ranked, since their effect is not real

    @property
    def levers(self) -> tuple[Lever, ...]:
        return self.scenarios

    def _rows(self) -> Iterable[Any]:
        keys = ("label", "path", "before", "after", "value", "gain", "gain_the_other_way")
        return [{key: getattr(lever, key) for key in keys} for lever in self.levers]


def rank(
    project: Project,
    *,
    month: int | None = None,
    metric: str | None = None,
    step: float | str = DEFAULT_STEP,
    component: str | None = None,
) -> Ranking:
    """Move each number both ways and each answer to its next better choice, and rank the gains.

    Parameters
    ----------
    project : from `load_project`.
    month : of operation, from 1. The default is the requirement's month or span, else 1.
    metric : what to rank by, such as "mttcf", "fielded_defects" or "system_availability".
        The default is "mttcf", or "system_mtbcf" where the project requires that in its place.
    step : how far each number moves, as a share of its value: 0.1 or "10%".
    component : the one component or hardware block whose inputs are ranked. The default is all.

    Examples
    --------
    >>> ranking = predict.rank(predict.load_project("examples/pump.yaml"))
    >>> next(round(lever.gain, 3) for lever in ranking if lever.path == "severe_fraction")
    0.1
    """
    study = Study(project, month, metric, system=False)
    return _Ranker(study, parse_step(step), MOST_EVALUATIONS).rank(component)


def parse_step(step: float | str) -> float:
    with at_place(option("step")):
        return within(parse_share, 0, 1, open_low=True, open_high=True)(step)


def rank_for_report(project: Project, month: int) -> Ranking:
    """The default ranking, refused sooner, so that it never holds up an export for long."""
    study = Study(project, None, None, system=False)  # the required span, if it ends in the month
    study = study if study.month == month else Study(project, month, None, system=False)
    return _Ranker(study, DEFAULT_STEP, MOST_FOR_A_REPORT).rank(None)


class _Ranker:
    def __init__(self, study: Study, step: float, most_evaluations: int) -> None:
        study.require_defined()
        self.study, self.step, self.trials = study, step, Trials(study, most_evaluations)
        self.base = badness(study.metric, study.value(study.model))
        # Each input, its present value, and each new value with its trial.
        self.moves: list[tuple[str, Answer, list[tuple[Answer, Trial]]]] = []
        self.bands: list[tuple[KeyPath, str, tuple[str, ...], Trial]] = []
        self.unchangeable: list[str] = []
        self.needs_first: dict[str, tuple[str, ...]] = {}
        self._steps: dict[tuple[int, int, float | None], SheetSteps] = {}

    def rank(self, component: str | None) -> Ranking:
        model = self.study.model
        inputs, sheets = numeric_inputs(model), answer_sheets(model)
        if component is not None:
            blocks = [*model.usage, *(model.spec.hardware or ())]
            name = choose(component, blocks, "block", option("component"))
            inputs = [each for each in inputs if each.component == name]
            sheets = {path: sheet for path, sheet in sheets.items() if path[1] == name}
        for each in inputs:
            self._move_number(each)
        for path, sheet in sheets.items():
            self._move_answers(path, sheet)
        more_test = self._more_test() if component is None else None
        self.trials.evaluate()
        levers = {move[0]: self._lever(*move) for move in self.moves}
        ranked = sorted(filter(None, levers.values()), key=lambda lever: -round(lever.gain, 12))
        scores = [sheet.score for sheet in sheets.values()]
        artefacts = ["duty_cycle", "copies"] * model.grows_by_calendar
        artefacts += ["testing.months", "testing.peak"] * (model.testing.extra_months > 0)
        return Ranking(
            **self.study.outcome(),
            scenarios=tuple(ranked),
            step=self.step,
            next_bands=tuple(sorted(map(self._band, self.bands), key=lambda band: -band.gain)),
            unchangeable=tuple(self.unchangeable),
            needs_first=self.needs_first,
            no_effect=tuple(path for path, lever in levers.items() if lever is None),
            unanswered=sum(len(s.survey.questions) - len(s.answers) for s in scores),
            gaps=tuple(self._gap(*each) for each in sheets.items() if is_clustered(each[1].score)),
            more_test=more_test,
            artefacts=tuple(artefacts),
        )

    def _move_number(self, moved: Input) -> None:
        tried: list[tuple[Answer, Trial]] = []
        if moved.kind != "hardware" or self.study.metric.of_system:
            for value in both_ways(moved.value, self.step, moved.whole):
                try:
                    tried.append((value, self.trials.of_number(moved, value)))
                except TooLargeError:
                    raise
                except InputError:
                    continue  # the step leaves the input's range
        self.moves.append((moved.path, moved.value, tried))

    def _more_test(self) -> Lever | None:
        model = self.study.model
        if model.testing.extra_months:
            return None
        trial = Trial(
            {extra_test.PATH: 1}, value=self.study.value(extra_test.with_extra_months(model, 1))
        )
        return self._lever(extra_test.PATH, 0, [(1, trial)])

    def _gap(self, path: KeyPath, sheet: AnswerSheet) -> Gap:
        score, step = sheet.score, None
        plan, best = next_and_best(score)
        if plan:
            keys = tuple(key for key in score.survey.questions if key in plan.answers)
            changes = {answer_path(path, key): plan.answers[key] for key in keys}
            trial = self.trials.of_answers(sheet, changes, plan.value)
            self.trials.evaluate()
            figures = (cluster_name(score, plan.value), keys, trial.value, self._gain(trial))
            step = NextCluster(changes, partial(self.trials.measure, trial), *figures)
        label = owner_label(self.study.project, dotted(path), "gap analysis")
        standing = (score.survey.name, score.score, cluster_name(score, score.density), best)
        return Gap(dotted(path), label, *standing, missing_practices(score), step)

    def _move_answers(self, path: KeyPath, sheet: AnswerSheet) -> None:
        score = sheet.score
        alike = (id(score.survey), id(score.sheet), score.ksloc)
        if alike not in self._steps:
            self._steps[alike] = sheet_steps(score, self.step)
        steps, prefix = self._steps[alike], answer_path(path, "")

        def trial(answers: dict[str, Answer], density: float) -> Trial:
            changes = {prefix + key: answer for key, answer in answers.items()}
            return self.trials.of_answers(sheet, changes, density)

        self.unchangeable += [prefix + key for key in steps.unchangeable]
        self.needs_first |= {prefix + key: first for key, first in steps.needs_first.items()}
        trials = {}
        for step in steps.distinct:
            with suppress(InputError):  # the project cannot take the density that it gives
                trials[step] = trial({step.key: step.answer}, step.density)
        for key, tried in steps.tried.items():
            moves = [(answer, trials[step]) for answer, step in tried if step in trials]
            self.moves.append((prefix + key, score.answers[key], moves))
        for title, among, plan in steps.bands:
            self.bands.append((path, title, among, trial(dict(plan.answers), plan.value)))

    def _gain(self, trial: Trial) -> float:
        found = badness(self.study.metric, trial.value)
        if found == self.base:
            return 0.0
        return 1 - found / self.base if self.base else -math.inf

    def _lever(self, path: str, before: Answer, tried: list[tuple[Answer, Trial]]) -> Lever | None:
        gains = sorted(((self._gain(t), new, t) for new, t in tried), key=lambda each: -each[0])
        if all(abs(gain) < _NO_EFFECT for gain, _, _ in gains):
            return None
        (gain, after, trial), other = gains[0], gains[1][0] if len(gains) > 1 else None
        measure = partial(self.trials.measure, trial)
        figures, label = (trial.value, gain, other), input_label(self.study.project, path)
        return Lever({path: after}, measure, path, before, after, *figures, label)

    def _band(self, found: tuple[KeyPath, str, tuple[str, ...], Trial]) -> NextBand:
        sheet, title, among, trial = found
        where = (dotted(sheet), title, len(trial.changes), among)
        measure = partial(self.trials.measure, trial)
        said = count(len(trial.changes), "better answer")
        said = f"{owner_label(self.study.project, dotted(sheet), title)}: {said}"
        return NextBand(trial.changes, measure, *where, trial.value, self._gain(trial), said)
