"""The charts of a calibration on releases and their dated reports."""

from collections.abc import Sequence

import numpy as np

from predict.calibration.accuracy import LeftOut
from predict.calibration.releases.result import ReleaseCalibration
from predict.reports.charts.calibrate import placement_charts
from predict.reports.charts.chart import BLACK, BLUE, RED, Chart, Mark, Trace
from predict.reports.views.calibrate import size_unit


def release_charts(result: ReleaseCalibration) -> list[Chart]:
    numbers = {each.project: number for number, each in enumerate(result.releases, start=1)}
    x_title = f"release, numbered from {result.releases[0].project}"
    charts = [
        _prospective(name, phase.left_out, [numbers[r.project] for r in phase.left_out], x_title)
        for name, phase in reversed(result.phases.items())
        if phase.left_out
    ]
    middles = [(period.from_month + period.to_month) / 2 for period in result.profile]
    observed = [100 * period.observed_share_per_month for period in result.profile]
    fitted = [100 * period.fitted_share_per_month for period in result.profile]
    if middles:
        traces = [
            Trace("line", "fitted", middles, fitted),
            Trace("points", "observed", middles, observed, BLACK),
        ]
        y_title = "% of the defects a month"
        charts.append(
            Chart("When fielded defects are reported", "months in the field", y_title, traces)
        )
    sized = {numbers[r.project]: r.fielded_density for r in result.releases if r.fielded_density}
    charts.append(
        Chart(
            "Fielded density by release",
            x_title,
            f"defects per {size_unit(result.basis)}",
            [Trace("points", "estimated", list(sized), list(sized.values()), BLACK)],
            [Mark("level", "the next release", result.phases["fielded"].density, BLUE)],
        )
    )
    return charts + (placement_charts(result.new_project) if result.new_project else [])


def _prospective(phase: str, tested: Sequence[LeftOut], numbers: list[int], x_title: str) -> Chart:
    predicted, actual, low, high, held = (
        np.array([getattr(each, key) for each in tested])
        for key in ("predicted", "actual", "low", "high", "held")
    )
    x = np.array(numbers, dtype=float)
    traces = [
        Trace("band", "90% bounds", x, high, base=low),
        Trace("line", "predicted", x, predicted),
    ]
    traces += [
        Trace("points", name, x[which], actual[which], colour)
        for name, which, colour in (("observed", held, BLACK), ("outside the bounds", ~held, RED))
        if which.any()
    ]
    title = f"{phase.capitalize()} defects, predicted from earlier releases"
    return Chart(title, x_title, "defects so far", traces)
