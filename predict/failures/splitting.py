"""Failure data split by the values of a column, such as the component."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.failures.source_rows import severe_share, values_by_row

Values = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Split:
    """The failures under each value of a column."""

    column: str
    values: dict[str, float]  # the failures that name each value, most first; "" is a blank
    combinations: dict[Values, float]  # the failures by all their values; these sum to the whole
    data: FailureData = field(repr=False)
    by_row: list[Values] = field(repr=False)

    def part(self, shares: Mapping[Values, float] | Collection[Values]) -> FailureData:
        """The failures of some `combinations`, or a share of each, on the whole's time axis."""
        data, rows = self.data, self.data.require_rows("splitting the failures")
        wanted = shares if isinstance(shares, Mapping) else dict.fromkeys(shares, 1.0)
        failures = rows.failures * [wanted.get(values, 0.0) for values in self.by_row]
        used = failures > 0
        counts = np.bincount(rows.positions[used], failures[used], data.rows).astype(float)
        part = replace(
            data,
            counts=counts,
            fixed=None,
            severe_share=severe_share(rows.severe, failures),
            source_rows=None,
            uncut=None,
        )
        if data.kind == "counts":
            return part
        if not part.has_whole_counts:
            raise InputError("a failure's time cannot be shared out. Give whole failures.")
        return part.take(np.flatnonzero(counts), covariates={})


def split_by(data: FailureData, column: str) -> Split:
    """Tally the failures by a column of the table from which the data were read."""
    rows = data.require_rows(f'splitting the failures by "{column}"')
    found = rows.table.require_repeated(column)
    by_row = values_by_row(found)
    combinations: Counter[Values] = Counter()
    for values, failures in zip(by_row, rows.failures.tolist(), strict=True):
        if failures:
            combinations[values] += failures
    by_value: Counter[str] = Counter()
    for values, failures in combinations.items():
        by_value.update(dict.fromkeys(values or ("",), failures))
    return Split(
        found.name, dict(by_value.most_common()), dict(combinations.most_common()), data, by_row
    )
