"""A fit's figures agree with one another: total = found + remaining."""

import numpy as np
import pytest

from predict.failures.reading import failure_data, read_failures
from predict.growth.evaluation import evaluate
from predict.growth.fitting import fit
from predict.growth.options import METHODS

PEAKED = failure_data(counts=[13, 22, 25, 22, 17, 5])


def test_the_peak_rule_leaves_its_total_less_those_found():
    result = fit(PEAKED, "rayleigh", method="peak-rule", ksloc=5).best
    assert (result.total, result.found, result.remaining) == pytest.approx((150, 104, 46))
    assert (result.found_share, result.remaining_density) == pytest.approx((104 / 150, 9.2))
    assert result.tail == pytest.approx(150 * np.exp(-2))
    known = evaluate("rayleigh", result.parameters, found=104).states[0]
    assert known.remaining == pytest.approx(46)


def test_the_one_point_rule_does_too():
    assert fit(PEAKED, method="one-point").best.remaining == pytest.approx(19.68, abs=0.005)


@pytest.mark.parametrize(
    ("model", "method", "name", "total"),
    [("goel-okumoto", "ls", "a", 124), ("shooman-linear", "mle", "E", 131)],
)
def test_a_total_below_those_found_is_no_estimate(examples, model, method, name, total):
    result = fit(read_failures(examples / "musa_system1.csv"), model, method=method)
    (only,) = result
    assert (only.status, only.remaining, result.best) == ("no-finite-estimate", None, None)
    assert "below the 136 defects already found" in only.note
    assert only.discarded_parameters[name] == pytest.approx(total, abs=0.5)


@pytest.mark.parametrize("form", ["constant", "exponential"])
def test_a_fix_that_was_never_made_improves_nothing(examples, form):
    # 83 failures and 82 fixes; these removal curves end at 101 and 85.
    result = fit(read_failures(examples / "weekly_counts.csv"), f"shooman-{form}").best
    k, total = result.parameters["k"], result.parameters["E"]
    assert (result.intensity, result.remaining) == pytest.approx((k * (total - 82), total - 83))
    assert result.curve.further(1e-3) == pytest.approx(1e-3 * result.intensity, rel=1e-4)
    assert result.bounds["intensity"][0] > 0
    assert "82 were made" in result.note


def test_failures_that_recur_until_their_fix_are_a_doubt():
    data = failure_data(counts=[90, 70, 55, 30, 12], fixed=[4, 8, 12, 16, 20])
    result = fit(data, "shooman-constant")
    assert result.best.found == 20
    assert any("recurrences" in doubt for doubt in result.doubts)


def generated(seed):
    generator = np.random.default_rng(seed)
    times = np.sort(generator.weibull(generator.uniform(0.7, 2), 40))[: generator.integers(25, 41)]
    if seed % 3 == 0:
        return failure_data(times=times)
    counts = np.histogram(times, np.linspace(0, times[-1], 9))[0]
    fixed = np.append(0, counts.cumsum()[:-1]) if seed % 3 == 2 else None
    return failure_data(counts=counts, fixed=fixed)


# The simplex method is slow, so least absolute value gets fewer models.
@pytest.mark.parametrize("method", METHODS)
def test_the_total_is_those_found_and_those_remaining(method):
    slow, checked = "lav" in method, 0
    models = ["goel-okumoto", "rayleigh", "schick-wolverton", "shooman-linear"] if slow else None
    for seed in range(1, 3) if method in ("peak-rule", "one-point") else range(3):
        data = generated(seed)
        options = {"bounds": False, "ksloc": 2, "removal_probability": 0.8}
        for each in fit(data, models, method=method, **options):
            if each.remaining is None:
                continue
            total = next(each.parameters[name] for name in "aNE" if name in each.parameters)
            found = data.failures * (0.8 if each.model == "imperfect-debugging" else 1)
            assert each.remaining >= 0
            assert (each.total, found + each.remaining) == pytest.approx((total, total)), each.model
            assert (each.found, each.found_share) == pytest.approx((found, found / total))
            assert each.remaining_density == each.remaining / 2
            checked += 1
    assert checked


@pytest.mark.parametrize(("form", "doubted"), [("constant", True), ("exponential", False)])
def test_a_removal_curve_far_above_the_fixes_is_a_doubt(cli, examples, form, doubted):
    for command in ("fit", "forecast"):
        model = ("--model", f"shooman-{form}")
        found = cli(command, examples / "weekly_counts.csv", *model, "--json").json
        assert any("does not follow the fixes" in each for each in found["doubts"]) == doubted
