"""What could overturn the figures of a fit, and what else its reader should know."""

from collections.abc import Iterator, Sequence

from predict.failures.data import FailureData
from predict.growth.assessment import overdispersion
from predict.growth.curve import Curve
from predict.growth.fit_result import Fit
from predict.growth.mission import Service
from predict.growth.options import DISTANCE_METHODS, LIKELIHOOD_METHODS, FitOptions
from predict.names import flag_of

_FEW_FAILURES = 20
_FAR_BEYOND = 10
_SLOW_PACE = 0.5
_OPTION_MODELS = {
    "removal_probability": "imperfect-debugging",
    "exponent": "generalized-poisson",
    "start": "schneidewind",
    "early": "schneidewind",
}


def fit_doubts(
    data: FailureData, options: FitOptions, service: Service, best: Fit | None
) -> Iterator[str]:
    """What speaks against the figures of the recommended fit."""
    if data.calendar:
        yield _calendar_doubt(data, service)
    if best is None:
        return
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
    if data.fixed is not None and best.found == data.fixed[-1] < data.failures:
        yield f"{best.model} takes most failures for recurrences of defects that await their fix."
    if best.curve is not None:
        yield from best.curve.family.doubts
    if best.contradicts_trend:
        yield f"The trend contradicts what {best.model} assumes."
    if options.method in (*DISTANCE_METHODS, "line") and data.end > data.times[-1]:
        yield f"--method {options.method} ignores the failure-free time after the last failure."
    if best.curve is not None:
        yield from slow_pace_doubts(best.curve.present_pace)
        yield from _on_overdispersion(best.curve, data) if options.covariates else ()
    if data.some_severities:
        yield "Only some severities are counted, so every figure is for those failures alone."
    if service.severe_fraction == 0:
        yield (
            "The severe share is 0, so no critical failure is ever expected. "
            "Give a realistic one with --severe-fraction."
        )


def slow_pace_doubts(pace: float) -> Iterator[str]:
    """Where `pace`, the pace of testing from now on over its mean so far, flatters the MTTF."""
    if pace < _SLOW_PACE:
        yield (
            f"Testing now runs at {pace:.0%} of its mean pace, which alone makes the MTTF "
            f"{1 / pace:.3g} times as long as it would be at that mean."
        )


def _on_overdispersion(curve: Curve, data: FailureData) -> Iterator[str]:
    if (factor := overdispersion(curve, data)) > 1:
        yield (
            f"The counts vary {factor:.2g} times as much as the fit allows. So the coefficients' "
            f"true bounds are about {factor**0.5:.2g} times as wide as those shown, and a "
            "covariate with no effect can seem to have one."
        )


def _calendar_doubt(data: FailureData, service: Service) -> str:
    figures = ["the MTTF"]
    figures += ["the reliability"] * (service.mission is not None)
    figures += ["the availability"] * (service.mtswr is not None)
    listed = " and ".join(filter(None, [", ".join(figures[:-1]), figures[-1]]))
    runs = f"{data.hours_per_unit():,g} hours a {data.unit}" if data.has_hours else "all the time"
    remedy = "--hours-per-day" if data.start or data.kind == "times" else "--hours-per-interval"
    return (
        f"The data are in calendar time, so {listed} {'hold' if figures[1:] else 'holds'} for "
        f"operating time only if the software ran {runs}. If it ran less, it is worse than it "
        f"seems here: give the test hours with {remedy}."
    )


def fit_warnings(
    data: FailureData, options: FitOptions, fits: Sequence[Fit], best: Fit | None
) -> Iterator[str]:
    for name, model in _OPTION_MODELS.items():
        if getattr(options, name) is not None and all(each.model != model for each in fits):
            yield f"{flag_of(name)} has no effect: it is for {model} only."
    if best is None:
        return
    if options.method not in LIKELIHOOD_METHODS:
        yield f"--method {options.method} gives no bounds; --method mle does."
    elif data.failures < _FEW_FAILURES:
        yield f"With fewer than {_FEW_FAILURES} failures, estimates and bounds are rough."
