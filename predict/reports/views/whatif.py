"""What a comparison, a sweep and a goal search say, and the JSON of every what-if."""

import json
from typing import Any

from predict.reports.numbers import count, figure, probability, span
from predict.reports.page import Page
from predict.reports.views.run_document import month_entry
from predict.results import document
from predict.whatif.goals import SMALLEST_FACTOR, GoalSearch, Route
from predict.whatif.metrics import METRICS, Metric
from predict.whatif.ranking import Ranking
from predict.whatif.scenarios import Scenario, WhatIf
from predict.whatif.sweeps import Sweep


def shown(metric: Metric, scenario: Scenario, digits: int = 3) -> str:
    return metric_text(metric, scenario.metrics[metric.name], digits)


def metric_text(metric: Metric, value: float, digits: int) -> str:
    return probability(value, digits - 1) if metric.kind == "chance" else figure(value, digits)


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
        (metric.title, shown(metric, before), shown(metric, after), _change(metric, before, after))
        for metric in map(METRICS.__getitem__, before.metrics)
    ]
    bounds = (span(*each.result.bounds["mttcf_hours"]) for each in (before, after))
    rows.insert(1, ("MTTCF bounds", *bounds, ""))  # type: ignore[arg-type]
    page.table(("", "before", "after", "change"), rows)
    page.bullets("Warnings", result.warnings)
    return page


def _change(metric: Metric, before: Scenario, after: Scenario) -> str:
    old, new = before.metrics[metric.name], after.metrics[metric.name]
    if metric.kind == "chance":
        old, new = 1 - old, 1 - new
    if old == new or not 0 < old < float("inf") or not new < float("inf"):
        return ""
    return f"{'risk ' * (metric.kind == 'chance')}{new / old - 1:+.1%}"


def sweep_page(result: Sweep) -> Page:
    page, paths = Page(f"{result.name}, month {result.month}"), list(result.values)
    metric = result.metric
    if len(paths) == 2:
        down, across = result.values.values()
        page.text(
            f"{metric.title}, by {paths[0]} (down) and {paths[1]} (across). "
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
            ("value", *(each.title for each in metrics), *["MTTCF bounds"] * (not of_system)),
            [
                (
                    label,
                    *(shown(each, scenario) for each in metrics),
                    *[span(*scenario.result.bounds["mttcf_hours"])] * (not of_system),
                )
                for label, scenario in zip(
                    labels, (result.baseline, *result.scenarios), strict=True
                )
            ],
        )
    page.bullets("Warnings", result.warnings)
    return page


def goal_page(result: GoalSearch) -> Page:
    metric, sign = result.metric, "<=" if result.metric.kind == "defects" else ">="
    page = Page(
        f"{result.name}: {metric.title} {sign} {result.goal.target:,.12g} in month {result.month}"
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
    if result.first_month and metric.kind != "defects":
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
    value = shown(result.metric, route.scenario, 4)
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
                (short_path(path), value_text(old), value_text(route.scenario.changes[path]))
                for path, old in route.before.items()
            ],
            "lll",
        )
    if result.unanswered:
        page.text(f"{count(result.unanswered, 'unanswered question')} could not be tried.")


def whatif_document(result: WhatIf) -> dict[str, Any]:
    scenarios = [_entry(scenario) for scenario in result.scenarios]
    body: dict[str, Any] = {
        "month": result.month,
        "metric": result.metric.name,
        "baseline": month_entry(result.baseline.result),
        "baseline_metrics": result.baseline.metrics,
        "scenarios": scenarios,
    }
    if isinstance(result, GoalSearch):
        for entry, route in zip(scenarios, result.routes, strict=True):
            entry |= {
                key: getattr(route, key) for key in ("kind", "reaches", "effort", "factor", "limit")
            }
        keys = ("already_met", "reached", "first_month")
        body["goal"] = {"target": result.goal.target} | {key: getattr(result, key) for key in keys}
    if isinstance(result, Ranking):
        for entry, lever in zip(scenarios, result.levers, strict=True):
            entry |= {"before": lever.before, "gain": lever.gain}
        body |= {
            key: getattr(result, key)
            for key in ("step", "unchangeable", "needs_first", "no_effect")
        }
        body["next_bands"] = [
            {key: getattr(band, key) for key in ("sheet", "section", "needed", "among", "gain")}
            | _entry(band.scenario)
            for band in result.next_bands
        ]
    return document(body, result.warnings)


def _entry(scenario: Scenario) -> dict[str, Any]:
    return {
        "changes": scenario.changes,
        "result": month_entry(scenario.result),
        "metrics": scenario.metrics,
    }
