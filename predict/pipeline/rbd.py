"""The rows that a system reliability team puts into its block diagram."""

import math
from dataclasses import dataclass, replace

import numpy as np

from predict.formulas.rates import HOURS_PER_FIT, HOURS_PER_FPMH, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.pipeline.figures import Bounds, Month, field_series
from predict.pipeline.run import Prediction
from predict.project.schema import SYSTEM_NAME, TOTAL_NAME

_NO_BOUNDS = (math.nan, math.nan)


@dataclass(frozen=True)
class RbdRow:
    """With the scope "all", availability and reliability count every failure as critical."""

    name: str
    month: int
    scope: str
    failure_rate_per_hour: float
    fpmh: float
    fit: float
    mtbf_hours: float
    mttr_hours: float
    availability: float
    reliability: float
    failure_rate_low: float
    failure_rate_high: float


def rbd_rows(prediction: Prediction) -> list[RbdRow]:
    """Each component, the total, the hardware and the system, all on the project's hours."""
    model, month = prediction.model, prediction.month
    months, mission = np.array([float(month)]), model.spec.mission
    rows = []
    for name, scope in prediction.components.items():
        figures = scope.in_field.at(month - 1)
        if model.spec.components[name].duty_cycle:
            figures = field_series(model, scope.parts, months, model.hours(months)).at(0)
        rows += software_rows(name, figures, mission)
    rows += software_rows(TOTAL_NAME, prediction.total.in_field.at(month - 1), mission)
    for name, block in (model.spec.hardware or {}).items():
        rows.append(rate_row(name, month, "critical", block.rate_per_hour, block.mttr, mission))
    if prediction.system:
        system = prediction.system.months[month - 1]
        rate, high, low = map(
            float, mean_time(np.array([system.mttf_hours, *system.bounds["mttf_hours"]]))
        )
        row = rate_row(SYSTEM_NAME, month, "critical", rate, math.nan, mission, (low, high))
        rows.append(
            replace(
                row,
                mtbf_hours=system.mttf_hours,
                availability=system.availability,
                reliability=system.reliability,
            )
        )
    return rows


def software_rows(name: str, figures: Month, mission_hours: float) -> list[RbdRow]:
    return [
        rate_row(
            name,
            figures.month,
            scope,
            getattr(figures, key),
            figures.mtswr_hours,
            mission_hours,
            figures.bounds[key],
        )
        for scope, key in (("critical", "critical_failure_rate"), ("all", "failure_rate"))
    ]


def rate_row(
    name: str,
    month: int,
    scope: str,
    rate_per_hour: float,
    repair_hours: float,
    mission_hours: float,
    bounds: Bounds = _NO_BOUNDS,
) -> RbdRow:
    return RbdRow(
        name,
        month,
        scope,
        rate_per_hour,
        rate_per_hour * HOURS_PER_FPMH,
        rate_per_hour * HOURS_PER_FIT,
        float(mean_time(rate_per_hour)),
        repair_hours,
        float(availability(rate_per_hour * repair_hours)),
        float(mission_reliability(rate_per_hour, mission_hours)),
        *bounds,
    )
