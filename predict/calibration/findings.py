"""What the history says of each factor, and of size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from predict.calibration.encoding import Encoding
from predict.calibration.factors import Factor
from predict.calibration.model import CONFIDENCE, PhaseModel
from predict.calibration.priors import FIRST_FACTOR, SIZE
from predict.calibration.regression import fit_models
from predict.calibration.student import central_probability, central_quantile
from predict.formulas.arrays import Array

Verdict = Literal["matters", "possible", "no effect shown", "not testable"]

_VAGUE_VARIANCE = 1.0  # a prior so wide that the projects decide
_FAMILYWISE_ERROR = 0.05  # the chance that any factor "matters" by luck (Bonferroni)


@dataclass(frozen=True)
class IntervalEstimate:
    """A value with its 90% bounds."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Finding:
    """A factor's effect: the density at `end` over that at `start`, all else being equal."""

    factor: str
    kind: str
    verdict: Verdict
    start: str | None = None
    end: str | None = None
    ratio: IntervalEstimate | None = None  # what the projects show, with next to no shrinkage
    ratio_used: float = 1.0  # in the model
    good_direction: str | None = None
    contradicts_direction: bool = False


def weight_with_bounds(used: float, weights: Sequence[float], posterior: Array) -> IntervalEstimate:
    """The weight of reused code, from the posterior over the candidates."""
    low, high = np.searchsorted(posterior.cumsum(), [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
    return IntervalEstimate(used, min(weights[low], used), max(weights[high], used))


def size_exponent(model: PhaseModel) -> IntervalEstimate:
    """The power of size in the number of defects, as the projects show it."""
    mean, covariance = _unshrunk(model, slice(SIZE, SIZE + 1))
    value, error = 1 + float(mean[0]), math.sqrt(covariance[0, 0])
    half_width = error * central_quantile(CONFIDENCE, _freedom(model))
    return IntervalEstimate(value, value - half_width, value + half_width)


def findings_of(model: PhaseModel, factors: tuple[Factor, ...]) -> tuple[Finding, ...]:
    """A finding for every factor, the clearest first."""
    ranked = sorted((_finding(model, each) for each in model.encodings), key=lambda pair: pair[0])
    tested = {each.factor.name for each in model.encodings}
    return (
        *(finding for _, finding in ranked),
        *(
            Finding(factor.name, factor.kind, "not testable", good_direction=_good(factor))
            for factor in factors
            if factor.name not in tested
        ),
    )


def _finding(model: PhaseModel, encoding: Encoding) -> tuple[tuple[float, float], Finding]:
    factor, place = encoding.factor, encoding.place
    mean, covariance = _unshrunk(
        model, slice(FIRST_FACTOR + place.start, FIRST_FACTOR + place.stop)
    )
    ends, comparisons = encoding.seen[[0, -1]], 1
    if len(encoding.marked) > 1:
        ends = encoding.marked[np.argsort(mean)[[0, -1]]]
        comparisons = math.comb(len(encoding.marked), 2)
    elif encoding.marked.size:
        other = encoding.seen[encoding.seen != encoding.marked[0]][0]
        ends = np.array([other, encoding.marked[0]])[:: 1 if mean[0] > 0 else -1]
    start, end = encoding.columns(ends)
    step = end - start
    effect, error = float(step @ mean), math.sqrt(max(step @ covariance @ step, 1e-300))
    freedom = _freedom(model)
    p_value = (1 - central_probability(effect / error, freedom)) * comparisons
    half_width = error * central_quantile(CONFIDENCE, freedom)
    verdict: Verdict = "possible" if p_value < 1 - CONFIDENCE else "no effect shown"
    if p_value * len(model.encodings) < _FAMILYWISE_ERROR:
        verdict = "matters"
    return (round(p_value, 9), -abs(effect / error)), Finding(
        factor.name,
        factor.kind,
        verdict,
        factor.spell(ends[0]),
        factor.spell(ends[1]),
        IntervalEstimate(*np.exp([effect, effect - half_width, effect + half_width]).tolist()),
        math.exp(step @ model.coefficients[FIRST_FACTOR:][place]),
        _good(factor),
        contradicts_direction=verdict == "matters" and effect * factor.good > 0,
    )


def _unshrunk(model: PhaseModel, place: slice) -> tuple[Array, Array]:
    """The posterior of some coefficients when only the others are shrunk."""
    average = model.average
    prior = average.prior_covariance.copy()
    prior[place, place] += np.eye(place.stop - place.start) * _VAGUE_VARIANCE / average.scale
    fits = fit_models(model.candidates.problem, average.prior_mean[None], prior[None])
    return fits.coefficients[0, place], fits.covariance[0, place, place] * average.scale


def _freedom(model: PhaseModel) -> int:
    """One for the level, and one for the effect in question."""
    return max(len(model.left_out.log_counts) - 2, 1)


def _good(factor: Factor) -> str | None:
    ends = ("no", "yes") if factor.kind == "yes/no" else ("low", "high")
    return ends[factor.good > 0] if factor.good else None
