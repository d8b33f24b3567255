"""From past projects and their counts of defects to a calibration."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from predict.calibration.accuracy import LeftOut, accuracy_of, leave_one_out
from predict.calibration.clusters import clusters_of
from predict.calibration.definition import survey_definition
from predict.calibration.findings import (
    IntervalEstimate,
    findings_of,
    size_exponent,
    weight_with_bounds,
)
from predict.calibration.history import History, Profile, Reading, read_history
from predict.calibration.model import FEWEST_FOR_A_CHOICE, DensityRegression, fit
from predict.calibration.priors import LEVEL, PARTS, SIZE
from predict.calibration.result import Calibration, ModelTerm, PhaseCalibration, require_plausible
from predict.catalog.provenance import Source
from predict.files.tables import Table

_FEW_PROJECTS = 10
_FEW_DEFECTS = 10


def calibrate_projects(
    table: Table,
    name: str,
    growth: Profile,
    growth_sources: list[Source],
    *,
    directions: Mapping[str, str],
    ignore: Iterable[str],
) -> Calibration:
    """`growth` is the profile that completes a fielded count."""
    reading = read_history(table, directions, ignore, growth)
    past = reading.history
    model = fit(past)
    left_out = leave_one_out(past, model)
    plain = leave_one_out(past, fit(past, plain=True), plain=True)
    phases = {
        phase: _phase(past, model, phase, left_out[phase], plain[phase]) for phase in past.counts
    }
    sources, assumptions = _provenance(reading, growth, growth_sources)
    cautions = _cautions(phases, sources)
    return Calibration(
        history=table.source,
        projects=len(past.names),
        basis=past.basis,
        testing=phases.get("testing"),
        fielded=phases.get("fielded"),
        reuse_weight=_reuse_weight(model),
        definition=survey_definition(name, reading, model, phases, cautions),
        skipped=reading.skipped,
        sources=sources,
        assumptions=assumptions,
        warnings=(*reading.warnings, *cautions),
    )


def _phase(
    history: History,
    model: DensityRegression,
    phase: str,
    left_out: tuple[LeftOut, ...],
    plain: tuple[LeftOut, ...],
) -> PhaseCalibration:
    fitted, rows = model.phases[phase], history.rows(phase)
    exposure = history.ksloc(model.reuse_weight)[rows] * history.shares_seen[phase][rows]
    densities = history.counts[phase][rows] / exposure
    require_plausible(phase, densities, fitted.log_error_factor)
    average = fitted.average
    parts = zip(PARTS, average.support[-1].tolist(), average.used[-1].tolist(), strict=True)
    return PhaseCalibration(
        **vars(accuracy_of(left_out)),
        one_density=accuracy_of(plain),
        projects=len(left_out),
        density=math.exp(fitted.coefficients[LEVEL]),
        typical_ksloc=fitted.typical_ksloc,
        error_factor=math.exp(fitted.log_error_factor),
        size_exponent=1 + float(fitted.coefficients[SIZE]),
        size_exponent_shown=size_exponent(fitted),
        parts=tuple(
            ModelTerm(name, min(chance, 1), used) for name, chance, used in parts if chance
        ),
        factors=findings_of(fitted, history.factors),
        left_out=left_out,
        past_densities=tuple(densities.tolist()),
        clusters=clusters_of(densities),
    )


def _reuse_weight(model: DensityRegression) -> IntervalEstimate | None:
    if not model.reuse_posterior:
        return None
    posterior = np.array(list(model.reuse_posterior.values()))
    return weight_with_bounds(model.reuse_weight, list(model.reuse_posterior), posterior)


def _provenance(
    reading: Reading, profile: Profile, growth_sources: list[Source]
) -> tuple[tuple[Source, ...], tuple[str, ...]]:
    history, sources, assumptions = reading.history, list(reading.sources), []
    if survey := reading.survey:
        sources.append(survey.citation)
        assumptions.append(
            f"The columns answer the {survey.name} survey, so the fit starts from its weights. A "
            "question that the projects all answer alike, or not at all, keeps its weight."
        )
    if "fielded" in history.counts:
        shares = history.shares_seen["fielded"][history.rows("fielded")]
        if incomplete := int((shares < 1).sum()):
            sources += growth_sources
            shape = "" if profile.shape == 1 else f" and a shape of {profile.shape:g}"
            assumptions.append(
                f"{incomplete} fielded counts are completed from months_fielded, with a growth "
                f"rate of {profile.rate:g} over {profile.months:g} months{shape}."
            )
        if complete := len(shares) - incomplete:
            assumptions.append(
                f"{complete} of {len(shares)} fielded counts have no months_fielded, and are "
                "taken as complete."
            )
    return tuple(sources), tuple(assumptions)


def _cautions(phases: Mapping[str, PhaseCalibration], sources: Iterable[Source]) -> list[str]:
    """The warnings that go with every use of the model. They name no project."""
    warnings = [
        f"the calibration uses the {source.name} table, which is unverified ({source.source})."
        for source in sources
        if source.status == "unverified"
    ]
    for name, phase in phases.items():
        if phase.projects < _FEW_PROJECTS:
            few = phase.projects < FEWEST_FOR_A_CHOICE and len(phase.parts) == 0
            only = ", only one density is fitted" if few else ""
            warnings.append(
                f"with {phase.projects} past projects the bounds are wide{only}, and the measured "
                "accuracy is itself rough. Add projects as they finish."
            )
        if (total := sum(project.actual for project in phase.left_out)) < _FEW_DEFECTS:
            warnings.append(
                f"the past projects have {total:g} {name} defects in all, so the density is rough: "
                "plan on its upper bound."
            )
        warnings += [
            f'the {name} defects go against the good direction stated for "{finding.factor}", so '
            "it is given no effect on them. Check the direction."
            for finding in phase.factors
            if finding.contradicts_direction and finding.ratio_used == 1
        ]
    return list(dict.fromkeys(warnings))
