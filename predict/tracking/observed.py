"""A prediction against the failures that were observed, and the prediction that they update."""

import copy
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from predict.errors import InputError
from predict.formulas.arrays import Array
from predict.formulas.profile import testing_share_by
from predict.growth.data import FailureData
from predict.names import choose
from predict.pipeline.model import Model, build_model
from predict.pipeline.run import Prediction, evaluate
from predict.project.loading import Project
from predict.project.operation import MOST_MONTHS
from predict.tracking.updating import Expectation, Scale, update
from predict.units import HOURS_PER_MONTH, HOURS_PER_UNIT

PHASES = ("test", "field")
_NEARLY_WHOLE = 0.1  # of a month: calendar months and weeks do not end where 730 hours do


@dataclass(frozen=True)
class Period:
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
    months: float
    observed: float
    predicted: float
    bounds: tuple[float, float]
    verdict: str
    periods: tuple[Period, ...]
    scale: Scale
    growth_scale: float
    prior: Prediction
    updated: Prediction
    timing: str
    warnings: tuple[str, ...]


def track(
    project: Project,
    data: FailureData,
    *,
    phase: str,
    month: int | None = None,
    confidence: float | str | None = None,
) -> Tracking:
    """Check a prediction against the failures of the phase "test" or "field", and update it."""
    phase = choose(phase, PHASES, "phase", "--phase")
    model = build_model(
        project if confidence is None else project.with_changes({"confidence": confidence})
    )
    prior = evaluate(model, month)
    model = replace(model, ledger=copy.deepcopy(model.ledger))
    if data.end == 0 and not data.failures:
        nothing = Expectation(model, phase, np.zeros(1)).unchanged
        return Tracking(
            phase,
            data,
            0,
            0,
            0,
            (0, 0),
            "within",
            (),
            nothing,
            1,
            prior,
            prior,
            "",
            (*data.warnings, *prior.warnings),
        )
    to_months, timing = _clock(model, data, phase)
    edges, counts = _by_month(data, to_months)
    expectation = Expectation(model, phase, edges)
    if not expectation.predicted.all():
        raise InputError(
            f"the project predicts no defects at all for a part of this {phase} period, so there "
            "is nothing to scale. Check its sizes, its densities and the unit of time.",
            data.source,
        )
    posterior = update(expectation, counts)
    by_period, in_all = expectation.count_bounds()
    verdict = (
        "above" if data.failures > in_all[1] else "below" if data.failures < in_all[0] else "within"
    )
    posterior.model.ledger.assume(
        f"Updated by {data.failures:,.10g} failures in {edges[-1]:.3g} months of "
        f"{'test' if phase == 'test' else 'operation'}, each taken as one defect."
    )
    updated = evaluate(posterior.model, month)
    columns = (edges[:-1], edges[1:], counts, expectation.predicted, *by_period, posterior.expected)
    return Tracking(
        phase,
        data,
        float(edges[-1]),
        data.failures,
        float(expectation.predicted.sum()),
        in_all,
        verdict,
        tuple(Period(*row) for row in np.array(columns).T.tolist()),
        posterior.scale,
        posterior.growth_scale,
        prior,
        updated,
        timing,
        (*data.warnings, *_cautions(model, data, phase, edges[-1], verdict), *updated.warnings),
    )


def testing_prior(
    project: Project, data: FailureData
) -> tuple[Callable[[Array], Array], float, tuple[str, ...]]:
    """The failures predicted by each time of a test, the sigma of their scale, and notes."""
    model = build_model(project)
    to_months, timing = _clock(model, data, "test")
    months = float(to_months(np.array([data.end]))[0])
    expectation = Expectation(model, "test", np.array([0, months]))
    if not expectation.defects:
        raise InputError(
            "the project predicts no testing defects. Check its sizes.", project.document.name
        )

    def cumulative(times: Array) -> Array:
        shares = testing_share_by(to_months(times), expectation.test_months, model.testing.peak)
        return expectation.defects * shares

    return (
        cumulative,
        expectation.sigma,
        (timing, *_cautions(model, data, "test", months, "within")),
    )


def is_on_the_calendar(data: FailureData) -> bool:
    """Days and longer are calendar time; hours and shorter are operating time."""
    return data.calendar or data.hours_per_unit("a project's months") >= HOURS_PER_UNIT["day"]


def _clock(model: Model, data: FailureData, phase: str) -> tuple[Callable[[Array], Array], str]:
    """From the data's time to months of the phase, and that in words."""
    hours = data.hours_per_unit("setting failures against a project's months")
    since = "the start of test" if phase == "test" else "the first release"
    since += f" ({data.start})" if data.start else ""
    if is_on_the_calendar(data):
        text = f"Time is taken as calendar time from {since}, at {HOURS_PER_MONTH:g} h a month."
        return lambda times: times * hours / HOURS_PER_MONTH, text
    if phase == "test":
        per_month = model.testing.hours_per_month
        text = f"Time is taken as test hours from {since}, at {per_month:g} h a month."
        return lambda times: times * hours / per_month, text
    months = np.arange(MOST_MONTHS + 2.0)
    by_then = np.concatenate([[0], np.cumsum(model.hours(months[1:]))])

    def to_months(times: Array) -> Array:
        # The first month that reaches these hours, so that idle months are not passed over.
        after = np.clip(np.searchsorted(by_then, times * hours), 1, MOST_MONTHS + 1)
        in_month = np.maximum(by_then[after] - by_then[after - 1], 1e-100)
        return np.asarray(after - 1 + (times * hours - by_then[after - 1]) / in_month)

    return to_months, f"Time is taken as the operating hours of all copies from {since}."


def _by_month(data: FailureData, to_months: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Edges in months, and the failures between them. An interval of counts is never split."""
    times, end = to_months(data.times), float(to_months(np.array([data.end]))[0])
    if not 0 < end <= MOST_MONTHS:
        raise InputError(
            f"the data span {end:.4g} of the project's months, and the limits are above 0 and "
            f"{MOST_MONTHS}. Check --time-unit, --end and the project's hours.",
            data.source,
        )
    inner = np.arange(1.0, math.ceil(end - _NEARLY_WHOLE))
    if data.kind == "counts":
        inner = np.unique(times[np.searchsorted((times[:-1] + times[1:]) / 2, inner)])
    edges = np.concatenate([[0], inner[(inner > 0) & (inner < end)], [end]])
    period = np.clip(np.searchsorted(edges, times) - 1, 0, len(edges) - 2)
    return edges, np.bincount(period, data.counts, len(edges) - 1).astype(float)


def _cautions(
    model: Model, data: FailureData, phase: str, months: float, verdict: str
) -> list[str]:
    cautions = []
    if data.first_row > 1:
        cautions.append(f"Row {data.first_row} is taken as the very start of the {phase} phase.")
    if phase == "test" and months > model.testing.months + _NEARLY_WHOLE:
        cautions.append(
            f"The data span {months:.3g} months, and the test was planned for "
            f"{model.testing.months}. It is taken to end with the data; if it goes on, set "
            "testing.months."
        )
    if phase == "test" and model.spec.releases:
        cautions.append("The failures are set against the first release's testing defects alone.")
    if verdict != "within":
        cautions.append(
            f"The failures are {verdict} the prediction's bounds. Check that they are of this "
            "software and this phase, and the unit of time, before you trust the update."
        )
    return cautions
