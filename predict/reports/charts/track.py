"""The charts of a prediction against observed failures."""

import numpy as np

from predict.reports.charts.chart import BLACK, BLUE, RED, SKY, Chart, Mark, Trace
from predict.reports.numbers import bounds_label
from predict.reports.views.track import phase_name
from predict.tracking.result import Tracking

_MOST_COMPONENTS = 20
_BAND_REACH = 2  # times the highest count; all of a wide band would flatten the counts


def tracking_charts(result: Tracking) -> list[Chart]:
    charts = [_by_month(result), _mttcf(result)]
    return [*charts, _by_component(result)] if len(result.components) > 1 else charts


def _by_month(result: Tracking) -> Chart:
    start, end, observed, predicted, low, high, updated = (
        np.array([getattr(period, key) for period in result.months])
        for key in ("start", "end", "observed", "predicted", "low", "high", "updated")
    )
    middle, length, level = (start + end) / 2, end - start, bounds_label(result.updated.confidence)
    traces = [
        Trace("points", "observed", middle, observed / length, BLACK),
        Trace("line", "predicted", middle, predicted / length, RED),
        Trace("band", f"its {level}", middle, high / length, RED, low / length),
        Trace("line", "updated", middle, updated / length, BLUE),
    ]
    since = f", from {result.data.start}" if result.data.start else ""
    axis = f"months of {phase_name(result)}{since}"
    reach = _BAND_REACH * np.max(np.array([observed, predicted]) / length, initial=0)
    top = float(reach) if (high / length > reach).any() and reach else None
    return Chart("Predicted against observed", axis, "failures a month", traces, top=top)


def _mttcf(result: Tracking) -> Chart:
    traces, level = [], bounds_label(result.updated.confidence)
    for name, prediction, colour in (
        ("before the failures", result.prior, RED),
        ("updated", result.updated, BLUE),
    ):
        series = prediction.total.in_field
        point, least, most = series.figures["mttcf_hours"]
        traces += [
            Trace("line", name, series.months, point, colour),
            Trace("band", f"{name}, {level}", series.months, most, colour, least),
        ]
    checks = result.updated.requirement.checks if result.updated.requirement else ()
    marks = [
        Mark("level", "required", check.required)
        for check in checks
        if (check.metric, check.of) == ("mttcf", "software")
    ]
    titles = "Mean time to critical failure", "month of operation", "MTTCF (h)"
    return Chart(*titles, traces, marks, log_y=True)


def _by_component(result: Tracking) -> Chart:
    ranked = sorted(result.components.items(), key=lambda item: -item[1].observed)
    names, shown = zip(*ranked[:_MOST_COMPONENTS], strict=True)
    rows = np.arange(len(names), dtype=float)
    median, low, high = np.array([(c.scale.median, c.scale.low, c.scale.high) for c in shown]).T
    traces = [
        Trace("rows", bounds_label(result.updated.confidence), high, rows, SKY, low, 0.4),
        Trace("points", "updated", median, rows, BLACK),
    ]
    marks = [Mark("vertical", "as predicted", 1.0, RED)]
    titles = "Defects by component", "updated over predicted", ""
    return Chart(*titles, traces, marks, log_x=True, row_names=names)
