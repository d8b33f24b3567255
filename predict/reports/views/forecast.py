"""What `predict forecast` says."""

import math
from collections.abc import Callable, Iterator

from predict.forecasting.predictive import Figure
from predict.forecasting.result import Forecast, Stop
from predict.growth.mission import reciprocal
from predict.reports.numbers import UNBOUNDED, bounds_label, figure, percent, probability
from predict.reports.page import Page
from predict.reports.views.backtest import add_backtest
from predict.reports.views.failures import show_reading, unit_line

_TITLES = {
    "combined": "Combined forecast",
    "model": "Forecast by {}",
    "given": "Forecast by {}, from given parameters",
    "constant-rate": "Forecast at a constant rate",
    "prediction": "Forecast from the project's prediction",
}
_OBJECTIVES = {
    "rate": "an intensity",
    "mttf": "an MTTF",
    "mttcf": "an MTTCF",
    "availability": "an availability",
    "reliability": "a mission reliability",
}
_LEAST_WEIGHT_SHOWN = 0.005


def forecast_page(result: Forecast) -> Page:
    page = Page(_TITLES[result.method].format(*result.weights))
    backtest, doubts = result.backtest, result.data.doubts if result.data else ()
    if result.data:
        show_reading(page, result.data)
    if result.parameters:
        named = (f"{name} = {figure(value, 6)}" for name, value in result.parameters.items())
        page.text(", ".join(named) + ".")
    now = f" Now is time {figure(result.now, 6)}." if result.now else ""
    page.text(unit_line(result.unit) + now)
    bounds = bounds_label(result.confidence)
    page.table(("", "median", bounds, "mean"), _answers(result))
    if result.remaining is None or math.isinf(result.remaining.median):
        hint = " A model that assumes a finite number gives one, such as --model goel-okumoto."
        hint *= result.method == "combined"
        page.text(f"The remaining defects have no finite estimate.{hint}")
    _add_next(page, result, bounds)
    if goal := result.objective:
        wanted = f"{_OBJECTIVES[goal.kind]} of {goal.value:,.6g}"
        if goal.kind != "rate":
            wanted += f" (an intensity of {figure(goal.rate)})"
        page.heading(f"To reach {wanted}")
        _add_stop(page, goal, bounds, "The estimate meets it already.")
    if least := result.least_cost:
        page.heading("To the release of least cost")
        if math.isfinite(least.rate):
            page.text(f"Testing pays while the intensity is above {figure(least.rate)}.")
        _add_stop(page, least, bounds, "The cost is least if it is released now.")
    if shipped := result.shipment:
        rows = {
            "person-hours to fix all that remain": shipped.fix_hours,
            "failures in the first month": shipped.first_month,
            "maintainers to keep up with those": shipped.maintainers,
        }
        if any(rows.values()):
            page.heading("If it shipped today, and were used as it has been tested")
            page.table(("", "median", bounds, "mean"), _rows(rows))
    if len(result.periods) > 1:
        page.heading("Failures by period")
        page.table(
            ("until", "median", bounds, "mean", "in all", bounds),
            (
                (f"+{figure(p.stop, 4)}", *_cells(p.failures), *_cells(p.cumulative)[:2])
                for p in result.periods
            ),
            "r",
        )
    if result.method == "combined":
        _add_weights(page, result)
    if backtest is not None:
        page.heading("Back-test")
        add_backtest(page, backtest)
    page.bullets("Assumptions", result.assumptions)
    sources = dict.fromkeys((*result.sources, *(backtest.sources if backtest else ())))
    page.bullets("Sources", (f"{s.name} ({s.status}): {s.source}" for s in sources))
    page.bullets("Warnings", (each for each in result.warnings if each not in doubts))
    return page


def _answers(result: Forecast) -> Iterator[tuple[str, ...]]:
    rate, share = result.intensity.figure, result.severe_fraction
    slowest, fastest = (None if x is None else reciprocal(x) for x in (rate.high, rate.low))
    yield from _rows(
        {
            f"failures in the next {figure(result.horizon, 4)}": result.failures,
            "intensity now": rate,
            "MTTF now": Figure(reciprocal(rate.median), slowest, fastest),
        }
    )
    if result.reliability is not None:
        label = f"reliability over {figure(result.mission, 4)}"
        label += "" if share is None else f" ({percent(share)} severe)"
        yield label, *_cells(result.reliability.figure, probability)
    yield from _rows({"remaining defects": result.remaining})


def _add_next(page: Page, result: Forecast, bounds: str) -> None:
    page.heading("The chance of k more failures in the horizon, and the time to the k-th")
    page.table(
        ("k", "k or more", "exactly k", "median time", bounds),
        (
            (
                f"{each.count:,}",
                probability(None if each.at_least is None else min(each.at_least, 1 - 1e-6)),
                probability(each.exactly),
                *_cells(each.time)[:2],
            )
            for each in result.next_failures
        ),
        "r",
    )


def _add_stop(page: Page, stop: Stop, bounds: str, if_met: str) -> None:
    said = [if_met] * (stop.status == "met") + [stop.note] * bool(stop.note)
    if stop.chance_met_now is not None:
        chance = percent(min(max(stop.chance_met_now, 1e-9), 1 - 1e-9))
        said.append(f"The chance that the intensity is that low now is {chance}.")
    if said:
        page.text(" ".join(said))
    if stop.time is None or not (stop.time.median or stop.time.high):
        return
    rows = {
        "further test time": stop.time,
        "further failures": stop.failures,
        "person-hours": stop.person_hours,
        "cost": stop.cost,
        "calendar weeks": stop.weeks,
    }
    width = 2 if stop.time.low is None else 3
    page.table(("", "estimate", bounds)[:width], (row[:width] for row in _rows(rows)))


def _add_weights(page: Page, result: Forecast) -> None:
    page.heading("Weights, by how each has predicted these data")
    shown = [
        (name, percent(weight))
        for name, weight in result.weights.items()
        if weight >= _LEAST_WEIGHT_SHOWN
    ]
    if others := len(result.weights) - len(shown):
        shown.append((f"{others} more, each", f"<{percent(_LEAST_WEIGHT_SHOWN)}"))
    page.table((), shown)
    if result.scatter >= 1.05:
        page.text(f"Counts vary {figure(result.scatter, 2)} times as much as Poisson counts do.")


def _rows(named: dict[str, Figure | None]) -> list[tuple[str, ...]]:
    return [(label, *_cells(value)) for label, value in named.items() if value is not None]


def _cells(value: Figure, text: Callable[[float], str] = figure) -> tuple[str, str, str]:
    bounds = ""
    if value.low is not None and value.high is not None:
        bounds = f"{text(value.low)} to {text(value.high)}"
        if math.isinf(value.high):
            bounds = UNBOUNDED if math.isinf(value.low) else f"{text(value.low)} or more"
    return text(value.median), bounds, "" if value.expected is None else text(value.expected)
