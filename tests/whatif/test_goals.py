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
    size, restore, _, answers = found.routes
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
    "goal",
    ["mttcf", "mttcf<=5", "speed>=1", "availability>=99.9", "system_mttf>=1", "mttf>=0", "5000"],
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
    assert "is met as things stand. The MTTCF is 20,370 h with the changes given" in outcome.prose


def route_of(found, kind):
    return next((route for route in found if route.kind == kind), None)


def test_extra_test_with_its_months_hours_and_testers(one):
    # 50 exp(-m d / 50) defects stay, with d = 11.0178: 16,380.87 h becomes 50,000 h at m = 5.064.
    project = predict.load_project(one(staffing={"hours_per_defect_found": 6}))
    route = route_of(predict.seek_goal(project, "mttcf>=50000"), "extra test")
    assert route.changes == {"testing.extra_months": 5.1}
    assert (route.months, route.hours) == (5.1, 816)
    assert route.testers == approx((160 + 6 * 50 * (1 - math.exp(-11.0178 / 50))) / 152, rel=1e-5)
    further = predict.seek_goal(project, "mttcf>=50000", changes={"testing.extra_months": 2})
    route = route_of(further, "extra test")
    assert (route.limit, route.months, route.hours) == (5.1, 3.1, 496)


def test_extra_test_is_not_offered_until_no_defect_is_left(one):
    project = predict.load_project(one())
    assert route_of(predict.seek_goal(project, "mttcf>=1.5e6"), "extra test").testers == approx(
        160 / 152
    )
    assert route_of(predict.seek_goal(project, "mttcf>=1.7e6"), "extra test") is None


def test_a_goal_that_the_hardware_alone_misses_lists_no_answers(cli, examples):
    hardware = (
        "hardware={fan: {mtbf: 30000 h, mttr: 1 h, quantity: 3}, disk: {mtbf: 40000 h, mttr: 1 h}}"
    )
    command = ("whatif", examples / "pump.yaml", "--set", hardware, "--goal", "system_mtbcf>=9000")
    outcome, found = cli(*command), cli(*command, "--json").json
    assert (outcome.code, found["scenarios"], found["goal"]["limited_by"]) == (
        1,
        [],
        ["fan", "disk"],
    )
    assert found["goal"]["hardware_alone"] == approx(8000)
    assert "The hardware alone makes this goal unreachable" in outcome.prose
    assert "answer" not in outcome.prose


def test_bought_software_that_alone_misses_a_goal_is_named(one):
    project = predict.load_project(one(components=one()["components"] | {"db": {"mttcf": 60000}}))
    found = predict.seek_goal(project, "mttcf>=70000")
    assert (found.reached, found.goal.limited_by, len(found)) == (False, ("db",), 0)
    assert found.goal.best_possible == approx(60000)


def test_in_a_system_the_mtbcf_is_the_systems(one):
    project = predict.load_project(one(hardware={"fan": {"mtbf": 50000, "mttr": 1}}))
    found = predict.seek_goal(project, "MTBCF>=25000")
    assert found.metric == "system_mtbcf"
    assert route_of(found, "size").factor == approx(16380.87 / 50000, abs=1e-4)


def test_a_goal_over_the_requirements_span(one):
    project = predict.load_project(one(requirement={"months": [1, 12], "mttcf": 1}))
    found = predict.seek_goal(project, "mttcf>=15000")
    assert (found.months, found.first_month) == ((1, 12), None)
    assert found.baseline_metrics["mttcf"] == approx(7517.35, abs=0.005)
    assert route_of(found, "size").factor == 0.5011
    assert predict.seek_goal(project, "mttcf>=15000", month=12).already_met


def test_a_rate_is_a_goal_too(one):
    assert predict.seek_goal(predict.load_project(one()), "1 per 1000 h").goal.target == approx(
        1000
    )


def test_answers_in_a_combination_count_by_their_root(one):
    survey = {"survey": "coqualmo", "answers": {}}
    app = {"size": {"new": 10}, "density": {"combine": [{"fielded": 1}, survey]}}
    project = predict.load_project(one(components={"app": app}))
    nominal = predict.score_survey("coqualmo", {}).density
    best = min(
        predict.score_survey("coqualmo", {key: question.ladder[-1]}).density
        for key, question in load_survey("coqualmo").questions.items()
        if question.changeable
    )
    assert best < nominal
    for slack, changes in ((1.0001, 1), (0.9999, 2)):
        found = predict.seek_goal(project, f"fielded_defects<={10 * math.sqrt(best) * slack}")
        assert (len(route_of(found, "answers").changes), route_of(found, "answers").reaches) == (
            changes,
            True,
        )
