"""Tables with several rows for one stretch of time: a series for each unit, or for each class."""

from collections.abc import Callable

import numpy as np

from predict.failures.reading.columns import Layout
from predict.failures.reading.values import never_fall, rises
from predict.failures.source_rows import Indices
from predict.files.tables import Column
from predict.files.tables.cells import text_of
from predict.files.tables.table import listed
from predict.formulas.arrays import Array
from predict.names import option

_MOST_COLUMNS_TRIED = 20


def _numbered(column: Column) -> Indices:
    """For each row, the number of its value, in the order in which the values first appear."""
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(column.cells))}
    return np.array([numbers[cell] for cell in column.cells], dtype=np.intp)


def series_column(
    layout: Layout, values: Array, holds: Callable[[Array, Array], bool]
) -> Column | None:
    """The column that parts the rows into series, such that `holds(firsts, steps)`.

    `firsts` has the first of the `values` in each series, and `steps` their changes within it.
    """
    units = layout.named("unit", "component")
    for column in sorted(layout.unused, key=lambda c: c not in units)[:_MOST_COLUMNS_TRIED]:
        if 1 < len(set(column.cells)) <= len(values) / 2:
            series = _numbered(column)
            order = np.argsort(series, kind="stable")
            is_first = np.diff(series[order], prepend=-1) > 0
            steps = np.diff(values[order], prepend=0.0)
            if holds(values[order][is_first], steps[~is_first]):
                return column
    return None


def choose_one(column: Column) -> str:
    """For an error: the remedy where a column parts the rows into series."""
    values = list(dict.fromkeys(map(text_of, column.cells)))
    return (
        f"Read one of {listed(values)} at a time, as with "
        f"{option('only', f'{column.name}={values[0]}')}."
    )


def check_one_clock(layout: Layout, column: Column, times: Array) -> None:
    """Refuse times that start again with each unit, naming the units."""
    falls = np.diff(times) < 0
    units = falls.any() and series_column(layout, times, lambda _, steps: bool(np.all(steps >= 0)))
    if units:
        raise column.error(
            int(falls.argmax()) + 1,
            f"this starts again for each value of {units.called}. {choose_one(units)}",
        )


def interleaves_series(layout: Layout) -> bool:
    """Whether the rows belong to several series, such as one for each component."""
    column = layout.get("time", "end", "period", "cumulative")
    if column is None or not column.is_numeric or interval_of_each_row(layout) is not None:
        return False
    if layout.kind == "counts" and column is not layout.get("cumulative"):
        return not rises(column)
    return not never_fall(column.numbers(never_fall))


def interval_of_each_row(layout: Layout) -> Indices | None:
    """Where an interval has a row for each severity or component: the index of each row's."""
    key = layout.get("period", "end", "time")
    classes = [c for c in (layout.get("severity"), layout.get("component")) if c]
    if layout.kind != "counts" or key is None or not classes or layout.get("cumulative"):
        return None
    pairs = set(zip(key.cells, *(column.cells for column in classes), strict=True))
    if not len(set(key.cells)) < len(pairs) == len(key.cells):
        return None
    intervals = _numbered(key)
    if np.any(np.diff(intervals) < 0) and key.is_numeric:  # one class after the other
        numbers = np.array(key.numbers(never_fall), dtype=float)
        intervals = np.unique(numbers, return_inverse=True)[1]
    for column in filter(None, map(layout.get, ("length", "gap", "hours", "end", "time", "begin"))):
        if len(set(zip(key.cells, column.cells, strict=True))) > len(set(key.cells)):
            return None  # they disagree on its time, so they are not one interval
    return intervals
