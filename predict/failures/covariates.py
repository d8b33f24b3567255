"""Other columns of a failure file, with a value for each interval or gap."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.failures.source_rows import SourceRows
from predict.files.tables import Column
from predict.formulas.arrays import Array
from predict.names import choose, find, option

_YES_OR_NO = {"yes": 1.0, "true": 1.0, "no": 0.0, "false": 0.0, "": np.nan}


def with_covariates(data: FailureData, names: str | Iterable[str]) -> FailureData:
    """The data with just these covariates, taken from the file's columns where they are new."""
    found: dict[str, Array] = {}
    for name in [names] if isinstance(names, str) else names:
        rows = data.source_rows
        if find(name, data.covariates) or (rows is None and data.covariates):
            name = choose(name, data.covariates, "covariate", option("covariates"))
            found[name] = data.covariates[name]
        else:
            rows = data.require_rows(f'the covariate "{name}"')
            column = rows.table.require(name)
            if column is rows.count_column:
                raise InputError(
                    f"{column.called} holds the failures themselves. Name another column.",
                    option("covariates"),
                )
            found[column.name] = _by_interval(column, rows, data)
    return replace(data, covariates=found)


def _numbers(column: Column) -> Array:
    """A column of yes and no counts as 1 and 0."""
    words = [text.lower() for text in column.texts()]
    if not column.is_numeric and set(words) <= _YES_OR_NO.keys():
        return np.array([_YES_OR_NO[word] for word in words])
    return np.array(column.numbers(), dtype=float)


def _by_interval(column: Column, rows: SourceRows, data: FailureData) -> Array:
    used = np.flatnonzero((rows.positions >= 0) & rows.takes_time)
    values, positions = _numbers(column)[used], rows.positions[used]
    if np.isnan(values).any():
        raise column.error(
            int(used[np.isnan(values).argmax()]),
            "the covariate is missing, and a blank is not a zero. Fill it in.",
        )
    by_interval = np.full(data.rows, np.nan)
    by_interval[positions[::-1]] = values[::-1]
    if (differs := by_interval[positions] != values).any():
        shared = "interval" if data.kind == "counts" else "time between two failures"
        raise column.error(
            int(used[differs.argmax()]),
            f"this row and an earlier one lie in the same {shared}, and their covariates differ. "
            "Give counts, with one row for each interval.",
        )
    if data.rows > 1 and np.isnan(by_interval[-1]):
        by_interval[-1] = by_interval[-2]  # the interval that a later end of observation adds
    if np.isnan(by_interval).any():
        raise InputError(
            f"interval {data.first_row + np.isnan(by_interval).argmax()} has no row, so "
            f"{column.called} has no value for it. Give every interval a row, with its count.",
            rows.table.source,
        )
    return by_interval
