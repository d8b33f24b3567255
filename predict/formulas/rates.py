"""Steps 5 and 7: failure rates, mean times and mission reliability."""

import numpy as np

from predict.formulas.arrays import Array, Values

HOURS_PER_FPMH = 1e6
HOURS_PER_FIT = 1e9


def failure_rate(failures: Values, operating_hours: Values) -> Array:
    """Failures per operating hour. NaN where nothing operates."""
    return np.asarray(failures / np.where(np.asarray(operating_hours) > 0, operating_hours, np.nan))


def mean_time(rate_per_hour: Values) -> Array:
    """MTTF from the failure rate, MTTCF from the critical one. Infinite at a rate of 0."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(np.divide(1.0, rate_per_hour))


def mission_reliability(critical_rate_per_hour: Values, mission_hours: float) -> Array:
    """Probability of finishing one mission without a critical failure."""
    return np.asarray(np.exp(-mission_hours * critical_rate_per_hour))


def mission_unreliability(rate_per_hour: Values, mission_hours: float) -> Array:
    """One minus the mission reliability, with all its digits."""
    return np.asarray(-np.expm1(-mission_hours * rate_per_hour))
