"""Bayesian updating of a prediction by counts of failures, with its own errors as the prior."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from predict.formulas.arrays import Array
from predict.pipeline.draws import Revision, normal_lattice, sigma_of
from predict.pipeline.model import ProjectModel
from predict.project.schema import Uncertainty
from predict.tracking.expectation import Expectation, defects_and_sigma
from predict.tracking.one_factor import posterior_draws

_FEWEST_FOR_A_DRIFT = 3
_CLEAR_DRIFT = 2.58  # the normal score of 1%, both sides together


@dataclass(frozen=True)
class Scale:
    """The factor on the predicted defects of the phase that was observed."""

    median: float
    low: float
    high: float


@dataclass(frozen=True)
class Departure:
    """The failures of the latest periods, where they do not follow the profile."""

    observed: float
    expected: float

    @property
    def sigma(self) -> float:
        """The further error that this adds to the fielded figures."""
        return abs(math.log((self.observed + 0.5) / (self.expected + 0.5)))


@dataclass(frozen=True)
class Posterior:
    """`scales` and the rows of `expected`, which is by period, are those of each series."""

    model: ProjectModel
    scale: Scale
    scales: list[Scale]
    growth_scale: float
    expected: Array
    departure: Departure | None


class _LogFactor(NamedTuple):
    """On the defects of one series."""

    point: float
    draws: Array


def update(expectations: Sequence[Expectation], counts: Sequence[Array]) -> Posterior:
    """Each expectation gets a factor on its defects from its series of counts."""
    model, confidence = expectations[0].model, expectations[0].model.spread.confidence
    factors, growth = _log_factors(expectations, counts)
    points, score = np.exp([each.point for each in factors]), np.median(growth, keepdims=True)
    expected = points[:, None] * np.vstack([each.at_growth(score) for each in expectations])
    departure = _departure(np.sum(counts, axis=0), expected.sum(axis=0))
    revisions: dict[str, Revision] = {}
    for each, factor in zip(expectations, factors, strict=True):
        sigmas = {name: model.usage[name].growth_sigma for name in each.components}
        alike = {
            sigma: _revision(each, factor, sigma, growth, departure.sigma if departure else 0.0)
            for sigma in set(sigmas.values())
        }
        revisions |= {name: alike[sigma] for name, sigma in sigmas.items()}
    weights = np.array([each.defects for each in expectations])
    weights /= weights.sum()
    draws = np.exp([each.draws for each in factors])
    parts = [part for each in expectations for part in each.parts]
    growth_scale = np.average(
        [revisions[part.component].growth_scale for part in parts],
        weights=[part.fielded_defects + 1e-100 for part in parts],
    )
    return Posterior(
        model.revised(revisions),
        scale_of(weights @ points, weights @ draws, confidence),
        [scale_of(point, row, confidence) for point, row in zip(points, draws, strict=True)],
        1.0 if expectations[0].in_test else float(growth_scale),
        expected,
        departure,
    )


def scale_of(point: float | Array, draws: Array, confidence: float) -> Scale:
    low, high = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2]).tolist()
    return Scale(float(point), min(low, float(point)), max(high, float(point)))


def _log_factors(
    expectations: Sequence[Expectation], counts: Sequence[Array]
) -> tuple[list[_LogFactor], Array]:
    """One for each series, and the normal scores of the growth rate's error."""
    if len(expectations) == 1:
        only, growth = posterior_draws(expectations[0], counts[0])
        rows = [only]
    else:
        from predict.tracking.pooling import pooled_draws

        ledger = expectations[0].model.ledger
        shared = ledger.given_or_default(None, "tracking.shared_variance")
        ledger.assume(
            f"The components share {shared:.0%} of the variance of their log defects, so one with "
            "few failures borrows from the others. They share the growth rate's error in full."
        )
        rows, growth = pooled_draws(expectations, counts, shared)
    factors = []
    for each, series, draws in zip(expectations, counts, rows, strict=True):
        floored = np.maximum(draws, _log_floor(each, series))
        # A small component often finds more than it is expected to, so its bounds have no floor.
        factors.append(_LogFactor(float(np.median(floored)), floored if each.is_whole else draws))
    return factors, growth


def _log_floor(expectation: Expectation, counts: Array) -> float:
    """There cannot be fewer defects than have been found."""
    if not (expectation.sigma and counts.any()):
        return -math.inf
    return math.log(counts.sum() / expectation.defects)


def _revision(
    expectation: Expectation,
    log_factor: _LogFactor,
    growth_sigma: float,
    growth: Array,
    misfit: float,
) -> Revision:
    model, (_, second, third) = expectation.model, normal_lattice()
    factor, error = math.exp(log_factor.point), log_factor.draws - log_factor.point
    if expectation.in_test:
        # A test shows how many defects it found, but not what share of all they were.
        given = (model.spec.uncertainty or Uncertainty()).efficiency
        of_efficiency = sigma_of(model.ledger.given_or_default(given, "uncertainty.efficiency"))
        if not expectation.is_whole:
            # Components that keep their prediction have the growth rate's error on the second axis.
            second, third = third, second
        fielded = error + math.hypot(misfit, of_efficiency) * second
        return Revision(factor, factor, 1.0, error, fielded, growth_sigma * third)
    testing = defects_and_sigma(model, True, expectation.parts)[1] * third
    score = float(np.median(growth))
    return Revision(
        1.0,
        factor,
        math.exp(growth_sigma * score),
        testing,
        error + misfit * third,
        growth_sigma * (growth - score),
    )


def _departure(counts: Array, expected: Array) -> Departure | None:
    """The latest third against the updated profile, if the counts clearly drift away from it.

    The test is the score test for a log-linear trend in observed over expected.
    """
    if len(counts) < _FEWEST_FOR_A_DRIFT or not counts.any():
        return None
    fitted = np.maximum(expected * counts.sum() / expected.sum(), 0.1)
    order = np.arange(len(counts)) - np.average(np.arange(len(counts)), weights=fitted)
    # Differences between neighbours measure the dispersion without taking in the drift.
    dispersion = max(float(np.mean(np.diff((counts - fitted) / np.sqrt(fitted)) ** 2)) / 2, 1)
    score = (counts - fitted) @ order / math.sqrt(dispersion * fitted @ order**2)
    latest = math.ceil(len(counts) / 3)
    found = Departure(float(counts[-latest:].sum()), float(expected[-latest:].sum()))
    return found if abs(score) > _CLEAR_DRIFT else None
