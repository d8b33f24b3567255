"""Which predictive distribution the data and the user's choice of models call for."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting import constants
from predict.forecasting.combination import combine
from predict.forecasting.mixture import Mixture
from predict.forecasting.named import fit_named, named_candidates
from predict.forecasting.pace import Pace
from predict.forecasting.phases import TEST, Ensemble
from predict.forecasting.plug_in import PlugInForecast
from predict.forecasting.predictive import Figure, PredictiveDistribution
from predict.forecasting.refitting import usable_curve
from predict.forecasting.remaining import remaining_defects
from predict.forecasting.sparse import ConstantRate, Prior, UpdatedPrediction
from predict.growth.curve import Curve
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.evaluation import Evaluation, evaluate
from predict.growth.models.base import GrowthModel
from predict.growth.models.catalog import MODELS
from predict.growth.models.paced import Plan
from predict.growth.models.poisson import PoissonFamily
from predict.growth.options import LIKELIHOOD_METHODS, FitOptions
from predict.growth.trend import Trend, contradicts_fit
from predict.growth.trend import trend as test_trend
from predict.names import option
from predict.results import Source

Method = Literal["combined", "model", "given", "constant-rate", "prediction"]


class Doubt(str):
    """A warning that could overturn a verdict."""


@dataclass(frozen=True, eq=False)
class Choice:
    distribution: PredictiveDistribution
    method: Method
    weights: Mapping[str, float]
    parameters: Mapping[str, float] | None = None
    sources: tuple[Source, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    trend: Trend | None = None
    remaining: Figure | None = None  # where it is not the distribution's own
    pace: Pace | None = None
    with_plan: Callable[[Plan], PredictiveDistribution] | None = None  # if there are covariates


def choose_distribution(
    data: FailureData,
    models: Sequence[GrowthModel],
    options: FitOptions,
    prior: Prior | None,
    ensemble: Ensemble,
    tail: float,
) -> Choice:
    if options.paced:
        return _paced(data, models, options, ensemble, tail)
    trend = test_trend(data, confidence=1 - 2 * tail)
    warnings: list[str] = []
    fitted: list[tuple[GrowthModel, PointEstimate, Curve]] = []
    for model in models:
        estimate = fit_named(data, model, options)
        warnings += _fit_cautions(estimate)
        if (curve := usable_curve(estimate)) is not None:
            fitted.append((model, estimate, curve))
            if estimate.curve is not None and contradicts_fit(trend, model, curve):
                warnings.append(Doubt(f"The trend contradicts what {model.name} assumes."))
    if len(fitted) == 1:
        choice = _one_model(data, *fitted[0][1:], options, tail)
    else:
        remedy = f"Give the counts themselves, or name one model, with {option('method', 'ls')}."
        data.require_whole_counts("a combined forecast", remedy)
        if fitted and not too_few(data):
            choice = _named_models(data, [(m, curve) for m, _, curve in fitted], options, tail)
        else:
            choice = _default(data, prior, ensemble, trend, tail)
            if models:
                said = "No named model could be used, so this is the forecast without --model."
                warnings.append(Doubt(said))
    if choice.method == "combined" and not fitted and not shows_growth(trend):
        warnings.append(
            Doubt(
                "The data show no significant growth at present. The combination allows for some, "
                "as most projects have it, so its median may be too low: plan on the upper bound."
            )
        )
    if fitted and ensemble is not TEST:
        warnings.append("--phase has no effect on named models: it sets the default's priors.")
    if prior is not None and choice.method != "prediction":
        warnings.append(
            f"The prediction is not used: {_why_no_prior(data, prior) or 'a model is named'}."
        )
    return replace(choice, warnings=(*warnings, *choice.warnings), trend=trend)


def _paced(
    data: FailureData,
    models: Sequence[GrowthModel],
    options: FitOptions,
    ensemble: Ensemble,
    tail: float,
) -> Choice:
    """One model forecasts with its own coefficients; a combination borrows the best model's."""
    pace = Pace.of(data, models, options)
    steady, estimate, curve = pace.on_effective_time(data), pace.estimate, pace.curve({})
    if len(models) == 1:
        choice = _one_model(data, estimate, curve, options, tail)
        said = (*_fit_cautions(estimate), *choice.warnings)
        choice = replace(choice, warnings=said, trend=test_trend(steady, confidence=1 - 2 * tail))
    else:
        plain = replace(options, covariates=(), change_point=None)
        choice = choose_distribution(steady, models, plain, None, ensemble, tail)
        taken = f"The coefficients are those of {estimate.model}, and are taken as exact."
        choice = replace(choice, assumptions=(*choice.assumptions, taken))
    unplanned = choice.distribution

    def with_plan(plan: Plan) -> PredictiveDistribution:
        if isinstance(unplanned, Mixture):
            return pace.applied(unplanned, plan)
        planned = estimate.with_plan(plan)
        return _one_model(data, planned, pace.curve(plan), options, tail).distribution

    return replace(choice, pace=pace, with_plan=with_plan)


def given_distribution(known: Evaluation, present: float | None, tail: float) -> Choice:
    """From known parameters, in the one state that was evaluated or at a `present` intensity."""
    at, found, place = map(option, ("at", "found", "present_intensity"))
    if len(known.states) != 1:
        raise InputError(f"a forecast starts from one state. Give {at} or {found}, once.")
    state = known.states[0]
    if present is not None:
        if state.failures:
            raise InputError(f"give only one of {at}, {found} and {place}.")
        if not isinstance(state.curve.family, PoissonFamily):
            raise InputError(f"{known.model.name} needs {at} or {found}.", place)
        time = PlugInForecast(state.curve, tail).time_to_intensity(present).median
        own = {name: known.parameters[name] for name in known.model.parameter_names}
        if math.isfinite(time):
            state = evaluate(known.model.name, own, at=time).states[0]
        if not math.isclose(state.intensity, present, rel_tol=1e-6):
            raise InputError(
                f"this model's intensity never falls to {present:g}. Check it, or give {at}.", place
            )
    held = state.by == "failures" and state.time is not None
    said = f"The answers assume that {known.model.name} is true, with exactly these parameters."
    distribution = PlugInForecast(state.curve, tail, held=held)
    weights = {known.model.name: 1.0}
    return Choice(distribution, "given", weights, known.parameters, (), (said,), known.warnings)


def shows_growth(trend: Trend) -> bool:
    last = trend.phases[-1].verdict
    return last == "growth" or (trend.verdict == "growth" and last != "decay")


def too_few(data: FailureData) -> bool:
    few_rows = data.times.size < constants.FEWEST_INTERVALS
    return few_rows or data.failures < constants.FEWEST_TO_COMBINE


def _default(
    data: FailureData, prior: Prior | None, ensemble: Ensemble, trend: Trend, tail: float
) -> Choice:
    few = data.failures < constants.FEWEST_TO_COMBINE or data.rows >= constants.FEWEST_INTERVALS
    lacking = "failures" if few else "intervals"
    if prior is not None and not _why_no_prior(data, prior):
        said = (
            f"There are too few {lacking} to fit, so this is the project's prediction, scaled by "
            "the failures so far. It assumes the predicted profile, with the rate held once 99% of "
            "it is spent. predict run lists the prediction's sources."
        )
        future, sources = UpdatedPrediction(data, prior, tail), (constants.MEASURED,)
        weights = {"prediction": 1.0}
        return Choice(future, "prediction", weights, None, sources, prior.notes, (Doubt(said),))
    if too_few(data):
        said = (
            f"Too few {lacking} to forecast growth: that takes {constants.FEWEST_TO_COMBINE} "
            f"failures in {constants.FEWEST_INTERVALS} rows or more, and there "
            f"{'is' if data.failures == 1 else 'are'} {data.failures:,.10g} in {data.rows}. These "
            "are the bounds for a constant rate; rely on the upper one."
        )
        weights = {"constant": 1.0}
        return Choice(ConstantRate(data, tail), "constant-rate", weights, warnings=(Doubt(said),))
    mixture, weights = combine(data, tail, ensemble)
    rough = f"The method is not back-tested on fewer than {constants.FEWEST_BACKTESTED} failures."
    doubts = (*ensemble.doubts, *[rough] * (data.failures < constants.FEWEST_BACKTESTED))
    return Choice(
        mixture,
        "combined",
        weights,
        sources=ensemble.sources,
        assumptions=(ensemble.assumption,),
        warnings=tuple(map(Doubt, doubts)),
        remaining=remaining_defects(data, mixture, trend),
    )


def _why_no_prior(data: FailureData, prior: Prior) -> str:
    if data.failures >= constants.FEWEST_BACKTESTED and not too_few(data):
        return "there are enough failures to go by"
    return "" if prior.after(data.end) > 0 else "its profile has run its course"


def _named_models(
    data: FailureData, fitted: Sequence[tuple[GrowthModel, Curve]], options: FitOptions, tail: float
) -> Choice:
    distribution, weights = combine(data, tail, TEST, named_candidates(data, fitted, options))
    said = "Only the default combination's accuracy is measured. Leave out --model to get it."
    return Choice(
        distribution, "combined", weights, None, TEST.sources, (TEST.assumption,), (said,)
    )


def _one_model(
    data: FailureData, estimate: PointEstimate, curve: Curve, options: FitOptions, tail: float
) -> Choice:
    limit = next((model for model in MODELS if model.name == estimate.limit), None)
    if options.paced and estimate.curve is None:
        estimate = replace(estimate, optimum=estimate.limit_optimum)
    elif limit is not None and (refit := fit_named(data, limit, options)).curve is not None:
        estimate, curve = refit, refit.curve
    name = estimate.limit or estimate.model
    warnings: list[str] = [
        Doubt(
            f"These answers assume that {name} is true. On real data, one model's bounds miss far "
            "more often than they should: leave out --model for bounds that hold."
        )
    ]
    warnings += map(Doubt, curve.family.doubts)
    fitted = estimate.optimum if options.method in LIKELIHOOD_METHODS else None
    if fitted is None:
        warnings.append("This fit has no bounds on its parameters, so they are taken as exact.")
    said = "Chances, and times to failures, take the fitted parameters as exact."
    return Choice(
        PlugInForecast(curve, tail, fitted),
        "model",
        {name: 1.0},
        curve.parameters,
        assumptions=(said, *(estimate.notes if estimate.curve else ())),
        warnings=tuple(warnings),
    )


def _fit_cautions(estimate: PointEstimate) -> Iterator[str]:
    if estimate.has_zero_intensity:
        yield f"{estimate.model} is left out: its estimated failure intensity is 0."
    elif usable_curve(estimate) is None:
        yield f"{estimate.model} is left out ({estimate.status}). {' '.join(estimate.notes)}"
    elif estimate.curve is None:
        yield f"{estimate.model} has no finite estimate. Its limit stands in: {estimate.limit}."
