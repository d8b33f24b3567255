"""The defects that remain, from the default combination.

Members with no limit to their defects fit most data about as well as those with one, so the whole
combination's median leaps between a few and infinity. This estimate is conditional on a limit.
"""

import math
from collections.abc import Iterator

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.binning import BinnedCounts
from predict.forecasting.constants import DEFAULT_HORIZON
from predict.forecasting.mixture import Mixture
from predict.forecasting.predictive import Figure, poisson_quantiles
from predict.forecasting.refitting import earlier_curve
from predict.growth.models.catalog import read_models
from predict.growth.options import FitOptions
from predict.growth.trend import Trend

FINITE_TOTAL = (
    "The remaining defects assume that their number is finite and that fixes add none. They are "
    "only those that more of the same use would find."
)
# Their rates can fall faster than any member's, so they allow the fewest defects.
_LIGHT_TAILED = ("weibull", "truncated-gumbel-min")


def remaining_defects(data: FailureData, combined: Mixture, trend: Trend) -> Figure:
    """The median and the mean are those of the expected number; the bounds are on the real one.

    They come from the members with a finite total, with their weights scaled to 1. Without growth
    only the prior would set that total, so then there is just a lower bound.
    """
    finite = combined.given_a_finite_total()
    count, expected = finite.remaining(), finite.expected_remaining()
    assert count is not None
    low = min((count.low or 0.0, *_light_tailed_bounds(data, combined.tail)))
    if "growth" not in (trend.verdict, trend.phases[-1].verdict) and combined.finite_share <= 0.5:
        return Figure(math.inf, low, math.inf)
    # No fewer can remain than the whole combination forecasts for the near future.
    (soon,) = combined.failures(np.zeros(1), np.array([DEFAULT_HORIZON * data.end]))
    median = max(expected.median, soon.point, soon.median)
    high = max(count.high or 0.0, soon.high or 0.0, float(math.ceil(median)))
    return Figure(median, min(low, math.floor(median)), high, max(expected.point, median))


def _light_tailed_bounds(data: FailureData, tail: float) -> Iterator[float]:
    binned = BinnedCounts.of(data)
    counts = FailureData("counts", binned.edges[1:], binned.counts, 1.0)
    for model in read_models(_LIGHT_TAILED):
        curve = earlier_curve(counts, model, FitOptions())
        if curve is not None and curve.remaining is not None:
            yield poisson_quantiles(np.array([curve.remaining]), np.array([tail])).item()
