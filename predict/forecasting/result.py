"""A forecast's answers. Times and rates are in the data's unit, and count from its end."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from predict.failures.data import FailureData
from predict.forecasting.constants import Basis
from predict.forecasting.objective import Objective
from predict.forecasting.predictive import Figure, PredictiveDistribution
from predict.growth.mission import Service

Method = Literal["combined", "model", "given", "constant-rate", "prediction"]


@dataclass(frozen=True)
class ForecastPeriod:
    start: float
    stop: float
    failures: Figure
    cumulative: Figure  # the new failures up to its stop


@dataclass(frozen=True)
class NextFailures:
    """The chances of so many more failures within the horizon, and the time to the last of them."""

    count: int
    at_least: float | None
    exactly: float | None
    time: Figure


@dataclass(frozen=True)
class Stop:
    """The further testing that brings the intensity down to a rate.

    Each figure's median is that of the median time. With the status "not-shown" there are none.
    """

    rate: float
    status: Literal["met", "reachable", "not-shown"]
    note: str = ""
    chance_met_now: float | None = None
    time: Figure | None = None
    failures: Figure | None = None
    person_hours: Figure | None = None
    cost: Figure | None = None
    weeks: Figure | None = None


@dataclass(frozen=True)
class Shipment:
    """If it shipped today, and were used as it has been tested."""

    fix_hours: Figure | None  # for all the remaining defects, if they are finite
    first_month: Figure | None  # the failures in it, if the operating hours are known
    maintainers: Figure | None  # who keep up with those


@dataclass(frozen=True, eq=False)
class Forecast:
    data: FailureData  # with given parameters it has no rows, and ends at the given time
    method: Method
    confidence: float
    service: Service
    weights: Mapping[str, float]
    parameters: Mapping[str, float] | None  # of a single model
    scatter: float  # the variance of short-term counts over their mean
    horizon: float | None
    failures: Figure | None  # within the horizon
    periods: tuple[ForecastPeriod, ...]
    intensity: Figure
    reliability: Figure | None
    next_failures: tuple[NextFailures, ...]
    remaining: Figure | None
    objective: Objective | None
    to_objective: Stop | None
    least_cost: Stop | None
    shipment: Shipment | None
    outlook: PredictiveDistribution  # answers further questions
    sources: tuple[Basis, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def time_to_objective(self) -> float | None:
        time = self.to_objective and self.to_objective.time
        return time.median if time and math.isfinite(time.median) else None
