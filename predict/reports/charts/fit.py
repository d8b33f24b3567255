"""The charts of fitted models."""

from collections.abc import Sequence

import numpy as np

from predict.failures.data import FailureData
from predict.growth.evaluation import Evaluation
from predict.growth.fit_result import Fit
from predict.growth.fitting import Fits
from predict.reports.charts.chart import BLACK, Chart, Mark, Trace
from predict.reports.charts.failures import (
    MOST_CURVES,
    observed_failures,
    observed_rates,
    thinned,
    time_title,
    time_unit,
)
from predict.reports.charts.trend import laplace_chart, rate_against_count

_FAR_BEYOND = 100


def fit_charts(result: Fits) -> list[Chart]:
    """The recommended model and the next best few."""
    ordered = sorted(result.fits, key=lambda fit: fit is not result.best)
    return [*_fitted_charts(ordered), laplace_chart(result.trend), rate_against_count(result.trend)]


def one_fit_charts(fit: Fit) -> list[Chart]:
    return _fitted_charts([fit])


def evaluation_charts(result: Evaluation) -> list[Chart]:
    """The intensity against the failures so far, at each state and on the way there."""
    states, unit = result.states, result.unit or "unit of time"
    found, rates = [each.failures for each in states], [each.intensity for each in states]
    traces = [Trace("points", "as asked", found, rates, BLACK)]
    if end := max(each.time or 0.0 for each in states):
        curve = max((each.curve for each in states), key=lambda curve: curve.end)
        times = np.linspace(0, end, 201)
        traces.append(
            Trace("line", result.model.name, curve.cumulative(times), curve.intensity(times))
        )
    return [Chart("Intensity", "failures so far", f"failures per {unit}", traces)]


def _fitted_charts(fits: Sequence[Fit]) -> list[Chart]:
    data = fits[0].data
    times = np.linspace(0, data.end, 201)[1:]
    drawn = [(fit, fit.curve) for fit in fits if fit.curve is not None][:MOST_CURVES]
    cumulative, intensity, residuals = [observed_failures(data)], [observed_rates(data)], []
    mttf = [_observed_gaps(data)]
    for colour, (fit, curve) in enumerate(drawn):
        name, rates = fit.model, curve.intensity(times)
        # An MTTF far beyond the test would squeeze the gaps against the axis.
        shown = np.where(rates > 1 / (_FAR_BEYOND * data.end), rates, np.nan)
        mttf.append(Trace("line", name, times, 1 / shown, colour))
        cumulative.append(Trace("line", name, times, curve.cumulative(times), colour))
        intensity.append(Trace("line", name, times, rates, colour))
        if fit.residuals is not None:
            residuals.append(
                Trace("line", name, thinned(data.times), thinned(fit.residuals), colour)
            )
    gap_title = time_title(data).replace("time", "time between failures", 1)
    return [
        Chart("Failures and fitted curves", time_title(data), "failures so far", cumulative),
        Chart("Intensity", time_title(data), f"failures per {time_unit(data)}", intensity),
        Chart("Fitted MTTF and observed gaps", time_title(data), gap_title, mttf, log_y=True),
        Chart(
            "Residuals",
            time_title(data),
            "observed less fitted failures",
            residuals,
            [Mark("level", "", 0)],
        ),
    ]


def _observed_gaps(data: FailureData) -> Trace:
    """Each gap at the failure that ends it; for counts, each interval's mean gap at its middle."""
    shown = (data.gaps > 0) & (data.counts > 0)
    times = (data.times - data.gaps / 2 * (data.kind == "counts"))[shown]
    label = "observed gaps" if data.kind == "times" else "observed mean gaps"
    gaps = data.gaps[shown] / data.counts[shown]
    return Trace("points", label, thinned(times), thinned(gaps), BLACK)
