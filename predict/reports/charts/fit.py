"""The charts of fitted models."""

from collections.abc import Sequence

import numpy as np

from predict.growth.fit_result import Fit
from predict.growth.fitting import Fits
from predict.reports.charts.chart import Chart, Mark, Trace
from predict.reports.charts.failures import (
    MOST_CURVES,
    observed_failures,
    observed_rates,
    thinned,
    time_title,
    time_unit,
)
from predict.reports.charts.trend import laplace_chart, rate_against_count


def fit_charts(result: Fits) -> list[Chart]:
    """The recommended model and the next best few."""
    data, times = result.data, np.linspace(0, result.data.end, 201)[1:]
    ordered: Sequence[Fit] = sorted(result.fits, key=lambda fit: fit is not result.best)
    drawn = [(fit, fit.curve) for fit in ordered if fit.curve is not None][:MOST_CURVES]
    cumulative, intensity, residuals = [observed_failures(data)], [observed_rates(data)], []
    for colour, (fit, curve) in enumerate(drawn):
        name = fit.model if fit.status == "ok" else f"{fit.model} (its limit)"
        cumulative.append(Trace("line", name, times, curve.cumulative(times), colour))
        intensity.append(Trace("line", name, times, curve.intensity(times), colour))
        if fit.residuals is not None:
            residuals.append(
                Trace("line", name, thinned(data.times), thinned(fit.residuals), colour)
            )
    return [
        Chart("Failures and fitted curves", time_title(data), "failures so far", cumulative),
        Chart("Intensity", time_title(data), f"failures per {time_unit(data)}", intensity),
        Chart(
            "Residuals",
            time_title(data),
            "observed less fitted failures",
            residuals,
            [Mark("level", "", 0)],
        ),
        laplace_chart(result.trend),
        rate_against_count(data),
    ]
