import numpy as np
from pytest import approx
from scipy import stats

from predict import failure_data, forecast, read_failures

COUNTS = [30, 21, 17, 12, 9, 7, 3, 4, 2, 3]


def test_the_rest_of_the_file_is_the_outcome(cli, examples):
    path = examples / "musa_system1.csv"
    times = read_failures(path).times
    tested = cli("forecast", path, "--last", 80, "--json").json["validation"]
    assert (tested["observed"], tested["horizon"]) == (56, times[-1] - times[79])
    blind = forecast(failure_data(times=times[:80]), horizon=tested["horizon"])
    assert (blind.validation, tested["failures"]) == (None, approx(vars(blind.failures)))
    assert "with 56 failures" in cli("forecast", path, "--last", 80).prose


def test_the_scores_of_a_constant_rate():
    result = forecast(failure_data(counts=COUNTS).head(5), "constant")
    tested, expected = result.validation, 17.8 * np.arange(1, 6)
    assert [point.observed for point in tested.points] == [7, 10, 14, 16, 19]
    assert tested.mean_absolute_residual == approx(np.mean(expected - np.cumsum(COUNTS[5:])))
    assert tested.error == approx(np.log((stats.poisson(89).median() + 1) / 20))
    assert (tested.verdict, tested.share_held) == ("below", 0)
    assert "below this forecast's bounds" in result.doubts[-1]
    assert any(
        "held-out" in axes.get_title("left") + axes.get_title() for axes in result.plot().axes
    )


def test_a_surge_after_the_cut_is_above_the_bounds():
    assert forecast(failure_data(counts=[*COUNTS, 60]).head(10)).validation.verdict == "above"
