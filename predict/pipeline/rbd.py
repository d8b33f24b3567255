"""The rows that a system reliability team puts into its block diagram."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from predict.formulas.rates import HOURS_PER_FIT, HOURS_PER_FPMH, mean_time, mission_reliability
from predict.formulas.restore import availability
from predict.pipeline.figures import Bounds, Month, field_series
from predict.pipeline.metrics import monthly_values, months_of, span_value
from predict.pipeline.run import Prediction
from predict.project.schema import SYSTEM_NAME, TOTAL_NAME
from predict.results import Result, document

_NO_BOUNDS = (math.nan, math.nan)
_MUCH_BETTER = 1.25


@dataclass(frozen=True)
class RbdRow:
    """With the scope "all", availability and reliability count every failure as critical.

    The system's `mtbf_hours` and rates are without repair, as `mtbf_basis` says. Its availability,
    `mtbf_with_repair_hours` and `mean_down_hours` are with repair. For one block the two agree.
    """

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
    mtbf_with_repair_hours: float
    mean_down_hours: float
    mtbf_with_repair_low: float
    mtbf_with_repair_high: float
    mtbf_basis: str


class RbdRows(Result, list[RbdRow]):
    """The RBD sheet: a list of its rows. Its JSON has them under "rbd"."""

    PAGE = "rbd.rbd_page"
    CHARTS = "rbd.rbd_charts"

    warnings: tuple[str, ...] = ()

    @property
    def rbd(self) -> list[RbdRow]:
        return list(self)

    def to_dict(self) -> dict[str, Any]:
        return document({"rbd": self.rbd}, self.warnings)

    def _headline(self) -> Mapping[str, Any]:
        return {"rows": len(self), "names": list(dict.fromkeys(row.name for row in self))}

    def _rows(self) -> Iterable[RbdRow]:
        return self


def rbd_rows(prediction: Prediction) -> RbdRows:
    """The rows for a reliability block diagram: components, total, hardware and system.

    Rates are per operating hour of the project, so that the components' add up to the total's.

    Parameters
    ----------
    prediction : from `run`. The rows are those of its `month`.

    Examples
    --------
    >>> rows = predict.rbd_rows(predict.run(predict.load_project("examples/pump.yaml")))
    >>> rows[0].name, rows[0].month, rows[0].scope
    ('controller', 12, 'critical')
    """
    model, month = prediction.model, prediction.month
    months, mission = np.array([float(month)]), model.spec.mission
    rows = RbdRows()
    rows.warnings = tuple(rbd_doubts(prediction))
    for name, scope in prediction.components.items():
        figures = field_series(model, scope.parts, months, model.hours(months)).at(0)
        rows += software_rows(name, figures, mission)
    rows += software_rows(TOTAL_NAME, prediction.total.in_field.at(month - 1), mission)
    for name, block in (model.spec.hardware or {}).items():
        row = rate_row(name, month, "critical", block.rate_per_hour, block.mttr, mission)
        rows.append(replace(row, availability=block.availability))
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
                mtbf_with_repair_hours=system.mtbcf_hours,
                mean_down_hours=system.mean_down_hours,
                mtbf_with_repair_low=system.bounds["mtbcf_hours"][0],
                mtbf_with_repair_high=system.bounds["mtbcf_hours"][1],
                mtbf_basis="without repair",
            )
        )
    return rows


def rbd_doubts(prediction: Prediction) -> Iterator[str]:
    """Where the rows' one month is much better than the span on which the verdict rests."""
    model, month = prediction.model, prediction.month
    first, last = model.span
    if first == last or not first <= month <= last:
        return
    by_month = monthly_values(model, "mttcf", months_of(model.span))
    average, own = span_value(model, "mttcf", model.span), by_month[month - first]
    if own > _MUCH_BETTER * average:
        worst = first + int(np.nanargmin(by_month))
        yield (
            f"The RBD rows are for month {month}, in which the software's MTTCF is {own:,.0f} h. "
            f"The requirement is on months {first} to {last}, over which it is {average:,.0f} h. "
            f"For a cautious block diagram of those months, use the worst, month {worst}."
        )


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
    mtbf, longest, shortest = mean_time(np.array([rate_per_hour, *bounds])).tolist()
    if bounds is _NO_BOUNDS:
        shortest, longest = _NO_BOUNDS  # the same NaN, so that equal rows compare equal
    return RbdRow(
        name,
        month,
        scope,
        rate_per_hour,
        rate_per_hour * HOURS_PER_FPMH,
        rate_per_hour * HOURS_PER_FIT,
        mtbf,
        repair_hours,
        float(availability(rate_per_hour * repair_hours)),
        float(mission_reliability(rate_per_hour, mission_hours)),
        *bounds,
        mtbf,
        repair_hours,
        shortest,
        longest,
        "",
    )
