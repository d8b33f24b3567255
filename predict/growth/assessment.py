"""How closely a fitted curve retraces the data."""

import math
from functools import lru_cache

import numpy as np

from predict.failures.data import FailureData
from predict.formulas.arrays import Array
from predict.growth.curve import Curve

KS_LEVEL = 0.05
_DISPERSION_LEVEL = 0.05
_LARGE_SAMPLE = 1000


def residuals(curve: Curve, data: FailureData) -> Array:
    """The observed less the fitted cumulative failures at each row."""
    return np.cumsum(data.counts) - curve.cumulative(data.times)


def overdispersion(curve: Curve, data: FailureData) -> float:
    """The variance of counts over their fitted mean, if it is above 1 at the 5% level; else 1.

    It is Pearson's X^2 = sum (n - m)^2 / m, over its degrees of freedom.

    References
    ----------
    McCullagh and Nelder (1989), Generalized Linear Models, section 6.2.
    """
    from scipy.special import chdtri

    freedom = data.rows - curve.family.size
    if data.kind == "times" or freedom < 1:
        return 1.0
    expected = np.diff(curve.cumulative(data.times), prepend=0.0)
    # The floor keeps one stray failure in a spent interval from deciding it.
    pearson = float(((data.counts - expected) ** 2 / np.maximum(expected, 1.0)).sum())
    return pearson / freedom if pearson > chdtri(freedom, _DISPERSION_LEVEL) else 1.0


def kolmogorov_smirnov(curve: Curve, data: FailureData) -> tuple[float, float]:
    """The widest gap between the two cumulative curves, each ending at 1; its critical value.

    D = max |N(t) / n - mu(t) / mu(T)|. The critical value is conservative for a fitted curve.

    References
    ----------
    Massey (1951), The Kolmogorov-Smirnov test for goodness of fit.
    """
    used = data.times > curve.origin if curve.origin else np.ones(data.times.size, bool)
    counts = data.counts[used]
    with np.errstate(all="ignore"):
        fitted = curve.cumulative(np.append(data.times[used], data.end)) - curve.earlier
        gaps = np.cumsum(counts) / counts.sum() - fitted[:-1] / fitted[-1]
    if data.kind == "times":  # the observed curve is also one step lower just before each failure
        gaps = np.append(gaps, gaps - 1 / counts.size)
    # Fractional counts hide the number of failures; the textbooks then count the intervals.
    size = int(counts.sum()) if data.has_whole_counts else counts.size
    return float(np.abs(gaps).max()), ks_critical(size)


@lru_cache(maxsize=64)
def ks_critical(size: int) -> float:
    if size > _LARGE_SAMPLE:
        return math.sqrt(-math.log(KS_LEVEL / 2) / (2 * size)) - 1 / (6 * size)
    from scipy.special import smirnovi

    return float(smirnovi(size, KS_LEVEL / 2))
