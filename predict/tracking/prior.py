"""A project's prediction as the prior of a forecast, while the failures are too few to fit."""

from functools import partial

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting.sparse import Prior
from predict.formulas.arrays import Array
from predict.formulas.profile import testing_share_by
from predict.pipeline.model import ProjectModel
from predict.tracking.expectation import defects_and_sigma
from predict.tracking.timeline import clock, timing_doubts


def testing_prior(model: ProjectModel, data: FailureData) -> Prior:
    """The failures that the project predicts by each time of its test, and their error."""
    to_months, timing = clock(model, data, "test")
    months = float(to_months(np.array([data.end]))[0])
    defects, sigma = defects_and_sigma(model, in_test=True)
    if not defects:
        raise InputError(
            "the project predicts no testing defects. Check its sizes.", model.project.document.name
        )
    length, pace = max(model.testing.months, months), float(to_months(np.ones(1))[0])
    cumulative = partial(_tested_by, defects, length, model.testing.peak, pace)
    return Prior(cumulative, sigma, (timing, *timing_doubts(model, data, "test", months, None)))


def _tested_by(defects: float, length: float, peak: float, pace: float, times: Array) -> Array:
    return defects * testing_share_by(times * pace, length, peak)
