"""A software budget in the software's own terms, and the chance that it is met."""

import math
from typing import Any

import numpy as np

from predict.formulas.profile import staying_share
from predict.pipeline.draws import central_interval
from predict.pipeline.metrics import critical_rate_draws, hours_share, months_of
from predict.pipeline.model import ProjectModel
from predict.project.requirements import Span
from predict.whatif.extra_test import MOST_EXTRA_MONTHS

WITHIN = 1 + 1e-9  # a budget that is the prediction itself is met, whatever the rounding


def software_figures(
    model: ProjectModel, span: Span, name: str, predicted: float, budget: float
) -> dict[str, Any]:
    """The fields of a `Budget` that only software has. The rate is proportional to the defects."""
    parts, draws = model.parts_of[name], critical_rate_draws(model, span, name)
    probability = math.nan if math.isnan(budget) else float(np.mean(draws <= budget * WITHIN))
    low, high = central_interval(draws[None], model.spread.confidence)[:, 0].tolist()
    figures = {
        "probability": probability,
        "hours_share": hours_share(model, span, name),
        "bounds": {"predicted_rate": (min(low, predicted), max(high, predicted))},
    }
    if not (predicted and (ksloc := math.fsum(part.effective_ksloc for part in parts))):
        return figures
    defects, factor = math.fsum(part.fielded_defects for part in parts), budget / predicted
    months = _extra_months(model, span, name, factor)
    return figures | {
        "severe_fraction": model.usage[name].severe_fraction,
        "effective_ksloc": ksloc,
        "fielded_defects": defects,
        "most_fielded_defects": factor * defects,
        "fielded_density": defects / ksloc,
        "highest_density": factor * defects / ksloc,
        "extra_test_months": months,
        "extra_test_hours": None if months is None else months * model.testing.hours_per_month,
    }


def _extra_months(model: ProjectModel, span: Span, name: str, factor: float) -> float | None:
    """The months of test, beyond the project's own, that cut the rate to this share of itself."""
    from scipy.optimize import brentq

    if factor * WITHIN >= 1:
        return 0.0
    parts = model.parts_of[name]
    failures = model.part_failures(months_of(span), parts).sum(axis=1)

    def excess(months: float) -> float:
        left = [float(staying_share(months, part.extra_test_rate)) for part in parts]
        return float(np.average(left, weights=failures)) - factor

    return float(brentq(excess, 0, MOST_EXTRA_MONTHS)) if excess(MOST_EXTRA_MONTHS) < 0 else None
