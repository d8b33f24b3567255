"""What a forecast is asked, as people write it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from numbers import Real

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.forecasting.calendar_time import is_in_hours
from predict.forecasting.effort import Resources
from predict.forecasting.sparse import Prior
from predict.growth.mission import Service
from predict.growth.models.paced import Plan
from predict.names import option
from predict.targets import OBJECTIVES, Target, parse_target

_MOST_FAILURES = 10**9


@dataclass(frozen=True, kw_only=True)
class Questions:
    """The keywords of `predict.forecast`, which says what each means."""

    horizon: float | str | None = None
    period: float | str | None = None
    mission: float | str | None = None
    mtswr: float | str | None = None
    severe_fraction: float | str | None = None
    at_least: int | Iterable[int] = 1
    objective: float | str | None = None
    resources: Resources = field(default_factory=Resources)
    prior: Prior | None = None
    present_intensity: float | str | None = None
    confidence: float | str = 0.9
    phase: str = "test"
    planned: Plan = field(default_factory=dict)
    # Only a project gives these.
    months_fielded: float | None = None
    failures_per_defect: float = 1.0

    def counts(self) -> list[int]:
        """The numbers of further failures whose chances are wanted."""
        counts = list(self.at_least) if isinstance(self.at_least, Iterable) else [self.at_least]
        if not all(isinstance(k, Real) and 1 <= k <= _MOST_FAILURES and not k % 1 for k in counts):
            said = f"write a whole number from 1 to {_MOST_FAILURES:,}."
            raise InputError(said, option("at_least"))
        return sorted({int(count) for count in counts})


def read_objective(
    asked: Questions, data: FailureData, service: Service
) -> tuple[Target, float, bool]:
    """The objective, the intensity of all failures that meets it, and whether it rests on hours."""
    assert asked.objective is not None
    in_hours = []

    def duration(given: float | str) -> float:
        in_hours.append(is_in_hours(given))
        return data.duration(given)

    with at_place(option("objective")):
        target = parse_target(asked.objective, duration, OBJECTIVES)
        rate = target.intensity(service.severe_fraction, service.mission, service.mtswr)
    kind = target.metric.name
    in_hours += [kind == "availability", kind == "reliability" and is_in_hours(asked.mission)]
    return target, rate, any(in_hours)


def mistaken_for_rate(target: Target, data: FailureData) -> list[str]:
    """A warning for a bare number that, as a rate, asks for less than the test has averaged."""
    if not target.bare or target.value * data.end <= max(data.failures, 1):
        return []
    number = f"{target.value:.12g}"
    other = f"mttf={number}" + f" or reliability={number}" * (target.value < 1)
    return [
        f"--objective {number} is read as a failure rate, and is above the mean rate so far. If "
        f"you mean something else, write {other}."
    ]
