"""Profile-likelihood bounds.

A quantity's bounds are its least and greatest values over the parameters whose log-likelihood is
within a chi-square margin of the maximum. Each is found by pulling the quantity outward against
a logarithmic barrier at that margin, and all are pulled at once.
"""

import math
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from predict.formulas.arrays import Array
from predict.growth.estimation.criteria import in_batches, level_loss
from predict.growth.estimation.newton import climb
from predict.growth.estimation.search import SEARCH_ROWS, Optimum, box, edge_probes
from predict.growth.models.base import Rows, Shape

Span = tuple[float, float]  # an open end is infinite

_SLACKS = (0.06, 0.01, *[0.001] * 6)  # the shares of the margin that each stage aims to leave
_NEAR_ENOUGH = 0.03
_LEAST_GIVE = 1e-5
_LEAPS = np.array([0.5, 0.7, 0.85, 0.95, 1.0, 1.1])[:, None]
_OPEN = 70.0  # a logarithm that moves this far past its estimate, and past 0, has no bound
_WEIGHT = 1e-4  # gives the barrier's differences room above rounding error


def profile_bounds(best: Optimum, confidence: float, mission: float | None) -> dict[str, Span]:
    """Bounds on each parameter, "intensity", "remaining" and the "hazard" over a mission."""
    with np.errstate(all="ignore"):
        region = _Region(best, confidence, mission)
        lows, highs = region.natural(_extremes(region).reshape(2, -1))
    return {
        name: (float(low), float(high))
        for name, low, high in zip(region.names, lows, highs, strict=True)
    }


def rate_bounds(failures: float, time: float, confidence: float) -> Span:
    """Exact central bounds on a constant rate; they hold for no failures too."""
    from scipy.special import gammaincinv

    tail = (1 - confidence) / 2
    low = float(gammaincinv(failures, tail)) if failures else 0.0
    return low / time, float(gammaincinv(failures + 1, 1 - tail)) / time


class _Region:
    """The confidence region. A point is the shape's coordinates, then the log of the level."""

    def __init__(self, best: Optimum, confidence: float, mission: float | None) -> None:
        self.criterion = best.criterion.condensed(SEARCH_ROWS)
        self.family, self.mission = self.criterion.family, mission
        self.failures = self.family.data.failures
        self.margin = NormalDist().inv_cdf((1 + confidence) / 2) ** 2 / 2
        low, high = box(self.family)
        self.size = low.size
        level = np.full(int(self.family.scaled), 50.0)
        self.low, self.high = np.append(low, -level), np.append(high, level)

        known = [best.x[None], best.peaks, edge_probes(best), self.family.start_path()]
        seeds = np.clip(np.vstack([each for each in known if each is not None]), low, high)
        self.seeds = np.column_stack([seeds, np.zeros((len(seeds), level.size))])
        self.peaks = 1 + len(best.peaks)  # the seeds that are local maxima come first
        self.ladder = self._ladder()
        self.top = float(self.criterion.score(seeds[:1])[0])

        curve = best.curve
        estimates = curve.parameters
        self.names = [*estimates, *self._logs(curve.log_scale, curve.shape)]
        self.floors = np.array([self.family.floor(name) for name in self.names])
        self.units = np.ones(len(self.names))
        if np.isinf(self.floors).any():
            nudged = self.seeds[0] + 0.1 * np.eye(self.low.size)
            self.units = np.abs(np.sinh(self.measure(nudged)[1])).max(axis=0)

    def _ladder(self) -> Array:
        """Values to try on one axis at a time; NaN keeps a point's own."""
        rungs = [np.full((1, self.low.size), np.nan)]
        for index, axis in enumerate(self.family.axes):
            values = np.linspace(max(min(axis.starts) - 4, axis.low), max(axis.starts), 18)
            rungs.append(np.where(np.arange(self.low.size) == index, values[:, None], np.nan))
        return np.vstack(rungs)

    def _logs(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        family = self.family
        logs = {"intensity": family.log_present(log_scale, shape)}
        if (remaining := family.log_remaining(log_scale, shape)) is not None:
            logs["remaining"] = remaining
        if self.mission is not None:
            logs["hazard"] = np.log(family.hazard_ahead(np.array([self.mission]), log_scale, shape))
        return logs

    def measure(self, points: Array) -> tuple[Array, Array]:
        """Each point's loss of log-likelihood, and its quantities on an unbounded scale."""
        x = points[:, : self.size]
        assessed = in_batches(self.family, x, lambda shape: np.hstack(self.criterion.assess(shape)))
        level = points[:, self.size :].sum(axis=1, keepdims=True)
        loss = self.failures * (self.top - assessed[:, :1] + level_loss(level))
        log_scale, shape = assessed[:, 1:] + level, self.family.shape(*x.T[:, :, None])
        columns = []
        for index, value in enumerate(self.family.parameters(log_scale, shape).values()):
            floor = self.floors[index]
            signed = math.isinf(floor)
            columns.append(
                np.arcsinh(value / self.units[index]) if signed else np.log(value - floor)
            )
        return loss[:, 0], np.hstack([*columns, *self._logs(log_scale, shape).values()])

    def natural(self, values: Array) -> Array:
        signed = np.isinf(self.floors)
        return np.where(signed, np.sinh(values) * self.units, self.floors + np.exp(values))


def _extremes(region: _Region) -> Array:
    """The least value of each quantity, then the greatest of each."""
    pulls = _Pulls(region)
    moved = np.full(pulls.bound.size, np.inf)
    rows = np.flatnonzero(np.isfinite(pulls.origin))
    pulls.advance(rows, rounds=2)  # just far enough to tell each profile's width
    pulls.tighten(rows, _SLACKS[0])
    for slack in _SLACKS[1:]:
        pulls.advance(rows)
        spent, reached = pulls.standing(rows)
        # The rest of the way, as if the profile were a parabola.
        rest = pulls.give[rows] * 2 * np.sqrt(spent) / (1 + np.sqrt(spent))
        unbounded = (reached >= pulls.reach[rows]) | pulls.run_off(rows)
        moved[rows] = np.where(unbounded, np.inf, reached + rest)
        arrived = (spent > 0.997) | ((spent > 0.85) & (rest < _NEAR_ENOUGH))
        held = (spent < 0.85) & (pulls.give[rows] < _LEAST_GIVE)  # by an edge, or a constant
        rows = rows[~(unbounded | arrived | held)]
        if not rows.size:
            break
        pulls.tighten(rows, slack)
    outward = np.full(2 * len(region.names), -np.inf)
    np.maximum.at(
        outward, pulls.bound, np.nan_to_num(pulls.origin + moved, nan=np.inf, posinf=np.inf)
    )
    outward[: len(region.names)] *= -1
    return outward


class _Pulls:
    """Points on their way to the bounds, a row each. A bound is sought from several seeds."""

    def __init__(self, region: _Region) -> None:
        self.region, count = region, len(region.names)
        loss, values = region.measure(region.seeds)
        outward = np.hstack([-values, values])
        inside = loss < 0.95 * region.margin
        farthest = np.where(inside[:, None] & ~np.isnan(outward), outward, -np.inf).argmax(axis=0)
        peaks = np.flatnonzero(inside[: region.peaks])
        peaks = peaks[np.unique(loss[peaks].round(3) + 0.0, return_index=True)[1]]
        pairs = {(bound, seed) for bound in range(2 * count) for seed in (*peaks, farthest[bound])}
        self.bound, seeds = np.array(sorted(pairs)).T
        self.which, self.side = self.bound % count, np.where(self.bound < count, -1.0, 1.0)
        self.seeds, self.points = region.seeds[seeds], region.seeds[seeds]
        self.leap = np.zeros(seeds.size)  # the way still to go, as a multiple of the way so far
        self.origin = outward[0, self.bound]
        self.reach = np.maximum(-self.origin, 0) + _OPEN
        self.give = np.maximum(np.abs(self.origin) / 50, 1)  # the move worth one unit of barrier

    def measure(self, trials: Array, rows: Rows) -> tuple[Array, Array]:
        """The loss, and how far outward each row's own quantity has moved."""
        loss, values = self.region.measure(trials.reshape(-1, trials.shape[-1]))
        own = values.reshape(*trials.shape[:2], -1)[np.arange(rows.size), :, self.which[rows]]
        moved = self.side[rows, None] * own - self.origin[rows, None]
        return loss.reshape(own.shape), np.minimum(moved, self.reach[rows, None])

    def standing(self, rows: Rows) -> tuple[Array, Array]:
        """The share of the margin that each point has used, and how far it has moved."""
        loss, moved = self.measure(self.points[rows, None], rows)
        return np.clip(loss[:, 0] / self.region.margin, 0, 1 - 1e-12), moved[:, 0]

    def tighten(self, rows: Rows, slack: float) -> None:
        """Pull so hard that, on a parabola, this share of the margin would be left."""
        spent, _ = self.standing(rows)
        share = np.sqrt(spent / (1 - slack))
        self.give[rows] *= np.clip(share * slack / (1 - spent), 0.002, 1)
        self.leap[rows] = 1 / np.clip(share, 0.002, 1) - 1

    def advance(self, rows: Rows, rounds: int = 200) -> None:
        region = self.region

        def objective(trials: Array, among: Rows) -> Array:
            loss, moved = self.measure(trials, rows[among])
            value = moved / self.give[rows[among], None] + np.log(region.margin - loss)
            return np.where(np.isfinite(value), _WEIGHT * value, -np.inf)

        # Newton's method cannot leave a plateau, so first look along each axis, and straight on.
        here = self.points[rows, None]
        onward = here + (here - self.seeds[rows, None]) * self.leap[rows, None, None] * _LEAPS
        hops = np.hstack([np.where(np.isnan(region.ladder), here, region.ladder), onward])
        hops = np.clip(hops, region.low, region.high)
        every = np.arange(rows.size)
        starts = hops[every, objective(hops, every).argmax(axis=1)]
        spacing = 1e-3 / math.sqrt(region.failures)
        self.points[rows] = climb(
            objective, starts, region.low, region.high, _WEIGHT * 3e-3, rounds, spacing
        )[0]

    def run_off(self, rows: Rows) -> NDArray[np.bool_]:
        """Whether a point is at the edge of the search with its quantity still on the move."""
        points, step = self.points[rows], 0.1
        at_low, at_high = points < self.region.low + step, points > self.region.high - step
        _, moved = self.measure(
            np.stack([points, points + step * (1.0 * at_low - at_high)], 1), rows
        )
        return np.asarray(np.abs(moved[:, 0] - moved[:, 1]) > 0.1 * step)
