"""How well each release is predicted from what was known on the day that it came out."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from predict.calibration.accuracy import LeftOut
from predict.calibration.model import FEWEST_FOR_A_CHOICE, reuse_weights
from predict.calibration.releases.model import (
    ReleaseModel,
    Settings,
    choose_reuse_weight,
    fit_releases,
)
from predict.calibration.releases.record import DAYS_PER_MONTH, ReleaseRecord
from predict.formulas.arrays import Array

FEWEST_EARLIER = 2
_MOST_TESTED = 100  # the latest ones, so that the time grows in proportion to the releases
_LEAST_MONTHS = 1
_MOST_YEARS = 10
_RECHOOSE_AT = 1.25  # times as many releases: choosing the weight of reused code is the slow part


@dataclass(frozen=True)
class YearAccuracy:
    """The accuracy in one year after release, over the releases that were seen through it.

    With d = ln((predicted + 1) / (actual + 1)), `error` is the mean of |d| and `bias` that of d.
    """

    year: int
    releases: int
    error: float
    bias: float
    coverage: float
    predictions: tuple[LeftOut, ...]


def prospective(
    record: ReleaseRecord, settings: Settings
) -> tuple[dict[str, list[LeftOut]], tuple[YearAccuracy, ...]]:
    """By phase, each release's count so far against its prediction; and the same by year."""
    months = settings.growth.months
    whole_ages, whole = record.field_periods(np.array([0, months]))
    year_ends = np.arange(0, min(months, 12 * _MOST_YEARS) + 1e-9, 12)
    ages, yearly = record.field_periods(year_ends)
    testing = record.testing_defects
    by_phase, by_year = defaultdict(list), defaultdict(list)
    for index, model in _earlier_models(record, settings):
        name, ksloc = record.names[index], float(record.ksloc(model.settings.reuse_weight)[index])
        if "testing" in model.phases and not np.isnan(testing[index]):
            (figures,) = model.counts("testing", ksloc, whole_ages[[index]]).tolist()
            by_phase["testing"].append(LeftOut(name, ksloc, float(testing[index]), *figures))
        if "fielded" in model.phases and np.ptp(whole_ages[index]) >= _LEAST_MONTHS:
            years = np.flatnonzero(np.diff(ages[index]) > 12 - 1 / DAYS_PER_MONTH).tolist()
            spans = np.array([whole_ages[index], *(ages[index, y : y + 2] for y in years)])
            figures, *each_year = model.counts("fielded", ksloc, spans).tolist()
            by_phase["fielded"].append(LeftOut(name, ksloc, float(whole[index, 0]), *figures))
            for year, figures in zip(years, each_year, strict=True):
                by_year[year + 1].append(LeftOut(name, ksloc, float(yearly[index, year]), *figures))
    return by_phase, tuple(_year(year, each) for year, each in sorted(by_year.items()))


def fit_with_reuse(record: ReleaseRecord, settings: Settings) -> tuple[ReleaseModel, Array | None]:
    """The model at the weight of reused code that the releases choose, and the posterior."""
    model = fit_releases(record, settings)
    sized = ~np.isnan(record.ksloc(settings.reuse_weight))
    if not (record.reused_ksloc.any() and model.phases and sized.sum() >= FEWEST_FOR_A_CHOICE):
        return model, None
    weight, posterior = choose_reuse_weight(record, model, reuse_weights(settings.reuse_weight))
    return fit_releases(record, replace(settings, reuse_weight=weight)), posterior


def _earlier_models(
    record: ReleaseRecord, settings: Settings
) -> Iterator[tuple[int, ReleaseModel]]:
    """Each release that can be tested, with the model from the reports before its date."""
    sized = np.flatnonzero(~np.isnan(record.ksloc(settings.reuse_weight)))
    chosen, chosen_from = settings, 0
    for index in sized[-_MOST_TESTED:].tolist():
        known = record.before(int(record.released[index]))
        earlier = int(np.searchsorted(sized, len(known.names)))
        if earlier < FEWEST_EARLIER or known.end <= known.start:
            continue
        if earlier >= _RECHOOSE_AT * chosen_from:
            model, _ = fit_with_reuse(known, settings)
            chosen, chosen_from = model.settings, earlier
        else:
            model = fit_releases(known, chosen)
        yield index, model


def _year(year: int, predictions: list[LeftOut]) -> YearAccuracy:
    errors = np.log([(each.predicted + 1) / (each.actual + 1) for each in predictions])
    coverage = float(np.mean([each.held for each in predictions]))
    return YearAccuracy(
        year,
        len(errors),
        float(abs(errors).mean()),
        float(errors.mean()),
        coverage,
        (*predictions,),
    )
