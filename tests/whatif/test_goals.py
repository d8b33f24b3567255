"""Goal seeking, against closed forms and exhaustive search."""

import itertools
import math
import random

import pytest
from pytest import approx

import predict
from predict.catalog.survey import load_survey

MTTCF_OF_ONE_DEFECT = 730 / 0.02 / (1 - math.exp(-1 / 8))


def by_answers(project, fielded_defects):
    found = predict.seek_goal(project, f"mttcf>={MTTCF_OF_ONE_DEFECT / fielded_defects}")
    return next(route for route in found.routes if route.kind == "answers")


def test_single_levers(pump):
    found = predict.seek_goal(predict.load_project(pump()), "availability>=0.99999")
    factor = (1 / 0.99999 - 1) / (0.6475 / 10184.59)
    size, restore, answers = found.routes
    assert (size.limit, restore.limit) == approx((61 * factor, 0.6475 * factor), rel=1e-3)
    assert (size.reaches, restore.reaches, answers.reaches) == (True, True, False)
    assert found.first_month == math.ceil(1 - 8 * math.log(factor))


def test_an_unreachable_goal_shows_the_best_and_exits_1(cli, examples):
    outcome = cli("whatif", examples / "pump.yaml", "--goal", "mttcf>=1e12")
    assert outcome.code == 1
    assert "The best is" in outcome.prose


def test_a_goal_that_is_met_needs_no_change(cli, examples):
    found = cli("whatif", examples / "pump.yaml", "--goal", "fielded defects <= 1000", "--json")
    assert (found.code, found.json["scenarios"][0]["changes"]) == (0, {})


@pytest.mark.parametrize(
    "goal", ["mttcf", "mttcf<=5", "speed>=1", "availability>=99.9", "system_mttf>=1", "mttf>=0"]
)
def test_bad_goals(cli, examples, goal):
    outcome = cli("whatif", examples / "pump.yaml", "--goal", goal)
    assert (outcome.code, outcome.err.startswith("--goal")) == (2, True)


@pytest.mark.parametrize("seed", range(12))
def test_least_effort_in_a_banded_survey_with_prerequisites(pump, write_yaml, seed):
    chance = random.Random(seed)
    questions = [
        {
            "id": f"q{n}",
            "text": "Made up?",
            "points": chance.randint(1, 6),
            "effort": chance.randint(1, 9),
        }
        for n in range(9)
    ]
    for n in chance.sample(range(1, 9), 4):
        questions[n]["requires"] = f"q{chance.randrange(n)}"
    questions[8]["changeable"] = False
    edge = chance.randint(3, 12)
    rule = {"bands": {"points": "all"}, "steps": [{"below": edge, "value": 2}, {"value": 1}]}
    head = {"name": "ours", "source": "made up", "status": "assumed", "basis": "source"}
    path = write_yaml(
        head | {"sections": [{"id": "s", "questions": questions}], "density": {"fielded": rule}}
    )
    density = {"survey": str(path), "answers": {q["id"]: "no" for q in questions}}
    route = by_answers(
        predict.load_project(pump(components={"a": {"size": {"new": 1}, "density": density}})), 1.5
    )

    def allowed(chosen):
        ids = {q["id"] for q in chosen}
        return (
            all(q.get("requires", q["id"]) in ids for q in chosen)
            and sum(q["points"] for q in chosen) >= edge
        )

    subsets = (each for size in range(9) for each in itertools.combinations(questions[:8], size))
    assert route.effort == min(sum(q["effort"] for q in each) for each in subsets if allowed(each))
    assert allowed(
        [
            q
            for q in questions
            if f"components.a.density.answers.{q['id']}" in route.scenario.changes
        ]
    )


@pytest.mark.parametrize("seed", range(6))
def test_fewest_answers_over_two_coqualmo_sheets(pump, seed):
    chance, questions = random.Random(seed), load_survey("coqualmo").questions
    best = {key: question.ladder[-1] for key, question in questions.items()}
    open_keys = [key for key, question in questions.items() if question.changeable]
    sheets = [
        best
        | {key: chance.choice(questions[key].ladder[:-1]) for key in chance.sample(open_keys, 6)}
        for _ in range(2)
    ]

    def lowest(sheet, changes):
        subsets = itertools.combinations([key for key in sheet if sheet[key] != best[key]], changes)
        return min(
            predict.score_survey("coqualmo", sheet | {k: best[k] for k in each}).density
            for each in subsets
        )

    first, second = ([lowest(sheet, changes) for changes in range(7)] for sheet in sheets)
    components = {
        f"c{n}": {"size": {"new": 1}, "density": {"survey": "coqualmo", "answers": s}}
        for n, s in enumerate(sheets)
    }
    project = predict.load_project(pump(components=components))
    for fewest in (1, 3, 6):
        route = by_answers(
            project, 1.000001 * min(first[n] + second[fewest - n] for n in range(fewest + 1))
        )
        assert (route.reaches, len(route.scenario.changes)) == (True, fewest)


def test_a_month_before_the_release_that_spoils_it_does_not_count(pump):
    releases = [{"name": "2", "month": 12, "sizes": {"controller": {"new": 500_000}}}]
    found = predict.seek_goal(
        predict.load_project(pump(releases=releases)), "mttcf>=10000", month=13
    )
    assert (found.reached, found.first_month) == (False, None)


def test_a_goal_starts_from_the_changes_that_are_set(cli, pump, write_yaml):
    outcome = cli(
        "whatif", write_yaml(pump()), "--set", "severe_fraction=1%", "--goal", "mttcf>=15000"
    )
    assert "With severe_fraction = 1%: 20,370. The goal is met" in outcome.prose
