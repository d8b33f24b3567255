"""What a prediction expects of the periods that were observed."""

import math
from collections.abc import Sequence

import numpy as np

from predict.formulas.arrays import Array
from predict.pipeline.draws import normal_lattice, sigma_of
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import FIRST_RELEASE, Part

_SEED = 1633
_TINY = 1e-300


class Expectation:
    """The defects of some components in periods from `starts` to `ends`, in months of the phase."""

    def __init__(
        self,
        model: ProjectModel,
        phase: str,
        starts: Array,
        ends: Array,
        components: Sequence[str],
    ) -> None:
        self.model = model
        self.starts = starts
        self.ends = ends
        self.components = components
        self.in_test = phase == "test"
        self.is_whole = len(components) == len(model.usage)
        self.parts = [part for name in components for part in model.parts_of[name]]
        # A release that is still to come has no say in how far the failures move the prediction.
        shipped = [part for part in self.parts if part.release_month < ends[-1]]
        seen = shipped if any(part.fielded_defects for part in shipped) else self.parts
        self.defects, self.sigma = defects_and_sigma(model, self.in_test, seen)
        self.streams = () if self.in_test else model.load(self.parts).defects
        self.growth_is_uncertain = any(shape.growth_sigma for shape, _ in self.streams)
        self.predicted = self.at_growth(np.zeros(1))[0]

    def at_growth(self, scores: Array) -> Array:
        """Defects by period, in a row for each normal score of the growth rate's error."""
        if self.in_test:
            early, late = (
                tested_by(self.model, edge, float(self.ends[-1]), self.parts)
                for edge in (self.starts, self.ends)
            )
            return np.tile(np.maximum(late - early, _TINY), (len(scores), 1))
        expected = np.zeros((len(scores), len(self.ends)))
        for shape, defects in self.streams:
            factors = np.exp(shape.growth_sigma * scores)[:, None]
            early, late = (shape.share_by(edge, factors) for edge in (self.starts, self.ends))
            expected += defects * (late - early)
        return np.maximum(expected, _TINY)

    def dispersion(self, mean_count: Array | float, score: Array | float) -> Array:
        """Variance over mean, 1 + cv^2 mean, at a normal score of the error in the counts' cv."""
        figure = self.model.ledger.given_or_default
        sigma = sigma_of(figure(None, "tracking.scatter_error_factor"))
        cv = figure(None, "tracking.scatter") * np.exp(sigma * np.asarray(score))
        return np.asarray(1 + cv**2 * np.maximum(mean_count, 1))

    def count_bounds(self) -> tuple[Array, tuple[float, float]]:
        """The prediction interval of each period's count, and of their sum.

        A count is negative binomial about each draw of the prediction's errors.
        """
        scale, growth, _ = normal_lattice()
        means = np.exp(self.sigma * scale)[:, None] * self.at_growth(growth)
        extra = self.dispersion(means.mean(axis=1, keepdims=True), 0) - 1
        random = np.random.default_rng(_SEED)
        counts = random.poisson(np.minimum(random.gamma(means / extra, extra), 1e15))
        tails = [(1 + side * self.model.spread.confidence) / 2 for side in (-1, 1)]
        low, high = np.quantile(counts.sum(axis=1), tails, method="inverted_cdf").tolist()
        return np.quantile(counts, tails, axis=0, method="inverted_cdf").astype(float), (low, high)


def tested_by(
    model: ProjectModel, months: Array, observed: float, parts: Sequence[Part] | None = None
) -> Array:
    """The first release's testing defects by these months, in a test seen for `observed` months.

    A test that has outrun its plan, extra months included, is stretched to end with the data.
    """
    plan = model.testing
    first = [p for p in (model.parts if parts is None else parts) if p.release == FIRST_RELEASE]
    return model.tested_by(first, months, max(plan.months, observed - plan.extra_months))


def defects_and_sigma(
    model: ProjectModel, in_test: bool, parts: Sequence[Part] | None = None
) -> tuple[float, float]:
    """The defects of a phase, and the sigma of their logarithm."""
    pairs = [
        (p.testing_defects, p.density.testing_error_factor)
        if in_test
        else (p.fielded_defects, p.density.fielded_error_factor)
        for p in (model.parts if parts is None else parts)
        if p.release == FIRST_RELEASE or not in_test
    ]
    defects = math.fsum(amount for amount, _ in pairs)
    density = sum(amount * sigma_of(factor) for amount, factor in pairs) / (defects or 1)
    return defects, math.hypot(model.spread.size, density)
