"""The charts of a prediction."""

import numpy as np

from predict.formulas.arrays import Array
from predict.pipeline.figures import field_series
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.requirement import Check
from predict.pipeline.run import Prediction
from predict.reports.charts.chart import BLACK, COLOURS, RED, Chart, Mark, Trace
from predict.reports.numbers import bounds_label, figure

_OPERATION = "month of operation"
_MOST_OF_COMPONENTS = 4
_KEYS = {"mttcf": "mttcf_hours", "mtbcf": "mtbcf_hours"}  # of the metrics that are not their own


def prediction_charts(prediction: Prediction) -> list[Chart]:
    """The figures by month, each with the line of any requirement on it, and then the defects."""
    charts = list(_figure_charts(prediction).values())
    if prediction.total.fielded_defects or prediction.total.testing_defects:
        charts += [_field_defects(prediction), _test_defects(prediction)]
    return charts


def summary_charts(prediction: Prediction) -> list[Chart]:
    """Two or four: what is required, the worst first, then the MTTCF and the availability."""
    figures = _figure_charts(prediction)
    checks = prediction.requirement.checks if prediction.requirement else ()
    subjects = [(c.metric, c.component) for c in sorted(checks, key=lambda check: -check.excess)]
    subjects = list(
        dict.fromkeys([*subjects[:3], ("availability", None), *subjects, ("mttcf", None)])
    )
    wanted = [figures[each] for each in subjects if each in figures]
    return [*wanted, _field_defects(prediction)][: 2 if len(wanted) == 2 else 4]


def _figure_charts(prediction: Prediction) -> dict[tuple[str, str | None], Chart]:
    """By metric and component. Availability and reliability are the system's, if there is one."""
    checks = prediction.requirement.checks if prediction.requirement else ()
    metrics = ("mttcf", *["mtbcf"] * bool(prediction.system), "availability", "reliability")
    subjects: list[tuple[str, str | None]] = [(metric, None) for metric in metrics]
    own = sorted((check for check in checks if check.component), key=lambda check: -check.excess)
    subjects += [(check.metric, check.component) for check in own[:_MOST_OF_COMPONENTS]]
    required = {(check.metric, check.component): check for check in checks}
    return {each: _figure_chart(prediction, *each, required.get(each)) for each in subjects}


def _figure_chart(
    prediction: Prediction, metric: str, component: str | None, check: Check | None
) -> Chart:
    model, system, key = prediction.model, prediction.system, _KEYS.get(metric, metric)
    if component:
        hours, whose = model.hours(model.months), f"{component}, on the project's hours"
        rows = field_series(model, model.parts_of[component], model.months, hours).figures[key]
    elif system and metric != "mttcf":
        whose = "the system, with repair" if metric == "mtbcf" else "the system"
        rows = np.array([(getattr(each, key), *each.bounds[key]) for each in system.months]).T
    else:
        whose, rows = "the software", prediction.total.in_field.figures[key]
    name, axis = {
        "mttcf": ("MTTCF", "MTTCF (h)"),
        "mtbcf": ("MTBCF", "MTBCF (h)"),
        "availability": ("Availability", "availability"),
        "reliability": ("Reliability", f"reliability over {model.spec.mission:,.4g} h"),
    }[metric]
    traces, marks = _banded(prediction, model.months, rows), []
    if check:
        first, last = check.months
        when = f"in month {last}" if first == last else f"over months {first} to {last}"
        marks.append(Mark("level", f"required {when}", check.required, RED))
        if first == last:
            marks.append(Mark("vertical", "", last))
        else:
            traces.append(Trace("line", "its average", [first, last], [check.predicted] * 2, BLACK))
    is_time = metric in _KEYS
    title = f"{name} of {whose}"
    return Chart(title, _OPERATION, axis, traces, marks, log_y=is_time, near_one=not is_time)


def _test_defects(prediction: Prediction) -> Chart:
    test = "the first release's test" if prediction.model.spec.releases else "test"
    series = prediction.total.in_test
    traces = _banded(prediction, series.months, series.figures["defects"])
    return Chart(f"Defects found in {test}", "month of test", "defects a month", traces, log_y=True)


def _field_defects(prediction: Prediction) -> Chart:
    series = prediction.total.in_field
    traces = _banded(prediction, series.months, series.figures["defects"])
    return Chart("Defects found in the field", _OPERATION, "defects a month", traces, log_y=True)


def _banded(prediction: Prediction, months: Array, rows: Array) -> list[Trace]:
    point, low, high = rows
    return [
        Trace("line", "updated" if prediction.model.is_revised else "predicted", months, point),
        Trace("band", bounds_label(prediction.confidence), months, high, base=low),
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
