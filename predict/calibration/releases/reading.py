"""From a table of releases and a tracker's reports to their record, with every report tallied."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from predict.calibration.history import (
    LANGUAGE,
    RELEASED,
    languages_of,
    name_column,
    one_for_all,
    require_columns,
    without,
)
from predict.calibration.releases.record import ReleaseRecord, ReportDays, Whole
from predict.calibration.releases.versions import (
    NO_VERSION,
    UNLISTED,
    Match,
    VersionMatcher,
    name_key,
)
from predict.calibration.sizes import Sizes, read_sizes
from predict.catalog.scoring import name_some
from predict.errors import InputError
from predict.failures.defect_reports import DefectReports
from predict.files.dates import read_dates
from predict.files.tables import Column, Table

_NEVER = date.max.toordinal()
_FEWEST_DONORS = 3  # more would reach further back, and starve a new release
_GOLDEN_RATIO = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class ReportTally:
    """What became of the reports. The first five figures add up to all of them."""

    fielded: int
    testing: int
    after_growth_period: int
    of_other_releases: int  # not listed, or not yet released
    left_out_for_no_version: int
    no_version: int  # left out, or shared among the releases
    several_versions: int
    patch_versions: int
    unlisted_versions: Mapping[str, int]


@dataclass(frozen=True)
class ReleaseReading:
    record: ReleaseRecord
    sizes: Sizes
    tally: ReportTally
    skipped: tuple[str, ...]
    warnings: tuple[str, ...]


def read_releases(
    table: Table, reports: DefectReports, ignore: Iterable[str], months: float, share_blanks: bool
) -> ReleaseReading:
    """The releases out by the last day. Reports after `months` in the field are only tallied."""
    warnings = list(table.warnings)
    table = without(table, ignore)
    require_columns(table, dated=True)
    project, dated = name_column(table), table.find(*RELEASED) or table.require(RELEASED[0])
    sizes = read_sizes(table, languages_of(table), warnings)
    taken = [project, dated, table.find(LANGUAGE), *sizes.columns]
    if unused := [column.name for column in table.columns if column not in taken]:
        warnings.append(
            "with dated reports, only a release's name, size and date are read. Not used: "
            f"{name_some(unused)}."
        )
    names = _names(project)
    dates, _ = read_dates(dated, reports.stated_order)
    days = np.array([day.toordinal() if day else _NEVER for day in dates], dtype=np.int64)
    order, end = np.argsort(days, kind="stable"), reports.last_day.toordinal() + 1
    out = order[days[order] < end]
    if not out.size:
        raise InputError(
            f"no release is dated {reports.last_day}, the last day observed, or earlier. Check "
            f"{dated.called}.",
            table.source,
        )

    releases, matches, unlisted = _matched([names[row] for row in order], reports)
    no_version = releases == NO_VERSION
    if share_blanks:
        releases = _shared(releases, reports)
    own = (releases >= 0) & (releases < len(out))
    severe = np.full(len(releases), np.nan) if reports.severe is None else reports.severe
    record = ReleaseRecord(
        tuple(names[row] for row in out),
        days[out],
        sizes.but_reused[out],
        sizes.reused[out],
        reports.first_day.toordinal() if reports.first_day_stated else 0,
        end,
        *(
            ReportDays.of(releases[which], reports.days[which])
            for which in (own, own & ~np.isnan(severe), own & (severe > 0))
        ),
    )
    fielded = int(record.field_periods(np.array([0, months]))[1].sum())
    testing, dropped = int(np.nansum(record.testing_defects)), int((releases == NO_VERSION).sum())
    tally = ReportTally(
        fielded,
        testing,
        after_growth_period=int(own.sum()) - fielded - testing,
        of_other_releases=int((~own).sum()) - dropped,
        left_out_for_no_version=dropped,
        no_version=int(no_version.sum()),
        several_versions=int((matches == Match.EARLIEST).sum()),
        patch_versions=int((matches == Match.PATCH).sum()),
        unlisted_versions=unlisted,
    )
    sizeless = out[np.isnan(record.ksloc(sizes.reuse_weight))]
    reasons = {
        "is skipped: it has no date": np.flatnonzero(days == _NEVER),
        f"is skipped: it came out after {reports.last_day}": order[
            len(out) : (days < _NEVER).sum()
        ],
        "has no size, so it says nothing of the density": sizeless,
    }
    return ReleaseReading(record, sizes, tally, *_noted(table, names, reasons, warnings))


def _names(project: Column) -> list[str]:
    names, first = project.texts(), dict[str, int]()
    for row, name in enumerate(names):
        if not name:
            raise project.error(row, "this release has no name. Give the one in the tracker.")
        if first.setdefault(name_key(name), row) != row:
            raise project.error(
                row,
                f'two releases are named "{name}". Give each one row. If a spreadsheet has turned '
                "a version such as 2.10 into 2.1, format the column as text.",
            )
    return names


def _matched(names: Sequence[str], reports: DefectReports) -> tuple[Whole, Whole, dict[str, int]]:
    """Each report's release and kind of match, and the reports by cell that names no release."""
    matcher, cells = VersionMatcher(names), Counter(reports.releases)
    found = [matcher.release_of(cell) for cell in cells]
    places = {cell: place for place, cell in enumerate(cells)}
    by_report = np.array(found, dtype=np.int64).reshape(-1, 2)[
        list(map(places.__getitem__, reports.releases))
    ]
    unlisted = {
        ", ".join(cell): times
        for cell, times in cells.most_common()
        if found[places[cell]][0] == UNLISTED
    }
    return by_report[:, 0], by_report[:, 1], unlisted


def _shared(releases: Whole, reports: DefectReports) -> Whole:
    """The releases, with each report that has no version given that of a recent one that has.

    This is hot-deck imputation. It looks only backward, so a later report changes nothing, and
    its choices are evenly spread and the same for any order of the rows.
    """
    severe = np.zeros(len(releases)) if reports.severe is None else reports.severe
    order = np.lexsort((releases, severe, reports.days))
    blanks, donors = order[releases[order] == NO_VERSION], order[releases[order] != NO_VERSION]
    if not donors.size:
        return releases
    donor_days, days = reports.days[donors], reports.days[blanks]
    stop = np.searchsorted(donor_days, days, side="right")
    start = np.searchsorted(donor_days, donor_days[np.maximum(stop - _FEWEST_DONORS, 0)])
    chosen = start + ((stop - start) * (np.arange(len(blanks)) * _GOLDEN_RATIO % 1)).astype(int)
    filled = releases.copy()
    filled[blanks[stop > 0]] = releases[donors[chosen[stop > 0]]]
    return filled


def _noted(
    table: Table, names: Sequence[str], reasons: Mapping[str, Whole], warnings: Sequence[str]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A line for each row that is left out, and the warnings with one more for each reason."""
    lines = {
        why: [(names[row], f"{table.place(row)}: {names[row]} {why}.") for row in rows.tolist()]
        for why, rows in reasons.items()
    }
    skipped = tuple(line for each in lines.values() for _, line in each)
    return skipped, (*warnings, *map(one_for_all, filter(None, lines.values())))
