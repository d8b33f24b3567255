"""From releases and a tracker's export to their calibration."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, replace
from datetime import date
from typing import Any

import numpy as np

from predict.calibration.accuracy import LeftOut, accuracy_of
from predict.calibration.clusters import clusters_of
from predict.calibration.definition import base_definition, rounded
from predict.calibration.findings import IntervalEstimate, weight_with_bounds
from predict.calibration.history import Profile
from predict.calibration.model import NORMAL_QUANTILE, reuse_weights
from predict.calibration.releases import doubts as checks
from predict.calibration.releases.level import Level
from predict.calibration.releases.model import (
    SEVERE_ROW,
    DensityFit,
    ReleaseModel,
    Settings,
    fit_severity,
    period_ends,
)
from predict.calibration.releases.prospective import fit_with_reuse, prospective
from predict.calibration.releases.reading import ReleaseReading, read_releases
from predict.calibration.releases.record import ReleaseRecord
from predict.calibration.releases.result import (
    LearntGrowth,
    LearntShare,
    PastRelease,
    ProfilePeriod,
    ReleaseCalibration,
)
from predict.calibration.result import PhaseCalibration, require_plausible
from predict.catalog.provenance import Source, unverified_warnings
from predict.catalog.scoring import name_some
from predict.catalog.tables import shipped_table
from predict.errors import InputError
from predict.failures.data import FailureData
from predict.failures.defect_reports import DefectReports, defect_reports
from predict.files.tables import Table
from predict.formulas.profile import fielded_share_by
from predict.names import option
from predict.plurals import count


def calibrate_releases(
    table: Table,
    name: str,
    data: FailureData,
    growth: Profile,
    growth_sources: Iterable[Source],
    *,
    ignore: Iterable[str],
    release_column: str | None,
    share_blanks: bool,
) -> ReleaseCalibration:
    """`growth` is the profile that few releases lean on."""
    if not (0.1 <= growth.rate <= 100 and 6 <= growth.months <= 1200):
        raise InputError(
            "for dated reports, give a rate from 0.1 to 100, and from 6 to 1,200 months.",
            option("growth"),
        )
    reports = defect_reports(data, release_column)
    reading = read_releases(table, reports, ignore, growth.months, share_blanks)
    record, sizes = reading.record, reading.sizes
    _require_matches(reading, reports, table)
    settings = Settings(growth, sizes.reuse_weight, size_may_matter=sizes.basis == "source")
    model, posterior = fit_with_reuse(record, settings)
    if "fielded" not in model.phases:
        raise InputError("no release that is out has a size. Add the sizes.", table.source)
    severity = fit_severity(record, growth.months)
    left_out, years = prospective(record, settings)
    phases = {key: _phase(key, fit, left_out[key]) for key, fit in model.phases.items()}
    fit, weight = model.growth, model.settings.reuse_weight
    profile = LearntGrowth(fit.rate, growth.months, fit.shape, _factor(fit.rate_sigma))
    severe = None
    if severity:
        severe = LearntShare(_share(severity, 0), _ratio(severity, severity.predictive_sd))

    sources = (*sizes.sources, *growth_sources, *_prior_sources(severity is not None))
    notes = dict(checks.tally_notes(reading.tally, len(reports.days)))
    doubts = (*data.doubts, *filter(notes.get, notes), *checks.silences(record, model, reports))
    cautions = [*unverified_warnings(sources), *checks.cautions(record, model, reading.tally)]
    in_doubt = ["its calibration had doubts about the count of reports."] if doubts else []
    ksloc = record.ksloc(weight)[~np.isnan(model.phases["fielded"].past_densities)]
    learnt = {"growth": profile} | ({"severe_fraction": severe} if severe else {})
    definition = base_definition(
        name,
        "release",
        ksloc,
        sizes.basis,
        weight if record.reused_ksloc.any() else None,
        phases,
        cautions + in_doubt,
    ) | {key: {k: rounded(v) for k, v in asdict(each).items()} for key, each in learnt.items()}
    return ReleaseCalibration(
        history=table.source,
        projects=len(ksloc),
        basis=sizes.basis,
        testing=phases.get("testing"),
        fielded=phases["fielded"],
        reuse_weight=None
        if posterior is None
        else weight_with_bounds(weight, reuse_weights(sizes.reuse_weight), posterior),
        definition=definition,
        skipped=reading.skipped,
        sources=sources,
        assumptions=tuple(_assumptions(reading, reports, model)),
        warnings=tuple(
            dict.fromkeys((*doubts, *data.warnings, *notes, *reading.warnings, *cautions))
        ),
        growth=profile,
        severe_fraction=severe,
        between_releases=_between_releases(model, severity),
        years=years,
        releases=tuple(_past_releases(record, model, severity is not None)),
        profile=_profile(record, model),
        until=reports.last_day,
        release_column=reports.column,
        reports=reading.tally,
        data=data,
        doubts=doubts,
    )


def _require_matches(reading: ReleaseReading, reports: DefectReports, table: Table) -> None:
    tally = reading.tally
    if tally.fielded + tally.testing + tally.after_growth_period:
        return
    versions = name_some([f'"{cell}"' for cell in tally.unlisted_versions]) or "none of them"
    raise InputError(
        f"no report names one of the releases {name_some(reading.record.names)}: the column "
        f'"{reports.column}" holds {versions}. Spell the names alike, or name another column with '
        f"{option('release_column')}.",
        table.source,
    )


def _factor(sigma: float) -> float:
    return math.exp(NORMAL_QUANTILE * sigma)


def _share(logit: Level, offset: float) -> float:
    return 1 / (1 + math.exp(-logit.level - offset))


def _ratio(logit: Level, sd: float) -> float:
    """The error factor of a share whose logit has this sd, matched at its 90% bounds."""
    reach = NORMAL_QUANTILE * sd
    return math.sqrt(_share(logit, reach) / _share(logit, -reach))


def _phase(name: str, fit: DensityFit, left_out: list[LeftOut]) -> PhaseCalibration:
    past = fit.past_densities[~np.isnan(fit.past_densities)]
    require_plausible(name, past, NORMAL_QUANTILE * fit.sigma)
    exponent, reach = 1 + fit.level.slope, NORMAL_QUANTILE * fit.level.slope_sd
    return PhaseCalibration(
        **vars(accuracy_of(left_out)),
        one_density=None,
        projects=len(past),
        density=math.exp(fit.level.level),
        typical_ksloc=fit.typical_ksloc,
        error_factor=_factor(fit.sigma),
        size_exponent=exponent,
        size_exponent_shown=IntervalEstimate(exponent, exponent - reach, exponent + reach),
        parts=(),
        factors=(),
        clusters=clusters_of(past),
        left_out=tuple(left_out),
        past_densities=tuple(past.tolist()),
    )


def _between_releases(model: ReleaseModel, severity: Level | None) -> Mapping[str, float]:
    factors = {f"{name}_density": _factor(fit.level.sd) for name, fit in model.phases.items()}
    factors["growth_rate"] = _factor(model.growth.shape * model.growth.sd)
    return factors | ({"severe_fraction": _ratio(severity, severity.sd)} if severity else {})


def _past_releases(
    record: ReleaseRecord, model: ReleaseModel, rated: bool
) -> Iterator[PastRelease]:
    def known(value: float, kind: type) -> Any:
        return None if math.isnan(value) else kind(value)

    span = np.array([0, model.settings.growth.months])
    fielded, severe = (record.field_periods(span, of)[1] for of in (record.reports, record.severe))
    ksloc, testing = record.ksloc(model.settings.reuse_weight), record.testing_defects
    months, densities = record.months_ago, model.phases["fielded"].past_densities
    for index, name in enumerate(record.names):
        yield PastRelease(
            name,
            date.fromordinal(int(record.released[index])),
            known(ksloc[index], float),
            float(months[index]),
            known(testing[index], int) if "testing" in model.phases else None,
            int(fielded[index, 0]),
            int(severe[index, 0]) if rated else None,
            known(densities[index], float),
        )


def _profile(record: ReleaseRecord, model: ReleaseModel) -> tuple[ProfilePeriod, ...]:
    """Each release's count is spread over its observed periods by the common profile."""
    months = model.settings.growth.months
    ends, profile = period_ends(months), (model.growth.rate, months, model.growth.shape)
    ages, counts = record.field_periods(ends)
    steps = np.diff(fielded_share_by(ages, *profile))
    totals = counts.sum(axis=1) / np.maximum(steps.sum(axis=1), 1e-300)
    rates = np.diff(fielded_share_by(ends, *profile)) / np.diff(ends)
    columns = ends[:-1], ends[1:], counts.sum(axis=0), totals @ steps, rates
    return tuple(
        ProfilePeriod(start, end, int(seen), fitted, rate * seen / fitted, rate)
        for start, end, seen, fitted, rate in np.array(columns).T.tolist()
        if fitted > 1e-9
    )


def _prior_sources(rated: bool) -> Iterator[Source]:
    variation = shipped_table("release-variation")
    measured = ("density", "growth_rate", *(["severe_fraction"] if rated else []))
    yield replace(variation.citation, rows=measured)
    yield variation.source_of("drift")
    if rated:
        yield shipped_table("severe-fractions").source_of(SEVERE_ROW)


def _assumptions(
    reading: ReleaseReading, reports: DefectReports, model: ReleaseModel
) -> Iterator[str]:
    tally = reading.tally
    if not reports.last_day_stated:
        yield f"The observation ends with the last report, on {reports.last_day}."
    if tally.several_versions:
        yield (
            f"Several versions are named in {count(tally.several_versions, 'report')}. The "
            "earliest is taken as the one that brought the defect in."
        )
    if tally.patch_versions:
        yield (
            f"A patch or a preview is named in {count(tally.patch_versions, 'report')}. Each "
            "counts for the release that it belongs to."
        )
    if "testing" not in model.phases:
        yield "No report is dated before its release, so testing is not modelled."
    if not reading.record.rated.keys.size:
        yield (
            "It is not known which reports are severe, so no severe fraction is learnt. If a "
            "column rates them, name the severe values with --severe."
        )
