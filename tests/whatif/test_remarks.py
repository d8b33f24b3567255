"""A what-if says when nothing moves, when an option is of no use, and when a gain is not real."""

import pytest

import predict


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("--sweep testing.months=1,6,24", "change testing.extra_months"),
        ("--set testing.hours_per_month=300 --set mission=1h", "change testing.extra_months"),
        ("--goal mttcf>=2e4 --set testing.efficiency=90%", "only sets the testing defects"),
        ("--sweep uncertainty.scope=1,3", "sets the bounds"),
        ("--sweep requirement.month=3,4", "use --month"),
        ("--set mission=1day", "has that value already"),
        ("--sweep mission=1,2 --sweep growth.rate=4,5", "--metric reliability shows"),
        ("--sweep growth.rate=4,5 --sweep restore.0.time=1,2", "--metric availability shows"),
        ("--goal mttcf>=1e5 --metric mttf", "--metric is ignored"),
        ("--goal mttcf>=1e5 --step 5%", "--step applies to the ranking only"),
        ("--set mission=1 --top 3", "--top applies to the ranking only"),
        ("--sweep mission=1,2 --component app", "--component applies to the ranking only"),
    ],
)
def test_what_has_no_effect_is_said_before_the_figures(cli, one, write_yaml, arguments, says):
    command = ("whatif", write_yaml(one()), *arguments.split())
    found, outcome = cli(*command, "--json").json, cli(*command)
    (note,) = found["notes"]
    assert says in note and note in found["warnings"]
    assert (outcome.code, outcome.prose.count(says)) == (0, 1)


@pytest.mark.parametrize(
    "arguments", ["--sweep restore.0.time=1,2", "--set testing.extra_months=1"]
)
def test_a_change_that_moves_a_figure_gets_no_note(cli, one, write_yaml, arguments):
    assert cli("whatif", write_yaml(one()), *arguments.split(), "--json").json["notes"] == []


def test_a_key_that_every_component_overrides(one):
    app = one()["components"]["app"] | {"severe_fraction": "1%"}
    found = predict.compare(
        predict.load_project(one(components={"app": app})), {"severe_fraction": 0.5}
    )
    assert "components.NAME.severe_fraction" in found.notes[0]


@pytest.mark.parametrize("mode", ["--goal mttcf>=1e5", "--set mission=1", "--sweep mission=1,2"])
@pytest.mark.parametrize("wrong", ["--metric nonsense", "--step banana", "--component nobody"])
def test_a_wrong_value_is_refused_where_it_does_not_apply(cli, one, write_yaml, mode, wrong):
    outcome = cli("whatif", write_yaml(one()), *mode.split(), *wrong.split())
    assert (outcome.code, outcome.err.startswith(wrong.split()[0])) == (2, True)


@pytest.mark.parametrize(
    ("keys", "changes", "target", "doubted"),
    [
        ({"copies": 120}, {}, 5e4, True),
        ({}, {"copies": 120}, 5e4, True),
        ({"copies": 2}, {}, 5e4, True),  # each route is sized for two copies
        ({"duty_cycle": 100}, {"duty_cycle": 730}, 1e4, True),
        ({"copies": 120}, {}, 1e4, False),  # one copy meets it too
        ({"copies": 120, "growth": {"hours": 5e5}}, {}, 1e6, False),
    ],
)
def test_a_goal_reached_through_an_artefact_gets_a_doubt(one, keys, changes, target, doubted):
    found = predict.seek_goal(
        predict.load_project(one(**keys)), f"mttcf>={target}", changes=changes
    )
    assert found.reached
    assert any("only because" in doubt for doubt in found.doubts) == doubted
    assert set(found.doubts) <= set(found.warnings)


def test_the_doubt_stands_directly_under_the_verdict(cli, one, write_yaml):
    prose = cli("whatif", write_yaml(one(copies=120)), "--goal", "mttcf>=50000").prose
    assert prose.index("The goal is met") < prose.index("Doubt: This goal is met only") < 250
    assert "16,380.9" in prose


def test_a_shorter_plan_before_extra_months_is_no_improvement(one):
    project = predict.load_project(one(testing={"extra_months": 2}))
    assert "artefact" in predict.sweep(project, {"testing.months": [3, 6]}).doubts[0]
    assert "testing.months" not in {lever.path for lever in predict.rank(project)}
