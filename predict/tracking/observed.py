"""A prediction against the failures that were observed, and the prediction that they update."""

import copy
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.files.schema import whole
from predict.names import choose, option
from predict.pipeline.draws import normal_lattice
from predict.pipeline.model import build_model
from predict.pipeline.run import Prediction, evaluate
from predict.project.loading import Project
from predict.project.operation import MOST_MONTHS
from predict.results import NOT_IN_JSON, Result, converted_by
from predict.tracking.expectation import Expectation, defects_and_sigma
from predict.tracking.severity import require_all_severities, severe_share
from predict.tracking.timeline import by_month, clock, operated, timing_doubts
from predict.tracking.updating import Departure, Scale, scale_of, update

PHASES = ("test", "field")
_OTHER_SHARE = 2  # the factor from which an observed severe share is worth a warning


@dataclass(frozen=True)
class TrackedPeriod:
    """About a month. `low` and `high` bound the count, so they include its scatter."""

    start: float
    end: float
    observed: float
    predicted: float
    low: float
    high: float
    updated: float


@dataclass(frozen=True)
class Tracking(Result):
    """`observed`, `predicted` and `bounds` are failures over the whole observation."""

    PAGE = "track.track_page"
    REPORT_PAGE = "track.full_track_page"
    CHARTS = "track.tracking_charts"

    phase: str
    data: FailureData
    prior: Prediction = field(metadata=NOT_IN_JSON)
    updated: Prediction = field(metadata=converted_by(Prediction.to_dict))
    scale: Scale
    warnings: tuple[str, ...]
    growth_scale: float = 1.0
    duration_months: float = 0.0
    observed: float = 0.0
    predicted: float = 0.0
    bounds: tuple[float, float] = (0.0, 0.0)
    verdict: str = "within"
    months: tuple[TrackedPeriod, ...] = ()
    timing: str = ""

    @property
    def input_files(self) -> Iterable[str | Path]:
        return (self.data.source, *self.prior.input_files)

    def _headline(self) -> Mapping[str, Any]:
        shown = {key: getattr(self, key) for key in ("phase", "observed", "predicted", "verdict")}
        return shown | {"scale": self.scale.median}

    def _rows(self) -> Iterable[Any]:
        return self.months


def track(
    project: Project,
    data: FailureData,
    *,
    phase: str,
    start_month: int | None = None,
    month: int | None = None,
    confidence: float | str | None = None,
) -> Tracking:
    """Check a prediction against the failures of a test or of the field, and update it.

    Parameters
    ----------
    project : the project, from `load_project`.
    data : the failures, with a unit of time. Time 0 is the start of the phase.
    phase : "test" or "field", where the failures are from.
    start_month : the month of that phase in which the data begin, if it is not the first.
    month : the month of operation to report. The default is the requirement's, else 1.
    confidence : of the bounds, as a share. The default is the project's, else 0.9.

    Examples
    --------
    >>> project = predict.load_project("examples/pump.yaml")
    >>> data = predict.read_failures("examples/pump_test.csv")
    >>> predict.track(project, data, phase="test").verdict
    'within'
    """
    phase = choose(phase, PHASES, "phase", option("phase"))
    require_all_severities(data)
    first = _first_month(data, start_month)
    model = build_model(
        project if confidence is None else project.with_changes({"confidence": confidence})
    )
    prior = evaluate(model, month)
    model = replace(model, ledger=copy.deepcopy(model.ledger))
    sigma = defects_and_sigma(model, phase == "test")[1]
    unscaled = scale_of(sigma * normal_lattice()[0], prior.confidence)
    unchanged = Tracking(phase, data, prior, prior, unscaled, (*data.warnings, *prior.warnings))
    if data.end == 0:
        return unchanged
    to_months, timing = clock(model, data, phase, first)
    edges, counts = by_month(data, to_months)
    starts, ends = edges[:-1] + first - 1, edges[1:] + first - 1
    if phase == "field":
        # No failure while nothing ran is no evidence.
        evidence = (operated(model, starts, ends) > 0) | (counts > 0)
        starts, ends, counts = starts[evidence], ends[evidence], counts[evidence]
    if not len(counts):
        return unchanged
    expectation = Expectation(model, phase, starts, ends)
    if not expectation.predicted.all():
        raise InputError(
            f"the project predicts no defects at all for a part of this {phase} period, so there "
            "is nothing to scale. Check its sizes, its densities and the unit of time.",
            data.source,
        )
    posterior, months = update(expectation, counts), float((ends - starts).sum())
    by_period, (low, high) = expectation.count_bounds()
    verdict = "above" if data.failures > high else "below" if data.failures < low else "within"
    model.ledger.assume(
        f"Updated by {data.failures:,.10g} failures in {months:.3g} months of "
        f"{'test' if phase == 'test' else 'operation'}, each taken as one defect."
    )
    updated = evaluate(posterior.model, month)
    columns = (starts, ends, counts, expectation.predicted, *by_period, posterior.expected)
    warnings = (
        *_on_the_outcome(verdict, posterior.departure),
        *_on_the_severe_share(prior, data),
        *timing_doubts(model, data, phase, ends[-1], start_month),
    )
    return Tracking(
        phase,
        data,
        prior,
        updated,
        posterior.scale,
        (*warnings, *data.warnings, *updated.warnings),
        growth_scale=posterior.growth_scale,
        duration_months=months,
        observed=data.failures,
        predicted=float(expectation.predicted.sum()),
        bounds=(low, high),
        verdict=verdict,
        months=tuple(TrackedPeriod(*row) for row in np.array(columns).T.tolist()),
        timing=timing,
    )


def _first_month(data: FailureData, start_month: int | None) -> int:
    if start_month is None and data.numbered_from > 1:
        raise InputError(
            f"the rows are numbered from {data.numbered_from:g}, which may be the calendar's "
            "number or the project's. Give the project's month in which they begin, as "
            f"{option('start_month', 1)} or {option('start_month', 13)}.",
            data.source,
        )
    with at_place(option("start_month")):
        return 1 if start_month is None else whole(1, MOST_MONTHS)(start_month)


def _on_the_outcome(verdict: str, departure: Departure | None) -> Iterator[str]:
    if departure:
        leaning = "optimistic" if departure.observed > departure.expected else "pessimistic"
        yield (
            f"The failures do not follow the profile's shape: the latest third of the periods had "
            f"{departure.observed:,.10g}, where the update expects {departure.expected:,.1f}. So "
            f"the updated figures are probably too {leaning}, and their bounds are widened by that "
            "ratio. Use predict forecast, which needs no profile."
        )
    if verdict != "within":
        yield (
            f"The failures are {verdict} the prediction's bounds. Check that they are of this "
            "software and this phase, and the unit of time, before you trust the update."
        )


def _on_the_severe_share(prior: Prediction, data: FailureData) -> Iterator[str]:
    seen, stated = data.severe_share, severe_share(prior.model)
    if seen is not None and not seen / _OTHER_SHARE <= stated <= seen * _OTHER_SHARE:
        yield (
            f"Of these failures {100 * seen:.3g}% are severe, but the update keeps the project's "
            f"{100 * stated:.3g}%. If the data are right, set severe_fraction to match: the MTTCF "
            "goes inversely with it."
        )
