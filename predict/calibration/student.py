"""Student's t distribution, without the cost of importing scipy, which `run` must avoid."""

import math
from functools import lru_cache

import numpy as np


def central_probability(t: float, freedom: int) -> float:
    """P(|T| < t), by the finite series that whole degrees of freedom allow.

    Abramowitz and Stegun (1964), Handbook of Mathematical Functions, 26.7.3 and 26.7.4.
    """
    angle = math.atan(abs(t) / math.sqrt(freedom))
    odd = freedom % 2
    steps = np.arange(2 + odd, freedom, 2)
    series = 1 + float(np.cumprod((steps - 1) / steps * math.cos(angle) ** 2).sum())
    if not odd:
        return math.sin(angle) * series
    return (angle + (math.sin(2 * angle) / 2 * series if freedom > 1 else 0)) * 2 / math.pi


@lru_cache(maxsize=256)
def central_quantile(probability: float, freedom: int) -> float:
    """The t for which P(|T| < t) is `probability`."""
    low, high = 0.0, math.pi / 2
    for _ in range(48):
        angle = (low + high) / 2
        if central_probability(math.tan(angle), freedom) < probability:
            low = angle
        else:
            high = angle
    return math.tan((low + high) / 2)
