"""The answers to a forecast's questions, all read from one predictive distribution."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.forecasting.choosing import Choice, choose_distribution, given_distribution
from predict.forecasting.constants import BACKTESTED_HORIZON
from predict.forecasting.effort import WORKING_WEEK, Resources
from predict.forecasting.mixture import Mixture
from predict.forecasting.named import read_fit_options
from predict.forecasting.plug_in import PlugInForecast
from predict.forecasting.predictive import BoundedValue, PredictiveDistribution
from predict.forecasting.questions import Questions, mistaken_for_rate, read_objective
from predict.forecasting.result import Forecast, ForecastPeriod, NextFailures, Objective
from predict.forecasting.stopping import Planner
from predict.growth.evaluation import Evaluation
from predict.growth.mission import Service
from predict.growth.models.catalog import read_models
from predict.growth.options import confidence_option, positive_duration
from predict.growth.trend import trend as test_trend
from predict.names import option
from predict.results import Source
from predict.targets import parse_rate

_PERIODS = 5
_MOST_PERIODS = 500
_LONGEST = 1e6  # times the time so far


def answer(
    data: FailureData | Evaluation,
    models: str | Iterable[str] | None,
    asked: Questions,
    fit_options: Mapping[str, Any],
) -> Forecast:
    """The forecast from failure data, or from a model with known parameters."""
    confidence, resources = confidence_option(asked.confidence), asked.resources
    tail, named = (1 - confidence) / 2, read_models(models)
    if isinstance(data, Evaluation):
        if named or asked.prior or fit_options:
            raise InputError("known parameters take no other model, prior or fitting option.")
        data, choice, service = _from_parameters(data, asked, tail)
        trend = None
    else:
        if asked.present_intensity is not None:
            said = "this goes with known parameters, not with failure data."
            raise InputError(said, option("present_intensity"))
        if data.end <= 0:
            said = f"no time has passed. Give the end of observation: {option('end')}."
            raise InputError(said, data.source)
        trend = test_trend(data, confidence=confidence)
        options = read_fit_options(data, named, fit_options)
        choice = choose_distribution(data, named, options, asked.prior, trend, tail)
        service = Service.read(data, asked.mission, None, asked.severe_fraction)

    future, planner = choice.distribution, Planner(data, choice, trend, resources)
    horizon = positive_duration(data, asked.horizon, option("horizon")) or data.end / 4 or None
    for name, length in (("horizon", horizon), ("mission", service.mission)):
        if length and choice.method != "given" and length > _LONGEST * data.end:
            said = "this is over a million times the time so far. Check its unit."
            raise InputError(said, option(name))
    objective, reliability, questioned = None, None, []
    if asked.objective is not None:
        target, rate = read_objective(asked.objective, data, service)
        stop = vars(planner.to_rate(rate))
        objective = Objective(**stop, kind=target.metric.name, value=target.value)
        questioned = mistaken_for_rate(target, data) if trend else []
    if service.mission:
        found = future.reliability(service.mission, service.critical_share)
        reliability = BoundedValue(found.point, found)
    periods = _periods(future, horizon, positive_duration(data, asked.period, option("period")))
    intensity, remaining = future.intensity(), future.remaining()
    person_month, defaults = _defaults(resources)
    result = Forecast(
        data=None if choice.method == "given" else data,
        method=choice.method,
        confidence=confidence,
        unit=data.unit,
        now=data.end,
        horizon=horizon,
        failures=periods[-1].cumulative if periods else None,
        intensity=BoundedValue(intensity.median, intensity),
        reliability=reliability,
        weights=choice.weights,
        parameters=choice.parameters,
        scatter=future.dispersion if isinstance(future, Mixture) else 1.0,
        periods=periods,
        next_failures=tuple(_next(future, count, horizon) for count in asked.counts()),
        remaining=remaining,
        objective=objective,
        least_cost=None if resources.field_failure_cost is None else planner.least_cost(),
        shipment=planner.shipment(remaining, person_month) if person_month else None,
        sources=(*choice.sources, *defaults),
        assumptions=choice.assumptions,
        warnings=(*data.warnings, *choice.warnings),
        service=service,
        distribution=future,
    )
    cautions = list(_cautions(result, data, resources))
    if trend and trend.phases and trend.phases[-1].verdict == "decay":
        cautions.append("Failures are coming faster, not slower (see predict trend).")
    return replace(result, warnings=(*result.warnings, *cautions, *questioned))


def _from_parameters(
    known: Evaluation, asked: Questions, tail: float
) -> tuple[FailureData, Choice, Service]:
    """The data have no rows, and end at the given time."""
    data, present = FailureData("times", np.empty(0), np.empty(0), 0.0, known.unit), None
    if asked.present_intensity is not None:
        with at_place(option("present_intensity")):
            present = parse_rate(asked.present_intensity, data.duration)
    choice = given_distribution(known, present, tail)
    assert isinstance(choice.distribution, PlugInForecast)
    if known.states[0].time is not None:
        data = replace(data, end=choice.distribution.curve.end)
    stated = Service.read(data, asked.mission, None, asked.severe_fraction)
    changes = {name: value for name, value in vars(stated).items() if value is not None}
    return data, choice, replace(known.service, **changes)


def _periods(
    distribution: PredictiveDistribution, horizon: float | None, length: float | None
) -> tuple[ForecastPeriod, ...]:
    if horizon is None:
        if length is not None:
            raise InputError(f"this divides a horizon. Give {option('horizon')}.", option("period"))
        return ()
    length = length or horizon / _PERIODS
    if (count := horizon / length - 1e-9) > _MOST_PERIODS:
        said = f"that makes over {_MOST_PERIODS} periods. Give a longer one."
        raise InputError(said, option("period"))
    edges = np.append(np.arange(max(1, math.ceil(count))) * length, horizon)
    starts, stops = edges[:-1], edges[1:]
    found = distribution.failures(np.append(starts, 0 * starts), np.tile(stops, 2))
    return tuple(map(ForecastPeriod, starts.tolist(), stops.tolist(), found, found[starts.size :]))


def _next(distribution: PredictiveDistribution, count: int, horizon: float | None) -> NextFailures:
    time = distribution.time_to_failure(count)
    if horizon is None:
        return NextFailures(count, None, None, time)
    these, more = (distribution.at_least(k, np.array([horizon])).item() for k in (count, count + 1))
    return NextFailures(count, these, max(these - more, 0.0), time)


def _defaults(resources: Resources) -> tuple[float | None, list[Source]]:
    """A maintainer's hours a month, if they are wanted, and the defaults that are used."""
    used, month = [], None
    if resources.team is not None and resources.hours_per_week is None:
        used.append(f"{WORKING_WEEK:g} working hours a week")
    if resources.hours_per_fix is not None and (month := resources.hours_per_person_month) is None:
        from predict.catalog.tables import default

        month = default("staffing.hours_per_person_month")
        used.append(f"{month:g} working hours a month")
    return month, [Source(name, "assumed", "this project's default") for name in used]


def _cautions(result: Forecast, data: FailureData, resources: Resources) -> Iterator[str]:
    service, stops = result.service, (result.objective, result.least_cost)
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
    stop, later = result.objective, result.horizon or 0.0
    if stop and stop.status == "met" and result.distribution.intensity(later).median > stop.rate:
        yield "The intensity is forecast to rise above the objective within the horizon."
    if data.calendar and service.mission:
        yield "The data are in calendar time, so the mission is taken as such."
    if data.calendar and (resources.by_the_hour or resources.duty_cycle):
        yield "The data are in calendar time, so effort and cost count 24 hours of test a day."
    if service.severe_fraction == 0 and service.mission:
        yield "The severe share is 0, so no mission ever fails. Give a realistic --severe-fraction."
    if resources.prices_testing and not any(stops):
        yield "Effort and cost need a stop to count to: give --objective or --field-failure-cost."
    if resources.duty_cycle is not None and result.shipment is None:
        yield "--duty-cycle has no effect without --hours-per-fix."
    if result.shipment and result.shipment.maintainers is None:
        yield "The maintainers need the operating hours of a month: give --duty-cycle."
