"""The result of a calibration on releases and their dated reports."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from predict.calibration.releases.prospective import YearAccuracy
from predict.calibration.releases.reading import ReportTally
from predict.calibration.result import Calibration
from predict.failures.data import FailureData
from predict.results import IF_PRESENT


@dataclass(frozen=True)
class LearntGrowth:
    """The fielded profile. The error factor is that of the next release's rate."""

    rate: float
    months: float
    shape: float
    error_factor: float


@dataclass(frozen=True)
class LearntShare:
    """The severe fraction, from 0 to 1. The error factor is that of the next release's."""

    value: float
    error_factor: float


@dataclass(frozen=True)
class PastRelease:
    """A release as it was observed. The counts of the field end with the growth period."""

    project: str
    released: date
    ksloc: float | None  # effective
    months_fielded: float
    testing_defects: int | None
    fielded_defects: int
    severe_defects: int | None
    fielded_density: float | None  # estimated, over all time


@dataclass(frozen=True)
class ProfilePeriod:
    """The reports of all releases in a span of their ages, against the fitted profile."""

    from_month: float
    to_month: float
    observed: int
    fitted: float
    observed_share_per_month: float
    fitted_share_per_month: float


@dataclass(frozen=True, kw_only=True)
class ReleaseCalibration(Calibration):
    """A model of the next release, and how well it would have predicted each past one.

    `between_releases` has the part of each error factor that more releases will not remove.
    """

    PAGE = "calibrate_releases.releases_page"
    REPORT_PAGE = "calibrate_releases.whole_releases_page"
    CHARTS = "calibrate_releases.release_charts"

    growth: LearntGrowth
    severe_fraction: LearntShare | None = field(metadata=IF_PRESENT)
    between_releases: Mapping[str, float]
    years: tuple[YearAccuracy, ...]
    releases: tuple[PastRelease, ...]
    profile: tuple[ProfilePeriod, ...]
    until: date
    release_column: str
    reports: ReportTally
    data: FailureData = field(compare=False)
    doubts: tuple[str, ...]

    @property
    def input_files(self) -> Iterable[str]:
        return [self.history, *self.data.input_files]

    def _headline(self) -> Mapping[str, Any]:
        return {**super()._headline(), "growth_rate": self.growth.rate, "doubts": len(self.doubts)}

    def _rows(self) -> Iterable[Any]:
        return self.releases
