import pytest
from scipy.special import stdtr, stdtrit

from predict.calibration.student import central_probability, central_quantile


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 5, 28, 499, 5000])
def test_it_agrees_with_scipy(freedom):
    assert central_quantile(0.9, freedom) == pytest.approx(stdtrit(freedom, 0.95), rel=1e-8)
    for t in (0, 0.3, -2.5, 40):
        assert central_probability(t, freedom) == pytest.approx(2 * stdtr(freedom, abs(t)) - 1)
