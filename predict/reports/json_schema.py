"""JSON Schemas, with which editors complete and check a project file or an answer sheet."""

import json
from typing import Any

from predict.catalog.languages import OTHER
from predict.catalog.questions import Question
from predict.catalog.survey import Survey
from predict.catalog.tables import shipped_table
from predict.project.operation import CALIBRATED
from predict.project.schema import ProjectSection
from predict.reports.answer_text import choices_text

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}


def project_schema() -> dict[str, Any]:
    schema = ProjectSection.model_json_schema()
    definitions = schema["$defs"]
    growth = definitions["Growth"]
    definitions["Growth"] = {
        "anyOf": [{"enum": [*shipped_table("growth").rows, CALIBRATED]}, growth]
    }
    languages = [*shipped_table("assembler-equivalents").rows, OTHER]
    definitions["Component"]["properties"]["language"]["examples"] = languages
    return _DIALECT | schema | {"title": "predict project"}


def answers_schema(survey: Survey) -> dict[str, Any]:
    return _DIALECT | {
        "title": f"Answers to {survey.name}",
        "type": ["object", "null"],
        "additionalProperties": False,
        "properties": {key: _entry(question) for key, question in survey.questions.items()},
    }


def schema_text(schema: dict[str, Any]) -> str:
    return json.dumps(schema, indent=1) + "\n"


def _entry(question: Question) -> dict[str, Any]:
    answer: dict[str, Any]
    if question.kind == "number":
        answer = {"type": ["number", "null"], "minimum": question.min, "maximum": question.max}
    elif question.kind:
        answer = {"type": ["number", "string", "null"], "minimum": 0, "maximum": 1, "pattern": "%$"}
    else:
        names = [*question.options, *question.aliases]
        # An editor's YAML reader takes 3 for a number, and may take yes for a boolean.
        typed = [int(name) for name in names if name.isdecimal()]
        answer = {"enum": [*names, *typed, *([] if question.choices else [True, False]), None]}
    with_note = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "answer": answer,
            "note": {"type": "string"},
            "effort": {"type": "number", "exclusiveMinimum": 0},
        },
    }
    description = "\n".join([question.text, *choices_text(question)])
    return {"description": description, "anyOf": [answer, with_note]}
