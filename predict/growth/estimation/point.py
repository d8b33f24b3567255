"""Fitting one model, with an honest status and no bounds."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.growth.curve import Curve
from predict.growth.estimation.criteria import Distance, Likelihood
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.estimation.hand_rules import by_hand
from predict.growth.estimation.schneidewind import fit_from_start
from predict.growth.estimation.search import Optimum, optimise
from predict.growth.models.base import Family, GrowthModel, NoEstimateError, UnsuitedError
from predict.growth.models.catalog import MODELS, model_named
from predict.growth.models.counts import SCHNEIDEWIND
from predict.growth.models.paced import Covariates, PacedFamily
from predict.growth.models.poisson import PoissonFamily, PoissonModel
from predict.growth.options import HAND_RULES, LIKELIHOOD_METHODS, FitOptions
from predict.names import option

_DEFAULTS = FitOptions()
_KINDS = {"times": "failure times or gaps", "counts": "counts per interval"}


def point_fit(
    data: FailureData, model: str | GrowthModel, options: FitOptions = _DEFAULTS
) -> PointEstimate:
    """One model's estimate. Raises UnsuitedError if it does not take such data.

    The conditional likelihood is the full one less the Poisson probability of the total n,
    whose logarithm is n ln n - n - ln n! at the maximum. Both give the same estimates.

    References
    ----------
    Musa, Iannino and Okumoto (1987), Software Reliability: Measurement, Prediction, Application,
    chapter 12.
    """
    model = model_named(model)
    if data.kind not in model.kinds:
        raise UnsuitedError(f"needs {_KINDS[model.kinds[0]]}, and these are {_KINDS[data.kind]}")
    if HAND_RULES.get(options.method, model.name) != model.name:
        raise UnsuitedError(
            f"has no {option('method', options.method)}, which is for {HAND_RULES[options.method]}"
        )
    if options.method in LIKELIHOOD_METHODS:
        remedy = f"Give the counts themselves, or fit them with {option('method', 'ls')}."
        data.require_whole_counts("a likelihood", remedy)
    if options.paced:
        require_poisson_process(model)
    if model is SCHNEIDEWIND:
        estimate = fit_from_start(data, options, lambda part: _guarded(part, model, options))
    else:
        estimate = _guarded(data, model, options)
    return _unless_below_found(estimate)


def require_poisson_process(model: GrowthModel) -> None:
    if not isinstance(model, PoissonModel):
        raise UnsuitedError("is no Poisson process, so it takes no covariate or change point")


def _unless_below_found(estimate: PointEstimate) -> PointEstimate:
    curve = estimate.curve
    if curve is None or (curve.remaining or 0) >= 0:
        return estimate
    remedy = "another model" if estimate.method in LIKELIHOOD_METHODS else "--method mle"
    note = (
        f"Its total is below the {curve.found:g} defects already found, so it is no usable "
        f"estimate of what remains. Use {remedy}."
    )
    return replace(
        estimate,
        status="no-finite-estimate",
        notes=(note,),
        curve=None,
        optimum=None,
        discarded_curve=curve,
    )


def _guarded(data: FailureData, model: GrowthModel, options: FitOptions) -> PointEstimate:
    try:
        with np.errstate(all="ignore"):
            return _fit(data, model, options)
    except NoEstimateError as error:
        return PointEstimate(model.name, options.method, error.status, (str(error),))
    except (InputError, UnsuitedError):
        raise
    except Exception as error:  # one model's failure must not disturb the others
        return PointEstimate(model.name, options.method, "failed", (breakdown_note(error),))


def breakdown_note(error: Exception) -> str:
    return f"The calculation broke down ({type(error).__name__}: {error}). Use another model."


def _fit(data: FailureData, model: GrowthModel, options: FitOptions) -> PointEstimate:
    _require_enough(data, 1)
    if options.method in HAND_RULES:
        return by_hand(data, options.method)
    family = model.on(data, options)
    if options.paced and isinstance(family, PoissonFamily):
        family = _paced(family, options)
    conditional = options.method == "conditional-mle"
    if conditional and not (isinstance(family, PoissonFamily) and family.scaled):
        raise UnsuitedError(f"has no conditional likelihood; use {option('method', 'mle')}")
    _require_enough(data, family.size)
    by_likelihood = options.method in LIKELIHOOD_METHODS
    if not by_likelihood and Distance(family, options).distinct_times < family.size:
        raise _too_few(family.size, "usable rows at distinct times")
    criterion = Likelihood if by_likelihood else partial(Distance, options=options)
    best = optimise(family, criterion, options.optimizer)
    if family.is_limit and best.verdict == "found":
        best = replace(best, verdict="limit")
    blank = PointEstimate(model.name, options.method, "ok", size=family.size)
    estimate = _describe(blank, family, best)
    objective = _objective(best)
    if not by_likelihood or objective is None:
        return replace(estimate, objective=objective)
    n = data.failures
    total_term = n * math.log(n) - n - math.lgamma(n + 1) if conditional else 0.0
    return replace(estimate, log_likelihood=-objective, objective=objective + total_term)


def _paced(plain: PoissonFamily, options: FitOptions) -> PacedFamily:
    family = PacedFamily(plain, Covariates.of(plain.data, options))
    if plain.data.rows <= family.size:
        raise _too_few(family.size + 1, "rows")
    family.covariates.require_estimable()
    return family


def _require_enough(data: FailureData, parameters: int) -> None:
    if data.failures < max(2, parameters) and (data.has_whole_counts or not data.failures):
        raise _too_few(max(2, parameters), "failures")
    if data.times.size < parameters:
        raise _too_few(parameters, "intervals")
    if data.end <= 0:
        raise NoEstimateError("too-few-data", "No time has passed. Give the end with --end.")


def _too_few(needed: int, what: str) -> NoEstimateError:
    note = f"It needs at least {needed} {what}. Test longer, then fit again."
    return NoEstimateError("too-few-data", note)


def _objective(best: Optimum) -> float | None:
    score = best.score
    if best.verdict == "degenerate" or (
        best.verdict == "unbounded" and _one_time(best.criterion.family)
    ):
        score = best.criterion.saturated() if isinstance(best.criterion, Likelihood) else math.nan
    if best.verdict == "unconverged" or not math.isfinite(score):
        return None
    return best.criterion.objective(score)


def _one_time(family: Family) -> bool:
    return np.unique(family.data.times[family.data.counts > 0]).size == 1


def _describe(blank: PointEstimate, family: Family, best: Optimum) -> PointEstimate:
    searched = best.criterion.family
    settled = best.verdict != "degenerate" and np.isfinite(best.score)
    if settled and isinstance(searched, PacedFamily) and (names := searched.diverging(best.x)):
        note = (
            f"The effect of {' and '.join(names)} grows without bound, as it does when no failure "
            "comes on one side of some value. Leave it out, or collect more data."
        )
        return replace(blank, status="no-finite-estimate", notes=(note,))
    if best.verdict == "found":
        return replace(blank, notes=family.notes + best.edges, curve=best.curve, optimum=best)
    if best.verdict == "unconverged" and not best.criterion.smooth and not family.data.counts.all():
        note = "So many intervals are empty that the best curve is 0. Use --on cumulative."
        return replace(blank, status="no-finite-estimate", notes=(note,))
    if best.verdict == "unconverged":
        note = "The search did not settle. Try --optimizer descending-mean, or another model."
        return replace(blank, status="failed", notes=(note,))
    blank = replace(blank, status="no-finite-estimate")
    if best.verdict == "limit":
        limit = best.criterion.family.name
        return replace(
            blank,
            notes=(_limit_note(limit, best.curve),),
            limit=limit,
            limit_curve=best.curve,
            limit_optimum=best,
        )
    if best.verdict == "degenerate" or _one_time(family):
        return replace(blank, notes=(_degenerate_note(family.data),))
    note = (
        "The fit keeps improving as a parameter runs off without bound, toward a curve with a "
        "jump in it. Use another model, or record the failures more finely."
    )
    return replace(blank, notes=(note,))


def _limit_note(limit: str, curve: Curve) -> str:
    if limit == "log-linear" and curve.parameters["b"] < 0:
        return "It tends to log-linear, here the same curve as goel-okumoto. Use that instead."
    if limit == "constant":
        return (
            "It tends to constant: the data show no growth of this kind. Use constant or "
            "power-law, fit from a later row with --first, or test longer."
        )
    if any(model.name == limit for model in MODELS):
        return f"It tends to {limit}. Use that model instead."
    return f"It tends to {limit}. Use another model, or test longer."


def _degenerate_note(data: FailureData) -> str:
    if data.kind == "times":
        return "All failures came at one time, so the curve tends to a step. Check the times."
    rows = np.flatnonzero(data.counts)
    where = "one interval" if rows.size == 1 else "two neighbouring intervals"
    return (
        f"All failures came in {'the first interval' if rows[-1] == 0 else where}, so the curve "
        "tends to a step. Count in shorter intervals, or give the failure times."
    )
