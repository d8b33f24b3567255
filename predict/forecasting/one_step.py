"""Scoring one prediction of the next gap or count, and the u-plot of many."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc, xlogy

from predict.failures.data import FailureData
from predict.forecasting.mixture import Mixture
from predict.formulas.arrays import Array
from predict.growth.curve import Curve

_NUDGE = 1e-5  # of the gap, for the hazard rate at its end
_MIXTURE_GAPS = np.array(
    [0.01, 0.1, 0.3, 0.6, 1.2, 2.5, 5, 10, 20, 50, 200, 1e4]
)  # over the mean gap: where the median is looked for
_CURVE_GAPS = np.geomspace(1e-4, 1e6, 120)


@dataclass(frozen=True, eq=False)
class NextRow:
    """The row that follows `past`.

    A score is its log-likelihood, the chances of less and of no more, and the prediction.
    """

    past: FailureData
    length: float
    count: float

    def by_curve(self, curve: Curve) -> Array | None:
        """None if the curve gives no number."""
        with np.errstate(all="ignore"):
            if self.past.kind == "times":
                score = self._gap(curve.cumulative_hazard, _CURVE_GAPS)
            else:
                length = np.array([self.length])
                mean = curve.family.next_count(length, curve.log_scale, curve.shape)
                score = self._poisson(mean.item())
        return None if np.isnan(score).any() else score

    def by_mixture(self, distribution: Mixture) -> Array:
        with np.errstate(all="ignore"):
            if self.past.kind == "times":
                return self._gap(distribution.hazard, _MIXTURE_GAPS)
            mean, log_chance = distribution.count_likelihood(self.count, self.length)
        upto = distribution.at_most(np.array([self.count]), self.length).item()
        return np.array([log_chance, max(upto - math.exp(log_chance), 0.0), upto, mean])

    def _gap(self, hazard: Callable[[Array], Array], grid: Array) -> Array:
        gaps = grid * self.past.end / max(self.past.failures, 1)
        near = self.length * np.array([1 - _NUDGE, 1 + _NUDGE])
        before, after, *others = hazard(np.append(near, gaps))
        total, rate = (before + after) / 2, max(after - before, 0) / (near[1] - near[0])
        logs = np.log(np.clip(others, 1e-300, 1e300))
        median = np.exp(np.interp(math.log(math.log(2)), logs, np.log(gaps), right=np.inf))
        u = -np.expm1(-total)
        return np.array([np.log(rate) - total, u, u, median])

    def _poisson(self, mean: float) -> Array:
        log_chance = xlogy(self.count, mean) - mean - math.lgamma(self.count + 1)
        upto = gammaincc(self.count + 1, mean)
        return np.array([log_chance, max(upto - np.exp(log_chance), 0.0), upto, mean])


def u_plot(below: Array, upto: Array) -> tuple[Array, Array]:
    """The corners of the distribution of u. A count's u is spread evenly over its own chance.

    References
    ----------
    Abdel-Ghaly, Chan and Littlewood (1986), IEEE Transactions on Software Engineering 12.
    Czado, Gneiting and Held (2009), Predictive model assessment for count data, Biometrics 65.
    """
    edges = np.unique(np.concatenate([[0.0, 1.0], below, upto]))[:, None]
    widths = upto - below
    spread = np.clip((edges - below) / np.maximum(widths, 1e-300), 0, 1)
    before = np.where(widths > 0, spread, edges > upto).mean(axis=1)
    after = np.where(widths > 0, spread, edges >= upto).mean(axis=1)
    return np.repeat(edges, 2), np.column_stack([before, after]).ravel()
