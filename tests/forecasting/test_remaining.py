import math

import numpy as np
import pytest

from predict import failure_data, fit, forecast

WEEKS = [30, 24, 18, 14, 10, 8, 6, 4, 3, 2, 2, 1, 1, 1, 0, 1]
PEAKED = [3, 9, 16, 21, 22, 19, 14, 9, 6, 3, 1, 1, 0]


@pytest.mark.parametrize("counts", [WEEKS, PEAKED])
def test_it_is_steady_and_holds_the_fits(counts):
    parts = [failure_data(counts=counts[: len(counts) - cut]) for cut in range(3)]
    found = [forecast(data).remaining for data in parts]
    steps = np.abs(np.diff(np.log([each.median for each in found])))
    assert steps.max() < math.log(3)
    for data, remaining in zip(parts, found, strict=True):
        assert remaining.low <= fit(data, bounds=False).best.remaining <= remaining.high < math.inf


def test_its_bounds_hold_the_defects_that_are_really_left():
    random, held = np.random.default_rng(0), []
    for shape in (0.8, 1, 1.5, 2) * 6:
        times = np.sort(random.weibull(shape, 150))
        left = forecast(failure_data(times=times[times < 2], end=2)).remaining
        held.append(left.low <= (times >= 2).sum() <= left.high < 600)
    assert np.mean(held) >= 0.9


def test_no_fewer_remain_than_are_forecast():
    random = np.random.default_rng(1)
    for fall in np.linspace(0.1, 0.9, 9):
        result = forecast(failure_data(counts=random.poisson(60 * np.exp(-fall * np.arange(14)))))
        assert result.remaining.low <= result.remaining.median <= result.remaining.high
        assert result.remaining.median >= result.failures.median
        assert result.remaining.high >= result.failures.high


def test_without_growth_there_is_only_a_lower_bound():
    remaining = forecast(failure_data(counts=[10, 12, 9, 11, 10, 9, 12, 10])).remaining
    assert 0 < remaining.low < remaining.median == remaining.high == math.inf


def test_the_page_says_what_it_assumes_and_which_command_to_use(cli, examples):
    prose = cli("forecast", examples / "weekly_counts.csv", "--horizon", 500).prose
    assert prose.count("assume that their number is finite") == 1
    assert "plan on the larger figure" in prose
    assert "fit shows how well each model describes" in prose


@pytest.mark.parametrize("length", [0.001, 1000])
def test_no_fewer_remain_than_are_forecast_soon_in_any_unit(length):
    counts = [*WEEKS[:9], 3, 4, 3, 4, 4, 4, 4]
    found = forecast(failure_data(counts=counts, ends=length * np.arange(1, 17)))
    assert found.remaining.median >= found.failures.point
    plain = forecast(failure_data(counts=counts)).remaining
    assert (found.remaining.median, found.remaining.high) == pytest.approx(
        (plain.median, plain.high)
    )
