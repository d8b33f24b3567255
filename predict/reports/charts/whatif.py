"""The charts of a ranking, a comparison, a sweep and a goal search."""

import numpy as np

from predict.reports.charts.chart import BLUE, COLOURS, RED, Chart, Mark, Trace
from predict.reports.views.whatif import short_path, title, value_text
from predict.reports.views.whatif_ranking import GAIN_OF
from predict.whatif.frontier import thinned
from predict.whatif.goals import GoalSearch
from predict.whatif.metrics import METRICS
from predict.whatif.ranking import Ranking
from predict.whatif.scenarios import WhatIf
from predict.whatif.sweeps import Sweep

_MOST_LEVERS = 15


def tornado_chart(ranking: Ranking) -> Chart:
    metric, levers = METRICS[ranking.metric], ranking.levers[:_MOST_LEVERS]
    rows = np.arange(float(len(levers)))
    return Chart(
        f"What moves the {title(metric)} in month {ranking.month}",
        f"cut in the {GAIN_OF[metric.kind]} (%)",
        "",
        [
            Trace("rows", "the change named", [100 * each.gain for each in levers], rows, BLUE),
            Trace(
                "rows",
                "the same step the other way",
                [100 * (each.gain_the_other_way or 0) for each in levers],
                rows,
                RED,
            ),
        ],
        row_names=[each.description for each in levers],
    )


def ranking_charts(ranking: Ranking) -> list[Chart]:
    return [tornado_chart(ranking)]


def comparison_charts(result: WhatIf) -> list[Chart]:
    return [_side_by_side(result, ["after the changes"])]


def goal_charts(result: GoalSearch) -> list[Chart]:
    names = [f"by {route.kind}" for route in result.scenarios]
    return [_side_by_side(result, names, Mark("vertical", "the goal", result.goal.target, RED))]


def _side_by_side(result: WhatIf, names: list[str], *marks: Mark) -> Chart:
    values = [each.metrics[result.metric] for each in result.with_baseline]
    metric = METRICS[result.metric]
    trace = Trace(
        "points" if metric.kind == "probability" else "rows", "", values, range(len(values))
    )
    name = title(metric)
    return Chart(
        f"{name} in month {result.month}", name, "", [trace], marks, row_names=["now", *names]
    )


def sweep_charts(result: Sweep) -> list[Chart]:
    """The values may be words, so they are rows. A second path gives a colour for each value."""
    (path, down), *second = result.values.items()
    labels = [f"{short_path(p)} {value_text(v)}" for p, across in second for v in across] or [""]
    grid = np.reshape([each.metrics[result.metric] for each in result], (len(down), -1))
    kept = thinned(list(range(len(down))), 2 * _MOST_LEVERS)
    traces = [
        Trace("points", labels[at], grid[kept, at], range(len(kept)), colour)
        for colour, at in enumerate(thinned(list(range(len(labels))), len(COLOURS) - 1))
    ]
    now = Mark("vertical", "now", result.baseline.metrics[result.metric])
    name, names = title(METRICS[result.metric]), [value_text(down[at]) for at in kept]
    return [Chart(f"{name} by {short_path(path)}", name, "", traces, [now], row_names=names)]
