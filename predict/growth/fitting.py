"""Fitting growth models to failure data: every figure of each fit, and their ranking."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from predict.errors import InputError
from predict.growth.assessment import kolmogorov_smirnov, residuals
from predict.growth.curve import Curve
from predict.growth.data import Array, FailureData
from predict.growth.estimation.bounds import Span, profile_bounds, rate_bounds
from predict.growth.estimation.estimate import Estimate
from predict.growth.estimation.point import breakdown_note, point_fit
from predict.growth.mission import Service, reciprocal
from predict.growth.models.base import Model, Status, UnsuitedError
from predict.growth.models.catalog import MODELS, model_named
from predict.growth.models.shooman import SHOOMAN
from predict.growth.options import (
    DISTANCE_METHODS,
    HAND_RULES,
    LIKELIHOOD_METHODS,
    FitOptions,
    confidence_option,
    require_positive,
    share_option,
)
from predict.growth.trend import Trend, trend

_FEW_FAILURES = 20
_FAR_BEYOND = 10
_OPTION_MODELS = {
    "removal_probability": "imperfect-debugging",
    "exponent": "generalized-poisson",
    "start": "schneidewind",
    "early": "schneidewind",
}


@dataclass(frozen=True, eq=False)
class Fit:
    """One model's result. A figure is None where the fit has none; times are in the data's unit."""

    model: str
    method: str
    status: Status
    note: str = ""
    parameters: Mapping[str, float] | None = None
    log_likelihood: float | None = None  # the supremum, if there is no maximum
    aic: float | None = None
    bic: float | None = None
    objective: float | None = None  # what the method minimises
    ks: float | None = None
    ks_critical: float | None = None
    intensity: float | None = None  # at the end of observation
    mttf: float | None = None
    remaining: float | None = None
    found_share: float | None = None
    remaining_density: float | None = None
    residual_rate: float | None = None
    reliability: float | None = None
    mtbcf: float | None = None
    availability: float | None = None
    bounds: Mapping[str, Span] = field(default_factory=dict)  # by figure; an open end is infinite
    parameter_bounds: Mapping[str, Span] = field(default_factory=dict)
    limit: str | None = None  # what it tends to, if there is no maximum
    contradicts_trend: bool = False
    comparable: bool = True  # fitted to all of the data, so that its AIC can be ranked
    curve: Curve | None = None
    residuals: Array | None = None  # observed less fitted cumulative failures, by row

    @property
    def claims_perfection(self) -> bool:
        return self.intensity == 0


@dataclass(frozen=True, eq=False)
class Fits:
    """The fits, best first. `fits["weibull"]` is one model's."""

    data: FailureData
    trend: Trend
    options: FitOptions
    confidence: float
    service: Service
    ksloc: float | None
    fits: tuple[Fit, ...]
    best: Fit | None  # the one recommended
    warnings: tuple[str, ...]

    def __iter__(self) -> Iterator[Fit]:
        return iter(self.fits)

    def __getitem__(self, model: str) -> Fit:
        name = model_named(model).name
        for each in self.fits:
            if each.model == name:
                return each
        raise KeyError(model)


def fit(
    data: FailureData,
    models: str | Iterable[str] | None = None,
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
    """Fit the named models, or every model that the data allow, and rank them."""
    if resolution is not None:
        resolution = data.duration(resolution, "--resolution")
    if removal_probability is not None:
        removal_probability = share_option(removal_probability, "--removal-probability")
    options = FitOptions(
        method,
        on,
        recent_weight,
        optimizer,
        resolution,
        removal_probability,
        exponent,
        start,
        early,
    )
    confidence = confidence_option(confidence)
    service = Service.read(data, mission, mtswr, severe_fraction)
    if ksloc is not None:
        require_positive(ksloc, "--ksloc")
    tested = trend(data, confidence=confidence)
    fits = []
    for model, estimate in _estimates(data, models, options):
        try:
            made = _assess(estimate, data, service, ksloc, confidence if bounds else None)
        except (ArithmeticError, ValueError) as error:
            made = Fit(model.name, options.method, "failed", breakdown_note(error))
        fits.append(replace(made, contradicts_trend=tested.contradicts(model)))
    fits.sort(key=_rank)
    best = _recommend(fits)
    warnings = (*tested.warnings, *_cautions(data, options, service, fits, best))
    return Fits(data, tested, options, confidence, service, ksloc, tuple(fits), best, warnings)


def _estimates(
    data: FailureData, names: str | Iterable[str] | None, options: FitOptions
) -> list[tuple[Model, Estimate]]:
    listed = [names] if isinstance(names, str) else list(names or ())
    named = {model.name: model for model in map(model_named, listed)}
    if not named and options.method in HAND_RULES:
        named = {"": model_named(HAND_RULES[options.method])}
    found = []
    for model in named.values() or MODELS:
        try:
            found.append((model, point_fit(data, model, options)))
        except UnsuitedError as reason:
            if named:
                raise InputError(f"{model.name} {reason}.", data.source) from None
    return found


def _assess(
    estimate: Estimate,
    data: FailureData,
    service: Service,
    ksloc: float | None,
    confidence: float | None,
) -> Fit:
    plain = Fit(
        estimate.model,
        estimate.method,
        estimate.status,
        " ".join(estimate.notes),
        log_likelihood=estimate.log_likelihood,
        aic=estimate.aic,
        bic=estimate.bic,
        objective=estimate.objective,
        limit=estimate.limit,
        comparable=estimate.comparable,
    )
    curve = estimate.curve
    if curve is None:
        if estimate.model == "constant" and estimate.status == "too-few-data" and data.end > 0:
            return _with_rate_bounds(plain, data, service, confidence or 0.9)
        return plain

    def figures(values: Mapping[str, float | None]) -> dict[str, float]:
        return _figures(values, service, curve.earlier + curve.family.removed(), ksloc)

    parameters = curve.parameters
    hazard = None if service.mission is None else float(curve.hazard(service.mission))
    point = {"intensity": curve.present_intensity, "remaining": curve.remaining, "hazard": hazard}
    spans: dict[str, Span] = {}
    notes = list(estimate.notes)
    if confidence and estimate.method in LIKELIHOOD_METHODS and estimate.optimum is not None:
        spans = profile_bounds(estimate.optimum, confidence, service.mission)
    ks, critical = kolmogorov_smirnov(curve, data)
    made = replace(
        plain,
        parameters=parameters,
        ks=ks,
        ks_critical=critical,
        bounds=_spans(spans, figures),
        parameter_bounds={
            name: spans[name]
            for name in parameters
            if name in spans and not math.isclose(*spans[name], rel_tol=1e-7)
        },
        curve=curve,
        residuals=residuals(curve, data),
        **figures(parameters | point),  # type: ignore[arg-type]
    )
    if made.claims_perfection:
        upper = f" may be as high as {spans['intensity'][1]:.3g}, but it" if spans else ""
        notes.insert(
            0,
            f"The intensity{upper} is estimated as 0. That claims a perfect product, which no "
            "test can show: do not rely on this fit.",
        )
    elif made.remaining is not None and math.isinf(made.bounds.get("remaining", (0, 0))[1]):
        notes.append("The data put no upper bound on the remaining defects.")
    if not np.isfinite(list(parameters.values())).all():
        notes.append("A parameter is too large to print; the other figures stand.")
    return replace(made, note=" ".join(notes))


def _figures(
    values: Mapping[str, float | None], service: Service, removed: float, ksloc: float | None
) -> dict[str, float]:
    """Everything that follows from an intensity, the remaining defects and a mission's hazard."""
    found = {}
    if (intensity := values.get("intensity")) is not None:
        found = {"intensity": intensity, "mttf": reciprocal(intensity)}
        found |= service.figures(intensity, values.get("hazard"))
    if (remaining := values.get("remaining")) is not None:
        found |= {"remaining": remaining, "found_share": removed / (removed + remaining)}
        if ksloc is not None:
            found["remaining_density"] = remaining / ksloc
    if (floor := values.get("zeta_inf")) is not None:
        found["residual_rate"] = floor
    return found


def _spans(
    spans: Mapping[str, Span], figures: Callable[[Mapping[str, float]], dict[str, float]]
) -> dict[str, Span]:
    """Each figure is monotonic in one bounded quantity, so its bounds are those at the ends."""
    lows, highs = (figures({name: span[end] for name, span in spans.items()}) for end in (0, 1))
    return {name: (min(low, highs[name]), max(low, highs[name])) for name, low in lows.items()}


def _with_rate_bounds(plain: Fit, data: FailureData, service: Service, confidence: float) -> Fit:
    low, high = rate_bounds(data.failures, data.end, confidence)
    spans = {"intensity": (low, high)}
    if service.mission is not None:
        spans["hazard"] = low * service.mission, high * service.mission
    note = (
        f"If the rate is constant, it is below {high:.3g} "
        f"with {50 * (1 + confidence):g}% confidence."
    )
    bounds = _spans(spans, lambda values: _figures(values, service, 0.0, None))
    return replace(plain, bounds=bounds, note=f"{plain.note} {note}")


def _rank(each: Fit) -> tuple[int, bool, bool, float]:
    order = ("ok", "no-finite-estimate", "too-few-data", "failed").index(each.status)
    score = each.aic if each.method in LIKELIHOOD_METHODS else each.objective
    # Rounded, so that two names for one curve keep the catalogue's order.
    tied = float(f"{score:.9g}") if score is not None and not order else 0.0
    return order, each.claims_perfection, not each.comparable, tied


def _recommend(ranked: list[Fit]) -> Fit | None:
    sound = [each for each in ranked if each.status == "ok" and not each.claims_perfection]
    # Shooman's forms are unchecked, and their bounds leave out the removal curve's error.
    checked = [each for each in sound if all(each.model != model.name for model in SHOOMAN)]
    return next(iter(checked or sound), None)


def _cautions(
    data: FailureData, options: FitOptions, service: Service, fits: list[Fit], best: Fit | None
) -> Iterator[str]:
    for option, model in _OPTION_MODELS.items():
        if getattr(options, option) is not None and all(each.model != model for each in fits):
            yield f"--{option.replace('_', '-')} has no effect: it is for {model} only."
    if best is None:
        return
    if options.method not in LIKELIHOOD_METHODS:
        yield f"--method {options.method} gives no bounds; --method mle does."
    elif data.failures < _FEW_FAILURES:
        yield f"With fewer than {_FEW_FAILURES} failures, estimates and bounds are rough."
    if options.method in DISTANCE_METHODS and data.end > data.times[-1]:
        yield f"--method {options.method} ignores the failure-free time after the last failure."
    if best.ks is not None and best.ks_critical is not None and best.ks > best.ks_critical:
        yield (
            f"{best.model} does not follow the data: its KS distance of {best.ks:.3g} is above "
            f"the critical {best.ks_critical:.3g}."
        )
    if best.mttf is not None and best.mttf > _FAR_BEYOND * data.end:
        yield (
            f"The MTTF is over {_FAR_BEYOND} times the length of the test. It rests on the shape "
            f"of {best.model}, not on anything that the test could show."
        )
    if best.contradicts_trend:
        yield f"The trend contradicts what {best.model} assumes."
    if service.severe_fraction == 0:
        yield (
            "The severe share is 0, so no critical failure is ever expected. "
            "Give a realistic one with --severe-fraction."
        )
    if data.calendar and (service.mission or service.mtswr):
        yield "The data are in calendar time, so the mission and the MTSWR are taken as such."
