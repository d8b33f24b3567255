"""Reports on failure data and calibrations."""

import shutil
import xml.etree.ElementTree as xml

import matplotlib.image
import openpyxl
import pytest
from pytest import approx

COMMANDS = {
    "Laplace factor and phases": "trend weekly_counts.csv",
    "Residuals": "fit musa_system1.csv --end 91208",
    "u-plot": "forecast weekly_counts.csv --backtest --objective 0.02",
    "Predicted against observed": "track pump.yaml pump_test.csv --phase test",
    "each project left out": "calibrate history.csv",
}


@pytest.mark.parametrize("plot", COMMANDS)
def test_each_command_in_each_format(cli, examples, tmp_path, monkeypatch, plot):
    monkeypatch.chdir(examples)
    for suffix in ("html", "svg", "png", "xlsx"):
        assert cli(*COMMANDS[plot].split(), "-o", tmp_path / f"r.{suffix}").code == 0
    assert plot in (tmp_path / "r.html").read_text("utf-8")
    assert plot in "".join(xml.parse(tmp_path / "r.svg").getroot().itertext())
    assert matplotlib.image.imread(tmp_path / "r.png")[..., :3].std() > 0.05
    assert len(openpyxl.load_workbook(tmp_path / "r.xlsx")["Charts"]._charts) >= 2


def test_the_workbook_has_numbers_and_the_axes_have_units(cli, examples, tmp_path):
    fit = (
        "fit",
        examples / "musa_system1.csv",
        "--end",
        91208,
        "--time-unit",
        "s",
        "--model",
        "nhpp",
    )
    cli(*fit, "-o", tmp_path / "r.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "r.xlsx")
    row = dict(zip(*workbook["Fits"].values, strict=True))
    assert (row["parameters a"], row["log_likelihood"]) == approx((141.9331, -975.3637))
    header, *_, last = workbook["Chart 1 data"].values
    assert (header[1], last) == ("time (seconds)", ("goel-okumoto", 91208, approx(136)))


@pytest.mark.parametrize("command", ["trend", "fit", "forecast"])
@pytest.mark.parametrize(
    "text", ["time\n", "time\n5\n", "time\n0\n0\n7\n7\n", "count\n9\n0\n0\n", "count\n0\n"]
)
def test_data_with_little_to_plot(cli, write_yaml, tmp_path, command, text):
    end = ["--end", 10] if text.startswith("time") else []
    for name in ("r.svg", "r.xlsx"):
        assert cli(command, write_yaml(text, "d.csv"), *end, "-o", tmp_path / name).code == 0
        assert (tmp_path / name).stat().st_size > 1000


def test_the_data_file_is_never_replaced(cli, examples, tmp_path):
    data = shutil.copy(examples / "weekly_counts.csv", tmp_path / "data.html")
    outcome = cli("trend", data, "-o", data)
    assert (outcome.code, "is an input" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    "command",
    [
        "allocate contract.yaml",
        "demonstrate --units 100 --project contract.yaml",
        "track contract.yaml contract_test.csv --phase test",
    ],
)
def test_a_report_on_a_project_has_its_title_block_and_terms(cli, examples, tmp_path, command):
    words = [examples / word if "." in word else word for word in command.split()]
    cli(*words, "--set", "document.reference=LC-42", "-o", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert page.index("LC-42") < page.index("<table") < page.index("Critical failure: ")
