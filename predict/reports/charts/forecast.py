"""The charts of a forecast and its back-test."""

import numpy as np

from predict.forecasting.backtest import Backtest
from predict.forecasting.result import Forecast
from predict.reports.charts.chart import BLACK, BLUE, RED, Chart, Mark, Trace
from predict.reports.charts.failures import (
    MOST_CURVES,
    observed_failures,
    observed_rates,
    thinned,
    time_title,
    time_unit,
)


def forecast_charts(result: Forecast, backtest: Backtest | None) -> list[Chart]:
    data, periods, level = result.data, result.periods, f"{100 * result.confidence:g}% bounds"
    times = data.end + np.array([0, *(period.stop for period in periods)])
    figures = [
        (0, 0, 0),
        *((p.cumulative.median, p.cumulative.low, p.cumulative.high) for p in periods),
    ]
    median, low, high = data.failures + np.array(figures, dtype=float).T
    fan = [
        Trace("line", "median forecast", times, median),
        Trace("band", level, times, high, base=low),
    ]
    rates = np.array(
        [(p.failures.point, p.failures.low, p.failures.high) for p in periods], dtype=float
    )
    mean, least, most = np.repeat(rates.reshape(-1, 3).T / np.diff(times), 2, axis=1)
    steps = np.repeat(times, 2)[1:-1]
    ahead = [Trace("line", "expected", steps, mean), Trace("band", level, steps, most, base=least)]
    if data.end:
        fan, ahead = [observed_failures(data), *fan], [observed_rates(data), *ahead]
    goal = (
        [Mark("level", "objective", result.to_objective.rate, RED)] if result.to_objective else []
    )
    charts = [
        Chart("Forecast", time_title(data), "failures so far", fan),
        Chart(
            "Failures by period", time_title(data), f"failures per {time_unit(data)}", ahead, goal
        ),
    ]
    return [*charts, _u_plot(backtest)] if backtest else charts


def _u_plot(backtest: Backtest) -> Chart:
    shown = sorted(backtest.scores, key=lambda score: score.model != "combined")[:MOST_CURVES]
    traces = [
        Trace("line", score.model, thinned(score.u_plot[0]), thinned(score.u_plot[1]), BLUE + at)
        for at, score in enumerate(shown)
    ]
    traces.append(Trace("dashes", "perfect", [0, 1], [0, 1], BLACK))
    return Chart(
        "u-plot of one-step predictions",
        "predicted probability u",
        "share of outcomes up to u",
        traces,
    )
