"""An export with failures leads with what they show. The samples are made up."""

import csv
import json
import math
from pathlib import Path

import pytest
from pytest import approx

import predict

SAMPLES = Path(__file__).parent / "samples"
ONE = (SAMPLES / "one.yaml", "--set", "requirement.mttcf=10000")
MANY = (SAMPLES / "many.csv", "--phase", "test")
WITH_SUPPLY = ("--set", "hardware.supply={mtbf: 100000 h, mttr: 2 h}")


def read_rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return {row["name"]: row for row in csv.DictReader(file) if row["scope"] == "critical"}


@pytest.mark.parametrize("suffix", ["html", "csv", "json", "xml", "xlsx"])
def test_every_format_takes_the_updated_verdict(cli, tmp_path, suffix):
    outcome = cli("export", *ONE, "--failures", *MANY, "-o", tmp_path / f"out.{suffix}")
    assert (outcome.code, "is NOT MET" in outcome.prose) == (1, True)
    assert "Before the failures, the prediction met the requirement" in outcome.prose


def test_the_json_is_the_update_with_the_figures_from_before(cli, tmp_path):
    cli("export", *ONE, "--failures", *MANY, "-o", tmp_path / "out.json")
    exported = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))
    updated = cli("track", *ONE, *MANY, "--json").json["updated"]
    assert (exported["total"], exported["requirement"]) == (
        updated["total"],
        updated["requirement"],
    )
    assert exported["before"] == cli("run", *ONE, "--json").json


def test_the_rows_keep_their_meaning_and_the_update_reaches_the_system(cli, tmp_path):
    cli("export", *ONE, *WITH_SUPPLY, "-o", tmp_path / "before.csv")
    cli("export", *ONE, *WITH_SUPPLY, "--failures", *MANY, "-o", tmp_path / "after.csv")
    before, after = read_rows(tmp_path / "before.csv"), read_rows(tmp_path / "after.csv")
    assert list(after) == ["app", "total", "total (tracked)", "supply", "system"]
    for name, row in before.items():
        assert list(after[name].values())[:12] == list(row.values())[:12]
        assert after[name]["basis"] == "before the failures"
    scale = cli("track", *ONE, *MANY, "--json").json["scale"]["median"]
    rate = scale * 0.03 * 50 * (math.exp(-11 / 8) - math.exp(-12 / 8)) / 730
    assert float(after["total (tracked)"]["failure_rate_per_hour"]) == approx(rate)
    assert float(after["app"]["tracked_failure_rate_per_hour"]) == approx(rate)
    assert float(after["system"]["tracked_mtbf_with_repair_hours"]) == approx(1 / (rate + 1e-5))


def test_without_a_phase_the_verdict_still_uses_the_failures(cli, tmp_path, write_yaml):
    hours = write_yaml("end (h),count\n160,40\n320,100\n480,118\n640,98\n", "hours.csv")
    outcome = cli("export", *ONE, "--failures", hours, "-o", tmp_path / "out.csv", "--json")
    tracked = cli("track", *ONE, hours, "--phase", "test", "--json").json["updated"]
    assert (outcome.code, outcome.json["requirement"]) == (1, tracked["requirement"])
    assert "No phase was given" in outcome.json["doubts"][0]
    assert list(read_rows(tmp_path / "out.csv")) == ["app", "total", "total (fitted)"]


def test_failures_that_cannot_be_tracked_leave_a_doubt(cli, tmp_path, write_yaml):
    long = write_yaml("time (h)\n1e6\n3e6\n4e6\n7e6\n", "long.csv")
    found = cli("export", *ONE, "--failures", long, "-o", tmp_path / "out.csv", "--json").json
    assert "does not use these failures" in found["doubts"][0]


def test_with_no_requirement_and_no_phase_nothing_is_guessed(pump, tmp_path):
    prediction = predict.run(predict.load_project(pump()))
    predict.export(
        prediction, tmp_path / "out.json", failures=predict.read_failures(SAMPLES / "hours.csv")
    )
    exported = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))
    assert exported["total"] == prediction.to_dict()["total"]
    assert "before the failures" in exported["basis"]


def test_an_updated_prediction_carries_its_doubts(pump, tmp_path):
    data = predict.failure_data(counts=[900, 900], unit="month")
    found = predict.track(predict.load_project(pump()), data, phase="test")
    assert found.updated.doubts == found.doubts != ()
    assert found.prior.doubts == ()


def test_options_of_tracking_need_a_phase(cli, tmp_path):
    outcome = cli("export", *ONE, "--component", "app", "-o", tmp_path / "out.csv")
    assert (outcome.code, "--phase" in outcome.err) == (2, True)
