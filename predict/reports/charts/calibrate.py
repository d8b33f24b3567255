"""The charts of a calibration."""

import numpy as np

from predict.calibration.result import Calibration, Placement
from predict.reports.charts.chart import BLACK, BLUE, GREEN, RED, Chart, Mark, Trace
from predict.reports.views.calibrate import size_unit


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
                "effective size (KSLOC)" if result.basis == "source" else "function points",
                f"defects per {size_unit(result.basis)}",
                [Trace("points", "", ksloc, model.past_densities)],
                log_x=True,
            ),
        ]
    return charts + (placement_charts(result.new_project) if result.new_project else [])


def placement_charts(placement: Placement) -> list[Chart]:
    charts = []
    for phase, place in placement.phases.items():
        past = np.sort(place.past_densities)
        percentiles = np.linspace(0, 100, len(past) + 2)[1:-1]
        title = f"The new project among the past {phase} densities"
        traces = [Trace("points", "past projects", past, percentiles)]
        marks = [Mark("vertical", "the new project", place.density, RED)]
        charts.append(
            Chart(title, f"defects per {size_unit(placement.basis)}", "percentile", traces, marks)
        )
    return charts
