"""A project with some values changed, evaluated in one month."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from predict.errors import InputError, at_place
from predict.names import option
from predict.pipeline.figures import Month, series_of_load
from predict.pipeline.model import Load, ProjectModel, build_model
from predict.project.loading import Project
from predict.results import NOT_IN_JSON, Result
from predict.targets import Metric, metric_named
from predict.whatif.metrics import METRICS, available, point_value

Changes = Mapping[str, Any]
Measured = tuple[Month, Mapping[str, float]]


@dataclass(frozen=True)
class Scenario:
    """`changes`, given to `Project.with_changes` or `run --set`, reproduce `result`.

    It is worked out when it is first read, since a ranking shows few of its own.
    """

    JSON_PROPERTIES: ClassVar[tuple[str, ...]] = ("result", "metrics")

    changes: Changes
    _measure: Callable[[], Measured] = field(repr=False, compare=False, metadata=NOT_IN_JSON)

    @cached_property
    def _measured(self) -> Measured:
        return self._measure()

    @property
    def result(self) -> Month:
        return self._measured[0]

    @property
    def metrics(self) -> Mapping[str, float]:
        return self._measured[1]

    @property
    def scenario(self) -> "Scenario":
        """Itself: levers and routes are scenarios, and release 0.1 reached them by this name."""
        return self


@dataclass(frozen=True)
class Baseline(Month):
    """The month of the unchanged project, which can also be read as a scenario."""

    metrics: Mapping[str, float] = field(kw_only=True, metadata=NOT_IN_JSON)
    changes: Changes = field(default_factory=dict, metadata=NOT_IN_JSON)

    @property
    def result(self) -> Month:
        return self


@dataclass(frozen=True)
class WhatIf(Result):
    """Scenarios beside the unchanged project. Iterating gives the scenarios."""

    PAGE = "whatif.comparison_page"
    CHARTS = "whatif.comparison_charts"
    JSON_PROPERTIES: ClassVar[tuple[str, ...]] = ("baseline_metrics",)

    name: str
    month: int
    metric: str
    baseline: Baseline
    scenarios: tuple[Scenario, ...]
    warnings: tuple[str, ...]
    project: Project = field(metadata=NOT_IN_JSON)

    @property
    def baseline_metrics(self) -> Mapping[str, float]:
        return self.baseline.metrics

    @property
    def with_baseline(self) -> list[Baseline | Scenario]:
        return [self.baseline, *self.scenarios]

    @property
    def input_files(self) -> Iterable[Path]:
        return self.project.files

    def __len__(self) -> int:
        return len(self.scenarios)

    def __iter__(self) -> Iterator[Scenario]:
        return iter(self.scenarios)

    def __getitem__(self, index: int) -> Scenario:
        return self.scenarios[index]

    def __bool__(self) -> bool:
        return True

    def _headline(self) -> Mapping[str, Any]:
        now = {self.metric: self.baseline.metrics[self.metric]}
        return {"name": self.name, "month": self.month, **now, "scenarios": len(self)}

    def _rows(self) -> Iterable[Any]:
        return [
            {**each.changes, **each.metrics, "bounds": each.result.bounds}
            for each in self.scenarios
        ]


class Study:
    """Evaluates scenarios of one project, and gathers their warnings."""

    def __init__(
        self, project: Project, month: int | None, metric: str = "mttcf", system: bool = True
    ) -> None:
        self.project = project
        self.model = build_model(project)
        self.month = self.model.focus(month)
        self.months = np.array([float(self.month)])
        with at_place(option("metric")):
            self.metric = available(metric_named(metric, METRICS), self.model)
        self.system_metrics = [
            each
            for each in METRICS.values()
            if each.of_system and project.spec.has_system and (system or each == self.metric)
        ]
        self.warnings = dict.fromkeys(self.model.ledger.warnings)
        row, metrics = self.measure(self.model)
        self.baseline = Baseline(**vars(row), metrics=metrics)
        if not row.duty_hours:
            self.warnings[f"Month {self.month} has no operating hours, so no rates."] = None

    def changed(self, changes: Changes) -> ProjectModel:
        model = build_model(self.project.with_changes(changes))
        model.check_month(self.month, option("month"))
        return model

    def measured(self, changes: Changes) -> Callable[[], Measured]:
        """A scenario's figures, worked out now so that its errors and warnings are seen."""
        model = self.changed(changes)
        self.warnings |= dict.fromkeys(model.ledger.warnings)
        return partial(_given, self.measure(model))

    def scenario(self, changes: Changes) -> Scenario:
        return Scenario(dict(changes), self.measured(changes))

    def measure(self, model: ProjectModel, known: Mapping[str, float] | None = None) -> Measured:
        """A model's month and metrics. `known` has any that need not be worked out again."""
        defects = math.fsum(part.fielded_defects for part in model.parts)
        return self.measure_load(model, model.load(model.parts), defects, known or {})

    def measure_load(
        self, model: ProjectModel, load: Load, defects: float, known: Mapping[str, float]
    ) -> Measured:
        row = series_of_load(model, load, self.months, model.hours(self.months)).at(0)
        metrics = {
            "mttcf": row.mttcf_hours,
            "mttf": row.mttf_hours,
            "availability": row.availability,
            "reliability": row.reliability,
            "fielded_defects": defects,
        }
        for each in self.system_metrics:
            found = known.get(each.name)
            metrics[each.name] = point_value(model, each, self.month) if found is None else found
        return row, metrics

    def require_defined(self, metric: Metric) -> None:
        if math.isnan(self.baseline.metrics[metric.name]):
            raise InputError(
                f"month {self.month} has no operating hours, so no {metric.label}. Choose another.",
                option("month"),
            )

    def outcome(self, scenarios: Sequence[Scenario]) -> dict[str, Any]:
        """The fields that every kind of what-if has."""
        fields = (self.metric.name, self.baseline, tuple(scenarios), tuple(self.warnings))
        return vars(WhatIf(self.project.name, self.month, *fields, self.project))


def _given(measured: Measured) -> Measured:
    return measured


def compare(project: Project, changes: Changes, *, month: int | None = None) -> WhatIf:
    """A project's figures before and after some changes.

    Parameters
    ----------
    project : from `load_project`.
    changes : new values by dotted path, written as in the project file.
    month : of operation, from 1. The default is the requirement's, else 1.

    Examples
    --------
    >>> project = predict.load_project("examples/pump.yaml")
    >>> halved = predict.compare(project, {"severe_fraction": "1%"})
    >>> round(halved.scenarios[0].result.mttcf_hours / halved.baseline.mttcf_hours, 6)
    2.0
    """
    study = Study(project, month)
    return WhatIf(**study.outcome([study.scenario(changes)]))
