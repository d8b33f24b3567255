"""What `predict forecast` needs beyond plain options: a project and a progress bar."""

import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from predict.names import flag_of

if TYPE_CHECKING:
    from predict.failures.data import FailureData
    from predict.project.loading import Project


def with_project(
    project: "Project", data: "FailureData", asked: dict[str, Any], resources: dict[str, Any]
) -> tuple[dict[str, Any], dict[str, Any], list[str]]:
    """The questions and resources with the project's values for those not given; and notes."""
    import numpy as np

    from predict.forecasting.sparse import Prior
    from predict.pipeline.model import build_model
    from predict.tracking.observed import testing_prior
    from predict.tracking.timeline import is_on_the_calendar

    spec, staffing = project.spec, project.spec.staffing
    questions: dict[str, Any] = {"prior": Prior(*testing_prior(project, data))}
    people: dict[str, Any] = {}
    notes = []
    if spec.confidence is not None:
        questions["confidence"] = spec.confidence
    if data.severe_share is None:
        questions["severe_fraction"] = spec.severe_fraction
    if is_on_the_calendar(data):
        notes.append(
            "The data are in calendar time, so the project's mission and staffing are not used. "
            "Give --hours-per-day or --hours-per-interval to have them."
        )
    else:
        questions["mission"] = f"{spec.mission:.15g} h"
        if staffing is not None and staffing.hours_per_fix is not None:
            people["hours_per_fix"] = staffing.hours_per_fix
            people["hours_per_person_month"] = staffing.hours_per_person_month
        if people or "hours_per_fix" in resources:
            people["duty_cycle"] = build_model(project).hours(np.ones(1)).item() or None
        stops = "objective" in asked or "field_failure_cost" in resources
        if staffing is not None and stops:
            people["hours_per_failure"] = staffing.hours_per_defect_found
            people["hours_per_test_hour"] = staffing.hours_per_test_hour
    taken = [
        f"{flag_of(name)} {value if isinstance(value, str) else format(value, 'g')}"
        for name, value in (questions | people).items()
        if name != "prior" and value is not None and name not in asked | resources
    ]
    if taken:
        notes.append(f"From the project: {', '.join(taken)}.")
    return questions | asked, people | resources, notes


def with_progress(rows: Sequence[int]) -> Iterable[int]:
    """The rows, under a progress bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        return rows
    from rich.console import Console
    from rich.progress import track

    return track(rows, "Back-testing", console=Console(stderr=True), transient=True)
