"""Releases and the days of their reports, as they were known on any day."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from predict.formulas.arrays import Array

Whole = NDArray[np.int64]

DAYS_PER_MONTH = 30.4375
_STRIDE = 1 << 23  # more than any date's ordinal


@dataclass(frozen=True)
class ReportDays:
    """The days of every release's reports, sorted so that any period is counted by a search."""

    keys: Whole

    @classmethod
    def of(cls, releases: Whole, days: Whole) -> "ReportDays":
        return cls(np.sort(releases * _STRIDE + days))

    def between(self, edges: Whole) -> Array:
        """The counts between the days in each row, which is a release's. A period lacks its end."""
        offsets = np.arange(len(edges))[:, None] * _STRIDE
        return np.diff(np.searchsorted(self.keys, edges + offsets)).astype(float)


@dataclass(frozen=True)
class ReleaseRecord:
    """Releases in the order of their dates. Days are ordinals; `end` is the first one not seen."""

    names: tuple[str, ...]
    released: Whole
    ksloc_but_reused: Array  # effective; NaN where the size is not known
    reused_ksloc: Array
    start: int  # the first day observed; 0 if the reports go back to the beginning
    end: int
    reports: ReportDays
    rated: ReportDays  # those with a severity
    severe: ReportDays

    def before(self, day: int) -> "ReleaseRecord":
        """What was known when that day began."""
        known = int(np.searchsorted(self.released, day))
        return replace(
            self,
            names=self.names[:known],
            released=self.released[:known],
            ksloc_but_reused=self.ksloc_but_reused[:known],
            reused_ksloc=self.reused_ksloc[:known],
            end=min(day, self.end),
        )

    def ksloc(self, reuse_weight: float) -> Array:
        """NaN for a release with no size, which says nothing of a density."""
        sizes = self.ksloc_but_reused + reuse_weight * self.reused_ksloc
        return np.where(sizes > 0, sizes, np.nan)

    @property
    def months_ago(self) -> Array:
        return (self.end - self.released) / DAYS_PER_MONTH

    def field_periods(self, months: Array, which: ReportDays | None = None) -> tuple[Array, Array]:
        """By release: these ages in months, held to the part that was observed; and the counts."""
        days = self.released[:, None] + np.rint(months * DAYS_PER_MONTH).astype(np.int64)
        days = np.clip(days, self.start, self.end)
        ages = np.maximum(days - self.released[:, None], 0) / DAYS_PER_MONTH
        return ages, (which or self.reports).between(days)

    @property
    def testing_defects(self) -> Array:
        """The reports before each release's date; NaN if observation began after it."""
        counts = self.reports.between(np.outer(self.released, [0, 1]))[:, 0]
        return np.where(self.released > self.start, counts, np.nan)
