"""The RBD sheet as CSV."""

import csv
import io
import math
from collections.abc import Iterable
from dataclasses import astuple, fields

from predict.pipeline.rbd import RbdRow
from predict.reports.page import printable


def rbd_csv(rows: Iterable[RbdRow]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.name for column in fields(RbdRow))
    writer.writerows(map(_cell, astuple(row)) for row in rows)
    # Excel needs the byte-order mark for names beyond ASCII; plain files go without.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _cell(value: str | float) -> str | float:
    if isinstance(value, str):
        # A spreadsheet would run such a name as a formula.
        return f"'{printable(value)}" if value[:1] in "=+-@\t" else printable(value)
    return value if math.isfinite(value) else ""
