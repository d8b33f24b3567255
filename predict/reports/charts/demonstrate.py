"""The demonstration chart, and how each plan behaves at any true MTTF."""

import numpy as np

from predict.forecasting.demonstration.result import Demonstration
from predict.reports.charts.chart import BLACK, BLUE, GREEN, ORANGE, RED, Chart, Mark, Trace
from predict.reports.views.demonstrate import unit_label


def demonstration_charts(result: Demonstration) -> list[Chart]:
    result = result.for_display()
    unit, name = unit_label(result), result.metric.upper()
    accepting, lengths = [], []
    for label, plan, colour in (
        ("fixed length", result.fixed, ORANGE),
        ("sequential", result.sequential, BLUE),
    ):
        points = plan.operating_characteristic
        true = [point.true_mttf for point in points]
        accepting.append(Trace("line", label, true, [p.acceptance for p in points], colour))
        lengths.append(Trace("line", label, true, [p.expected_duration for p in points], colour))
    marks = [
        Mark("vertical", "to be shown", result.mttf, RED),
        Mark("vertical", "should pass", result.upper_mttf, GREEN),
    ]
    axis = f"true {name} ({unit})"
    return [
        _demonstration_chart(result),
        Chart("Operating characteristic", axis, "chance of accepting", accepting, marks),
        Chart("Expected length", axis, f"operating time ({unit})", lengths, marks),
    ]


def _demonstration_chart(result: Demonstration) -> Chart:
    rows = result.agreed.boundaries or ()
    accept = np.array([(b.accept_from, b.failures) for b in rows if b.accept_from is not None])
    reject = np.array([(b.reject_up_to, b.failures) for b in rows if b.reject_up_to is not None])
    reject = np.vstack([(0, reject[0, 1]), reject])  # so many failures reject, however early
    traces = [
        Trace("line", "reject on or above", reject[:, 0], reject[:, 1], RED),
        Trace(
            "line" if len(accept) > 1 else "points",
            "accept on or below",
            accept[:, 0],
            accept[:, 1],
            GREEN,
        ),
    ]
    if (data := result.data) is not None:
        times = np.concatenate([[0], data.times, [data.end]]) * result.exposure
        totals = np.cumsum(np.concatenate([[0], data.counts, [0]]))
        traces.append(Trace("steps", "observed", times, totals, BLACK))
        plan = result.agreed
        if plan.decided_at is not None and plan.decided_failures is not None:
            traces.append(Trace("points", "decided", [plan.decided_at], [plan.decided_failures]))
    failures = "critical failures" if result.metric == "mttcf" else "failures"
    return Chart("Demonstration chart", f"operating time ({unit_label(result)})", failures, traces)
