"""Refitting the weights of the `practices` survey."""

import math

import numpy as np
import pytest
from pytest import approx

from predict import InputError, calibrate, place_project
from predict.catalog.survey import load_survey

SURVEY = load_survey("practices")
FREE = [key for key in SURVEY.questions if key not in SURVEY.prerequisites]
# Four points lead from one cluster to the next, and six such steps from 7.92 to 0.126.
OWN_WEIGHT = math.log(0.126 / 7.92) / 24


def history(projects, weights, questions=FREE, sd=0.3):
    random, rows = np.random.default_rng(0), []
    for number in range(projects):
        yes = random.random(len(questions)) < random.uniform(0.2, 0.8)
        defects = random.poisson(200 * math.exp((yes - 0.5) @ weights + random.normal(0, sd)))
        answers = dict(zip(questions, np.where(yes, "yes", "no"), strict=True))
        rows.append({"project": number, "ksloc": 50, "fielded_defects": defects, **answers})
    return rows


def weight_of(result, key):
    no, yes = (place_project(result, 50, {key: each}).fielded.density for each in ("no", "yes"))
    return math.log(yes / no)


@pytest.mark.parametrize("projects", [3, 6])
def test_few_projects_keep_the_surveys_weights(projects):
    result = calibrate(history(projects, np.full(len(FREE), OWN_WEIGHT)))
    weights = [weight_of(result, key) for key in FREE]
    assert np.mean(weights) == approx(OWN_WEIGHT, rel=0.2)
    assert max(weights) < 0
    assert "only one density" not in " ".join(result.warnings)


def test_many_projects_overrule_them():
    weights = np.zeros(len(FREE))
    weights[1] = -1
    result = calibrate(history(150, weights))
    assert weight_of(result, FREE[1]) == approx(-1, abs=0.15)
    assert np.mean([weight_of(result, key) for key in FREE[2:]]) == approx(0, abs=0.04)
    assert result.fielded.factors[0].factor == FREE[1]


def test_the_refitted_survey_takes_the_same_answers():
    rows = history(12, np.full(8, OWN_WEIGHT), FREE[:8])
    for row in rows:
        row[FREE[0]] = 1
        row[SURVEY.questions[FREE[1]].title] = row.pop(FREE[1])
    result = calibrate(rows)
    assert {key: (q.text, q.requires) for key, q in result.survey.questions.items()} == {
        key: (q.text, q.requires) for key, q in SURVEY.questions.items()
    }
    for key in (FREE[0], FREE[-1]):  # answered alike by all, and by none
        assert weight_of(result, key) == approx(OWN_WEIGHT, rel=0.05)
    typical = result.fielded.density
    assert place_project(result, 50, {FREE[0]: "yes"}).fielded.density == approx(typical, rel=1e-4)
    key, needs = next(iter(SURVEY.prerequisites.items()))
    no, yes = (
        place_project(result, 50, dict.fromkeys(needs, "no") | {key: each})
        for each in ("no", "yes")
    )
    assert no.fielded == yes.fielded


def test_a_yes_without_its_prerequisite_is_a_no_in_the_history_too():
    key, needs = next(iter(SURVEY.prerequisites.items()))
    rows = [row | dict.fromkeys(needs, "no") for row in history(8, np.zeros(len(FREE)))]
    mixed = [row | {key: ["no", "yes"][at % 2]} for at, row in enumerate(rows)]
    assert calibrate(mixed).definition == calibrate([r | {key: "no"} for r in rows]).definition


def test_another_answer_is_refused():
    rows = history(4, np.zeros(len(FREE)))
    rows[2][FREE[3]] = "partly"
    with pytest.raises(InputError, match=r"row 3.*partly.*yes or no"):
        calibrate(rows)
