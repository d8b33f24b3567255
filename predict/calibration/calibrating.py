"""From a history to its calibration."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from predict.calibration.history import KNOWN_COLUMNS, Profile
from predict.calibration.placing import place_project
from predict.calibration.projects import calibrate_projects
from predict.calibration.result import Calibration
from predict.catalog.provenance import Source
from predict.catalog.tables import DEFAULT_GROWTH_ROW, shipped_table
from predict.errors import InputError
from predict.failures.data import FailureData
from predict.files.schema import LARGEST_NUMBER
from predict.files.tables import TableSource, is_path, read_table
from predict.names import choose, option
from predict.units import parse_number


def calibrate(
    history: TableSource,
    *,
    failures: FailureData | TableSource | None = None,
    until: str | date | None = None,
    severe: str | Iterable[str] | None = None,
    release_column: str | None = None,
    no_version: str | None = None,
    directions: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    growth: str | tuple[float, ...] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    size: float | Mapping[str, float | str] | None = None,
    answers: Mapping[str, object] | None = None,
) -> Calibration:
    """A model of the next project or release, and how well it would have predicted the past ones.

    Each count is Poisson around a lognormal expectation. From counts alone, its logarithm is
    linear in the factors and in ln(size), and the candidate regressions are averaged by their
    evidence. With `failures`, the growth rate, its shape and the severe fraction are learnt too,
    and recent releases count for more.

    Parameters
    ----------
    history : a table with a row for each project or release: its path, a DataFrame, or a mapping
        for each row. Sizes are in KSLOC. It has counts of defects or, with `failures`, the date
        `released`.
    failures : a tracker's export with a date and a version for each report: its path, a
        DataFrame, or what `read_failures` gives, which has more options.
    until : the last day observed. Later reports and releases are not seen.
    severe : the severities in `failures` that count as severe.
    release_column : the column of `failures` that has the versions, if it is not found.
    no_version : "share" (the default) spreads the reports with no version over the releases, and
        "leave-out" does not count them.
    directions : the good end of factors, by name: "high", "low", "yes" or "no".
    ignore : the names of columns that are not factors.
    growth : a row of the growth table, or the growth rate Q, the growth period in months and
        optionally the shape. It completes the counts by `months_fielded`; with `failures`, the
        fit starts from it.
    sheet : the sheet of the history, in a workbook that has several.
    decimal : "point" or "comma", where the history does not settle its decimal mark.
    encoding : the history's encoding, such as "cp1252", if it is not found.
    size : a new project to place, as `new_project`: its effective KSLOC, or its KSLOC by origin.
    answers : that project's value for each factor.

    References
    ----------
    Hoeting, Madigan, Raftery and Volinsky (1999), Bayesian model averaging: a tutorial.
    Durbin and Koopman (2012), Time Series Analysis by State Space Methods.

    Examples
    --------
    >>> ours = predict.calibrate("examples/history.csv", directions={"reviews": "yes"})
    >>> ours.projects, ours.fielded.factors[0].factor
    (24, 'reviews')
    >>> ours = predict.calibrate("examples/releases.csv", failures="examples/release_reports.csv")
    >>> ours.projects, ours.growth.months
    (10, 48.0)
    """
    if answers and size is None:
        raise InputError(f"{option('answers')} needs the new project's size. Add {option('size')}.")
    table = read_table(
        history,
        sheet=sheet,
        expect=KNOWN_COLUMNS,
        decimal=decimal,
        encoding=encoding,
        name="the history",
    )
    name = (is_path(history) and Path(table.source).stem.strip()) or "history"
    profile, sources = _growth(growth)
    ignored = [ignore] if isinstance(ignore, str) else ignore
    if failures is None:
        given = {"until": until, "severe": severe}
        given |= {"release_column": release_column, "no_version": no_version}
        _refuse(given, f"this is about dated reports. Give {option('failures')}, or leave it out.")
        result = calibrate_projects(
            table, name, profile, sources, directions=directions or {}, ignore=ignored
        )
    else:
        from predict.calibration.releases.calibrating import calibrate_releases

        _refuse(
            {"directions": directions}, "releases with dated reports have no factors. Remove it."
        )
        result = calibrate_releases(
            table,
            name,
            _reports(failures, until, severe),
            profile,
            sources,
            ignore=ignored,
            release_column=release_column,
            share_blanks=choose(
                no_version or "share", ("share", "leave-out"), "rule", option("no_version")
            )
            == "share",
        )
    if size is None:
        return result
    new = place_project(result, size, answers)
    warnings = tuple(dict.fromkeys(result.warnings + new.warnings))
    return replace(result, new_project=new, warnings=warnings)


def _refuse(given: Mapping[str, object], why: str) -> None:
    if keyword := next((keyword for keyword, value in given.items() if value), None):
        raise InputError(why, option(keyword))


def _reports(
    failures: FailureData | TableSource,
    until: str | date | None,
    severe: str | Iterable[str] | None,
) -> FailureData:
    from predict.failures.reading import read_failures

    if not isinstance(failures, FailureData):
        return read_failures(failures, until=until, severe=severe)
    why = "the failures have been read already. Give this to read_failures."
    _refuse({"until": until, "severe": severe}, why)
    return failures


def _growth(given: str | tuple[float, ...] | None) -> tuple[Profile, list[Source]]:
    if given is None or (isinstance(given, str) and "," not in given):
        table = shipped_table("growth")
        key = table.row_key(given or DEFAULT_GROWTH_ROW, "growth row")
        rate, months = table.figure(key, "rate"), table.figure(key, "months")
        return Profile(rate, months, table.rows[key].shape or 1.0), [table.source_of(key)]
    try:
        profile = Profile(*map(parse_number, given.split(",") if isinstance(given, str) else given))
    except (TypeError, ValueError):
        raise InputError(
            "write a row, or a rate and months as in 6,48.", option("growth")
        ) from None
    if not (0 < min(profile) <= max(profile) <= LARGEST_NUMBER and 0.2 <= profile.shape <= 5):
        raise InputError(
            "the rate and months must be above 0, and a shape from 0.2 to 5.", option("growth")
        )
    return profile, []
