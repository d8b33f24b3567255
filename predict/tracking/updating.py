"""Updating a prediction by counts of failures: its errors are the prior.

The unknowns are a factor on all defects, a factor on the growth rate (in the field), and how much
the counts scatter beyond Poisson. Their posterior is worked out on a grid.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.profile import fielded_share_by, testing_share_by
from predict.pipeline.draws import Draws, lattice_ranks, normal_lattice, sigma_of
from predict.pipeline.model import Model
from predict.pipeline.parts import FIRST_RELEASE
from predict.project.schema import Uncertainty

_GROWTH_SCORES = np.linspace(-6, 6, 121)
_SCATTER_SCORES = np.linspace(-4, 4, 17)
_LEVELS = 400
_SEED = 1633


@dataclass(frozen=True)
class Scale:
    """The factor on the predicted defects of the phase that was observed."""

    median: float
    low: float
    high: float


@dataclass(frozen=True)
class Posterior:
    model: Model
    scale: Scale
    growth_scale: float
    expected: Array  # by period


class Expectation:
    """What a prediction expects in the periods between `edges`, which are in months."""

    def __init__(self, model: Model, phase: str, edges: Array) -> None:
        self.model = model
        self.edges = edges
        self.in_test = phase == "test"
        self.test_months = max(model.testing.months, float(edges[-1]))
        self.growth_sigma = 0.0 if self.in_test else model.spread.growth_rate
        self.defects, self.sigma = _prior(model, self.in_test)
        self.predicted = self.at_growth(np.zeros(1))[0]

    def at_growth(self, log_factors: Array) -> Array:
        """Failures by period, in a row for each factor on the growth rate."""
        if self.in_test:
            shares = testing_share_by(self.edges, self.test_months, self.model.testing.peak)
            return np.tile(
                self.defects * np.maximum(np.diff(shares), 1e-300), (len(log_factors), 1)
            )
        expected = np.zeros((len(log_factors), len(self.edges) - 1))
        for shape, defects in self.model.load(self.model.parts).defects:
            rates = shape.growth_rate * np.exp(log_factors)[:, None]
            shares = fielded_share_by(self.edges - shape.release_month, rates, shape.growth_months)
            expected += defects * np.maximum(np.diff(shares), 1e-300)
        return expected

    @property
    def unchanged(self) -> Scale:
        return _scale(self.sigma * normal_lattice()[0], self.model.spread.confidence)

    def dispersion(self, mean_count: Array | float, score: Array | float) -> Array:
        """Variance over mean, at a normal score of the doubt on the scatter."""
        figure = self.model.ledger.given_or_default
        sigma = sigma_of(figure(None, "tracking.scatter_error_factor"))
        scatter = figure(None, "tracking.scatter") * np.exp(sigma * np.asarray(score))
        return np.asarray(1 + scatter**2 * np.maximum(mean_count, 1))

    def count_bounds(self) -> tuple[Array, tuple[float, float]]:
        """Where the prediction puts each period's count, and their sum."""
        scale, growth, _ = normal_lattice()
        means = np.exp(self.sigma * scale)[:, None] * self.at_growth(self.growth_sigma * growth)
        extra = self.dispersion(means.mean(axis=1, keepdims=True), 0) - 1
        random = np.random.default_rng(_SEED)
        counts = random.poisson(np.minimum(random.gamma(means / extra, extra), 1e15))
        tails = [(1 + side * self.model.spread.confidence) / 2 for side in (-1, 1)]
        low, high = np.quantile(counts.sum(axis=1), tails, method="inverted_cdf").tolist()
        return np.quantile(counts, tails, axis=0, method="inverted_cdf").astype(float), (low, high)


def _prior(model: Model, in_test: bool) -> tuple[float, float]:
    """The defects of a phase, and the sigma of their logarithm."""
    pairs = [
        (p.testing_defects, p.density.testing_error_factor)
        if in_test
        else (p.fielded_defects, p.density.fielded_error_factor)
        for p in model.parts
        if p.release == FIRST_RELEASE or not in_test
    ]
    defects = math.fsum(amount for amount, _ in pairs)
    density = sum(amount * sigma_of(factor) for amount, factor in pairs) / (defects or 1)
    return defects, math.hypot(model.spread.size, density)


def update(expectation: Expectation, counts: Array) -> Posterior:
    model = expectation.model
    log_scale, log_growth = _posterior_draws(expectation, counts)
    scale, growth = float(np.median(log_scale)), float(np.median(log_growth))
    _, second, third = normal_lattice()
    nothing = np.zeros_like(third)
    if expectation.in_test:
        # A test shows how many defects it found, but not what share of all they were.
        given = (model.spec.uncertainty or Uncertainty()).efficiency
        doubt = sigma_of(model.ledger.given_or_default(given, "uncertainty.efficiency"))
        left = log_scale - scale
        draws = Draws(left + doubt * second, left, nothing, model.spread.growth_rate * third)
    else:
        draws = Draws(
            log_scale - scale, _prior(model, True)[1] * third, nothing, log_growth - growth
        )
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
        _scale(log_scale, model.spread.confidence),
        math.exp(growth),
        math.exp(scale) * expectation.at_growth(np.array([growth]))[0],
    )


def _scale(log_draws: Array, confidence: float) -> Scale:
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
    log_weight = _log_likelihood(expectation, counts, expected, levels)
    log_weight -= 0.5 * (((levels - prior_level[:, None]) / sigma) ** 2 + scores[:, None] ** 2)
    weight = np.exp(log_weight - log_weight.max())
    cells = (weight[:, 1:] + weight[:, :-1]) * np.diff(levels)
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


def _log_likelihood(
    expectation: Expectation, counts: Array, expected: Array, levels: Array
) -> Array:
    """The Poisson deviance over a dispersion (Efron's double Poisson), averaged over dispersions.

    Unlike a negative binomial, it follows the total count even where the profile's shape is off.
    """
    total, seen = counts.sum(), counts > 0
    shares = expected[:, seen] / expected.sum(axis=1, keepdims=True)
    misfit = (counts[seen] * np.log(counts[seen] / shares)).sum(axis=1)
    half_deviance = misfit[:, None] - total * levels - total + np.exp(np.minimum(levels, 300))
    terms = [
        -half_deviance / dispersion - 0.5 * (len(counts) * math.log(dispersion) + score**2)
        for score, dispersion in zip(
            _SCATTER_SCORES, expectation.dispersion(counts.mean(), _SCATTER_SCORES), strict=True
        )
    ]
    return np.asarray(np.logaddexp.reduce(terms))
