"""The people that the defects call for."""

import numpy as np

from predict.formulas.arrays import Array


def staff_needed(work_hours: Array, hours_per_person_month: float) -> Array:
    return work_hours / hours_per_person_month


def backlog(defects: Array, fixes_per_month: float) -> Array:
    """Defects still open at the end of each month: max(0, last month's + new - capacity)."""
    surplus = np.cumsum(defects - fixes_per_month)
    return surplus - np.minimum(np.minimum.accumulate(surplus), 0)
