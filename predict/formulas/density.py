"""Step 2: a density in one phase gives the density in the other."""

from collections.abc import Mapping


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
