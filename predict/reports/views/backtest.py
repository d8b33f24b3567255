"""What `predict forecast --backtest` adds."""

import math

from predict.forecasting.backtest import Backtest
from predict.reports.numbers import count, figure
from predict.reports.page import Page
from predict.reports.views.failures import show_reading

_ERRORS = {
    "times": "the median factor between the predicted median gap and the real one",
    "counts": "the mean distance between the expected count and the real one",
}


def backtest_page(result: Backtest) -> Page:
    page = Page("Back-test")
    show_reading(page, result.data)
    add_backtest(page, result)
    page.bullets("Warnings", (each for each in result.warnings if each not in result.data.doubts))
    return page


def add_backtest(page: Page, result: Backtest) -> None:
    seen = "all the rows" if result.window is None else f"the {result.window} rows"
    page.text(
        f"{count(len(result.rows), 'row')} from {result.rows[0]} to {result.rows[-1]}, each "
        f"predicted from {seen} before it."
    )
    page.table(
        ("model", "log-lik.", "u-plot", "bias", "error", "stand-ins"),
        (
            (
                score.model,
                _log(score.log_likelihood),
                f"{score.u_distance:.3f}",
                score.bias or "",
                figure(score.error),
                str(score.stand_ins or ""),
            )
            for score in result
        ),
    )
    page.text(
        "The log-likelihood is prequential: higher is better, and a lead of under 2 means little. "
        f"A u-plot distance above {result.u_critical:.3f} shows bias at the 5% level. The error "
        f"is {_ERRORS[result.data.kind]}. Stand-ins are the steps at which a model had no usable "
        'fit or limit, and a constant rate stood in. "combined" is the default combination.'
    )


def _log(value: float) -> str:
    if not math.isfinite(value):
        return "ruled out"
    return f"{value:,.1f}" if abs(value) < 1e7 else figure(value)
