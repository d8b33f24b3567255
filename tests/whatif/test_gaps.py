"""The gap analysis of the survey `practices`, against exhaustive search."""

import itertools
import random

import pytest
from pytest import approx

import predict
from predict.catalog.scoring import density_of
from predict.catalog.survey import load_survey

SURVEY = load_survey("practices")


def project_with(one, missing):
    answers = {key: "no" if key in missing else "yes" for key in SURVEY.questions}
    density = {"survey": "practices", "answers": answers}
    return one(components={"app": {"size": {"new": 10}, "density": density}}), answers


@pytest.mark.parametrize("seed", range(20))
def test_the_fewest_practices_that_reach_the_next_cluster(one, seed):
    chance = random.Random(seed)
    tied = sorted({*SURVEY.prerequisites, *(k for n in SURVEY.prerequisites.values() for k in n)})
    missing = {*chance.sample(tied, 4), *chance.sample([*SURVEY.questions], chance.randint(1, 8))}
    written, answers = project_with(one, missing)
    project, now = predict.load_project(written), density_of(SURVEY, answers, None)
    open_keys = sorted(key for key in missing if SURVEY.questions[key].changeable)
    fewest = next(
        size
        for size in range(1, 6)
        for keys in itertools.combinations(open_keys, size)
        if density_of(SURVEY, answers | dict.fromkeys(keys, "yes"), None) < now
    )
    (gap,) = predict.rank(project, metric="fielded_defects").gaps
    step = gap.next_cluster
    assert len(step.practices) == len(step.changes) == fewest
    assert {each.id for each in gap.missing if not each.claimed} == missing
    for at, key in enumerate(step.practices):
        assert missing & SURVEY.prerequisites.get(key, {}).keys() <= {*step.practices[:at]}
    after = predict.score_survey("practices", answers | dict.fromkeys(step.practices, "yes"))
    assert step.value == approx(10 * after.density) and after.density < now
    (route,) = (
        r for r in predict.seek_goal(project, f"defects<={9.9 * now}") if r.kind == "answers"
    )
    assert (route.reaches, len(route.changes)) == (True, fewest)


def test_the_gap_analysis_in_words(cli, one, write_yaml):
    missing = {"review_checklist", "unit_tests", "analysis_tools", "released_before"}
    prose = cli("whatif", write_yaml(project_with(one, missing)[0])).prose
    assert 'The score of 22 is in the cluster "very good". It takes 1 more practice' in prose
    assert "These would do: An agenda for reviews." in prose
    assert 'Code reviews done, but counts only with "An agenda for reviews"' in prose
    assert 'Analysis and test tools needs "Formal white-box unit tests" first' in prose
    assert "An earlier release in the field cannot be changed" in prose
    assert not any(key in prose for key in missing)


def test_of_equal_practices_the_strongest_and_easiest_are_named(one):
    written, answers = project_with(one, SURVEY.questions)
    answers["domain_knowledge"] = {"answer": "no", "effort": 9}
    (gap,) = predict.rank(predict.load_project(written)).gaps
    assert gap.next_cluster.practices == tuple(SURVEY.questions)[1:5]
    assert (gap.cluster, gap.next_cluster.cluster) == ("ugly", "poor")


def test_a_survey_that_a_change_brings_is_named_in_words(cli, examples):
    density = "components.controller.density={survey: practices, answers: practices.answers.yaml}"
    outcome = cli("whatif", examples / "pump.yaml", "--set", density, "--goal", "defects<=20")
    assert "An agenda for reviews no yes" in outcome.prose


def test_a_prerequisite_that_brings_two_points_is_ranked_apart_from_the_rest(one):
    missing = {"domain_knowledge", "review_checklist", "released_before", "stable_hardware"}
    ranking = predict.rank(predict.load_project(project_with(one, missing)[0]))
    gains = {
        each.path.rpartition(".")[2]: each.gain for each in ranking if ".answers." in each.path
    }
    assert gains == {"review_checklist": approx(1 - 0.126 / 0.244)}
