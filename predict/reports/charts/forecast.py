"""The charts of a forecast."""

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.result import Forecast
from predict.reports.charts.backtest import backtest_charts
from predict.reports.charts.chart import RED, Chart, Mark, Trace
from predict.reports.charts.failures import observed_failures, observed_rates, time_title, time_unit
from predict.reports.numbers import bounds_label


def forecast_charts(result: Forecast) -> list[Chart]:
    data = result.data or FailureData("times", np.empty(0), np.empty(0), result.now, result.unit)
    periods, level = result.periods, bounds_label(result.confidence)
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
    if result.data:
        fan, ahead = [observed_failures(data), *fan], [observed_rates(data), *ahead]
    goal = [Mark("level", "objective", result.objective.rate, RED)] if result.objective else []
    charts = [
        Chart("Forecast", time_title(data), "failures so far", fan),
        Chart(
            "Failures by period", time_title(data), f"failures per {time_unit(data)}", ahead, goal
        ),
    ]
    return [*charts, *backtest_charts(result.backtest)] if result.backtest else charts
