"""The model of a team's next release: its densities, its profile and its severe fraction."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from statistics import NormalDist

import numpy as np

from predict.calibration.counts import log_counts
from predict.calibration.history import Profile
from predict.calibration.model import CONFIDENCE, FEWEST_FOR_A_CHOICE, NORMAL_QUANTILE
from predict.calibration.priors import EXPONENT_SD
from predict.calibration.releases.growth import GrowthFit, GrowthPrior, fit_growth
from predict.calibration.releases.level import Level, LevelPrior, fit_level
from predict.calibration.releases.record import ReleaseRecord
from predict.catalog.tables import default, default_size_weights, shipped_table
from predict.formulas.arrays import Array
from predict.formulas.counts import poisson_bounds
from predict.formulas.profile import fielded_share_by

SEVERE_ROW = "blocker-or-critical"
# In months. The first weeks after a release are too irregular to say anything of the later years.
PERIOD_ENDS = (0, 3, 6, 9, 12, 18, 24, 30, 36, 42, 48, 60, 72, 96, 120)
_VAGUE_SD = 10.0  # teams' densities differ too much for any default to help
_RECENT = 10  # the releases whose sizes are taken as typical of the next
_LATTICE_POINTS, _LATTICE_GENERATORS = 987, (1, 610)  # a Fibonacci lattice
_MOST_STEPS, _TOLERANCE = 40, 0.002


@dataclass(frozen=True)
class Settings:
    """What the fit starts from."""

    growth: Profile
    reuse_weight: float
    size_may_matter: bool = True


@dataclass(frozen=True)
class DensityFit:
    """ln density = level + slope ln(size / typical size), for the next release."""

    level: Level
    typical_ksloc: float
    sigma: float  # the sd of the logarithm of the next release's expected defects
    past_densities: Array  # NaN for a release that was not used

    def defects(self, ksloc: float) -> float:
        size_effect = self.level.slope * math.log(ksloc / self.typical_ksloc)
        return ksloc * math.exp(self.level.level + size_effect)


@dataclass(frozen=True)
class ReleaseModel:
    settings: Settings
    growth: GrowthFit
    phases: Mapping[str, DensityFit]

    def counts(self, phase: str, ksloc: float, spans: Array) -> Array:
        """For each span of months: a release's median expected count, and bounds on the count.

        As in a prediction, the defects and the growth rate have independent lognormal errors,
        and the count is Poisson. Testing defects have no profile: give any one span.
        """
        density, growth = self.phases[phase], self.growth
        scores = _lattice()
        expected = density.defects(ksloc) * np.exp(density.sigma * scores[0])[None]
        if phase == "fielded":
            rates = growth.rate * np.exp(growth.rate_sigma * scores[1])
            profile = rates, self.settings.growth.months, growth.shape
            shares = fielded_share_by(spans[..., None], *profile)
            expected = expected * (shares[:, 1] - shares[:, 0])
        return np.column_stack([expected[:, 0], *poisson_bounds(expected, CONFIDENCE)])


def fit_releases(record: ReleaseRecord, settings: Settings) -> ReleaseModel:
    """The profile from every release, then each density from the releases that have a size.

    A release's fielded count is Poisson around density x size x the share of its profile that has
    been observed, so a young release counts for as little as it has shown.
    """
    months = settings.growth.months
    ages, counts = record.field_periods(period_ends(months))
    # The default error factor is made up of that between products and that within one.
    whole_sd = math.log(default("uncertainty.growth_rate")) / NORMAL_QUANTILE
    sd = _prior_sd("growth_rate")
    log_rate = math.log(settings.growth.rate) / settings.growth.shape
    prior = GrowthPrior(log_rate, math.sqrt(whole_sd**2 - sd**2), sd)
    growth = fit_growth(ages / months, counts, prior)
    return ReleaseModel(settings, growth, fit_densities(record, settings, growth))


def period_ends(months: float) -> Array:
    return np.array([*(end for end in PERIOD_ENDS if end < months), months], dtype=float)


def fit_densities(
    record: ReleaseRecord, settings: Settings, growth: GrowthFit
) -> dict[str, DensityFit]:
    """Each phase that has a release to learn from. Testing needs a report before a release."""
    ages, counts = record.field_periods(np.array([0, settings.growth.months]))
    fielded = np.where(ages[:, 1] > ages[:, 0], counts[:, 0], np.nan)
    sized, testing = ~np.isnan(record.ksloc(settings.reuse_weight)), record.testing_defects
    phases = {}
    if (testing[sized] > 0).any():
        none = np.zeros(len(testing))
        whole = replace(growth, log_shares=none, slopes=none, variances=none)  # nothing is cut off
        phases["testing"] = _density(record, settings, whole, testing)
    if (fielded[sized] >= 0).any():
        phases["fielded"] = _density(record, settings, growth, fielded)
    return phases


def fit_severity(record: ReleaseRecord, months: float) -> Level | None:
    """The logit of the severe share of the fielded reports, by penalised quasi-likelihood."""
    rated, severe = (
        record.field_periods(np.array([0, months]), which)[1][:, 0]
        for which in (record.rated, record.severe)
    )
    if not (used := rated > 0).any():
        return None
    rated, severe, years_ago = rated[used], severe[used], record.months_ago[used] / 12
    table = shipped_table("severe-fractions")
    usual = table.figure(SEVERE_ROW)
    # The tables' factors are on the share; its logit moves 1 / (1 - share) times as far.
    spread = math.log(table.figure(SEVERE_ROW, "error_factor")) / NORMAL_QUANTILE
    sds = np.array([spread, _prior_sd("severe_fraction"), _prior_sd("drift")]) / (1 - usual)
    prior = LevelPrior(math.log(usual / (1 - usual)), *sds.tolist())
    logits = np.log((severe + 0.5) / (rated - severe + 0.5))
    for _ in range(_MOST_STEPS):
        shares = 1 / (1 + np.exp(-logits))
        variances = 1 / (rated * shares * (1 - shares))
        working = logits + (severe - rated * shares) * variances
        level = fit_level(working, variances, years_ago, prior)
        moves = np.clip(level.shrunk(working, variances, years_ago) - logits, -1, 1)
        logits = logits + moves
        if abs(moves).max() < _TOLERANCE:
            break
    return level


def choose_reuse_weight(
    record: ReleaseRecord, model: ReleaseModel, weights: list[float]
) -> tuple[float, Array]:
    """The weight of reused code to use, and the posterior over `weights`, as for past projects."""
    evidence = []
    for weight in weights:
        phases = fit_densities(record, replace(model.settings, reuse_weight=weight), model.growth)
        evidence.append(np.mean([phase.level.log_evidence for phase in phases.values()]))
    total = np.logaddexp.reduce(evidence)
    posterior, usual = np.exp(evidence - total), model.settings.reuse_weight
    if total - math.log(len(weights)) <= evidence[weights.index(usual)] + 1e-6:
        return usual, posterior
    return weights[int((posterior.cumsum() < 0.5).sum())], posterior


def _density(
    record: ReleaseRecord, settings: Settings, growth: GrowthFit, counts: Array
) -> DensityFit:
    log_sizes, log_shares = np.log(record.ksloc(settings.reuse_weight)), growth.log_shares
    used = ~np.isnan(counts + log_sizes)
    # The counts have one normal form for any weight of reused code, so that evidence compares.
    usual_exposure = np.log(record.ksloc(default_size_weights()["reused"])) + log_shares
    observed = log_counts(counts[used], usual_exposure[used])
    log_exposure, log_sizes = (log_sizes + log_shares)[used], log_sizes[used]
    variances = observed.variances + growth.variances[used]
    years_ago, recent = record.months_ago[used] / 12, log_sizes[-_RECENT:]
    prior = LevelPrior(0, _VAGUE_SD, _prior_sd("density"), _prior_sd("drift"))
    if settings.size_may_matter and len(log_sizes) >= FEWEST_FOR_A_CHOICE:
        prior = replace(prior, slope_sd=EXPONENT_SD)
    relative_sizes = log_sizes - recent.mean()
    level = fit_level(observed.values - log_exposure, variances, years_ago, prior, relative_sizes)

    # An error in the common growth rate moves every young release's density the same way.
    by_growth = level.weights(variances, years_ago) @ growth.slopes[used] * growth.mean_sd
    sigma = math.hypot(level.predictive_sd, by_growth, level.slope_sd * recent.std())
    # Each release's own density, drawn toward the level as far as its count is small.
    prior_count = 1 / (level.sd**2 + level.drift**2 * years_ago)
    past = np.full(len(counts), np.nan)
    past[used] = (counts[used] + prior_count) / (
        np.exp(log_exposure) + prior_count * np.exp(-level.level - level.slope * relative_sizes)
    )
    return DensityFit(level, math.exp(recent.mean()), sigma, past)


def _prior_sd(name: str) -> float:
    factor = shipped_table("release-variation").figure(name, "error_factor")
    return math.log(factor) / NORMAL_QUANTILE


@cache
def _lattice() -> Array:
    """Two rows of evenly spread, nearly independent normal scores, which both begin with 0."""
    steps = np.outer(_LATTICE_GENERATORS, np.arange(_LATTICE_POINTS)) + _LATTICE_POINTS // 2
    probabilities = (steps % _LATTICE_POINTS + 0.5) / _LATTICE_POINTS
    return np.asarray(np.vectorize(NormalDist().inv_cdf)(probabilities))
