"""A whole prediction."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from predict.catalog.provenance import Source
from predict.catalog.scoring import name_some
from predict.pipeline.figures import Scope, predict_scope
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.releases import ReleasePlan, plan_releases
from predict.pipeline.requirement import Verdict, judge
from predict.pipeline.standing import Standing, standings
from predict.pipeline.streams import shares_of_spread
from predict.pipeline.system.prediction import System, SystemPrediction, predict_system
from predict.project.loading import Project
from predict.results import IF_PRESENT, NOT_IN_JSON, Result


@dataclass(frozen=True)
class Prediction(Result):
    """Everything predicted for a project. Times are in hours, and rates per operating hour.

    `total` is all the software, and `components` each part of it by name. `month` is the month of
    operation that reports lead with. `system`, `releases` and `requirement` are None where the
    project has no such section. `to_frame()` gives the total's months.
    """

    PAGE = "run.run_page"
    CHARTS = "prediction.prediction_charts"

    name: str
    confidence: float
    month: int
    total: Scope
    components: Mapping[str, Scope]
    system: SystemPrediction | None = field(metadata=IF_PRESENT)
    releases: ReleasePlan | None = field(metadata=IF_PRESENT)
    requirement: Verdict | None = field(metadata=IF_PRESENT)
    spread_shares: Mapping[str, float]
    standings: tuple[Standing, ...]
    sources: tuple[Source, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    model: ProjectModel = field(metadata=NOT_IN_JSON)

    @property
    def input_files(self) -> Iterable[Path]:
        return self.model.project.files

    def _headline(self) -> Mapping[str, Any]:
        month = self.total.in_field.at(self.month - 1)
        figures = {"name": self.name, "month": self.month, "mttcf_hours": month.mttcf_hours}
        return figures | ({"met": self.requirement.met} if self.requirement else {})

    def _rows(self) -> Iterable[Any]:
        return self.total.months


def run(project: Project, *, month: int | None = None) -> Prediction:
    """Predict a project's defects, failure rates, availability and reliability, with bounds.

    Size times density gives the defects. A profile spreads them over the months, and a month's
    defects over its operating hours give its failure rate.

    Parameters
    ----------
    project : from `load_project`.
    month : the month of operation to report on, from 1. By default the requirement's, else 1.

    References
    ----------
    IEEE Std 1633-2016, Recommended Practice on Software Reliability.

    Examples
    --------
    >>> prediction = predict.run(predict.load_project("examples/pump.yaml"))
    >>> prediction.requirement.met
    True
    >>> round(prediction.total.months[11].mttcf_hours, -2)
    4800.0
    """
    return evaluate(build_model(project), month)


def evaluate(model: ProjectModel, month: int | None = None) -> Prediction:
    spec, ledger, month = model.spec, model.ledger, model.focus(month)
    total = predict_scope(model)
    components = {name: predict_scope(model, name) for name in spec.components}
    system = None
    if spec.has_system:
        diagram = System(model)
        system = diagram, predict_system(diagram, month)
    releases = plan_releases(model, total) if spec.releases or spec.staffing else None
    verdict = judge(model, spec.requirement, total, system) if spec.requirement else None
    _note_limits(model, total, components)
    load = model.load(model.parts)
    return Prediction(
        spec.name,
        model.spread.confidence,
        month,
        total,
        components,
        system[1] if system else None,
        releases,
        verdict,
        {}
        if model.spread.updated
        else shares_of_spread(load.critical or load.defects, month, model.spread),
        standings(model),
        ledger.sources,
        ledger.assumptions,
        ledger.warnings,
        model,
    )


def _note_limits(model: ProjectModel, total: Scope, components: Mapping[str, Scope]) -> None:
    ledger = model.ledger
    ledger.assume("Each defect fails once: recurrences before its fix are not counted.")
    if model.spec.copies > 1:
        ledger.warn(
            f"A defect can fail on many of the {model.spec.copies:,.10g} copies before it is "
            "fixed, but counts once. Rates are per operating hour of one copy."
        )
    if model.spec.releases:
        ledger.assume("Sizes and defects include all releases, and so does the one test profile.")
    own_duty = {name: s for name, s in components.items() if model.spec.components[name].duty_cycle}
    for name, scope in {"": total, **own_duty}.items():
        if idle := [f"{month:.0f}" for month in model.months[scope.in_field.hours == 0]]:
            ledger.warn(
                f"A duty cycle of 0 leaves no operating hours in month {name_some(idle)}, so its "
                "rates are undefined. Its defects are still counted.",
                name,
            )
