"""When to stop testing: at an objective, or at the least cost. And what shipping today means."""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.calendar_time import date_after, full_time, hours_flag
from predict.forecasting.choosing import Choice, shows_growth
from predict.forecasting.effort import Resources
from predict.forecasting.predictive import Figure
from predict.forecasting.result import Objective, Shipment, Stop
from predict.names import option
from predict.targets import Target
from predict.units import HOURS_PER_MONTH

_FARTHEST = 10.0  # times the time so far: a later stop is not shown by the data


@dataclass(frozen=True, eq=False)
class Planner:
    data: FailureData
    choice: Choice
    resources: Resources

    def to_rate(self, rate: float) -> Stop:
        distribution = self.choice.distribution
        time = distribution.time_to_intensity(rate)
        chance = distribution.chance_below(rate)
        if doubt := self._doubt(rate, time):
            note = f"The data do not show that it will be reached: {doubt}"
            if self.choice.method == "given":
                note = "This model never reaches it."
            return Stop(rate, "not-shown", note, chance)
        day = date_after(self.data, time.median) if time.median else None
        stop = Stop(rate, "reachable", "", chance, time, self._failures_by(time), date=day)
        return self._priced(stop if time.median else replace(stop, status="met"))

    def to_objective(self, target: Target, rate: float, in_hours: bool) -> Objective:
        """`in_hours` says that the objective was stated in operating time."""
        stop, data = self.to_rate(rate), self.data
        goal = Objective(**vars(stop), kind=target.metric.name, value=target.value)
        if not (in_hours and data.calendar) or self.choice.method == "given":
            return goal
        condition, note = f"if it runs {full_time(data)}", stop.note
        if stop.status == "met":
            now = self.choice.distribution.intensity()
            judged = now.high if self.choice.method == "constant-rate" else now.median
            note = f"It is not met at under {full_time(data, (judged or 0.0) / rate)}."
        note = f"{note} Give the real hours with {hours_flag(data)}.".strip()
        return replace(goal, condition=condition, note=note)

    def least_cost(self) -> Stop:
        """Each failure found in test is one that the field is spared."""
        resources, per_unit = self.resources, self._hours_per_unit()
        rate = resources.break_even_rate() * per_unit
        now = Figure(0.0, 0.0, 0.0)
        at_once = self._priced(Stop(rate, "met", "", None, now, now))
        if math.isinf(rate):
            return replace(at_once, note="A failure costs no more in the field than in test.")
        stop = self.to_rate(rate)
        if stop.cost and stop.failures and self.choice.method in ("model", "given"):
            saved = stop.failures.median * (resources.field_failure_cost or 0.0)
            if saved < stop.cost.median:  # a rate that has yet to peak may never repay the wait
                return replace(at_once, note="More testing would cost more than it saves.")
        return stop

    def shipment(self, remaining: Figure | None, hours_per_person_month: float) -> Shipment:
        per_fix, duty = self.resources.hours_per_fix or 0.0, self.resources.duty_cycle
        fix_hours = remaining and _scaled(remaining, per_fix)
        if duty is None and not self.data.calendar:
            return Shipment(fix_hours, None, None)
        if duty is None:
            month = HOURS_PER_MONTH / self.data.hours_per_unit()
        else:
            month = duty / self.data.hours_per_unit(option("duty_cycle"))
        found = self.choice.distribution.failures(np.zeros(1), np.array([month]))[0]
        return Shipment(fix_hours, found, _scaled(found, per_fix / hours_per_person_month))

    def _doubt(self, rate: float, time: Figure) -> str:
        method, trend = self.choice.method, self.choice.trend
        if method == "constant-rate" and time.high:
            high = self.choice.distribution.intensity().high or 0.0
            wait = (high / rate - 1) * self.data.end
            return (
                "the data are too few to show growth. A further "
                f"{wait:.3g} {self._units} without a failure would bring the upper bound to it."
            )
        if not time.median:
            return ""
        if method == "combined" and trend is not None and not shows_growth(trend):
            return "they show no significant growth at present (see predict trend)."
        if method == "combined" and time.median > _FARTHEST * self.data.end:
            return f"it lies beyond {_FARTHEST:g} times the testing so far."
        if math.isfinite(time.median):
            return ""
        within = " on the predicted profile" if method == "prediction" else ""
        return f"the intensity never falls that far{within}."

    @property
    def _units(self) -> str:
        return f"{self.data.unit}s" if self.data.unit else "units of time"

    def _failures_by(self, time: Figure) -> Figure:
        """Those expected by the median time; the fewest by the earliest, the most by the latest."""
        distribution = self.choice.distribution

        def by(when: float) -> Figure:
            if math.isinf(when):
                return distribution.remaining() or Figure(math.inf, math.inf, math.inf)
            return distribution.failures(np.zeros(1), np.array([when]))[0]

        central = by(time.median).point
        if time.low is None or time.high is None:
            return Figure(central)
        return Figure(
            central, min(central, by(time.low).low or 0), max(central, by(time.high).high or 0)
        )

    def _hours_per_unit(self) -> float:
        return (
            self.data.hours_per_unit("the effort of testing") if self.resources.by_the_hour else 1.0
        )

    def _priced(self, stop: Stop) -> Stop:
        resources, per_unit = self.resources, self._hours_per_unit()
        assert stop.time is not None
        assert stop.failures is not None
        ends = list(zip(astuple(stop.time)[:3], astuple(stop.failures), strict=False))

        def figure(rule: Callable[[float, float], float | None]) -> Figure | None:
            median, low, high = (
                None if time is None else rule(time * per_unit, found) for time, found in ends
            )
            return None if median is None else Figure(median, low, high)

        return replace(
            stop,
            person_hours=figure(resources.person_hours),
            cost=figure(resources.cost),
            weeks=figure(resources.weeks),
            round_the_clock=self.data.calendar and resources.by_the_hour,
        )


def _scaled(figure: Figure, factor: float) -> Figure:
    median, *others = (None if x is None else factor and x * factor for x in astuple(figure))
    return Figure(median or 0.0, *others)
