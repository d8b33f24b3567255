"""One fit's result: every figure that follows from an estimate, with its bounds."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any

import numpy as np

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.assessment import kolmogorov_smirnov, residuals
from predict.growth.curve import Curve
from predict.growth.estimation.bounds import COEFFICIENT, Span, profile_bounds, rate_bounds
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.mission import Service, reciprocal
from predict.growth.models.base import Status
from predict.growth.models.paced import CHANGE
from predict.growth.options import LIKELIHOOD_METHODS
from predict.results import NOT_IN_JSON, Result, converted_by

_LARGEST_LOG = 700


def _with_usual_bounds(bounds: Mapping[str, Span]) -> dict[str, Any]:
    return {"intensity": (None, None), "remaining": (None, None), **bounds}


@dataclass(frozen=True, eq=False)
class Fit(Result):
    """One model's result. A figure is None where the fit has none; times are in the data's unit."""

    PAGE = "fit.one_fit_page"
    CHARTS = "fit.one_fit_charts"
    JSON_PROPERTIES = ("mtbcf",)

    data: FailureData = field(metadata=NOT_IN_JSON)
    confidence: float = field(metadata=NOT_IN_JSON)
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
    mean_time_to_next_failure: float | None = None  # None where it is not finite
    total: float | None = None  # of defects: found + remaining
    found: float | None = None
    remaining: float | None = None
    tail: float | None = None  # the curve's own remainder, where it does not end at those found
    found_share: float | None = None
    remaining_density: float | None = None
    residual_rate: float | None = None
    reliability: float | None = None
    mttcf: float | None = None
    availability: float | None = None
    # By figure. An open end is infinite.
    bounds: Mapping[str, Span] = field(
        default_factory=dict, metadata=converted_by(_with_usual_bounds)
    )
    parameter_bounds: Mapping[str, Span] = field(default_factory=dict)
    covariates: Mapping[str, float] = field(default_factory=dict)  # each one's coefficient
    covariate_bounds: Mapping[str, Span] = field(default_factory=dict)
    change_point: float | None = None
    change_factor: float | None = None  # the pace after the change point over that before
    limit: str | None = None  # what it tends to, if there is no maximum
    # Those of the best fit, if that is unusable because its total is below the defects found.
    discarded_parameters: Mapping[str, float] | None = None
    contradicts_trend: bool = False
    comparable: bool = True  # fitted to all of the data, so that its AIC can be ranked
    curve: Curve | None = field(default=None, metadata=NOT_IN_JSON)
    # The observed less the fitted cumulative failures, by row.
    residuals: Array | None = field(default=None, metadata=NOT_IN_JSON)

    @property
    def has_zero_intensity(self) -> bool:
        return self.intensity == 0

    claims_perfection = has_zero_intensity  # this and the next are the names in release 0.1
    mtbcf = property(attrgetter("mttcf"))

    warnings = ()  # as in its JSON: `Fits` has the warnings, and `note` what concerns this fit

    @property
    def input_files(self) -> Iterable[str]:
        return self.data.input_files

    def _headline(self) -> Mapping[str, Any]:
        return {name: getattr(self, name) for name in ("model", "status", "mttf", "remaining")}


def assess(
    estimate: PointEstimate,
    data: FailureData,
    service: Service,
    ksloc: float | None,
    confidence: float,
    bounds: bool,
) -> Fit:
    discarded = estimate.discarded_curve
    plain = Fit(
        data,
        confidence,
        estimate.model,
        estimate.method,
        estimate.status,
        " ".join(estimate.notes),
        log_likelihood=estimate.log_likelihood,
        aic=estimate.aic,
        bic=estimate.bic,
        objective=estimate.objective,
        limit=estimate.limit,
        discarded_parameters=None if discarded is None else discarded.parameters,
        comparable=estimate.comparable,
    )
    curve = estimate.curve
    if curve is None:
        if estimate.model == "constant" and estimate.status == "too-few-data" and data.end > 0:
            return _with_rate_bounds(plain, data, service, confidence)
        return plain

    def figures(values: Mapping[str, float | None]) -> dict[str, float]:
        made = _figures(values, service, curve.found, ksloc)
        if curve.coefficients:  # then zeta_inf is a rate in effective time
            made.pop("residual_rate", None)
        return made

    parameters, coefficients = curve.parameters, curve.coefficients
    paced = {COEFFICIENT + name: value for name, value in coefficients.items()}
    covariates = {name: value for name, value in coefficients.items() if name != CHANGE}
    wait = curve.mean_time_to_next_failure
    hazard = None if service.mission is None else float(curve.cumulative_hazard(service.mission))
    point = {"intensity": curve.present_intensity, "remaining": curve.remaining, "hazard": hazard}
    spans: dict[str, Span] = {}
    notes = list(estimate.notes)
    if bounds and estimate.method in LIKELIHOOD_METHODS and estimate.optimum is not None:
        spans = profile_bounds(estimate.optimum, confidence, service.mission)
    ks, critical = kolmogorov_smirnov(curve, data)
    made = replace(
        plain,
        parameters=parameters,
        mean_time_to_next_failure=wait if math.isfinite(wait) else None,
        found=None if curve.total is None else curve.found,
        tail=None if curve.tail == curve.remaining else curve.tail,
        covariates=covariates,
        covariate_bounds={name: spans[COEFFICIENT + name] for name in covariates if spans},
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
        **figures(parameters | paced | point),  # type: ignore[arg-type]
    )
    if made.has_zero_intensity:
        upper = f" may be as high as {spans['intensity'][1]:.3g}, but it" if spans else ""
        notes.insert(
            0,
            f"The intensity{upper} is estimated as 0. No test can show that a product will "
            "never fail again: do not rely on this fit.",
        )
    elif made.remaining is not None and math.isinf(made.bounds.get("remaining", (0, 0))[1]):
        notes.append("The data put no upper bound on the remaining defects.")
    if not np.isfinite(list(parameters.values())).all():
        notes.append("A parameter is too large to print; the other figures stand.")
    return replace(made, note=" ".join(notes))


def _figures(
    values: Mapping[str, float | None], service: Service, found: float, ksloc: float | None
) -> dict[str, float]:
    """Everything that follows from an intensity, the remaining defects and a mission's hazard."""
    made = {}
    if (intensity := values.get("intensity")) is not None:
        made = {"intensity": intensity, "mttf": reciprocal(intensity)}
        made |= service.figures(intensity, values.get("hazard"))
    if (remaining := values.get("remaining")) is not None:
        total = found + remaining
        made |= {"total": total, "remaining": remaining, "found_share": found / total}
        if ksloc is not None:
            made["remaining_density"] = remaining / ksloc
    if (floor := values.get("zeta_inf")) is not None:
        made["residual_rate"] = floor
    if (change := values.get(COEFFICIENT + CHANGE)) is not None:
        made["change_factor"] = math.exp(change) if change < _LARGEST_LOG else math.inf
    return made


def _spans(
    spans: Mapping[str, Span], figures: Callable[[Mapping[str, float]], dict[str, float]]
) -> dict[str, Span]:
    """Each figure is monotonic in one bounded quantity, so its bounds are those at the ends."""
    lows, highs = (figures({name: span[end] for name, span in spans.items()}) for end in (0, 1))
    made = {name: (min(low, highs[name]), max(low, highs[name])) for name, low in lows.items()}
    return made | ({"mtbcf": made["mttcf"]} if "mttcf" in made else {})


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
