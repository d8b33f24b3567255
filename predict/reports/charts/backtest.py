"""The charts of a back-test."""

from predict.forecasting.backtest import COMBINED, Backtest
from predict.reports.charts.chart import BLACK, BLUE, Chart, Trace
from predict.reports.charts.failures import MOST_CURVES, thinned


def backtest_charts(backtest: Backtest) -> list[Chart]:
    shown = sorted(backtest, key=lambda score: score.model != COMBINED)[:MOST_CURVES]
    traces = [
        Trace("line", score.model, thinned(score.u_plot[0]), thinned(score.u_plot[1]), BLUE + at)
        for at, score in enumerate(shown)
    ]
    traces.append(Trace("dashes", "perfect", [0, 1], [0, 1], BLACK))
    titles = (
        "u-plot of one-step predictions",
        "predicted probability u",
        "share of outcomes up to u",
    )
    return [Chart(*titles, traces)]
