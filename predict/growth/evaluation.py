"""A growth model with known parameters and no data, as in a textbook exercise."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, Literal

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData, parse_time_unit
from predict.growth.curve import Curve
from predict.growth.mission import HasService, Service, reciprocal
from predict.growth.models.base import CustomModel, GrowthModel
from predict.growth.models.catalog import model_named
from predict.growth.symbols import own_parameters
from predict.names import option
from predict.results import NOT_IN_JSON, Result, converted_by
from predict.units import parse_number

_MOST_FAILURES = 10**7


@dataclass(frozen=True, eq=False)
class State:
    """What a model says after some time, or after some failures."""

    JSON_PROPERTIES = ("mtbcf",)

    by: Literal["time", "failures"]
    time: float | None  # by failures: when so many are expected, if the model says
    failures: float
    intensity: float
    mttf: float
    mean_time_to_next_failure: float | None  # None where it is not finite
    remaining: float | None
    curve: Curve = field(metadata=NOT_IN_JSON)  # its end is this state
    reliability: float | None = None
    mttcf: float | None = None
    availability: float | None = None
    mtbcf = property(attrgetter("mttcf"))  # its name in release 0.1


@dataclass(frozen=True, eq=False)
class Evaluation(Result, HasService):
    """A model with known parameters, at each of the states that were asked for."""

    PAGE = "models.evaluation_page"
    CHARTS = "fit.evaluation_charts"

    model: GrowthModel = field(metadata=converted_by(attrgetter("name")))
    parameters: Mapping[str, float]
    unit: str | None
    service: Service = field(metadata=NOT_IN_JSON)
    states: tuple[State, ...]
    warnings: tuple[str, ...]

    def _headline(self) -> Mapping[str, Any]:
        return {"model": self.model.name, **self.parameters, "states": len(self.states)}

    def _rows(self) -> Iterable[Any]:
        return self.states


def evaluate(
    model: str | GrowthModel,
    parameters: Mapping[str, float | str],
    *,
    at: float | str | Iterable[float | str] = (),
    found: float | Iterable[float] = (),
    unit: str | None = None,
    mission: float | str | None = None,
    mtswr: float | str | None = None,
    severe_fraction: float | str | None = None,
) -> Evaluation:
    """A model's figures at each time in `at` and after each number of failures in `found`.

    By time, the rate goes on changing during a mission. By failures found, it holds until the
    next failure. With neither, the figures are those at the start.

    Parameters
    ----------
    model : a name from `growth_models`.
    parameters : its parameters by name, with rates per `unit`.
    at : a time since the start, or several: numbers in `unit`, or text such as "8 h".
    found : a number of failures so far, or several.
    unit : the parameters' unit of time, such as "hours". Times given as text need it.
    mission : the length of a mission, a time, for its reliability.
    mtswr : the mean time to restore the software, a time, for the availability.
    severe_fraction : the share of failures that are critical, such as 0.02 or "2%".

    Examples
    --------
    >>> known = predict.evaluate("musa-basic", {"nu0": 100, "lambda0": 10}, at=10)
    >>> round(known.states[0].intensity, 4)
    3.6788
    """
    chosen = model_named(model)
    values = own_parameters(chosen, parameters)
    blank = FailureData("times", np.empty(0), np.empty(0), 0.0, unit and parse_time_unit(unit))
    service = Service.read(blank, mission, mtswr, severe_fraction)
    times = [blank.duration(t, option("at")) for t in _listed(at)]
    with at_place(option("found")):
        counts = [parse_number(count) for count in _listed(found)]
    for name, given in (("at", times), ("found", counts)):
        if min(given, default=0) < 0:
            raise InputError("this cannot be negative. Write 0 or more.", option(name))

    def curve_at(state: FailureData) -> Curve:
        family, log_scale, shape = chosen.given(values, state)
        return Curve(family, np.array([log_scale]), tuple(np.array([each]) for each in shape))

    warnings: tuple[str, ...] = ()
    if isinstance(chosen, CustomModel) and chosen.by_count:
        reason = f"{chosen.name} goes by the failures found, not by time"
        if times and not counts:
            raise InputError(f"{reason}. Give {option('found')}.", option("at"))
        warnings = (f"--at has no effect: {reason}.",) * bool(times)
        states = [
            _state("failures", None, count, curve_at(_after(count, blank)), service)
            for count in counts or [0.0]
        ]
    else:
        states = []
        for time in times or [0.0] * (not counts):
            curve = curve_at(replace(blank, end=time))
            states.append(_state("time", time, float(curve.cumulative(time)), curve, service))
        for count in counts:
            time = _time_of(count, curve_at(blank))
            curve = curve_at(replace(blank, end=time))
            states.append(_state("failures", time, count, curve, service))
    return Evaluation(
        chosen, states[0].curve.parameters, blank.unit, service, tuple(states), warnings
    )


def _listed(given: float | str | Iterable[float | str]) -> list[float | str]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _after(count: float, blank: FailureData) -> FailureData:
    if count % 1 or count > _MOST_FAILURES:
        raise InputError(
            f"write a whole number of failures, up to {_MOST_FAILURES:,}.", option("found")
        )
    return replace(blank, times=np.zeros(int(count)), counts=np.ones(int(count)))


def _time_of(count: float, from_start: Curve) -> float:
    """When so many failures are expected."""
    from scipy.optimize import brentq

    if not count:
        return 0.0
    times = np.exp(np.linspace(-300, 300, 601))
    if not (beyond := from_start.cumulative(times) > count * (1 + 1e-12)).any():
        raise InputError(
            f"the model never expects more than {count:g} failures. "
            f"Give fewer, or use {option('at')}.",
            option("found"),
        )
    high = float(times[beyond.argmax()])
    return brentq(lambda t: float(from_start.cumulative(t)) - count, 0, high, xtol=1e-15 * high)


def _state(
    by: Literal["time", "failures"],
    time: float | None,
    failures: float,
    curve: Curve,
    service: Service,
) -> State:
    intensity, hazard = curve.present_intensity, None
    held = by == "failures" and time is not None  # the rate holds until the next failure
    mttf = reciprocal(intensity)
    wait = mttf if held else curve.mean_time_to_next_failure
    if (mission := service.mission) is not None:
        hazard = intensity * mission if held else float(curve.cumulative_hazard(mission))
    figures = service.figures(intensity, hazard)
    finite = wait if math.isfinite(wait) else None
    return State(by, time, failures, intensity, mttf, finite, curve.remaining, curve, **figures)
