"""A project with some values changed, beside the unchanged one."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any, ClassVar

from predict.errors import at_place
from predict.names import option
from predict.pipeline.figures import Month
from predict.project.loading import Project
from predict.project.requirements import Span
from predict.results import NOT_IN_JSON, Result
from predict.whatif.metrics import available, period_of
from predict.whatif.remarks import artefact_doubts, note_idle_changes
from predict.whatif.study import Baseline, Changes, Measured, Study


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
class WhatIf(Result):
    """Scenarios beside the unchanged project. Iterating gives the scenarios.

    The metrics are averages over `months`, and each `result` is that of the last of them, `month`.
    `notes` say which changes or options had no effect. Doubts and notes are also in `warnings`.
    """

    PAGE = "whatif.comparison_page"
    CHARTS = "whatif.comparison_charts"
    JSON_PROPERTIES: ClassVar[tuple[str, ...]] = ("baseline_metrics",)

    name: str
    month: int
    months: Span
    metric: str
    baseline: Baseline
    scenarios: tuple[Scenario, ...]
    doubts: tuple[str, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    project: Project = field(metadata=NOT_IN_JSON)  # with the changes that all scenarios share

    @property
    def baseline_metrics(self) -> Mapping[str, float]:
        return self.baseline.metrics

    @property
    def with_baseline(self) -> list[Baseline | Scenario]:
        return [self.baseline, *self.scenarios]

    @property
    def period(self) -> str:
        return period_of(self.months)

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
        now = {self.metric: self.baseline.metrics.get(self.metric)}
        return {"name": self.name, "month": self.month, **now, "scenarios": len(self)}

    def _rows(self) -> Iterable[Any]:
        return [
            {**each.changes, **each.metrics, "bounds": each.result.bounds}
            for each in self.scenarios
        ]


def worked_out(measured: Measured) -> Callable[[], Measured]:
    """Figures that are known already, in the form that a scenario holds."""
    return partial(_given, measured)


def _given(measured: Measured) -> Measured:
    return measured


def scenario_of(study: Study, changes: Changes) -> Scenario:
    """A scenario that is worked out now, so that its errors and warnings are seen."""
    model = study.changed(changes)
    with at_place(option("metric")):
        available(study.metric, model)
    study.doubt(artefact_doubts(model, changes))
    study.gather(model)
    return Scenario(dict(changes), worked_out(study.measure(model)))


def compare(
    project: Project, changes: Changes, *, month: int | None = None, metric: str | None = None
) -> WhatIf:
    """A project's figures before and after some changes.

    Parameters
    ----------
    project : from `load_project`.
    changes : new values by dotted path, written as in the project file.
    month : of operation, from 1. The default is the requirement's month or span, else 1.
    metric : the one that the chart shows, such as "mttcf" or "system_mtbcf".
        The default is "mttcf", or "system_mtbcf" where the project requires that in its place.

    Examples
    --------
    >>> project = predict.load_project("examples/pump.yaml")
    >>> halved = predict.compare(project, {"severe_fraction": "1%"})
    >>> round(halved.scenarios[0].result.mttcf_hours / halved.baseline.mttcf_hours, 6)
    2.0
    """
    study = Study(project, month, metric, common=changes)
    scenario = scenario_of(study, changes)
    study.note_verdict(study.model, study.subject)
    note_idle_changes(study, changes, scenario.metrics)
    return WhatIf(**study.outcome(), scenarios=(scenario,))
