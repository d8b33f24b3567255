"""Whether reliability is growing: the Laplace test, its phases, and the models that suit."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.curve import Curve
from predict.growth.estimation.bounds import Span, rate_bounds
from predict.growth.estimation.hand_rules import mean_rate_line
from predict.growth.models.base import GrowthModel, Rows, Suits, has_equal_intervals
from predict.growth.models.catalog import MODELS
from predict.growth.models.stepwise import IMPERFECT_DEBUGGING
from predict.growth.options import confidence_option
from predict.results import NOT_IN_JSON, Result

Verdict = Literal["growth", "stable", "decay"]

CRITICAL = 1.96
_FEWEST_FOR_A_VERDICT = 5
_FEWEST_IN_A_PHASE = 5
# A turn is the best of many tries, so it needs more evidence than one test does: both sides
# clear, or both sides likely and together much stronger than the whole.
_CLEAR, _LIKELY, _STRONGER_BY = 2.8, 1.645, 9.0


@dataclass(frozen=True)
class Phase:
    """A run of rows with one direction. Rows are numbered as `--first` takes them."""

    first_row: int
    last_row: int
    start: float
    end: float
    failures: float
    laplace: float | None
    verdict: Verdict
    rate: float | None  # the mean
    rate_bounds: Span | None


@dataclass(frozen=True)
class MeanRateLine:
    """The intercepts of the straight line through n against n / t, as `--method line` fits it."""

    lambda0: float
    total: float


@dataclass(frozen=True, eq=False)
class Trend(Result):
    """Whether failures come more slowly as time goes on, overall and in each phase."""

    PAGE = "trend.trend_page"
    CHARTS = "trend.trend_charts"

    data: FailureData
    laplace: float | None
    verdict: Verdict
    phases: tuple[Phase, ...]
    start_row: int | None  # where the last phase begins, if that is growth and not the first
    suggested_models: tuple[str, ...]
    laplace_series: Array  # with the observation ended at each row in turn; NaN where undefined
    running_mean: Array
    running_mean_of: Literal["gaps", "counts", "rates"]
    confidence: float  # of the phases' rates; the verdict is always at 1.96
    contradicted: frozenset[Suits] = field(metadata=NOT_IN_JSON)
    line: MeanRateLine | None  # if the mean rate falls
    doubts: tuple[str, ...]
    warnings: tuple[str, ...]

    def contradicts(self, model: GrowthModel) -> bool:
        return model.suits in self.contradicted

    @property
    def input_files(self) -> Iterable[str]:
        return self.data.input_files

    def _headline(self) -> Mapping[str, Any]:
        return {"verdict": self.verdict, "laplace": self.laplace, "phases": len(self.phases)}

    def _rows(self) -> Iterable[Any]:
        names = ("time", "failures", "running_mean", "laplace")
        series = self.data.times, self.data.counts.cumsum(), self.running_mean, self.laplace_series
        return (dict(zip(names, row, strict=True)) for row in zip(*series, strict=True))


def trend(data: FailureData, *, confidence: float | str = 0.9) -> Trend:
    """Test the failures for growth or decay, overall and phase by phase.

    The Laplace factor of n failure times observed until T is
    u = (mean(times) - T / 2) / (T sqrt(1 / (12 n))). For counts, each failure stands at its
    interval's midpoint. Below -1.96 means growth, and above 1.96 decay, at the 5% level.

    Parameters
    ----------
    data : the failures, from `read_failures` or `failure_data`.
    confidence : of the bounds on each phase's mean rate, such as 0.9 or "90%".

    References
    ----------
    Cox and Lewis (1966), The Statistical Analysis of Series of Events.
    Kanoun and Laprie (1994), Software reliability trend analyses from theoretical to practical
    considerations.

    Examples
    --------
    >>> predict.trend(predict.read_failures("examples/musa_system1.csv"))
    Trend(verdict='growth', laplace=-9.10666, phases=1)
    """
    confidence = confidence_option(confidence)
    rows = data.times.size
    with np.errstate(all="ignore"):
        laplace = _Laplace(data)
        series = laplace.between(0, np.arange(1, rows + 1), to_end=False)
        edges = [0, *_turns(laplace, 0, rows, depth=2), rows]
        phases = _phases(laplace, edges, confidence) if rows else ()
        overall = laplace.of(0, rows) if rows else None
    verdict = _verdict(overall, CRITICAL)
    turns_to_growth = len(phases) > 1 and phases[-1].verdict == "growth"
    early = series[np.searchsorted(np.cumsum(data.counts), data.failures / 3)] if rows else np.nan
    suited, contradicted = _suits(verdict, phases, falls_at_first=bool(early < 0))
    usable = [m for m in MODELS if data.kind in m.kinds and m is not IMPERFECT_DEBUGGING]
    mean, mean_of = _running_mean(data)
    line, doubts = mean_rate_line(data), _doubts(data, overall, phases)
    return Trend(
        data=data,
        confidence=confidence,
        laplace=overall,
        verdict=verdict,
        laplace_series=series,
        running_mean=mean,
        running_mean_of=mean_of,
        phases=phases,
        start_row=phases[-1].first_row if turns_to_growth else None,
        suggested_models=tuple(m.name for suits in suited for m in usable if m.suits == suits),
        contradicted=frozenset(contradicted),
        line=MeanRateLine(line[0], -line[0] / line[1]) if line and line[1] < 0 else None,
        doubts=(*data.doubts, *doubts),
        warnings=(*data.warnings, *doubts),
    )


def contradicts_fit(whole: Trend, model: GrowthModel, curve: Curve | None) -> bool:
    """A fit that leaves out the early rows answers only to the trend of the others."""
    if curve is not None and curve.coefficients:
        return False  # the trend is that of real time, and the model's assumptions are not
    tested = trend(curve.family.data) if curve is not None and curve.origin else whole
    return tested.contradicts(model)


class _Laplace:
    """The Laplace factor of any run of rows, from running sums."""

    def __init__(self, data: FailureData) -> None:
        self.data = data
        self.edges = np.append(0.0, data.times) / (data.end or 1.0)
        lengths = np.diff(self.edges)
        places = self.edges[1:] - lengths / 2 * (data.kind == "counts")
        self.failures, self._moment, self._cubes = (
            np.append(0.0, np.cumsum(each))
            for each in (data.counts, data.counts * places, lengths**3)
        )

    def between(self, first: int | Rows, stop: int | Rows, to_end: bool = True) -> Array:
        """For rows `first` up to `stop`; either may be an array."""
        first, stop = np.asarray(first), np.asarray(stop)
        count = self.failures[stop] - self.failures[first]
        moment = self._moment[stop] - self._moment[first]
        start, end = self.edges[first], self.edges[stop]
        if self.data.kind == "counts":
            length = end - start
            variance = (length**2 - (self._cubes[stop] - self._cubes[first]) / length) / 12
            variance = np.where(stop - first > 1, variance, np.nan)
        else:
            # A failure that ends the observation is not a random time within it.
            tail = to_end & (stop == self.edges.size - 1) & (end < 1) & (self.data.end > 0)
            count, moment = count - ~tail, moment - end * ~tail
            end = np.where(tail, 1.0, end)
            variance = (end - start) ** 2 / 12
        factor = (moment / count - (start + end) / 2) * np.sqrt(count / variance)
        return np.where(np.isfinite(factor), factor, np.nan)

    def of(self, first: int, stop: int) -> float | None:
        factor = float(self.between(first, stop))
        return None if np.isnan(factor) else factor


def _verdict(factor: float | None, critical: float) -> Verdict:
    if factor is None or abs(factor) <= critical:
        return "stable"
    return "growth" if factor < 0 else "decay"


def _turns(laplace: _Laplace, first: int, stop: int, depth: int) -> list[int]:
    """The rows at which the direction changes."""
    cuts = np.arange(first + 2, stop - 1)
    if not depth or not cuts.size:
        return []
    before, after = laplace.between(first, cuts), laplace.between(cuts, stop)
    found = laplace.failures
    fewest = np.minimum(found[cuts] - found[first], found[stop] - found[cuts])
    weaker = np.minimum(np.abs(before), np.abs(after))
    stronger = before**2 + after**2 - laplace.between(first, stop) ** 2 > _STRONGER_BY
    real = (weaker > _CLEAR) | ((weaker > _LIKELY) & stronger)
    strength = np.where(real & (fewest >= _FEWEST_IN_A_PHASE), -before * after, 0.0)
    if strength.max() <= 0:
        return []
    cut = int(cuts[strength.argmax()])
    return [*_turns(laplace, first, cut, depth - 1), cut, *_turns(laplace, cut, stop, depth - 1)]


def _phases(laplace: _Laplace, edges: list[int], confidence: float) -> tuple[Phase, ...]:
    rising = [bool(laplace.between(*run) > 0) for run in pairwise(edges)]
    turns = [edge for edge, (a, b) in zip(edges[1:], pairwise(rising), strict=False) if a != b]
    data, phases = laplace.data, []
    for first, stop in pairwise([0, *turns, edges[-1]]):
        start = float(data.times[first - 1]) if first else 0.0
        end = data.end if stop == edges[-1] else float(data.times[stop - 1])
        failures, factor = float(data.counts[first:stop].sum()), laplace.of(first, stop)
        countable = end > start and data.has_whole_counts
        phases.append(
            Phase(
                first_row=data.first_row + first,
                last_row=data.first_row + stop - 1,
                start=start,
                end=end,
                failures=failures,
                laplace=factor,
                verdict=_verdict(factor, _LIKELY if turns else CRITICAL),
                rate=failures / (end - start) if end > start else None,
                rate_bounds=rate_bounds(failures, end - start, confidence) if countable else None,
            )
        )
    return tuple(phases)


def _suits(
    verdict: Verdict, phases: tuple[Phase, ...], falls_at_first: bool
) -> tuple[tuple[Suits, ...], tuple[Suits, ...]]:
    """The kinds of model that the trend suggests, and those that it contradicts."""
    if len(phases) > 1 and (phases[0].verdict, phases[-1].verdict) == ("decay", "growth"):
        return ("peaked", "either"), ("steady", "falling")
    if verdict == "growth":
        ruled_out: tuple[Suits, ...] = ("steady", "peaked") if falls_at_first else ("steady",)
        return ("falling", "monotone", "either"), ruled_out
    if verdict == "decay":
        return ("monotone", "peaked", "either"), ("steady", "falling")
    return ("steady", "monotone"), (("steady",) if len(phases) > 1 else ())


def _running_mean(data: FailureData) -> tuple[Array, Literal["gaps", "counts", "rates"]]:
    rows = np.arange(1, data.times.size + 1)
    if data.kind == "times":
        return data.times / rows, "gaps"
    if has_equal_intervals(data):
        return np.cumsum(data.counts) / rows, "counts"
    return np.cumsum(data.counts) / data.times, "rates"


def _doubts(data: FailureData, factor: float | None, phases: tuple[Phase, ...]) -> list[str]:
    if not data.has_whole_counts:
        return [
            "The counts are not whole, so the Laplace factor has the right sign but not the right "
            "size, and the verdict on the trend means little."
        ]
    if factor is None:
        return ["There are too few failures or intervals for a trend test."]
    if data.failures < _FEWEST_FOR_A_VERDICT:
        return [f"The trend test is rough with fewer than {_FEWEST_FOR_A_VERDICT} failures."]
    if len(phases) > 1 and phases[-1].verdict == "decay":
        return [
            f"From row {phases[-1].first_row} on, failures come faster again, so whatever rests on "
            "all rows may understate the present intensity. Find out what changed."
        ]
    return []
