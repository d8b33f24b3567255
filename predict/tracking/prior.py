"""A project's prediction as the prior of a forecast, while the failures are too few to fit."""

from functools import partial

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.sparse import Prior
from predict.formulas.arrays import Array
from predict.pipeline.model import ProjectModel
from predict.pipeline.streams import between
from predict.tracking.expectation import defects_and_sigma, tested_by
from predict.tracking.timeline import clock, timing_doubts


def project_prior(model: ProjectModel, data: FailureData, phase: str) -> tuple[Prior, float]:
    """The defects that the project predicts by each time of a phase; and the months so far."""
    to_months, timing = clock(model, data, phase)
    months = float(to_months(np.array([data.end]))[0])
    defects, sigma = defects_and_sigma(model, in_test=phase == "test")
    if not defects:
        raise InputError(
            f"the project predicts no defects for the {phase} phase. Check its sizes.",
            model.project.document.name,
        )
    notes = (timing, *timing_doubts(model, data, phase, months, None))
    return Prior(partial(_defects_by, model, data, phase, months), sigma, notes), months


def _defects_by(
    model: ProjectModel, data: FailureData, phase: str, observed: float, times: Array
) -> Array:
    months = clock(model, data, phase)[0](times)
    if phase == "test":
        return tested_by(model, months, observed)
    return between(model.load(model.parts).defects, 0 * months, months)
