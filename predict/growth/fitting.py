"""Fitting growth models to failure data: which to try, their ranking, and the cautions."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from predict.errors import InputError
from predict.failures.covariates import with_covariates
from predict.failures.data import FailureData
from predict.growth.doubts import fit_doubts, fit_warnings
from predict.growth.estimation.change_point import (
    ChangePointTest,
    find_change_point,
    hidden_drop_doubts,
)
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.estimation.point import breakdown_note, point_fit
from predict.growth.fit_result import Fit, assess
from predict.growth.mission import HasService, Service
from predict.growth.models.base import GrowthModel, UnsuitedError
from predict.growth.models.catalog import MODELS, ModelNames, model_named, read_models
from predict.growth.models.classic import GOEL_OKUMOTO
from predict.growth.models.shooman import SHOOMAN
from predict.growth.options import (
    HAND_RULES,
    LIKELIHOOD_METHODS,
    FitOptions,
    confidence_option,
    require_positive,
)
from predict.growth.subsets import SubsetFit, compare_subsets
from predict.growth.trend import Trend, contradicts_fit, trend
from predict.names import fold, option
from predict.results import NOT_IN_JSON, Result, converted_by, plain


def _trend_summary(tested: Trend) -> dict[str, Any]:
    names = ("laplace", "verdict", "phases", "start_row", "suggested_models")
    return {name: getattr(tested, name) for name in names}


@dataclass(frozen=True, eq=False)
class Fits(Result, HasService):
    """The fits, best first. `fits["weibull"]` is one model's, and `fits[0]` the first."""

    PAGE = "fit.fit_page"
    REPORT_PAGE = "fit.full_fit_page"
    CHARTS = "fit.fit_charts"
    JSON_PROPERTIES = (*HasService.JSON_PROPERTIES, "recommended")

    data: FailureData
    trend: Trend = field(metadata=converted_by(_trend_summary))
    options: FitOptions = field(metadata=NOT_IN_JSON)
    confidence: float
    service: Service = field(metadata=NOT_IN_JSON)
    ksloc: float | None
    fits: tuple[Fit, ...]
    best: Fit | None = field(metadata=NOT_IN_JSON)  # the one recommended
    subsets: tuple[SubsetFit, ...]  # of the covariates
    change_point_test: ChangePointTest | None  # if one was searched for
    doubts: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def recommended(self) -> str | None:
        return self.best.model if self.best else None

    @property
    def input_files(self) -> Iterable[str]:
        return self.data.input_files

    def to_dict(self, residuals: bool = False) -> dict[str, Any]:
        """The object that the command prints with --json, or with --residuals too."""
        body = super().to_dict()
        for each, entry in zip(self.fits * residuals, body["fits"], strict=False):
            entry["residuals"] = plain(each.residuals)
        return body

    def __len__(self) -> int:
        return len(self.fits)

    def __iter__(self) -> Iterator[Fit]:
        return iter(self.fits)

    def __contains__(self, model: object) -> bool:
        try:
            return (self[model] if isinstance(model, str | GrowthModel) else model) in self.fits
        except (KeyError, InputError):
            return False

    def __getitem__(self, model: int | str | GrowthModel) -> Fit:
        if not isinstance(model, str | GrowthModel):
            return self.fits[model]
        by_name: dict[object, Fit] = {each.model: each for each in self.fits}
        return by_name[model if model in by_name else model_named(model).name]

    def _headline(self) -> Mapping[str, Any]:
        mttf = self.best and self.best.mttf
        return {"models": len(self), "recommended": self.recommended, "mttf": mttf}

    def _rows(self) -> Iterable[Any]:
        return self.fits


def fit(
    data: FailureData,
    models: ModelNames = None,
    *,
    method: str = "mle",
    on: str = "cumulative",
    recent_weight: float = 1.0,
    optimizer: str = "newton",
    resolution: float | str | None = None,
    removal_probability: float | str | None = None,
    exponent: float | None = None,
    start: int | None = None,
    early: str | None = None,
    covariates: str | Iterable[str] | None = None,
    change_point: float | str | date | None = None,
    confidence: float | str = 0.9,
    bounds: bool = True,
    ksloc: float | None = None,
    mission: float | str | None = None,
    mtswr: float | str | None = None,
    severe_fraction: float | str | None = None,
) -> Fits:
    """Fit the named growth models, or every model that the data allow, and rank them.

    A time is a number in the data's unit, or text such as "8 h". A share is 0.02 or "2%".

    Parameters
    ----------
    data : the failures, from `read_failures` or `failure_data`.
    models : a name from `growth_models`, or several. The default is all that suit the data.
    method : "mle" or "conditional-mle" (maximum likelihood); "ls" or "relative-ls" (least
        squares); "lav" or "relative-lav" (least absolute value); or by hand, "line" for
        goel-okumoto and "peak-rule" or "one-point" for rayleigh.
    on : what least squares and least absolute value fit: "cumulative", "increments" or
        "intensity".
    recent_weight : for those methods, from 1 (all rows count alike) to 0 (late rows count most).
    optimizer : "newton", or Zhuang's "descending-mean" as a cross-check.
    resolution : how finely times are recorded, a time. The default is the smallest gap.
    removal_probability : for imperfect-debugging, the share of fixes that work.
    exponent : for generalized-poisson, a known alpha.
    start : for schneidewind, the interval to start from, counted from 1.
    early : for schneidewind, what becomes of the earlier intervals: "all", "ignore" or "lump".
    covariates : columns of the data that set the pace of testing in each row, such as the effort.
        Time then runs at the pace exp(sum of coefficient times covariate). The default is those
        that the data were read with.
    change_point : a time or a date at which the pace changed, or "auto" to search for one.
    confidence : of the bounds, a share.
    bounds : whether to compute the profile-likelihood bounds, which take most of the time.
    ksloc : the size in thousands of source lines, for the remaining defects per KSLOC.
    mission : the length of a mission, a time, for its reliability.
    mtswr : the mean time to restore the software, a time, for the availability.
    severe_fraction : the share of failures that are critical. The default is the data's own.

    Examples
    --------
    >>> data = predict.read_failures("examples/musa_system1.csv", end=91208)
    >>> fits = predict.fit(data, ["goel-okumoto", "musa-okumoto"])
    >>> fits.recommended, round(fits["goel-okumoto"].remaining, 1)
    ('musa-okumoto', 5.9)
    """
    if covariates is not None:
        data = with_covariates(data, covariates)
    searched = isinstance(change_point, str) and fold(change_point) == "auto"
    options = FitOptions.read(
        data,
        method=method,
        on=on,
        recent_weight=recent_weight,
        optimizer=optimizer,
        resolution=resolution,
        removal_probability=removal_probability,
        exponent=exponent,
        start=start,
        early=early,
        covariates=data.covariates or None,
        change_point=None if searched else change_point,
    )
    confidence = confidence_option(confidence)
    service = Service.read(data, mission, mtswr, severe_fraction)
    if ksloc is not None:
        require_positive(ksloc, option("ksloc"))
    tested, named = trend(data, confidence=confidence), read_models(models)
    search = find_change_point(data, named, options) if searched else None
    if search is not None:
        options = replace(options, change_point=search.time)
    fits = []
    for model, estimate in _estimates(data, named, options):
        if search is not None and search.time is not None:  # its time is fitted too
            estimate = replace(estimate, size=estimate.size + 1)
        try:
            made = assess(estimate, data, service, ksloc, confidence, bounds)
        except (ArithmeticError, ValueError) as error:
            made = Fit(
                data, confidence, model.name, options.method, "failed", breakdown_note(error)
            )
        contradicts = contradicts_fit(tested, model, made.curve) and not options.paced
        fits.append(replace(made, contradicts_trend=contradicts, change_point=options.change_point))
    fits.sort(key=_rank)
    best = _recommend(fits)
    compared = named or [model_named(best.model) if best else GOEL_OKUMOTO]
    subsets = [
        each
        for model in compared
        if options.covariates
        for each in compare_subsets(data, model, options)
    ]
    doubts = tuple(fit_doubts(data, options, service, best))
    if search is not None:
        doubts += tuple(hidden_drop_doubts(data, options, search))
    return Fits(
        data=data,
        trend=tested,
        options=options,
        confidence=confidence,
        service=service,
        ksloc=ksloc,
        fits=tuple(fits),
        best=best,
        subsets=tuple(subsets),
        change_point_test=search,
        doubts=(*(data.doubts if options.paced else tested.doubts), *doubts),
        warnings=(*tested.warnings, *doubts, *fit_warnings(data, options, fits, best)),
    )


def _estimates(
    data: FailureData, named: list[GrowthModel], options: FitOptions
) -> list[tuple[GrowthModel, PointEstimate]]:
    if not named and options.method in HAND_RULES:
        named = read_models(HAND_RULES[options.method])
    found = []
    for model in named or MODELS:
        try:
            found.append((model, point_fit(data, model, options)))
        except UnsuitedError as reason:
            if named:
                raise InputError(f"{model.name} {reason}.", data.source) from None
    return found


def _rank(each: Fit) -> tuple[int, bool, bool, float]:
    order = ("ok", "no-finite-estimate", "too-few-data", "failed").index(each.status)
    score = each.aic if each.method in LIKELIHOOD_METHODS else each.objective
    # Rounded, so that two names for one curve keep the catalogue's order.
    tied = float(f"{score:.9g}") if score is not None and not order else 0.0
    return order, each.has_zero_intensity, not each.comparable, tied


def _recommend(ranked: list[Fit]) -> Fit | None:
    sound = [each for each in ranked if each.status == "ok" and not each.has_zero_intensity]
    # Shooman's forms are unchecked, and their bounds leave out the removal curve's error.
    checked = [each for each in sound if all(each.model != model.name for model in SHOOMAN)]
    return next(iter(checked or sound), None)
