"""The members of the default combination, each with the posterior of its parameters.

Every member is a scale times a curve with one unknown. The scale has a gamma posterior, and the
unknown is summed over a grid, so nothing is searched for and a missing maximum does no harm.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np
from scipy.special import ndtr

from predict.forecasting.binning import BinnedCounts
from predict.forecasting.constants import Tuning
from predict.forecasting.mixture import NODE_WEIGHTS, NODES, MixtureComponents
from predict.formulas.arrays import Array
from predict.growth.models import classic
from predict.growth.models.base import Shape
from predict.growth.models.flexible import LOG_LOGISTIC
from predict.growth.models.poisson import PoissonModel

_GRID = np.linspace(-3.5, 3.5, 85)  # in prior standard deviations
_NODE_LEVELS = ndtr(NODES)
_NOW = np.ones(1)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A model's past forecasts and its present one."""

    name: str
    prior_weight: float
    past_means: Array  # a row for each component, a column for each past forecast
    past_variances: Array  # of the level, for each past forecast
    components: MixtureComponents


@dataclass(frozen=True, eq=False)
class CurvePrior:
    """A model with a normal prior on ln b, where the time so far is 1; for a power law, on ln c."""

    model: PoissonModel
    prior_mean: float = 0.0
    prior_sd: float = 0.0
    fixed: tuple[float, ...] = ()  # its other parameters

    @cached_property
    def grid(self) -> Array:
        return self.prior_mean + self.prior_sd * _GRID

    def shape(self, unknown: Array) -> Shape:
        if not self.model.shape:
            return ()
        column = unknown[:, None]
        first = column if self.model.shape[0].form == "log" else np.exp(column)
        return first, *(np.full_like(column, value) for value in self.fixed)

    def between(self, starts: Array, stops: Array, unknown: Array) -> Array:
        shape = self.shape(unknown)
        before, upto = self.model.log_mean(starts, *shape), self.model.log_mean(stops, *shape)
        mass = np.maximum(-np.exp(upto) * np.expm1(before - upto), 0)
        return np.asarray(mass + np.zeros((unknown.size, 1)))

    def further(self, scale: Array, unknown: Array, time: Array) -> Array:
        return scale * self.between(_NOW, 1 + time, unknown)

    def rate(self, scale: Array, unknown: Array, time: Array) -> Array:
        return np.asarray(scale * np.exp(self.model.log_rate(1 + time, *self.shape(unknown))))


_CONSTANT = CurvePrior(classic.CONSTANT)
_LOGARITHMIC = CurvePrior(classic.MUSA_OKUMOTO, 3.5, 2.0)
_EXPONENTIAL = CurvePrior(classic.GOEL_OKUMOTO, 0.3, 1.0)


@dataclass(frozen=True)
class Member:
    name: str
    prior_weight: float
    curves: CurvePrior
    recent: bool = False  # it forgets old failures


MEMBERS = (
    Member("musa-okumoto", 0.2, _LOGARITHMIC),
    Member("constant", 0.1, _CONSTANT),
    Member("log-logistic", 0.1, CurvePrior(LOG_LOGISTIC, 1.0, 1.0, (3.0,))),
    Member("goel-okumoto", 0.05, _EXPONENTIAL),
    Member("delayed-s", 0.05, CurvePrior(classic.DELAYED_S, 1.0, 1.0)),
    Member("power-law", 0.05, CurvePrior(classic.POWER_LAW, 0.0, 0.7)),
    Member("recent-musa-okumoto", 0.2, _LOGARITHMIC, recent=True),
    Member("recent-goel-okumoto", 0.15, _EXPONENTIAL, recent=True),
    Member("recent-log-logistic", 0.075, CurvePrior(LOG_LOGISTIC, 1.0, 1.0, (2.0,)), recent=True),
    Member("recent-rate", 0.025, _CONSTANT, recent=True),
)


def member_candidates(
    members: Sequence[Member], binned: BinnedCounts, tuning: Tuning
) -> list[Candidate]:
    evidence = {False: binned.evidence(math.inf), True: binned.evidence(tuning.memory)}
    with np.errstate(all="ignore"):
        return [
            _candidate(member, binned, evidence[member.recent], tuning.level_error)
            for member in members
        ]


@lru_cache(maxsize=16)
def _binned(curves: CurvePrior, edge_bytes: bytes) -> tuple[Array, Array]:
    """Each curve's mass in each bin, and its logarithm. Failure times always have the same bins."""
    edges = np.frombuffer(edge_bytes)
    masses = np.fmax(curves.between(edges[:-1], edges[1:], curves.grid), 1e-300)
    return masses, np.log(masses)


def _candidate(
    member: Member, binned: BinnedCounts, evidence: Array, level_error: float
) -> Candidate:
    """With bin weights w, counts n, the curve's masses m(x) and a flat prior on the scale a:

    posterior(x) ~ prior(x) prod(m^(w n)) / E^S, and a | x ~ gamma(S + 1, rate E),

    where S = sum(w n) and E = sum(w m). The first factor is the likelihood given the total.
    """
    curves, grid = member.curves, member.curves.grid
    masses, log_masses = _binned(curves, binned.edges.tobytes())
    seen, exposures = binned.counts @ evidence, masses @ evidence
    logs = (log_masses * binned.counts) @ evidence - seen * np.log(exposures)
    logs -= _GRID[:, None] ** 2 / 2
    posterior = np.exp(logs - logs.max(axis=0))
    below = (np.cumsum(posterior, axis=0) - posterior / 2) / posterior.sum(axis=0)
    shapes = seen + 1

    # Five quantiles of the unknown stand for its posterior; past forecasts take the nearest rows.
    rows = np.abs(below[:, None, :-1] - _NODE_LEVELS[:, None]).argmin(axis=0)
    bins = np.arange(binned.counts.size)[:, None]
    ahead = masses @ ((bins >= binned.cuts) & (bins < binned.stops))
    past = (ahead * shapes[:-1] / exposures[:, :-1])[rows, np.arange(binned.cuts.size)]

    unknown = np.interp(_NODE_LEVELS, below[:, -1], grid)
    exposure = curves.between(binned.edges[:-1], binned.edges[1:], unknown) @ evidence[:, -1:]
    components = _components(
        curves, unknown, shapes[-1] / exposure, 1 / shapes[-1] + level_error**2
    )
    return Candidate(member.name, member.prior_weight, past, 1 / shapes[:-1], components)


def _components(
    curves: CurvePrior, unknown: Array, scale: Array, variance: float
) -> MixtureComponents:
    log_left = curves.model.log_left
    return MixtureComponents(
        NODE_WEIGHTS,
        variance,
        partial(curves.further, scale, unknown),
        partial(curves.rate, scale, unknown),
        log_left and (scale * np.exp(log_left(_NOW, *curves.shape(unknown)))).ravel(),
    )
