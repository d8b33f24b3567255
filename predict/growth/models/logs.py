"""Logarithms of probabilities that stay exact far into both tails."""

import math

import numpy as np

from predict.formulas.arrays import Array

_LOG_HALF = -math.log(2)
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_UNDERFLOW = 1e-280


def log_complement(log_p: Array) -> Array:
    """ln(1 - p) from ln p."""
    return np.where(log_p > _LOG_HALF, np.log(-np.expm1(log_p)), np.log1p(-np.exp(log_p)))


def log_saturation(z: Array) -> Array:
    """ln(1 - exp(-e^z))."""
    return np.where(z < -36, z, log_complement(-np.exp(z)))


def softplus(z: Array) -> Array:
    """ln(1 + e^z); quicker than `logaddexp`."""
    result: Array = np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))
    return result


def log_normal_density(z: Array) -> Array:
    return -z * z / 2 - _LOG_ROOT_TWO_PI


def log_normal_below(z: Array) -> Array:
    from scipy.special import log_ndtr

    result: Array = log_ndtr(z)
    return result


def log_normal_hazard(z: Array) -> Array:
    """The logarithm of the normal density over the tail above z."""
    from scipy.special import erfcx

    return np.where(
        z > -20, -np.log(erfcx(z / math.sqrt(2)) * math.sqrt(math.pi / 2)), log_normal_density(z)
    )


def log_gamma_function(c: Array) -> Array:
    from scipy.special import gammaln

    result: Array = gammaln(c)
    return result


def log_gamma_below(c: Array, log_x: Array) -> Array:
    """ln P(c, x), the regularised lower incomplete gamma function."""
    from scipy.special import gammainc, gammaincc, hyp1f1

    c, log_x = np.broadcast_arrays(c, log_x)
    x = np.exp(log_x)
    result = np.empty(x.shape)
    upper = x > c + 1
    result[upper] = np.log1p(-gammaincc(c[upper], x[upper]))
    result[~upper] = np.log(gammainc(c[~upper], x[~upper]))
    lost = (result < math.log(_UNDERFLOW)) & (log_x > -np.inf)
    if lost.any():
        c, x = c[lost], x[lost]
        series = np.log(hyp1f1(1.0, c + 1, x))
        result[lost] = c * log_x[lost] - x - log_gamma_function(c + 1) + series
    return result


def log_gamma_above(c: Array, log_x: Array) -> Array:
    """ln(1 - P(c, x))."""
    from scipy.special import gammaincc

    x = np.exp(log_x)
    tail = gammaincc(c, x)
    fraction = x + 1 - c + (c - 1) / (x + 3 - c + 2 * (c - 2) / (x + 5 - c))
    far = c * log_x - x - log_gamma_function(c) - np.log(fraction)
    return np.asarray(np.where(tail > _UNDERFLOW, np.log(tail), far))
