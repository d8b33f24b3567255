"""A whole prediction."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from predict.catalog.provenance import Source
from predict.pipeline.figures import Scope, predict_scope
from predict.pipeline.limits import note_limits
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.releases import ReleasePlan, plan_releases
from predict.pipeline.requirement import Verdict, judge
from predict.pipeline.standing import Standing, standings
from predict.pipeline.streams import shares_of_spread
from predict.pipeline.system.prediction import SystemPrediction, predict_system
from predict.pipeline.system.solving import System
from predict.project.loading import Project
from predict.results import IF_PRESENT, NOT_IN_JSON, Result


@dataclass(frozen=True)
class Prediction(Result):
    """Everything predicted for a project. Times are in hours, and rates per operating hour.

    `total` is all the software, and `components` each part of it by name. `month` is the month of
    operation that reports lead with. `system`, `releases` and `requirement` are None where the
    project has no such section. `doubts` are those of the `warnings` that could overturn the
    verdict. `to_frame()` gives the total's months.
    """

    PAGE = "run.run_page"
    REPORT_PAGE = "run.whole_page"
    CHARTS = "prediction.prediction_charts"

    name: str
    document: Mapping[str, str] | None = field(metadata=IF_PRESENT)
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
    doubts: tuple[str, ...]
    warnings: tuple[str, ...]
    model: ProjectModel = field(metadata=NOT_IN_JSON)

    @property
    def input_files(self) -> Iterable[Path]:
        return self.model.project.files

    def _headline(self) -> Mapping[str, Any]:
        month = self.total.in_month(self.month)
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
    # What is noted of this outcome must not stay with the model, which may yet be revised.
    spec, ledger, month = model.spec, model.ledger.copy(), model.focus(month)
    total, verdict, load = predict_scope(model), judge(model), model.load(model.parts)
    system = predict_system(System(model), month, ledger) if spec.has_system else None
    releases = plan_releases(model, total, ledger) if spec.releases or spec.staffing else None
    note_limits(model, verdict, releases, ledger)
    return Prediction(
        name=spec.name,
        document=model.project.title_block,
        confidence=model.spread.confidence,
        month=month,
        total=total,
        components={name: predict_scope(model, name) for name in spec.components},
        system=system,
        releases=releases,
        requirement=verdict,
        spread_shares={}
        if model.is_revised
        else shares_of_spread(load.critical or load.defects, month, model.spread),
        standings=standings(model),
        sources=ledger.sources,
        assumptions=ledger.assumptions,
        doubts=ledger.doubts,
        warnings=ledger.warnings,
        model=model,
    )
