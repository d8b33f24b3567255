"""A forecast's answers. Times and rates are in the data's unit, and count from its end."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from predict.failures.data import FailureData
from predict.forecasting.backtest import Backtest
from predict.forecasting.choosing import Method
from predict.forecasting.pace import CovariateEffect
from predict.forecasting.predictive import BoundedValue, Figure, PredictiveDistribution
from predict.forecasting.validation import Validation
from predict.growth.mission import HasService, Service, reciprocal
from predict.results import IF_PRESENT, NOT_IN_JSON, Result, Source


@dataclass(frozen=True)
class ForecastPeriod:
    start: float
    stop: float
    failures: Figure
    cumulative: Figure  # the new failures up to its stop
    date: datetime.date | None = None  # its last day, if the data have dates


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
    date: datetime.date | None = None  # of the median time, if the data have dates
    round_the_clock: bool = False  # the effort and cost take calendar time for hours of test


@dataclass(frozen=True, kw_only=True)
class Objective(Stop):
    """What was asked for. `rate` is the intensity of all failures that meets it."""

    kind: str  # one of `predict.targets.OBJECTIVES`
    value: float
    condition: str = ""  # on which the verdict rests, such as "if it runs 168 hours a week"


@dataclass(frozen=True)
class Shipment:
    """If it shipped today, and were used as it has been tested."""

    fix_hours: Figure | None  # for all the remaining defects, if they are finite
    first_month: Figure | None  # the failures in it, if the operating hours are known
    maintainers: Figure | None  # who keep up with those
    tracked_first_month: Figure | None = None  # those failures by `track`, if there is a project


@dataclass(frozen=True)
class PileUpMonth:
    """The remaining defects that show in a month, with those of the later releases."""

    month: int
    defects: Figure  # the bounds are those of the remaining defects alone
    staff: float | None
    backlog: float | None
    cost: float | None


@dataclass(frozen=True)
class Schedule:
    """What one timing of the later releases leads to."""

    spacing: int | None  # the months between releases; None for the project's own months
    peak_month: int
    peak_defects: float
    peak_staff: float | None
    warranty_failures: Figure  # of all releases, within the warranty period
    warranty_cost: Figure | None


@dataclass(frozen=True)
class PileUp:
    """If it shipped today, and the project's later releases followed."""

    warranty_months: int
    months: tuple[PileUpMonth, ...]  # on the project's own schedule
    schedules: tuple[Schedule, ...]


@dataclass(frozen=True, eq=False)
class Forecast(Result, HasService):
    """What `forecast` gives. Each `BoundedValue` is a number that also has `low` and `high`."""

    PAGE = "forecast.forecast_page"
    CHARTS = "forecast.forecast_charts"
    JSON_PROPERTIES = (
        *("expected_intensity", "mttf", "mission", "mtswr", "severe_fraction"),
        *("mean_time_to_next_failure", "time_to_objective", "bounds"),
    )

    data: FailureData | None  # None with given parameters
    method: Method
    phase: str
    confidence: float
    unit: str | None
    now: float  # the end of observation
    date: datetime.date | None  # its day, if the data have dates
    horizon: float | None
    failures: Figure | None  # within the horizon
    intensity: BoundedValue  # the median
    reliability: BoundedValue | None  # the overall chance of a mission without failure
    mttcf: BoundedValue | None  # at the median intensity, as is the next
    availability: BoundedValue | None
    time_to_next_failure: Figure  # its mean is None where that is not finite
    weights: Mapping[str, float]
    parameters: Mapping[str, float] | None  # of a single model
    scatter: float  # the index of dispersion: the variance of short-term counts over their mean
    periods: tuple[ForecastPeriod, ...]
    next_failures: tuple[NextFailures, ...]
    remaining: Figure | None
    objective: Objective | None
    least_cost: Stop | None
    shipment: Shipment | None
    validation: Validation | None  # against the failures after the end, if the data hold any
    covariates: Mapping[str, CovariateEffect]
    change_point: float | None
    sources: tuple[Source, ...]
    assumptions: tuple[str, ...]
    doubts: tuple[str, ...]
    warnings: tuple[str, ...]
    service: Service = field(metadata=NOT_IN_JSON)
    distribution: PredictiveDistribution = field(metadata=NOT_IN_JSON)  # for further questions
    pile_up: PileUp | None = None
    project_files: tuple[Path, ...] = field(default=(), metadata=NOT_IN_JSON)
    backtest: Backtest | None = field(default=None, metadata=IF_PRESENT)

    def __post_init__(self) -> None:
        more = self.backtest.warnings if self.backtest else ()
        object.__setattr__(
            self, "warnings", tuple(dict.fromkeys((*self.warnings, *self.doubts, *more)))
        )

    @property
    def expected_intensity(self) -> float | None:
        return self.intensity.expected

    @property
    def mttf(self) -> float:
        return reciprocal(self.intensity)

    @property
    def mean_time_to_next_failure(self) -> float | None:
        return self.time_to_next_failure.expected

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
            "mttf": self.intensity.figure.through(reciprocal),
            **{
                name: None if (value := getattr(self, name)) is None else value.figure
                for name in ("reliability", "mttcf", "availability")
            },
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
