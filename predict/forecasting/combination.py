"""Weighting models by how they would have predicted, and mixing their forecasts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.constants import SCORING_ERRORS, TUNED, Tuning
from predict.forecasting.members import Candidate, default_candidates
from predict.forecasting.mixture import Mixture, gamma_shape, log_negative_binomial
from predict.forecasting.record import Record
from predict.formulas.arrays import Array


def combine(
    data: FailureData,
    tail: float,
    candidates: Sequence[Candidate] | None = None,
    tuning: Tuning = TUNED,
) -> tuple[Mixture, dict[str, float]]:
    """The combined outlook, and each member's weight in it."""
    record = Record.of(data)
    candidates = candidates or default_candidates(record, tuning)
    logs = np.log([each.prior_weight for each in candidates])
    logs += tuning.trust * _log_scores(candidates, record)
    weights = np.exp(logs - logs.max())
    weights /= weights.sum()
    weighted = list(zip(candidates, weights.tolist(), strict=True))
    groups = [replace(each.courses, weights=each.courses.weights * w) for each, w in weighted]
    outlook = Mixture(groups, data.end, tail, record.scatter, tuning.drift)
    return outlook, {each.name: w for each, w in sorted(weighted, key=lambda pair: -pair[1])}


def _log_scores(candidates: Sequence[Candidate], record: Record) -> Array:
    """The logarithm of the chance that each one's past forecasts gave to what then came."""
    means = np.maximum([each.past_means for each in candidates], 1e-9)
    variances = np.array([each.past_variances for each in candidates])[:, None]
    variances = variances + np.square(SCORING_ERRORS).reshape(-1, 1, 1, 1)
    shapes = gamma_shape(variances, record.scatter, means)
    logs = log_negative_binomial(record.outcomes, means, shapes)
    logs += np.log([each.courses.weights for each in candidates])[..., None]
    by_error = np.logaddexp.reduce(logs, axis=2).sum(axis=-1)
    return np.asarray(np.logaddexp.reduce(by_error, axis=0))
