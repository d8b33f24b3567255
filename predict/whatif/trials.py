"""Trying a change to one block without predicting the whole project again.

The pipeline predicts the changed component alone, and its terms replace the old ones in the
project's sums. That keeps a ranking's time linear in the number of inputs.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from predict.catalog.scoring import Score, density_of
from predict.catalog.survey import Survey
from predict.errors import InputError, KeyPath
from predict.formulas.arrays import Array
from predict.names import option
from predict.pipeline.model import Load, ProjectModel
from predict.pipeline.parts import FIRST_RELEASE, Part
from predict.pipeline.system.prediction import System
from predict.whatif.alone import ComponentAlone
from predict.whatif.inputs import Input
from predict.whatif.metrics import (
    CRITICAL_RATE,
    block_rates,
    part_terms,
    point_value,
    software_values,
    system_values,
)
from predict.whatif.scenarios import Changes, Measured, Study

_TRIALS_AT_ONCE = 512


class TooLargeError(InputError):
    """Too many steps each need the whole project."""


@dataclass(eq=False)
class Trial:
    """Some changes, with the new terms of the parts that they touch."""

    changes: Changes
    block: str | None = None
    rows: Sequence[int] = ()
    terms: Array | None = None
    repair_hours: float | None = None
    hardware_rate: float | None = None
    only_scales: dict[int, float] | None = None  # by part, where the errors stay as they are
    others: Array | None = None  # the factor on each part, where other components move too
    value: float = math.nan  # of the study's metric, once `Trials.evaluate` has run
    measured: Measured | None = None


@dataclass(frozen=True)
class _SizeGroup:
    """Parts of several components whose survey reads the size of all of them."""

    survey: Survey
    rows: list[int]
    ksloc: float
    powers: Array  # of the size in each part's density

    @property
    def key(self) -> int:
        return id(self.survey)


class Trials:
    """Makes the trials of one study, and evaluates them together."""

    def __init__(self, study: Study, most_evaluations: int) -> None:
        self.study, self.model, self.evaluations_left = study, study.model, most_evaluations
        self.alone = ComponentAlone(study.project)
        self.terms = part_terms(self.model, study.months)[..., 0]
        self.waiting: list[Trial] = []
        self.rows_of: dict[str | KeyPath, list[int]] = defaultdict(list)
        for row, part in enumerate(self.model.parts):
            self.rows_of[part.component].append(row)
            self.rows_of[part.density_path].append(row)
        self.size_groups = _size_groups(self.model)
        self.rest: dict[str, tuple[Load, float]] = {}

    def of_answers(self, sheet: KeyPath, score: Score, changes: Changes, density: float) -> Trial:
        """Answers only scale the defects of the parts that their sheet describes."""
        name, rows = str(sheet[1]), self.rows_of[sheet]
        if not score.density:
            return self._own(name, changes)
        trial = Trial(changes, name, rows, self.terms[:, rows] * (density / score.density))
        if not (score.survey.blank_error_factors and score.unanswered) and not score.band:
            trial.only_scales = dict.fromkeys(rows, density / score.density)
        return self._wait(trial)

    def of_number(self, moved: Input, value: float) -> Trial:
        changes, name = {moved.path: value}, moved.component
        if name is None:
            return self.of_project(changes)
        if moved.kind != "hardware":
            return self._own(name, changes)
        block = (self.model.spec.hardware or {})[name]
        block = block.model_copy(update={moved.path.rpartition(".")[2]: value})
        return self._wait(Trial(changes, name, (), None, block.mttr, block.rate_per_hour))

    def of_project(self, changes: Changes) -> Trial:
        self.evaluations_left -= len(self.model.parts)
        if self.evaluations_left < 0:
            raise TooLargeError(
                "too many inputs affect all the components at once. Rank one component's, with "
                f"{option('component', 'NAME')}."
            )
        model = self.study.changed(changes)
        return Trial(changes, value=point_value(model, self.study.metric, self.study.month))

    def _alone(self, name: str, changes: Changes) -> ProjectModel:
        own = self.model.parts_of[name]
        elsewhere: dict[Hashable, float] = {
            group.key: group.ksloc - _ksloc(own, group.key) for group in self.size_groups[name]
        }
        return self.alone.model(name, changes, elsewhere)

    def _own(self, name: str, changes: Changes) -> Trial:
        model = self._alone(name, changes)
        ends_sooner = model.usage[name].growth_months < self.model.usage[name].growth_months
        if ends_sooner and model.last_month < self.study.month:
            return self.of_project(changes)  # which knows whether the month is still predicted
        rows, terms = self.rows_of[name], part_terms(model, self.study.months)[..., 0]
        trial = Trial(changes, name, rows, terms, model.usage[name].mtswr_hours)
        others = np.ones(len(self.model.parts))
        for group in self.size_groups[name]:
            added = _ksloc(model.parts, group.key) - _ksloc(self.model.parts_of[name], group.key)
            others[group.rows] *= np.power(1 + added / group.ksloc, group.powers) if added else 1
        if np.isnan(others).any():
            return self.of_project(changes)
        if (others != 1).any():
            trial.rows, trial.terms, trial.others = range(len(others)), self.terms * others, others
            trial.terms[:, rows] = terms
        return self._wait(trial)

    def _wait(self, trial: Trial) -> Trial:
        self.waiting.append(trial)
        if len(self.waiting) >= _TRIALS_AT_ONCE:
            self.evaluate()
        return trial

    def evaluate(self) -> None:
        """Gives each trial so far its value."""
        trials, self.waiting, metric = self.waiting, [], self.study.metric
        if not trials:
            return
        values = self._system_values(trials) if metric.of_system else self._software_values(trials)
        for trial, value in zip(trials, values.tolist(), strict=True):
            trial.value, trial.terms, trial.rows = value, None, ()

    def _software_values(self, trials: list[Trial]) -> Array:
        total = self.terms.sum(axis=1)
        totals = [
            np.maximum(total - self.terms[:, each.rows].sum(axis=1), 0) + each.terms.sum(axis=1)
            if each.terms is not None
            else total
            for each in trials
        ]
        return software_values(self.model, self.study.metric, np.transpose(totals))

    def _system_values(self, trials: list[Trial]) -> Array:
        system = System(self.model)
        critical = np.tile(self.terms[CRITICAL_RATE][:, None], len(trials))
        for column, trial in enumerate(trials):
            if trial.terms is not None:
                critical[trial.rows, column] = trial.terms[CRITICAL_RATE]
        rates = block_rates(system, critical)
        repair = np.tile(system.repair_hours[:, None], len(trials))
        row_of = {name: row for row, name in enumerate(system.diagram.blocks)}
        for column, trial in enumerate(trials):
            if (row := row_of.get(trial.block or "")) is not None:
                for figures, new in ((rates, trial.hardware_rate), (repair, trial.repair_hours)):
                    if new is not None:
                        figures[row, column] = new
        system.repair_hours = repair.T
        return system_values(system, self.study.metric, rates)

    def measure(self, trial: Trial) -> Measured:
        """The month with its bounds, as a prediction of the whole changed project gives it."""
        if trial.measured is None:
            name, known = trial.block, {self.study.metric.name: trial.value}
            if name is None:
                trial.measured = self.study.measure(self.study.changed(trial.changes), known)
            elif name in self.model.usage:
                own, rest = self._load_of(name, trial), self._load_without(name, trial.others)
                load, defects = rest[0] + own[0], rest[1] + own[1]
                trial.measured = self.study.measure_load(self.model, load, defects, known)
            else:  # hardware moves no figure of the software
                trial.measured = self.study.baseline, {**self.study.baseline.metrics, **known}
        return trial.measured

    def _load_of(self, name: str, trial: Trial) -> tuple[Load, float]:
        if trial.only_scales is None:
            alone = self._alone(name, trial.changes)
            return _load(alone, alone.parts)
        scales = ((self.model.parts[r], trial.only_scales.get(r, 1)) for r in self.rows_of[name])
        return _load(self.model, [_scaled(*each) for each in scales])

    def _load_without(self, name: str, scales: Array | None) -> tuple[Load, float]:
        if scales is not None:
            pairs = zip(self.model.parts, scales.tolist(), strict=True)
            return _load(self.model, [_scaled(p, by) for p, by in pairs if p.component != name])
        if name not in self.rest:
            self.rest[name] = _load(
                self.model, [p for p in self.model.parts if p.component != name]
            )
        return self.rest[name]


def _load(model: ProjectModel, parts: Sequence[Part]) -> tuple[Load, float]:
    return model.load(parts), math.fsum(part.fielded_defects for part in parts)


def _scaled(part: Part, factor: float) -> Part:
    return replace(part, effective_ksloc=part.effective_ksloc * factor)


def _ksloc(parts: Iterable[Part], survey: int) -> float:
    """The size that these parts bring to a survey that reads it."""
    first = (part for part in parts if part.release == FIRST_RELEASE)
    return sum(
        p.effective_ksloc for p in first if (s := p.density.score) and id(s.survey) == survey
    )


def _size_groups(model: ProjectModel) -> defaultdict[str, list[_SizeGroup]]:
    """By component, the groups that it shares with others."""
    by_survey: dict[int, dict[int, Score]] = defaultdict(dict)
    for row, part in enumerate(model.parts):
        if (score := part.density.score) and score.survey.rules.uses_size:
            by_survey[id(score.survey)][row] = score
    groups = defaultdict(list)
    for key, scores in by_survey.items():
        if len(names := {model.parts[row].component for row in scores}) > 1:
            powers = np.array([_power_of_size(score) for score in scores.values()])
            group = _SizeGroup(
                next(iter(scores.values())).survey, [*scores], _ksloc(model.parts, key), powers
            )
            for name in names:
                groups[name].append(group)
    return groups


def _power_of_size(score: Score) -> float:
    """The p in density = c KSLOC^p, or NaN if the survey's rules are not of that form."""
    factors = np.array([0.01, 0.5, 0.9, 0.99, 1.01, 1.1, 2])
    densities = [density_of(score.survey, score.answers, (score.ksloc or 0) * f) for f in factors]
    with np.errstate(all="ignore"):
        powers = np.log(np.divide(densities, score.density)) / np.log(factors)
        return float(powers[0]) if np.ptp(powers) < 1e-9 else math.nan
