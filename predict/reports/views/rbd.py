"""The rows of the RBD sheet, as a page."""

from predict.pipeline.rbd import RbdRows
from predict.reports.numbers import figure, probability
from predict.reports.page import Page


def rbd_page(rows: RbdRows) -> Page:
    page = Page("Rows for a reliability block diagram")
    page.table(
        ("name", "month", "scope", "failures per hour", "repair (h)", "availability"),
        [
            (
                *(row.name, str(row.month), row.scope),
                *map(figure, (row.failure_rate_per_hour, row.mttr_hours)),
                probability(row.availability),
            )
            for row in rows
        ],
        "lrl",
    )
    return page
