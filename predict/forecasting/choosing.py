"""Which predictive distribution the data and the user's choice of models call for."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.forecasting import constants
from predict.forecasting.combination import combine
from predict.forecasting.named import fit_named, named_candidates
from predict.forecasting.plug_in import PlugInForecast
from predict.forecasting.predictive import PredictiveDistribution
from predict.forecasting.refitting import usable_curve
from predict.forecasting.sparse import ConstantRate, Prior, UpdatedPrediction
from predict.growth.curve import Curve
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.evaluation import Evaluation, evaluate
from predict.growth.models.base import GrowthModel
from predict.growth.models.catalog import MODELS
from predict.growth.models.poisson import PoissonFamily
from predict.growth.options import LIKELIHOOD_METHODS, FitOptions
from predict.growth.trend import Trend, contradicts_fit
from predict.names import option
from predict.results import Source

Method = Literal["combined", "model", "given", "constant-rate", "prediction"]


@dataclass(frozen=True, eq=False)
class Choice:
    distribution: PredictiveDistribution
    method: Method
    weights: Mapping[str, float]
    parameters: Mapping[str, float] | None = None
    sources: tuple[Source, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def choose_distribution(
    data: FailureData,
    models: Sequence[GrowthModel],
    options: FitOptions,
    prior: Prior | None,
    trend: Trend,
    tail: float,
) -> Choice:
    warnings: list[str] = []
    fitted: list[tuple[GrowthModel, PointEstimate, Curve]] = []
    for model in models:
        estimate = fit_named(data, model, options)
        warnings += _fit_cautions(estimate)
        if (curve := usable_curve(estimate)) is not None:
            fitted.append((model, estimate, curve))
            if estimate.curve is not None and contradicts_fit(trend, model, curve):
                warnings.append(f"The trend contradicts what {model.name} assumes.")
    if len(fitted) == 1:
        choice = _one_model(data, *fitted[0][1:], options, tail)
    else:
        remedy = f"Give the counts themselves, or name one model, with {option('method', 'ls')}."
        data.require_whole_counts("a combined forecast", remedy)
        if fitted and not too_few(data):
            choice = _named_models(data, [(m, curve) for m, _, curve in fitted], options, tail)
        else:
            choice = _default(data, prior, tail)
            if models:
                warnings.append("No named model is used: this is the forecast without --model.")
    if choice.method == "combined" and not fitted and not shows_growth(trend):
        warnings.append(
            "The data show no significant growth at present. The combination allows for some, as "
            "most projects have it, so its median may be too low: plan on the upper bound."
        )
    if prior is not None and choice.method != "prediction":
        warnings.append(f"The prediction is not used: {_why_no_prior(data, prior) or _NAMED}.")
    return replace(choice, warnings=(*warnings, *choice.warnings))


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


def _default(data: FailureData, prior: Prior | None, tail: float) -> Choice:
    if prior is not None and not _why_no_prior(data, prior):
        said = (
            "The failures are too few to fit, so this is the project's prediction, scaled by the "
            "failures so far. It assumes the predicted profile, with the rate held once 99% of "
            "it is spent. predict run lists the prediction's sources."
        )
        distribution, sources = UpdatedPrediction(data, prior, tail), (constants.MEASURED,)
        return Choice(
            distribution, "prediction", {"prediction": 1.0}, None, sources, prior.notes, (said,)
        )
    if too_few(data):
        said = (
            f"Too few failures to forecast growth: that takes {constants.FEWEST_TO_COMBINE}, in "
            f"{constants.FEWEST_INTERVALS} rows or more. These are the bounds for a constant "
            "rate; rely on the upper one."
        )
        return Choice(
            ConstantRate(data, tail), "constant-rate", {"constant": 1.0}, warnings=(said,)
        )
    mixture, weights = combine(data, tail)
    rough = f"The method is not back-tested on fewer than {constants.FEWEST_BACKTESTED} failures."
    warnings = (rough,) * (data.failures < constants.FEWEST_BACKTESTED)
    return Choice(mixture, "combined", weights, None, _SOURCES, (_GOES_ON,), warnings)


_SOURCES = (constants.MEASURED, constants.ASSUMED)
_NAMED = "a model is named"
_GOES_ON = "Testing and fixing go on much as they have, and no large change is made to the code."


def _why_no_prior(data: FailureData, prior: Prior) -> str:
    if data.failures >= constants.FEWEST_BACKTESTED and not too_few(data):
        return "there are enough failures to go by"
    return "" if prior.after(data.end) > 0 else "its profile has run its course"


def _named_models(
    data: FailureData, fitted: Sequence[tuple[GrowthModel, Curve]], options: FitOptions, tail: float
) -> Choice:
    distribution, weights = combine(data, tail, named_candidates(data, fitted, options))
    said = "Only the default combination's accuracy is measured. Leave out --model to get it."
    return Choice(distribution, "combined", weights, None, _SOURCES, (_GOES_ON,), (said,))


def _one_model(
    data: FailureData, estimate: PointEstimate, curve: Curve, options: FitOptions, tail: float
) -> Choice:
    limit = next((model for model in MODELS if model.name == estimate.limit), None)
    if limit is not None and (refit := fit_named(data, limit, options)).curve is not None:
        estimate, curve = refit, refit.curve
    name = estimate.limit or estimate.model
    warnings = [
        f"These answers assume that {name} is true. On real data, one model's bounds miss far "
        "more often than they should: leave out --model for bounds that hold."
    ]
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
