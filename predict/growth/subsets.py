"""Which covariates earn their place: one model, fitted with each subset of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from predict.failures.data import FailureData
from predict.growth.estimation.point import point_fit
from predict.growth.models.base import GrowthModel, Status
from predict.growth.options import FitOptions

_MOST_FOR_ALL_SUBSETS = 5


@dataclass(frozen=True)
class SubsetFit:
    """One model with some of the covariates. A change point, if any, is in every subset."""

    model: str
    covariates: tuple[str, ...]
    status: Status
    log_likelihood: float | None
    aic: float | None
    bic: float | None
    objective: float | None


def compare_subsets(data: FailureData, model: GrowthModel, options: FitOptions) -> list[SubsetFit]:
    """The subsets, best first by AIC, or by the sum of errors where there is no likelihood."""
    fits = []
    for names in _subsets(options.covariates):
        made = point_fit(data, model, replace(options, covariates=names))
        scores = made.log_likelihood, made.aic, made.bic, made.objective
        fits.append(SubsetFit(model.name, names, made.status, *scores))
    return sorted(fits, key=lambda each: (each.status != "ok", each.aic or each.objective or 0))


def _subsets(names: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """All of them; or, of many covariates, none, each alone, all but each one, and all."""
    count = len(names)
    for size in range(count + 1) if count <= _MOST_FOR_ALL_SUBSETS else (0, 1, count - 1, count):
        yield from combinations(names, size)
