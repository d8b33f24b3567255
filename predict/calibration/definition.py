"""A fitted model, written out as an ordinary survey."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from predict.calibration.encoding import Encoding
from predict.calibration.factors import Factor
from predict.calibration.history import LANGUAGE, History, Reading
from predict.calibration.model import DensityRegression, PhaseModel
from predict.calibration.priors import FIRST_FACTOR
from predict.calibration.result import PhaseCalibration
from predict.catalog.rules import SIZE_TERM
from predict.catalog.survey import Survey
from predict.catalog.tables import default_size_weights
from predict.formulas.arrays import Array
from predict.plurals import count

_NO_EFFECT = 1e-7
_WORDING = {"id", "title", "text", "changeable", "requires", "effort"}


def base_definition(
    name: str,
    noun: str,
    ksloc: Array,
    basis: str,
    reuse_weight: float | None,
    phases: Mapping[str, PhaseCalibration],
    cautions: list[str],
) -> dict[str, Any]:
    """The file of a survey with no questions, as plain values. `noun` is project or release."""
    past = count(len(ksloc), f"past {noun}")
    terms = {phase: _size_terms(phase, each) for phase, each in phases.items()}
    definition = {
        "format": 1,
        "name": name,
        "title": f"Calibrated on {past}",
        "source": f"predict calibrate, on {past} ({name})",
        "status": "measured",
        "basis": basis,
        "error_factor": {phase: rounded(each.error_factor) for phase, each in phases.items()},
        "size_range": basis == "source" and [rounded(ksloc.min(), 12), rounded(ksloc.max(), 12)],
        "cautions": cautions,
        "size_weights": reuse_weight and default_size_weights() | {"reused": reuse_weight},
        "accuracy": {
            phase: {"projects": len(each.left_out)}
            | {key: rounded(value) for key, value in asdict(each.accuracy).items()}
            for phase, each in phases.items()
            if each.left_out
        },
        "terms": {key: rule for each in terms.values() for key, rule in each.items()},
        "density": {phase: {"product": list(each)} for phase, each in terms.items()},
        "clusters": {
            phase: [
                {"name": c.name, "percentile": c.percentile, "density": rounded(c.density)}
                for c in each.clusters
            ]
            for phase, each in phases.items()
        },
    }
    return {key: value for key, value in definition.items() if value}


def survey_definition(
    name: str,
    reading: Reading,
    model: DensityRegression,
    phases: Mapping[str, PhaseCalibration],
    cautions: list[str],
) -> dict[str, Any]:
    """The survey's file, with a question for each factor."""
    history, weight = reading.history, model.reuse_weight
    learnt = weight if history.reused_ksloc.any() else None
    definition = base_definition(
        name, "project", history.ksloc(weight), history.basis, learnt, phases, cautions
    )
    if not history.factors:
        return definition
    main = model.phases.get("fielded") or model.phases["testing"]
    questions = {
        factor.name: _question(factor, values[~np.isnan(values)], main)
        for factor, values in zip(history.factors, history.values.T, strict=True)
    }
    definition["description"] = "Every answer is optional; a blank counts as the typical project."
    definition["sections"] = _sections(questions, reading.survey)
    if reading.survey:
        definition["prerequisites_gate"] = reading.survey.prerequisites_gate
    for phase, fitted in model.phases.items():
        if multipliers := _multipliers(fitted, history, phase):
            definition["terms"][f"{phase}_answers"] = {"product": multipliers}
            definition["density"][phase]["product"].append(f"{phase}_answers")
        if blanks := _blank_errors(fitted):
            definition.setdefault("blank_error_factors", {})[phase] = blanks
    return definition


def _sections(questions: dict[str, dict[str, Any]], survey: Survey | None) -> list[dict[str, Any]]:
    """A refitted survey keeps its sections and its words. Other factors follow."""
    sections, others = [], dict(questions)
    for section in survey.sections if survey else ():
        worded = [
            each.model_dump(include=_WORDING, exclude_defaults=True)
            | {"optional": True, "good": others.pop(each.id)["good"]}
            for each in section.questions
        ]
        sections.append({"id": section.id, "title": section.title, "questions": worded})
    if others:
        sections.append({"id": "factors", "title": "Factors", "questions": list(others.values())})
    return sections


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


def _size_terms(phase: str, result: PhaseCalibration) -> dict[str, Any]:
    """Named multipliers whose product is the density of a typical project."""
    terms: dict[str, Any] = {f"{phase}_typical": rounded(result.density)}
    if abs(slope := result.size_exponent - 1) > _NO_EFFECT:
        relative = {"ratio": [SIZE_TERM, rounded(result.typical_ksloc)]}
        terms[f"{phase}_size"] = {"first": [{"power": [relative, rounded(slope)]}, 1]}
    return terms


def _multipliers(model: PhaseModel, history: History, phase: str) -> list[dict[str, Any]]:
    coefficients = model.coefficients[FIRST_FACTOR:]
    rules = [
        _multiplier(each, coefficients)
        for each in model.encodings
        if abs(coefficients[each.place]).max() > _NO_EFFECT
    ]
    fitted = {each.index for each in model.encodings}
    for index, factor in enumerate(history.factors):
        if factor.weight and index not in fitted:
            # The projects all answered alike, or not at all, so the survey's weight stands.
            given = history.values[history.rows(phase), index]
            typical = 0.5 if np.isnan(given).all() else np.nanmean(given)
            no, yes = map(rounded, np.exp(factor.weight * (np.arange(2) - typical)))
            rules.append({"answer": factor.name, "values": {"no": no, "yes": yes}})
    return [{"first": [rule, 1]} for rule in rules]


def _multiplier(encoding: Encoding, coefficients: Array) -> dict[str, Any]:
    factor = encoding.factor
    if factor.levels:
        effects = encoding.effect(np.arange(float(len(factor.levels))), coefficients)
        values = zip(factor.levels, map(rounded, np.exp(effects)), strict=True)
        return {"answer": factor.name, "values": dict(values)}
    slope = rounded(coefficients[encoding.place][0] / encoding.unit)
    low, high = encoding.seen[[0, -1]].tolist()
    held = {"max": [low, {"min": [high, {"answer": factor.name}]}]}
    centre = float(encoding.centres[0])
    if encoding.logarithmic:
        return {"power": [{"ratio": [held, rounded(math.exp(centre), 12)]}, slope]}
    return {"exp": {"product": [slope, {"sum": [held, rounded(-centre, 15)]}]}}


def _blank_errors(model: PhaseModel) -> dict[str, float]:
    factors = map(rounded, np.exp(model.blank_errors))
    pairs = zip(model.encodings, factors, strict=True)
    return {each.factor.name: error_factor for each, error_factor in pairs if error_factor > 1}


def rounded(value: float, digits: int = 6) -> float:
    return float(f"{value:.{digits}g}")
