"""A fitted model, written out as an ordinary survey."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from predict.calibration.encoding import Encoding
from predict.calibration.factors import Factor
from predict.calibration.history import LANGUAGE, History
from predict.calibration.model import DensityRegression, PhaseModel
from predict.calibration.priors import FIRST_FACTOR
from predict.calibration.result import PhaseCalibration
from predict.catalog.rules import SIZE_TERM
from predict.catalog.tables import default_size_weights
from predict.formulas.arrays import Array

_NO_EFFECT = 1e-7


def survey_definition(
    name: str,
    history: History,
    model: DensityRegression,
    phases: Mapping[str, PhaseCalibration],
    cautions: list[str],
) -> dict[str, Any]:
    """The survey's file, as plain values."""
    ksloc = history.ksloc(model.reuse_weight)
    definition: dict[str, Any] = {
        "format": 1,
        "name": name,
        "title": f"Calibrated on {len(ksloc)} past projects",
        "description": "Every answer is optional; a blank counts as the typical past project.",
        "source": f"predict calibrate, on {len(ksloc)} past projects ({name})",
        "status": "measured",
        "basis": "source",
        "error_factor": {phase: _short(each.error_factor) for phase, each in phases.items()},
        "size_range": [_short(ksloc.min(), 12), _short(ksloc.max(), 12)],
    }
    if cautions:
        definition["cautions"] = cautions
    if history.reused_ksloc.any():
        definition["size_weights"] = default_size_weights() | {"reused": model.reuse_weight}
    definition["accuracy"] = {
        phase: {"projects": each.projects}
        | {key: _short(value) for key, value in asdict(each.accuracy).items()}
        for phase, each in phases.items()
    }
    if history.factors:
        main = model.phases.get("fielded") or model.phases["testing"]
        questions = [
            _question(factor, values[~np.isnan(values)], main)
            for factor, values in zip(history.factors, history.values.T, strict=True)
        ]
        definition["sections"] = [{"id": "factors", "title": "Factors", "questions": questions}]
    terms = {phase: _terms(phase, each, model.phases[phase]) for phase, each in phases.items()}
    definition["terms"] = {key: rule for each in terms.values() for key, rule in each.items()}
    definition["density"] = {phase: {"product": list(each)} for phase, each in terms.items()}
    blanks = {phase: found for phase in phases if (found := _blank_errors(model.phases[phase]))}
    if blanks:
        definition["blank_error_factors"] = blanks
    definition["clusters"] = {
        phase: [{**dict(cluster), "density": _short(cluster.density)} for cluster in each.clusters]
        for phase, each in phases.items()
    }
    return definition


def _question(factor: Factor, given: Array, model: PhaseModel) -> dict[str, Any]:
    question: dict[str, Any] = {"id": factor.name, "text": factor.name, "optional": True}
    encoding = next((each for each in model.encodings if each.factor is factor), None)
    if factor.kind == "number":
        question["kind"] = "share" if factor.is_share else "number"
    else:
        question["open"] = True
    if factor.kind == "ordered" or (factor.kind == "category" and factor.levels):
        question["choices"] = list(factor.levels)
    if factor.aliases:
        question["aliases"] = dict(factor.aliases)
    if factor.name == LANGUAGE:
        question["changeable"] = False
    if factor.kind == "category":
        return question
    if given.size:
        ends = (given.min(), given.max())
        question["seen"] = [factor.spell(end) if factor.levels else float(end) for end in ends]
    slope = model.coefficients[FIRST_FACTOR:][encoding.place].sum() if encoding else 0
    if good := factor.good or (-np.sign(slope) if abs(slope) > _NO_EFFECT else 0):
        if factor.kind == "yes/no":
            question["good"] = "yes" if good > 0 else "no"
        else:
            question["better"] = "higher" if good > 0 else "lower"
    return question


def _terms(phase: str, result: PhaseCalibration, model: PhaseModel) -> dict[str, Any]:
    """Named multipliers whose product is the density."""
    terms: dict[str, Any] = {f"{phase}_typical": _short(result.density)}
    if abs(slope := result.size_exponent - 1) > _NO_EFFECT:
        relative = {"ratio": [SIZE_TERM, _short(result.typical_ksloc)]}
        terms[f"{phase}_size"] = {"first": [{"power": [relative, _short(slope)]}, 1]}
    coefficients = model.coefficients[FIRST_FACTOR:]
    multipliers = [
        {"first": [_multiplier(each, coefficients), 1]}
        for each in model.encodings
        if abs(coefficients[each.place]).max() > _NO_EFFECT
    ]
    if multipliers:
        terms[f"{phase}_answers"] = {"product": multipliers}
    return terms


def _multiplier(encoding: Encoding, coefficients: Array) -> dict[str, Any]:
    factor = encoding.factor
    if factor.levels:
        effects = encoding.effect(np.arange(float(len(factor.levels))), coefficients)
        values = zip(factor.levels, map(_short, np.exp(effects)), strict=True)
        return {"answer": factor.name, "values": dict(values)}
    slope = _short(coefficients[encoding.place][0] / encoding.unit)
    low, high = encoding.seen[[0, -1]].tolist()
    held = {"max": [low, {"min": [high, {"answer": factor.name}]}]}
    centre = float(encoding.centres[0])
    if encoding.logarithmic:
        return {"power": [{"ratio": [held, _short(math.exp(centre), 12)]}, slope]}
    return {"exp": {"product": [slope, {"sum": [held, _short(-centre, 15)]}]}}


def _blank_errors(model: PhaseModel) -> dict[str, float]:
    factors = map(_short, np.exp(model.blank_errors))
    pairs = zip(model.encodings, factors, strict=True)
    return {each.factor.name: error_factor for each, error_factor in pairs if error_factor > 1}


def _short(value: float, digits: int = 6) -> float:
    return float(f"{value:.{digits}g}")
