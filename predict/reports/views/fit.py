"""What a set of growth-model fits says."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby

from predict.growth.advice import FIT_OR_FORECAST
from predict.growth.estimation.bounds import Span
from predict.growth.fit_result import Fit
from predict.growth.fitting import Fits
from predict.growth.mission import Service
from predict.growth.options import LIKELIHOOD_METHODS
from predict.reports.numbers import UNDEFINED, bounds_label, figure, percent, probability, span
from predict.reports.page import Page
from predict.reports.views.failures import show_reading, unit_line
from predict.reports.views.trend import trend_sentences

_RANKS_SHOWN = 8
_FEW_MODELS = 3
_CLOSE_AIC = 2.0
_USE_FORECAST = "For figures to report, use predict forecast."

Format = Callable[[float | None], str]
FIGURES: dict[str, tuple[str, Format]] = {
    "intensity": ("Present intensity", figure),
    "mttf": ("MTTF", figure),
    "mean_time_to_next_failure": ("Expected time to next failure", figure),
    "total": ("Total defects", partial(figure, digits=4)),
    "found": ("Defects found", partial(figure, digits=6)),
    "remaining": ("Remaining defects", figure),
    "tail": ("The curve's own tail", figure),
    "found_share": ("Share found", percent),
    "remaining_density": ("Remaining per KSLOC", figure),
    "residual_rate": ("Residual rate", figure),
    "reliability": ("Mission reliability", probability),
    "mttcf": ("MTTCF", figure),
    "availability": ("Availability", probability),
    "change_factor": ("Pace after the change, times", figure),
}


def one_fit_page(fit: Fit) -> Page:
    page = Page("Growth model")
    show_reading(page, fit.data, unit_line(fit.data.unit))
    _add_fit(page, fit, residuals=False)
    return page


def full_fit_page(result: Fits) -> Page:
    return fit_page(result, everything=True)


def fit_page(result: Fits, everything: bool = False, residuals: bool = False) -> Page:
    """A short ranking and the recommended fit; or, for a few models or on request, each fit."""
    page = Page("Growth models")
    show_reading(page, result.data)
    page.text(trend_sentences(result.trend))
    in_full = everything or len(result.fits) <= _FEW_MODELS
    page.heading("Result")
    page.text(" ".join([*_conclusion(result), *_change_sentences(result)]))
    page.doubts(each for each in result.doubts if each not in result.data.doubts)
    if result.best is not None:
        page.text(" ".join([*_close_rivals(result, result.best), _USE_FORECAST]))
    if len(result.fits) > 1:
        _add_ranking(page, result, in_full)
    for each in result.fits:
        if in_full or each is result.best or (result.best is None and each.model == "constant"):
            _add_fit(page, each, residuals)
    _add_subsets(page, result)
    if any(each.bounds or each.curve for each in result.fits):
        page.heading("Reading the figures")
        page.text(" ".join([*_legend(result), FIT_OR_FORECAST]))
    page.bullets("Warnings", (each for each in result.warnings if each not in result.doubts))
    return page


def _conclusion(result: Fits) -> Iterator[str]:
    best = result.best
    if best is None:
        yield "No model gives an estimate that can be relied on."
        return
    unit = _unit(result)
    level = f"{bounds_label(result.confidence)}: "
    lead = f"The best fit is {best.model}:" if len(result) > 1 else f"By {best.model},"
    yield f"{lead} the MTTF is now {_bounded(best, 'mttf', unit, level)},"
    if best.remaining is None:
        yield "and it gives no total of defects."
    else:
        yield f"and the remaining defects are {_bounded(best, 'remaining')}."


def _close_rivals(result: Fits, best: Fit) -> Iterator[str]:
    # Two names for one curve are not two opinions.
    close = {
        (_fixed(each.log_likelihood), figure(each.mttf)): each.mttf
        for each in result.fits
        if each.aic is not None and best.aic is not None and each.mttf and each.comparable
        if abs(each.aic - best.aic) <= _CLOSE_AIC and not each.has_zero_intensity
    }.values()
    if len(close) > 1:
        yield (
            f"{len(close)} curves fit about equally well (AIC within {_CLOSE_AIC:g}), with MTTFs "
            f"of {span(min(close), max(close))}."
        )


def _unit(result: Fits) -> str:
    data = result.data
    return f"{' calendar' * data.calendar} {data.unit}s" if data.unit else ""


def _change_sentences(result: Fits) -> Iterator[str]:
    test, time = result.change_point_test, result.options.change_point
    if test is not None and test.p_value is None:
        yield "The data are too few to search for a change point."
    elif test is not None:
        yield (
            f"{'No' if time is None else 'A'} change point is found: p = {test.p_value:.2g} "
            f"against {test.model} without one, and the test is at the {100 * test.level:g}% level."
        )
    if time is not None:
        yield f"The fits let the pace change after {figure(time, 6)}{_unit(result)}."


def _add_subsets(page: Page, result: Fits) -> None:
    scores = {"log_likelihood": "Log-likelihood", "aic": "AIC", "bic": "BIC"}
    if result.options.method not in LIKELIHOOD_METHODS:
        scores = {"objective": "Error"}
    for model, subsets in groupby(result.subsets, lambda each: each.model):
        page.heading(f"Subsets of the covariates under {model}, best first")
        rows = (
            (
                ", ".join(each.covariates) or "none",
                each.status,
                *(_fixed(getattr(each, name)) for name in scores),
            )
            for each in subsets
        )
        page.table(("Covariates", "Status", *scores.values()), rows, "ll")


def _bounded(fit: Fit, name: str, unit: str = "", level: str = "") -> str:
    value = figure(getattr(fit, name)) + unit
    return f"{value} ({level}{span(*fit.bounds[name])})" if name in fit.bounds else value


def _add_ranking(page: Page, result: Fits, in_full: bool) -> None:
    ranked = [each for each in result.fits if each.status == "ok"]
    shown = ranked
    if not in_full:
        shown = [each for at, each in enumerate(ranked) if at < _RANKS_SHOWN or each is result.best]
    by_likelihood = result.options.method in LIKELIHOOD_METHODS
    page.table(
        ("Model", "AIC" if by_likelihood else "Error", "KS", "Intensity", "MTTF", "Remaining"),
        (
            (
                " ".join([each.model, *(mark for mark, _ in _marks(each))]),
                _fixed(each.aic) if by_likelihood else figure(each.objective, 5),
                _fixed(each.ks, 3),
                figure(each.intensity),
                figure(each.mttf),
                figure(each.remaining),
            )
            for each in shown
        ),
    )
    remarks = list(dict.fromkeys(" ".join(mark) for each in shown for mark in _marks(each)))
    if len(shown) < len(ranked):
        remarks.append(f"--all shows {len(ranked) - len(shown)} more, and every fit in full.")
    for remark in remarks:
        page.text(remark)
    if not in_full:
        page.bullets("Not usable", _unusable(result))


def _marks(fit: Fit) -> Iterator[tuple[str, str]]:
    if fit.contradicts_trend:
        yield "*", "The trend contradicts what it assumes."
    if fit.has_zero_intensity:
        yield "!", "Its estimated failure intensity is 0, so it ranks last."
    if not fit.comparable:
        yield "+", "It is fitted to regrouped or fewer data, so its score cannot be compared."


def _unusable(result: Fits) -> Iterator[str]:
    """The models with no estimate, gathered by reason."""
    by_note: dict[str, list[str]] = {}
    for each in result.fits:
        if each.status != "ok":
            by_note.setdefault(f"({each.status}): {each.note}", []).append(each.model)
        elif each.has_zero_intensity:
            by_note.setdefault("(ranked last): Its estimated failure intensity is 0.", []).append(
                each.model
            )
    return (f"{', '.join(models)} {note}" for note, models in by_note.items())


def _add_fit(page: Page, fit: Fit, residuals: bool) -> None:
    page.heading(f"{fit.model} by {fit.method}: {fit.status}")
    if fit.note:
        page.text(fit.note)
    if fit.discarded_parameters:
        named = (f"{name} = {value:.6g}" for name, value in fit.discarded_parameters.items())
        page.text(f"The curve that fits best has {', '.join(named)}.")
    if fit.contradicts_trend:
        page.text("The trend contradicts what it assumes.")
    rows = []
    for name, (label, show) in FIGURES.items():
        value, ends = getattr(fit, name), fit.bounds.get(name)
        if value is not None or ends:
            rows.append((label, show(value), span(*ends, show) if ends else UNDEFINED))
    for name, value in (fit.parameters or {}).items():
        rows.append(_parameter_row(name, value, fit.parameter_bounds.get(name)))
    for name, value in fit.covariates.items():
        rows.append(_parameter_row(f"Coefficient of {name}", value, fit.covariate_bounds.get(name)))
    columns = 3 if fit.bounds else 2
    header = ("", "Estimate", bounds_label(fit.confidence))
    page.table(header[:columns], (row[:columns] for row in rows))
    if scores := ", ".join(_scores(fit)):
        page.text(f"{scores[0].upper()}{scores[1:]}.")
    if residuals and fit.residuals is not None:
        data = fit.data
        page.table(
            ("Row", "Time", "Observed less fitted"),
            (
                (str(row), figure(time, 6), figure(residual))
                for row, (time, residual) in enumerate(
                    zip(data.times, fit.residuals, strict=True), data.first_row
                )
            ),
            "r",
        )


def _parameter_row(name: str, value: float, ends: Span | None) -> tuple[str, str, str]:
    """The value has no thousands separator, so that --param takes it."""
    shown = f"{value:.6g}" if math.isfinite(value) else figure(value)
    return name, shown, span(*ends, partial(figure, digits=4)) if ends else UNDEFINED


def _scores(fit: Fit) -> Iterator[str]:
    if fit.log_likelihood is not None:
        label = "log-likelihood" if fit.status == "ok" else "log-likelihood approaches"
        yield f"{label} {fit.log_likelihood:.4f}"
    elif fit.objective is not None:
        yield f"sum of errors {figure(fit.objective, 6)}"
    if fit.aic is not None:
        yield f"AIC {_fixed(fit.aic)}, BIC {_fixed(fit.bic)}"
    if fit.ks is not None:
        yield f"KS {figure(fit.ks)} (5% critical value {figure(fit.ks_critical)})"


def _legend(result: Fits) -> Iterator[str]:
    yield unit_line(result.data.unit)
    if any(each.bounds for each in result.fits):
        yield f"Bounds are at {100 * result.confidence:g}%, and assume that the model is true."
        if result.service.severe_fraction is not None:
            yield "They take the severe share as exact."
    if any(each.tail is not None for each in result.fits):
        yield (
            "The remaining defects are the total less those found. The tail is what the curve "
            "itself has left, which differs because it does not pass through the last count."
        )
    if result.options.paced:
        yield (
            "Time runs at the pace exp(sum of coefficient times covariate), and the parameters "
            "are for a pace of 1. The present figures are for the last row's pace."
        )
    if result.change_point_test and result.change_point_test.time:
        yield "The AIC counts the time of the change as a parameter; the bounds take it as exact."
    yield from service_sentences(result.service)


def service_sentences(service: Service) -> Iterator[str]:
    if service.mission is not None:
        yield f"The mission lasts {figure(service.mission, 6)}."
    if service.mtswr is not None:
        yield f"The MTSWR is {figure(service.mtswr, 6)}."
    if service.severe_fraction is not None:
        share = f"{100 * service.severe_fraction:.3g}%"
        yield f"Reliability, MTTCF and availability count only the severe {share} of failures."
    elif service.mission is not None or service.mtswr is not None:
        yield "Every failure counts as critical; --severe-fraction changes that."


def _fixed(value: float | None, places: int = 2) -> str:
    return UNDEFINED if value is None else f"{value:.{places}f}"
