"""Finding a criterion's maximum, and deciding whether there is one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from predict.formulas.arrays import Array
from predict.growth.curve import Curve
from predict.growth.estimation.criteria import Criterion
from predict.growth.estimation.descending_mean import descending_mean, nelder_mead
from predict.growth.estimation.newton import newton_maxima
from predict.growth.models.base import Family

GRID_ROWS = 32
SEARCH_ROWS = 1000
_LARGEST_LOG = 690.0
_LEVEL_RIDGE = 1e-7  # a whole further search that gains less is creeping along the top

# limit: a simpler family does as well. degenerate: all the failures lie at one time.
# unbounded: the score still rises at an open edge. unconverged: the search came to no end.
Verdict = Literal["found", "limit", "degenerate", "unbounded", "unconverged"]


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best that a family can do. With the verdict "limit", the family is the limiting one."""

    verdict: Verdict
    criterion: Criterion
    x: Array
    score: float
    peaks: Array  # every local maximum found, a row each
    edges: tuple[str, ...] = ()  # the notes of the closed edges that it lies on

    @cached_property
    def edge_scores(self) -> Array:
        return self.criterion.score(edge_probes(self))

    @cached_property
    def curve(self) -> Curve:
        family = self.criterion.family
        with np.errstate(all="ignore"):
            shape = family.shape(*self.x[:, None])
            return Curve(family, self.criterion.assess(shape)[1], shape)


def optimise(
    family: Family,
    criterion_of: Callable[[Family], Criterion],
    optimizer: str = "newton",
    to_beat: float = -np.inf,
) -> Optimum:
    """The family's best shape, set against everything that it tends to.

    Local searches start from the peaks of a grid. A maximum exists only if it beats each limiting
    family and each open edge of the search. A maximum that is clearly below `to_beat` is not
    worked out exactly.

    References
    ----------
    Hossain and Dahiya (1993), Estimating the parameters of a non-homogeneous Poisson-process model
    for software reliability, on data for which no maximum exists.
    """
    with np.errstate(all="ignore"):
        criterion = criterion_of(family)
        if family.collapses():
            nowhere = np.zeros((1, len(family.axes)))
            return Optimum("degenerate", criterion, nowhere[0], np.nan, nowhere)
        best = _search(criterion, optimizer, to_beat)
        limits = family.limits()
        no_total = bool(limits) and _has_no_total(best)
        level = -np.inf if no_total else best.score - criterion.tolerance
        simpler = None  # the first of equals is the simplest
        for limit in limits:
            each = optimise(limit, criterion_of, optimizer, max(level, to_beat))
            if simpler is None or each.score > simpler.score + criterion.tolerance:
                simpler = each
        if simpler is not None and (no_total or simpler.score >= level):
            verdict = "limit" if simpler.verdict == "found" else simpler.verdict
            return replace(simpler, verdict=verdict, score=max(simpler.score, best.score))
        return _judge_edges(best)


def box(family: Family) -> tuple[Array, Array]:
    low, high = np.array([(axis.low, axis.high) for axis in family.axes], float).reshape(-1, 2).T
    return low, high


def _search(criterion: Criterion, optimizer: str, to_beat: float) -> Optimum:
    if not criterion.family.axes:
        score = float(criterion.score(np.empty((1, 0)))[0])
        return Optimum("found", criterion, np.empty(0), score, np.empty((1, 0)))
    starts = np.empty((0, len(criterion.family.axes)))
    if optimizer == "newton":
        starts = _grid_starts(criterion.condensed(GRID_ROWS))
    if optimizer == "descending-mean" or not criterion.smooth:
        starts = np.vstack([starts, _descend(criterion.condensed(SEARCH_ROWS))])
    best = _ascend(criterion, starts, to_beat)
    higher = best.edge_scores > best.score + criterion.tolerance
    if higher.any():
        again = _ascend(criterion, edge_probes(best)[higher])
        if again.score > best.score:
            return replace(again, peaks=np.vstack([again.peaks, best.peaks]))
    return best


def _descend(criterion: Criterion) -> Array:
    low, high = box(criterion.family)
    usual = np.array([(min(axis.starts), max(axis.starts)) for axis in criterion.family.axes])
    first = np.maximum(usual[:, 0] - 1, low), np.minimum(usual[:, 1] + 1, high)
    return descending_mean(criterion.score, first, low, high)[:1]


def _ascend(criterion: Criterion, starts: Array, to_beat: float = -np.inf) -> Optimum:
    low, high = box(criterion.family)
    if not len(starts):
        return Optimum("unconverged", criterion, low, -np.inf, low[None])
    if not criterion.smooth:
        peaks = np.array([nelder_mead(criterion.score, start, low, high, 1e-2) for start in starts])
        top = nelder_mead(criterion.score, peaks[criterion.score(peaks).argmax()], low, high, 1e-8)
        return Optimum("found", criterion, top, float(criterion.score(top[None])[0]), peaks)

    def run(on: Criterion, points: Array) -> tuple[Array, Array, bool]:
        def objective(trials: Array, _: object) -> Array:
            return on.score(trials.reshape(-1, low.size)).reshape(trials.shape[:2])

        x, values, climbing = newton_maxima(
            objective, points, low, high, to_beat=to_beat if on is criterion else -np.inf
        )
        return x, values, values.argmax() not in climbing

    quick = criterion.condensed(SEARCH_ROWS)
    peaks, scores, ended = run(quick, starts)
    x, peaks = peaks[[scores.argmax()]], peaks[scores > -np.inf]
    if quick is not criterion or not ended:
        before = float(criterion.score(x)[0])
        x, scores, ended = run(criterion, x)
        ended = ended or float(scores[0]) - before < _LEVEL_RIDGE
    verdict: Verdict = "found" if ended and np.isfinite(scores.max()) else "unconverged"
    return Optimum(verdict, criterion, x[0], float(scores.max()), peaks)


def _grid_starts(criterion: Criterion) -> Array:
    """The best of the grid's points that are higher than their neighbours."""
    family = criterion.family
    parts = 3 if criterion.multimodal or len(family.axes) == 1 else 1
    chosen = []
    for grid in family.start_grids(parts):
        points = np.clip(grid.reshape(-1, len(family.axes)), *box(family))
        scores = criterion.score(points)
        peaks = np.flatnonzero(_peaks(scores.reshape(grid.shape[:-1])))
        chosen.append(points[peaks[np.argsort(-scores[peaks])[: family.local_searches]]])
    return np.vstack(chosen)


def _peaks(scores: Array) -> Array:
    peak = np.isfinite(scores)
    for axis in range(scores.ndim):
        along, marks = scores.swapaxes(0, axis), peak.swapaxes(0, axis)
        marks[1:] &= along[1:] > along[:-1]
        marks[:-1] &= along[:-1] >= along[1:]
    return peak.astype(float)


def edge_probes(best: Optimum) -> Array:
    """The best point moved to the low end of each axis in turn, then to each high end."""
    moved = np.eye(best.x.size, dtype=bool)
    return np.vstack([np.where(moved, edge, best.x) for edge in box(best.criterion.family)])


def _has_no_total(best: Optimum) -> bool:
    """So near a limit that the number of defects overflows."""
    curve = best.curve
    left = curve.family.log_remaining(curve.log_scale, curve.shape)
    return left is not None and bool(left.item() > _LARGEST_LOG)


def _judge_edges(best: Optimum) -> Optimum:
    criterion, axes = best.criterion, best.criterion.family.axes
    if not axes or not np.isfinite(best.score):
        return best if np.isfinite(best.score) else replace(best, verdict="unconverged")
    level = best.edge_scores >= best.score - criterion.tolerance
    closed = np.array([bool(axis.closed) for axis in axes]) & level[: len(axes)]
    if level[len(axes) :].any() or (level[: len(axes)] & ~closed).any():
        return replace(best, verdict="unbounded")
    if not closed.any():
        return best
    x = np.where(closed, -np.inf, best.x)
    score = float(criterion.score(x[None])[0])
    if score < best.score - criterion.tolerance:  # it rises toward the edge, but has no value there
        return replace(best, verdict="unbounded")
    edges = tuple(axis.closed for axis, on in zip(axes, closed, strict=True) if on)
    return replace(best, x=x, score=score, edges=edges)
