"""Fitting growth models to failure data: which to try, their ranking, and the cautions."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.estimation.point import breakdown_note, point_fit
from predict.growth.fit_result import Fit, assess
from predict.growth.mission import HasService, Service
from predict.growth.models.base import GrowthModel, UnsuitedError
from predict.growth.models.catalog import MODELS, ModelNames, model_named, read_models
from predict.growth.models.shooman import SHOOMAN
from predict.growth.options import (
    DISTANCE_METHODS,
    HAND_RULES,
    LIKELIHOOD_METHODS,
    FitOptions,
    confidence_option,
    require_positive,
)
from predict.growth.trend import Trend, contradicts_fit, trend
from predict.names import flag_of, option
from predict.results import NOT_IN_JSON, Result, converted_by, plain

_FEW_FAILURES = 20
_FAR_BEYOND = 10
_OPTION_MODELS = {
    "removal_probability": "imperfect-debugging",
    "exponent": "generalized-poisson",
    "start": "schneidewind",
    "early": "schneidewind",
}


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
    )
    confidence = confidence_option(confidence)
    service = Service.read(data, mission, mtswr, severe_fraction)
    if ksloc is not None:
        require_positive(ksloc, option("ksloc"))
    tested = trend(data, confidence=confidence)
    fits = []
    for model, estimate in _estimates(data, models, options):
        try:
            made = assess(estimate, data, service, ksloc, confidence, bounds)
        except (ArithmeticError, ValueError) as error:
            made = Fit(
                data, confidence, model.name, options.method, "failed", breakdown_note(error)
            )
        fits.append(replace(made, contradicts_trend=contradicts_fit(tested, model, made.curve)))
    fits.sort(key=_rank)
    best = _recommend(fits)
    warnings = (*tested.warnings, *_cautions(tested, options, service, fits, best))
    return Fits(data, tested, options, confidence, service, ksloc, tuple(fits), best, warnings)


def _estimates(
    data: FailureData, names: ModelNames, options: FitOptions
) -> list[tuple[GrowthModel, PointEstimate]]:
    named = read_models(names)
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


def doubts(tested: Trend, best: Fit) -> Iterator[str]:
    """What in the data speaks against a fit's figures."""
    if best.ks is not None and best.ks_critical is not None and best.ks > best.ks_critical:
        yield (
            f"{best.model} does not follow the data: its KS distance of {best.ks:.3g} is above "
            f"the critical {best.ks_critical:.3g}."
        )
    if best.mttf is not None and best.mttf > _FAR_BEYOND * tested.data.end:
        yield (
            f"The MTTF is over {_FAR_BEYOND} times the length of the test. It rests on the shape "
            f"of {best.model}, not on anything that the test could show."
        )
    if best.contradicts_trend:
        yield f"The trend contradicts what {best.model} assumes."
    if len(tested.phases) > 1 and tested.phases[-1].verdict == "decay":
        yield (
            f"From row {tested.phases[-1].first_row} on, failures come faster again, so a curve "
            "through all rows may understate the present intensity."
        )


def _cautions(
    tested: Trend, options: FitOptions, service: Service, fits: list[Fit], best: Fit | None
) -> Iterator[str]:
    data = tested.data
    for name, model in _OPTION_MODELS.items():
        if getattr(options, name) is not None and all(each.model != model for each in fits):
            yield f"{flag_of(name)} has no effect: it is for {model} only."
    if best is None:
        return
    if options.method not in LIKELIHOOD_METHODS:
        yield f"--method {options.method} gives no bounds; --method mle does."
    elif data.failures < _FEW_FAILURES:
        yield f"With fewer than {_FEW_FAILURES} failures, estimates and bounds are rough."
    if options.method in (*DISTANCE_METHODS, "line") and data.end > data.times[-1]:
        yield f"--method {options.method} ignores the failure-free time after the last failure."
    yield from doubts(tested, best)
    if service.severe_fraction == 0:
        yield (
            "The severe share is 0, so no critical failure is ever expected. "
            "Give a realistic one with --severe-fraction."
        )
    if data.calendar and (service.mission or service.mtswr):
        yield "The data are in calendar time, so the mission and the MTSWR are taken as such."
