"""Step 6: restore time and availability."""

import math
from collections.abc import Sequence

import numpy as np

from predict.formulas.arrays import Array, Values


def mean_restore_hours(hours: Sequence[float], weights: Sequence[float]) -> float:
    """MTSWR: the weighted mean of the restore times."""
    return math.fsum(h * w for h, w in zip(hours, weights, strict=True)) / math.fsum(weights)


def availability(down_per_up_hour: Values) -> Array:
    """MTTCF / (MTTCF + MTSWR), from MTSWR / MTTCF, which adds up over components."""
    return np.asarray(1 / (1 + down_per_up_hour))


def unavailability(down_per_up_hour: Values) -> Array:
    """One minus the availability, with all its digits."""
    return np.asarray(down_per_up_hour / (1 + down_per_up_hour))


def down_per_up_hour(rate_per_hour: Values, repair_hours: Values, quantity: Values = 1) -> Array:
    """Rate x repair time. For n like units in series at the joint rate: (1 + that / n)^n - 1."""
    ratio = rate_per_hour * repair_hours
    if np.all(quantity == 1):
        return np.asarray(ratio)
    return np.asarray(np.expm1(np.minimum(quantity * np.log1p(ratio / quantity), 700)))
