"""What could overturn a forecast's verdict, and what else its reader should know."""

import math
from collections.abc import Iterator

from predict.failures.data import FailureData
from predict.forecasting.calendar_time import full_time, hours_flag, is_in_hours
from predict.forecasting.choosing import Choice, Doubt
from predict.forecasting.constants import BACKTESTED_HORIZON
from predict.forecasting.questions import Questions
from predict.forecasting.result import Forecast
from predict.plurals import count


def cautions(
    result: Forecast, data: FailureData, asked: Questions, choice: Choice
) -> Iterator[str]:
    yield from _on_the_reach(result, data, asked)
    if result.covariates and (
        result.objective or result.mission or result.mtswr or result.shipment
    ):
        yield Doubt(
            "The intensity is that at the planned values of the covariates. Testing less lowers "
            "it, and all that follows from it, without making the software better."
        )
    yield from _on_the_objective(result, choice)
    yield from _on_calendar_time(result, data, asked)
    yield from _on_unused_options(result, asked)
    if result.severe_fraction == 0 and (result.mission or result.mtswr):
        yield Doubt(
            "The severe share is 0, so no failure is ever critical. Give a realistic "
            "--severe-fraction."
        )
    if choice.trend and choice.trend.phases and choice.trend.phases[-1].verdict == "decay":
        yield Doubt("Failures are coming faster, not slower (see predict trend).")
    if (tested := result.validation) and tested.verdict != "within":
        yield Doubt(
            f"The {count(tested.observed, 'failure')} that came later in these data "
            f"{'is' if tested.observed == 1 else 'are'} {tested.verdict} this forecast's bounds."
        )


def _on_the_reach(result: Forecast, data: FailureData, asked: Questions) -> Iterator[str]:
    if result.failures and math.isnan(result.failures.point):
        yield "The horizon holds too many failures to simulate for this model. Shorten it."
    if result.method == "given":
        return
    lengths = {"The horizon": result.horizon, "The mission": result.mission}
    for name, stop in (("The objective", result.objective), ("The least cost", result.least_cost)):
        lengths[name] = stop.time.median if stop and stop.time else None
    if result.shipment and (hours := asked.resources.duty_cycle):
        lengths["The first month in the field"] = hours / data.hours_per_unit()
    for name, length in lengths.items():
        if length and length > BACKTESTED_HORIZON * data.end * 1.000001:
            yield Doubt(
                f"{name} lies {length / data.end:.3g} times the time so far ahead, beyond the "
                f"{BACKTESTED_HORIZON:g} to which forecasts were back-tested."
            )
    if result.method != "constant-rate" and result.intensity * data.end < 0.1:
        yield Doubt(
            "The MTTF is estimated at over ten times the whole observation, which no test of this "
            "length can show. Rely on the upper bound of the intensity."
        )


def _on_the_objective(result: Forecast, choice: Choice) -> Iterator[str]:
    if (goal := result.objective) is None:
        return
    if goal.status != "met":
        return
    if choice.distribution.intensity(result.horizon or 0.0).median > goal.rate:
        yield Doubt("The intensity is forecast to rise above the objective within the horizon.")
    if goal.kind == "reliability" and (chance := result.reliability or 0.0) < goal.value:
        yield Doubt(
            f"The median intensity meets the objective, but the overall chance of a mission "
            f"without failure, {chance:.6g}, does not."
        )


def _on_calendar_time(result: Forecast, data: FailureData, asked: Questions) -> Iterator[str]:
    if not data.calendar or result.method == "given":
        return
    goal, resources = result.objective, asked.resources
    stops = [each for each in (goal, result.least_cost) if each and each.time]
    assumed = {
        "the objective": goal and goal.condition,
        "the horizon": is_in_hours(asked.horizon),
        "the mission": is_in_hours(asked.mission),
        "the availability": result.mtswr,
        "the effort and cost": stops and resources.by_the_hour,
        "the first month in the field": result.shipment and resources.duty_cycle,
    }
    if affected := [name for name, applies in assumed.items() if applies]:
        yield Doubt(
            f"The data are in calendar time. For {' and '.join(affected)}, the software is taken "
            f"to run {full_time(data)}. If it runs less, it is worse than it seems here: give the "
            f"hours with {hours_flag(data)}."
        )
    if result.mission and not is_in_hours(asked.mission):
        yield "The data are in calendar time, so the mission is taken as such."


def _on_unused_options(result: Forecast, asked: Questions) -> Iterator[str]:
    resources = asked.resources
    if resources.field_failure_cost is not None and result.least_cost is None:
        yield "The release of least cost needs the cost of an hour of test: --cost-per-test-hour."
    elif resources.prices_testing and not (result.objective or result.least_cost):
        yield "Effort and cost need a stop to count to: give --objective or --field-failure-cost."
    if resources.duty_cycle is not None and result.shipment is None:
        yield "--duty-cycle has no effect without --hours-per-fix."
    if result.shipment and result.shipment.maintainers is None:
        yield "The maintainers need the operating hours of a month: give --duty-cycle."
