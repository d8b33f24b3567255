"""The estimates that can be made with a ruler or a pocket calculator.

References
----------
IEEE Std 1633-2016, IEEE Recommended Practice on Software Reliability.
"""

import math

import numpy as np

from predict.failures.data import FailureData
from predict.growth.curve import Curve
from predict.growth.estimation.estimate import PointEstimate
from predict.growth.models.base import NoEstimateError, UnsuitedError, has_equal_intervals
from predict.growth.models.classic import GOEL_OKUMOTO, RAYLEIGH
from predict.growth.models.poisson import PoissonModel
from predict.names import option

SHARE_UP_TO_PEAK = 0.4
_CRUDE = "This hand method is crude: check it against --method mle."


def by_hand(data: FailureData, method: str) -> PointEstimate:
    return _line(data) if method == "line" else _rayleigh_rule(data, method)


def mean_rate_line(data: FailureData) -> tuple[float, float, float] | None:
    """Least squares for n / t = lambda0 + slope n: lambda0, the slope and the sum of squares."""
    found = np.cumsum(data.counts)
    usable = (data.times > 0) & (found > 0)
    found, rates = found[usable], found[usable] / data.times[usable]
    if np.unique(found).size < 2:
        return None
    centred = found - found.mean()
    slope = float(centred @ rates / (centred @ centred))
    initial = float(rates.mean() - slope * found.mean())
    level = slope * found[-1] >= -1e-12 * initial
    misfit = float(((rates - initial - slope * found) ** 2).sum())
    return initial, max(slope, 0.0) if level else slope, misfit


def _line(data: FailureData) -> PointEstimate:
    """The line is n / t = lambda0 (1 - n / N0), so its intercepts are lambda0 and N0."""
    if (line := mean_rate_line(data)) is None:
        raise NoEstimateError("too-few-data", "A line needs failures at two times. Test longer.")
    initial, slope, misfit = line
    if slope >= 0:
        raise NoEstimateError(
            "no-finite-estimate",
            "The mean rate does not fall, so the line gives no total: the limit is constant. "
            "Use constant or power-law, by --method mle.",
        )
    curve = _curve(GOEL_OKUMOTO, data, -initial / slope, -slope)
    return PointEstimate(
        GOEL_OKUMOTO.name, "line", "ok", (_CRUDE,), curve, objective=misfit, size=2
    )


def _rayleigh_rule(data: FailureData, method: str) -> PointEstimate:
    """For a peak in interval m, the total is (n_1 + ... + n_m) / 0.4, or n_1 m^2 e^(1 / 2m^2)."""
    if data.kind != "counts" or not has_equal_intervals(data):
        raise UnsuitedError(f"by {option('method', method)} needs counts in equal intervals")
    peak = int(data.counts.argmax()) + 1
    if method == "peak-rule":
        total = float(data.counts[:peak].sum()) / SHARE_UP_TO_PEAK
    elif data.counts[0] > 0:
        total = float(data.counts[0]) * peak**2 * math.exp(1 / (2 * peak**2))
    else:
        raise NoEstimateError(
            "too-few-data", "The rule rests on the first count, which is 0. Use --method peak-rule."
        )
    notes = [_CRUDE]
    if peak == data.counts.size:
        notes.append("The last count is the highest, so the peak may be still to come.")
    curve = _curve(RAYLEIGH, data, total, 1 / (float(data.times[peak - 1]) * math.sqrt(2)))
    return PointEstimate(RAYLEIGH.name, method, "ok", tuple(notes), curve, size=2)


def _curve(model: PoissonModel, data: FailureData, a: float, b: float) -> Curve:
    return Curve(model.family(data), np.log([a]), (np.log([b]),))
