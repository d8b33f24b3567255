"""The open survey: score, cluster, density and error factor."""

import io
import math
from statistics import NormalDist

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import predict
from predict.catalog.sheet_reading import read_sheet
from predict.catalog.survey import load_survey

SURVEY = load_survey("practices")
IDS = list(SURVEY.questions)
WORST_FIRST = {"ugly": 97, "poor": 90, "fair": 75, "average": 50, "good": 25, "very-good": 10}
WORST_FIRST["world-class"] = 3


def scored(yes):
    return predict.score_survey("practices", {key: key in yes for key in IDS})


@pytest.mark.parametrize("points", range(28))
def test_equal_bands_give_the_percentiles_of_a_lognormal(points):
    name, percentile = list(WORST_FIRST.items())[points // 4]
    z = NormalDist().inv_cdf(percentile / 100)
    score = scored(IDS[:points])
    assert (score.score, score.to_dict()["cluster"]) == (points, name)
    assert score.density == approx(math.exp(1.1 * z), rel=3e-3)
    log_sd = 1.1 * math.sqrt(1 - 0.3**2 + 0.7**2 * z**2)
    assert score.error_factor == approx(math.exp(1.645 * log_sd), rel=2e-3)


def test_a_practice_counts_only_with_its_prerequisite():
    alone = scored({"code_reviews"})
    assert (alone.score, scored({"code_reviews", "review_checklist"}).score) == (0, 2)
    assert any('needs "An agenda for reviews" first' in each for each in alone.warnings)


@given(st.sets(st.sampled_from(IDS)), st.sampled_from(IDS))
def test_one_more_yes_never_hurts(yes, key):
    assert scored(yes | {key}).density <= scored(yes).density


def test_the_clusters_error_factor_reaches_the_bounds(pump):
    density = {"survey": "practices", "answers": dict.fromkeys(IDS, "yes")}
    project = pump(
        components={"app": {"size": {"new": 10}, "density": density}},
        uncertainty={"scope": 1, "sizing": 1},
    )
    prediction = predict.run(predict.load_project(project))
    assert prediction.total.bounds["fielded_defects"] == approx((1.26 / 19, 1.26 * 19), rel=0.02)
    assert any("not validated" in each for each in prediction.warnings)


@pytest.mark.parametrize(
    ("survey", "typed", "answers", "said"),
    [
        ("practices", "1\n2\nY\n", ["yes", "no", "yes"], "1 yes  2 no"),
        ("practices", "y\ny\nback\nback\nn\n\nn\n", ["no", "yes", "no"], "Enter keeps your answer"),
        ("practices", "back\n?\nn\n", ["no"], "Engineers who know the domain."),
        ("rome-lab", "pro\nproc\n3\n", ["process-control", "embedded"], "or production"),
        ("rome-lab", "7\n2 # the plan\n", ["strategic"], "unknown answer"),
        # A level is its own number, and not the place of a choice in a list.
        ("malaiya-denton", "\n\n4\n", ["4"], "1, 2, 3"),
    ],
)
def test_ask(cli, monkeypatch, tmp_path, survey, typed, answers, said):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    outcome = cli("survey", "ask", survey, "-o", tmp_path / "a.yaml")
    assert list(read_sheet(load_survey(survey), tmp_path / "a.yaml").answers.values()) == answers
    assert said in outcome.err


def test_the_templates_comments_can_be_switched_on(cli, tmp_path):
    cli("init", tmp_path, "--survey", "practices")
    path = tmp_path / "project.yaml"
    head, mark, optional = path.read_text("utf-8").partition("# document:")
    lines = [line[2:] for line in (mark + optional).splitlines()]
    path.write_text(head + "\n".join(lines), "utf-8")
    assert {"system", "releases", "requirement"} <= cli("run", path, "--json").json.keys()
