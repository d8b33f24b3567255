"""A forecast's answers. Times and rates are in the data's unit, and count from its end."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from predict.failures.data import FailureData
from predict.forecasting.backtest import Backtest
from predict.forecasting.choosing import Method
from predict.forecasting.predictive import BoundedValue, Figure, PredictiveDistribution
from predict.growth.mission import Service, reciprocal
from predict.results import IF_PRESENT, NOT_IN_JSON, Result, Source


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


@dataclass(frozen=True, kw_only=True)
class Objective(Stop):
    """What was asked for. `rate` is the intensity of all failures that meets it."""

    kind: str  # one of `predict.targets.OBJECTIVES`
    value: float


@dataclass(frozen=True)
class Shipment:
    """If it shipped today, and were used as it has been tested."""

    fix_hours: Figure | None  # for all the remaining defects, if they are finite
    first_month: Figure | None  # the failures in it, if the operating hours are known
    maintainers: Figure | None  # who keep up with those


@dataclass(frozen=True, eq=False)
class Forecast(Result):
    """What `forecast` gives. `intensity` and `reliability` are numbers with `low` and `high`."""

    PAGE = "forecast.forecast_page"
    CHARTS = "forecast.forecast_charts"
    JSON_PROPERTIES = (
        *("expected_intensity", "mttf", "mission", "severe_fraction"),
        *("time_to_objective", "bounds"),
    )

    data: FailureData | None  # None with given parameters
    method: Method
    confidence: float
    unit: str | None
    now: float  # the end of observation
    horizon: float | None
    failures: Figure | None  # within the horizon
    intensity: BoundedValue  # the median
    reliability: BoundedValue | None  # the overall chance of a mission without failure
    weights: Mapping[str, float]
    parameters: Mapping[str, float] | None  # of a single model
    scatter: float  # the index of dispersion: the variance of short-term counts over their mean
    periods: tuple[ForecastPeriod, ...]
    next_failures: tuple[NextFailures, ...]
    remaining: Figure | None
    objective: Objective | None
    least_cost: Stop | None
    shipment: Shipment | None
    sources: tuple[Source, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    service: Service = field(metadata=NOT_IN_JSON)
    distribution: PredictiveDistribution = field(metadata=NOT_IN_JSON)  # for further questions
    project_files: tuple[Path, ...] = field(default=(), metadata=NOT_IN_JSON)
    backtest: Backtest | None = field(default=None, metadata=IF_PRESENT)

    def __post_init__(self) -> None:
        more = self.backtest.warnings if self.backtest else ()
        object.__setattr__(self, "warnings", tuple(dict.fromkeys((*self.warnings, *more))))

    @property
    def expected_intensity(self) -> float | None:
        return self.intensity.expected

    @property
    def mttf(self) -> float:
        return reciprocal(self.intensity)

    @property
    def mission(self) -> float | None:
        return self.service.mission

    @property
    def severe_fraction(self) -> float | None:
        return self.service.severe_fraction

    @property
    def to_objective(self) -> Objective | None:
        return self.objective

    @property
    def time_to_objective(self) -> float | None:
        time = self.objective and self.objective.time
        return time.median if time and math.isfinite(time.median) else None

    @property
    def bounds(self) -> dict[str, tuple[float, float] | None]:
        figures = {
            "intensity": self.intensity.figure,
            "reliability": None if self.reliability is None else self.reliability.figure,
            "time_to_objective": self.objective.time if self.objective else None,
        }
        return {name: figure.bounds if figure else None for name, figure in figures.items()}

    @property
    def input_files(self) -> list[str | Path]:
        return [*([self.data.source] if self.data else []), *self.project_files]

    def _headline(self) -> dict[str, Any]:
        found = self.failures and self.failures.median
        return {
            "method": self.method,
            "mttf": self.mttf,
            "horizon": self.horizon,
            "failures": found,
        }

    def _rows(self) -> tuple[Any, ...]:
        return self.periods or (self,)
