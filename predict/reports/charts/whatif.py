"""The charts of a ranking, a comparison, a sweep, a goal search and two versions."""

import numpy as np

from predict.reports.charts.chart import BLUE, COLOURS, RED, Chart, Mark, Trace
from predict.reports.views.whatif import title
from predict.reports.views.whatif_ranking import GAIN_OF
from predict.whatif.explanation import Explanation
from predict.whatif.frontier import thinned
from predict.whatif.goals import GoalSearch
from predict.whatif.labels import input_label, value_label
from predict.whatif.metrics import METRICS
from predict.whatif.ranking import Ranking
from predict.whatif.scenarios import WhatIf
from predict.whatif.sweeps import Sweep

_MOST_ROWS = 15


def tornado_chart(ranking: Ranking) -> Chart:
    metric, levers = METRICS[ranking.metric], ranking.levers[:_MOST_ROWS]
    rows = np.arange(float(len(levers)))
    other_way = [100 * (each.gain_the_other_way or 0) for each in levers]
    return Chart(
        f"What moves the {metric.label} in {ranking.period}",
        f"cut in the {GAIN_OF[metric.kind]} (%)",
        "",
        [
            Trace("rows", "the change named", [100 * each.gain for each in levers], rows, BLUE),
            Trace("rows", "the same step the other way", other_way, rows, RED),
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
    values = [each.metrics.get(result.metric, np.nan) for each in result.with_baseline]
    metric, rows = METRICS[result.metric], range(len(values))
    trace = Trace("points" if metric.kind == "probability" else "rows", "", values, rows)
    heading = f"The {metric.label} in {result.period}"
    return Chart(heading, title(metric), "", [trace], marks, row_names=["now", *names])


def sweep_charts(result: Sweep) -> list[Chart]:
    """The values may be words, so they are rows. A second path gives a colour for each value."""
    (path, down), *second = result.values.items()
    labels = [
        f"{input_label(result.project, other)}: {value_label(other, value)}"
        for other, across in second
        for value in across
    ] or [""]
    grid = np.reshape([each.metrics[result.metric] for each in result], (len(down), -1))
    kept = thinned(list(range(len(down))), 2 * _MOST_ROWS)
    traces = [
        Trace("points", labels[at], grid[kept, at], range(len(kept)), colour)
        for colour, at in enumerate(thinned(list(range(len(labels))), len(COLOURS) - 2))
    ]
    now = Mark("vertical", "now", result.baseline.metrics.get(result.metric, np.nan))
    metric, names = METRICS[result.metric], [value_label(path, down[at]) for at in kept]
    return [
        Chart(input_label(result.project, path), title(metric), "", traces, [now], row_names=names)
    ]


def explanation_charts(result: Explanation) -> list[Chart]:
    metric = METRICS[result.metric]
    moving = [each for each in result if each.effect]
    effects = {f"{each.label}: {each.change}": each.effect for each in moving[:_MOST_ROWS]}
    if rest := moving[_MOST_ROWS:]:
        effects[f"{len(rest)} smaller changes"] = sum(each.effect for each in rest)
    effects["All together"] = result.after - result.before
    values, rows = np.array([*effects.values()]), np.arange(float(len(effects)))
    better = (values > 0) == metric.higher_is_better
    traces = [
        Trace("rows", label, np.where(chosen, values, 0), rows, colour)
        for label, chosen, colour in (("better", better, BLUE), ("worse", ~better, RED))
    ]
    heading = f"What changed the {metric.label} in {result.period}"
    return [Chart(heading, f"change in the {title(metric)}", "", traces, row_names=[*effects])]
