"""A project with some values changed, evaluated in one month."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from predict.errors import InputError, at_place
from predict.pipeline.figures import Month, field_series
from predict.pipeline.model import ProjectModel, build_model
from predict.project.loading import Project
from predict.whatif.metrics import METRICS, Metric, metric_named, point_value

Changes = Mapping[str, Any]
_Measured = tuple[Month, Mapping[str, float]]


@dataclass(frozen=True)
class Scenario:
    """`changes`, given to `Project.with_changes` or `run --set`, reproduce `result`."""

    changes: Changes
    _measure: Callable[[], _Measured] = field(repr=False, compare=False)

    @cached_property
    def _measured(self) -> _Measured:
        return self._measure()

    @property
    def result(self) -> Month:
        return self._measured[0]

    @property
    def metrics(self) -> Mapping[str, float]:
        return self._measured[1]


@dataclass(frozen=True)
class WhatIf:
    """Scenarios beside the unchanged project."""

    name: str
    month: int
    metric: Metric
    baseline: Scenario
    scenarios: tuple[Scenario, ...]
    warnings: tuple[str, ...]


class Study:
    """Evaluates scenarios of one project, and gathers their warnings."""

    def __init__(
        self, project: Project, month: int | None, metric: str = "mttcf", system: bool = True
    ) -> None:
        self.project = project
        self.model = build_model(project)
        self.month = self.model.focus(month)
        with at_place("--metric"):
            self.metric = metric_named(metric, self.model)
        self.system_metrics = [
            each
            for each in METRICS.values()
            if each.of_system and project.spec.has_system and (system or each == self.metric)
        ]
        self.warnings = dict.fromkeys(self.model.ledger.warnings)
        self.baseline = self.deferred({}, self.model)
        if not self.baseline.result.duty_hours:
            self.warnings[f"Month {self.month} has no operating hours, so no rates."] = None

    def changed(self, changes: Changes) -> ProjectModel:
        model = build_model(self.project.with_changes(changes))
        model.check_month(self.month, "--month")
        return model

    def scenario(self, changes: Changes) -> Scenario:
        model = self.changed(changes)
        self.warnings |= dict.fromkeys(model.ledger.warnings)
        measured = self._measure(model)
        return Scenario(dict(changes), lambda: measured)

    def deferred(self, changes: Changes, model: ProjectModel | None = None) -> Scenario:
        """A scenario that is worked out when it is first read: a ranking shows few of its own."""
        return Scenario(changes, lambda: self._measure(model or self.changed(changes)))

    def _measure(self, model: ProjectModel) -> _Measured:
        months = np.array([float(self.month)])
        row = field_series(model, model.parts, months, model.hours(months)).at(0)
        metrics = {
            "mttcf": row.mttcf_hours,
            "mttf": row.mttf_hours,
            "availability": row.availability,
            "reliability": row.reliability,
            "fielded_defects": math.fsum(part.fielded_defects for part in model.parts),
        }
        metrics |= {each.name: point_value(model, each, self.month) for each in self.system_metrics}
        return row, metrics

    def require_defined(self, metric: Metric) -> None:
        if math.isnan(self.baseline.metrics[metric.name]):
            raise InputError(
                f"month {self.month} has no operating hours, so no {metric.title}. Choose another.",
                "--month",
            )

    def outcome(self, scenarios: list[Scenario]) -> dict[str, Any]:
        """The fields that every kind of what-if has."""
        fields = (self.month, self.metric, self.baseline, tuple(scenarios), tuple(self.warnings))
        return vars(WhatIf(self.project.name, *fields))


def compare(project: Project, changes: Changes, *, month: int | None = None) -> WhatIf:
    """Before and after some changes, given by dotted path."""
    study = Study(project, month)
    return WhatIf(**study.outcome([study.scenario(changes)]))
