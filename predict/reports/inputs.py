"""A prediction's inputs and answers, as rows for a report."""

from collections.abc import Iterator

from predict.pipeline.run import Prediction
from predict.reports.views.chain import density_working


def input_rows(prediction: Prediction) -> Iterator[tuple[str, str | float]]:
    """The values that were used, defaults included."""
    model, spec = prediction.model, prediction.model.spec
    yield "mission (h)", spec.mission
    yield "duty cycle (h a month)", _duty(spec.duty_cycle.hours)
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
        yield f"{name}: duty cycle (h a month)", _duty(usage.duty.hours)
        yield f"{name}: severe fraction", usage.severe_fraction
        yield f"{name}: growth rate", usage.growth_rate
        yield f"{name}: growth period (months)", usage.growth_months
        for action in usage.restore:
            yield f"{name}: {action.action or 'restore'} (h), weight {action.weight:g}", action.time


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
