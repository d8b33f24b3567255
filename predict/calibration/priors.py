"""The candidate models, as what each believes before it sees an outcome.

Every figure here is this project's assumption, in natural logarithms of density. A factor's
column has a unit of about one standard deviation.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from predict.formulas.arrays import Array

LEVEL, SIZE, FIRST_FACTOR = 0, 1, 2  # the order of the columns
PARTS = ("size", "stated", "ratings", "factors")  # what a model may have beyond one density

_ONE_FACTOR_SD = 0.5
_LEVEL_VARIANCE = 1e5
EXPONENT_SD = 0.25
_STATED_MEAN, _STATED_SD = 0.3, 0.2
_SURVEY_SCALE_SD = 0.7  # of a common multiple of a survey's weights, around 1
_RATINGS_SD = 0.35
_FEWEST_RATINGS = 3
_ALL_FACTORS_SDS = (0.3, 0.6, 1.2)
_PART_CHANCES = (0.5, 0.5, 0.3)
_NO_FACTORS, _FEW_FACTORS, _ALL_FACTORS = 0.55, 0.3, 0.15
_MOST_SELECTED = 8
_ONE_MORE_ODDS = 0.6


@dataclass(frozen=True)
class Design:
    """Centred factor columns, and what is known of each before any outcome is seen."""

    columns: Array
    signs: Array  # the sign that the user's good direction gives a coefficient, else 0
    survey_weights: Array  # the coefficient in a survey that asks the question, else 0
    ratings: Array  # 1 for a rating or a yes/no answer with no stated direction
    factors: int  # fewer than the columns where a category has several
    size_may_matter: bool = True


def model_priors(design: Design) -> tuple[Array, Array, Array, Array]:
    """Each model's PARTS, log prior, and prior mean and covariance.

    The models that give no factor an effect of its own come first.
    """
    width = FIRST_FACTOR + len(design.signs)

    def together(signs: Array) -> Array:
        """Coefficients that move the log density by 1 for one sd of the columns' signed sum."""
        spread = max(float(np.std(design.columns @ signs, ddof=1)), 0.5)
        return np.concatenate([np.zeros(FIRST_FACTOR), signs / spread])

    shapes = np.array([np.eye(width)[SIZE], together(design.signs), together(design.ratings)])
    means = np.array([0, _STATED_MEAN, 0])
    variances = np.array([EXPONENT_SD, _STATED_SD, _RATINGS_SD]) ** 2
    # Every model starts from a survey's weights. The stated part then scales them all together.
    start = np.concatenate([np.zeros(FIRST_FACTOR), design.survey_weights])
    if start.any():
        shapes[1], means[1], variances[1] = start, 0, _SURVEY_SCALE_SD**2
    possible = design.size_may_matter, design.signs.any(), design.ratings.sum() >= _FEWEST_RATINGS
    spreads = [(0.0, _NO_FACTORS)]
    if design.factors:
        spreads += [(sd, _ALL_FACTORS / len(_ALL_FACTORS_SDS)) for sd in _ALL_FACTORS_SDS]
    switches = list(itertools.product(*([0, 1] if on else [0] for on in possible)))
    models = []
    for (sd, chance), has in itertools.product(spreads, switches):
        diagonal = np.full(width, sd**2 / max(design.factors, 1))
        diagonal[[LEVEL, SIZE]] = _LEVEL_VARIANCE, 0
        chance *= math.prod(p if on else 1 - p for p, on in zip(_PART_CHANCES, has, strict=True))
        covariance = np.diag(diagonal) + shapes.T * (variances * has) @ shapes
        models.append(
            ([*has, sd > 0], math.log(chance), start + (means * has) @ shapes, covariance)
        )
    parts, log_priors, prior_means, covariances = (
        np.array(values, dtype=float) for values in zip(*models, strict=True)
    )
    return parts, log_priors, prior_means, covariances


def strong_effect_priors(design: Design) -> tuple[Array, Array]:
    """The mean and variance of a strong column's coefficient: half a normal, if it has a sign.

    A survey's question may matter more than its weight says, or less.
    """
    means = design.signs * (design.survey_weights == 0) * _ONE_FACTOR_SD * math.sqrt(2 / math.pi)
    return means, _ONE_FACTOR_SD**2 - means**2


def selection_log_priors(design: Design) -> list[float]:
    """The log odds of one given set of 1, 2, ... strong columns, against none."""
    columns = len(design.signs)
    odds = [_ONE_MORE_ODDS**more for more in range(min(columns, _MOST_SELECTED))]
    return [
        math.log(_FEW_FACTORS / _NO_FACTORS * each / sum(odds) / math.comb(columns, chosen))
        for chosen, each in enumerate(odds, start=1)
    ]
