"""What a project adds to the questions of a forecast."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from predict.failures.data import FailureData
from predict.names import flag_of
from predict.pipeline.model import build_model
from predict.project.loading import Project
from predict.tracking.prior import testing_prior
from predict.tracking.severity import require_all_severities, severe_share


def with_project(
    project: Project, data: FailureData, asked: Mapping[str, Any], rates: Mapping[str, float]
) -> tuple[dict[str, Any], dict[str, Any], list[str]]:
    """The questions and resources with the project's values for those not given; and notes."""
    require_all_severities(data)
    model, spec, staffing = build_model(project), project.spec, project.spec.staffing
    questions: dict[str, Any] = {"prior": testing_prior(model, data), "confidence": spec.confidence}
    people: dict[str, Any] = {}
    notes = []
    if data.severe_share is None:
        questions["severe_fraction"] = severe_share(model)
    if data.calendar:
        notes.append(
            "The data are in calendar time, so the project's mission and staffing are not used. "
            "Give --hours-per-day or --hours-per-interval to have them."
        )
    else:
        questions["mission"] = f"{spec.mission:.15g} h"
        if staffing is not None and staffing.hours_per_fix is not None:
            people["hours_per_fix"] = staffing.hours_per_fix
            people["hours_per_person_month"] = staffing.hours_per_person_month
        if people or "hours_per_fix" in rates:
            people["duty_cycle"] = model.hours(np.ones(1)).item() or None
        if staffing is not None and ("objective" in asked or "field_failure_cost" in rates):
            people["hours_per_failure"] = staffing.hours_per_defect_found
            people["hours_per_test_hour"] = staffing.hours_per_test_hour
    questions = {name: value for name, value in questions.items() if value is not None}
    taken = [
        f"{flag_of(name)} {value if isinstance(value, str) else format(value, 'g')}"
        for name, value in (questions | people).items()
        if name != "prior" and value is not None and name not in {**asked, **rates}
    ]
    if taken:
        notes.append(f"From the project: {', '.join(taken)}.")
    return {**questions, **asked}, {**people, **rates}, notes
