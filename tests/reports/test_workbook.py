"""The workbook and the RBD sheet."""

import csv

import openpyxl
import pytest
from pytest import approx

import predict

RBD_COLUMNS = (
    "name,month,scope,failure_rate_per_hour,fpmh,fit,mtbf_hours,mttr_hours,availability,"
    "reliability,failure_rate_low,failure_rate_high"
)


def rows_of(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_rbd_sheet_of_the_worked_example(cli, pump, write_yaml, tmp_path):
    assert cli("export", write_yaml(pump()), "-o", tmp_path / "r.xlsx", "--month", 12).code == 0
    rows = rows_of(openpyxl.load_workbook(tmp_path / "r.xlsx")["RBD"])
    assert ",".join(rows[0]).startswith(f"{RBD_COLUMNS},mtbf_with_repair_hours")
    critical, every = (row for row in rows if row["name"] == "total")
    assert (critical["month"], critical["scope"], every["scope"]) == (12, "critical", "all")
    assert [critical[key] for key in ("mtbf_hours", "fpmh", "fit", "mttr_hours")] == approx(
        [40280.85, 1e6 / 40280.85, 1e9 / 40280.85, 0.6475]
    )
    assert (critical["availability"], critical["reliability"]) == approx(
        (0.99998393, 0.99980141), abs=1e-8
    )
    assert every["mtbf_hours"] == approx(805.617)
    assert (
        critical["failure_rate_low"]
        < critical["failure_rate_per_hour"]
        < critical["failure_rate_high"]
    )


def test_rates_add_up_whatever_the_duty_cycles_and_the_csv_is_that_sheet(cli, examples, tmp_path):
    for name in ("r.xlsx", "r.csv"):
        cli("export", examples / "station.yaml", "-o", tmp_path / name)
    workbook = openpyxl.load_workbook(tmp_path / "r.xlsx")
    rows = rows_of(workbook["RBD"])
    for scope in ("critical", "all"):
        rates = {row["name"]: row["failure_rate_per_hour"] for row in rows if row["scope"] == scope}
        assert rates["control"] + rates["rtos"] + rates["console"] == approx(rates["total"])
    assert {"power", "system"} <= {row["name"] for row in rows}
    with (tmp_path / "r.csv").open(newline="") as file:
        for line, row in zip(csv.DictReader(file), rows, strict=True):
            assert (line["name"], float(line["fit"])) == (row["name"], approx(row["fit"]))
    assert {
        "Summary",
        "Profile",
        "What-if",
        "System",
        "Releases",
        "Inputs",
        "Answers",
        "Sources",
    } <= set(workbook.sheetnames)
    assert len(workbook["Summary"]._charts) == 2


def test_formulas_are_on_the_model_sheet_alone_and_names_stay_text(cli, hostile, tmp_path):
    for name in ("r.xlsx", "r.csv"):
        assert cli("export", hostile, "-o", tmp_path / name).code == 0
    workbook = openpyxl.load_workbook(tmp_path / "r.xlsx")
    formulas = [c for sheet in workbook for row in sheet for c in row if c.data_type == "f"]
    assert {cell.parent.title for cell in formulas} == {"Model"}
    assert not any(text in cell.value for cell in formulas for text in ("2+2", "1+1", "SUM(A1)"))
    assert workbook["RBD"]["A2"].value == "=2+2"
    assert (tmp_path / "r.csv").read_text("utf-8-sig").splitlines()[1].startswith("'=2+2,")


def test_the_same_input_gives_the_same_bytes(examples, tmp_path):
    for suffix in ("xlsx", "html"):
        for name in "ab":
            predict.export(
                predict.run(predict.load_project(examples / "euve.yaml")),
                tmp_path / f"{name}.{suffix}",
            )
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


@pytest.mark.parametrize(
    ("flags", "name"), [([], "total (fitted)"), (["--phase", "test"], "total (tracked)")]
)
def test_an_observed_rate_stands_beside_the_predicted_one(
    cli, pump, write_yaml, tmp_path, flags, name
):
    project = write_yaml(pump())
    failures = write_yaml("time (min)\n" + "\n".join(str(600 * n) for n in range(1, 61)), "f.csv")
    assert (
        cli("export", project, "-o", tmp_path / "r.csv", "--failures", failures, *flags).code == 0
    )
    with (tmp_path / "r.csv").open(newline="") as file:
        rates = {
            (r["name"], r["scope"]): float(r["failure_rate_per_hour"]) for r in csv.DictReader(file)
        }
    assert rates["total", "all"] == approx(1 / 203.6919)
    assert rates[name, "critical"] == approx(0.02 * rates[name, "all"])
    # One failure in ten hours; or 60 where 69.4 were predicted.
    assert rates[name, "all"] == approx(60 / 69.4 / 203.6919 if flags else 0.1, rel=0.25)


def test_calendar_time_is_not_taken_for_operating_hours(cli, examples, tmp_path):
    outcome = cli(
        "export",
        examples / "pump.yaml",
        "-o",
        tmp_path / "r.csv",
        "--failures",
        examples / "pump_test.csv",
    )
    assert (outcome.code, "--hours-per-day" in outcome.err) == (2, True)
