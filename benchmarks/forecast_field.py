"""Forecasts of fielded releases: derives the priors of `--phase field`, and scores them.

Usage: python benchmarks/forecast_field.py DATA

It takes the releases with 36 months and 20 defects, as monthly counts of up to 48 months. Each
product is forecast with priors from the other products alone. The last lines are the priors from
all of them, as predict/forecasting/phases.py has them.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from field_common import MONTHS, data_folder, products
from scipy.optimize import minimize
from scipy.special import softmax

from predict.failures.data import FailureData
from predict.forecasting.binning import BinnedCounts
from predict.forecasting.combination import combine, log_scores
from predict.forecasting.members import MEMBERS, CurvePrior, member_candidates
from predict.forecasting.mixture import Mixture
from predict.forecasting.phases import FIELD_PRIORS, TEST, Ensemble, FieldPriors, field_ensemble

SHARES = (0.4, 0.5, 0.6, 0.7, 0.8)
TRAINING_CUTS = (6, 12, 18, 24, 30, 36)  # months
WEIGHT_SD = 0.5  # of the log of a starting weight, about its value for testing
LOG_RATES = np.linspace(-9, 6, 151)
COUNTS = np.unique(np.round(np.expm1(np.arange(0, 7.5, 0.15))))
ERROR_TARGET, BIAS_TARGET, COVERAGE_TARGET = 0.46, 0.15, (0.85, 0.95)


class Series(NamedTuple):
    kind: str
    product: str
    data: FailureData


class Case(NamedTuple):
    series: Series
    past: FailureData
    horizon: float
    outcome: float


def all_series() -> Iterator[Series]:
    for kind in ("git", "apache"):
        for product, releases in products(data_folder(__doc__), kind).items():
            for release in releases:
                edges = np.arange(min(int(release.months_observed), MONTHS) + 1.0)
                if (
                    edges[-1] >= 36
                    and (counts := np.histogram(release.months, edges)[0]).sum() >= 20
                ):
                    data = FailureData("counts", edges[1:], 1.0 * counts, edges[-1], "month")
                    yield Series(kind, product, data)


def cases(series: Sequence[Series], cuts: Sequence[float]) -> Iterator[Case]:
    """A cut below 1 is a share of the months."""
    for each in series:
        for cut in cuts:
            past = each.data.head(round(cut * each.data.rows if cut < 1 else cut))
            if past.failures >= 10 and past.end < each.data.end:
                yield Case(each, past, each.data.end - past.end, each.data.failures - past.failures)


def log_rate_prior(curves: CurvePrior, series: Sequence[Series]) -> tuple[float, float]:
    """The normal distribution of ln b between releases, by empirical Bayes with EM."""
    logs = []
    for _, _, data in series:
        masses = np.fmax(curves.between(data.times - 1, data.times, LOG_RATES), 1e-300)
        shares = masses / masses.sum(axis=1, keepdims=True)
        logs.append(np.log(shares) @ data.counts / BinnedCounts.of(data).dispersion)
    mean, sd = -2.0, 2.0
    for _ in range(50):
        chances = softmax(logs - ((LOG_RATES - mean) / sd) ** 2 / 2, axis=1).mean(axis=0)
        mean = chances @ LOG_RATES
        sd = np.sqrt(chances @ (LOG_RATES - mean) ** 2)
    return float(mean), float(sd)


def derive(series: Sequence[Series]) -> FieldPriors:
    """The starting weights minimise the ranked probability score of ln(count + 1).

    Each product counts the same, however many releases it has.
    """
    with_rate = {m.curves for m in MEMBERS if m.curves.prior_sd and m.name != "power-law"}
    rates = {curves: log_rate_prior(curves, series) for curves in with_rate}
    priors = {m.name: (m.prior_weight, *rates.get(m.curves, ())) for m in MEMBERS}
    training = list(cases(series, TRAINING_CUTS))
    ensembles = {cut: field_ensemble(cut, priors) for cut in TRAINING_CUTS}
    scores, misses = zip(*(by_member(c, ensembles[c.past.rows]) for c in training), strict=True)
    steps = np.diff(np.log1p(COUNTS), append=7.5)
    cross = np.einsum("imk,ink,k->imn", misses, misses, steps)
    sizes = Counter(case.series.product for case in training)
    shares = np.array([len(training) / len(sizes) / sizes[c.series.product] for c in training])
    start = np.log([member.prior_weight for member in MEMBERS])

    def loss(logs: np.ndarray) -> float:
        weights = softmax(logs + np.array(scores), axis=1)
        penalty = (((logs - start) / WEIGHT_SD) ** 2).sum() / 2
        return np.einsum("im,imn,in,i", weights, cross, weights, shares) + penalty

    weights = softmax(minimize(loss, start).x).tolist()
    return {name: (w, *priors[name][1:]) for name, w in zip(priors, weights, strict=True)}


def by_member(case: Case, ensemble: Ensemble) -> tuple[np.ndarray, np.ndarray]:
    """Each member's tempered score, and its distribution function less the outcome's."""
    binned = BinnedCounts.of(case.past)
    candidates = member_candidates(ensemble.members, binned, ensemble.tuning)
    alone = (Mixture([c.components], case.past.end, 0.05, binned.dispersion) for c in candidates)
    chances = np.array([each.at_most(COUNTS, case.horizon) for each in alone])
    scores = ensemble.tuning.tempering * log_scores(candidates, binned)
    return scores, chances - (case.outcome <= COUNTS)


def report(label: str, tested: Sequence[Case], ensembles: Sequence[Ensemble]) -> bool:
    rows = []
    for case, ensemble in zip(tested, ensembles, strict=True):
        mixture = combine(case.past, 0.05, ensemble)[0]
        (found,) = mixture.failures(np.zeros(1), np.array([case.horizon]))
        rows.append(np.log1p([found.median, found.low, found.high]) - np.log1p(case.outcome))
    missed, low, high = np.array(rows).T
    error, bias, held = np.abs(missed).mean(), missed.mean(), np.mean((low <= 0) & (high >= 0))
    git = np.array([case.series.kind == "git" for case in tested])
    print(
        f"| {label} | {len(tested)} | {error:.3f} | {bias:+.2f} | {missed[git].mean():+.2f} | "
        f"{missed[~git].mean():+.2f} | {held:.1%} | {np.exp((high - low).mean() / 2):.1f} |",
        flush=True,
    )
    least, most = COVERAGE_TARGET
    return error <= ERROR_TARGET and abs(bias) <= BIAS_TARGET and least <= held <= most


@np.errstate(all="ignore")
def main() -> None:
    series = list(all_series())
    names = sorted({each.product for each in series})
    others = {name: derive([s for s in series if s.product != name]) for name in names}

    def left_out(tested: Sequence[Case], aged: bool = True) -> list[Ensemble]:
        return [
            field_ensemble(c.past.end if aged else None, others[c.series.product]) for c in tested
        ]

    print(f"{len(series)} releases of {len(names)} products")
    print("| priors | forecasts | mean error | bias | git | Apache | held | width |")
    print("|---|---|---|---|---|---|---|---|")
    tested, early = list(cases(series, SHARES)), list(cases(series, (3, 6)))
    report("test", tested, [TEST] * len(tested))
    met = report("field, each product left out", tested, left_out(tested))
    report("the same, age unknown", tested, left_out(tested, aged=False))
    report("field, as shipped", tested, [field_ensemble(c.past.end) for c in tested])
    report("test, after 3 or 6 months", early, [TEST] * len(early))
    report("field, left out, after 3 or 6 months", early, left_out(early))
    for name, values in derive(series).items():
        print(f'    "{name}": {tuple(round(value, 3) for value in values)},')
        met &= np.allclose(values, FIELD_PRIORS[name], atol=0.002)
    print(f"Targets {'met' if met else 'missed'}.")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
