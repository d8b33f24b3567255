"""Bayesian updating of a prediction by counts of failures, with its own errors as the prior.

The unknowns are a factor on all defects, a factor on the growth rate (in the field), and the
overdispersion of the counts. Their posterior is integrated on a grid. A count y with mean m and
dispersion d has the double Poisson likelihood, d^(-1/2) exp(-(y ln(y / m) - y + m) / d).

References
----------
Efron (1986), Double exponential families and their use in generalized linear regression.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from predict.formulas.arrays import Array
from predict.pipeline.draws import Draws, lattice_ranks, normal_lattice, sigma_of
from predict.pipeline.model import ProjectModel
from predict.project.schema import Uncertainty
from predict.tracking.expectation import Expectation, defects_and_sigma

_GROWTH_SCORES = np.linspace(-6, 6, 121)
_CV_SCORES = np.linspace(-4, 4, 17)
_LEVELS = 400
# A prediction can be plain wrong. Without a wide component, its prior would outvote clear data.
_WIDE_WEIGHT, _WIDE_FACTOR = 0.001, 4.0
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

    periods: int
    observed: float
    expected: float

    @property
    def sigma(self) -> float:
        """The further error that this adds to the fielded figures."""
        return abs(math.log((self.observed + 0.5) / (self.expected + 0.5)))


@dataclass(frozen=True)
class Posterior:
    model: ProjectModel
    scale: Scale
    growth_scale: float
    expected: Array  # by period
    departure: Departure | None


def update(expectation: Expectation, counts: Array) -> Posterior:
    model = expectation.model
    log_scale, log_growth = _posterior_draws(expectation, counts)
    if expectation.sigma and counts.any():
        # There cannot be fewer defects than have been found.
        log_scale = np.maximum(log_scale, math.log(counts.sum() / expectation.defects))
    scale, growth = float(np.median(log_scale)), float(np.median(log_growth))
    expected = math.exp(scale) * expectation.at_growth(np.array([growth]))[0]
    departure = _departure(counts, expected)
    misfit, left = departure.sigma if departure else 0.0, log_scale - scale
    _, second, third = normal_lattice()
    nothing = np.zeros_like(third)
    if expectation.in_test:
        # A test shows how many defects it found, but not what share of all they were.
        given = (model.spec.uncertainty or Uncertainty()).efficiency
        of_efficiency = sigma_of(model.ledger.given_or_default(given, "uncertainty.efficiency"))
        fielded = left + math.hypot(misfit, of_efficiency) * second
        draws = Draws(fielded, left, nothing, model.spread.growth_rate * third)
    else:
        testing = defects_and_sigma(model, in_test=True)[1] * third
        draws = Draws(left + misfit * third, testing, nothing, log_growth - growth)
    on_testing = math.exp(scale) if expectation.in_test else 1.0
    parts = tuple(
        replace(
            part,
            density=replace(
                part.density,
                testing=part.density.testing * on_testing,
                fielded=part.density.fielded * math.exp(scale),
                method=f"{part.density.method}, updated",
            ),
        )
        for part in model.parts
    )
    usage = {
        name: replace(each, growth_rate=each.growth_rate * math.exp(growth))
        for name, each in model.usage.items()
    }
    return Posterior(
        replace(model, parts=parts, usage=usage, spread=replace(model.spread, updated=draws)),
        scale_of(log_scale, model.spread.confidence),
        math.exp(growth),
        expected,
        departure,
    )


def scale_of(log_draws: Array, confidence: float) -> Scale:
    levels = [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
    return Scale(*np.exp(np.quantile(log_draws, levels)).tolist())


def _posterior_draws(expectation: Expectation, counts: Array) -> tuple[Array, Array]:
    """Logarithms of the factors on the defects and on the growth rate.

    The grid is over the growth factor and the level, the log of all failures expected, because the
    data pin the level down whatever the growth.
    """
    scores = _GROWTH_SCORES if expectation.growth_sigma else np.zeros(1)
    expected = expectation.at_growth(expectation.growth_sigma * scores)
    prior_level = np.log(expected.sum(axis=1))
    sigma = max(expectation.sigma, 1e-9)
    levels = (
        _levels(prior_level, sigma, float(counts.sum()))
        if expectation.sigma
        else prior_level[:, None] + np.array([-1e-12, 1e-12])
    )
    squares = -0.5 * ((levels - prior_level[:, None]) / sigma) ** 2
    wide = math.log(_WIDE_WEIGHT / _WIDE_FACTOR) + squares / _WIDE_FACTOR**2
    log_priors = (-0.5 * scores**2, np.logaddexp(squares, wide))
    cells = _weights(expectation, counts, expected, log_priors, levels)
    below = np.concatenate([np.zeros((len(scores), 1)), np.cumsum(cells, axis=1)], axis=1)
    level_ranks, growth_ranks, _ = lattice_ranks()
    mass = np.concatenate([[0], np.cumsum(below[:, -1])])
    position = np.interp(growth_ranks * mass[-1], mass, np.arange(len(mass)) - 0.5)
    rows, level = np.rint(position).astype(int).clip(0, len(scores) - 1), np.empty(len(position))
    for row in np.unique(rows):
        level[rows == row] = np.interp(
            level_ranks[rows == row] * below[row, -1], below[row], levels[row]
        )
    if not expectation.sigma:
        level = np.interp(position, np.arange(len(scores)), prior_level)
    return (
        level - np.interp(position, np.arange(len(scores)), prior_level),
        expectation.growth_sigma * np.interp(position, np.arange(len(scores)), scores),
    )


def _levels(prior_level: Array, sigma: float, failures: float) -> Array:
    """For each growth factor, points that are dense round the prior and round the data."""
    seen, even = math.log(failures + 0.5), np.linspace(-1, 1, _LEVELS)
    near_data = seen + np.sinh(8 * even) / np.sinh(8) * 10
    prior = prior_level[:, None]
    between = (prior + seen) / 2 + even * (prior - seen) / 2
    return np.sort(np.hstack([prior + 7 * sigma * even, between, prior * 0 + near_data]), axis=1)


def _weights(
    expectation: Expectation,
    counts: Array,
    expected: Array,
    log_priors: tuple[Array, Array],
    levels: Array,
) -> Array:
    """The posterior on the grid, under Efron's double Poisson: the deviance over a dispersion.

    Unlike a negative binomial, that follows the total count even where the profile's shape is off.
    The dispersion is judged by the shape alone. Otherwise a total far from the prediction would be
    explained away as overdispersion.
    """
    of_growth, of_level = log_priors
    total, seen = counts.sum(), counts > 0
    fitted = total * expected[:, seen] / expected.sum(axis=1, keepdims=True)
    in_shape = (counts[seen] * np.log(counts[seen] / fitted)).sum(axis=1)
    in_level = np.exp(np.minimum(levels, 300)) - total * levels
    dispersions = expectation.dispersion(counts.mean(), _CV_SCORES)
    support = np.logaddexp.reduce(of_growth - in_shape / dispersions[:, None], axis=1)
    support -= 0.5 * ((len(counts) - 1) * np.log(dispersions) + _CV_SCORES**2)
    mixed = np.zeros((len(levels), levels.shape[1] - 1))
    for dispersion, share in zip(dispersions, np.exp(support - support.max()), strict=True):
        log_weight = of_growth[:, None] + of_level - (in_shape[:, None] + in_level) / dispersion
        weight = np.exp(log_weight - log_weight.max())
        cells = (weight[:, 1:] + weight[:, :-1]) * np.diff(levels)
        mixed += share * cells / cells.sum()
    return mixed


def _departure(counts: Array, expected: Array) -> Departure | None:
    """The latest third against the updated profile, if the counts clearly drift away from it."""
    if len(counts) < _FEWEST_FOR_A_DRIFT or not counts.any():
        return None
    fitted = np.maximum(expected * counts.sum() / expected.sum(), 0.1)
    order = np.arange(len(counts)) - np.average(np.arange(len(counts)), weights=fitted)
    # Differences between neighbours measure the dispersion without taking in the drift.
    dispersion = max(float(np.mean(np.diff((counts - fitted) / np.sqrt(fitted)) ** 2)) / 2, 1)
    score = (counts - fitted) @ order / math.sqrt(dispersion * fitted @ order**2)
    latest = math.ceil(len(counts) / 3)
    found = Departure(latest, float(counts[-latest:].sum()), float(expected[-latest:].sum()))
    return found if abs(score) > _CLEAR_DRIFT else None
