import pytest


def test_every_model_is_listed(cli):
    listed = cli("models", "--json").json["models"]
    text = cli("models").out
    assert len(listed) == 29
    assert all(
        model["name"] in text and model["formula"] and model["assumptions"] for model in listed
    )
    assert text.isascii()


def test_one_model_says_how_to_evaluate_it(cli):
    assert "a, b; or in their place theta = 1 / a" in cli("models", "Logarithmic").prose


def test_given_parameters(cli):
    arguments = "models", "musa-basic", "--param", "N0=117.77", "--param", "lambda0=0.137226"
    arguments += "--at", 1628, "--found", 84, "--mission", 8
    by_time, by_failures = cli(*arguments, "--json").json["states"]
    assert (by_time["reliability"], by_failures["reliability"]) == pytest.approx(
        (0.848798, 0.729941)
    )
    assert "Present intensity 0.0205874 0.0393489" in cli(*arguments).prose


@pytest.mark.parametrize(
    "arguments",
    [("--at", 5), ("constant", "--param", "a"), ("constant", "--param", "a=1", "--param", "a=2")],
)
def test_refusals(cli, arguments):
    assert cli("models", *arguments).code == 2


def test_each_model_says_whether_its_total_is_finite_and_its_effort(cli):
    listed = {each["name"]: each for each in cli("models", "--json").json["models"]}
    assert {name for name, each in listed.items() if not each["finite"]} == {
        *("constant", "musa-okumoto", "power-law", "log-linear", "hyperexponential", "geometric"),
        *("littlewood-verrall-linear", "littlewood-verrall-quadratic"),
    }
    efforts = [listed[name]["effort"] for name in ("goel-okumoto", "musa-okumoto", "weibull")]
    assert efforts == ["low", "medium", "high"]
    assert all(each["reference"] for each in listed.values())
    assert "can only fall" in cli("models", "shooman-constant").prose


def test_symbols_that_differ_only_in_case(cli):
    given = [word for each in ("k=2", "E=50", "K=4", "t0=10") for word in ("--param", each)]
    states = cli("models", "shooman-linear", *given, "--at", 5, "--json").json["states"]
    assert states[0]["intensity"] == pytest.approx(70)
