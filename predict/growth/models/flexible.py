"""The Poisson-process models with two shape parameters.

Each is searched in coordinates in which its limits lie straight along an axis.
"""

from dataclasses import replace

import numpy as np

from predict.formulas.arrays import Array
from predict.growth.models.base import Axis, Shape, stretch
from predict.growth.models.classic import (
    GOEL_OKUMOTO,
    LOG_B,
    LOG_LINEAR,
    MUSA_OKUMOTO,
    POWER_AXIS,
    POWER_LAW,
    RATE_AXIS,
    WIDE_RATE_AXIS,
    log_power,
)
from predict.growth.models.logs import (
    log_complement,
    log_gamma_above,
    log_gamma_below,
    log_gamma_function,
    log_normal_below,
    log_normal_density,
    log_saturation,
    softplus,
)
from predict.growth.models.poisson import Parameter, PoissonModel

_B_AND_C = (LOG_B, Parameter("c"))
_REACH_AXIS = Axis(-10, 60, (-4, -2, -0.7, 0.5, 1.5, 2.5, 4, 6, 9))  # c ln(b T), stretched


def _by_reach(reach: Array, log_c: Array) -> Shape:
    return stretch(reach) / np.exp(log_c), np.exp(log_c)


def _log_slope(t: Array, log_b: Array, c: Array) -> Array:
    """The logarithm of the derivative of (b t)^c."""
    return np.log(c) + c * log_b + log_power(t, c - 1)


WEIBULL = PoissonModel(
    name="weibull",
    formula="a (1 - exp(-(b t)^c))",
    suits="either",
    assumptions="A finite number of defects, whose chance of showing is a power of time.",
    reference="Goel (1985)",
    shape=_B_AND_C,
    log_mean=lambda t, log_b, c: log_saturation(c * (log_b + np.log(t))),
    log_rate=lambda t, log_b, c: _log_slope(t, log_b, c) - np.exp(c * (log_b + np.log(t))),
    log_left=lambda t, log_b, c: -np.exp(c * (log_b + np.log(t))),
    axes=(_REACH_AXIS, POWER_AXIS),
    place=_by_reach,
    limits=(POWER_LAW,),
    narrows=True,
)

LOG_LOGISTIC = PoissonModel(
    name="log-logistic",
    formula="a (b t)^c / (1 + (b t)^c)",
    suits="either",
    assumptions="A finite number of defects, of which the last take very long to find.",
    reference="Gokhale and Trivedi (1998)",
    shape=_B_AND_C,
    log_mean=lambda t, log_b, c: -softplus(-c * (log_b + np.log(t))),
    log_rate=lambda t, log_b, c: _log_slope(t, log_b, c) - 2 * softplus(c * (log_b + np.log(t))),
    log_left=lambda t, log_b, c: -softplus(c * (log_b + np.log(t))),
    axes=(_REACH_AXIS, POWER_AXIS),
    place=_by_reach,
    limits=(POWER_LAW,),
    narrows=True,
)


def _gamma_rate(t: Array, log_b: Array, c: Array) -> Array:
    if (c < 1000).all():
        return c * log_b + log_power(t, c - 1) - np.exp(log_b) * t - log_gamma_function(c)
    # Measured from the mean, and with Stirling's series, no large terms cancel.
    z = log_b + np.log(t / c)
    stirling = np.log(c / (2 * np.pi)) / 2 - 1 / (12 * c) + 1 / (360 * c**3)
    height = np.where(c < 1000, c * np.log(c) - c - log_gamma_function(c), stirling)
    return np.where(t > 0, c * (z - np.expm1(z)) + height - np.log(t), -np.inf)


GAMMA = PoissonModel(
    name="gamma",
    formula="a P(c, b t)",
    suits="either",
    assumptions="A finite number of defects, each found in c stages; P is the gamma distribution.",
    reference="Okamura and Dohi (2013)",
    shape=_B_AND_C,
    log_mean=lambda t, log_b, c: log_gamma_below(c, log_b + np.log(t)),
    log_rate=_gamma_rate,
    log_left=lambda t, log_b, c: log_gamma_above(c, log_b + np.log(t)),
    axes=(
        replace(RATE_AXIS, starts=(-3, -1, -0.3, 0.3, 0.8, 1.5, 2.3, 3.5, 6)),
        replace(POWER_AXIS, high=24),
    ),
    place=lambda pace, log_c: (pace + softplus(log_c), np.exp(log_c)),
    limits=(POWER_LAW,),
    narrows=True,
)


def _lognormal_rate(t: Array, log_b: Array, c: Array) -> Array:
    log_t = np.log(t)
    return np.where(t > 0, log_normal_density((log_b + log_t) / c) - np.log(c) - log_t, -np.inf)


LOGNORMAL = PoissonModel(
    name="lognormal",
    formula="a Phi(ln(b t) / c)",
    suits="either",
    assumptions="A finite number of defects, whose times to discovery are lognormal.",
    reference="Okamura, Dohi and Osaki (2013)",
    shape=_B_AND_C,
    log_mean=lambda t, log_b, c: log_normal_below((log_b + np.log(t)) / c),
    log_rate=_lognormal_rate,
    log_left=lambda t, log_b, c: log_normal_below(-(log_b + np.log(t)) / c),
    axes=(
        Axis(-100, 60, (-16, -9, -5, -2, -0.7, -0.2, 0.2, 0.6, 1.2, 2.5, 6)),
        Axis(-12, 8, (-2.5, -1.2, -0.5, 0, 0.5, 1, 1.7, 2.5)),
    ),
    place=lambda slope, log_c: (-stretch(slope) * np.exp(2 * log_c), np.exp(log_c)),
    limits=(POWER_LAW,),
    narrows=True,
)


def _frechet_rate(t: Array, log_b: Array, c: Array) -> Array:
    z = -c * (log_b + np.log(t))
    return np.where(t > 0, np.log(c / t) + z - np.exp(z), -np.inf)


FRECHET = PoissonModel(
    name="frechet",
    formula="a exp(-(b t)^-c)",
    suits="either",
    assumptions="A finite number of defects, with a slow start and a very long tail.",
    reference="Ohishi, Okamura and Dohi (2009)",
    shape=_B_AND_C,
    log_mean=lambda t, log_b, c: -np.exp(-c * (log_b + np.log(t))),
    log_rate=_frechet_rate,
    log_left=lambda t, log_b, c: log_saturation(-c * (log_b + np.log(t))),
    axes=(
        Axis(-60, 10, (-9, -6, -4, -2.5, -1.5, -0.8, 0, 0.8, 2)),
        Axis(-12, 14, (-4, -2.5, -1.7, -1, -0.3, 0.4, 1.2, 2.5)),
    ),
    place=lambda slope, log_c: ((log_c - stretch(slope)) / np.exp(log_c), np.exp(log_c)),
    limits=(POWER_LAW,),
    narrows=True,
)

PARETO = PoissonModel(
    name="pareto",
    formula="a (1 - (1 + b t)^-c)",
    suits="falling",
    assumptions="A finite number of defects, some much easier to find than others.",
    reference="Littlewood (1984)",
    shape=_B_AND_C,
    log_mean=lambda t, log_b, c: log_complement(-c * softplus(log_b + np.log(t))),
    log_rate=lambda t, log_b, c: np.log(c) + log_b - (c + 1) * softplus(log_b + np.log(t)),
    log_left=lambda t, log_b, c: -c * softplus(log_b + np.log(t)),
    axes=(WIDE_RATE_AXIS, Axis(-20, 30, (-4, -2, -1, 0, 1, 2, 4))),
    place=lambda x, fall: (stretch(x), np.exp(fall + softplus(-stretch(x)))),
    limits=(GOEL_OKUMOTO, MUSA_OKUMOTO),
)

_HYPERBOLA = replace(
    MUSA_OKUMOTO,
    name="a log-logistic with c = 1",
    log_mean=lambda t, log_b: -softplus(-log_b - np.log(t)),
    log_rate=lambda t, log_b: log_b - 2 * softplus(log_b + np.log(t)),
    log_left=lambda t, log_b: -softplus(log_b + np.log(t)),
    also=None,
)


def _inflection_odds(t: Array, log_b: Array, log1p_c: Array) -> Array:
    """The logarithm of F / (1 - F), which is (exp(b t) - 1) / (1 + c)."""
    x = np.exp(log_b) * t
    result: Array = x + np.log(-np.expm1(-x)) - log1p_c
    return result


INFLECTION_S = PoissonModel(
    name="inflection-s",
    formula="a (1 - exp(-b t)) / (1 + c exp(-b t))",
    suits="either",
    assumptions="A finite number of defects, some of which hide others until they are fixed.",
    reference="Ohba (1984)",
    shape=(LOG_B, Parameter("c", "log1p")),
    log_mean=lambda t, *shape: -softplus(-_inflection_odds(t, *shape)),
    log_rate=lambda t, log_b, log1p_c: (
        log_b + np.exp(log_b) * t - log1p_c - 2 * softplus(_inflection_odds(t, log_b, log1p_c))
    ),
    log_left=lambda t, *shape: -softplus(_inflection_odds(t, *shape)),
    axes=(
        replace(RATE_AXIS, starts=(-3, -1, 0, 0.8, 1.5, 2.2, 3, 4, 6)),
        Axis(-12, 60, (-7, -5, -3.5, -2.2, -1, 0, 1, 2.5, 4.5, 7, 10)),
    ),
    place=lambda log_b, delay: (log_b, stretch(delay) + log_b),
    limits=(LOG_LINEAR, _HYPERBOLA),
    narrows=True,
)
