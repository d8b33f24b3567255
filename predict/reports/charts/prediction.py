"""The charts of a prediction."""

import numpy as np

from predict.catalog.finding import TABLES, shipped
from predict.catalog.tables import shipped_table
from predict.formulas.density import testing_and_fielded
from predict.pipeline.figures import MonthlySeries
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.run import Prediction
from predict.pipeline.standing import assembler_ratio
from predict.reports.charts.chart import BLUE, COLOURS, GREEN, RED, Chart, Mark, Trace
from predict.reports.numbers import bounds_label, figure
from predict.reports.views.whatif import short_path, value_text
from predict.reports.views.whatif_ranking import GAIN_OF
from predict.whatif.ranking import Ranking

_OPERATION = "month of operation"
_MOST_LEVERS = 15


def prediction_charts(prediction: Prediction) -> list[Chart]:
    total, spec = prediction.total, prediction.model.spec
    bounds = bounds_label(prediction.confidence)
    checks = prediction.requirement.checks if prediction.requirement else ()

    def banded(series: MonthlySeries, key: str) -> list[Trace]:
        point, low, high = series.figures[key]
        return [
            Trace("line", "predicted", series.months, point),
            Trace("band", bounds, series.months, high, base=low),
        ]

    def required(metric: str) -> list[Mark]:
        wanted = (check for check in checks if (check.metric, check.of) == (metric, "software"))
        return [Mark("level", "required", check.required, RED) for check in wanted]

    return [
        Chart(
            "Defects found in test",
            "month of test",
            "defects a month",
            banded(total.in_test, "defects"),
            log_y=True,
        ),
        Chart(
            "Defects found in the field",
            _OPERATION,
            "defects a month",
            banded(total.in_field, "defects"),
            log_y=True,
        ),
        Chart(
            "Mean time to critical failure",
            _OPERATION,
            "MTTCF (h)",
            banded(total.in_field, "mttcf_hours"),
            required("mttcf"),
            log_y=True,
        ),
        Chart(
            "Mission reliability of the software",
            _OPERATION,
            f"chance of {spec.mission:.4g} h without critical failure",
            banded(total.in_field, "reliability"),
            required("reliability"),
        ),
    ]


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


def pile_up_charts(plan: ReleasePlan) -> list[Chart]:
    months = [float(month.month) for month in plan.months]
    by_release, names = np.array([month.by_release for month in plan.months]).T, list(plan.names)
    if len(names) > (most := len(COLOURS) - 1):
        by_release = np.vstack([by_release[: most - 1], by_release[most - 1 :].sum(axis=0)])
        names = [*names[: most - 1], "later releases"]
    tops = np.cumsum(by_release, axis=0)
    layers = [
        Trace("bars", name, months, tops[at], at, tops[at] - by_release[at])
        for at, name in enumerate(names)
    ]
    charts = [Chart("Pile-up over releases", _OPERATION, "defects a month", layers)]
    if not np.isnan(plan.months[0].staff):
        low, high = np.array([month.bounds["staff"] for month in plan.months]).T
        needed = [
            Trace("line", "needed", months, [month.staff for month in plan.months]),
            Trace("band", "bounds", months, high, base=low),
        ]
        team = [] if plan.maintainers is None else [Mark("level", "at hand", plan.maintainers, RED)]
        charts.append(Chart("Maintainers", _OPERATION, "people", needed, team))
    return charts


def density_chart(prediction: Prediction) -> Chart:
    """Each table's rows as fielded defects per source KSLOC, beside the project's density."""
    model, density = prediction.model, prediction.total.fielded_density
    conversions = {"source": 1.0, "assembler": assembler_ratio(model, model.parts)}
    rows: dict[str, list[float]] = {}
    for table in map(shipped_table, sorted(shipped(TABLES), key=lambda name: name != "clusters")):
        conversion = conversions.get(table.basis or "")
        for key in table.rows if conversion else ():
            name = f"cluster {key}" if table.name == "clusters" else f"rows of {table.name}"
            fielded = testing_and_fielded(table.densities(key), model.testing.efficiency)[1]
            rows.setdefault(f"{name} ({table.status})", []).append(fielded * (conversion or 1))
    traces = [
        Trace("points", "", values, [at] * len(values), BLUE if len(values) > 1 else GREEN)
        for at, values in enumerate(rows.values())
    ]
    marks = [Mark("vertical", f"this project, {figure(density)}", density, RED)] if density else []
    return Chart(
        "The density among the clusters and other tables",
        "fielded defects per effective source KSLOC",
        "",
        traces,
        marks,
        log_x=True,
        row_names=list(rows),
    )
