"""The Poisson-process models made of a distribution on the whole line, cut off at time 0."""

from dataclasses import replace

import numpy as np

from predict.formulas.arrays import Array
from predict.growth.models.base import Axis, stretch
from predict.growth.models.classic import LOG_B, LOG_LINEAR
from predict.growth.models.logs import (
    log_complement,
    log_normal_below,
    log_normal_density,
    log_normal_hazard,
    log_saturation,
)
from predict.growth.models.poisson import Parameter, PoissonModel

_FORMULA = "a (G(b t + c) - G(c)) / (1 - G(c)), G = "
_FAR = 20  # standard deviations, beyond which the tails need care
_STEEPNESS_AXIS = Axis(-14, 30, (-3, -1, 0, 0.7, 1.4, 2.1, 3, 4, 6))


def _normal_rate(t: Array, log_b: Array, c: Array) -> Array:
    x = np.exp(log_b) * t
    # Far above the mean, the density and the tail underflow together; their ratio does not.
    above = c > 0
    height = np.where(above, log_normal_hazard(c), log_normal_density(0 * c) - log_normal_below(-c))
    return log_b + height - (x + c * ~above) * (x + c * (1 + above)) / 2


def _normal_left(t: Array, log_b: Array, c: Array) -> Array:
    z, far = np.exp(log_b) * t + c, c > _FAR
    if far.any():
        exact = _normal_rate(t, log_b, c) - log_b - log_normal_hazard(z)
        if far.all():
            return np.minimum(exact, 0)
    plain = log_normal_below(-z) - log_normal_below(-c)
    return np.minimum(np.where(far, exact, plain) if far.any() else plain, 0)


def _normal_mean(t: Array, log_b: Array, c: Array) -> Array:
    found = log_complement(_normal_left(t, log_b, c))
    if (c < -_FAR).any():
        below = log_normal_below(np.exp(log_b) * t + c)
        found = np.where(c < -_FAR, below + log_complement(log_normal_below(c) - below), found)
    return np.where(t > 0, found, -np.inf)


TRUNCATED_NORMAL = PoissonModel(
    name="truncated-normal",
    formula=_FORMULA + "Phi",
    suits="either",
    assumptions="A finite number of defects, found at a rate that follows part of a bell curve.",
    reference="Okamura, Dohi and Osaki (2013)",
    shape=(LOG_B, Parameter("c", "signed")),
    log_mean=_normal_mean,
    log_rate=_normal_rate,
    log_left=_normal_left,
    axes=(
        replace(_STEEPNESS_AXIS, low=-7),
        Axis(-120, 120, (-24, -14, -8, -4, -1.5, 0.5, 2.5, 5, 8, 12, 18)),
    ),
    place=lambda log_b, slope: (log_b, -stretch(slope) / np.exp(log_b)),
    limits=(LOG_LINEAR,),
    narrows=True,
    takes_zero=True,
)


def _gompertz_left(t: Array, log_b: Array, c: Array) -> Array:
    return log_saturation(-np.exp(log_b) * t - c) - log_saturation(-c)


def _gompertz_mean(t: Array, log_b: Array, c: Array) -> Array:
    x = np.exp(log_b) * t
    early = log_saturation(np.log(-np.expm1(-x)) - c) - np.exp(-x - c) - log_saturation(-c)
    left = _gompertz_left(t, log_b, c)
    return np.where(left < -1, np.log1p(-np.exp(left)), early)


def _gompertz_rate(t: Array, log_b: Array, c: Array) -> Array:
    z = np.exp(log_b) * t + c
    result: Array = log_b - z - np.exp(-z) - log_saturation(-c)
    return result


GOMPERTZ = replace(
    TRUNCATED_NORMAL,
    name="gompertz",
    formula=_FORMULA + "exp(-exp(-z))",
    assumptions="A finite number of defects, found at a rate that rises fast and falls slowly.",
    reference="Ohishi, Okamura and Dohi (2009)",
    log_mean=_gompertz_mean,
    log_rate=_gompertz_rate,
    log_left=_gompertz_left,
    axes=(_STEEPNESS_AXIS, Axis(-10, 60, (-3, -1, 0, 1, 2, 3, 4, 5.5, 7.5, 10))),
    place=lambda log_b, rise: (log_b, log_b - stretch(rise)),
)


def _gumbel_log_hazard(t: Array, log_b: Array, c: Array) -> Array:
    """The logarithm of the cumulative hazard."""
    x = np.exp(log_b) * t
    result: Array = c + x + np.log(-np.expm1(-x))
    return result


TRUNCATED_GUMBEL_MIN = replace(
    TRUNCATED_NORMAL,
    name="truncated-gumbel-min",
    formula=_FORMULA + "1 - exp(-exp(z))",
    assumptions="A finite number of defects, found at a rate that rises slowly and falls fast.",
    reference="Ohishi, Okamura and Dohi (2009)",
    log_mean=lambda t, *shape: log_saturation(_gumbel_log_hazard(t, *shape)),
    log_rate=lambda t, log_b, c: (
        log_b + c + np.exp(log_b) * t - np.exp(_gumbel_log_hazard(t, log_b, c))
    ),
    log_left=lambda t, *shape: -np.exp(_gumbel_log_hazard(t, *shape)),
    axes=(_STEEPNESS_AXIS, Axis(-60, 12, (-10, -7, -4.5, -3, -1.8, -0.8, 0, 0.8, 1.7, 3, 5))),
    place=lambda log_b, fall: (log_b, stretch(fall) - log_b),
)
