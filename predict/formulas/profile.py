"""Step 4: when the defects show themselves.

In the field, the share found by month m is 1 - exp(-Q m / TF), with the growth rate Q and the
growth period TF. In test it follows a Rayleigh curve, 1 - exp(-(m / peak)^2 / 2).

References
----------
IEEE Std 1633-2016, Recommended Practice on Software Reliability.
"""

import numpy as np

from predict.formulas.arrays import Array, Values


def fielded_share(month: Values, growth_rate: Values, growth_months: float) -> Array:
    """The share of the fielded defects found in a month; none before month 1."""
    decay = np.asarray(growth_rate) / growth_months
    elapsed = np.asarray(month) - 1
    # Kept as a product, because the difference of two exponentials loses digits.
    share: Array = np.exp(-decay * np.maximum(elapsed, 0)) * -np.expm1(-decay)
    share *= elapsed >= 0
    return share


def fielded_share_by(month: Values, growth_rate: Values, growth_months: float) -> Array:
    """The share of the fielded defects found up to the end of a month, which may be a fraction."""
    return np.asarray(-np.expm1(-growth_rate * np.maximum(month, 0) / growth_months))


def testing_share_by(month: Values, test_months: float, peak: float) -> Array:
    """The share of the testing defects found by a time: a Rayleigh curve, 1 at the test's end."""

    def rayleigh(time: Values) -> Array:
        return np.asarray(-np.expm1(-0.5 * (time / (peak * test_months)) ** 2))

    return rayleigh(month) / rayleigh(test_months)


def testing_shares(test_months: int, peak: float) -> Array:
    """The share of the testing defects found in each month of test."""
    return np.diff(testing_share_by(np.arange(test_months + 1.0), test_months, peak))
