"""The charts of a back-test."""

from predict.forecasting.backtest import COMBINED, Backtest, BacktestScore
from predict.reports.charts.chart import BLACK, BLUE, Chart, Trace
from predict.reports.charts.failures import MOST_CURVES, thinned
from predict.reports.views.forecast_cells import in_unit


def backtest_charts(backtest: Backtest) -> list[Chart]:
    shown = sorted(backtest, key=lambda score: score.model != COMBINED)[:MOST_CURVES]
    return [_against_observed(backtest, shown), _u_plot(shown)]


def _against_observed(backtest: Backtest, shown: list[BacktestScore]) -> Chart:
    rows, timed = list(map(float, backtest.rows)), backtest.data.kind == "times"
    traces = [Trace("points", "observed", rows, backtest.observed, BLACK)]
    traces += [Trace("line", s.model, rows, s.predicted, BLUE + at) for at, s in enumerate(shown)]
    return Chart(
        f"{'Median gap' if timed else 'Expected count'} predicted, against the observed",
        "row",
        in_unit("time between failures", backtest.data.unit) if timed else "failures",
        traces,
        log_y=timed,
    )


def _u_plot(shown: list[BacktestScore]) -> Chart:
    traces = [
        Trace("line", score.model, thinned(score.u_plot[0]), thinned(score.u_plot[1]), BLUE + at)
        for at, score in enumerate(shown)
    ]
    traces.append(Trace("dashes", "perfect", [0, 1], [0, 1], BLACK))
    title = "u-plot of one-step predictions"
    return Chart(title, "predicted probability u", "share of outcomes up to u", traces)
