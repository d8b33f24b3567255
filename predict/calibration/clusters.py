"""The percentiles of an organisation's own densities."""

import numpy as np

from predict.catalog.survey import Cluster
from predict.formulas.arrays import Array

_PERCENTILES = {
    "world-class": 3,
    "very-good": 10,
    "good": 25,
    "average": 50,
    "fair": 75,
    "poor": 90,
    "ugly": 97,
}


def clusters_of(densities: Array) -> tuple[Cluster, ...]:
    """The usual seven percentiles, without those that so few projects cannot show."""
    least = 100 / (len(densities) + 1)
    return tuple(
        Cluster(
            name=name,
            percentile=percentile,
            # The k-th of n projects is at the percentile k / (n + 1) of those to come.
            density=float(np.percentile(densities, percentile, method="weibull")),
        )
        for name, percentile in _PERCENTILES.items()
        if least <= percentile <= 100 - least
    )
