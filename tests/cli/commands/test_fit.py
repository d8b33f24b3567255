import pytest

from predict.growth.advice import FIT_OR_FORECAST


@pytest.fixture
def system1(examples):
    return examples / "musa_system1.csv", "--end", 91208


@pytest.fixture
def written(tmp_path):
    def write(*lines):
        path = tmp_path / "failures.csv"
        path.write_text("\n".join(map(str, lines)))
        return path

    return write


def test_the_default_view_is_short_and_leads_with_the_trend(cli, system1):
    outcome = cli("fit", *system1)
    lines = outcome.out.splitlines()
    assert outcome.code == 0
    assert len(lines) < 54
    assert outcome.out.isascii()
    assert max(map(len, lines)) <= 80
    assert outcome.out.index("Reliability is growing") < outcome.out.index("AIC")
    assert "pareto (no-finite-estimate): It tends to musa-okumoto" in outcome.prose


def test_json(cli, system1):
    document = cli(
        "fit", *system1, "--model", "NHPP", "--model", "pareto", "--residuals", "--json"
    ).json
    good, lost = document["fits"]
    assert [document["data"][key] for key in ("kind", "failures", "end")] == ["times", 136, 91208]
    assert (good["model"], good["method"], good["status"]) == ("goel-okumoto", "mle", "ok")
    assert good["remaining"] == pytest.approx(5.9331, abs=1e-4)
    assert good["bounds"]["intensity"][0] < good["intensity"] < good["bounds"]["intensity"][1]
    assert len(good["residuals"]) == 136
    assert [lost[key] for key in ("parameters", "remaining", "aic")] == [None] * 3
    assert document["recommended"] == "goel-okumoto"


def test_an_open_bound_is_null(cli, written):
    path = written("time", 10, 30, 50, 70, 89.9)
    (result,) = cli("fit", path, "--end", 100, "--model", "goel-okumoto", "--json").json["fits"]
    assert result["bounds"]["remaining"][1] is None


def test_a_mission_in_hours(cli, system1):
    arguments = (
        "--model",
        "musa-okumoto",
        "--mission",
        "1h",
        "--mtswr",
        "10min",
        "--severe-fraction",
        "2%",
    )
    assert cli("fit", *system1, *arguments).code == 2
    outcome = cli("fit", *system1, *arguments, "--time-unit", "s", "--ksloc", 21.7)
    assert "The mission lasts 3600. The MTSWR is 600." in outcome.prose
    assert all(label in outcome.out for label in ("Mission reliability", "MTTCF", "Availability"))


def test_no_growth_is_not_an_error(cli, written):
    outcome = cli("fit", written("gap", 50, 40, 30, 20, 10, 5), "--all", "--residuals")
    assert outcome.code == 0
    assert "goel-okumoto by mle: no-finite-estimate It tends to constant" in outcome.prose


def test_no_failures_show_the_bound_on_the_rate(cli, written):
    assert "it is below 0.03 with 95% confidence" in cli("fit", written("time"), "--end", 100).prose


def test_fractional_counts_need_least_squares(cli, written):
    path = written("count", 4, 2.5, 1, 0.5)
    refused = cli("fit", path)
    assert refused.code == 2
    assert "failures.csv:3" in refused.err
    assert "--method ls" in refused.err
    assert "gives no bounds" in cli("fit", path, "--method", "ls").prose


@pytest.mark.parametrize(
    ("lines", "options", "place"),
    [
        (("time", 1, -2, 3), (), "failures.csv:3"),
        (("time", 1, 5, 3, 9), (), "failures.csv:4"),
        (("time", 1, 5, 9), ("--end", 6), "--end"),
    ],
)
def test_bad_times_are_refused(cli, written, lines, options, place):
    outcome = cli("fit", written(*lines), *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert place in outcome.err


def test_a_partial_last_week_does_not_set_a_count_models_rate(cli, written):
    path = written("length,count", *(f"7,{n}" for n in (20, 15, 13, 8, 7, 5, 4)), "1,0")
    (found,) = cli("fit", path, "--model", "schick-wolverton", "--json").json["fits"]
    next_week = found["parameters"]["phi"] * (found["parameters"]["N"] - 72) * 7**2 / 2
    assert found["intensity"] == pytest.approx(next_week / 7)
    assert "median length, 7." in found["note"]


def test_the_lead_names_the_unit_and_the_confidence(cli, system1):
    prose = cli("fit", *system1, "--time-unit", "s").prose
    assert "seconds (90% bounds: " in prose
    assert "Doubt" not in prose


def test_the_lead_doubts_an_mttf_that_the_test_cannot_show(cli, written):
    path = written("time", 2, 5, 9, 15, 24, 38, 60, 100)
    prose = cli("fit", path, "--end", 3000).prose
    assert prose.index("Doubt: The MTTF is over") < prose.index("AIC")


def test_a_late_burst_is_a_warning(cli, written):
    path = written("count", 20, 15, 11, 8, 6, 4, 3, 2, 1, 1, 0, 1, 0, 0, 9)
    warnings = cli("fit", path, "--model", "goel-okumoto", "--json").json["warnings"]
    assert any("failures come faster again" in each for each in warnings)


def test_two_names_for_one_curve_are_not_two_opinions(cli, written):
    path = written("count", 20, 15, 13, 8, 7, 5, 4)
    twins = "--model", "goel-okumoto", "--model", "schneidewind"
    assert "equally well" not in cli("fit", path, *twins).prose
    assert "2 curves fit" in cli("fit", path, *twins, "--model", "musa-okumoto").prose


@pytest.mark.parametrize("command", ["fit", "forecast"])
def test_a_late_start_answers_to_the_trend_from_there(cli, written, command):
    arguments = command, written("count", 1, 4, 12, 25, 30, 14, 6, 2, 1), "--model", "schneidewind"
    assert "contradicts" in cli(*arguments, "--start", 6, "--early", "lump").prose
    assert "contradicts" not in cli(*arguments, "--start", 5).prose


def test_the_line_says_that_it_ignores_a_failure_free_tail(cli, written):
    path = written("time", 2, 5, 9, 15, 24, 38, 60, 100)
    assert (
        "ignores the failure-free time" in cli("fit", path, "--method", "line", "--end", 150).prose
    )


def test_bounds_say_that_they_take_the_severe_share_as_exact(cli, system1):
    outcome = cli("fit", *system1, "--model", "goel-okumoto", "--severe-fraction", "2%")
    assert "take the severe share as exact" in outcome.prose


def test_the_expected_time_to_the_next_failure_on_system_1(cli, examples):
    expected = {
        "littlewood-verrall-linear": 1177,
        "littlewood-verrall-quadratic": 1786,
        "musa-okumoto": 2199,
        "goel-okumoto": None,
    }
    models = [word for name in expected for word in ("--model", name)]
    fits = cli("fit", examples / "musa_system1.csv", *models, "--json").json["fits"]
    found = {each["model"]: each["mean_time_to_next_failure"] for each in fits}
    assert found == pytest.approx(expected, abs=1)


def test_calendar_time_is_a_doubt_beside_the_result(cli, written):
    arguments = "fit", written("week,count", "1,20", "2,15", "3,9", "4,6", "5,2"), "--model", "nhpp"
    arguments += "--mission", "8h", "--mtswr", "1h"
    prose = cli(*arguments).prose
    assert "calendar weeks (90% bounds" in prose
    assert prose.count("168 hours a week") == 1
    assert prose.index("MTTF, the reliability and the availability") < prose.index("Estimate")
    document = cli(*arguments, "--json").json
    assert "--hours-per-interval" in document["doubts"][0]
    assert set(document["doubts"]) <= set(document["warnings"])
    assert "calendar" not in cli(*arguments, "--hours-per-interval", 40).prose


def test_it_says_when_to_use_forecast(cli, system1):
    assert FIT_OR_FORECAST in cli("fit", *system1, "--model", "nhpp").prose


def test_covariates_and_their_subsets(cli, written):
    rows = zip([9, 25, 14, 30, 8, 15, 12, 4], [1, 3, 1.5, 4, 1, 3, 3, 1], strict=True)
    path = written("count,Effort", *(f"{count},{effort}" for count, effort in rows))
    arguments = "fit", path, "--model", "nhpp", "--covariate", "effort"
    document = cli(*arguments, "--json").json
    low, high = document["fits"][0]["covariate_bounds"]["Effort"]
    assert 0 < low < document["fits"][0]["covariates"]["Effort"] < high
    assert [each["covariates"] for each in document["subsets"]] == [["Effort"], []]
    assert "Coefficient of Effort" in cli(*arguments).prose


def test_a_change_point_may_be_a_date(cli, written):
    days = [f"2026-03-{day:02}" for day in (1, 2, 4, 5, 7, 9, 11, 11, 11, 12, 12, 13, 14, 14)]
    arguments = "--model", "constant", "--change-point", "2026-03-11", "--json"
    (found,) = cli("fit", written("date", *days), *arguments).json["fits"]
    assert (found["change_point"], found["change_factor"]) == pytest.approx((10, 2 / 0.6))
