"""The RBD sheet as CSV."""

import csv
import io
import math
from dataclasses import astuple, fields

from predict.reports import review
from predict.reports.page import printable
from predict.tracking.export_content import ExportContent


def rbd_sheet_csv(content: ExportContent) -> bytes:
    """Every row ends with the project's verdict and doubts, since a table has no other place."""
    text, said = io.StringIO(), (review.verdict_line(content), " ".join(content.doubts))
    writer = csv.writer(text)
    writer.writerow([*(column.name for column in fields(content.rows[0])), "verdict", "doubts"])
    writer.writerows(map(_cell, (*astuple(row), *said)) for row in content.rows)
    # Excel needs the byte-order mark for names beyond ASCII; plain files go without.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _cell(value: str | float) -> str | float:
    if isinstance(value, str):
        # A spreadsheet would run such a name as a formula.
        return f"'{printable(value)}" if value.startswith((*"=+-@\t",)) else printable(value)
    return value if math.isfinite(value) else ""
