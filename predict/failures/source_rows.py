"""The rows of the table behind failure data, for questions about its other columns."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from predict.formulas.arrays import Array

if TYPE_CHECKING:
    from predict.files.dates import Order
    from predict.files.tables import Column, Table

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Scripts write a list into one cell as Python or JSON prints it.
_PRINTED_LIST = re.compile(r"""\[(?:['"{]|\w+\(name=|\]$)""")
_NAME_IN_LIST = re.compile(r"""\bname['"]?[:=] ?['"]([^'"]*)""")


@dataclass(frozen=True, eq=False)
class SourceRows:
    """Each array has an entry for each row of the table."""

    table: "Table"
    failures: Array  # those that count; 0 for a row that is left out
    positions: Indices  # the index in the data's `times` of its interval or gap; -1 if it has none
    takes_time: Mask  # False for an interval of no length, which was merged with another
    severe: Array | None  # 1 or 0, and NaN if unrated; None if it is not known what is severe
    days: Indices | None  # its date as an ordinal, if each row is one dated report
    first_day_stated: bool
    last_day_stated: bool
    stated_order: "Order | None"  # of day and month, as the user gave it
    count_column: "Column | None"
    release_columns: tuple["Column", ...]  # those that may hold the release, the likeliest first


def severe_share(severe: Array | None, failures: Array) -> float | None:
    """The severe share of the rated failures, given each row's flag and failures."""
    if severe is None or not (rated := failures @ ~np.isnan(severe)):
        return None
    return float(failures @ np.nan_to_num(severe) / rated)


def values_in(text: str) -> list[str]:
    """The values in one cell, such as its labels."""
    values = re.split(r"[,;]", text)
    if _PRINTED_LIST.match(text) and text.endswith("]"):
        values = _NAME_IN_LIST.findall(text) or [value.strip("[]'\" ") for value in values]
    return [value.strip() for value in values if value.strip()]


def values_by_row(column: "Column") -> list[tuple[str, ...]]:
    """Each row's values in a column and its namesakes, as Jira repeats one for each value."""
    rows = list(zip(*(each.texts() for each in column.namesakes), strict=True))
    split = {
        texts: tuple(dict.fromkeys(value for text in texts for value in values_in(text)))
        for texts in set(rows)
    }
    return [split[texts] for texts in rows]
