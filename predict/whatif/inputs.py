"""The numbers and answer sheets of a project that a what-if can move."""

from collections.abc import Iterator
from dataclasses import dataclass

from predict.catalog.scoring import Score
from predict.errors import KeyPath
from predict.files.yaml_text import dotted
from predict.pipeline.model import ProjectModel
from predict.project.blocks import RATE_KEYS
from predict.project.operation import RestoreAction
from predict.project.schema import Size


@dataclass(frozen=True)
class Input:
    path: str
    value: float
    kind: str = ""  # "size", "restore time" or "hardware", where that matters
    component: str | None = None
    whole: bool = False


def numeric_inputs(model: ProjectModel) -> list[Input]:
    """Every number that the point values rest on, but for survey answers and operating hours."""
    found = [*_of_project(model), *_of_components(model), *_of_parts(model), *_of_hardware(model)]
    return list({each.path: each for each in found if each.value}.values())


def answer_sheets(model: ProjectModel) -> dict[KeyPath, Score]:
    """Each scored sheet, by the path of its density."""
    return {p.density_path: p.density.score for p in reversed(model.parts) if p.density.score}


def answer_path(density_path: KeyPath, key: str) -> str:
    return dotted((*density_path, "answers", key))


def _of_project(model: ProjectModel) -> Iterator[Input]:
    spec = model.spec
    yield Input("mission", spec.mission)
    yield Input("severe_fraction", spec.severe_fraction)
    yield from _of_restore("restore", spec.restore)
    for name, component in spec.components.items():
        if component.growth is None:
            yield Input("growth.rate", model.usage[name].growth_rate)
            yield Input("growth.months", model.usage[name].growth_months, whole=True)
            break
    for key, value in vars(model.testing).items():
        yield Input(f"testing.{key}", value, whole=key == "months")
    for origin, weight in spec.size_weights.items():
        yield Input(f"size_weights.{origin}", weight)
    for index, release in enumerate(spec.releases or ()):
        yield Input(f"releases.{index}.month", release.month, whole=True)


def _of_components(model: ProjectModel) -> Iterator[Input]:
    for name, component in model.spec.components.items():
        path, usage = f"components.{name}", model.usage[name]
        if component.severe_fraction is not None:
            yield Input(f"{path}.severe_fraction", usage.severe_fraction, component=name)
        yield from _of_restore(f"{path}.restore", component.restore or [], name)
        if component.growth:
            yield Input(f"{path}.growth.rate", usage.growth_rate, component=name)
            yield Input(f"{path}.growth.months", usage.growth_months, component=name, whole=True)
        for origin, weight in component.size_weights.items():
            yield Input(f"{path}.size_weights.{origin}", weight, component=name)


def _of_parts(model: ProjectModel) -> Iterator[Input]:
    for part in model.parts:
        for origin in Size.model_fields:
            path = dotted((*part.size_path, origin))
            yield Input(path, getattr(part.size, origin), "size", part.component)
        if part.density.method == "given":
            for phase, density in part.density.stated.items():
                yield Input(dotted((*part.density_path, phase)), density, "", part.component)


def _of_hardware(model: ProjectModel) -> Iterator[Input]:
    for name, block in (model.spec.hardware or {}).items():
        for key in (*RATE_KEYS, "mttr"):
            yield Input(f"hardware.{name}.{key}", getattr(block, key) or 0, "hardware", name)


def _of_restore(
    path: str, actions: list[RestoreAction], component: str | None = None
) -> Iterator[Input]:
    for index, action in enumerate(actions):
        yield Input(f"{path}.{index}.time", action.time, "restore time", component)
        if len(actions) > 1:
            yield Input(f"{path}.{index}.weight", action.weight or 0, "", component)
