"""A prediction against the failures that were observed, and the prediction that they update."""

import copy
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.files.schema import whole
from predict.formulas.arrays import Array
from predict.formulas.profile import testing_share_by
from predict.names import choose
from predict.pipeline.draws import normal_lattice
from predict.pipeline.model import build_model
from predict.pipeline.run import Prediction, evaluate
from predict.project.loading import Project
from predict.project.operation import MOST_MONTHS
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
class Tracking:
    """`observed`, `predicted` and `bounds` are failures over the whole observation."""

    phase: str
    data: FailureData
    prior: Prediction
    updated: Prediction
    scale: Scale
    warnings: tuple[str, ...]
    growth_scale: float = 1.0
    months: float = 0.0
    observed: float = 0.0
    predicted: float = 0.0
    bounds: tuple[float, float] = (0.0, 0.0)
    verdict: str = "within"
    periods: tuple[TrackedPeriod, ...] = ()
    timing: str = ""


def track(
    project: Project,
    data: FailureData,
    *,
    phase: str,
    start_month: int | None = None,
    month: int | None = None,
    confidence: float | str | None = None,
) -> Tracking:
    """Check a prediction against the failures of the phase "test" or "field", and update it.

    `start_month` is the month of that phase with which the data begin.
    """
    phase = choose(phase, PHASES, "phase", "--phase")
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
        months=months,
        observed=data.failures,
        predicted=float(expectation.predicted.sum()),
        bounds=(low, high),
        verdict=verdict,
        periods=tuple(TrackedPeriod(*row) for row in np.array(columns).T.tolist()),
        timing=timing,
    )


def testing_prior(
    project: Project, data: FailureData
) -> tuple[Callable[[Array], Array], float, tuple[str, ...]]:
    """The failures predicted by each time of a test, the sigma of their scale, and notes."""
    require_all_severities(data)
    model = build_model(project)
    to_months, timing = clock(model, data, "test")
    months = float(to_months(np.array([data.end]))[0])
    defects, sigma = defects_and_sigma(model, in_test=True)
    if not defects:
        raise InputError(
            "the project predicts no testing defects. Check its sizes.", project.document.name
        )

    def cumulative(times: Array) -> Array:
        length = max(model.testing.months, months)
        return defects * testing_share_by(to_months(times), length, model.testing.peak)

    return cumulative, sigma, (timing, *timing_doubts(model, data, "test", months, None))


def _first_month(data: FailureData, start_month: int | None) -> int:
    if start_month is None and data.numbered_from > 1:
        raise InputError(
            f"the rows are numbered from {data.numbered_from:g}, which may be the calendar's "
            "number or the project's. Give the project's month in which they begin, as "
            "--start-month 1 or --start-month 13.",
            data.source,
        )
    with at_place("--start-month"):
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
