"""A prediction as JSON."""

from typing import Any

from predict.pipeline.figures import Month, Scope
from predict.pipeline.parts import Part
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.requirement import Verdict
from predict.pipeline.run import Prediction
from predict.pipeline.standing import Standing
from predict.pipeline.system.prediction import SystemPrediction
from predict.reports.views.provenance import source_entries
from predict.results import document

_SCOPE_KEYS = (
    "effective_ksloc",
    "testing_density",
    "fielded_density",
    "testing_defects",
    "fielded_defects",
    "later_defects",
    "mtswr_hours",
    "bounds",
)


def run_document(prediction: Prediction) -> dict[str, Any]:
    body: dict[str, Any] = {
        "name": prediction.name,
        "confidence": prediction.confidence,
        "month": prediction.month,
        "total": _scope(prediction.total),
        "components": {
            name: _scope(scope) | {"parts": [_part(part) for part in scope.parts]}
            for name, scope in prediction.components.items()
        },
    }
    if prediction.system:
        body["system"] = _system(prediction.system)
    if prediction.releases:
        body["releases"] = _releases(prediction.releases)
    if prediction.requirement:
        body["requirement"] = _requirement(prediction.requirement)
    body["spread_shares"] = prediction.spread_shares
    body["standings"] = [_standing(standing) for standing in prediction.standings]
    body["sources"] = source_entries(prediction.sources)
    body["assumptions"] = prediction.assumptions
    return document(body, prediction.warnings)


def month_entry(month: Month) -> dict[str, Any]:
    return vars(month)


def _scope(scope: Scope) -> dict[str, Any]:
    return {key: getattr(scope, key) for key in _SCOPE_KEYS} | {
        "testing_months": [month_entry(month) for month in scope.in_test.rows()],
        "months": [month_entry(month) for month in scope.in_field.rows()],
    }


def _part(part: Part) -> dict[str, Any]:
    density, score = part.density, part.density.score
    entry = {
        "label": part.label,
        "ksloc": part.ksloc,
        "weights": {origin: part.weights[origin] for origin in part.ksloc},
        "effective_ksloc": part.effective_ksloc,
        "method": density.method,
        "stated_density": density.stated,
        "basis": density.basis,
        "testing_density": density.testing,
        "fielded_density": density.fielded,
        "error_factor": density.fielded_error_factor,
    }
    if score:
        entry |= {
            "terms": score.terms,
            "answers": score.sheet.answers,
            "notes": score.sheet.notes,
            "unanswered": score.unanswered,
        }
    return entry


def _system(system: SystemPrediction) -> dict[str, Any]:
    return {"months": [vars(m) for m in system.months], "blocks": [vars(b) for b in system.blocks]}


def _releases(plan: ReleasePlan) -> dict[str, Any]:
    return vars(plan) | {"months": [vars(month) for month in plan.months]}


def _requirement(verdict: Verdict) -> dict[str, Any]:
    return vars(verdict) | {"checks": [vars(check) for check in verdict.checks]}


def _standing(standing: Standing) -> dict[str, Any]:
    keys = ("component", "among", "status", "source", "phase")
    nearest = standing.nearest
    return {key: getattr(standing, key) for key in keys} | {
        "cluster": nearest.name,
        "percentile": nearest.percentile,
    }
