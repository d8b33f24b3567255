"""A prediction against the failures that were observed, and the prediction that they update."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from predict.catalog.scoring import name_some
from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.files.schema import whole
from predict.formulas.arrays import Array
from predict.names import choose, option
from predict.pipeline.draws import normal_lattice
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.requirement import is_narrowly_missed
from predict.pipeline.run import Prediction, evaluate
from predict.plurals import count
from predict.project.loading import Project
from predict.project.operation import MOST_MONTHS
from predict.tracking import doubts as doubt
from predict.tracking.advice import left_out_doubts, unstated_end_doubts
from predict.tracking.components import attribute, on_the_components, tracked_components
from predict.tracking.expectation import Expectation, defects_and_sigma
from predict.tracking.filters import filter_doubts
from predict.tracking.result import TrackedComponent, TrackedPeriod, Tracking
from predict.tracking.timeline import Periods, observed_periods, timing_doubts
from predict.tracking.updating import Posterior, scale_of, update

PHASES = ("test", "field")
_NEXT_TO_NONE = 1e-100


def track(
    project: Project,
    data: FailureData,
    *,
    phase: str,
    start_month: int | None = None,
    month: int | None = None,
    confidence: float | str | None = None,
    component: str | Sequence[str] | None = None,
    component_column: str | None = None,
) -> Tracking:
    """Check a prediction against the failures of a test or of the field, and update it.

    Parameters
    ----------
    project : the project, from `load_project`.
    data : the failures, one for each defect, with a unit of time. Time 0 is the phase's start.
    phase : "test" or "field", where the failures are from.
    start_month : the month of that phase in which the data begin, if it is not the first.
    month : the month of operation to report. The default is the requirement's, else 1.
    confidence : of the bounds, as a share. The default is the project's, else 0.9.
    component : the component, or components, whose failures these are. The others keep their
        prediction. The default is all of them.
    component_column : the column of the data that names each failure's component. Each component
        then gets a factor of its own.

    Examples
    --------
    >>> project = predict.load_project("examples/pump.yaml")
    >>> data = predict.read_failures("examples/pump_test.csv")
    >>> predict.track(project, data, phase="test").verdict
    'within'
    """
    phase = choose(phase, PHASES, "phase", option("phase"))
    model = build_model(
        project if confidence is None else project.with_changes({"confidence": confidence})
    )
    tracked = tracked_components(model, component, phase == "test")
    doubts = [*data.doubts, *filter_doubts(model, data, tracked if component else None)]
    doubts += left_out_doubts(data)
    prior, model = evaluate(model, month), replace(model, ledger=model.ledger.copy())
    periods = observed_periods(model, data, phase, _first_month(data, start_month))
    if periods is None:
        sigma = defects_and_sigma(model, phase == "test")[1]
        unscaled = scale_of(1.0, np.exp(sigma * normal_lattice()[0]), prior.confidence)
        return Tracking(
            phase, data, prior, prior, unscaled, *_remarks(doubts, data.warnings, prior)
        )
    overall = _expectation(model, phase, periods, tracked, data)
    notes, unmatched, components = list(data.warnings), {}, {}
    if component_column is None:
        members, counts = [overall], periods.counts(data)[None]
        doubts += on_the_components(model, data, tracked)
    else:
        found = attribute(model, data, component_column, tracked, bool(component))
        members = [_expectation(model, phase, periods, [name], data) for name in tracked]
        named, unnamed = _counts_by_component(members, found.series, periods)
        counts, unmatched = named + unnamed, dict(found.unmatched)
        doubts += found.doubts
        notes += found.notes
    _refuse_the_impossible(members, counts, data)
    posterior = update(members, list(counts))
    if component_column is not None:
        components = _components(members, named.sum(axis=1), unnamed.sum(axis=1), posterior)
    by_period, bounds = overall.count_bounds()
    observed, months = round(float(counts.sum()), 9), float((periods.ends - periods.starts).sum())
    verdict = _verdict(observed, bounds)
    doubts += [
        *doubt.on_the_outcome(verdict, posterior.departure),
        *doubt.on_silent_components(components),
        *doubt.on_the_severe_share(overall, data),
        *doubt.on_repeats(model, tracked),
        *timing_doubts(model, data, phase, periods.ends[-1], start_month),
    ]
    if is_narrowly_missed(posterior.model):
        doubts += unstated_end_doubts(data)
    _record(model, tracked, f"{count(observed, 'failure')} in {months:.3g} months", phase, doubts)
    updated = evaluate(posterior.model, month)
    columns = (
        counts.sum(axis=0).round(9),
        overall.predicted,
        *by_period,
        posterior.expected.sum(0),
    )
    return Tracking(
        phase,
        data,
        prior,
        updated,
        posterior.scale,
        *_remarks(doubts, notes, updated),
        growth_scale=posterior.growth_scale,
        duration_months=months,
        observed=observed,
        predicted=float(overall.predicted.sum()),
        bounds=bounds,
        verdict=verdict,
        months=tuple(
            TrackedPeriod(*row, *days)
            for row, days in zip(
                np.array([periods.starts, periods.ends, *columns]).T.tolist(),
                periods.days(),
                strict=True,
            )
        ),
        timing=periods.timing,
        tracked=tracked,
        components=components,
        unmatched=unmatched,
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


def _expectation(
    model: ProjectModel, phase: str, periods: Periods, names: Sequence[str], data: FailureData
) -> Expectation:
    expectation = Expectation(model, phase, periods.starts, periods.ends, names)
    if not expectation.defects:
        raise InputError(
            f"the project predicts no defects at all for this {phase} period, so there is nothing "
            "to scale. Check its sizes and its densities.",
            data.source,
        )
    return expectation


def _refuse_the_impossible(
    members: Sequence[Expectation], counts: Array, data: FailureData
) -> None:
    for each, series in zip(members, counts, strict=True):
        if series.any() and each.predicted.sum() < _NEXT_TO_NONE:
            raise InputError(
                f"the project predicts no defects of {name_some(list(each.components))} in these "
                "months, so there is nothing to scale. Check the releases, the growth and the "
                "unit of time.",
                data.source,
            )


def _counts_by_component(
    members: Sequence[Expectation], series: Mapping[tuple[str, ...], FailureData], periods: Periods
) -> tuple[Array, Array]:
    """By component and period: the failures that name it, and its share of those that name none."""
    row = {each.components[0]: at for at, each in enumerate(members)}
    predicted = np.array([each.predicted for each in members])
    named, unnamed = np.zeros_like(predicted), np.zeros_like(predicted)
    for names, part in series.items():
        if names:
            named[[row[name] for name in names]] += periods.counts(part) / len(names)
        else:
            unnamed = periods.counts(part) * (predicted / predicted.sum(axis=0))
    return named, unnamed


def _components(
    members: Sequence[Expectation], named: Array, unnamed: Array, posterior: Posterior
) -> dict[str, TrackedComponent]:
    components = {}
    for each, own, more, scale in zip(
        members, named.tolist(), unnamed.tolist(), posterior.scales, strict=True
    ):
        bounds, predicted = each.count_bounds()[1], float(each.predicted.sum())
        components[each.components[0]] = TrackedComponent(
            own, more, predicted, bounds, _verdict(own + more, bounds), scale
        )
    return components


def _verdict(observed: float, bounds: tuple[float, float]) -> str:
    return "above" if observed > bounds[1] else "below" if observed < bounds[0] else "within"


def _record(
    model: ProjectModel, tracked: Sequence[str], evidence: str, phase: str, doubts: Iterable[str]
) -> None:
    """So that the updated prediction carries its basis and its doubts wherever it goes."""
    where = "test" if phase == "test" else "operation"
    model.ledger.assume(f"Updated by {evidence} of {where}, each taken as one defect.")
    if others := [name for name in model.spec.components if name not in tracked]:
        model.ledger.assume(f"The failures do not update {name_some(others)}.")
    for text in doubts:
        model.ledger.doubt(text)


def _remarks(
    doubts: Iterable[str], notes: Iterable[str], updated: Prediction
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """All the warnings, and the doubts among them."""
    doubts = tuple(dict.fromkeys((*doubts, *updated.doubts)))
    return tuple(dict.fromkeys((*doubts, *notes, *updated.warnings))), doubts
