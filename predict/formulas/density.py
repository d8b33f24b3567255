"""Step 2: from a density in one phase to the other, and from several methods to one."""

import math
import statistics
from collections.abc import Mapping, Sequence


def testing_and_fielded(densities: Mapping[str, float], efficiency: float) -> tuple[float, float]:
    """Both densities, where testing finds the share `efficiency` of the defects at its start."""
    if "testing" in densities and "fielded" in densities:
        return densities["testing"], densities["fielded"]
    if "testing" in densities:
        return densities["testing"], densities["testing"] * (1 - efficiency) / efficiency
    if "fielded" in densities:
        return densities["fielded"] * efficiency / (1 - efficiency), densities["fielded"]
    start = densities["start_of_test"]
    return efficiency * start, (1 - efficiency) * start


def combined(densities: Sequence[float], sigmas: Sequence[float]) -> tuple[float, float]:
    """The geometric mean of several methods' densities, and the sigma of its logarithm.

    The variance is the methods' mean variance, not reduced, since their errors are not
    independent; or the sample variance between their logarithms, where that is larger.
    """
    logs = [math.log(density) for density in densities]
    within = statistics.fmean(sigma**2 for sigma in sigmas)
    between = statistics.variance(logs) if len(logs) > 1 else 0.0
    return math.exp(statistics.fmean(logs)), math.sqrt(max(within, between))
