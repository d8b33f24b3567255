import math

import pytest

from predict.errors import InputError
from predict.growth.pretest import pretest


def betas(model):
    return model.beta0, model.beta1


def test_the_worked_example():
    result = pretest(50, 16, 16)
    assert result.linear_time == pytest.approx(0.0125)
    assert betas(result.logarithmic) == pytest.approx((266.667, 8.86687e-5), rel=2e-6)
    assert betas(result.exponential) == pytest.approx((837.696, 3.2088e-5), rel=2e-6)
    assert "a few MIPS" in result.warnings[0]


def test_a_low_density_and_the_jump():
    result = pretest(50, 9, 16)
    assert betas(result.logarithmic) == pytest.approx((100, 1.5e-7 / 0.0125 * math.exp(3.5)))
    assert any("jumps" in warning for warning in result.warnings)


def test_reused_code_slows_the_exposure_but_adds_no_defects():
    result = pretest(50, 16, 16, whole_ksloc=100)
    assert betas(result.exponential) == pytest.approx((837.696, 3.2088e-5 / 2), rel=2e-6)


@pytest.mark.parametrize("name", ["logarithmic", "exponential"])
def test_testing_for_the_time_to_the_objective_reaches_it(name):
    goal = getattr(pretest(50, 16, 16, objective="3.6/h"), name)
    then = getattr(pretest(50, 16, 16, cpu_time=f"{goal.time_to_objective / 60} min"), name)
    assert (then.intensity, then.failures) == pytest.approx((0.001, goal.failures_to_objective))


def test_an_objective_that_is_met_at_the_start_takes_no_time():
    assert pretest(50, 16, 16, objective=5).exponential.time_to_objective == 0


def test_every_constant_can_be_given():
    result = pretest(10, 20, 2, qx=2, dmin=20, kmin=1e-6, fault_reduction=0.5, fault_exposure=1e-6)
    assert betas(result.logarithmic) == pytest.approx((200, 1e-4))
    assert betas(result.exponential) == pytest.approx((400, 5e-5))
    assert {source.status for source in result.sources} == {"given"}


@pytest.mark.parametrize(
    "bad",
    [{"ksloc": 0}, {"mips": -1}, {"density": math.inf}, {"dmin": 1e-9}, {"objective": "soon"}],
)
def test_refusals(bad):
    with pytest.raises(InputError):
        pretest(**{"ksloc": 50, "density": 16, "mips": 16} | bad)
