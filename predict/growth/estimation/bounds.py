"""Profile-likelihood bounds.

The likelihood region holds the parameters whose log-likelihood is within z^2 / 2 of the maximum,
with z the normal quantile of the confidence. A quantity's bounds are its least and greatest values
over that region.

References
----------
Wilks (1938), The large-sample distribution of the likelihood ratio for testing composite
hypotheses. Venzon and Moolgavkar (1988), A method for computing profile-likelihood-based
confidence intervals.
"""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from predict.formulas.arrays import Array
from predict.growth.estimation.criteria import in_batches, level_loss
from predict.growth.estimation.newton import newton_maxima
from predict.growth.estimation.search import SEARCH_ROWS, Optimum, box, edge_probes
from predict.growth.models.base import Rows, Shape

Span = tuple[float, float]  # an open end is infinite
# From columns of the log scale and the shape, and the number of the quantity that each row asks
# for: a column of that quantity, on a scale without ends.
Quantities = Callable[[Array, Shape, Rows], Array]

COEFFICIENT = "coefficient of "  # before a covariate's name, as the key of its bounds

_SLACKS = (0.06, 0.01, *[0.001] * 6)  # the shares of the margin that each stage aims to leave
_NEAR_ENOUGH = 0.03
_LEAST_BARRIER_WEIGHT = 1e-5
_EXTRAPOLATIONS = np.array([0.5, 0.7, 0.85, 0.95, 1.0, 1.1])[:, None]
_OPEN = 70.0  # a logarithm that moves this far past its estimate, and past 0, has no bound
_OBJECTIVE_SCALE = 1e-4  # gives the barrier's differences room above rounding error
_NEGLIGIBLE_COUNT = 1e-6  # keeps rounding error out of the logarithm of a count


def profile_bounds(best: Optimum, confidence: float, mission: float | None) -> dict[str, Span]:
    """Bounds on each parameter, "intensity", "remaining" and the "hazard" over a mission."""
    return LikelihoodRegion(best, confidence).present_bounds(mission)


def rate_bounds(failures: float, time: float, confidence: float) -> Span:
    """Exact central bounds on a constant rate; they hold for no failures too.

    They are chi2(p; 2 n) / 2T and chi2(1 - p; 2 n + 2) / 2T, with p = (1 - confidence) / 2.

    References
    ----------
    Garwood (1936), Fiducial limits for the Poisson distribution.
    """
    from scipy.special import gammaincinv

    tail = (1 - confidence) / 2
    low = float(gammaincinv(failures, tail)) if failures else 0.0
    return low / time, float(gammaincinv(failures + 1, 1 - tail)) / time


class LikelihoodRegion:
    """The parameters that the data allow.

    A point in it is the shape's coordinates, then the logarithm of the scale over its best value.
    """

    @np.errstate(all="ignore")
    def __init__(self, best: Optimum, confidence: float) -> None:
        self.criterion = best.criterion.condensed(SEARCH_ROWS)
        self.family = self.criterion.family
        self.failures = self.family.data.failures
        self.margin = NormalDist().inv_cdf((1 + confidence) / 2) ** 2 / 2
        low, high = box(self.family)
        level = np.full(int(self.family.scaled), 50.0)
        self.low, self.high = np.append(low, -level), np.append(high, level)

        known = [best.x[None], best.peaks, edge_probes(best), self.family.start_path()]
        starts = np.clip(np.vstack([each for each in known if each is not None]), low, high)
        self._top = float(self.criterion.score(starts[:1])[0])
        starts = np.column_stack([starts, np.zeros((len(starts), level.size))])
        loss = self.at(starts)[0]
        inside = loss < 0.95 * self.margin
        self.starts = starts[inside]  # the maximum, the other local maxima, then the rest
        peak_losses = loss[: 1 + len(best.peaks)][inside[: 1 + len(best.peaks)]]
        self.peaks = np.unique(peak_losses.round(3) + 0.0, return_index=True)[1]

        # Values to try on one axis at a time; NaN keeps a point's own.
        probes = [np.full((1, self.low.size), np.nan)]
        for index, axis in enumerate(self.family.axes):
            values = np.linspace(max(min(axis.starts) - 4, axis.low), max(axis.starts), 18)
            if len(axis.starts) > 1:
                probes.append(np.where(np.arange(self.low.size) == index, values[:, None], np.nan))
        self.axis_probes = np.vstack(probes)

    def at(self, points: Array) -> tuple[Array, Array, Shape]:
        """Each point's loss of log-likelihood, its log scale and its shape."""
        x, level = np.hsplit(points, [len(self.family.axes)])
        level = level.sum(axis=1, keepdims=True)
        assessed = in_batches(self.family, x, lambda shape: np.hstack(self.criterion.assess(shape)))
        loss = self.failures * (self._top - assessed[:, :1] + level_loss(level))
        return loss[:, 0], assessed[:, 1:] + level, self.family.shape(*x.T[:, :, None])

    @np.errstate(all="ignore")
    def present_bounds(self, mission: float | None) -> dict[str, Span]:
        """Bounds on each parameter, and on the figures at the end of observation."""
        family = self.family

        def estimated(log_scale: Array, shape: Shape) -> dict[str, Array]:
            betas = {COEFFICIENT + name: each for name, each in family.coefficients(shape).items()}
            return family.parameters(log_scale, shape) | betas

        nearby = estimated(*self.at(self.starts[0] + 0.1 * np.eye(self.low.size))[1:])
        floors = {n: -math.inf if n.startswith(COEFFICIENT) else family.floor(n) for n in nearby}
        units = {name: np.abs(nearby[name]).max() for name in nearby if math.isinf(floors[name])}

        def unbounded(log_scale: Array, shape: Shape) -> dict[str, Array]:
            named = {
                name: np.arcsinh(value / units[name])
                if name in units
                else np.log(value - floors[name])
                for name, value in estimated(log_scale, shape).items()
            }
            named["intensity"] = family.log_present(log_scale, shape)
            if (remaining := family.log_remaining(log_scale, shape)) is not None:
                named["remaining"] = remaining
            if mission is not None:
                named["hazard"] = np.log(family.hazard_ahead(np.array([mission]), log_scale, shape))
            return named

        def quantities(log_scale: Array, shape: Shape, which: Rows) -> Array:
            every = np.hstack(list(unbounded(log_scale, shape).values()))
            return np.take_along_axis(every, which, axis=1)

        names, spans = list(unbounded(*self.at(self.starts[:1])[1:])), {}
        for name, ends in zip(names, self._extremes(quantities, len(names)), strict=True):
            signed, floor = name in units, floors.get(name, 0.0)
            low, high = np.sinh(ends) * units[name] if signed else floor + np.exp(ends)
            spans[name] = float(low), float(high)
        return spans

    @np.errstate(all="ignore")
    def further_bounds(self, starts: Array, stops: Array) -> Array:
        """A row of bounds on the failures expected between each two horizons after the end."""

        def quantities(log_scale: Array, shape: Shape, which: Rows) -> Array:
            before, upto = (
                self.family.ahead(h[which], log_scale, shape)[0] for h in (starts, stops)
            )
            return np.log(np.maximum(upto - before, 0) + _NEGLIGIBLE_COUNT)

        return np.maximum(np.exp(self._extremes(quantities, stops.size)) - _NEGLIGIBLE_COUNT, 0)

    @np.errstate(all="ignore")
    def intensity_bounds(self, horizons: Array) -> Array:
        """A row of bounds on the intensity at each horizon after the end."""

        def quantities(log_scale: Array, shape: Shape, which: Rows) -> Array:
            return np.log(self.family.ahead(horizons[which], log_scale, shape)[1] + 1e-300)

        return np.exp(self._extremes(quantities, horizons.size))

    def _extremes(self, quantities: Quantities, count: int) -> Array:
        return BarrierSearch(self, quantities, count).extremes()


class BarrierSearch:
    """The extremes of several quantities over a likelihood region, by an interior-point method.

    To find the greatest q where the loss of log-likelihood is at most m, it maximises
    q / w + ln(m - loss) by Newton's method, for a falling sequence of barrier weights w. Each
    bound is sought from every local maximum, and all are sought at once, a row each.

    References
    ----------
    Fiacco and McCormick (1968), Nonlinear Programming: Sequential Unconstrained Minimization
    Techniques.
    """

    def __init__(self, region: LikelihoodRegion, quantities: Quantities, count: int) -> None:
        self.region, self.quantities, self.count = region, quantities, count
        which = np.tile(np.arange(count), len(region.starts))[:, None]
        values = quantities(*region.at(np.repeat(region.starts, count, axis=0))[1:], which)
        outward = np.hstack([-values.reshape(-1, count), values.reshape(-1, count)])
        farthest = np.where(np.isnan(outward), -np.inf, outward).argmax(axis=0)
        pairs = {(end, start) for end in range(2 * count) for start in region.peaks}
        self.end, starts = np.array(sorted(pairs | set(enumerate(farthest)))).T
        self.which, self.side = self.end % count, np.where(self.end < count, -1.0, 1.0)
        self.starts, self.points = region.starts[starts], region.starts[starts]
        self.to_go = np.zeros(starts.size)  # as a multiple of the way so far
        self.origin = outward[0, self.end]
        self.reach = np.maximum(-self.origin, 0) + _OPEN
        self.barrier_weight = np.maximum(np.abs(self.origin) / 50, 1)

    def extremes(self) -> Array:
        """A row for each quantity: its least value and its greatest."""
        moved = np.full(self.end.size, np.inf)
        rows = np.flatnonzero(np.isfinite(self.origin))
        self._maximise(rows, rounds=2)  # just far enough to tell each profile's width
        self._lower_weight(rows, self._progress(rows)[0], _SLACKS[0])
        for slack in _SLACKS[1:]:
            self._maximise(rows)
            spent, reached = self._progress(rows)
            # The rest of the way, as if the profile were a parabola.
            rest = self.barrier_weight[rows] * 2 * np.sqrt(spent) / (1 + np.sqrt(spent))
            unbounded = (reached >= self.reach[rows]) | self._diverges(rows)
            moved[rows] = np.where(unbounded, np.inf, reached + rest)
            arrived = (spent > 0.997) | ((spent > 0.85) & (rest < _NEAR_ENOUGH))
            # By an edge of the search, or because the quantity is a constant.
            held = (spent < 0.85) & (self.barrier_weight[rows] < _LEAST_BARRIER_WEIGHT)
            going = ~(unbounded | arrived | held)
            if not (rows := rows[going]).size:
                break
            self._lower_weight(rows, spent[going], slack)
        outward = np.full(2 * self.count, -np.inf)
        np.maximum.at(
            outward, self.end, np.nan_to_num(self.origin + moved, nan=np.inf, posinf=np.inf)
        )
        return np.column_stack([-outward[: self.count], outward[self.count :]])

    def _measure(self, trials: Array, rows: Rows) -> tuple[Array, Array]:
        """The loss, and how far outward each row's own quantity has moved."""
        loss, log_scale, shape = self.region.at(trials.reshape(-1, trials.shape[-1]))
        which = np.repeat(self.which[rows], trials.shape[1])[:, None]
        own = self.quantities(log_scale, shape, which).reshape(trials.shape[:2])
        moved = self.side[rows, None] * own - self.origin[rows, None]
        return loss.reshape(own.shape), np.minimum(moved, self.reach[rows, None])

    def _progress(self, rows: Rows) -> tuple[Array, Array]:
        """The share of the margin that each point has used, and how far it has moved."""
        loss, moved = self._measure(self.points[rows, None], rows)
        return np.clip(loss[:, 0] / self.region.margin, 0, 1 - 1e-12), moved[:, 0]

    def _lower_weight(self, rows: Rows, spent: Array, slack: float) -> None:
        """To the weight at which, on a parabola, this share of the margin would be left."""
        share = np.sqrt(spent / (1 - slack))
        self.barrier_weight[rows] *= np.clip(share * slack / (1 - spent), 0.002, 1)
        self.to_go[rows] = 1 / np.clip(share, 0.002, 1) - 1

    def _maximise(self, rows: Rows, rounds: int = 200) -> None:
        region = self.region

        def objective(trials: Array, among: Rows) -> Array:
            loss, moved = self._measure(trials, rows[among])
            value = moved / self.barrier_weight[rows[among], None] + np.log(region.margin - loss)
            return np.where(np.isfinite(value), _OBJECTIVE_SCALE * value, -np.inf)

        # Newton's method cannot leave a plateau, so first look along each axis, and straight on.
        here, probes = self.points[rows, None], region.axis_probes
        onward = (here - self.starts[rows, None]) * self.to_go[rows, None, None] * _EXTRAPOLATIONS
        trials = np.hstack([np.where(np.isnan(probes), here, probes), here + onward])
        trials, every = np.clip(trials, region.low, region.high), np.arange(rows.size)
        starts = trials[every, objective(trials, every).argmax(axis=1)]
        spacing = 1e-3 / math.sqrt(region.failures)
        self.points[rows] = newton_maxima(
            objective, starts, region.low, region.high, _OBJECTIVE_SCALE * 3e-3, rounds, spacing
        )[0]

    def _diverges(self, rows: Rows) -> NDArray[np.bool_]:
        """Whether a point is at the edge of the search with its quantity still on the move."""
        points, step = self.points[rows], 0.1
        at_low, at_high = points < self.region.low + step, points > self.region.high - step
        _, moved = self._measure(
            np.stack([points, points + step * (1.0 * at_low - at_high)], 1), rows
        )
        return np.asarray(np.abs(moved[:, 0] - moved[:, 1]) > 0.1 * step)
