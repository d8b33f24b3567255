"""Whether the pace of failures changed at some time that is not known, and when.

The best of many candidate times is no ordinary parameter, so its test statistic has no chi-square
distribution. It is judged against seeded series from the fitted model without a change, which
scatter as the data do.

The statistic is the largest score statistic S^2 over the candidates, divided by the dispersion
that the change leaves, max(1, (X^2 - S^2) / degrees of freedom), with X^2 Pearson's. Each
simulated series is refitted by one step of Fisher scoring, which is a projection.

References
----------
Davies (1987), Hypothesis testing when a nuisance parameter is present only under the alternative.
Davison and Hinkley (1997), Bootstrap Methods and their Application, chapter 4.
McCullagh and Nelder (1989), Generalized Linear Models, on overdispersion.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.estimation.point import point_fit, require_poisson_process
from predict.growth.estimation.search import Optimum, box
from predict.growth.models.base import GrowthModel, Rows, UnsuitedError
from predict.growth.models.catalog import MODELS
from predict.growth.models.classic import GOEL_OKUMOTO
from predict.growth.models.paced import CHANGE
from predict.growth.options import FitOptions

LEVEL = 0.04  # the dispersion is only an estimate, so this gives about 5% of false alarms at most
_SIMULATIONS = 1999
_MOST_GROUPS = 40  # longer groups take in failures that come in clusters
_FAILURES_PER_GROUP = 5  # of failure times
_FEWEST_GROUPS_EACH_SIDE = 2
_FEWEST_DEGREES_OF_FREEDOM = 2
_MOST_TIMES_TRIED = 24
_STEP = 1e-4


@dataclass(frozen=True)
class ChangePointTest:
    """The search for a change point. `time` is None unless `p_value` is at most `level`."""

    time: float | None = None
    p_value: float | None = None  # None if the data are too few for the test
    model: str | None = None  # the model without a change that it was tested against
    dispersion: float | None = None  # the variance of the counts over their mean
    level: float = LEVEL

    @property
    def significant(self) -> bool:
        return self.p_value is not None and self.p_value <= self.level


def find_change_point(
    data: FailureData, models: Sequence[GrowthModel], options: FitOptions
) -> ChangePointTest:
    """One test for all the models, and if it shows a change, the most likely time of that."""
    test, rows = score_test(data, models, options)
    if not test.significant:
        return test
    # A flexible curve can bend round a change, so the plainest one helps to place it.
    placing = [model for model in models or MODELS if model in (test.model, GOEL_OKUMOTO)]
    return replace(test, time=_most_likely_time(data, placing, _by_likelihood(options), rows))


def hidden_drop_doubts(
    data: FailureData, options: FitOptions, test: ChangePointTest
) -> Iterator[str]:
    """A flexible curve can take a drop in the pace for growth, which flatters the software."""
    if test.significant or test.model in (None, GOEL_OKUMOTO.name):
        return
    plain = find_change_point(data, [GOEL_OKUMOTO], options)
    if plain.time is None:
        return
    fitted = point_fit(
        data, GOEL_OKUMOTO, replace(_by_likelihood(options), change_point=plain.time)
    )
    curve = fitted.curve or fitted.limit_curve
    if curve is not None and (drop := curve.coefficients.get(CHANGE, 0.0)) < 0:
        yield (
            f"{test.model} needs no change point, but under {GOEL_OKUMOTO.name} the pace falls to "
            f"{math.exp(drop):.0%} after {plain.time:g} (p = {plain.p_value:.2g}). If there was "
            f"less testing from then on, give --change-point {plain.time:g}: more defects remain."
        )


def score_test(
    data: FailureData, models: Sequence[GrowthModel], options: FitOptions
) -> tuple[ChangePointTest, Rows]:
    """Against the model with the best AIC without a change; and the most promising rows."""
    data.require_whole_counts("the search for a change point", "Give the time of the change.")
    fitted, no_rows = [], np.empty(0, int)
    for model in models or MODELS:
        try:
            require_poisson_process(model)
            fitted.append(point_fit(data, model, _by_likelihood(options)))
        except UnsuitedError as reason:
            if models:
                raise InputError(f"{model.name} {reason}.", data.source) from None
    estimate = min(fitted, key=_aic)
    if (best := estimate.optimum or estimate.limit_optimum) is None:
        return ChangePointTest(), no_rows
    with np.errstate(all="ignore"):
        test = _ScoreTest(data, best)
        if test.degrees_of_freedom < _FEWEST_DEGREES_OF_FREEDOM or not test.rows.size:
            return ChangePointTest(), no_rows
        p_value, dispersion = test.judge()
        return ChangePointTest(None, p_value, estimate.model, dispersion), test.ranked_rows()


def _by_likelihood(options: FitOptions) -> FitOptions:
    return FitOptions(covariates=options.covariates, resolution=options.resolution)


def _aic(estimate: PointEstimate) -> float:
    """Where there is no maximum, that of the limit."""
    best = estimate.optimum or estimate.limit_optimum
    if best is None or estimate.log_likelihood is None:
        return math.inf
    return 2 * best.criterion.family.size - 2 * estimate.log_likelihood


class _ScoreTest:
    """The failures in groups of rows, and the ways in which a change would move their counts."""

    def __init__(self, data: FailureData, best: Optimum) -> None:
        curve, family = best.curve, best.criterion.family
        last_rows, ends = _groups(data, curve.cumulative(data.times))
        self.expected = np.diff(curve.cumulative(ends), prepend=0.0)
        totals = np.append(0.0, np.cumsum(data.counts))[np.searchsorted(data.times, ends, "right")]
        self.observed, root = np.diff(totals, prepend=0.0), np.sqrt(self.expected)

        # What a refit could absorb: the scale, and each coordinate of the shape.
        x = np.clip(best.x, *box(family))
        absorbed = [root] * family.scaled
        for step in _STEP * np.eye(x.size):
            up, down = (
                family.log_cumulative(ends, family.shape(*y[:, None])) for y in (x + step, x - step)
            )
            moved = np.diff(
                np.exp(up + curve.log_scale) - np.exp(down + curve.log_scale), prepend=0.0
            )
            absorbed.append(moved / (2 * _STEP) / root)
        vectors, sizes, _ = np.linalg.svd(np.nan_to_num(absorbed).T, full_matrices=False)
        self.basis = vectors[:, sizes > 1e-6 * sizes.max()]
        self.degrees_of_freedom = ends.size - self.basis.shape[1] - 1

        # A faster pace from c on moves the mean at t by its slope in tau times tau(t) - tau(c).
        inner = slice(_FEWEST_GROUPS_EACH_SIDE - 1, -_FEWEST_GROUPS_EACH_SIDE)
        tau, earlier = curve.effective_time(ends), ends * (1 - 1e-7)
        slope = (curve.cumulative(ends) - curve.cumulative(earlier)) / (
            tau - curve.effective_time(earlier)
        )
        moves = np.diff(slope * np.maximum(tau - tau[inner, None], 0), prepend=0.0) / root
        moves = self._unabsorbed(np.nan_to_num(moves))
        sizes = np.linalg.norm(moves, axis=1)
        self.rows, self.directions = (
            last_rows[inner][sizes > 0],
            (moves / sizes[:, None])[sizes > 0],
        )

    def _unabsorbed(self, vectors: Array) -> Array:
        return np.asarray(vectors - vectors @ self.basis @ self.basis.T)

    def _residuals(self, counts: Array) -> Array:
        return self._unabsorbed((counts - self.expected) / np.sqrt(self.expected))

    def _statistic(self, counts: Array) -> Array:
        residuals = self._residuals(counts)
        score = ((residuals @ self.directions.T) ** 2).max(axis=-1)
        left = ((residuals**2).sum(axis=-1) - score) / self.degrees_of_freedom
        return np.asarray(score / np.maximum(left, 1))

    def judge(self) -> tuple[float, float]:
        """The p-value and the dispersion.

        The extra variance may be in proportion to the mean or to its square. A short series cannot
        tell which, so both negative binomial forms are simulated, and the larger p-value stands.
        """
        pearson = float((self._residuals(self.observed) ** 2).sum())
        dispersion = max(pearson / (self.degrees_of_freedom + 1), 1.0)
        one_minus_leverage = 1 - (self.basis**2).sum(axis=1)
        extra, generator = max(dispersion - 1, 1e-9), np.random.default_rng(0)
        seen, p_values = self._statistic(self.observed), []
        mean_count = np.average(self.expected, weights=one_minus_leverage)
        for scale in (extra, extra * self.expected / mean_count):
            means = generator.gamma(
                self.expected / scale, scale, (_SIMULATIONS, self.expected.size)
            )
            as_large = np.count_nonzero(
                self._statistic(generator.poisson(means).astype(float)) >= seen
            )
            p_values.append((1 + int(as_large)) / (1 + _SIMULATIONS))
        return max(p_values), dispersion

    def ranked_rows(self) -> Rows:
        """The rows after which a change could come, the most promising first."""
        scores = np.abs(self.directions @ self._residuals(self.observed))
        return np.asarray(self.rows[np.argsort(-scores)])


def _groups(data: FailureData, expected: Array) -> tuple[Rows, Array]:
    """Each group's last row and its end. A group is long enough to expect a failure."""
    if data.kind == "times":
        # Ends that follow the fitted curve, not the failures, leave the counts random.
        count = int(min(_MOST_GROUPS, max(data.failures // _FAILURES_PER_GROUP, 1)))
        levels = np.linspace(0, data.failures, count + 1)[1:]
        ends = np.interp(levels, [0, *expected, data.failures], [0, *data.times, data.end])
        ends = np.unique(np.append(ends[:-1], data.end))
        return np.maximum(np.searchsorted(data.times, ends, "right") - 1, 0), ends
    step, rows, reached = -(-data.rows // _MOST_GROUPS), [], 0.0
    for row in range(step - 1, data.rows - 1, step):
        if min(expected[row] - reached, expected[-1] - expected[row]) >= 1:
            rows.append(row)
            reached = expected[row]
    last_rows = np.array([*rows, data.rows - 1])
    return last_rows, data.times[last_rows]


def _most_likely_time(
    data: FailureData, models: Sequence[GrowthModel], options: FitOptions, ranked: Rows
) -> float:
    """The best of the promising rows by likelihood, then of ever nearer neighbours."""
    scores: dict[int, float] = {}

    def best_of(rows: Sequence[int]) -> int:
        for row in rows:
            inside = _FEWEST_GROUPS_EACH_SIDE - 1 <= row < data.rows - _FEWEST_GROUPS_EACH_SIDE
            if row not in scores and (inside or not scores):
                changed = replace(options, change_point=float(data.times[row]))
                scores[row] = min(_aic(point_fit(data, model, changed)) for model in models)
        return min(scores, key=scores.__getitem__)

    row = best_of(ranked[: _MOST_TIMES_TRIED // len(models)].tolist())
    step = -(-data.rows // ranked.size)
    while step:
        row, step = best_of([row - step, row + step]), step // 2
    return float(data.times[row])
