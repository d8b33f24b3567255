"""What `track` gives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from predict.failures.data import FailureData
from predict.pipeline.run import Prediction
from predict.plurals import count
from predict.results import IF_PRESENT, NOT_IN_JSON, Result, converted_by
from predict.tracking.updating import Scale


@dataclass(frozen=True)
class TrackedPeriod:
    """About a month, from `start` to `end` in months. `low` and `high` bound its count."""

    start: float
    end: float
    observed: float
    predicted: float
    low: float
    high: float
    updated: float
    first_day: date | None = field(default=None, metadata=IF_PRESENT)
    last_day: date | None = field(default=None, metadata=IF_PRESENT)


@dataclass(frozen=True)
class TrackedComponent:
    """`observed` failures name the component; `unnamed` is its share of those that name none."""

    observed: float
    unnamed: float
    predicted: float
    bounds: tuple[float, float]
    verdict: str
    scale: Scale


@dataclass(frozen=True)
class Tracking(Result):
    """A prediction against failures, and the prediction that they update.

    Attributes
    ----------
    observed, predicted, bounds : failures over the whole observation, of `duration_months`.
    verdict : "within", "above" or "below" those bounds. The requirement's is `updated.requirement`.
    scale, growth_scale : the factors on the tracked components' defects and growth rate.
    prior, updated : the prediction before and after the failures.
    months : the same by period.
    tracked : the components that were updated. Any others keep their prediction.
    components : each one's own figures, where the failures were tracked by component.
    unmatched : the failures under each name that is no component's.
    doubts : whatever could overturn the updated verdict. Each is also in `warnings`.
    """

    PAGE = "track.track_page"
    REPORT_PAGE = "track.full_track_page"
    CHARTS = "track.tracking_charts"

    phase: str
    data: FailureData
    prior: Prediction = field(metadata=NOT_IN_JSON)
    updated: Prediction = field(metadata=converted_by(Prediction.to_dict))
    scale: Scale
    warnings: tuple[str, ...]
    doubts: tuple[str, ...]
    growth_scale: float = 1.0
    duration_months: float = 0.0
    observed: float = 0.0
    predicted: float = 0.0
    bounds: tuple[float, float] = (0.0, 0.0)
    verdict: str = "within"
    months: tuple[TrackedPeriod, ...] = ()
    timing: str = ""
    tracked: tuple[str, ...] = ()
    components: Mapping[str, TrackedComponent] = field(default_factory=dict)
    unmatched: Mapping[str, float] = field(default_factory=dict)

    @property
    def periods(self) -> tuple[TrackedPeriod, ...]:
        """Another name for `months`."""
        return self.months

    @property
    def basis(self) -> str:
        """What the updated verdict rests on, and what the verdict was before."""
        if not self.months:
            return "No operation or test has been observed yet, so the prediction stands."
        where = "test" if self.phase == "test" else "operation"
        sentence = (
            f"Updated by {count(self.observed, 'failure')} in {self.duration_months:.3g} months "
            f"of {where}."
        )
        if before := self.prior.requirement:
            outcome = "met" if before.met else "missed"
            sentence += f" Before the failures, the prediction {outcome} the requirement."
        return sentence

    @property
    def input_files(self) -> Iterable[str | Path]:
        return (*self.data.input_files, *self.prior.input_files)

    def _headline(self) -> Mapping[str, Any]:
        shown = {key: getattr(self, key) for key in ("phase", "observed", "predicted", "verdict")}
        met = {"met": self.updated.requirement.met} if self.updated.requirement else {}
        return shown | {"scale": self.scale.median, **met, "doubts": len(self.doubts)}

    def _rows(self) -> Iterable[Any]:
        return self.months
