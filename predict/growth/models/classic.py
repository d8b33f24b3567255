"""The Poisson-process models with at most one shape parameter."""

from dataclasses import replace

import numpy as np

from predict.formulas.arrays import Array
from predict.growth.models.base import Axis, stretch
from predict.growth.models.logs import log_complement, log_saturation, softplus
from predict.growth.models.poisson import Parameter, PoissonModel

LOG_B = Parameter("b", "log", per_time=True)
RATE_AXIS = Axis(-18, 40, (-4, -2, -1, 0, 0.7, 1.4, 2.1, 3, 4, 6, 9, 13))
WIDE_RATE_AXIS = Axis(-9, 23, (-4, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12))  # for `stretch`
POWER_AXIS = Axis(-14, 14, (-3, -1.5, -0.7, 0, 0.5, 1, 2, 3.5))


def log_power(t: Array, exponent: Array) -> Array:
    """ln(t ** exponent), with 0 ** 0 = 1."""
    logs = exponent * np.log(t)
    return logs if exponent.all() else np.where(exponent == 0, 0.0, logs)


CONSTANT = PoissonModel(
    name="constant",
    formula="a t",
    suits="steady",
    assumptions="Nothing changes: failures come at one rate.",
    reference="Cox and Lewis (1966)",
    log_mean=np.log,
    log_rate=np.zeros_like,
    takes_zero=True,
)

_SQUARE = replace(
    CONSTANT,
    name="a power-law with c = 2",
    log_mean=lambda t: 2 * np.log(t),
    log_rate=lambda t: np.log(2 * t),
)

GOEL_OKUMOTO = PoissonModel(
    name="goel-okumoto",
    aliases=("musa-basic", "nhpp", "exponential"),
    formula="a (1 - exp(-b t))",
    suits="falling",
    assumptions="A finite number of defects, all equally easy to find and fixed at once.",
    by_hand="low",
    reference="Goel and Okumoto (1979); Musa (1975)",
    shape=(LOG_B,),
    log_mean=lambda t, log_b: log_complement(-np.exp(log_b) * t),
    log_rate=lambda t, log_b: log_b - np.exp(log_b) * t,
    log_left=lambda t, log_b: -np.exp(log_b) * t,
    axes=(RATE_AXIS,),
    limits=(CONSTANT,),
    also=lambda a, b: {"nu0": a, "lambda0": a * b},
    takes_zero=True,
)

MUSA_OKUMOTO = PoissonModel(
    name="musa-okumoto",
    aliases=("logarithmic",),
    formula="a ln(1 + b t)",
    suits="falling",
    assumptions="Early fixes help most: each failure lowers the rate by the same factor.",
    reference="Musa and Okumoto (1984)",
    shape=(LOG_B,),
    log_mean=lambda t, log_b: np.log(softplus(log_b + np.log(t))),
    log_rate=lambda t, log_b: log_b - softplus(log_b + np.log(t)),
    axes=(replace(WIDE_RATE_AXIS, high=60),),
    place=lambda x: (stretch(x),),
    limits=(CONSTANT,),
    also=lambda a, b: {"lambda0": a * b, "theta": 1 / a},
)


def _delayed_left(t: Array, log_b: Array) -> Array:
    x = np.exp(log_b) * t
    # ln(1 + x) - x cancels for small x; with u = x / (2 + x), its series does not.
    u = x / (2 + x)
    series = -x * u + 2 * u**3 * (1 / 3 + u * u * (1 / 5 + u * u / 7))
    return np.where(x < 0.02, series, np.log1p(x) - x)


DELAYED_S = PoissonModel(
    name="delayed-s",
    aliases=("yamada",),
    formula="a (1 - (1 + b t) exp(-b t))",
    suits="peaked",
    assumptions="A finite number of defects; each is first seen and then, later, isolated.",
    reference="Yamada, Ohba and Osaki (1983)",
    shape=(LOG_B,),
    log_mean=lambda t, log_b: log_complement(_delayed_left(t, log_b)),
    log_rate=lambda t, log_b: 2 * log_b + np.log(t) - np.exp(log_b) * t,
    log_left=_delayed_left,
    axes=(RATE_AXIS,),
    limits=(_SQUARE,),
)

RAYLEIGH = PoissonModel(
    name="rayleigh",
    formula="a (1 - exp(-(b t)^2))",
    suits="peaked",
    assumptions="A finite number of defects, found by an effort that builds up steadily.",
    by_hand="low",
    reference="Putnam (1978); Kan (2002)",
    shape=(LOG_B,),
    log_mean=lambda t, log_b: log_saturation(2 * (log_b + np.log(t))),
    log_rate=lambda t, log_b: 2 * log_b + np.log(2 * t) - (np.exp(log_b) * t) ** 2,
    log_left=lambda t, log_b: -((np.exp(log_b) * t) ** 2),
    axes=(replace(RATE_AXIS, low=-10),),
    limits=(_SQUARE,),
    also=lambda a, b: {"peak": 1 / (b * np.sqrt(2))},
)

POWER_LAW = PoissonModel(
    name="power-law",
    aliases=("crow-amsaa", "duane"),
    formula="a t^c",
    suits="monotone",
    assumptions="The rate is a power of time: it falls if c < 1 and rises if c > 1.",
    by_hand="low",
    reference="Duane (1964); Crow (1974)",
    shape=(Parameter("c"),),
    log_mean=lambda t, c: c * np.log(t),
    log_rate=lambda t, c: np.log(c) + log_power(t, c - 1),
    axes=(POWER_AXIS,),
    place=lambda x: (np.exp(x),),
)


def _log_linear_mean(t: Array, b: Array) -> Array:
    size = np.abs(b)
    curved = np.maximum(b, 0) * t + np.log(-np.expm1(-size * t) / size)
    return np.where(size > 0, curved, np.log(t))


LOG_LINEAR = PoissonModel(
    name="log-linear",
    aliases=("cox-lewis",),
    formula="a (exp(b t) - 1) / b",
    suits="monotone",
    assumptions="The rate changes by the same factor in each unit of time.",
    reference="Cox and Lewis (1966)",
    shape=(Parameter("b", "signed", per_time=True),),
    log_mean=_log_linear_mean,
    log_rate=lambda t, b: b * t,
    log_between=lambda start, stop, b: b * start + _log_linear_mean(stop - start, b),
    axes=(Axis(-160, 80, (-50, -30, -20, -12, -8, -5, -3, -1, 1, 3, 6, 10, 16)),),
    place=lambda x: (stretch(x),),
    takes_zero=True,
)
