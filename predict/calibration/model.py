"""Fitting a history: the weight of reused code, then the averaged model of each phase."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from predict.calibration.averaging import Average, Candidates
from predict.calibration.counts import log_counts
from predict.calibration.encoding import Encoding, columns_of, design_of, encodings_of
from predict.calibration.history import History
from predict.calibration.priors import FIRST_FACTOR, LEVEL, SIZE
from predict.calibration.student import central_quantile
from predict.formulas.arrays import Array

CONFIDENCE = 0.9  # an error factor spans the central 90%
FEWEST_FOR_A_CHOICE = 4  # with fewer projects, one density is all that can be learnt
# Up to here, accuracy comes from running the whole fit again without each project. Beyond, every
# fold makes its own choices in closed form, sharing the columns' scales and the noise levels.
MOST_REFITTED = 40
NORMAL_QUANTILE = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
# Equally likely beforehand. None is 0: a component of reused code alone must not look perfect.
_REUSE_PER_MILLE = (1, 2, 5, 10, 20, 30, 50, 70, 100, 140, 200, 300, 400, 500, 700, 1000)


@dataclass(frozen=True)
class CountPrediction:
    """Log counts, and the half width of their bounds."""

    log_counts: Array
    half_widths: Array


@dataclass(frozen=True)
class PhaseModel:
    """ln density = level + slope x ln(size / typical size) + the factors' effects."""

    encodings: tuple[Encoding, ...]
    typical_ksloc: float
    log_error_factor: float
    blank_errors: Array  # by encoding, the log error factor that a blank answer adds
    left_out: CountPrediction  # of each project from the others, where there are over MOST_REFITTED
    candidates: Candidates
    average: Average

    @property
    def coefficients(self) -> Array:
        return np.asarray(self.average.coefficients[-1])

    def predict(self, ksloc: Array, share_seen: Array, values: Array) -> CountPrediction:
        coefficients = self.coefficients
        log_density = (
            coefficients[LEVEL]
            + coefficients[SIZE] * np.log(ksloc / self.typical_ksloc)
            + columns_of(self.encodings, values) @ coefficients[FIRST_FACTOR:]
        )
        widths = _widened(self.log_error_factor, self.encodings, self.blank_errors, values)
        return CountPrediction(log_density + np.log(ksloc * share_seen), widths)


@dataclass(frozen=True)
class DensityRegression:
    reuse_weight: float
    reuse_posterior: Mapping[float, float]  # empty where the weight cannot be learnt
    phases: Mapping[str, PhaseModel]


def fit(history: History, plain: bool = False) -> DensityRegression:
    """The model of a history. A `plain` one is one density, with the table's size weights."""
    phases = {phase: _Phase(history, phase, plain) for phase in history.counts}
    weights = [history.reuse_weight]
    choosing = [phase for phase in phases.values() if phase.may_choose]
    if history.reused_ksloc.any() and choosing:
        weights = reuse_weights(history.reuse_weight)
    posterior, chosen = _choose_reuse_weight(history, choosing, weights)
    if len(history.names) <= MOST_REFITTED:
        chosen[:] = chosen[-1]  # these folds are refitted, so their choices are not needed
    return DensityRegression(
        weights[chosen[-1]],
        dict(zip(weights, posterior[:, -1].tolist(), strict=True)) if len(weights) > 1 else {},
        {name: phase.model(weights, posterior, chosen) for name, phase in phases.items()},
    )


def reuse_weights(usual: float) -> list[float]:
    """The weights of reused code among which a history chooses."""
    return sorted({usual, *(each / 1000 for each in _REUSE_PER_MILLE)})


class _Phase:
    """The projects that have a count for one phase."""

    def __init__(self, history: History, phase: str, plain: bool) -> None:
        self.rows = history.rows(phase)
        self.folds = np.append(self.rows, len(history.names))
        self.history = history = history.only(self.rows)
        self.may_choose = not plain and len(self.rows) >= FEWEST_FOR_A_CHOICE
        # A survey's questions come first, and keep their weights however few the projects.
        factors = [f for f in history.factors if self.may_choose or (f.weight and not plain)]
        self.encodings = encodings_of(factors, history.values)
        size_may_matter = self.may_choose and history.basis == "source"
        self.design = design_of(self.encodings, history.values, size_may_matter)
        self.log_shares = np.log(history.shares_seen[phase])
        shape = self.log_sizes(history.reuse_weight) + self.log_shares
        self.counts = log_counts(history.counts[phase], shape)
        if self.may_choose:
            # What a small count says, and the variance that is left, depend on the model.
            first = self.candidates(history.reuse_weight)
            effects = first.average().coefficients[:-1] * first.columns
            self.counts = log_counts(history.counts[phase], shape + effects[:, SIZE:].sum(axis=1))

    def log_sizes(self, reuse_weight: float) -> Array:
        return np.log(self.history.ksloc(reuse_weight))

    def candidates(self, reuse_weight: float) -> Candidates:
        log_sizes = self.log_sizes(reuse_weight)
        return Candidates(self.design, log_sizes, log_sizes + self.log_shares, self.counts)

    def model(self, weights: Sequence[float], posterior: Array, chosen: np.ndarray) -> PhaseModel:
        """The model of each fold, at the weight of reused code that the fold chose."""
        posterior, chosen = posterior[:, self.folds], chosen[self.folds]
        projects = len(self.rows)
        log_sizes = np.array([self.log_sizes(weight) for weight in weights])
        predicted, variance = np.empty(projects), np.empty(projects + 1)
        # The choice of all projects comes last, so that it is the one left after the loop.
        for index in sorted(set(chosen), key=lambda each: each == chosen[-1]):
            candidates = self.candidates(weights[index])
            average = candidates.average()
            exposure = log_sizes[index] + self.log_shares
            columns = _within_the_others(candidates.columns)
            left_out = exposure + (average.coefficients[:-1] * columns).sum(axis=1)
            fitted = exposure + candidates.columns @ average.coefficients[-1]
            # The variance of a log count, held finite where few defects are expected.
            poisson = np.mean(np.exp(-np.logaddexp(0, fitted)))
            other_weights = (log_sizes - log_sizes[index]).var(axis=1) @ posterior
            mine = chosen == index
            predicted[mine[:-1]] = left_out[mine[:-1]]
            variance[mine] = (average.variance + average.scale * poisson + other_weights)[mine]
        quantiles = [central_quantile(CONFIDENCE, max(projects - less, 1)) for less in (2, 1)]
        errors = np.sqrt(variance) * np.repeat(quantiles, [projects, 1])
        blanks = self._blank_errors(average.coefficients[-1, FIRST_FACTOR:])
        widths = _widened(errors[:-1], self.encodings, blanks, self.history.values)
        return PhaseModel(
            self.encodings,
            typical_ksloc=float(np.exp(log_sizes[chosen[-1]].mean())),
            log_error_factor=float(errors[-1]),
            blank_errors=blanks,
            left_out=CountPrediction(predicted, widths),
            candidates=candidates,
            average=average,
        )

    def _blank_errors(self, coefficients: Array) -> Array:
        """Each factor's share of the variance that the factors explain, as a log error factor."""
        columns = self.design.columns
        shares = coefficients * (columns.T @ (columns @ coefficients)) / (len(columns) - 1)
        by_factor = [max(shares[each.place].sum(), 0) for each in self.encodings]
        return NORMAL_QUANTILE * np.sqrt(by_factor)


def _choose_reuse_weight(
    history: History, phases: Sequence[_Phase], weights: Sequence[float]
) -> tuple[Array, np.ndarray]:
    """By fold, the posterior over the weights, and the index of the one to use."""
    folds = len(history.names) + 1
    if len(weights) == 1:
        return np.ones((1, folds)), np.zeros(folds, dtype=int)
    evidence = np.zeros((len(weights), folds))
    for phase in phases:
        log_sizes = np.array([phase.log_sizes(weight) for weight in weights])
        own = phase.candidates(history.reuse_weight).log_evidence(log_sizes)
        by_fold = np.repeat(own[:, -1:], folds, axis=1)
        by_fold[:, phase.folds] = own
        # The phases of one project are far from independent, so they share one vote.
        evidence += by_fold / len(phases)
    total, table = np.logaddexp.reduce(evidence, axis=0), weights.index(history.reuse_weight)
    posterior = np.exp(evidence - total)
    median = (posterior.cumsum(axis=0) < 0.5).sum(axis=0)
    # The table's weight stands unless a free one predicts the projects better.
    return posterior, np.where(total - np.log(len(weights)) > evidence[table] + 1e-6, median, table)


def _within_the_others(columns: Array) -> Array:
    """The columns with each project's factors held to the range of the other projects."""
    held, ordered = columns.copy(), np.sort(columns[:, FIRST_FACTOR:], axis=0)
    held[:, FIRST_FACTOR:] = np.clip(held[:, FIRST_FACTOR:], ordered[1], ordered[-2])
    return held


def _widened(
    log_error: Array | float, encodings: Sequence[Encoding], blank_errors: Array, values: Array
) -> Array:
    variance = np.zeros(len(values)) + log_error**2
    for each, error in zip(encodings, blank_errors, strict=True):
        variance += each.is_blank(values[:, each.index]) * error**2
    return np.sqrt(variance)
