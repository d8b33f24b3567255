"""The chart of the RBD sheet."""

from predict.pipeline.rbd import RbdRows
from predict.reports.charts.chart import Chart, Trace

_MOST_ROWS = 20


def rbd_charts(rows: RbdRows) -> list[Chart]:
    critical = [row for row in rows if row.scope == "critical" and row.fpmh >= 0]
    shown = sorted(critical, key=lambda row: -row.fpmh)[:_MOST_ROWS]
    bars = Trace("rows", "", [row.fpmh for row in shown], range(len(shown)))
    names = [row.name for row in shown]
    return [
        Chart("Critical failure rates", "failures per million hours", "", [bars], row_names=names)
    ]
