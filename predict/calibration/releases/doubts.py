"""What could make the counts of a team's releases wrong, and what its model cannot show."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from predict.calibration.releases.model import ReleaseModel
from predict.calibration.releases.reading import ReportTally
from predict.calibration.releases.record import ReleaseRecord
from predict.catalog.scoring import name_some
from predict.failures.defect_reports import DefectReports
from predict.formulas.profile import fielded_share_by
from predict.names import flag_of
from predict.plurals import count

_NOTABLE_SHARE = 0.1
_TOO_MANY_MISSING = 10  # expected reports, where there are none
_NEAREST = 20  # the reports whose pace says how many a silence lacks
_FEW_RELEASES, _FEW_DEFECTS, _YOUNG_MONTHS = 4, 10, 12
_FEW_IN_TEST = 0.2  # as a share of the fielded reports


def tally_notes(tally: ReportTally, reports: int) -> Iterator[tuple[str, bool]]:
    """A sentence for each kind of report that needed a decision, and whether it is a doubt."""
    if unlisted := sum(tally.unlisted_versions.values()):
        cells = name_some([f'"{cell}" ({n:,})' for cell, n in tally.unlisted_versions.items()])
        yield (
            f"left out for a version that is not among the releases: {count(unlisted, 'report')} "
            f"of {reports:,}, namely {cells}. If one is a listed release, spell the two alike.",
            unlisted > _NOTABLE_SHARE * reports,
        )
    if tally.no_version:
        shared = tally.no_version - tally.left_out_for_no_version
        said = (
            "They are left out, so the densities are too low if they are those releases' defects."
        )
        many = tally.no_version > _NOTABLE_SHARE * reports
        if shared:
            remedy = f" If they are no release's defects, give {flag_of('no_version')} leave-out."
            said = (
                f"{shared:,} of them are shared among the releases as the reports just before "
                f"them are.{remedy * many}"
            )
        yield f"no version in {count(tally.no_version, 'report')} of {reports:,}. {said}", many


def silences(record: ReleaseRecord, model: ReleaseModel, reports: DefectReports) -> Iterator[str]:
    """Stretches and releases with no report, which would count as perfect."""
    days = np.sort(reports.days)
    first, last = days[:_NEAREST], days[-_NEAREST - 1 : -1]
    start = max(int(record.released[0]), record.start)
    if _lacks_reports(first, int(days[0]) - start):
        yield (
            f"the first report is of {_day(days[0])}, long after {_day(start)}, from when the "
            "releases count as observed. If the export does not go back that far, give "
            f"{flag_of('since')} {_day(days[0])}."
        )
    # One stray date may stand between the real last report and the end.
    ends = (days[-1],) if _lacks_reports(days[-_NEAREST:], record.end - days[-1]) else ()
    if len(last) and _lacks_reports(last, days[-1] - days[-2], times=3):
        ends = (days[-2],)
    for day in ends:
        yield (
            f"the reports stop on {_day(day)}, long before the observation ends on "
            f"{_day(record.end - 1)}. If the export ends there, give "
            f"{flag_of('until')} {_day(day)}."
        )
    months = model.settings.growth.months
    ages, counts = record.field_periods(np.array([0, months]))
    shares = np.diff(fielded_share_by(ages, model.growth.rate, months, model.growth.shape))[:, 0]
    exposure = np.nan_to_num(record.ksloc(model.settings.reuse_weight) * shares)
    reported = counts[:, 0] > 0
    density = counts[exposure > 0].sum() / max(exposure[reported].sum(), 1e-300)
    silent = ~reported & (density * exposure >= _TOO_MANY_MISSING)
    if names := [record.names[index] for index in np.flatnonzero(silent)]:
        yield (
            f"no report after release names {name_some(names)}, though the other releases suggest "
            f"{_TOO_MANY_MISSING} or more. That lowers the density. Check the name and the date, "
            "or remove the row if the release was never in use."
        )


def cautions(record: ReleaseRecord, model: ReleaseModel, tally: ReportTally) -> Iterator[str]:
    """The warnings that go with every use of the model. They name no release."""
    releases = int((~np.isnan(model.phases["fielded"].past_densities)).sum())
    if releases < _FEW_RELEASES:
        yield (
            f"with {count(releases, 'past release')}, the error factors lean on those measured in "
            "other products. Calibrate again as releases come out."
        )
    if tally.fielded < _FEW_DEFECTS:
        yield (
            f"the past releases have {count(tally.fielded, 'fielded defect')} in all, so the "
            "density is rough: plan on its upper bound."
        )
    if record.months_ago[0] < _YOUNG_MONTHS:
        yield (
            "no past release is a year old, so the growth rate and the later years lean on the "
            "default."
        )
    seen = float(fielded_share_by(1.0, model.growth.rate, 1.0))
    if seen < 0.5:
        yield (
            f"the past releases' reports slow so little that only {seen:.0%} of the fielded "
            "defects fall within the growth period. Rely on the months and years, not on the total."
        )
    if 0 < tally.testing < _FEW_IN_TEST * tally.fielded:
        yield (
            "few reports are dated before their release. Unless the export holds all that testing "
            "found, the testing density is too low."
        )


def _lacks_reports(nearest: np.ndarray, silent_days: int, times: float = 1) -> bool:
    """Whether reports at the pace of the nearest ones would have filled a silence."""
    pace = (len(nearest) - 1) / max(np.ptp(nearest), 7)
    return bool(silent_days > 30 and pace * silent_days >= times * _TOO_MANY_MISSING)


def _day(ordinal: int) -> date:
    return date.fromordinal(int(ordinal))
