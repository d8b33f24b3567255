"""The answers to a forecast's questions, all read from one predictive distribution."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.covariates import with_covariates
from predict.failures.data import FailureData
from predict.forecasting.calendar_time import date_after
from predict.forecasting.cautions import cautions
from predict.forecasting.choosing import Choice, Doubt, choose_distribution, given_distribution
from predict.forecasting.constants import DEFAULT_HORIZON
from predict.forecasting.effort import WORKING_WEEK, Resources
from predict.forecasting.mixture import Mixture
from predict.forecasting.named import read_fit_options
from predict.forecasting.pace import CovariateEffect, extrapolations, held_out_plan, read_plan
from predict.forecasting.phases import calendar_months, ensemble_for
from predict.forecasting.plug_in import PlugInForecast
from predict.forecasting.predictive import BoundedValue, Figure, PredictiveDistribution
from predict.forecasting.questions import Questions, mistaken_for_rate, read_objective
from predict.forecasting.remaining import FINITE_TOTAL
from predict.forecasting.result import Forecast, ForecastPeriod, NextFailures
from predict.forecasting.stopping import Planner
from predict.forecasting.validation import Validation, validate
from predict.growth.doubts import slow_pace_doubts
from predict.growth.estimation.change_point import find_change_point, hidden_drop_doubts
from predict.growth.evaluation import Evaluation
from predict.growth.mission import Service
from predict.growth.models.base import GrowthModel
from predict.growth.models.catalog import read_models
from predict.growth.options import FitOptions, confidence_option, positive_duration
from predict.names import fold, option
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
    tail, named, options = (1 - confidence) / 2, read_models(models), FitOptions()
    if isinstance(data, Evaluation):
        if named or asked.prior or asked.planned or fit_options:
            raise InputError("known parameters take no other model, prior or fitting option.")
        data, choice, service = _from_parameters(data, asked, tail)
    else:
        service = Service.read(data, asked.mission, asked.mtswr, asked.severe_fraction)
        data, choice, options = _from_data(data, named, asked, fit_options, tail)
    plan = read_plan(data, options.covariates, asked.planned)
    doubts = [*extrapolations(data, plan)]
    if choice.with_plan and choice.pace:
        doubts += slow_pace_doubts(choice.pace.slowest(plan))
        choice = replace(choice, distribution=choice.with_plan(plan))
    future, planner = choice.distribution, Planner(data, choice, resources)
    horizon = _horizon(data, asked, service, choice)
    critical = service
    if asked.failures_per_defect != 1:
        critical = replace(
            service, severe_fraction=service.critical_share * asked.failures_per_defect
        )

    objective, reliability = None, None
    if asked.objective is not None:
        target, rate, in_hours = read_objective(asked, data, critical)
        objective = planner.to_objective(target, rate, in_hours)
        doubts += mistaken_for_rate(target, data) if choice.trend else []
    if service.mission:
        found = future.reliability(service.mission, critical.critical_share)
        reliability = BoundedValue(found.point, found)
    periods = _periods(
        future, data, horizon, positive_duration(data, asked.period, option("period"))
    )
    intensity, remaining = future.intensity(), choice.remaining or future.remaining()
    counted = choice.remaining and math.isfinite(choice.remaining.median)
    first = _next(future, 1, horizon)
    priced = resources.field_failure_cost is not None and resources.cost(1.0, 0.0)
    person_month, defaults = _defaults(resources)
    result = Forecast(
        data=None if choice.method == "given" else data,
        method=choice.method,
        phase=asked.phase,
        confidence=confidence,
        unit=data.unit,
        now=data.end,
        date=date_after(data, 0.0),
        horizon=horizon,
        failures=periods[-1].cumulative if periods else None,
        intensity=BoundedValue(intensity.median, intensity),
        reliability=reliability,
        mttcf=_in_service("mttcf", intensity, critical),
        availability=_in_service("availability", intensity, critical),
        time_to_next_failure=first.time,
        weights=choice.weights,
        parameters=choice.parameters,
        scatter=future.dispersion if isinstance(future, Mixture) else 1.0,
        periods=periods,
        next_failures=tuple(first if k == 1 else _next(future, k, horizon) for k in asked.counts()),
        remaining=remaining,
        objective=objective,
        least_cost=planner.least_cost() if priced else None,
        shipment=planner.shipment(remaining, person_month) if person_month else None,
        validation=_validation(data, choice, options),
        covariates={name: _effect(name, plan, choice, horizon) for name in plan},
        change_point=options.change_point,
        sources=(*choice.sources, *defaults),
        assumptions=(*choice.assumptions, *[FINITE_TOTAL] * bool(counted)),
        doubts=(),
        warnings=(),
        service=service,
        distribution=future,
    )
    said = (*choice.warnings, *cautions(result, data, asked, choice), *map(Doubt, doubts))
    return replace(
        result,
        doubts=(*data.doubts, *(str(each) for each in said if isinstance(each, Doubt))),
        warnings=(*data.warnings, *map(str, said)),
    )


def _from_data(
    data: FailureData,
    models: Sequence[GrowthModel],
    asked: Questions,
    fit_options: Mapping[str, Any],
    tail: float,
) -> tuple[FailureData, Choice, FitOptions]:
    if asked.present_intensity is not None:
        said = "this goes with known parameters, not with failure data."
        raise InputError(said, option("present_intensity"))
    if data.end <= 0:
        said = f"no time has passed. Give the end of observation: {option('end')}."
        raise InputError(said, data.source)
    given, notes = dict(fit_options), list[str]()
    if (names := given.pop("covariates", None)) is None:
        names = list(data.covariates)
    if names := [*([names] if isinstance(names, str) else names), *asked.planned]:
        data = with_covariates(data, list({fold(name): name for name in names}.values()))
        given["covariates"] = list(data.covariates)
    if searched := fold(str(given.get("change_point"))) == "auto":
        del given["change_point"]
    options = read_fit_options(data, models, given)
    if searched:
        test = find_change_point(data, models, options)
        notes += map(Doubt, hidden_drop_doubts(data, options, test))
        notes += ["No significant change point is found."] * (test.time is None)
        options = replace(options, change_point=test.time)
    if options.paced and asked.prior:
        notes.append("The prediction is not used: it knows no covariates or change points.")
    ensemble = ensemble_for(asked.phase, asked.months_fielded or calendar_months(data))
    choice = choose_distribution(data, models, options, asked.prior, ensemble, tail)
    return data, replace(choice, warnings=(*choice.warnings, *notes)), options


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
    stated = Service.read(data, asked.mission, asked.mtswr, asked.severe_fraction)
    changes = {name: value for name, value in vars(stated).items() if value is not None}
    return data, choice, replace(known.service, **changes)


def _horizon(data: FailureData, asked: Questions, service: Service, choice: Choice) -> float | None:
    horizon = positive_duration(data, asked.horizon, option("horizon"))
    for name, length in (("horizon", horizon), ("mission", service.mission)):
        if length and choice.method != "given" and length > _LONGEST * data.end:
            said = "this is over a million times the time so far. Check its unit."
            raise InputError(said, option(name))
    return horizon or DEFAULT_HORIZON * data.end or None


def _in_service(name: str, intensity: Figure, service: Service) -> BoundedValue | None:
    if name not in service.figures(1.0, None):
        return None
    figure = intensity.through(lambda rate: service.figures(rate, None)[name])
    return BoundedValue(figure.median, figure)


def _validation(data: FailureData, choice: Choice, options: FitOptions) -> Validation | None:
    if (whole := data.whole) is None:
        return None
    if not options.covariates:
        return validate(choice.distribution, data, whole)
    try:
        plan = held_out_plan(data, with_covariates(whole, options.covariates))
    except InputError:  # the later rows need not have values
        return None
    return validate(choice.with_plan(plan), data, whole) if plan and choice.with_plan else None


def _effect(
    name: str, plan: Mapping[str, tuple[float, ...]], choice: Choice, horizon: float | None
) -> CovariateEffect:
    assert choice.with_plan and choice.pace and horizon
    more = choice.with_plan({**plan, name: [value + 1 for value in plan[name]]})
    raised, planned = (each.expected_failures(horizon) for each in (more, choice.distribution))
    return CovariateEffect(choice.pace.curve({}).coefficients[name], plan[name], raised - planned)


def _periods(
    distribution: PredictiveDistribution,
    data: FailureData,
    horizon: float | None,
    length: float | None,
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
    days = [date_after(data, stop) for stop in stops.tolist()]
    return tuple(
        map(ForecastPeriod, starts.tolist(), stops.tolist(), found, found[starts.size :], days)
    )


def _next(distribution: PredictiveDistribution, count: int, horizon: float | None) -> NextFailures:
    time = distribution.time_to_failure(count)
    if count == 1 and math.isfinite(mean := distribution.mean_time_to_failure()):
        time = replace(time, expected=mean)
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
