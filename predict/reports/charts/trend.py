"""The charts of a trend."""

import numpy as np

from predict.growth.trend import CRITICAL, Trend
from predict.reports.charts.chart import BLACK, GREEN, ORANGE, RED, SKY, Chart, Mark, Trace
from predict.reports.charts.failures import observed_failures, thinned, time_title, time_unit
from predict.reports.numbers import figure

_PHASE_COLOURS = {"growth": SKY, "decay": ORANGE}


def trend_charts(trend: Trend) -> list[Chart]:
    data = trend.data
    mean_of = {
        "gaps": f"mean gap so far ({time_unit(data)})",
        "counts": "mean failures per interval so far",
        "rates": f"mean failures per {time_unit(data)} so far",
    }
    mean = Trace("line", "", thinned(data.times), thinned(trend.running_mean))
    return [
        Chart("Failures", time_title(data), "failures so far", [observed_failures(data)]),
        laplace_chart(trend),
        Chart("Running mean", time_title(data), mean_of[trend.running_mean_of], [mean]),
        rate_against_count(trend),
    ]


def laplace_chart(trend: Trend) -> Chart:
    marks = [Mark("level", "no trend between these", side * CRITICAL) for side in (-1, 1)]
    marks += [
        Mark("stretch", phase.verdict, phase.start, _PHASE_COLOURS[phase.verdict], phase.end)
        for phase in trend.phases
        if phase.verdict in _PHASE_COLOURS
    ]
    series = Trace(
        "line", "Laplace factor", thinned(trend.data.times), thinned(trend.laplace_series)
    )
    return Chart(
        "Laplace factor and phases",
        time_title(trend.data),
        "Laplace factor so far",
        [series],
        marks,
    )


def rate_against_count(trend: Trend) -> Chart:
    data, line = trend.data, trend.line
    # The first few ratios are wild, and would squeeze the rest against the axis.
    later = (data.times > 0) & (np.cumsum(data.counts) >= min(0.05 * data.failures, 5))
    found = np.cumsum(data.counts)[later]
    traces = [
        Trace("points", "observed", thinned(found / data.times[later]), thinned(found), BLACK)
    ]
    if line is not None:
        below = ", below those found" * (line.total < data.failures)
        traces += [
            Trace("line", "line fitted to all rows", [0, line.lambda0], [line.total, 0]),
            Trace("points", f"N0 = {figure(line.total, 4)}{below}", [0], [line.total], RED),
            Trace("points", f"lambda0 = {figure(line.lambda0)}", [line.lambda0], [0], GREEN),
        ]
    x_title = f"n/t (failures per {time_unit(data)})"
    return Chart("n against n/t", x_title, "n (failures so far)", traces)
