"""Step 4: when the defects show themselves.

In the field, the share found by a time is 1 - exp(-L), where L is a defect's cumulative hazard.
By the calendar, L = Q (m / TF)^shape in month m, with the growth rate Q and the growth period TF.
By use, L = (fleet hours / H)^shape, which at shape 1 is Musa's basic model. In test the share
follows a Rayleigh curve, 1 - exp(-(m / peak)^2 / 2).

References
----------
IEEE Std 1633-2016, Recommended Practice on Software Reliability.
Musa, Iannino and Okumoto (1987), Software Reliability: Measurement, Prediction, Application.
"""

import numpy as np

from predict.formulas.arrays import Array, Values


def cumulative_hazard(age: Values, rate: Values, period: float, shape: float = 1.0) -> Array:
    """L = rate (age / period)^shape, and 0 before the release. Age and period have one unit."""
    return np.asarray(rate * (np.maximum(age, 0) / period) ** shape)


def share_found(hazard_before: Values, further_hazard: Values) -> Array:
    """exp(-before) - exp(-before - further), as a product, since the difference loses digits."""
    return np.asarray(np.exp(-hazard_before) * -np.expm1(-further_hazard))


def fielded_share_by(
    month: Values, growth_rate: Values, growth_months: float, shape: float = 1.0
) -> Array:
    """The share of the fielded defects found up to the end of a month, which may be a fraction."""
    return share_found(0.0, cumulative_hazard(month, growth_rate, growth_months, shape))


def hours_by(month: Values, hours_in_month: tuple[float, ...]) -> Array:
    """Operating hours up to a month, which may be a fraction. The last month's hours repeat."""
    listed = len(hours_in_month)
    within = np.interp(month, np.arange(listed + 1), np.cumsum([0, *hours_in_month]))
    return np.asarray(within + np.maximum(month - listed, 0) * hours_in_month[-1])


def testing_share_by(month: Values, test_months: float, peak: float) -> Array:
    """The share of the testing defects found by a time: a Rayleigh curve, 1 at the test's end."""

    def rayleigh(time: Values) -> Array:
        return np.asarray(-np.expm1(-0.5 * (time / (peak * test_months)) ** 2))

    return rayleigh(month) / rayleigh(test_months)


def testing_shares(test_months: int, peak: float) -> Array:
    """The share of the testing defects found in each month of test."""
    return np.diff(testing_share_by(np.arange(test_months + 1.0), test_months, peak))


def last_test_share(test_months: int, peak: float) -> float:
    """The share of the testing defects found in the last month of the planned test."""
    return float(testing_shares(test_months, peak)[-1])


def staying_share(extra_months: Values, rate: Values) -> Array:
    """The share of the fielded defects that more test leaves: exp(-m d / N).

    `rate` is d / N, the defects of the last planned month over the fielded ones. So the test
    carries on from the pace at which the plan ends, and slows as the defects run out.
    """
    return np.asarray(np.exp(-extra_months * rate))
