"""The charts of a prediction against observed failures."""

import numpy as np

from predict.reports.charts.chart import BLACK, BLUE, RED, Chart, Trace
from predict.reports.numbers import bounds_label
from predict.tracking.observed import Tracking


def tracking_charts(result: Tracking) -> list[Chart]:
    level = bounds_label(result.updated.confidence)
    start, end, observed, predicted, low, high, updated = (
        np.array([list(vars(period).values()) for period in result.months]).reshape(-1, 7).T
    )
    middle, length = (start + end) / 2, end - start
    by_month = [
        Trace("points", "observed", middle, observed / length, BLACK),
        Trace("line", "predicted", middle, predicted / length, RED),
        Trace("band", f"its {level}", middle, high / length, RED, low / length),
        Trace("line", "updated", middle, updated / length, BLUE),
    ]
    mttcf = []
    for name, prediction, colour in (
        ("predicted", result.prior, RED),
        ("updated", result.updated, BLUE),
    ):
        series = prediction.total.in_field
        point, least, most = series.figures["mttcf_hours"]
        mttcf += [
            Trace("line", name, series.months, point, colour),
            Trace("band", f"{name}, {level}", series.months, most, colour, least),
        ]
    phase = "test" if result.phase == "test" else "operation"
    return [
        Chart("Predicted against observed", f"months of {phase}", "failures a month", by_month),
        Chart(
            "Mean time to critical failure", "month of operation", "MTTCF (h)", mttcf, log_y=True
        ),
    ]
