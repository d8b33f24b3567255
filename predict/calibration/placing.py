"""A new project's place among the organisation's own."""

from collections.abc import Mapping

import numpy as np

from predict.calibration.result import Calibration, PhaseCalibration, PhasePlace, Placement
from predict.catalog.answers import check_answers
from predict.catalog.scoring import score_sheet
from predict.catalog.tables import default_size_weights
from predict.errors import InputError, at_place
from predict.files.schema import within
from predict.formulas.size import effective_ksloc
from predict.names import choose
from predict.units import parse_number


def place_project(
    calibration: Calibration,
    size: float | Mapping[str, float | str],
    answers: Mapping[str, object] | None = None,
) -> Placement:
    """Predict a new project's defects, and place it among the past projects.

    To have it in the calibration's report, give `size` and `answers` to `calibrate` instead.

    Parameters
    ----------
    calibration : the result of `calibrate`.
    size : the effective size in KSLOC, or KSLOC by origin, as in {"new": 30, "reused": 50}.
    answers : the project's value for each factor. One that is left out counts as typical.

    Examples
    --------
    >>> ours = predict.calibrate("examples/history.csv")
    >>> new = predict.place_project(ours, 40, {"reviews": "yes"})
    >>> new.fielded.low < new.fielded.defects < new.fielded.high
    True
    """
    survey = calibration.survey
    weights = default_size_weights() | survey.size_weights
    if calibration.basis == "function_points":
        weights = {"function_points": 1}
        if not isinstance(size, Mapping):
            raise InputError(
                "this calibration is per function point. Give the size by its origin, "
                "function_points.",
                "the new project's size",
            )
    ksloc = _effective(size, weights)
    sheet = check_answers(survey, answers or {}, lambda name: f"the answer {name}".strip())
    score = score_sheet(survey, sheet, ksloc)
    phases = {
        name: _place(phase, score.densities[name], ksloc, score.error_factors[name])
        for name, phase in calibration.phases.items()
    }
    return Placement(ksloc, calibration.basis, score.unanswered, score.warnings, **phases)


def _effective(size: float | Mapping[str, float | str], weights: Mapping[str, float]) -> float:
    amount = within(parse_number)
    with at_place("the new project's size"):
        if isinstance(size, Mapping):
            by_origin = {choose(key, weights, "origin"): amount(each) for key, each in size.items()}
            if len(by_origin) < len(size):
                raise InputError("an origin is given twice. Remove one.")
            size = effective_ksloc(by_origin, weights)
        return within(parse_number, open_low=True)(size)


def _place(phase: PhaseCalibration, density: float, ksloc: float, error: float) -> PhasePlace:
    past = np.sort(phase.past_densities)
    # The inverse of the clusters' percentiles, so that a cluster's density has its percentile.
    percentile = float(np.interp(density, past, np.arange(1, len(past) + 1))) / (len(past) + 1)
    nearest = min(phase.clusters, key=lambda each: abs(each.percentile - 100 * percentile))
    defects = density * ksloc, density * ksloc / error, density * ksloc * error
    return PhasePlace(density, *defects, 100 * percentile, nearest.name, phase.past_densities)
