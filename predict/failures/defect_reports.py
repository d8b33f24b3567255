"""A tracker's export as single reports, each with its date, its severity and its releases."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.failures.source_rows import Indices, values_by_row
from predict.files.dates import Order
from predict.files.tables.table import listed
from predict.formulas.arrays import Array
from predict.names import option


@dataclass(frozen=True, eq=False)
class DefectReports:
    """The reports that count as failures, in the order of the file."""

    days: Indices  # each one's date, as an ordinal
    severe: Array | None  # 1 or 0, and NaN if unrated; None if it is not known what is severe
    releases: list[tuple[str, ...]]  # as written; () for a blank
    column: str  # the name of the column of releases
    first_day: date
    last_day: date
    first_day_stated: bool  # by the user; else it is the day of the first report
    last_day_stated: bool
    stated_order: Order | None  # of day and month, as the user gave it


def defect_reports(data: FailureData, column: str | None = None) -> DefectReports:
    """The reports behind dated failure data. `column` names the releases that each affects."""
    rows = data.require_rows("telling the releases apart")
    table = rows.table
    if rows.days is None or data.start is None or data.days is None:
        raise InputError(
            "this needs a row for each report, with its date. Give a tracker's export.",
            table.header_place,
        )
    if column is None and not rows.release_columns:
        raise InputError(
            "no column tells the release in which each defect was found, such as "
            f'"Affects Version/s". The columns are {listed(table.names)}. Name it with '
            f"{option('release_column')}.",
            table.header_place,
        )
    found = rows.release_columns[0] if column is None else table.require_repeated(column)
    counted, by_row = np.flatnonzero(rows.failures), values_by_row(found)
    return DefectReports(
        days=rows.days[counted],
        severe=None if rows.severe is None else rows.severe[counted],
        releases=[by_row[row] for row in counted.tolist()],
        column=found.name,
        first_day=data.start,
        last_day=data.start + timedelta(math.ceil(data.days[-1]) - 1),
        first_day_stated=rows.first_day_stated,
        last_day_stated=rows.last_day_stated,
        stated_order=rows.stated_order,
    )
