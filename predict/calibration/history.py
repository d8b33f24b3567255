"""A table of past projects, checked and as arrays."""

import difflib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from predict.calibration.factors import Factor, from_texts, read_factor, with_direction
from predict.calibration.practices import survey_columns
from predict.calibration.sizes import KSLOC, ORIGINS, amounts, read_sizes
from predict.catalog.languages import language_named
from predict.catalog.provenance import Source
from predict.catalog.scoring import name_some
from predict.catalog.survey import Survey
from predict.errors import InputError
from predict.files.schema import LARGEST_NUMBER
from predict.files.tables import Column, Table
from predict.files.tables.table import is_missing, listed
from predict.formulas.arrays import Array
from predict.formulas.profile import fielded_share_by
from predict.names import choose, fold, option
from predict.plurals import count

FEWEST_PROJECTS = 3
COUNTS = {"testing": "testing_defects", "fielded": "fielded_defects"}
PROJECT, LANGUAGE, MONTHS = "project", "language", "months_fielded"
RELEASED = ("released", "release date", "released on", "date")
KNOWN_COLUMNS = (PROJECT, *KSLOC, *ORIGINS, *COUNTS.values(), LANGUAGE, MONTHS, RELEASED[0])
_NAMES = (PROJECT, "project name", "name", "release", "version")  # in the order of preference
_NEARLY_THE_SAME = 0.88
_OUTCOME_WORDS = ("defect", "bug", "density", "failure")


class Profile(NamedTuple):
    """The growth rate Q, the growth period in months, and the shape of the fielded profile."""

    rate: float
    months: float
    shape: float = 1.0


@dataclass(frozen=True)
class History:
    """Usable projects. Every array has a row for each."""

    names: tuple[str, ...]
    ksloc_but_reused: Array  # effective
    reused_ksloc: Array
    reuse_weight: float  # the table's
    basis: str  # source; or function_points, which then stand wherever KSLOC would
    counts: Mapping[str, Array]  # by phase; NaN where it is not known
    shares_seen: Mapping[str, Array]  # by phase, the share of the defects that a count covers
    factors: tuple[Factor, ...]
    values: Array

    def ksloc(self, reuse_weight: float) -> Array:
        return self.ksloc_but_reused + reuse_weight * self.reused_ksloc

    def rows(self, phase: str) -> NDArray[np.intp]:
        return np.flatnonzero(~np.isnan(self.counts[phase]))

    def only(self, rows: NDArray[np.intp]) -> "History":
        return replace(
            self,
            names=tuple(self.names[row] for row in rows),
            ksloc_but_reused=self.ksloc_but_reused[rows],
            reused_ksloc=self.reused_ksloc[rows],
            counts={phase: each[rows] for phase, each in self.counts.items()},
            shares_seen={phase: each[rows] for phase, each in self.shares_seen.items()},
            values=self.values[rows],
        )


@dataclass(frozen=True)
class Reading:
    """A history, and what a user should know of how it was read."""

    history: History
    survey: Survey | None  # whose questions are among the factors
    sources: tuple[Source, ...]
    skipped: tuple[str, ...]
    warnings: tuple[str, ...]


def read_history(
    table: Table, directions: Mapping[str, str], ignore: Iterable[str], growth: Profile
) -> Reading:
    """The usable projects of a table. `growth` completes the fielded counts."""
    warnings = list(table.warnings)
    table = without(table, ignore)
    require_columns(table, dated=False)
    project, language, months = name_column(table), table.find(LANGUAGE), table.find(MONTHS)
    languages = languages_of(table)
    sizes = read_sizes(table, languages, warnings)
    count_columns = {phase: col for phase, name in COUNTS.items() if (col := table.find(name))}
    taken = [project, language, months, *count_columns.values(), *sizes.columns]
    others = [column for column in table.columns if column not in taken]
    _check_names(table, others, sizes.by_origin, warnings)
    asked = survey_columns(others)
    read = [*asked.factors] if asked else []
    read += [
        read_factor(column, warnings)
        for column in others
        if column.named and not (asked and column in asked.columns)
    ]
    if language:
        read.append(from_texts(replace(language, name=LANGUAGE), languages, warnings))

    counts = {phase: _counts(column, warnings) for phase, column in count_columns.items()}
    shares = {phase: np.ones(len(table)) for phase in counts}
    if months and "fielded" in counts:
        shares["fielded"] = _shares_seen(months, counts["fielded"], growth)
    history = History(
        tuple(name or table.place(row) for row, name in enumerate(project.texts())),
        sizes.but_reused,
        sizes.reused,
        sizes.reuse_weight,
        sizes.basis,
        counts,
        shares,
        _directed([factor for factor, _ in read], directions),
        np.array([values for _, values in read]).reshape(len(read), len(table)).T,
    )
    history, skipped = _usable(history, table, warnings)
    if repeated := [name for name, times in Counter(history.names).items() if times > 1]:
        warnings.append(
            f"more than one row is named {name_some(repeated)}. Each counts as a project: a "
            "repeated row makes the accuracy look better than it is."
        )
    survey = asked.survey if asked else None
    return Reading(history, survey, sizes.sources, tuple(skipped), tuple(warnings))


def without(table: Table, ignore: Iterable[str]) -> Table:
    ignored = {choose(name, table.names, "column", "the columns to ignore") for name in ignore}
    return replace(table, columns=tuple(c for c in table.columns if c.name not in ignored))


def require_columns(table: Table, dated: bool) -> None:
    """Name every missing column at once. A history for dated reports needs dates, not counts."""
    sizes = (*KSLOC, *ORIGINS, *(f"{key}_ksloc" for key in ORIGINS))
    needed = {'"project"': _NAMES, '"ksloc" (or a size by origin, such as "new")': sizes}
    if dated:
        needed['"released" (the date of each release)'] = RELEASED
    else:
        needed['"testing_defects" or "fielded_defects"'] = tuple(COUNTS.values())
    missing = [called for called, names in needed.items() if not any(map(table.find, names))]
    if missing:
        remedy = "Rename or add columns."
        if not dated and table.find(RELEASED[0]):
            remedy += f" To count the defects in a tracker's export, give {option('failures')}."
        raise InputError(
            f"no column is named {'; none is named '.join(missing)}. The table has "
            f"{count(len(table.names), 'column')}: {listed(table.names)}. {remedy}",
            table.header_place,
        )


def name_column(table: Table) -> Column:
    return next(column for name in _NAMES if (column := table.find(name)))


def languages_of(table: Table) -> list[str]:
    column = table.find(LANGUAGE)
    return [_language(text) for text in column.texts()] if column else [""] * len(table)


def one_for_all(lines: Sequence[tuple[str, str]]) -> str:
    """One warning for the rows that are left out for one reason, from their names and lines."""
    (_, first), *others = lines
    names = name_some([name for name, _ in others])
    return (
        f"{first} The same goes for {count(len(others), 'more row')}: {names}." if others else first
    )


def _language(text: str) -> str:
    try:
        return "" if is_missing(text) else language_named(text)
    except InputError:
        return text


def _check_names(table: Table, others: list[Column], by_origin: bool, warnings: list[str]) -> None:
    """A misspelt size or count must not become a factor."""
    wanted = (*COUNTS.values(), MONTHS, *(ORIGINS if by_origin else ()))
    absent = {fold(name): name for name in wanted if not table.find(name)}
    seen = set(map(fold, (*COUNTS.values(), MONTHS, LANGUAGE)))
    for column in others:
        key = fold(column.name)
        if not column.named:
            warnings.append(f"{column.name} has no name, so it is not used. Name it if it matters.")
        elif key in seen:
            raise InputError(
                f'two columns are named "{column.name}". Rename or remove one.', table.header_place
            )
        elif near := difflib.get_close_matches(key[:99], absent, 1, _NEARLY_THE_SAME):
            if column.is_numeric:
                raise InputError(
                    f'column "{column.name}": did you mean "{absent[near[0]]}"? Correct the name '
                    "or, if it is a factor, give it a more distinct one.",
                    table.header_place,
                )
        elif any(word in key for word in _OUTCOME_WORDS) and column.is_numeric:
            warnings.append(
                f'"{column.name}" is taken as a factor. If it is not known before a project is '
                "tested, remove or ignore it: it would make the accuracy look better than it is."
            )
        seen.add(key)


def _counts(column: Column, warnings: list[str]) -> Array:
    counts = amounts(column, "count")
    if (fractional := np.flatnonzero(np.nan_to_num(counts) % 1)).size:
        row = int(fractional[0])
        warnings.append(
            f'{column.table.place(row)}: {counts[row]:g} in "{column.name}" is not a whole '
            "number. Check that the column holds counts, not densities."
        )
    return counts


def _shares_seen(column: Column, counts: Array, growth: Profile) -> Array:
    months = amounts(column, "number of months")
    shares = fielded_share_by(np.nan_to_num(months, nan=LARGEST_NUMBER), *growth)
    for row in np.flatnonzero((shares == 0) & (counts > 0)):
        raise column.error(
            int(row), "fielded defects cannot come in 0 months. Correct the months or the count."
        )
    return shares


def _directed(factors: list[Factor], directions: Mapping[str, str]) -> tuple[Factor, ...]:
    by_name = {factor.name: factor for factor in factors}
    for name, good in directions.items():
        key = choose(str(name), by_name, "factor", "the good directions")
        by_name[key] = with_direction(by_name[key], str(good))
    return tuple(by_name.values())


def _usable(history: History, table: Table, warnings: list[str]) -> tuple[History, list[str]]:
    """The history without the rows and phases that say nothing, and why each row went."""
    ksloc, skipped, counts = history.ksloc(history.reuse_weight), {}, {}
    reasons: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)

    def skip(rows: NDArray[np.bool_], phase: str, why: str) -> None:
        for row in np.flatnonzero(rows).tolist():
            skipped[row, phase] = f"{table.place(row)}: {history.names[row]} is skipped{why}."
            reasons[why].append((history.names[row], skipped[row, phase]))

    skip(np.isnan(ksloc), "", ": it has no size, or none for new code")
    skip(ksloc == 0, "", ": its size is 0")
    for phase, given in history.counts.items():
        unseen = history.shares_seen[phase] == 0
        known = np.where((ksloc > 0) & ~unseen, given, np.nan)
        usable = int((~np.isnan(known)).sum())
        if usable >= FEWEST_PROJECTS or len(history.counts) == 1:
            scope = f" for {phase} defects" if len(history.counts) > 1 else ""
            skip((ksloc > 0) & np.isnan(given), phase, f"{scope}: it has no count")
            skip((ksloc > 0) & unseen, phase, f"{scope}: it has 0 months in the field")
        if usable >= FEWEST_PROJECTS:
            counts[phase] = known
        else:
            warnings.append(
                f"{COUNTS[phase]} is usable for {usable} of {len(table)} projects, and "
                f"{FEWEST_PROJECTS} are needed, so it is not calibrated."
            )
    notes = list(map(one_for_all, reasons.values()))
    if not counts:
        message = (
            f"fewer than {FEWEST_PROJECTS} usable projects. Add projects that have a size and a "
            "count of defects, or use a survey or a lookup table."
        )
        raise InputError("\n".join([message, *notes]), table.source)
    warnings += notes
    rows = np.flatnonzero(~np.isnan(list(counts.values())).all(axis=0))
    return replace(history, counts=counts).only(rows), [skipped[key] for key in sorted(skipped)]
