"""What `demonstrate` gives. Times are operating time of all units together, in `unit`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from predict.catalog.provenance import Source
from predict.failures.data import FailureData
from predict.forecasting.demonstration.decision import Decision
from predict.results import IF_PRESENT, NOT_IN_JSON, Result

PLAN_TITLES = {"sequential": "sequential", "fixed": "fixed-length", "zero_failure": "zero-failure"}


@dataclass(frozen=True)
class PlanBoundary:
    """`reject_up_to` is None where so few failures never reject, and `accept_from` likewise."""

    failures: int
    reject_up_to: float | None
    accept_from: float | None


@dataclass(frozen=True)
class OperatingPoint:
    """How a plan behaves if the true mean time to failure is `true_mttf`."""

    true_mttf: float
    acceptance: float
    expected_duration: float


@dataclass(frozen=True)
class DemonstrationPlan:
    """One test plan. Its risks are the true ones, and `duration` is the longest that it can run."""

    duration: float
    accept_at_most: int
    consumer_risk: float
    producer_risk: float
    shortest_duration: float  # to accept, with no failure
    expected_duration_at_mttf: float
    expected_duration_at_upper_mttf: float
    calendar_days: float  # of `duration`, on the units given
    operating_characteristic: tuple[OperatingPoint, ...]
    boundaries: tuple[PlanBoundary, ...] | None = field(metadata=IF_PRESENT)
    chance_of_passing: float | None = None  # with a project
    decision: Decision | None = None  # this and the rest: with failure data
    decided_at: float | None = None
    decided_failures: int | None = None
    time_to_accept: float | None = None  # further, with no failure

    def scaled(self, factor: float) -> "DemonstrationPlan":
        """The same plan, with each operating time multiplied by the factor."""
        times = ["duration", "shortest_duration", "decided_at", "time_to_accept"]
        times += ("expected_duration_at_mttf", "expected_duration_at_upper_mttf")
        plan: DemonstrationPlan = _scaled(self, factor, *times)
        return replace(
            plan,
            operating_characteristic=tuple(
                _scaled(point, factor, "true_mttf", "expected_duration")
                for point in self.operating_characteristic
            ),
            boundaries=self.boundaries
            and tuple(
                _scaled(row, factor, "reject_up_to", "accept_from") for row in self.boundaries
            ),
        )


def _scaled(record: Any, factor: float, *names: str) -> Any:
    values = {name: getattr(record, name) for name in names}
    return replace(record, **{name: value and value * factor for name, value in values.items()})


@dataclass(frozen=True)
class Demonstration(Result):
    """Three plans that show `mttf`. `decision` and the figures beside it are those of `plan`.

    `metric` is "mttcf" if only critical failures count. The risks here are those asked for.
    """

    PAGE = "demonstrate.demonstration_page"
    REPORT_PAGE = "demonstrate.full_demonstration_page"
    CHARTS = "demonstrate.demonstration_charts"
    JSON_PROPERTIES = ("decision", "time_to_accept", "hours_to_accept", "chance_of_passing")

    metric: str
    mttf: float
    upper_mttf: float
    ratio: float
    consumer_risk: float
    producer_risk: float
    unit: str
    units: int
    duty_cycle: float
    plan: str  # the one that was agreed on: "sequential", "fixed" or "zero_failure"
    fixed: DemonstrationPlan
    sequential: DemonstrationPlan
    zero_failure: DemonstrationPlan
    hours_per_unit: float = field(metadata=NOT_IN_JSON)
    data: FailureData | None = field(default=None, metadata=IF_PRESENT)
    # The operating time in one unit of the data's time: 1, unless that is calendar time.
    exposure: float = field(default=1.0, metadata=NOT_IN_JSON)
    operating_time: float | None = None
    project: str | None = None
    document: Mapping[str, str] | None = field(default=None, metadata=IF_PRESENT)  # the project's
    basis: str = ""  # where the project's figure to be shown comes from
    predicted_mttf: float | None = None
    doubts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    project_files: tuple[Path, ...] = field(default=(), metadata=NOT_IN_JSON)

    @property
    def agreed(self) -> DemonstrationPlan:
        found: DemonstrationPlan = getattr(self, self.plan)
        return found

    @property
    def decision(self) -> Decision | None:
        return self.agreed.decision

    @property
    def time_to_accept(self) -> float | None:
        return self.agreed.time_to_accept

    @property
    def hours_to_accept(self) -> float | None:
        return self.time_to_accept and self.time_to_accept * self.hours_per_unit

    @property
    def chance_of_passing(self) -> float | None:
        return self.agreed.chance_of_passing

    def for_display(self) -> "Demonstration":
        """In hours if the data are in calendar time, since a contract states hours and not days."""
        if self.data is None or not self.data.calendar:
            return self
        factor, times = self.hours_per_unit, ("mttf", "upper_mttf", "predicted_mttf")
        scaled: Demonstration = _scaled(self, factor, *times, "operating_time", "exposure")
        plans = {name: getattr(self, name).scaled(factor) for name in PLAN_TITLES}
        return replace(scaled, unit="hour", hours_per_unit=1.0, **plans)

    @property
    def input_files(self) -> Iterable[str | Path]:
        return (*self.project_files, *(self.data.input_files if self.data else ()))

    def _headline(self) -> Mapping[str, Any]:
        shown = {
            self.metric: self.mttf,
            "unit": self.unit,
            "fixed_duration": self.fixed.duration,
            "accept_at_most": self.fixed.accept_at_most,
            "decision": self.decision,
            "chance_of_passing": self.chance_of_passing,
        }
        return {name: value for name, value in shown.items() if value is not None}

    def _rows(self) -> Iterable[Any]:
        return self.agreed.boundaries or ()
