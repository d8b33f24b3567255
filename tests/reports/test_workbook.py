"""The workbook and the RBD sheet."""

import csv
import subprocess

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
    assert ",".join(rows[0]) == RBD_COLUMNS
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


EDITS = {
    "mission_hours": ("mission", 100),
    "duty_cycle": ("duty_cycle", 500),
    "severe_fraction": ("severe_fraction", 0.07),
    "growth_rate": ("growth.rate", 4),
    "copies": ("copies", 3),
    "restore_2_time": ("restore.1.time", 90),
    "control_new": ("components.control.size.new", 50),
    "control_growth_rate": ("components.control.growth.rate", 9),
    "rtos_cots_kb": ("components.rtos.size.cots_kb", 9000),
    "console_duty_cycle": ("components.console.duty_cycle", 40),
    "console_increment_2_density": ("components.console.increments.1.density.fielded", 3),
}
BY_MONTH = {
    "duty_cycle": [0, 100, 300],
    "components.rtos.duty_cycle": [9, 0, 20],
    "components.rtos.restore": [{"time": 3, "weight": 2}, {"time": 1, "weight": 5}],
    "components.control.growth": {"rate": 3, "months": 12},
}


def test_the_model_sheet_recalculates_to_the_same_figures(program, examples, tmp_path):
    office, project = (
        program("soffice", "libreoffice"),
        predict.load_project(examples / "station.yaml"),
    )
    cases = {"written": {}, "by_month": BY_MONTH, "edited": dict(EDITS.values())}
    for name in ("written", "by_month"):
        predict.export(predict.run(project.with_changes(cases[name])), tmp_path / f"{name}.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "written.xlsx")
    for name, (_, value) in EDITS.items():
        ((sheet, address),) = workbook.defined_names[name].destinations
        cell = workbook[sheet][address]
        assert any(
            cell.coordinate in rule.sqref for rule in cell.parent.data_validations.dataValidation
        )
        cell.value = value
    workbook.save(tmp_path / "edited.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = [tmp_path / f"{name}.xlsx" for name in cases]
    command = [
        office,
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "out",
        *files,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=240)
    for name, changes in cases.items():
        prediction = predict.run(project.with_changes(changes))
        rows = list(
            openpyxl.load_workbook(tmp_path / "out" / f"{name}.xlsx", data_only=True)[
                "Model"
            ].values
        )
        monthly = rows[
            1 + next(at for at, row in enumerate(rows) if row[:2] == ("Name", "Month")) :
        ]
        assert len(monthly) == 4 * 54
        for scope, number, _, defects, _, mttcf, availability, reliability, *_ in monthly:
            month = (prediction.components.get(scope) or prediction.total).months[number - 1]
            assert defects == approx(month.defects, rel=1e-9)
            if month.duty_hours:
                assert mttcf == approx(month.mttcf_hours, rel=1e-9)
                assert (availability, reliability) == approx(
                    (month.availability, month.reliability), abs=1e-13
                )
            else:
                assert not (mttcf or availability or reliability)
        (shown,) = (row[5] for row in rows if row[3] == "MTTCF (h)")
        assert shown == approx(prediction.total.months[17].mttcf_hours)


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
