"""Weighting models by how they would have predicted, and mixing their forecasts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.binning import BinnedCounts
from predict.forecasting.constants import SCORING_ERRORS
from predict.forecasting.members import Candidate, member_candidates
from predict.forecasting.mixture import Mixture, gamma_shape, log_negative_binomial
from predict.forecasting.phases import TEST, Ensemble
from predict.formulas.arrays import Array

_LEAST_LOG_WEIGHT = -600.0  # so that no member's weight rounds to 0


def combine(
    data: FailureData,
    tail: float,
    ensemble: Ensemble = TEST,
    candidates: Sequence[Candidate] | None = None,
) -> tuple[Mixture, dict[str, float]]:
    """The combined predictive distribution, and each member's weight in it.

    weight ~ prior weight x (predictive likelihood of the member's past forecasts) ^ tempering

    References
    ----------
    Lu, Brocklehurst and Littlewood (1993), Combination of predictions obtained from different
    software reliability growth models. Dawid (1984), JRSS A 147, on prequential likelihood.
    """
    binned, tuning = BinnedCounts.of(data), ensemble.tuning
    candidates = candidates or member_candidates(ensemble.members, binned, tuning)
    logs = np.log([each.prior_weight for each in candidates])
    logs += tuning.tempering * log_scores(candidates, binned)
    weights = np.exp(np.maximum(logs - logs.max(), _LEAST_LOG_WEIGHT))
    weights /= weights.sum()
    weighted = list(zip(candidates, weights.tolist(), strict=True))
    groups = [replace(each.components, weights=each.components.weights * w) for each, w in weighted]
    distribution = Mixture(groups, data.end, tail, binned.dispersion, tuning.drift)
    return distribution, {each.name: w for each, w in sorted(weighted, key=lambda pair: -pair[1])}


def log_scores(candidates: Sequence[Candidate], binned: BinnedCounts) -> Array:
    """The logarithm of the chance that each one's past forecasts gave to what then came."""
    means = np.maximum([each.past_means for each in candidates], 1e-9)
    variances = np.array([each.past_variances for each in candidates])[:, None]
    variances = variances + np.square(SCORING_ERRORS).reshape(-1, 1, 1, 1)
    shapes = gamma_shape(variances, binned.dispersion, means)
    logs = log_negative_binomial(binned.outcomes, means, shapes)
    logs += np.log([each.components.weights for each in candidates])[..., None]
    by_error = np.logaddexp.reduce(logs, axis=2).sum(axis=-1)
    return np.asarray(np.logaddexp.reduce(by_error, axis=0))
