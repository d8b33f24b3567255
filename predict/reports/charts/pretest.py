"""The chart of the estimates before testing."""

import numpy as np

from predict.growth.pretest import Pretest
from predict.reports.charts.chart import Chart, Mark, Trace


def pretest_charts(result: Pretest) -> list[Chart]:
    times = np.linspace(0, result.cpu_time or 3 / result.exponential.beta1, 201)
    traces = [
        Trace("line", name, times, curve.intensity(times), colour)
        for colour, (name, curve) in enumerate(result.curves.items())
    ]
    marks = [] if result.objective is None else [Mark("level", "objective", result.objective)]
    return [Chart("Intensity", "CPU seconds", "failures per CPU second", traces, marks, log_y=True)]
