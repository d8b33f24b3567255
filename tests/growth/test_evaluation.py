import math

import pytest

from predict.errors import InputError
from predict.growth.evaluation import evaluate

KNOWN = {"N0": 117.77, "lambda0": 0.137226}


def figures(state):
    return state.intensity, state.mttf, state.reliability


@pytest.mark.parametrize("model", ["musa-basic", "jelinski-moranda"])
def test_by_defects_found(model):
    (state,) = evaluate(model, KNOWN, found=84, mission=8).states
    assert figures(state) == pytest.approx((0.0393489, 25.4137, 0.729941), rel=3e-6)
    assert state.remaining == pytest.approx(33.77)


def test_by_time():
    (state,) = evaluate("goel-okumoto", KNOWN, at=1628, mission=8).states
    assert figures(state) == pytest.approx((0.0205874, 48.573, 0.848798), rel=1e-5)


def test_the_basic_model():
    early, late, half = evaluate(
        "musa-basic", {"nu0": 100, "lambda0": 10}, at=[10, 100], found=50
    ).states
    assert (early.failures, late.failures) == pytest.approx((63.212, 99.995), abs=5e-4)
    assert (early.intensity, late.intensity) == pytest.approx((3.6788, 0.000454), rel=1e-4)
    assert (half.intensity, half.time) == pytest.approx((5, 10 * math.log(2)))


def test_zhuangs_parameters():
    curve = evaluate("goel-okumoto", {"a": 144.849, "b": 3.30556e-5}, at=84566).states[0].curve
    assert curve.reliability([100, 1000, 10_000]) == pytest.approx(
        [0.971219, 0.749964, 0.082844], abs=1e-6
    )
    assert 1 - curve.reliability(100_000 - 84566) == pytest.approx(0.970876, abs=1e-6)
    assert 1 - curve.reliability(10) == pytest.approx(0.0029204, abs=1e-7)


@pytest.mark.parametrize(
    ("model", "parameters", "state", "intensity"),
    [
        ("logarithmic", {"lambda0": 10, "theta": 0.02}, {"found": 50}, 10 / math.e),
        ("geometric", {"D": 2, "k": 0.9}, {"found": 3}, 2 * 0.9**3),
        ("imperfect-debugging", {"N": 10, "phi": 0.1, "p": 0.5}, {"found": 4}, 0.8),
        (
            "littlewood-verrall-quadratic",
            {"alpha": 3, "beta0": 1, "beta1": 2},
            {"found": 2},
            3 / 19,
        ),
        ("schick-wolverton", {"N": 10, "phi": 0.1}, {"found": 5}, math.sqrt(1 / math.pi)),
        ("generalized-poisson", {"N": 10, "phi": 0.1, "alpha": 2}, {"found": 4}, 0.6),
        ("schneidewind", {"alpha": 5, "beta": 0.1}, {"at": 10}, 5 / math.e),
        ("shooman-linear", {"k": 2, "E": 50, "K": 4, "t0": 10}, {"at": 5}, 70),
        ("hyperexponential", {"omega": 0.75, "zeta_sup": 2, "zeta_inf": 1}, {}, 1.75),
        ("constant", {"a": 3}, {"at": "2 days", "unit": "hours"}, 3),
    ],
)
def test_other_models(model, parameters, state, intensity):
    assert evaluate(model, parameters, **state).states[0].intensity == pytest.approx(intensity)


@pytest.mark.parametrize(
    ("model", "parameters", "state", "said"),
    [
        ("goel-okumoto", {"a": 100}, {}, "a, b; or in their place nu0 = "),
        ("goel-okumoto", {"a": 100, "b": -1}, {}, "parameter b"),
        ("goel-okumoto", {"a": "many", "b": 1}, {}, "parameter a"),
        ("goel-okumoto", {"a": 100, "b": 1}, {"found": 101}, "never expects"),
        ("goel-okumoto", {"a": 100, "b": 1}, {"at": -1}, "^at: "),
        ("goel-okumoto", {"a": 100, "b": 1}, {"mission": "8h"}, "time_unit"),
        ("jelinski-moranda", {"N": 5, "phi": 1}, {"found": 6}, "at least the 6"),
        ("jelinski-moranda", {"N": 5, "phi": 1}, {"at": 6}, "Give found"),
    ],
)
def test_refusals(model, parameters, state, said):
    with pytest.raises(InputError, match=said):
        evaluate(model, parameters, **state)
