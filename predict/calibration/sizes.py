"""The size columns of a history."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from predict.catalog.languages import ksloc_per_installed_kb, lines_per_function_point
from predict.catalog.provenance import Source
from predict.catalog.tables import default_size_weights, shipped_table
from predict.errors import InputError
from predict.files.schema import LARGEST_NUMBER
from predict.files.tables import Column, Table
from predict.formulas.arrays import Array
from predict.formulas.size import KSLOC_ORIGINS, cots_ksloc, effective_ksloc, function_point_ksloc
from predict.names import fold

KSLOC = ("ksloc", "effective_ksloc", "kloc")
ORIGINS = (*KSLOC_ORIGINS, "function_points", "cots_kb")
_SINGLE_LINES = ("sloc", "loc", "lines", "linesofcode")
_SMALLEST = 1e-9
_AGREEMENT = 0.01


@dataclass(frozen=True)
class Sizes:
    """Each row's effective KSLOC without its reused code (NaN if blank), and that code."""

    but_reused: Array
    reused: Array
    reuse_weight: float
    basis: str
    by_origin: bool
    columns: tuple[Column, ...]
    sources: tuple[Source, ...]


def amounts(column: Column, what: str) -> Array:
    """A column of numbers that cannot be negative. NaN is blank."""
    values = np.array(column.numbers(), dtype=float)
    for row, cell in enumerate(column.cells):
        value = values[row]
        if value < 0:
            raise column.error(row, f"a {what} cannot be negative. Correct {value:g}.")
        if value > LARGEST_NUMBER or 0 < value < _SMALLEST or str(cell).endswith("%"):
            raise column.error(row, f"{cell} cannot be a {what}. Correct it.")
    return values


def read_sizes(table: Table, languages: Sequence[str], warnings: list[str]) -> Sizes:
    """Sizes from `ksloc`, or from the columns by origin. A row may use either."""
    total = table.find(*KSLOC)
    origins = {key: column for key in ORIGINS if (column := table.find(key, f"{key}_ksloc"))}
    if total:
        # Beside `ksloc`, a column such as "reused" that holds yes and no is a factor.
        origins = {key: column for key, column in origins.items() if column.is_numeric}
    elif not origins:
        total = table.require(KSLOC[0])
    columns = (*origins.values(), *([total] if total else []))
    for column in columns:
        if fold(column.unit) in _SINGLE_LINES:
            raise InputError(
                f'column "{column.name}": sizes are in thousands of lines. Divide them by 1000, '
                "and correct the name.",
                table.header_place,
            )
    given = {key: amounts(column, "size") for key, column in origins.items()}
    if _only_function_points(given, total, languages):
        points = given["function_points"]
        weight = default_size_weights()["reused"]
        return Sizes(points, np.zeros(len(table)), weight, "function_points", True, columns, ())
    by_origin = {key: np.zeros(len(table)) for key in (*KSLOC_ORIGINS, "cots")}
    sources: dict[Source, None] = {}
    blank = np.ones(len(table), dtype=bool)
    for key, values in given.items():
        blank &= np.isnan(values)
        for row in np.flatnonzero(values > 0).tolist():
            try:
                origin, ksloc, source = _as_ksloc(key, values[row], languages[row] or None)
            except InputError as error:
                raise origins[key].error(row, str(error)) from None
            by_origin[origin][row] += ksloc
            used = (shipped_table("size-weights").source_of(origin), source)
            sources |= dict.fromkeys(replace(each, rows=()) for each in used if each)
    if "new" in given and not total:
        # A blank elsewhere usually means none, but new code is most of the size.
        sizes = [given[key] for key in ("new", "function_points", "cots_kb") if key in given]
        blank |= np.isnan(sizes).all(axis=0)
    for key, values in given.items():
        if gaps := np.flatnonzero(np.isnan(values) & ~blank).tolist():
            more = f", here and in {len(gaps) - 1} more of the rows" if len(gaps) > 1 else ""
            warnings.append(
                f'{table.place(gaps[0])}: "{origins[key].name}" is blank and counts as 0{more}. '
                "Write 0 if that is right."
            )
    weights = default_size_weights()
    reused = by_origin.pop("reused")
    but_reused = np.where(blank, np.nan, effective_ksloc(by_origin, weights))
    if total:
        stated = amounts(total, "size")
        _check_agreement(total, stated, but_reused + weights["reused"] * reused)
        but_reused = np.where(blank, stated, but_reused)
    weight = weights["reused"]
    return Sizes(but_reused, reused, weight, "source", bool(origins), columns, tuple(sources))


def _only_function_points(
    given: Mapping[str, Array], total: Column | None, languages: Sequence[str]
) -> bool:
    """Whether they are the only size, and some cannot be converted: they are then the basis."""
    if total or {key for key, values in given.items() if (values > 0).any()} != {"function_points"}:
        return False
    known = shipped_table("function-points").rows
    return any(
        languages[row] not in known for row in np.flatnonzero(given["function_points"] > 0).tolist()
    )


def _as_ksloc(key: str, amount: float, language: str | None) -> tuple[str, float, Source | None]:
    if key == "function_points":
        lines, source = lines_per_function_point(language)
        return "new", function_point_ksloc(amount, lines), source
    if key == "cots_kb":
        per_kb, source = ksloc_per_installed_kb(language)
        return "cots", cots_ksloc(amount, per_kb), source
    return key, amount, None


def _check_agreement(total: Column, stated: Array, summed: Array) -> None:
    for row in np.flatnonzero(abs(stated - summed) > _AGREEMENT * summed):
        raise total.error(
            int(row),
            f"{stated[row]:g} is not the effective size that the columns by origin give, "
            f"{summed[row]:g}. Keep one of the two: remove, rename or ignore the other.",
        )
