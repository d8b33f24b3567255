"""The charts of a ranking, a comparison, a sweep and a goal search."""

import numpy as np

from predict.reports.charts.chart import BLUE, RED, Chart, Trace
from predict.reports.views.whatif import short_path, value_text
from predict.reports.views.whatif_ranking import GAIN_OF
from predict.whatif.ranking import Ranking

_MOST_LEVERS = 15


def tornado_chart(ranking: Ranking) -> Chart:
    levers = ranking.levers[:_MOST_LEVERS]
    rows = np.arange(float(len(levers)))
    return Chart(
        f"What moves the {ranking.metric.title} in month {ranking.month}",
        f"cut in the {GAIN_OF[ranking.metric.kind]} (%)",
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
        row_names=[
            f"{short_path(each.path)}, {value_text(each.before)} to {value_text(each.after)}"
            for each in levers
        ],
    )
