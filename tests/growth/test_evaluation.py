import math

import pytest

from predict.errors import InputError
from predict.failures.reading import read_failures
from predict.growth.evaluation import evaluate
from predict.growth.fitting import fit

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


@pytest.mark.parametrize(
    ("model", "given", "own"),
    [
        ("musa-basic", {"v0": 100, "k": 0.1}, {"a": 100, "b": 0.1}),
        ("musa-basic", {"k": 0.1, "\N{GREEK SMALL LETTER LAMDA}0": 10}, {"a": 100, "b": 0.1}),
        ("musa-okumoto", {"lambda0": 10, "theta": 0.02}, {"a": 50, "b": 0.2}),
        ("rayleigh", {"K": 150, "c": 4}, {"a": 150, "b": 0.25}),
        ("rayleigh", {"K": 150, "tm": math.sqrt(2)}, {"a": 150, "b": 0.5}),
        ("jelinski-moranda", {"N0": 20, "k": 0.1}, {"N": 20, "phi": 0.1}),
        ("weibull", {"N0": 20, "b": 1, "c": 2}, {"a": 20, "c": 2}),
        ("duane", {"lambda": 3, "beta": 0.5}, {"a": 3, "c": 0.5}),
    ],
)
def test_the_usual_symbols(model, given, own):
    parameters = evaluate(model, given).parameters
    assert {name: parameters[name] for name in own} == pytest.approx(own)


def test_symbols_that_disagree_are_refused():
    with pytest.raises(InputError, match=r"lambda0: it is 12, but .* make it 10\."):
        evaluate("goel-okumoto", {"a": 100, "b": 0.1, "lambda0": 12})


@pytest.mark.parametrize("file", ["musa_system1.csv", "weekly_counts.csv"])
def test_every_value_that_a_fit_prints_is_taken(examples, file):
    data = read_failures(examples / file)
    for each in fit(data, bounds=False, removal_probability=0.9):
        if each.parameters:
            printed = {name: f"{value:.6g}" for name, value in each.parameters.items()}
            taken = evaluate(each.model, printed).parameters
            assert taken == pytest.approx(each.parameters, rel=1e-4), each.model


@pytest.mark.parametrize(
    ("model", "parameters", "state", "mean"),
    [
        ("musa-okumoto", {"a": 1.1, "b": 2}, {"at": 3}, 7 / (2 * 0.1)),
        ("musa-okumoto", {"a": 0.9, "b": 2}, {"at": 3}, None),
        ("littlewood-verrall-linear", {"alpha": 3, "beta0": 1, "beta1": 2}, {"found": 2}, 3.5),
        ("littlewood-verrall-linear", {"alpha": 1, "beta0": 1, "beta1": 2}, {"found": 2}, None),
        ("power-law", {"a": 1, "c": 0.5}, {}, 2),
        ("goel-okumoto", {"a": 5000, "b": 1}, {}, None),
        ("log-linear", {"a": 5, "b": -1}, {}, None),
        ("schick-wolverton", {"N": 10, "phi": 0.1}, {"found": 5}, math.sqrt(math.pi)),
        ("jelinski-moranda", {"N": 5, "phi": 1}, {"found": 5}, None),
    ],
)
def test_the_expected_time_to_the_next_failure(model, parameters, state, mean):
    found = evaluate(model, parameters, **state).states[0].mean_time_to_next_failure
    assert found == (mean and pytest.approx(mean, rel=1e-6))
