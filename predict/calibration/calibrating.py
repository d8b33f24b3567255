"""From a history to its calibration."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from predict.calibration.accuracy import LeftOut, accuracy_of, leave_one_out
from predict.calibration.definition import survey_definition
from predict.calibration.findings import BoundedValue, findings_of, size_exponent
from predict.calibration.history import KNOWN_COLUMNS, History, Reading, read_history
from predict.calibration.model import CONFIDENCE, FEWEST_FOR_A_CHOICE, DensityRegression, fit
from predict.calibration.placing import place_project
from predict.calibration.priors import LEVEL, PARTS, SIZE
from predict.calibration.result import Calibration, ModelTerm, PhaseCalibration
from predict.catalog.provenance import Source
from predict.catalog.survey import Cluster
from predict.catalog.tables import DEFAULT_GROWTH_ROW, shipped_table
from predict.errors import InputError
from predict.files.schema import LARGEST_NUMBER
from predict.files.tables import TableSource, is_path, read_table
from predict.names import option
from predict.units import parse_number

_FEW_PROJECTS = 10
_FEW_DEFECTS = 10
_LARGEST_ERROR_FACTOR = 1e6


def calibrate(
    history: TableSource,
    *,
    directions: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    growth: str | tuple[float, float] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    size: float | Mapping[str, float | str] | None = None,
    answers: Mapping[str, object] | None = None,
) -> Calibration:
    """A density model from past projects, with its leave-one-out accuracy.

    Each count is Poisson around a lognormal expectation, whose logarithm is linear in the
    factors and in ln(size). The candidate regressions are averaged by their evidence.

    Parameters
    ----------
    history : a table with a row for each project: its path, a DataFrame, or a mapping for each
        row. Sizes are in KSLOC, and defects are counts.
    directions : the good end of factors, by name: "high", "low", "yes" or "no".
    ignore : the names of columns that are not factors.
    growth : the profile by which `months_fielded` completes a count: a row of the growth table,
        or the growth rate Q and the growth period in months.
    size : a new project to place, as `new_project`: its effective KSLOC, or its KSLOC by origin.
    answers : that project's value for each factor.
    sheet : the sheet of a workbook that has several.
    decimal : "point" or "comma", where the file does not settle its decimal mark.

    References
    ----------
    Hoeting, Madigan, Raftery and Volinsky (1999), Bayesian model averaging: a tutorial.

    Examples
    --------
    >>> ours = predict.calibrate("examples/history.csv", directions={"reviews": "yes"})
    >>> ours.projects, ours.fielded.factors[0].factor
    (24, 'reviews')
    """
    if answers and size is None:
        raise InputError(f"{option('answers')} needs the new project's size. Add {option('size')}.")
    table = read_table(
        history, sheet=sheet, expect=KNOWN_COLUMNS, decimal=decimal, name="the history"
    )
    name = (is_path(history) and Path(table.source).stem.strip()) or "history"
    profile, growth_sources = _growth(growth)
    ignored = [ignore] if isinstance(ignore, str) else ignore
    reading = read_history(table, directions or {}, ignored, profile)
    past = reading.history

    model = fit(past)
    left_out = leave_one_out(past, model)
    plain = leave_one_out(past, fit(past, plain=True), plain=True)
    phases = {
        phase: _phase(past, model, phase, left_out[phase], plain[phase]) for phase in past.counts
    }
    sources, assumptions = _provenance(reading, profile, growth_sources)
    cautions = _cautions(phases, sources)
    result = Calibration(
        table.source,
        len(past.names),
        _reuse_weight(model),
        survey_definition(name, past, model, phases, cautions),
        reading.skipped,
        sources,
        assumptions,
        (*reading.warnings, *reading.skipped, *cautions),
        testing=phases.get("testing"),
        fielded=phases.get("fielded"),
    )
    if size is None:
        return result
    new = place_project(result, size, answers)
    warnings = tuple(dict.fromkeys(result.warnings + new.warnings))
    return replace(result, new_project=new, warnings=warnings)


def _growth(given: str | tuple[float, float] | None) -> tuple[tuple[float, float], list[Source]]:
    if given is None or (isinstance(given, str) and "," not in given):
        table = shipped_table("growth")
        key = table.row_key(given or DEFAULT_GROWTH_ROW, "growth row")
        return (table.figure(key, "rate"), table.figure(key, "months")), [table.source_of(key)]
    try:
        rate, months = map(parse_number, given.split(",") if isinstance(given, str) else given)
    except ValueError:
        raise InputError(
            "write a row, or a rate and months as in 6,48.", option("growth")
        ) from None
    if not (0 < rate <= LARGEST_NUMBER and 0 < months <= LARGEST_NUMBER):
        raise InputError("the growth rate and months must be above 0.", option("growth"))
    return (rate, months), []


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
    if fitted.log_error_factor > math.log(_LARGEST_ERROR_FACTOR) or (
        densities.max() > LARGEST_NUMBER
    ):
        raise InputError(
            f"the {phase} densities run from {densities.min():.3g} to {densities.max():.3g} per "
            "KSLOC, too far apart to learn from. Check that every size is in thousands of lines."
        )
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
        clusters=_clusters(densities.tolist()),
    )


def _clusters(densities: list[float]) -> tuple[Cluster, ...]:
    """The usual seven percentiles, without those that so few projects cannot show."""
    table, least = shipped_table("clusters"), 100 / (len(densities) + 1)
    return tuple(
        Cluster(
            name=name,
            percentile=percentile,
            # The k-th of n projects is at the percentile k / (n + 1) of those to come.
            density=float(np.percentile(densities, percentile, method="weibull")),
        )
        for name in table.rows
        if least <= (percentile := table.figure(name, "percentile")) <= 100 - least
    )


def _reuse_weight(model: DensityRegression) -> BoundedValue | None:
    if not model.reuse_posterior:
        return None
    weights, below = list(model.reuse_posterior), np.cumsum(list(model.reuse_posterior.values()))
    low, high = np.searchsorted(below, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
    used = model.reuse_weight
    return BoundedValue(used, min(weights[low], used), max(weights[high], used))


def _provenance(
    reading: Reading, profile: tuple[float, float], growth_sources: list[Source]
) -> tuple[tuple[Source, ...], tuple[str, ...]]:
    history, sources, assumptions = reading.history, list(reading.sources), []
    if "fielded" in history.counts:
        shares = history.shares_seen["fielded"][history.rows("fielded")]
        if incomplete := int((shares < 1).sum()):
            sources += growth_sources
            assumptions.append(
                f"{incomplete} fielded counts are completed from months_fielded, with a growth "
                f"rate of {profile[0]:g} over {profile[1]:g} months."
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
            only = ", only one density is fitted" if phase.projects < FEWEST_FOR_A_CHOICE else ""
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
