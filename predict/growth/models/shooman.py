"""Shooman's models: the intensity is k (E - C(t)), with C a curve of the defects removed.

C is fitted first, by least squares. Where it ends above the fixes really made, the present and the
future go by the real ones: a fix that was never made must not improve the software.

References
----------
Shooman (2002), Reliability of Computer Systems and Networks, chapter 5.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from predict.errors import InputError
from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.estimation.criteria import Distance
from predict.growth.estimation.search import optimise
from predict.growth.models.base import (
    CustomModel,
    Family,
    Given,
    NoEstimateError,
    PickledByName,
    Shape,
    log_given,
)
from predict.growth.models.classic import CONSTANT, GOEL_OKUMOTO
from predict.growth.models.gaps import SURPLUS_AXIS
from predict.growth.models.poisson import PoissonModel
from predict.growth.options import FitOptions, require_positive

_WORTH_A_NOTE = 0.5  # fixes
_MISFIT = 0.1  # the share of the fixes by which the removal curve may overshoot them
_RECURRING = 4  # with more failures than this for each fix, the same defects are failing again


@dataclass(frozen=True)
class _Removal(PickledByName):
    """A removal curve; its functions take the time or the count, then its parameters."""

    form: str
    formula: str
    names: tuple[str, ...]
    fitted_as: PoissonModel
    named: Callable[..., tuple[float, ...]]  # from the parameters of `fitted_as`
    removed: Callable[..., Array]
    integral: Callable[..., Array]
    time_to: Callable[..., Array]  # NaN if the count is never reached


def _ramp(x: Array) -> Array:
    held: Array = np.minimum(x, 1)
    return held * (2 - held)


def _exponential_integral(t: Array, total: float, alpha: float) -> Array:
    return total * (t + np.expm1(-alpha * t) / alpha)


def _linear_integral(t: Array, rate: float, t0: float) -> Array:
    held: Array = np.minimum(t, t0)
    return rate * (held**2 * (1 / 2 - held / (6 * t0)) + t0 / 2 * (t - held))


_CONSTANT = _Removal(
    "constant",
    "rho t",
    ("rho",),
    CONSTANT,
    named=lambda a: (a,),
    removed=lambda t, rho: rho * t,
    integral=lambda t, rho: rho * t * t / 2,
    time_to=lambda count, rho: count / rho,
)
_RAMP = replace(GOEL_OKUMOTO, log_mean=lambda t, log_b: np.log(_ramp(np.exp(log_b) * t)), also=None)
_LINEAR = _Removal(
    "linear",
    "K t (1 - t / (2 t0)), held after t0",
    ("K", "t0"),
    _RAMP,
    named=lambda a, b: (2 * a * b, 1 / b),
    removed=lambda t, rate, t0: rate * t0 / 2 * _ramp(t / t0),
    integral=_linear_integral,
    time_to=lambda count, rate, t0: t0 * (1 - np.sqrt(1 - 2 * count / (rate * t0))),
)
_EXPONENTIAL = _Removal(
    "exponential",
    "A (1 - exp(-alpha t))",
    ("A", "alpha"),
    replace(GOEL_OKUMOTO, also=None),
    named=lambda a, b: (a, b),
    removed=lambda t, total, alpha: -total * np.expm1(-alpha * t),
    integral=_exponential_integral,
    time_to=lambda count, total, alpha: -np.log1p(-count / total) / alpha,
)


class _Shooman(Family):
    """The shape is E - C at the end of observation."""

    axes = (replace(SURPLUS_AXIS, closed="The best fit lies on the edge where E is C at the end."),)

    def __init__(self, data: FailureData, removal: _Removal, values: tuple[float, ...]) -> None:
        self.data, self.removal, self.values = data, removal, values
        self.name = f"shooman-{removal.form}"
        self._removed = float(removal.removed(np.array(data.end), *values))
        source = "failures" if data.fixed is None else "fixed column"
        self.notes: tuple[str, ...] = (
            f"The removal curve is fitted to the {source}, and the bounds take it as exact. "
            "This form is not checked against Shooman's papers.",
        )
        self._found = data.failures if data.rows else self._removed
        made = self._found if data.fixed is None else float(data.fixed[-1])
        if self._found > _RECURRING * made:
            self._found = made
        self._not_made = max(self._removed - made, 0.0)
        if self._found < data.failures:
            self.notes += (
                f"With {data.failures:g} failures for {made:g} fixes, it takes each defect to fail "
                "again until it is fixed, and counts only the fixed ones as found.",
            )
        if self._not_made > _WORTH_A_NOTE:
            self.notes += (
                f"That curve ends at {self._removed:.4g} fixes, but {made:g} were made, so the "
                f"present intensity is k (E - {made:g}).",
            )
        if self._not_made > max(_MISFIT * made, _WORTH_A_NOTE):
            self.doubts = (
                f"The removal curve of {self.name} does not follow the fixes: it ends at "
                f"{self._removed:.4g}, and {made:g} were made. That misfit is part of its MTTF and "
                "of its remaining defects, so use another model.",
            )

    @property
    def size(self) -> int:
        return 1 + len(self.values)  # k absorbs the height of the removal curve

    def found(self) -> float:
        return self._found

    def total(self, log_scale: Array, shape: Shape) -> Array:
        return self._removed + shape[0]

    def limits(self) -> Sequence[Family]:
        return [CONSTANT.family(self.data)]

    def shape(self, *x: Array) -> Shape:
        return (self._removed * np.exp(x[0]),)

    def _backlog(self, t: Array) -> Array:
        return self._removed - self.removal.removed(t, *self.values)

    def _backlog_integral(self, t: Array) -> Array:
        return self._removed * t - self.removal.integral(t, *self.values)

    def likelihood_terms(self, shape: Shape) -> tuple[Array, Array]:
        data, seen = self.data, self.data.counts > 0
        if data.kind == "times":
            logs = self.log_rate(data.times, shape)
        else:
            backlog = np.maximum(np.diff(self._backlog_integral(data.times), prepend=0.0), 0)
            logs = np.log(shape[0] * data.gaps[seen] + backlog[seen])
        terms = (logs * data.counts[seen]).sum(axis=-1, keepdims=True)
        return terms, self.log_cumulative(np.array([data.end]), shape)

    def log_cumulative(self, t: Array, shape: Shape) -> Array:
        return np.log(shape[0] * t + self._backlog_integral(t))

    def log_rate(self, t: Array, shape: Shape) -> Array:
        return np.log(np.maximum(shape[0] + self._backlog(t), 0))

    def log_present(self, log_scale: Array, shape: Shape) -> Array:
        return log_scale + np.log(shape[0] + self._not_made)

    def log_remaining(self, log_scale: Array, shape: Shape) -> Array:
        return np.log(np.maximum(shape[0] + (self._removed - self.found()), 0))

    def ahead(self, h: Array, log_scale: Array, shape: Shape) -> tuple[Array, Array]:
        end, shape = np.array([self.data.end]), (shape[0] + self._not_made,)
        clean = np.maximum(self.removal.time_to(self._removed + shape[0], *self.values), end)
        t = np.fmin(end + h, clean)
        more = shape[0] * (t - end) + self._backlog_integral(t) - self._backlog_integral(end)
        rate = np.exp(log_scale + self.log_rate(end + h, shape))
        return np.exp(log_scale) * np.maximum(more, 0), rate

    def parameters(self, log_scale: Array, shape: Shape) -> dict[str, Array]:
        curve = zip(self.removal.names, self.values, strict=True)
        named = {"k": np.exp(log_scale), "E": self._removed + shape[0]}
        return named | {name: np.full_like(shape[0], value) for name, value in curve}


def _fit_removal(removal: _Removal, data: FailureData) -> Family:
    fixes = data if data.fixed is None else replace(data, counts=np.diff(data.fixed, prepend=0.0))
    if fixes.failures <= 0 or data.times[-1] <= 0:
        raise NoEstimateError("too-few-data", "No defect is fixed yet: there is no removal curve.")
    best = optimise(removal.fitted_as.family(fixes), partial(Distance, options=FitOptions("ls")))
    if best.verdict == "limit":
        family = _fit_removal(_CONSTANT, data)
        family.is_limit = True
        return family
    if best.verdict != "found":
        raise NoEstimateError(
            "no-finite-estimate",
            "The fixes all come at the start, so they give no removal curve. "
            "Record them in shorter intervals, or use another model.",
        )
    return _Shooman(data, removal, removal.named(*best.curve.parameters.values()))


def _model(removal: _Removal) -> CustomModel:
    def known(values: Mapping[str, float], state: FailureData) -> Given:
        curve = tuple(require_positive(values[name], f"parameter {name}") for name in removal.names)
        family = _Shooman(state, removal, curve)
        if values["E"] < family.found() and not math.isclose(
            values["E"], family.found(), rel_tol=1e-5
        ):
            raise InputError(
                f"E must be at least the {family.found():g} defects removed by then.",
                "parameter E",
            )
        return family, log_given(values, "k"), (max(values["E"] - family.found(), 0.0),)

    return CustomModel(
        name=f"shooman-{removal.form}",
        formula=f"intensity k (E - C), C = {removal.formula}",
        suits="falling",
        assumptions="The intensity is proportional to the defects not yet fixed. "
        "So it can only fall: for a rate that rises first, fit from its peak with --first. "
        "The form is not checked against Shooman's papers.",
        by_hand="medium" if removal is _CONSTANT else "high",
        reference="Shooman (2002)",
        names=("k", "E", *removal.names),
        family=lambda data, options: _fit_removal(removal, data),
        known=known,
        by_count=False,
    )


# Each is a constant of the module, because that is how a model is pickled.
SHOOMAN_CONSTANT, SHOOMAN_LINEAR, SHOOMAN_EXPONENTIAL = SHOOMAN = tuple(
    _model(removal) for removal in (_CONSTANT, _LINEAR, _EXPONENTIAL)
)
