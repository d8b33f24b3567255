"""A forecast with a project: what it adds to the questions, and to the answers."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from predict.errors import InputError, at_place
from predict.failures.data import FailureData
from predict.files.schema import whole
from predict.forecasting.effort import Resources
from predict.forecasting.predictive import Figure
from predict.forecasting.questions import Questions
from predict.forecasting.result import Forecast
from predict.names import flag_of, option
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.parts import FIRST_RELEASE
from predict.project.loading import Project
from predict.project.operation import MOST_MONTHS
from predict.tracking.filters import filter_doubts
from predict.tracking.forecast_pile_up import pile_up
from predict.tracking.observed import track
from predict.tracking.prior import project_prior
from predict.tracking.severity import failures_per_defect, severe_share

_WARRANTY_MONTHS = 12


def forecast_with_project(
    project: Project,
    data: FailureData,
    answer: Callable[[Questions], Forecast],
    asked: Mapping[str, Any],
    rates: Mapping[str, float],
    release_spacing: int | Iterable[int] | None,
    warranty_months: int | None,
) -> Forecast:
    """`asked` and `rates` are the questions and resources that were given. They win."""
    model = build_model(project)
    on_the_prior = filter_doubts(model, data)
    prior, months = project_prior(model, data, asked["phase"])
    questions, people = _questions(model, data), _people(model, data, asked, rates)
    notes = _taken(questions | people, {**asked, **rates}, data)
    repeats = failures_per_defect(model)
    questions |= {"prior": prior, "months_fielded": months, "failures_per_defect": repeats}
    resources = Resources(**{**people, **rates})
    result = answer(Questions(**{**questions, **asked}, resources=resources))

    doubts = [*on_the_prior] if result.method == "prediction" else []
    if not math.isclose(repeats, 1):
        doubts.append(
            "Each of these failures is taken as a new defect. The reliability, MTTCF, availability "
            f"and warranty allow for the project's {repeats:.3g} failures per defect; the counts "
            "and the MTTF do not. If the data already count every repeat, set that to 1."
        )
    if any(part.mttcf for part in model.parts):
        doubts.append(
            "The forecast goes by these failures alone. It does not add those of the "
            "components with a vendor's MTTCF."
        )
    if result.shipment and result.shipment.first_month and result.phase == "test":
        tracked = _tracked_first_month(project, data, result.confidence)
        result = replace(result, shipment=replace(result.shipment, tracked_first_month=tracked))
    return replace(
        _with_pile_up(result, model, resources, release_spacing, warranty_months),
        assumptions=(*result.assumptions, *notes),
        doubts=(*result.doubts, *doubts),
        project_files=project.files,
    )


def _questions(model: ProjectModel, data: FailureData) -> dict[str, Any]:
    found: dict[str, Any] = {"confidence": model.spec.confidence}
    if data.severe_share is None:
        found["severe_fraction"] = severe_share(model)
    if not data.calendar:
        mtswr = model.load(model.parts).mtswr_hours()
        found |= {"mission": f"{model.spec.mission:.15g} h", "mtswr": mtswr and f"{mtswr:.15g} h"}
    return {name: value for name, value in found.items() if value or name == "severe_fraction"}


def _people(
    model: ProjectModel, data: FailureData, asked: Mapping[str, Any], rates: Mapping[str, float]
) -> dict[str, Any]:
    if data.calendar:
        return {}
    staffing = model.spec.staffing
    people: dict[str, float | None] = {}
    if staffing is not None and staffing.hours_per_fix is not None:
        people["hours_per_fix"] = staffing.hours_per_fix
        people["hours_per_person_month"] = staffing.hours_per_person_month
    if people or "hours_per_fix" in rates:
        people["duty_cycle"] = model.hours(np.ones(1)).item() or None
    stops = "objective" in asked or "field_failure_cost" in rates
    if staffing is not None and stops and asked["phase"] == "test":
        people["hours_per_failure"] = staffing.hours_per_defect_found
        people["hours_per_test_hour"] = staffing.hours_per_test_hour
    return {name: value for name, value in people.items() if value is not None}


def _taken(offered: Mapping[str, Any], given: Mapping[str, Any], data: FailureData) -> list[str]:
    taken = [
        f"{flag_of(name)} {f'{float(value[:-2]):g} h' if isinstance(value, str) else f'{value:g}'}"
        for name, value in offered.items()
        if name not in given
    ]
    unused = (
        "The data are in calendar time, so the project's mission, restore time and hours are not "
        "used. Give --hours-per-day or --hours-per-interval to have them."
    )
    return [unused] * data.calendar + [f"From the project: {', '.join(taken)}."] * bool(taken)


def _tracked_first_month(project: Project, data: FailureData, confidence: float) -> Figure | None:
    try:
        month = track(project, data, phase="test", confidence=confidence).updated.total.months[0]
    except InputError:  # data that only a forecast can take
        return None
    return Figure(month.defects, *month.bounds["defects"])


def _with_pile_up(
    result: Forecast,
    model: ProjectModel,
    resources: Resources,
    spacing: int | Iterable[int] | None,
    warranty_months: int | None,
) -> Forecast:
    in_months, releases = whole(1, MOST_MONTHS), model.spec.releases
    with at_place(option("release_spacing")):
        listed = [] if spacing is None else spacing if isinstance(spacing, Iterable) else [spacing]
        spacings = sorted(set(map(in_months, listed)))
        if spacings and not releases:
            raise InputError("this needs later releases. Add `releases` to the project.")
    with at_place(option("warranty_months")):
        months = _WARRANTY_MONTHS if warranty_months is None else in_months(warranty_months)
    wanted = spacings or warranty_months or resources.field_failure_cost is not None
    if not (wanted or (releases and result.phase == "test")):
        return result
    remaining, lacking = result.remaining, ""
    if result.phase == "field":
        lacking = "software that is still in test"
    elif remaining is None or math.isinf(remaining.median):
        lacking = (
            "a finite estimate of the remaining defects. predict track gives one from the project"
        )
    elif not model.load(model.parts_of_release(FIRST_RELEASE)).defects:
        lacking = "a first release with fielded defects, for their profile"
    if lacking or remaining is None:
        said = f"The pile-up and the warranty cost need {lacking}."
        return replace(result, warnings=(*result.warnings, said))
    if staffing := model.spec.staffing:  # a fix takes as long whatever clock the data are on
        hours = {
            name: getattr(staffing, name) for name in ("hours_per_fix", "hours_per_person_month")
        }
        resources = replace(
            resources, **{k: v for k, v in hours.items() if getattr(resources, k) is None}
        )
    return replace(result, pile_up=pile_up(model, remaining, resources, spacings, months))
