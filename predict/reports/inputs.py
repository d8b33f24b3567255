"""A prediction's inputs and answers, as rows for a report."""

import hashlib
import json
from collections.abc import Iterator

from predict.pipeline.run import Prediction
from predict.project.loading import Project
from predict.project.schema import Component, ProjectSection
from predict.reports.views.chain import density_working


def input_rows(prediction: Prediction) -> Iterator[tuple[str, str | float]]:
    """The values that were used, defaults included."""
    model, spec = prediction.model, prediction.model.spec
    yield "mission (h)", spec.mission
    yield from _of_use(spec)
    yield "copies", spec.copies
    yield "confidence", prediction.confidence
    for key, value in vars(model.testing).items():
        yield f"testing: {key.replace('_', ' ')}", value
    for name, usage in model.usage.items():
        yield f"{name}: language", spec.components[name].language or "not given"
        for part in model.parts_of[name]:
            for origin, ksloc in part.ksloc.items():
                yield f"{part.title}: {origin} KSLOC, weight {part.weights[origin]:g}", ksloc
            yield f"{part.title}: density", density_working(part)
            yield f"{part.title}: fielded defects per KSLOC", part.density.fielded
        yield f"{name}: growth rate", usage.growth_rate
        yield f"{name}: growth period (months)", usage.growth_months
        yield from ((f"{name}: {key}", value) for key, value in _of_use(spec.components[name]))
    for name, block in (spec.hardware or {}).items():
        yield f"{name}: failures per hour", block.rate_per_hour
        yield f"{name}: MTTR (h)", block.mttr
    for release in spec.releases or ():
        yield f"release {release.name}: month", release.month
    for section in ("requirement", "uncertainty", "staffing"):
        given = getattr(spec, section) or ()
        yield from ((f"{section}: {key}", value) for key, value in given if value is not None)


def _of_use(owner: ProjectSection | Component) -> Iterator[tuple[str, str | float]]:
    if owner.duty_cycle:
        yield "duty cycle (h a month)", _duty(owner.duty_cycle.hours)
    if owner.severe_fraction is not None:
        yield "severe fraction", owner.severe_fraction
    for action in owner.restore or ():
        yield (
            f"restore time (h), {action.action or 'action'}, weight {action.weight:g}",
            action.time,
        )


def _duty(hours: tuple[float, ...]) -> str | float:
    return hours[0] if len(hours) == 1 else ", ".join(f"{each:g}" for each in hours)


def answer_rows(prediction: Prediction) -> Iterator[tuple[str, str, str, str, str | float, str]]:
    """Component, survey, id, question, answer and note, for each question answered or noted."""
    seen = set()
    for part in prediction.model.parts:
        score = part.density.score
        if score and part.density_path not in seen:
            seen.add(part.density_path)
            title, sheet = (
                part.title if "increments" in part.density_path else part.component,
                score.sheet,
            )
            for key, question in score.survey.questions.items():
                if key in sheet.answers or key in sheet.notes:
                    answer, note = sheet.answers.get(key, ""), sheet.notes.get(key, "")
                    yield title, score.survey.name, key, question.text, answer, note


def inputs_hash(project: Project) -> str:
    """Of the project's values, changes included, and of the content of the files that it names."""
    values = json.dumps(
        project.document.value, default=lambda other: getattr(other, "__dict__", str(other))
    )
    return hashlib.sha256("\n".join([values, *project.library.digests]).encode()).hexdigest()
