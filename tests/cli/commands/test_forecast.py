import sys

import pytest


@pytest.fixture
def sys1(examples):
    return ("forecast", examples / "musa_system1.csv", "--end", 91208)


def test_the_contracts_keys(cli, sys1):
    found = cli(*sys1, "--mission", 100, "--objective", 0.0002, "--json").json
    assert (found["data"]["failures"], found["horizon"]) == (136, 91208 / 4)
    assert set(found["failures"]) == {"expected", "median", "low", "high"}
    assert found["reliability"] == pytest.approx(1 - 100 * found["intensity"], abs=3e-3)
    low, high = found["bounds"]["time_to_objective"]
    assert low < found["time_to_objective"] < high
    assert sum(found["weights"].values()) == pytest.approx(1)
    plain = cli(*sys1, "--json").json
    assert (plain["reliability"], plain["time_to_objective"], plain["warnings"]) == (None, None, [])


def test_the_page_fits_and_shows_weights_and_sources(cli, sys1):
    outcome = cli(
        *sys1,
        *("--time-unit", "s", "--objective", "mttf=2h", "--mission", "1min", "--at-least", 5),
        *("--hours-per-test-hour", 6, "--cost-per-person-hour", 40, "--team", 2),
        *("--field-failure-cost", 400, "--hours-per-fix", 20, "--duty-cycle", 10),
    )
    assert outcome.code == 0
    assert outcome.out.isascii()
    assert max(map(len, outcome.out.splitlines())) <= 80
    for words in ("an MTTF of 7,200", "calendar weeks", "least cost", "maintainers", "(measured)"):
        assert words in outcome.prose


def test_the_cost_exercise(cli):
    stop = cli(
        *("forecast", "--model", "musa-basic", "--param", "nu0=120", "--param", "lambda0=20"),
        *("--time-unit", "hours", "--objective", 0.001, "--team", 2, "--json"),
        *("--hours-per-test-hour", 6, "--hours-per-failure", 2),
        *("--cost-per-person-hour", 40, "--cost-per-test-hour", 50),
    ).json["objective"]
    assert stop["cost"]["median"] == pytest.approx(26831.6, abs=0.05)
    assert stop["weeks"]["median"] == pytest.approx(7.456, abs=5e-4)


def test_the_objective_exercise(cli):
    found = cli(
        *("forecast", "--model", "musa-basic", "--param", "nu0=100", "--param", "lambda0=10"),
        *("--present-intensity", 3.68, "--objective", 0.000454, "--json"),
    ).json
    assert found["time_to_objective"] == pytest.approx(90.003, abs=5e-4)


def test_zhuangs_exercise(cli):
    found = cli(
        *("forecast", "--model", "nhpp", "--param", "a=144.849", "--param", "b=3.30556e-5"),
        *("--at", 84566, "--horizon", 10, "--mission", 1000, "--json"),
    ).json
    assert found["reliability"] == pytest.approx(0.749964, abs=1e-6)
    assert found["next_failures"][0]["at_least"] == pytest.approx(0.0029204, abs=1e-7)


def test_a_project_gives_the_prior_and_the_mission(cli, examples, tmp_path):
    (tmp_path / "few.csv").write_text("time (h)\n30\n55\n")
    asked = ("forecast", tmp_path / "few.csv", "--project", examples / "pump.yaml", "--json")
    found = cli(*asked).json
    assert (found["weights"], found["mission"]) == ({"prediction": 1}, 8)
    assert "--mission 8" in found["assumptions"][-1]
    assert cli(*asked, "--mission", 2).json["mission"] == 2


def test_a_back_test_has_a_bar_only_on_a_terminal(cli, examples, monkeypatch):
    asked = ("forecast", examples / "weekly_counts.csv", "--backtest", "--model", "weibull")
    outcome = cli(*asked, "--json")
    assert outcome.err == ""
    assert {each["model"] for each in outcome.json["backtest"]["models"]} == {"weibull", "combined"}
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    outcome = cli(*asked)
    assert "Back-testing" in outcome.err
    assert "prequential" in outcome.prose


@pytest.mark.parametrize(
    ("flags", "place"),
    [
        (("--horizon", -5), "--horizon"),
        (("--objective", 0), "--objective"),
        (("--horizon", "8h"), "--time-unit"),
        (("--window", 20), "--window"),
        (("--at", 20), "--at"),
        (("--param", "a=1"), "--param"),
    ],
)
def test_bad_usage(cli, sys1, flags, place):
    outcome = cli(*sys1, *flags)
    assert (outcome.code, outcome.out) == (2, "")
    assert place in outcome.err


def test_it_needs_data_or_parameters(cli):
    outcome = cli("forecast")
    assert outcome.code == 2
    assert "failure file" in outcome.err
