"""What a comparison and a sweep say, and what every what-if's page shares."""

import math

from predict.reports.numbers import figure, probability, span
from predict.reports.page import Page
from predict.targets import Metric
from predict.whatif.explanation import Explanation
from predict.whatif.labels import input_label, value_label
from predict.whatif.metrics import METRICS
from predict.whatif.remarks import moved
from predict.whatif.scenarios import Scenario, WhatIf
from predict.whatif.study import Baseline, Changes
from predict.whatif.sweeps import Sweep


def title(metric: Metric) -> str:
    return metric.label + " (h)" * (metric.kind == "time")


def shown(metric: Metric, scenario: Scenario | Baseline, digits: int = 3) -> str:
    return metric_text(metric, scenario.metrics.get(metric.name, math.nan), digits)


def metric_text(metric: Metric, value: float, digits: int) -> str:
    return probability(value, digits - 1) if metric.kind == "probability" else figure(value, digits)


def with_unit(metric: Metric, value: float, digits: int = 4) -> str:
    unit = " h" * (metric.kind == "time" and math.isfinite(value))
    return metric_text(metric, value, digits) + unit


def beside_target(metric: Metric, value: float, target: float) -> str:
    """With enough digits that it does not round to the target."""
    apart = (d for d in range(4, 10) if with_unit(metric, value, d) != with_unit(metric, target, d))
    return with_unit(metric, value, next(apart, 4))


def settings(result: WhatIf, changes: Changes) -> list[str]:
    """Each change as "Severe fraction: 1%"."""
    return [
        f"{input_label(result.project, path)}: {value_label(path, value)}"
        for path, value in changes.items()
    ]


def add_remarks(page: Page, result: WhatIf | Explanation) -> None:
    """What must be read before the figures."""
    page.doubts(result.doubts)
    for note in result.notes:
        page.text(note)


def add_warnings(page: Page, result: WhatIf | Explanation) -> None:
    said = {*result.doubts, *result.notes}
    page.bullets("Warnings", (each for each in result.warnings if each not in said))


def add_before_and_after(
    page: Page, result: WhatIf | Explanation, after: Scenario | Baseline, header: tuple[str, str]
) -> None:
    before = result.baseline
    rows = [
        (title(each), shown(each, before), shown(each, after), _change(each, before, after))
        for each in METRICS.values()
        if each.name in before.metrics or each.name in after.metrics
    ]
    bounds = (_bounds_title(result), _bounds(before), _bounds(after), "")
    page.table(("", *header, "change"), [rows[0], bounds, *rows[1:]])


def comparison_page(result: WhatIf) -> Page:
    page = Page(f"{result.name}, {result.period}")
    add_remarks(page, result)
    page.bullets("Changes", settings(result, result[0].changes))
    add_before_and_after(page, result, result[0], ("before", "after"))
    add_warnings(page, result)
    return page


def _bounds_title(result: WhatIf | Explanation) -> str:
    return "MTTCF bounds" + f" in month {result.month}" * (result.months[0] < result.month)


def _bounds(scenario: Scenario | Baseline) -> str:
    return span(*scenario.result.bounds["mttcf_hours"])


def _change(metric: Metric, before: Baseline, after: Scenario | Baseline) -> str:
    old, new = (each.metrics.get(metric.name, math.nan) for each in (before, after))
    if metric.kind == "probability":
        old, new = 1 - old, 1 - new
    if math.isclose(old, new, rel_tol=1e-9) or not 0 < old < math.inf or not new < math.inf:
        return ""
    return f"{'risk ' * (metric.kind == 'probability')}{new / old - 1:+.1%}"


def sweep_page(result: Sweep) -> Page:
    page, metric = Page(f"{result.name}, {result.period}"), METRICS[result.metric]
    add_remarks(page, result)
    fixed = {path: v for path, v in result[0].changes.items() if path not in result.values}
    page.bullets("In every case but the present one", settings(result, fixed))
    names = [input_label(result.project, path) for path in result.values]
    down, *others = ([value_label(path, v) for v in each] for path, each in result.values.items())
    if others:
        page.text(f"Down: {names[0]}. Across: {names[1]}.")
        page.text(f"The {title(metric)} is {shown(metric, result.baseline)} now.")
        cells = iter(result)
        rows = [(value, *(shown(metric, next(cells)) for _ in others[0])) for value in down]
        page.table(("", *others[0]), rows)
    else:
        page.heading(names[0])
        _add_one_way_table(page, result, down)
    add_warnings(page, result)
    return page


def _add_one_way_table(page: Page, result: Sweep, values: list[str]) -> None:
    """The software's figures; or the system's, if it is asked for or they alone move."""
    metric = METRICS[result.metric]
    moving = {name for each in result for name in moved(result[0].metrics, each.metrics)}
    of_system = metric.of_system or (bool(moving) and all(METRICS[n].of_system for n in moving))
    metrics = [
        each
        for each in METRICS.values()
        if each.of_system == of_system and (each.name != "mttf" or each == metric)
    ]
    page.table(
        ("value", *map(title, metrics), *[_bounds_title(result)] * (not of_system)),
        [
            (label, *(shown(m, each) for m in metrics), *[_bounds(each)] * (not of_system))
            for label, each in zip(("(now)", *values), result.with_baseline, strict=True)
        ],
    )
