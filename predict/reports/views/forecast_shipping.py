"""What `predict forecast` says of shipping today."""

from predict.forecasting.result import Forecast
from predict.reports.numbers import bounds_label, count, figure
from predict.reports.page import Page
from predict.reports.views.forecast_cells import cells, figure_rows


def add_shipment(page: Page, result: Forecast) -> None:
    if (shipped := result.shipment) is None:
        return
    in_test = result.phase == "test"
    rows = {
        "person-hours to fix all that remain": shipped.fix_hours,
        f"failures in the {'first' if in_test else 'next'} month": shipped.first_month,
        "maintainers to keep up with those": shipped.maintainers,
    }
    if not any(rows.values()):
        return
    page.heading(
        "If it shipped today, and were used as it has been tested" if in_test else "Maintenance"
    )
    page.table(("", "median", bounds_label(result.confidence), "mean"), figure_rows(rows))
    if tracked := shipped.tracked_first_month:
        median, bounds, _ = cells(tracked)
        page.text(
            f"predict track gives {median} ({bounds}) for the first month. It lets the planned "
            "test finish, and spreads the defects then left over the project's growth period. The "
            "figure above stops the test today, and takes each hour in the field to be as hard on "
            "the software as an hour of test."
        )


def add_pile_up(page: Page, result: Forecast) -> None:
    if (pile := result.pile_up) is None:
        return
    page.heading("The pile-up of defects if it shipped today")
    page.text(
        "The remaining defects show on the project's growth profile, and its later releases add "
        f"their predicted defects. The warranty covers {count(pile.warranty_months, 'month')} from "
        "today. The bounds are those of the remaining defects alone."
    )
    if result.shipment and result.shipment.first_month:
        page.text(
            "These figures differ from those above, which let defects show at the pace of the "
            "test. If the field will be as hard on the software as the test is, go by those."
        )
    own, priced = pile.schedules[0], pile.schedules[0].warranty_cost is not None
    staffed = own.peak_staff is not None
    header = ["releases", "peak month", "defects", *["staff"] * staffed]
    header += [f"warranty {'cost' if priced else 'failures'}", bounds_label(result.confidence)]
    page.table(
        header,
        (
            (
                f"every {count(each.spacing, 'month')}" if each.spacing else "as planned",
                str(each.peak_month),
                figure(each.peak_defects),
                *[figure(each.peak_staff)] * staffed,
                *cells(each.warranty_cost or each.warranty_failures)[:2],
            )
            for each in pile.schedules
        ),
    )
    if len(pile.schedules) > 1:
        page.text("A wider spacing lowers the peak and puts failures off. It does not remove any.")
    if overrun := next((month for month in pile.months if (month.backlog or 0.0) > 1e-9), None):
        page.text(f"As planned, the maintainers are overrun in month {overrun.month}.", "bad")
