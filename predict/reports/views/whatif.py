"""What a comparison, a sweep and a goal search say, and the JSON of every what-if."""

import json
from typing import Any

from predict.reports.numbers import count, figure, probability, span
from predict.reports.page import Page
from predict.targets import Metric
from predict.whatif.goals import SMALLEST_FACTOR, GoalSearch, Route
from predict.whatif.metrics import METRICS
from predict.whatif.scenarios import Baseline, Scenario, WhatIf
from predict.whatif.sweeps import Sweep


def title(metric: Metric) -> str:
    return metric.label + " (h)" * (metric.kind == "time")


def shown(metric: Metric, scenario: Scenario | Baseline, digits: int = 3) -> str:
    return metric_text(metric, scenario.metrics[metric.name], digits)


def metric_text(metric: Metric, value: float, digits: int) -> str:
    return probability(value, digits - 1) if metric.kind == "probability" else figure(value, digits)


def value_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    return value if isinstance(value, str) else json.dumps(value, default=str)


def short_path(path: str) -> str:
    return path.removeprefix("components.").replace(".density.answers.", ": ")


def comparison_page(result: WhatIf) -> Page:
    page, before, after = (
        Page(f"{result.name}, month {result.month}"),
        result.baseline,
        result.scenarios[0],
    )
    page.bullets("Changes", (f"{path} = {value_text(v)}" for path, v in after.changes.items()))
    rows = [
        (title(metric), shown(metric, before), shown(metric, after), _change(metric, before, after))
        for metric in map(METRICS.__getitem__, before.metrics)
    ]
    bounds = (span(*each.result.bounds["mttcf_hours"]) for each in (before, after))
    rows.insert(1, ("MTTCF bounds", *bounds, ""))  # type: ignore[arg-type]
    page.table(("", "before", "after", "change"), rows)
    page.bullets("Warnings", result.warnings)
    return page


def _change(metric: Metric, before: Baseline, after: Scenario) -> str:
    old, new = before.metrics[metric.name], after.metrics[metric.name]
    if metric.kind == "probability":
        old, new = 1 - old, 1 - new
    if old == new or not 0 < old < float("inf") or not new < float("inf"):
        return ""
    return f"{'risk ' * (metric.kind == 'probability')}{new / old - 1:+.1%}"


def sweep_page(result: Sweep) -> Page:
    page, paths = Page(f"{result.name}, month {result.month}"), list(result.values)
    metric = METRICS[result.metric]
    if len(paths) == 2:
        down, across = result.values.values()
        page.text(
            f"{title(metric)}, by {paths[0]} (down) and {paths[1]} (across). "
            f"Now: {shown(metric, result.baseline)}."
        )
        cells = iter(result.scenarios)
        page.table(
            ("", *map(value_text, across)),
            [(value_text(value), *(shown(metric, next(cells)) for _ in across)) for value in down],
        )
    else:
        page.text(f"By {paths[0]}:")
        of_system = metric.of_system or paths[0].lower().startswith("hardware")
        metrics = [m for m in METRICS.values() if m.of_system == of_system and m.name != "mttf"]
        metrics += [metric] * (metric not in metrics and not of_system)
        labels = ("(now)", *map(value_text, result.values[paths[0]]))
        page.table(
            ("value", *(title(each) for each in metrics), *["MTTCF bounds"] * (not of_system)),
            [
                (
                    label,
                    *(shown(each, scenario) for each in metrics),
                    *[span(*scenario.result.bounds["mttcf_hours"])] * (not of_system),
                )
                for label, scenario in zip(labels, result.with_baseline, strict=True)
            ],
        )
    page.bullets("Warnings", result.warnings)
    return page


def goal_page(result: GoalSearch) -> Page:
    metric = METRICS[result.metric]
    sign = ">=" if metric.higher_is_better else "<="
    page = Page(
        f"{result.name}: {title(metric)} {sign} {result.goal.target:,.12g} in month {result.month}"
    )
    state = "The goal is met as things stand." if result.already_met else ""
    state = state or ("" if result.reached else "Nothing tried here reaches the goal.")
    given = ", ".join(f"{path} = {value_text(v)}" for path, v in result.start.changes.items())
    page.text(f"{f'With {given}' if given else 'Now'}: {shown(metric, result.start, 4)}. {state}")
    routes = {route.kind: route for route in result.routes}
    if not result.already_met:
        _add_answers(page, result, routes["answers"])
    levers = []
    if size := routes.get("size"):
        levers.append(f"The largest size: {figure(size.limit, 4)} effective KSLOC, {_times(size)}.")
    if restore := routes.get("restore time"):
        levers.append(f"The longest MTSWR: {figure(restore.limit, 4)} h, {_times(restore)}.")
    if result.first_month and metric.kind != "count":
        levers.append(f"The first month in which it is met with no change: {result.first_month}.")
    none = (
        f"None, even with size or restore time cut to {SMALLEST_FACTOR:.0%}, or in any later month."
    )
    page.bullets(
        "Single levers that would do it alone", levers or [none] * (not result.already_met)
    )
    page.text(
        "These are point values. A `requirement` in the project gives the chance of meeting it."
    )
    page.bullets("Warnings", result.warnings)
    return page


def _times(route: Route) -> str:
    return f"which is {route.factor:g} times the present one"


def _add_answers(page: Page, result: GoalSearch, route: Route) -> None:
    page.heading("By changing answers")
    value = shown(METRICS[result.metric], route, 4)
    if not route.before:
        page.text("No answer that can be changed would help.")
    else:
        changed = f"{count(len(route.before), 'answer')} (effort {route.effort:g})"
        page.text(
            f"Changing {changed} gives {value}."
            if route.reaches
            else f"No set of answers reaches it. The best is {value}, by changing {changed}."
        )
        page.table(
            ("answer", "from", "to"),
            [
                (short_path(path), value_text(old), value_text(route.changes[path]))
                for path, old in route.before.items()
            ],
            "lll",
        )
    if result.unanswered:
        page.text(f"{count(result.unanswered, 'unanswered question')} could not be tried.")
