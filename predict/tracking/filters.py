"""Filters that drop real failures: a prediction expects them all, so dropping any flatters it."""

from collections.abc import Collection

from predict.catalog.scoring import name_some
from predict.errors import InputError
from predict.failures.data import FailureData, RowFilter
from predict.names import option
from predict.pipeline.model import ProjectModel
from predict.tracking.advice import dropped_sentence
from predict.tracking.components import components_in
from predict.tracking.severity import require_all_severities


def filter_doubts(
    model: ProjectModel,
    data: FailureData,
    components: Collection[str] | None = None,
) -> tuple[str, ...]:
    """A doubt for each filter that dropped failures of these components (by default, of all).

    A filter on severity, or one that picks among these components, is refused.
    """
    require_all_severities(data)
    tracked = model.spec.components if components is None else components
    doubts = []
    for each in data.filters:
        if not each.dropped:
            continue
        lost = [value for value, amount in each.dropped_by_value.items() if amount]
        _refuse_a_choice_of_components(model, each, components_in(model, lost), tracked)
        owners = [components_in(model, [value]) for value in lost]
        if not owners or not all(owner and owner[0] not in tracked for owner in owners):
            doubts.append(
                f"{dropped_sentence(each)} The prediction expects every failure of the software, "
                "so if these are its failures, the result is too good."
            )
    return tuple(doubts)


def _refuse_a_choice_of_components(
    model: ProjectModel, each: RowFilter, lost: list[str], tracked: Collection[str]
) -> None:
    asked = components_in(model, each.values)
    # A report may name two components, so only one that the filter itself excludes counts.
    excluded = [n for n in lost if n in tracked and (n in asked) == (each.option == "leave_out")]
    if not excluded or len(model.spec.components) == 1:
        return
    kept = [name for name in components_in(model, each.kept_by_value) if name not in excluded]
    raise InputError(
        f"this drops the failures of {name_some(excluded)}, and the rest would be set against a "
        f"prediction that includes {'it' if len(excluded) == 1 else 'them'}. With predict track or "
        f"export, say whose the failures are with "
        f"{option('component', kept[0] if kept else 'NAME')}, or leave this out and give "
        f"{option('component_column', each.column)}.",
        option(each.option),
    )
