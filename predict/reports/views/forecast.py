"""What `predict forecast` says."""

import math
from collections.abc import Iterator

from predict.forecasting.remaining import FINITE_TOTAL
from predict.forecasting.result import Forecast, Objective, Stop
from predict.growth.advice import FIT_OR_FORECAST
from predict.growth.mission import reciprocal
from predict.reports.numbers import bounds_label, count, figure, percent, probability
from predict.reports.page import Page
from predict.reports.views.backtest import add_backtest
from predict.reports.views.failures import show_reading, unit_line
from predict.reports.views.forecast_cells import cells, figure_rows, in_unit, time_text
from predict.reports.views.forecast_shipping import add_pile_up, add_shipment
from predict.tracking.advice import TRACK_OR_FORECAST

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
    bounds, read = bounds_label(result.confidence), result.data.doubts if result.data else ()
    if result.data:
        show_reading(page, result.data)
    if result.parameters:
        named = (f"{name} = {figure(value, 6)}" for name, value in result.parameters.items())
        page.text(", ".join(named) + ".")
    page.text(unit_line(result.unit) + _now(result))
    if result.objective:
        page.text(*_verdict(result, result.objective))
    page.doubts(each for each in result.doubts if each not in read)
    page.table(("", "median", bounds, "mean"), _answers(result))
    _add_remaining(page, result)
    if goal := result.objective:
        _add_stop(
            page, result, goal, f"To reach {_wanted(result, goal)}", _on_the_rate(result, goal)
        )
    if least := result.least_cost:
        _add_stop(page, result, least, "To the release of least cost", _on_the_cost(result, least))
    _add_validation(page, result)
    _add_covariates(page, result)
    _add_next(page, result)
    add_shipment(page, result)
    add_pile_up(page, result)
    _add_periods(page, result)
    if result.method == "combined":
        _add_weights(page, result)
    if backtest := result.backtest:
        page.heading("Back-test")
        add_backtest(page, backtest)
    advice = [FIT_OR_FORECAST] * (result.method == "combined")
    page.bullets("Which command to use", advice + [TRACK_OR_FORECAST] * bool(result.project_files))
    page.bullets("Assumptions", (each for each in result.assumptions if each != FINITE_TOTAL))
    sources = dict.fromkeys((*result.sources, *(backtest.sources if backtest else ())))
    page.bullets("Sources", (f"{s.name} ({s.status}): {s.source}" for s in sources))
    page.bullets("Warnings", (each for each in result.warnings if each not in result.doubts))
    return page


def _now(result: Forecast) -> str:
    if result.date:
        return f" The forecast starts after {result.date}."
    start = (
        time_text(result.now, result.unit, exact=True) if result.unit else f"time {result.now:,.7g}"
    )
    return f" The forecast starts at {start}." if result.now else ""


def _wanted(result: Forecast, goal: Objective) -> str:
    value = f"{goal.value:,.6g}"
    if goal.kind == "rate":
        value += f" per {result.unit}" if result.unit else ""
    elif goal.kind not in ("mttf", "mttcf"):
        value = f"{goal.value:.12g}"
    elif goal.condition and result.data:
        value = time_text(goal.value * result.data.hours_per_unit(), "hour", exact=True)
    else:
        value = time_text(goal.value, result.unit, exact=True)
    return f"{_OBJECTIVES[goal.kind]} of {value}"


def _verdict(result: Forecast, goal: Objective) -> tuple[str, str]:
    """The sentence, and its tone."""
    condition, chance = f", {goal.condition}" * bool(goal.condition), ""
    if goal.chance_met_now is not None:
        shown = percent(min(max(goal.chance_met_now, 1e-9), 1 - 1e-9))
        chance = f" The chance that it is met now is {shown}."
    if goal.status == "met":
        state = f"is met already{condition}."
    elif goal.time is None:
        state = f"is not shown to be met{condition}."
    else:
        day = f", until {goal.date}" if goal.date else ""
        more = time_text(goal.time.median, result.unit)
        state = f"is not met yet. It takes about {more} more{day}{condition}."
    said = f"The objective, {_wanted(result, goal)}, {state} {goal.note}".rstrip() + chance
    return said, "bad" if goal.status != "met" else "" if condition else "good"


def _answers(result: Forecast) -> Iterator[tuple[str, ...]]:
    rate, share, unit = result.intensity.figure, result.severe_fraction, result.unit
    severe = "" if share is None else f" ({100 * share:.3g}% severe)"
    yield from figure_rows(
        {
            f"failures in the next {time_text(result.horizon, unit)}": result.failures,
            "intensity now" + (f" (per {unit})" if unit else ""): rate,
            in_unit("MTTF now", unit): rate.through(reciprocal),
            in_unit("MTTCF now", unit): None if result.mttcf is None else result.mttcf.figure,
        }
    )
    if result.mean_time_to_next_failure is not None:
        yield in_unit("time to the next failure", unit), *cells(result.time_to_next_failure)
    chances = {
        f"reliability over {time_text(result.mission, unit)}{severe}": result.reliability,
        f"availability{severe}": result.availability,
    }
    for label, value in chances.items():
        if value is not None:
            yield label, *cells(value.figure, probability)
    yield from figure_rows({"remaining defects": result.remaining})


def _add_remaining(page: Page, result: Forecast) -> None:
    remaining, default = result.remaining, result.method == "combined"
    if remaining is None or math.isinf(remaining.median):
        why = ": the data do not show the failures running out" * default
        page.text(f"The remaining defects have no finite estimate{why}.")
    elif default:
        said = FINITE_TOTAL
        stops = (stop.failures for stop in (result.objective, result.least_cost) if stop)
        counts = [result.failures, *stops, result.shipment and result.shipment.first_month]
        if any(each and each.median > remaining.median for each in counts):
            said += (
                " Where more failures than that are forecast here, it is because the forecast "
                "also allows that defects never run out: plan on the larger figure."
            )
        page.text(said)


def _on_the_rate(result: Forecast, goal: Objective) -> str:
    per = f" per {result.unit}" if result.unit else ""
    return f"That is an intensity of {figure(goal.rate)}{per}." * (goal.kind != "rate")


def _on_the_cost(result: Forecast, least: Stop) -> str:
    per = f" per {result.unit}" if result.unit else ""
    pays = f"Testing pays while the intensity is above {figure(least.rate)}{per}."
    said = [pays] * math.isfinite(least.rate)
    said += ["The cost is least if it is released now."] * (least.status == "met")
    if least.round_the_clock:
        said.append("That takes the test to run 24 hours a day.")
    return " ".join([*said, least.note]).strip()


def _add_stop(page: Page, result: Forecast, stop: Stop, heading: str, opening: str) -> None:
    to_go = stop.time is not None and bool(stop.time.median or stop.time.high)
    if opening or to_go:
        page.heading(heading)
    if opening:
        page.text(opening)
    if stop.time is None or not to_go:
        return
    clock = ", at 24 test hours a day" * stop.round_the_clock
    rows = {
        in_unit(f"further {'test ' * (result.phase == 'test')}time", result.unit): stop.time,
        "further failures": stop.failures,
        f"person-hours{clock}": stop.person_hours,
        f"cost{clock}": stop.cost,
        f"calendar weeks{clock}": stop.weeks,
    }
    width = 2 if stop.time.low is None else 3
    header = ("", "estimate", bounds_label(result.confidence))
    page.table(header[:width], (row[:width] for row in figure_rows(rows)))


def _add_validation(page: Page, result: Forecast) -> None:
    if (tested := result.validation) is None:
        return
    median, bounds, _ = cells(tested.failures)
    page.heading("Against the failures that came later")
    if result.covariates:
        page.text("Here the covariates have the values that they really had, and not the plan's.")
    page.text(
        f"The data go on for {time_text(tested.horizon, result.unit)} more, with "
        f"{count(tested.observed, 'failure')}. The forecast for that time is {median} ({bounds}), "
        f"so the outcome is {tested.verdict} its bounds. The bounds hold the running total at "
        f"{percent(tested.share_held)} of {count(len(tested.points), 'point')}, and the expected "
        f"total is off by {figure(tested.mean_absolute_residual)} failures on average.",
        "" if tested.verdict == "within" else "bad",
    )


def _add_covariates(page: Page, result: Forecast) -> None:
    if result.change_point is not None:
        when = time_text(result.change_point, result.unit)
        page.text(f"The pace changed at {when}, and the forecast carries on at the later pace.")
    if not result.covariates:
        return
    page.heading("Covariates")
    page.table(
        ("", "planned", "coefficient", "failures from 1 more"),
        (
            (
                name,
                ", ".join(f"{value:g}" for value in each.planned),
                figure(each.coefficient),
                figure(each.failures_per_unit),
            )
            for name, each in result.covariates.items()
        ),
    )
    page.text(
        "The last column is the further failures within the horizon if that covariate is 1 higher "
        "in every interval. predict fit gives each coefficient's bounds."
    )


def _add_next(page: Page, result: Forecast) -> None:
    page.heading("The chance of k more failures in the horizon, and the time to the k-th")
    time = in_unit("median time", result.unit)
    page.table(
        ("k", "k or more", "exactly k", time, bounds_label(result.confidence)),
        (
            (
                f"{each.count:,}",
                probability(None if each.at_least is None else min(each.at_least, 1 - 1e-6)),
                probability(each.exactly),
                *cells(each.time)[:2],
            )
            for each in result.next_failures
        ),
        "r",
    )


def _add_periods(page: Page, result: Forecast) -> None:
    if len(result.periods) < 2:
        return
    bounds = bounds_label(result.confidence)
    days = [period.date for period in result.periods]
    ends = [f"+{time_text(period.stop, result.unit)}" for period in result.periods]
    if all(days) and len(set(days)) == len(days):
        ends = list(map(str, days))
    page.heading("Failures by period")
    page.table(
        ("until", "median", bounds, "mean", "in all", bounds),
        (
            (end, *cells(period.failures), *cells(period.cumulative)[:2])
            for end, period in zip(ends, result.periods, strict=True)
        ),
        "r",
    )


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
