import math
import shutil

import pytest

PROJECT = """\
name: New
mission: 8 h
duty_cycle: continuous
severe_fraction: 2%
restore: [{action: restart, time: 15 min, weight: 1}]
uncertainty: {scope: 1, sizing: 1}
components:
  app:
    size: {new: 30, reused: 50}
    density: {METHOD, answers: {reviews: yes, team_size: 6}}
"""


@pytest.fixture
def history(examples, tmp_path):
    return shutil.copy(examples / "history.csv", tmp_path)


def test_the_json_has_the_contracts_keys(cli, history):
    found = cli("calibrate", history, "--json").json
    assert (found["schema"], found["projects"]) == (1, 24)
    for phase in ("testing", "fielded"):
        assert {"median_relative_error", "within_factor_2", "coverage"} <= set(found[phase])
        held = [p["low"] <= max(p["actual"], 0.5) <= p["high"] for p in found[phase]["left_out"]]
        assert found[phase]["coverage"] == sum(held) / 24


def test_the_page_fits_and_names_the_findings(cli, history):
    outcome = cli("calibrate", history, "--good", "experience,reviews=high", "--ksloc", "900")
    assert outcome.code == 0
    assert outcome.out.isascii()
    assert max(map(len, outcome.out.splitlines())) <= 80
    for words in ("reviews no to yes matters", "one plain density", "900 KSLOC is outside"):
        assert words in outcome.prose


def test_a_history_its_survey_and_a_placement_give_the_same_numbers(cli, history, tmp_path):
    new = cli(
        "calibrate", history, "-o", tmp_path / "ours.yml", "--json",
        "--size=new=30", "--size=reused=50", "--answer=reviews=yes", "--answer=team_size=6",
    ).json["new_project"]  # fmt: skip
    totals = []
    for method in ("history: history.csv", "survey: ours.yml"):
        (tmp_path / "new.yaml").write_text(PROJECT.replace("METHOD", method), encoding="utf-8")
        totals.append(cli("run", tmp_path / "new.yaml", "--json").json["total"])
    assert totals[0] == totals[1]
    for phase in ("testing", "fielded"):
        assert totals[0][f"{phase}_defects"] == pytest.approx(new[phase]["defects"])
        bounds = [new[phase]["low"], new[phase]["high"]]
        assert totals[0]["bounds"][f"{phase}_defects"] == pytest.approx(bounds, rel=0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "ours.txt"], ".yaml"),
        (["--good", "reviews"], "has no value"),
        (["--good", "reviews=yes", "--good", "Reviews=no"], "given twice"),
        (["--ignore", "platfrom"], 'Did you mean "platform"'),
        (["--answer", "reviews=yes"], "needs the new project's size"),
        (["--ksloc", "5", "--size", "new=5"], "Keep one"),
        (["--ksloc", "0"], "too small"),
        (["--ksloc", "nan"], "not a finite number"),
        (["--size", "nwe=5"], 'Did you mean "new"'),
        (["--growth", "quick"], "unknown growth row"),
        (["--growth", "0,48"], "above 0"),
        (["--growth", "a,b"], "a rate and months"),
    ],
)
def test_bad_usage_exits_with_2(cli, history, arguments, message):
    outcome = cli("calibrate", history, *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_history_is_never_overwritten(cli, examples, tmp_path):
    history = shutil.copy(examples / "history.csv", tmp_path / "history.yaml")
    assert cli("calibrate", history, "-o", history).code == 2
    assert history.read_bytes() == (examples / "history.csv").read_bytes()


@pytest.fixture
def releases(examples, tmp_path, monkeypatch):
    for name in ("releases.csv", "release_reports.csv", "release_next.yaml"):
        shutil.copy(examples / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    return ["calibrate", "releases.csv", "--failures", "release_reports.csv"]


def test_a_trackers_export_leads_to_the_next_releases_figures(cli, releases, tmp_path):
    found = cli(*releases, "-o", "ours.yaml", "--json").json
    assert set(found["growth"]) == {"rate", "months", "shape", "error_factor"}
    assert set(found["severe_fraction"]) == {"value", "error_factor"}
    project = (tmp_path / "release_next.yaml").read_text("utf-8")
    saved = project.replace(
        "history: releases.csv, failures: release_reports.csv", "survey: ours.yaml"
    )
    (tmp_path / "saved.yaml").write_text(saved, encoding="utf-8")
    total = cli("run", "saved.yaml", "--json").json["total"]
    assert total == cli("run", "release_next.yaml", "--json").json["total"]
    fielded = found["fielded"]
    defects = (
        12 * fielded["density"] * (12 / fielded["typical_ksloc"]) ** (fielded["size_exponent"] - 1)
    )
    critical = (
        defects * -math.expm1(-found["growth"]["rate"] / 48) * found["severe_fraction"]["value"]
    )
    assert total["months"][0]["mttcf_hours"] == pytest.approx(40 * 730 / critical, rel=1e-4)


def test_a_doubt_comes_before_the_figures_and_only_once(cli, releases):
    outcome = cli(*releases, "--until", "2027-06-30")
    assert outcome.prose.count("the reports stop") == 1
    assert outcome.prose.index("the reports stop") < outcome.prose.index("The next release")
    assert max(map(len, outcome.out.splitlines())) <= 80


def test_the_export_is_never_overwritten(cli, releases, tmp_path):
    shutil.copy("release_reports.csv", "export.yaml")
    assert cli(*releases[:3], "export.yaml", "-o", "export.yaml").code == 2
    assert (tmp_path / "export.yaml").read_bytes() == (
        tmp_path / "release_reports.csv"
    ).read_bytes()
