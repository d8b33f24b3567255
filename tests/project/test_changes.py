"""`--set`."""

import pytest
from pytest import approx

import predict


@pytest.fixture
def total(cli, pump, write_yaml):
    def run(*settings, **keys):
        flags = [part for setting in settings for part in ("--set", setting)]
        return cli("run", write_yaml(pump(**keys)), *flags, "--json").json["total"]

    return run


def test_numbers_lists_and_mappings(total):
    assert total("components.Controller.size.new=60")["effective_ksloc"] == approx(81)
    assert total("restore.0.time=5min")["mtswr_hours"] == approx(0.99 / 12 + 0.4)
    assert total("components.controller.density={lookup: cmmi, row: 3}")[
        "fielded_density"
    ] == approx(0.303)
    assert total("testing.efficiency=50%")["testing_defects"] == approx(30.5)
    assert total("components.controller.size.reused=null")["effective_ksloc"] == approx(51)


def test_inherited_values_are_changed_in_part(total):
    assert total("components.controller.restore.1.time=0")["mtswr_hours"] == approx(0.2475)
    assert total("growth.months=9", growth="fast")["months"][0]["defects"] == approx(
        30.5 * 0.63212056
    )


@pytest.mark.parametrize("name", ["v1.2", "=1+1"])
def test_odd_names(total, name):
    components = {name: {"size": {"new": 1}, "density": {"fielded": 1}}}
    assert total(f"components.{name}.size.new=7", components=components)["fielded_defects"] == 7


def test_an_answer_in_a_shared_file_changes_for_one_component(total, write_yaml):
    write_yaml("team: weak\nmaturity: 3\n", "a.yaml")
    component = {"size": {"new": 1}, "density": {"survey": "malaiya-denton", "answers": "a.yaml"}}
    found = total(
        "components.a.density.answers.team=strong", components={"a": component, "b": component}
    )
    assert found["fielded_defects"] == approx(0.25 * 10 * 0.4 * (0.4 + 2.5))


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("components.controler.size.new=1", 'Did you mean "controller"?'),
        (
            "components.controller.size.nwe=1",
            '--set components.controller.size.nwe: unknown key. Did you mean "new"?',
        ),
        ("component.controller.size.new=1", 'Did you mean "components"?'),
        ("components.controller.density.answers.pmta=high", 'Did you mean "pmat"?'),
        ("components.controller.size.resued=null", 'Did you mean "reused"?'),
        ("restore.2.time=1", "Use 0 to 1"),
        ("mission.hours=1", "single value"),
        ("mission", "write PATH=VALUE"),
    ],
)
def test_bad_paths(cli, examples, setting, message):
    outcome = cli("run", examples / "pump.yaml", "--set", setting)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_change_leaves_the_original_alone(pump):
    project = predict.load_project(pump())
    project.with_changes({"components.controller.size.new": 1, "restore.0.time": 9})
    assert predict.run(project.with_changes({})).total.months[0].availability == approx(
        0.99993643, abs=1e-8
    )
