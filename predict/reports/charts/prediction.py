"""The charts of a prediction."""

import numpy as np

from predict.pipeline.figures import MonthlySeries
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.run import Prediction
from predict.reports.charts.chart import COLOURS, RED, Chart, Mark, Trace
from predict.reports.numbers import bounds_label, figure

_OPERATION = "month of operation"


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


def standing_charts(prediction: Prediction) -> list[Chart]:
    """The density of all the software among the clusters of other projects."""
    return [
        Chart(
            "The density among other projects",
            "fielded defects per effective source KSLOC",
            "",
            [
                Trace(
                    "points",
                    f"cluster ({each.status})",
                    [cluster.density for cluster in each.clusters],
                    range(len(each.clusters)),
                )
            ],
            [Mark("vertical", f"this project, {figure(each.density)}", each.density, RED)],
            log_x=True,
            row_names=[f"{c.name}, percentile {c.percentile:g}" for c in each.clusters],
        )
        for each in prediction.standings
        if each.component is None and each.density
    ]
