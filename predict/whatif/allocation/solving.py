"""The common factor on the blocks' relative rates at which a demand is just met."""

import math
from collections.abc import Callable

import numpy as np

from predict.formulas.arrays import Array
from predict.pipeline.metrics import as_rate
from predict.pipeline.requirement import Demand

# A block that may fail this often, per hour, has no budget worth the name.
_HIGHEST_RATE = 1e6
_STEP = math.log(10)
_MOST_STEPS = 300
# So that rounding in the rates never leaves the requirement a hair short.
_INSIDE = 1e-12


def largest_factor(demand: Demand, value_at: Callable[[float], float], weights: Array) -> float:
    """The largest factor at which the demand is met; infinite if it is met at any.

    The demand must be met at the factor 0. The root is bracketed by powers of ten, and then found
    by Brent's method on the logarithms, in which a system's failure rate is nearly a straight line.

    References
    ----------
    Brent (1973), Algorithms for Minimization without Derivatives.
    """
    from scipy.optimize import brentq

    allowed = float(as_rate(demand.metric, demand.required))
    if not weights.any() or allowed == math.inf:
        return math.inf

    def excess(log_factor: float) -> float:
        rate = float(as_rate(demand.metric, value_at(math.exp(log_factor))))
        return math.log(min(max(rate / allowed, 1e-300), 1e300))

    highest = math.log(_HIGHEST_RATE / weights[weights > 0].min())
    low = math.log(1e-4 / weights.sum())
    for _ in range(_MOST_STEPS):
        if excess(low) <= 0:
            break
        low -= _STEP
    while excess(low + _STEP) <= 0:
        if (low := low + _STEP) > highest:
            return math.inf
    root = brentq(excess, low, low + _STEP, xtol=1e-14) - _INSIDE
    return float(np.exp(root))
