import numpy as np
import pytest

from predict.failures.reading import failure_data, read_failures
from predict.growth.trend import trend
from predict.reports.charts.trend import rate_against_count
from predict.reports.views.trend import trend_sentences


def test_system_1(examples):
    result = trend(read_failures(examples / "musa_system1.csv"))
    assert (result.laplace, result.verdict) == (pytest.approx(-9.10666, abs=1e-5), "growth")
    assert result.laplace_series[-1] == result.laplace
    assert result.running_mean[[0, 1, -1]] == pytest.approx([3, 16.5, 88682 / 136])
    assert "goel-okumoto" in result.suggested_models
    assert "constant" not in result.suggested_models


@pytest.mark.parametrize(
    ("given", "laplace"),
    [
        ({"gaps": [7, 11, 8, 10, 15, 22, 20, 25, 28, 35]}, -1.57256),
        ({"counts": [13, 22, 25, 22, 17, 5]}, -1.66509),
        ({"times": [1, 2, 6], "end": 20}, (3 - 10) / (20 / 6)),
        # Midpoints 0.5 and 2.5, weighted 1 to 3: mean 2, variance 0.75.
        ({"counts": [8, 4], "ends": [1, 4]}, (14 / 12 - 2) / np.sqrt(0.75 / 12)),
    ],
)
def test_the_laplace_factor(given, laplace):
    assert trend(failure_data(**given)).laplace == pytest.approx(laplace, abs=1e-5)


@pytest.mark.parametrize("kind", ["gaps", "counts"])
def test_the_series_is_the_factor_of_each_prefix(kind):
    values = [4, 9, 3, 12, 7, 2, 5]
    series = trend(failure_data(**{kind: values})).laplace_series
    assert np.isnan(series[0])
    prefixes = [trend(failure_data(**{kind: values[:rows]})).laplace for rows in range(2, 8)]
    assert series[1:] == pytest.approx(prefixes)


def test_unequal_intervals_average_rates():
    result = trend(failure_data(counts=[8, 4], ends=[1, 4]))
    assert (result.running_mean_of, list(result.running_mean)) == ("rates", [8, 3])


def test_decay_that_turns_into_growth():
    counts = [1, 3, 6, 12, 20, 31, 40, 28, 19, 11, 6, 4, 2, 1]
    result = trend(failure_data(counts=counts))
    assert [phase.verdict for phase in result.phases] == ["decay", "growth"]
    assert result.start_row in (7, 8)
    assert "delayed-s" in result.suggested_models
    assert "falling" in result.contradicted
    later = trend(failure_data(counts=counts, first=result.start_row))
    assert later.laplace == pytest.approx(result.phases[1].laplace)
    assert later.phases[0].first_row == result.start_row


def test_growth_that_turns_into_decay_has_no_row_to_start_from():
    result = trend(failure_data(counts=[30, 18, 9, 4, 2, 1, 2, 6, 14, 25]))
    assert [phase.verdict for phase in result.phases] == ["growth", "decay"]
    assert result.start_row is None


@pytest.mark.parametrize("power", [1, 2.5])
def test_turns_are_seldom_found_where_there_are_none(power):
    generator = np.random.default_rng(0)
    results = [
        trend(failure_data(times=np.sort(generator.random(100)) ** power, end=1))
        for _ in range(200)
    ]
    assert np.mean([len(result.phases) > 1 for result in results]) < 0.08


@pytest.mark.parametrize(
    "given", [{"times": [5]}, {"times": [], "end": 9}, {"counts": [0, 0, 0]}, {"counts": [7]}]
)
def test_too_little_for_a_test(given):
    result = trend(failure_data(**given))
    assert (result.laplace, result.verdict) == (None, "stable")
    assert "too few" in result.warnings[-1]


def test_the_sentence_never_contradicts_the_table_of_phases():
    generator, turns = np.random.default_rng(3), set()
    for _ in range(400):
        means = np.exp(np.cumsum(generator.normal(0, 0.6, 14))) * 8
        result = trend(failure_data(counts=generator.poisson(means)))
        said, verdicts = trend_sentences(result), [phase.verdict for phase in result.phases]
        several = len(verdicts) > 1
        assert ("Decay turns into growth" in said) == (verdicts[-2:] == ["decay", "growth"])
        assert ("shows decay" in said) == (several and verdicts[-1] == "decay")
        assert ("shows decay" in said) == any("faster again" in each for each in result.doubts)
        assert ("shows no clear trend" in said) == (several and verdicts[-1] == "stable")
        turns.add(tuple(verdicts[-2:]))
    assert {("stable", "growth"), ("growth", "decay"), ("decay", "growth")} <= turns


def test_the_line_of_n_against_n_over_t():
    # These times put n / t exactly on 10 (1 - n / 50).
    found = np.arange(1, 41)
    result = trend(failure_data(times=found / (10 * (1 - found / 50))))
    assert (result.line.lambda0, result.line.total) == pytest.approx((10, 50))
    _, line, total, initial = rate_against_count(result).traces
    assert [*line.x, *line.y] == pytest.approx([0, 10, 50, 0])
    assert (total.label, initial.label) == ("N0 = 50", "lambda0 = 10")
    assert trend(failure_data(counts=[1, 2, 4, 8])).line is None


def test_the_phases_cover_each_row_once():
    rise, fall = trend(failure_data(counts=[1, 5, 12, 25, 40, 22, 12, 6, 2, 1])).phases
    assert (rise.first_row, rise.last_row + 1, fall.last_row) == (1, fall.first_row, 10)
