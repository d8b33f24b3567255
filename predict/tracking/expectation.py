"""What a prediction expects of the periods that were observed."""

import math

import numpy as np

from predict.formulas.arrays import Array
from predict.formulas.profile import fielded_share_by, testing_share_by
from predict.pipeline.draws import normal_lattice, sigma_of
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import FIRST_RELEASE

_SEED = 1633


class Expectation:
    """Periods run from `starts` to `ends`, in months of the phase."""

    def __init__(self, model: ProjectModel, phase: str, starts: Array, ends: Array) -> None:
        self.model = model
        self.starts = starts
        self.ends = ends
        self.in_test = phase == "test"
        self.test_months = max(model.testing.months, float(ends[-1]))
        self.growth_sigma = 0.0 if self.in_test else model.spread.growth_rate
        self.defects, self.sigma = defects_and_sigma(model, self.in_test)
        self.predicted = self.at_growth(np.zeros(1))[0]

    def at_growth(self, log_factors: Array) -> Array:
        """Failures by period, in a row for each factor on the growth rate."""
        if self.in_test:
            early, late = (
                testing_share_by(edge, self.test_months, self.model.testing.peak)
                for edge in (self.starts, self.ends)
            )
            return np.tile(self.defects * np.maximum(late - early, 1e-300), (len(log_factors), 1))
        expected = np.zeros((len(log_factors), len(self.ends)))
        for shape, defects in self.model.load(self.model.parts).defects:
            rates = shape.growth_rate * np.exp(log_factors)[:, None]
            early, late = (
                fielded_share_by(edge - shape.release_month, rates, shape.growth_months)
                for edge in (self.starts, self.ends)
            )
            expected += defects * np.maximum(late - early, 1e-300)
        return expected

    def dispersion(self, mean_count: Array | float, score: Array | float) -> Array:
        """Variance over mean, at a normal score of the error in the counts' CV."""
        figure = self.model.ledger.given_or_default
        sigma = sigma_of(figure(None, "tracking.scatter_error_factor"))
        cv = figure(None, "tracking.scatter") * np.exp(sigma * np.asarray(score))
        return np.asarray(1 + cv**2 * np.maximum(mean_count, 1))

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


def defects_and_sigma(model: ProjectModel, in_test: bool) -> tuple[float, float]:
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
