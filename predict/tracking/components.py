"""Which of a project's components the failures belong to."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from predict.catalog.scoring import name_some
from predict.errors import InputError
from predict.failures.data import FailureData
from predict.failures.splitting import Split, split_by
from predict.names import choose, find, option
from predict.pipeline.model import ProjectModel
from predict.plurals import count
from predict.tracking.expectation import defects_and_sigma

_USUAL_COLUMNS = ("Component/s", "Components", "Component", "Module", "Subsystem")


@dataclass(frozen=True)
class Attribution:
    """Failures by the tracked components that they name. The key () has those that name none."""

    series: Mapping[tuple[str, ...], FailureData]
    unmatched: Mapping[str, float]  # failures by each name that is no component's; "" is a blank
    doubts: tuple[str, ...]
    notes: tuple[str, ...]


def tracked_components(
    model: ProjectModel, component: str | Sequence[str] | None, in_test: bool
) -> tuple[str, ...]:
    """Those named, or else all that have defects in the phase."""
    known = list(model.spec.components)
    able = [name for name in known if defects_and_sigma(model, in_test, model.parts_of[name])[0]]
    if not component:
        return tuple(able)
    given = [component] if isinstance(component, str) else component
    named = {choose(name, known, "component", option("component")) for name in given}
    if unable := sorted(named - set(able)):
        raise InputError(
            f"the project predicts no defects of {name_some(unable)} in this phase, so there is "
            "nothing to update. To check a stated MTTCF, use predict demonstrate.",
            option("component"),
        )
    return tuple(name for name in known if name in named)


def components_in(model: ProjectModel, values: Iterable[str]) -> list[str]:
    """The project's components that these values of a column name, in the project's order."""
    found = {find(value, model.spec.components) for value in values}
    return [name for name in model.spec.components if name in found]


def attribute(
    model: ProjectModel, data: FailureData, column: str, tracked: Collection[str], chosen: bool
) -> Attribution:
    """Split the failures by a column. `chosen` says that the user named the `tracked` ones."""
    split = split_by(data, column)
    groups: defaultdict[tuple[str, ...], list[tuple[str, ...]]] = defaultdict(list)
    unmatched: defaultdict[str, float] = defaultdict(float)
    others: defaultdict[str, float] = defaultdict(float)
    for values, failures in split.combinations.items():
        named = components_in(model, values)
        ours = tuple(name for name in named if name in tracked)
        if ours or not named:
            groups[ours].append(values)
        else:
            others[named[0]] += failures
        for value in values or ("",):
            if failures and find(value, model.spec.components) is None:
                unmatched[value] += failures
    series = {names: split.part(values) for names, values in groups.items()}
    if data.failures and not others and not any(series):
        raise InputError(
            f'no value of the column "{split.column}" names a component of the project. It has '
            f"{_tally(unmatched)}, and the project has {name_some(list(model.spec.components))}. "
            "Choose another column, or give the components the same names.",
            option("component_column"),
        )
    doubts, notes = [], []
    if () in series and series[()].failures:
        doubts.append(
            f'The column "{split.column}" names no component of the project for '
            f"{count(series[()].failures, 'failure')}: {_tally(unmatched)}. They are shared among "
            "the tracked components, in proportion to their predicted defects. Correct the names, "
            "or drop what is not this software's with --leave-out."
        )
    elif unmatched:
        notes.append(
            f"These names match no component, and stand beside one that does: {_tally(unmatched)}."
        )
    if others and chosen:
        notes.append(f"The failures of the other components are left out: {_tally(others)}.")
    elif others:
        doubts.append(
            f"The verdict ignores the failures of {_tally(others)}, for which the project predicts "
            "no defects in this phase. To check a stated MTTCF, use predict demonstrate."
        )
    if several := sum(part.failures for names, part in series.items() if len(names) > 1):
        notes.append(f"Failures that name several components ({several:,.10g}) are split evenly.")
    return Attribution(series, dict(unmatched), tuple(doubts), tuple(notes))


def on_the_components(
    model: ProjectModel, data: FailureData, tracked: tuple[str, ...]
) -> Iterator[str]:
    """Doubts where the failures are counted together, and the file says that they do not fit."""
    split = _usual_split(data) if len(model.spec.components) > 1 else None
    named = components_in(model, (v for v, n in split.values.items() if n)) if split else []
    if not split or not named:
        return
    advice = f'Track each by its name with --component-column "{split.column}".'
    if others := [name for name in named if name not in tracked]:
        yield (
            f"All the failures are charged to {name_some(tracked)}, but the column "
            f'"{split.column}" also names {name_some(others)}. {advice}'
        )
    elif silent := [name for name in tracked if name not in named]:
        yield (
            f"The failures are set against the prediction of {name_some(silent)} too, which the "
            f'column "{split.column}" never names. If the file covers only {name_some(named)}, say '
            "so with --component."
        )


def _usual_split(data: FailureData) -> Split | None:
    for column in _USUAL_COLUMNS:
        with suppress(InputError):
            return split_by(data, column)
    return None


def _tally(failures: Mapping[str, float]) -> str:
    ranked = sorted(failures.items(), key=lambda item: -item[1])
    return name_some([f"{name or 'a blank'} ({amount:,.10g})" for name, amount in ranked])
