"""The numbers and answer sheets of a project that a what-if can move."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from predict.catalog.scoring import Score
from predict.errors import KeyPath
from predict.files.yaml_text import dotted
from predict.pipeline.model import ProjectModel
from predict.pipeline.usage import Usage
from predict.project.blocks import RATE_KEYS
from predict.project.operation import Growth, RestoreAction
from predict.project.schema import Size


@dataclass(frozen=True)
class Input:
    path: str
    value: float
    kind: str = ""  # "size", "restore time" or "hardware", where that matters
    component: str | None = None
    whole: bool = False


@dataclass(frozen=True)
class AnswerSheet:
    """A scored sheet, and the parts that it describes, by their places in the model."""

    score: Score
    methods: int  # in the geometric mean that it is part of
    rows: list[int] = field(default_factory=list)

    def scale(self, density: float) -> float:
        """The factor on those parts' defects, were the sheet to give this density."""
        return float((density / self.score.density) ** (1 / self.methods))


def numeric_inputs(model: ProjectModel) -> list[Input]:
    """Every number that the point values rest on, but for survey answers and artefacts."""
    found = [*_of_project(model), *_of_components(model), *_of_parts(model), *_of_hardware(model)]
    return list({each.path: each for each in found if each.value}.values())


def answer_sheets(model: ProjectModel) -> dict[KeyPath, AnswerSheet]:
    """Each scored sheet, by the path of its density."""
    sheets: dict[KeyPath, AnswerSheet] = {}
    for row, part in enumerate(model.parts):
        for method in part.density.methods:
            if method.score:
                sheet = AnswerSheet(method.score, len(part.density.methods))
                sheets.setdefault(method.path, sheet).rows.append(row)
    return sheets


def answer_path(density_path: KeyPath, key: str) -> str:
    return dotted((*density_path, "answers", key))


def _of_project(model: ProjectModel) -> Iterator[Input]:
    spec = model.spec
    yield Input("mission", spec.mission)
    if isinstance(spec.severe_fraction, str):
        for prefix, name in _followers(model, "severe_fraction"):
            usage = model.usage[name]
            yield Input(
                f"{prefix}severe_fraction", usage.severe_fraction, "", name if prefix else None
            )
    else:
        yield Input("severe_fraction", spec.severe_fraction)
    yield Input("failures_per_defect", spec.failures_per_defect or 0)
    yield from _of_restore("restore", spec.restore)
    for prefix, name in _followers(model, "growth"):
        yield from _of_growth(prefix, spec.growth, model.usage[name], name if prefix else None)
    if not model.grows_by_calendar:
        yield Input("copies", spec.copies * (spec.copies > 1))
        yield Input("duty_cycle", spec.duty_cycle.hours[0] * (len(spec.duty_cycle.hours) == 1))
    for key, value in vars(model.testing).items():
        # With extra months, a shorter plan ends at a higher rate, and so seems to do better.
        if not (model.testing.extra_months and key in ("months", "peak")):
            yield Input(f"testing.{key}", value, whole=key == "months")
    for origin, weight in spec.size_weights.items():
        yield Input(f"size_weights.{origin}", weight)
    for index, release in enumerate(spec.releases or ()):
        yield Input(f"releases.{index}.month", release.month, whole=True)


def _followers(model: ProjectModel, key: str) -> list[tuple[str, str]]:
    """Where to set a key of the project, and a component that takes it from there.

    Calibrations may give each component its own figure, which is then set on the component.
    """
    names = [n for n, c in model.spec.components.items() if not c.mttcf and getattr(c, key) is None]
    figures = {
        (usage.growth_rate, usage.growth_shape) if key == "growth" else usage.severe_fraction
        for usage in map(model.usage.__getitem__, names)
        if key in usage.calibrated
    }
    if len(figures) > 1:
        return [(f"components.{name}.", name) for name in names]
    return [("", name) for name in names[:1]]


def _of_growth(
    prefix: str, written: Growth | None, usage: Usage, component: str | None
) -> Iterator[Input]:
    if usage.growth_hours:
        yield Input(f"{prefix}growth.hours", usage.growth_hours, component=component)
    else:
        yield Input(f"{prefix}growth.rate", usage.growth_rate, component=component)
    yield Input(f"{prefix}growth.months", usage.growth_months, component=component, whole=True)
    if usage.growth_shape != 1 or (written and written.shape):
        yield Input(f"{prefix}growth.shape", usage.growth_shape, component=component)


def _of_components(model: ProjectModel) -> Iterator[Input]:
    for name, component in model.spec.components.items():
        path, usage = f"components.{name}", model.usage[name]
        if component.severe_fraction is not None:
            yield Input(f"{path}.severe_fraction", usage.severe_fraction, component=name)
        for key in ("failures_per_defect", "mttcf"):
            yield Input(f"{path}.{key}", getattr(component, key) or 0, component=name)
        yield from _of_restore(f"{path}.restore", component.restore or [], name)
        if component.growth:
            yield from _of_growth(f"{path}.", component.growth, usage, name)
        for origin, weight in component.size_weights.items():
            yield Input(f"{path}.size_weights.{origin}", weight, component=name)


def _of_parts(model: ProjectModel) -> Iterator[Input]:
    for part in model.parts:
        for origin in Size.model_fields:
            if amount := getattr(part.size, origin):
                yield Input(dotted((*part.size_path, origin)), amount, "size", part.component)
        for method in part.density.methods:
            for phase, density in method.stated.items() if method.method == "given" else ():
                yield Input(dotted((*method.path, phase)), density, "", part.component)


def _of_hardware(model: ProjectModel) -> Iterator[Input]:
    for name, block in (model.spec.hardware or {}).items():
        for key in (*RATE_KEYS, "mttr"):
            yield Input(f"hardware.{name}.{key}", getattr(block, key) or 0, "hardware", name)
        if block.quantity > 1:
            yield Input(f"hardware.{name}.quantity", block.quantity, "hardware", name, whole=True)


def _of_restore(
    path: str, actions: list[RestoreAction], component: str | None = None
) -> Iterator[Input]:
    for index, action in enumerate(actions):
        yield Input(f"{path}.{index}.time", action.time, "restore time", component)
        if len(actions) > 1:
            yield Input(f"{path}.{index}.weight", action.weight or 0, "", component)
