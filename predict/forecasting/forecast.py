"""Forecasting failures: the questions, checked, and their answers from one outlook."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.choosing import choose_outlook, given_outlook
from predict.forecasting.constants import BACKTESTED_HORIZON, Basis
from predict.forecasting.effort import WORKING_WEEK, Resources
from predict.forecasting.mixture import Mixture
from predict.forecasting.named import read_fit_options
from predict.forecasting.objective import mistaken_for_rate, read_objective, read_rate
from predict.forecasting.plug_in import PlugInForecast
from predict.forecasting.predictive import PredictiveDistribution
from predict.forecasting.result import Forecast, ForecastPeriod, NextFailures
from predict.forecasting.sparse import Prior
from predict.forecasting.stopping import Planner
from predict.growth.evaluation import Evaluation
from predict.growth.mission import Service
from predict.growth.models.catalog import read_models
from predict.growth.options import confidence_option, positive_duration
from predict.growth.trend import trend as test_trend

_PERIODS = 5
_MOST_PERIODS = 500
_MOST_FAILURES = 10**9
_LONGEST = 1e6  # times the time so far


def forecast(
    data: FailureData | Evaluation,
    models: str | Iterable[str] | None = None,
    *,
    horizon: float | str | None = None,
    period: float | str | None = None,
    mission: float | str | None = None,
    severe_fraction: float | str | None = None,
    at_least: int | Iterable[int] = 1,
    objective: float | str | None = None,
    resources: Resources | None = None,
    prior: Prior | None = None,
    present_intensity: float | str | None = None,
    confidence: float | str = 0.9,
    **fit_options: Any,
) -> Forecast:
    """What comes next, and when to stop.

    With no `models` it is the default combination; with one, that model's textbook answers; with
    several, their combination. In place of data it takes a model with known parameters, from
    `evaluate`. `fit_options` are those of `fit`, such as method="ls", for the named models.
    """
    confidence = confidence_option(confidence)
    tail, named = (1 - confidence) / 2, read_models(models)
    if isinstance(data, Evaluation):
        if named or prior or fit_options:
            raise InputError("known parameters take no other model, prior or fitting option.")
        known, trend = data, None
        data = FailureData("times", np.empty(0), np.empty(0), 0.0, known.unit)
        if present_intensity is not None:
            present_intensity = read_rate(present_intensity, data, "--present-intensity")
        choice = given_outlook(known, present_intensity, tail)
        assert isinstance(choice.outlook, PlugInForecast)
        timed = known.states[0].time is not None
        data = replace(data, end=choice.outlook.curve.end if timed else 0.0)
        mission = known.service.mission if mission is None else mission
        if severe_fraction is None:
            severe_fraction = known.service.severe_fraction
    else:
        if present_intensity is not None:
            raise InputError("this goes with --param, not with data.", "--present-intensity")
        if data.end <= 0:
            raise InputError("no time has passed. Give the end of observation: --end.", data.source)
        trend = test_trend(data, confidence=confidence)
        options = read_fit_options(data, named, fit_options)
        choice = choose_outlook(data, named, options, prior, trend, tail)

    outlook, resources = choice.outlook, resources or Resources()
    service = Service.read(data, mission, None, severe_fraction)
    reach = positive_duration(data, horizon, "--horizon") or data.end / 4 or None
    for flag, length in (("--horizon", reach), ("--mission", service.mission)):
        if length and choice.method != "given" and length > _LONGEST * data.end:
            raise InputError("this is over a million times the time so far. Check its unit.", flag)
    goal = None if objective is None else read_objective(objective, data, service)
    periods = _periods(outlook, reach, positive_duration(data, period, "--period"))
    share = service.critical_share
    planner, remaining = Planner(data, choice, trend, resources), outlook.remaining()
    person_month, defaults = _defaults(resources)
    result = Forecast(
        data=data,
        method=choice.method,
        confidence=confidence,
        service=service,
        weights=choice.weights,
        parameters=choice.parameters,
        scatter=outlook.scatter if isinstance(outlook, Mixture) else 1.0,
        horizon=reach,
        failures=periods[-1].cumulative if periods else None,
        periods=periods,
        intensity=outlook.intensity(),
        reliability=outlook.reliability(service.mission, share) if service.mission else None,
        next_failures=tuple(_next(outlook, count, reach) for count in _counts(at_least)),
        remaining=remaining,
        objective=goal,
        to_objective=planner.to_rate(goal.rate) if goal else None,
        least_cost=None if resources.field_failure_cost is None else planner.least_cost(),
        shipment=planner.shipment(remaining, person_month) if person_month else None,
        outlook=outlook,
        sources=(*choice.sources, *defaults),
        assumptions=choice.assumptions,
        warnings=(*data.warnings, *choice.warnings),
    )
    cautions = list(_cautions(result, resources))
    if trend and trend.phases and trend.phases[-1].verdict == "decay":
        cautions.append("Failures are coming faster, not slower (see predict trend).")
    if trend and goal and objective and (said := mistaken_for_rate(objective, goal, data)):
        cautions.append(said)
    return replace(result, warnings=(*result.warnings, *cautions))


def _counts(given: int | Iterable[int]) -> list[int]:
    counts = list(given) if isinstance(given, Iterable) else [given]
    if not all(1 <= count <= _MOST_FAILURES and not count % 1 for count in counts):
        raise InputError(f"write a whole number from 1 to {_MOST_FAILURES:,}.", "--at-least")
    return sorted({int(count) for count in counts})


def _periods(
    outlook: PredictiveDistribution, horizon: float | None, length: float | None
) -> tuple[ForecastPeriod, ...]:
    if horizon is None:
        if length is not None:
            raise InputError("this divides a horizon. Give --horizon.", "--period")
        return ()
    length = length or horizon / _PERIODS
    if (count := horizon / length - 1e-9) > _MOST_PERIODS:
        raise InputError(f"that makes over {_MOST_PERIODS} periods. Give a longer one.", "--period")
    edges = np.append(np.arange(max(1, math.ceil(count))) * length, horizon)
    starts, stops = edges[:-1], edges[1:]
    found = outlook.failures(np.append(starts, 0 * starts), np.tile(stops, 2))
    return tuple(map(ForecastPeriod, starts.tolist(), stops.tolist(), found, found[starts.size :]))


def _next(outlook: PredictiveDistribution, count: int, horizon: float | None) -> NextFailures:
    time = outlook.time_to_failure(count)
    if horizon is None:
        return NextFailures(count, None, None, time)
    these, more = (outlook.at_least(k, np.array([horizon])).item() for k in (count, count + 1))
    return NextFailures(count, these, max(these - more, 0.0), time)


def _defaults(resources: Resources) -> tuple[float | None, list[Basis]]:
    """A maintainer's hours a month, if they are wanted, and the defaults that are used."""
    used, month = [], None
    if resources.team is not None and resources.hours_per_week is None:
        used.append(f"{WORKING_WEEK:g} working hours a week")
    if resources.hours_per_fix is not None and (month := resources.hours_per_person_month) is None:
        from predict.catalog.tables import default

        month = default("staffing.hours_per_person_month")
        used.append(f"{month:g} working hours a month")
    return month, [Basis(name, "assumed", "this project's default") for name in used]


def _cautions(result: Forecast, resources: Resources) -> Iterator[str]:
    data, service, stops = result.data, result.service, (result.to_objective, result.least_cost)
    lengths = {"The horizon": result.horizon, "The mission": service.mission}
    for name, stop in zip(("The objective", "The least cost"), stops, strict=True):
        lengths[name] = stop.time.median if stop and stop.time else None
    if result.shipment and resources.duty_cycle:
        lengths["The first month in the field"] = resources.duty_cycle / data.hours_per_unit()
    for name, length in lengths.items():
        if (
            length
            and result.method != "given"
            and length > BACKTESTED_HORIZON * data.end * 1.000001
        ):
            yield (
                f"{name} lies {length / data.end:.3g} times the time so far ahead, beyond the "
                f"{BACKTESTED_HORIZON:g} to which forecasts were back-tested."
            )
    if result.method not in ("given", "constant-rate") and result.intensity.median * data.end < 0.1:
        yield (
            "The MTTF is estimated at over ten times the whole observation, which no test of this "
            "length can show. Rely on the upper bound of the intensity."
        )
    if result.failures and math.isnan(result.failures.point):
        yield "The horizon holds too many failures to simulate for this model. Shorten it."
    stop, later = result.to_objective, result.horizon or 0.0
    if stop and stop.status == "met" and result.outlook.intensity(later).median > stop.rate:
        yield "The intensity is forecast to rise above the objective within the horizon."
    if data.calendar and service.mission:
        yield "The data are in calendar time, so the mission is taken as such."
    if service.severe_fraction == 0 and service.mission:
        yield "The severe share is 0, so no mission ever fails. Give a realistic --severe-fraction."
    if resources.prices_testing and not any(stops):
        yield "Effort and cost need a stop to count to: give --objective or --field-failure-cost."
    if resources.duty_cycle is not None and result.shipment is None:
        yield "--duty-cycle has no effect without --hours-per-fix."
    if result.shipment and result.shipment.maintainers is None:
        yield "The maintainers need the operating hours of a month: give --duty-cycle."
