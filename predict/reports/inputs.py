"""A prediction's inputs and answers, as rows for a report."""

import hashlib
import json
from collections.abc import Iterable, Iterator

from predict.pipeline.parts import Part
from predict.pipeline.run import Prediction
from predict.pipeline.usage import Usage
from predict.project.loading import Project
from predict.project.schema import Component, ProjectSection
from predict.reports.views.chain import density_working
from predict.whatif.labels import input_label, value_label

_Input = tuple[str, str | float]


def input_rows(prediction: Prediction) -> Iterator[tuple[str, str, str | float]]:
    """The values that were used, defaults included: what each is of, its name, and the value."""
    for owner, inputs in _by_owner(prediction):
        yield from ((owner, name, value) for name, value in inputs)


def _by_owner(prediction: Prediction) -> Iterator[tuple[str, Iterable[_Input]]]:
    model, spec, test = prediction.model, prediction.model.spec, prediction.model.testing
    yield "Project", [("mission (h)", spec.mission), *_of_use(spec), ("copies", spec.copies)]
    yield (
        "Test",
        [
            ("planned months", test.months),
            ("extra months", test.extra_months),
            ("hours a month", test.hours_per_month),
            ("share of the defects found", test.efficiency),
            ("peak, as a share of its length", test.peak),
        ],
    )
    for name, usage in model.usage.items():
        component, parts = spec.components[name], model.parts_of[name]
        yield name, [("language", component.language)] if component.language else []
        yield name, _of_use(component)
        if component.mttcf:
            error_factor = parts[0].density.fielded_error_factor
            yield name, [("given MTTCF (h)", component.mttcf), ("its error factor", error_factor)]
        else:
            yield name, _of_growth(usage)
            yield from ((part.title, _of_part(part)) for part in parts)
    for name, block in (spec.hardware or {}).items():
        yield name, [("units in series", block.quantity)] * (block.quantity > 1)
        yield (
            name,
            [("failures per hour of one unit", block.unit_rate_per_hour), ("MTTR (h)", block.mttr)],
        )
    yield from ((f"Release {each.name}", [("month", each.month)]) for each in spec.releases or ())
    for section in ("uncertainty", "staffing"):
        given = ((f"{section}.{key}", value) for key, value in getattr(spec, section) or ())
        labelled = ((input_label(model.project, path), v) for path, v in given if v is not None)
        yield section.capitalize(), [(name[0].lower() + name[1:], v) for name, v in labelled]


def _of_use(owner: ProjectSection | Component) -> Iterator[_Input]:
    if owner.duty_cycle:
        first, *later = hours = owner.duty_cycle.hours
        yield "duty cycle (h a month)", ", ".join(f"{h:g}" for h in hours) if later else first
    if owner.severe_fraction is not None:
        yield "severe fraction", owner.severe_fraction
    for number, each in enumerate(owner.restore or (), 1):
        action = f'by "{each.action}"' if each.action else number
        yield f"restore {action}, weight {each.weight:g} (h)", each.time


def _of_growth(usage: Usage) -> Iterator[_Input]:
    calibrated = ", calibrated" * ("growth" in usage.calibrated)
    if usage.growth_hours:
        yield "growth constant (fleet hours)", usage.growth_hours
    else:
        yield f"growth rate{calibrated}", usage.growth_rate
        yield f"growth period{calibrated} (months)", usage.growth_months
    if usage.growth_shape != 1:
        yield f"growth shape{calibrated}", usage.growth_shape
    if "severe_fraction" in usage.calibrated:
        yield "severe fraction, calibrated", usage.severe_fraction
    if usage.failures_per_defect != 1:
        yield "failures per defect", usage.failures_per_defect


def _of_part(part: Part) -> Iterator[_Input]:
    for origin, ksloc in part.ksloc.items():
        words = origin.replace("_", " ").replace("cots", "COTS")
        yield f"{words} code, weight {part.weights[origin]:g} (KSLOC)", ksloc
    yield "density from", density_working(part)
    yield "fielded defects per KSLOC", part.density.fielded
    yield "error factor of the density", part.density.fielded_error_factor


def answer_rows(prediction: Prediction) -> Iterator[tuple[str, str, str, str, str | float, str]]:
    """Component, survey, topic, question, answer and note, for each question answered or noted."""
    seen = set()
    for part in prediction.model.parts:
        for density in part.density.methods:
            if density.score and density.path not in seen:
                seen.add(density.path)
                owner = part.title if "increments" in density.path else part.component
                survey, sheet = density.score.survey, density.score.sheet
                for key, question in survey.questions.items():
                    if key in sheet.answers or key in sheet.notes:
                        answer, note = sheet.answers.get(key, ""), sheet.notes.get(key, "")
                        if isinstance(answer, str):
                            answer = value_label("answers.answer", answer)
                        yield owner, survey.name, question.label, question.text, answer, note


def source_rows(prediction: Prediction) -> Iterator[tuple[str, str, str, str]]:
    """Name, status, source and the rows used. The assumptions name the defaults, in words."""
    for each in prediction.sources:
        rows = "" if each.name == "defaults" else ", ".join(each.rows).replace("_", " ")
        yield each.name, each.status, each.source, rows


def inputs_hash(project: Project) -> str:
    """Of the project's values, changes included, and of the content of the files that it names."""
    values = json.dumps(
        project.document.value, default=lambda other: getattr(other, "__dict__", str(other))
    )
    return hashlib.sha256("\n".join([values, *project.library.digests]).encode()).hexdigest()
