"""Charts of what was predicted against what happened."""

import numpy as np

from predict.calibration.result import Calibration
from predict.reports.charts.chart import BLACK, BLUE, GREEN, RED, Chart, Trace
from predict.tracking.observed import Tracking


def tracking_charts(result: Tracking) -> list[Chart]:
    level = f"{100 * result.updated.confidence:g}% bounds"
    start, end, observed, predicted, low, high, updated = (
        np.array([list(vars(period).values()) for period in result.periods]).reshape(-1, 7).T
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


def calibration_charts(result: Calibration) -> list[Chart]:
    charts = []
    for phase, model in result.phases.items():
        predicted, actual, ksloc = (
            np.array([getattr(each, key) for each in model.left_out])
            for key in ("predicted", "actual", "ksloc")
        )
        held, zero = np.array([each.held for each in model.left_out]), actual == 0
        shown = np.where(zero, 0.5, actual)  # a logarithmic axis has no 0
        ends = np.array([min(predicted.min(), shown.min()), max(predicted.max(), shown.max())])
        groups = (
            ("within its 90% bounds", held & ~zero, BLUE),
            ("outside them", ~held & ~zero, RED),
            ("none, shown at 0.5", zero, GREEN),
        )
        traces = [
            Trace("points", name, predicted[which], shown[which], colour)
            for name, which, colour in groups
            if which.any()
        ]
        traces.append(Trace("dashes", "exact", ends, ends, BLACK))
        charts += [
            Chart(
                f"{phase.capitalize()} defects, each project left out",
                "predicted from the others (defects)",
                "observed (defects)",
                traces,
                log_x=True,
                log_y=True,
            ),
            Chart(
                f"{phase.capitalize()} density by size",
                "effective size (KSLOC)",
                "defects per KSLOC",
                [Trace("points", "", ksloc, model.past_densities)],
                log_x=True,
            ),
        ]
    return charts
