"""The charts of failure data: trend, fits and forecasts."""

from collections.abc import Sequence

import numpy as np

from predict.growth.data import Array, FailureData
from predict.growth.fit_result import Fit
from predict.growth.fitting import Fits
from predict.growth.forecast.backtest import Backtest
from predict.growth.forecast.result import Forecast
from predict.growth.trend import Trend
from predict.reports.charts.chart import BLACK, BLUE, ORANGE, RED, SKY, Chart, Mark, Trace

_MOST_POINTS = 1000
_MOST_CURVES = 4
_RATE_PERIODS = 20
_LAPLACE_LIMIT = 1.96
_PHASE_COLOURS = {"growth": SKY, "decay": ORANGE}


def _unit(data: FailureData) -> str:
    return data.unit or "unit of time"


def _time(data: FailureData) -> str:
    return f"time ({data.unit}s)" if data.unit else "time (the data's own unit)"


def _thinned(values: Array) -> Array:
    kept = np.linspace(0, len(values) - 1, min(len(values), _MOST_POINTS)).round().astype(int)
    return np.asarray(values[kept])


def _observed(data: FailureData) -> Trace:
    times, found = _thinned(data.times), _thinned(np.cumsum(data.counts))
    if data.kind == "counts":
        return Trace("points", "observed", times, found, BLACK)
    return Trace("steps", "observed", [0, *times, data.end], [0, *found, data.failures], BLACK)


def _observed_rates(data: FailureData) -> Trace:
    """Failures over time, in up to twenty periods that split no interval."""
    edges = np.linspace(0, data.end, _RATE_PERIODS + 1)
    if data.kind == "counts":
        ends = data.times[np.searchsorted(data.times, edges[1:]).clip(max=len(data.times) - 1)]
        edges = np.unique([0, *ends])
    period = (np.searchsorted(edges, data.times) - 1).clip(0, len(edges) - 2)
    rates = np.bincount(period, data.counts, len(edges) - 1) / np.diff(edges)
    return Trace("points", "observed, by period", (edges[1:] + edges[:-1]) / 2, rates, BLACK)


def trend_charts(trend: Trend) -> list[Chart]:
    data = trend.data
    mean_of = {
        "gaps": f"mean gap so far ({_unit(data)})",
        "counts": "mean failures per interval so far",
        "rates": f"mean failures per {_unit(data)} so far",
    }
    mean = Trace("line", "", _thinned(data.times), _thinned(trend.running_mean))
    return [
        Chart("Failures", _time(data), "failures so far", [_observed(data)]),
        _laplace_chart(trend),
        Chart("Running mean", _time(data), mean_of[trend.running_mean_of], [mean]),
        _rate_against_count(data),
    ]


def _laplace_chart(trend: Trend) -> Chart:
    marks = [Mark("level", "no trend between these", side * _LAPLACE_LIMIT) for side in (-1, 1)]
    marks += [
        Mark("stretch", phase.verdict, phase.start, _PHASE_COLOURS[phase.verdict], phase.end)
        for phase in trend.phases
        if phase.verdict in _PHASE_COLOURS
    ]
    series = Trace(
        "line", "Laplace factor", _thinned(trend.data.times), _thinned(trend.laplace_series)
    )
    return Chart(
        "Laplace factor and phases", _time(trend.data), "Laplace factor so far", [series], marks
    )


def _rate_against_count(data: FailureData) -> Chart:
    # The first few ratios are wild, and would squeeze the rest against the axis.
    later = (data.times > 0) & (np.cumsum(data.counts) >= min(0.05 * data.failures, 5))
    found = np.cumsum(data.counts)[later]
    points = Trace("points", "", _thinned(found / data.times[later]), _thinned(found))
    return Chart(
        "n against n/t", f"n/t (failures per {_unit(data)})", "n (failures so far)", [points]
    )


def fit_charts(result: Fits) -> list[Chart]:
    """The recommended model and the next best few."""
    data, times = result.data, np.linspace(0, result.data.end, 201)[1:]
    ordered: Sequence[Fit] = sorted(result.fits, key=lambda fit: fit is not result.best)
    drawn = [(fit, fit.curve) for fit in ordered if fit.curve is not None][:_MOST_CURVES]
    cumulative, intensity, residuals = [_observed(data)], [_observed_rates(data)], []
    for colour, (fit, curve) in enumerate(drawn):
        name = fit.model if fit.status == "ok" else f"{fit.model} (its limit)"
        cumulative.append(Trace("line", name, times, curve.cumulative(times), colour))
        intensity.append(Trace("line", name, times, curve.intensity(times), colour))
        if fit.residuals is not None:
            residuals.append(
                Trace("line", name, _thinned(data.times), _thinned(fit.residuals), colour)
            )
    return [
        Chart("Failures and fitted curves", _time(data), "failures so far", cumulative),
        Chart("Intensity", _time(data), f"failures per {_unit(data)}", intensity),
        Chart(
            "Residuals",
            _time(data),
            "observed less fitted failures",
            residuals,
            [Mark("level", "", 0)],
        ),
        _laplace_chart(result.trend),
        _rate_against_count(data),
    ]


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
        fan, ahead = [_observed(data), *fan], [_observed_rates(data), *ahead]
    goal = (
        [Mark("level", "objective", result.to_objective.rate, RED)] if result.to_objective else []
    )
    charts = [
        Chart("Forecast", _time(data), "failures so far", fan),
        Chart("Failures by period", _time(data), f"failures per {_unit(data)}", ahead, goal),
    ]
    return [*charts, _u_plot(backtest)] if backtest else charts


def _u_plot(backtest: Backtest) -> Chart:
    shown = sorted(backtest.scores, key=lambda score: score.model != "combined")[:_MOST_CURVES]
    traces = [
        Trace("line", score.model, _thinned(score.u_plot[0]), _thinned(score.u_plot[1]), BLUE + at)
        for at, score in enumerate(shown)
    ]
    traces.append(Trace("dashes", "perfect", [0, 1], [0, 1], BLACK))
    return Chart(
        "u-plot of one-step predictions",
        "predicted probability u",
        "share of outcomes up to u",
        traces,
    )
