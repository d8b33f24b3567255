"""An allocation's budgets against the predictions."""

import math

from predict.formulas.rates import HOURS_PER_FPMH
from predict.reports.charts.chart import BLUE, GREEN, RED, SKY, Chart, Trace
from predict.reports.numbers import bounds_label
from predict.whatif.allocation.result import Allocation

_MOST_BLOCKS = 30


def allocation_charts(result: Allocation) -> list[Chart]:
    """Of many blocks, those that lie farthest above their budgets."""
    blocks = [*result.blocks.values()]
    title = "Budgets against predictions"
    if len(blocks) > _MOST_BLOCKS:
        blocks.sort(key=lambda each: -(each.ratio if result.feasible else each.predicted_rate))
        blocks, title = blocks[:_MOST_BLOCKS], f"{title}: the worst {_MOST_BLOCKS} blocks"

    def points(label: str, colour: int, rates: list[tuple[int, float]]) -> Trace:
        kept = [(row, rate) for row, rate in rates if 0 < rate < math.inf]
        x = [rate * HOURS_PER_FPMH for _, rate in kept]
        return Trace("points", label, x, [row for row, _ in kept], colour)

    rows = list(enumerate(blocks))
    bounded = [(row, each.bounds["predicted_rate"]) for row, each in rows if each.bounds]
    level = bounds_label(result.confidence)
    traces = [
        points("budget", RED, [(row, e.allocated_rate) for row, e in rows if not e.fixed]),
        points("prediction", BLUE, [(row, each.predicted_rate) for row, each in rows]),
        points(f"prediction, lower of its {level}", SKY, [(row, b[0]) for row, b in bounded]),
        points(f"prediction, upper of its {level}", GREEN, [(row, b[1]) for row, b in bounded]),
    ]
    return [
        Chart(
            title,
            "critical failures per million hours (lower is better)",
            "",
            [each for each in traces if len(each.x)],
            log_x=True,
            row_names=[each.name + " (fixed)" * each.fixed for each in blocks],
        )
    ]
