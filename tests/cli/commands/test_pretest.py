import pytest

PROJECT = """
name: Made up
mission: 8 h
duty_cycle: continuous
severe_fraction: 2%
restore: [{action: restart, time: 15 min, weight: 1}]
components:
  controller: {language: c, size: {new: 40, reused: 100}, density: {fielded: 4}}
"""


def test_from_flags(cli):
    arguments = "pretest", "--ksloc", 50, "--density", 16, "--mips", 16, "--objective", "1/h"
    document = cli(*arguments, "--json").json
    assert document["logarithmic"]["beta1"] == pytest.approx(8.86687e-5)
    assert document["exponential"]["beta0"] == pytest.approx(837.696)
    text = cli(*arguments, "--cpu-time", "10h").prose
    assert "kmin 1.5e-07 published Malaiya and Denton" in text
    assert "fault_exposure 4.2e-07 unverified Musa" in text
    assert "CPU seconds to reach" in text


def test_from_a_project(cli, tmp_path):
    # 50 effective KSLOC of 140, and 4 fielded defects per KSLOC of 16 at the start of test.
    path = tmp_path / "project.yaml"
    path.write_text(PROJECT)
    document = cli("pretest", path, "--mips", 16, "--json").json
    assert document["exponential"]["beta0"] == pytest.approx(837.696)
    assert document["exponential"]["beta1"] == pytest.approx(3.2088e-5 * 50 / 140)
    assert "size-weights" in cli("pretest", path, "--mips", 16).out


def test_the_size_is_needed(cli):
    outcome = cli("pretest", "--mips", 16)
    assert outcome.code == 2
    assert "--ksloc" in outcome.err
