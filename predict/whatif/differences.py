"""The inputs in which two versions of a project differ, and projects part way between them.

Checked projects are compared, not their text: a change inside an answer file counts, and another
spelling of the same value does not.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel

from predict.errors import KeyPath
from predict.pipeline.model import ProjectModel
from predict.project.blocks import RATE_KEYS, Group, Hardware
from predict.project.density import Combined, Given, LookedUp, Surveyed
from predict.project.operation import Duty, Growth
from predict.project.schema import (
    Component,
    ProjectSection,
    Release,
    Size,
    Staffing,
    Testing,
    TitleBlock,
    Uncertainty,
)

# A component that a version lacks has no defects there, and no place in its block diagram.
_ABSENT = Component.model_construct(size=Size(new=0), density=Given({"fielded": 0.0}))
# Sections that are compared key by key, even where one version leaves them out.
_OPTIONAL: dict[str, type[BaseModel]] = {
    "document": TitleBlock,
    "uncertainty": Uncertainty,
    "staffing": Staffing,
}


@dataclass(frozen=True, eq=False)
class Difference:
    """`keys` lead to the value in the aligned versions. `before` or `after` is None if absent."""

    keys: KeyPath
    before: Any
    after: Any


class Versions:
    """Two versions, aligned so that each has a place for every block and release of either."""

    def __init__(self, old: ProjectModel, new: ProjectModel) -> None:
        self.new_project = new.project
        specs = old.spec, new.spec
        components, hardware = (
            [*dict.fromkeys(name for spec in specs for name in getattr(spec, key) or ())]
            for key in ("components", "hardware")
        )
        releases = [_by_name(spec.releases or ()) for spec in specs]
        names = [*(releases[1] | releases[0])]
        self.old, self.new = (
            model.spec.model_copy(
                update={
                    "components": {name: model.spec.components.get(name) for name in components},
                    "hardware": {name: (model.spec.hardware or {}).get(name) for name in hardware},
                    "releases": [own.get(name) for name in names],
                    "testing": Testing.model_construct(**vars(model.testing)),
                    **{
                        k: getattr(model.spec, k) or kind.model_construct()
                        for k, kind in _OPTIONAL.items()
                    },
                }
            )
            for model, own in zip((old, new), releases, strict=True)
        )
        self.differences = list(_differences(self.old, self.new, ()))

    def between(self, made: Sequence[Difference]) -> Any:
        """The old project with these changes made."""
        spec = self.old
        for each in made:
            spec = _put(spec, each.keys, each.after)
        return replace(self.new_project, spec=_tidied(spec), changes=())


def _by_name(releases: Sequence[Release]) -> dict[tuple[str, int], Release]:
    found: dict[tuple[str, int], Release] = {}
    for release in releases:
        found[release.name, sum(name == release.name for name, _ in found)] = release
    return found


def _differences(old: Any, new: Any, keys: KeyPath) -> Iterator[Difference]:
    inside = (_children(old), _children(new))
    if inside[0] is None or inside[1] is None or _form(old) != _form(new):
        if _comparable(old) != _comparable(new):
            yield Difference(keys, old, new)
        return
    prefix = (*keys, "answers") if isinstance(old, Surveyed) else keys
    prefix = (*keys, "combine") if isinstance(old, Combined) else prefix
    for key in {**inside[0], **inside[1]}:
        yield from _differences(inside[0].get(key), inside[1].get(key), (*prefix, key))


def _children(value: Any) -> Mapping[Any, Any] | None:
    if isinstance(value, Surveyed):
        return value.sheet.answers
    if isinstance(value, Given):
        return value.densities
    if isinstance(value, Combined):
        return dict(enumerate(value.methods))
    if isinstance(value, list) and not any(isinstance(each, str) for each in value):
        return dict(enumerate(value))
    return dict(value) if isinstance(value, BaseModel | dict) else None


def _form(value: Any) -> Any:
    """Two values of one form can be changed into each other a key at a time."""
    if isinstance(value, Surveyed):
        return _comparable(value.survey)
    if isinstance(value, Component):
        densities = [each.density is None for each in (value, *(value.increments or ()))]
        return value.size is None, value.mttcf is None, densities
    if isinstance(value, Growth):
        return value.row, value.hours is None, value.rate is None
    if isinstance(value, Hardware):
        return [getattr(value, key) is None for key in RATE_KEYS]
    if isinstance(value, Given):
        return set(value.densities)
    return type(value), isinstance(value, list | Combined) and len(_children(value) or ())


def _comparable(value: Any) -> Any:
    if isinstance(value, Surveyed):
        return _comparable(value.survey), dict(value.sheet.answers)
    if isinstance(value, LookedUp):
        return value.table.name, value.table.basis, value.row, value.table.densities(value.row)
    if isinstance(value, Duty):
        return value.hours
    if isinstance(value, BaseModel) and hasattr(value, "sections"):
        return value.model_dump(exclude={"source", "title", "cautions"}, warnings=False)
    inside = _children(value)
    return value if inside is None else {key: _comparable(each) for key, each in inside.items()}


def _put(here: Any, keys: KeyPath, value: Any) -> Any:
    if not keys:
        return value
    key = keys[0]
    if isinstance(here, Surveyed):
        answers = {**here.sheet.answers, str(keys[1]): value}
        given = {question: answer for question, answer in answers.items() if answer is not None}
        return Surveyed(here.survey, replace(here.sheet, answers=given))
    if isinstance(here, Given):
        return Given({**here.densities, str(key): value})
    if isinstance(here, Combined):
        return Combined(tuple(_put(list(here.methods), keys[1:], value)))
    if isinstance(here, BaseModel):
        return here.model_copy(update={str(key): _put(getattr(here, str(key)), keys[1:], value)})
    copy = here.copy()
    copy[key] = _put(here[key] if keys[1:] else None, keys[1:], value)
    return copy


def _tidied(spec: ProjectSection) -> ProjectSection:
    """A project again: what is absent is taken out, and what has no place stands in series."""
    present = {name: each for name, each in spec.components.items() if each}
    hardware = {name: each for name, each in (spec.hardware or {}).items() if each}
    releases = [
        release.model_copy(
            update={
                "sizes": {
                    name: size
                    for name, size in release.sizes.items()
                    if size and name in present and present[name].density
                }
            }
        )
        for release in spec.releases or ()
        if release
    ]
    components = {
        name: each.model_copy(
            update={"requirement": None, "size_weights": _given(each.size_weights)}
        )
        for name, each in present.items()
    }
    system = spec.system and _pruned(spec.system, {*components, *hardware})
    placed = {*system.names()} if system else set()
    if system and (unplaced := [name for name in components if name not in placed]):
        system = Group(1 + len(unplaced), (system, *unplaced))
    return spec.model_copy(
        update={
            "components": components or {"": _ABSENT},
            "hardware": hardware,
            "releases": releases,
            "system": system,
            "size_weights": _given(spec.size_weights),
            "requirement": None,
        }
    )


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _pruned(group: Group, present: set[str]) -> Group | None:
    inner = (
        _pruned(m, present) if isinstance(m, Group) else m * (m in present) for m in group.members
    )
    members = tuple(filter(None, inner))
    return Group(min(group.needed, len(members)), members) if members else None


def described(value: Any) -> Any:
    """A value as the project file would have it, in short."""
    if isinstance(value, Surveyed):
        return {"survey": value.survey.name}
    if isinstance(value, LookedUp):
        return {"lookup": value.table.name, "row": value.row}
    if isinstance(value, Combined):
        return {"combine": [described(each) for each in value.methods]}
    if isinstance(value, Duty):
        return list(value.hours) if len(value.hours) > 1 else value.hours[0]
    if isinstance(value, Group):
        members = [described(each) for each in value.members]
        if value.needed in (1, len(members)):
            return {"series" if value.needed == len(members) else "parallel": members}
        return {"k_of_n": {"k": value.needed, "of": members}}
    if isinstance(value, list | tuple):
        return [described(each) for each in value]
    if isinstance(value, BaseModel):
        return {key: described(each) for key, each in value if key in value.model_fields_set}
    inside = _children(value)
    return value if inside is None else {key: described(each) for key, each in inside.items()}
