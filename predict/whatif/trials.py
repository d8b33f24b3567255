"""Trying a change to one block without predicting the whole project again.

The pipeline predicts the changed component alone, and its terms replace the old ones in the
project's sums. That keeps a ranking's time linear in the number of inputs.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from predict.errors import InputError
from predict.formulas.arrays import Array
from predict.names import option
from predict.pipeline.load import Load
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part
from predict.pipeline.system.solving import System
from predict.whatif import metrics
from predict.whatif.alone import ComponentAlone
from predict.whatif.inputs import AnswerSheet, Input
from predict.whatif.study import Changes, Measured, Study

_TRIALS_AT_ONCE = 512


class TooLargeError(InputError):
    """Too many steps each need the whole project."""


@dataclass(eq=False)
class Trial:
    """Some changes, with the new terms of the parts that they touch."""

    changes: Changes
    block: str | None = None  # None if the whole project was predicted again
    rows: Sequence[int] = ()
    terms: Array | None = None
    repair_hours: float | None = None
    hardware_rate: float | None = None
    only_scales: dict[int, float] | None = None  # by part, where the errors stay as they are
    others: Array | None = None  # the factor on each part, where other components move too
    value: float = math.nan  # of the study's metric, once `Trials.evaluate` has run
    measured: Measured | None = None


class Trials:
    """Makes the trials of one study, and evaluates them together."""

    def __init__(self, study: Study, most_evaluations: int) -> None:
        self.study, self.model, self.evaluations_left = study, study.model, most_evaluations
        self.alone = ComponentAlone(self.model)
        self.terms = metrics.part_terms(self.model, study.span)
        self.last_needed = max(study.month, *(s[1] for _, _, s in self.model.requirements()), 1)
        self.waiting: list[Trial] = []
        self.rest: dict[str, tuple[Load, float]] = {}
        self.rows_of: dict[str, list[int]] = defaultdict(list)
        for row, part in enumerate(self.model.parts):
            self.rows_of[part.component].append(row)

    def of_answers(self, sheet: AnswerSheet, changes: Changes, density: float) -> Trial:
        """Answers mostly just scale the defects of the parts that their sheet describes."""
        score, name = sheet.score, self.model.parts[sheet.rows[0]].component
        # Extra test depends on the ratio of two phases' densities, which an answer may move.
        if not score.density or (self.model.testing.extra_months and len(score.densities) > 1):
            return self._own(name, changes)
        scale = sheet.scale(density)
        trial = Trial(changes, name, sheet.rows, self.terms[:, sheet.rows] * scale)
        if not _errors_follow_answers(self.model.parts[sheet.rows[0]]):
            trial.only_scales = dict.fromkeys(sheet.rows, scale)
        return self._wait(trial)

    def of_number(self, moved: Input, value: float) -> Trial:
        changes, name = {moved.path: value}, moved.component
        # A quantity also changes how the block's availability follows from its rate.
        if name is None or moved.path == f"hardware.{name}.quantity":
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
        return Trial(changes, value=self.study.value(self.study.changed(changes)))

    def _own(self, name: str, changes: Changes) -> Trial:
        model = self.alone.model(name, changes)
        others = self.alone.factors_on_others(name, model)
        ends_sooner = model.usage[name].growth_months < self.model.usage[name].growth_months
        if (ends_sooner and model.last_month < self.last_needed) or (
            others is not None and np.isnan(others).any()
        ):
            return self.of_project(changes)
        rows, terms = self.rows_of[name], metrics.part_terms(model, self.study.span)
        trial = Trial(changes, name, rows, terms, model.usage[name].mtswr_hours, others=others)
        if others is not None:
            trial.rows, trial.terms = range(len(others)), self.terms * others
            trial.terms[:, rows] = terms
        return self._wait(trial)

    def _wait(self, trial: Trial) -> Trial:
        self.waiting.append(trial)
        if len(self.waiting) >= min(_TRIALS_AT_ONCE, metrics.columns_at_once(self.terms)):
            self.evaluate()
        return trial

    def evaluate(self) -> None:
        """Gives each trial so far its value."""
        trials, self.waiting = self.waiting, []
        values_of = self._system_values if self.study.metric.of_system else self._software_values
        for trial, value in zip(trials, values_of(trials).tolist() if trials else (), strict=True):
            trial.value, trial.terms, trial.rows = value, None, ()

    def _software_values(self, trials: list[Trial]) -> Array:
        total, study = self.terms.sum(axis=1), self.study
        totals = [
            np.maximum(total - self.terms[:, each.rows].sum(axis=1), 0) + each.terms.sum(axis=1)
            if each.terms is not None
            else total
            for each in trials
        ]
        return metrics.software_values(self.model, study.metric, study.span, np.transpose(totals))

    def _system_values(self, trials: list[Trial]) -> Array:
        system, study = System(self.model), self.study
        critical = np.tile(metrics.critical_by_month(self.terms)[..., None], len(trials))
        for column, trial in enumerate(trials):
            if trial.terms is not None:
                critical[:, trial.rows, column] = metrics.critical_by_month(trial.terms)
        rates = metrics.block_rates(system, study.span, critical)
        repair = np.tile(system.repair_hours[:, None, None], len(trials))
        row_of = {name: row for row, name in enumerate(system.diagram.blocks)}
        for column, trial in enumerate(trials):
            for figures, new in ((rates, trial.hardware_rate), (repair, trial.repair_hours)):
                if new is not None and trial.block in row_of:
                    figures[row_of[trial.block], :, column] = new
        return metrics.system_values(system, study.metric, study.span, rates, repair)

    def measure(self, trial: Trial) -> Measured:
        """The month with its bounds, as a prediction of the whole changed project gives it."""
        if trial.measured is None:
            name, known = trial.block, {self.study.metric.name: trial.value}
            moved = () if trial.others is None else np.flatnonzero(trial.others != 1)
            if name is None or any(_errors_follow_density(self.model.parts[row]) for row in moved):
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
            alone = self.alone.model(name, trial.changes)
            return _load(alone, alone.parts)
        scales = ((self.model.parts[r], trial.only_scales.get(r, 1)) for r in self.rows_of[name])
        return _load(self.model, [_scaled(*each) for each in scales])

    def _load_without(self, name: str, scales: Array | None) -> tuple[Load, float]:
        if scales is not None:
            pairs = zip(self.model.parts, scales.tolist(), strict=True)
            return _load(self.model, [_scaled(p, by) for p, by in pairs if p.component != name])
        if name not in self.rest:
            load, defects = _load(self.model, [p for p in self.model.parts if p.component != name])
            self.rest[name] = load.merged(), defects
        return self.rest[name]


def _errors_follow_density(part: Part) -> bool:
    """Each cluster may have its own error, and a combination's grows as its methods part."""
    cluster = part.density.score and part.density.score.cluster
    return bool(part.density.members or (cluster and cluster.error_factor))


def _errors_follow_answers(part: Part) -> bool:
    score = part.density.score
    blanks_add_error = score and score.survey.blank_error_factors and score.unanswered
    return _errors_follow_density(part) or bool(blanks_add_error)


def _load(model: ProjectModel, parts: Sequence[Part]) -> tuple[Load, float]:
    return model.load(parts), math.fsum(part.fielded_defects for part in parts)


def _scaled(part: Part, factor: float) -> Part:
    return replace(part, effective_ksloc=part.effective_ksloc * factor)
