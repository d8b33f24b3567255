"""Failures of some components, and filters that drop failures. The samples are made up."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import predict

SAMPLES = Path(__file__).parent / "samples"
TWO, TRACKER = SAMPLES / "two.yaml", SAMPLES / "two_tracker.csv"
BY_COLUMN = ("--component-column", "Component/s")


@pytest.fixture
def track(cli):
    def run(*flags, tracker=TRACKER, project=TWO, phase="test"):
        dates = ("--since", "2026-03-02")
        return cli("track", project, tracker, "--phase", phase, *dates, *flags, "--json")

    return run


@pytest.fixture
def edited(write_yaml):
    def edit(old, new, times=-1):
        return write_yaml(TRACKER.read_text(encoding="utf-8").replace(old, new, times), "t.csv")

    return edit


@pytest.mark.parametrize(
    "flags",
    [
        ("--only", "Component/s=IO"),
        ("--leave-out", "component/s=logic"),
        ("--only", "Component/s=IO", *BY_COLUMN),
        ("--only", "Component/s=IO", "--component", "logic"),
    ],
)
def test_a_filter_may_not_pick_among_the_tracked_components(track, flags):
    outcome = track(*flags)
    assert (outcome.code, "--component io" in outcome.err) == (2, True)


@pytest.mark.parametrize("phase", ["test", "field"])
def test_the_other_components_keep_their_prediction(cli, track, phase):
    found = track("--only", "Component/s=IO", "--component", "IO", phase=phase).json
    before, after = cli("run", TWO, "--json").json["components"], found["updated"]["components"]
    assert after["logic"] == before["logic"]
    assert (found["observed"], found["tracked"]) == (6, ["io"])
    assert not any("--only" in text for text in found["doubts"])
    assert after["io"]["fielded_defects"] == approx(2 * found["scale"]["median"])
    assert found["updated"]["requirement"]["met"] is False


def test_each_component_by_its_name(track):
    outcome = track(*BY_COLUMN)
    found = outcome.json
    assert {name: each["observed"] for name, each in found["components"].items()} == {
        "logic": 135,
        "io": 6,
    }
    assert (outcome.code, found["observed"], found["unmatched"]) == (1, 141, {})
    assert found["predicted"] == approx(track().json["predicted"])


def test_the_column_can_pick_one_components_failures(track):
    found = track(*BY_COLUMN, "--component", "io").json
    assert (found["observed"], list(found["components"])) == (6, ["io"])
    assert any("logic (135)" in text for text in found["warnings"])


def test_names_of_no_component_are_listed_and_still_count(track, edited):
    outcome = track(*BY_COLUMN, tracker=edited(",Logic", ",Vital Logic"))
    found = outcome.json
    assert (outcome.code, found["observed"], found["unmatched"]) == (1, 141, {"Vital Logic": 135})
    assert found["components"]["logic"]["unnamed"] == approx(135 * 48 / 50)
    assert "Vital Logic (135)" in found["doubts"][0]


def test_blanks_and_failures_of_two_components(track, edited):
    found = track(*BY_COLUMN, tracker=edited(",Logic", ",", 3)).json
    assert (found["components"]["logic"]["observed"], found["unmatched"]) == (132, {"": 3})
    found = track(*BY_COLUMN, tracker=edited(",Logic", ',"Logic, IO"', 4)).json
    assert [each["observed"] for each in found["components"].values()] == [133, 8]


def test_a_column_that_names_no_component_is_refused(track):
    outcome = track("--component-column", "Severity")
    assert (outcome.code, "logic, io" in outcome.err) == (2, True)


def test_a_file_that_contradicts_whose_the_failures_are(track, write_yaml):
    assert "also names logic" in track("--component", "io").json["doubts"][0]
    lines = TRACKER.read_text(encoding="utf-8").splitlines(keepends=True)
    only_io = write_yaml("".join(line for line in lines if ",Logic" not in line), "io.csv")
    assert "covers only io" in track(tracker=only_io).json["doubts"][0]
    doubts = track(*BY_COLUMN, tracker=only_io).json["doubts"]
    assert any("No failure names logic" in text for text in doubts)


def test_a_vendors_figure_is_not_updated(track):
    vendor = ("--set", "components.io={mttcf: 60000 h}")
    found = track(*vendor, *BY_COLUMN).json
    assert "ignores the failures of io (6)" in found["doubts"][0]
    assert found["updated"]["components"]["io"]["months"][0]["mttcf_hours"] == approx(60000)
    assert track(*vendor, "--component", "io").code == 2


@pytest.mark.parametrize("flags", [("--leave-out", "Severity=Minor"), ("--only", "Severity=Major")])
def test_a_filter_on_severity_is_refused(track, flags):
    outcome = track(*flags)
    assert (outcome.code, "--severe instead" in outcome.err) == (2, True)


def test_any_other_filter_that_drops_failures_is_a_doubt(track):
    assert "drops 2 failures" in track("--leave-out", "Issue key=T-1,T-2").json["doubts"][0]
    assert track("--only", "Resolution=Fixed").json["doubts"] == []


def test_export_agrees_by_component(cli, track, tmp_path):
    flags = ("--failures", TRACKER, "--phase", "test", "--since", "2026-03-02", *BY_COLUMN)
    assert cli("export", TWO, *flags, "-o", tmp_path / "out.json").code == 1
    exported = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))
    assert exported["components"] == track(*BY_COLUMN).json["updated"]["components"]


def pooled(pump, counts, order=slice(None)):
    components = {name: {"size": {"new": 2}, "density": {"fielded": 1}} for name in counts}
    project = predict.load_project(pump(components=dict(list(components.items())[order])))
    rows = [{"month": 1, "part": name, "count": count} for name, count in counts.items()]
    data = predict.read_failures(rows, component_column="part")
    return predict.track(project, data, phase="test", component_column="part").components


def test_a_component_with_few_failures_borrows_from_the_others(pump):
    among_good, among_bad = (pooled(pump, {"a": n, "b": n, "c": 1})["c"] for n in (0, 12))
    assert among_bad.scale.median > 2 * among_good.scale.median


def test_the_order_of_the_components_changes_nothing(pump):
    counts = {"a": 7, "b": 0, "c": 2}
    forward, backward = pooled(pump, counts), pooled(pump, counts, slice(None, None, -1))
    for name in counts:
        assert vars(forward[name].scale) == approx(vars(backward[name].scale))


def test_a_component_never_has_fewer_defects_than_were_found(pump):
    project = predict.load_project(
        pump(components={name: {"size": {"new": 0.3}, "density": {"fielded": 1}} for name in "ab"})
    )
    rows = [{"month": 1 + m, "part": n, "count": int(n == "a")} for m in range(6) for n in "ab"]
    data = predict.read_failures(rows, component_column="part")
    found = predict.track(project, data, phase="test", component_column="part")
    assert found.updated.components["a"].testing_defects == approx(6)


def test_clear_data_overrule_the_prediction_and_the_other_components(pump):
    found = pooled(pump, {"a": 5000, "b": 0})
    assert found["a"].scale.median * found["a"].predicted == approx(5000, rel=0.4)
    assert found["b"].scale.median * found["b"].predicted < 3
    assert np.isfinite(found["a"].scale.high)
