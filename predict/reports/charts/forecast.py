"""The charts of a forecast."""

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.result import Forecast, PileUp
from predict.forecasting.validation import Validation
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
    if result.validation:
        charts.append(_validation(data, result.validation, level))
    if result.pile_up:
        charts.append(_pile_up(result.pile_up, level))
    return [*charts, *backtest_charts(result.backtest)] if result.backtest else charts


def _validation(data: FailureData, tested: Validation, level: str) -> Chart:
    times = data.end + np.array([0, *(point.stop for point in tested.points)])
    rows = [(p.observed, p.forecast.median, p.forecast.low, p.forecast.high) for p in tested.points]
    later, median, low, high = data.failures + np.array([(0, 0, 0, 0), *rows], dtype=float).T
    traces = [
        observed_failures(data),
        Trace("points", "held out", times[1:], later[1:], RED),
        Trace("line", "median forecast", times, median),
        Trace("band", level, times, high, base=low),
    ]
    return Chart(
        "Forecast against the held-out failures", time_title(data), "failures so far", traces
    )


def _pile_up(pile: PileUp, level: str) -> Chart:
    rows = [(m.month, m.defects.median, m.defects.low, m.defects.high) for m in pile.months]
    months, median, low, high = np.array(rows, dtype=float).T
    traces = [Trace("line", "median", months, median), Trace("band", level, months, high, base=low)]
    return Chart("Pile-up if it shipped today", "month of operation", "defects a month", traces)
