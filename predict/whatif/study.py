"""Evaluating changed copies of one project, in one month or over one span."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from predict.errors import InputError, at_place
from predict.names import option
from predict.pipeline.figures import Month, series_of_load
from predict.pipeline.load import Load
from predict.pipeline.metrics import (
    KIND_OF,
    operating_hours,
    point_rates,
    software_metric,
    span_average,
    span_value,
)
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.requirement import demands, is_met
from predict.project.loading import Project
from predict.results import NOT_IN_JSON
from predict.targets import metric_named
from predict.whatif.metrics import METRICS, as_meant, available, default_metric, period_of

Changes = Mapping[str, Any]
Measured = tuple[Month, Mapping[str, float]]


@dataclass(frozen=True)
class Baseline(Month):
    """The month of the unchanged project, which can also be read as a scenario."""

    metrics: Mapping[str, float] = field(kw_only=True, metadata=NOT_IN_JSON)
    changes: Changes = field(default_factory=dict, metadata=NOT_IN_JSON)

    @property
    def result(self) -> Month:
        return self


class Study:
    """Evaluates scenarios of one project, and gathers their warnings.

    With no month given, the metrics are those of the requirement's month or span. `common` has
    the changes that all scenarios share, which may bring a system or another requirement.
    """

    def __init__(
        self,
        project: Project,
        month: int | None,
        metric: str | None = "mttcf",
        system: bool = True,
        common: Changes | None = None,
    ) -> None:
        self.project = project
        self.model = build_model(project)
        self.subject = build_model(project.with_changes(common)) if common else self.model
        judged = self.subject if self.subject.span[1] <= self.model.last_month else self.model
        self.span = judged.span if month is None else (self.model.focus(month),) * 2
        self.month = self.span[1]
        with at_place(option("metric")):
            metric = default_metric(self.subject) if metric is None else metric
            named = metric_named(as_meant(metric, self.subject.project), METRICS)
            self.metric = available(named, self.subject)
        self.all_system_metrics = system
        self.doubts: dict[str, None] = {}
        self.notes: dict[str, None] = {}
        self.warnings: dict[str, None] = {}
        self.gather(self.model)
        row, metrics = self.measure(self.model)
        self.baseline = Baseline(**vars(row), metrics=metrics)

    def changed(self, changes: Changes) -> ProjectModel:
        model = build_model(self.project.with_changes(changes))
        model.check_month(self.month, option("month"))
        return model

    def gather(self, model: ProjectModel) -> None:
        self.doubt(model.ledger.doubts)
        self.warnings |= dict.fromkeys(model.ledger.warnings)
        if not operating_hours(model, (self.month, self.month)).any():
            self.warnings[f"Month {self.month} has no operating hours, so no rates."] = None

    def doubt(self, doubts: Iterable[str]) -> None:
        self.doubts |= dict.fromkeys(doubts)

    def note_verdict(self, old: ProjectModel, new: ProjectModel) -> None:
        """Says so if the change turns the verdict on the requirement."""
        if demands(old) and demands(new) and (was := is_met(old)) != is_met(new):
            before, after = ("MET", "NOT MET") if was else ("NOT MET", "MET")
            self.notes[
                f"The requirement was {before}, and is now {after}. predict run gives its chance "
                "and its doubts."
            ] = None

    def value(self, model: ProjectModel) -> float:
        """The study's metric."""
        return span_value(model, self.metric.name, self.span)

    def measure(self, model: ProjectModel, known: Mapping[str, float] | None = None) -> Measured:
        """A model's month and metrics. `known` has any that need not be worked out again."""
        defects = math.fsum(part.fielded_defects for part in model.parts)
        return self.measure_load(model, model.load(model.parts), defects, known or {})

    def measure_load(
        self, model: ProjectModel, load: Load, defects: float, known: Mapping[str, float]
    ) -> Measured:
        month = np.array([float(self.month)])
        row = series_of_load(model, load, month, model.hours(month)).at(0)
        metrics = {
            "mttcf": row.mttcf_hours,
            "mttf": row.mttf_hours,
            "availability": row.availability,
            "reliability": row.reliability,
        }
        for name in metrics if self.span[0] < self.span[1] else ():
            rates = point_rates(model, self.span, getattr(load, KIND_OF[name]))
            hours = operating_hours(model, self.span)
            metrics[name] = float(span_average(name, software_metric(model, name, rates), hours))
        metrics["fielded_defects"] = defects
        for name, each in METRICS.items() if model.spec.has_system else ():
            if each.of_system and (self.all_system_metrics or each == self.metric):
                metrics[name] = known[name] if name in known else span_value(model, name, self.span)
        return row, metrics

    def require_defined(self) -> None:
        if math.isnan(self.value(self.subject)):
            raise InputError(
                f"there are no operating hours in {period_of(self.span)}, so no "
                f"{self.metric.label}. Choose another month.",
                option("month"),
            )

    def outcome(self) -> dict[str, Any]:
        """The fields that every kind of what-if has. Doubts and notes lead the warnings."""
        return {
            "name": self.project.name,
            "month": self.month,
            "months": self.span,
            "metric": self.metric.name,
            "baseline": self.baseline,
            "doubts": tuple(self.doubts),
            "notes": tuple(self.notes),
            "warnings": tuple(self.doubts | self.notes | self.warnings),
            "project": self.subject.project,
        }
