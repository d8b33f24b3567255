"""The Model sheet, recalculated by LibreOffice."""

import math
import re
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import predict
from predict.reports.excel.book import Book
from predict.reports.excel.live_model import add_live_model

ROOT = Path(__file__).parents[2]
STATION, EVERY_TERM = (
    ROOT / "examples" / "station.yaml",
    Path(__file__).with_name("every_term.yaml"),
)
CALIBRATION = (
    "\ngrowth: {rate: 2.5, months: 36, shape: 1.3, error_factor: 1.6}"
    "\nsevere_fraction: {value: 0.07, error_factor: 2.1}\n"
)
# For each case: the project, and changes made before it is exported.
PROJECTS = {
    "station": (STATION, {}),
    "every_term": (EVERY_TERM, {}),
    "by_month": (
        STATION,
        {
            "duty_cycle": [0, 100, 300],
            "components.rtos.duty_cycle": [9, 0, 20],
            "components.rtos.restore": [{"time": 3, "weight": 2}, {"time": 1, "weight": 5}],
            "components.control.growth": {"rate": 3, "months": 12},
        },
    ),
    "updated": (EVERY_TERM, {}),
    "by_use": (EVERY_TERM, {"growth": {"hours": 9e6, "months": 14, "shape": 4}}),
    "extremes": (
        STATION,
        {
            "growth": {"rate": 900, "months": 14},
            "components.rtos.density": {"fielded": 0},
            "components.console.severe_fraction": 0,
            "testing": {"months": 1, "extra_months": 40},
        },
    ),
    "calibrated": (
        STATION,
        {
            "components.control.growth": "calibrated",
            "components.control.severe_fraction": "calibrated",
        },
    ),
}
# For each named cell: the same change in the project.
EDITS = {
    "station": {
        "mission_hours": ("mission", 100),
        "duty_cycle": ("duty_cycle", 500),
        "severe_fraction": ("severe_fraction", 0.07),
        "growth_rate": ("growth.rate", 4),
        "growth_shape": ("growth.shape", 0.7),
        "failures_per_defect": ("failures_per_defect", 3),
        "extra_months": ("testing.extra_months", 2),
        "copies": ("copies", 3),
        "restore_2_time": ("restore.1.time", 90),
        "control_new": ("components.control.size.new", 50),
        "control_growth_rate": ("components.control.growth.rate", 9),
        "rtos_cots_kb": ("components.rtos.size.cots_kb", 9000),
        "console_duty_cycle": ("components.console.duty_cycle", 40),
        "console_increment_2_density": ("components.console.increments.1.density.fielded", 3),
    },
    "every_term": {
        "copies": ("copies", 40),
        "growth_shape": ("growth.shape", 2.2),
        "test_months": ("testing.months", 8),
        "test_peak": ("testing.peak", 0.6),
        "extra_months": ("testing.extra_months", 1),
        "io_growth_hours": ("components.io.growth.hours", 25000),
        "io_duty_cycle_month_3": ("components.io.duty_cycle.2", 50),
        "io_failures_per_defect": ("components.io.failures_per_defect", 4),
        "database_mttcf": ("components.database.mttcf", 9000),
        "logic_method_1_density": ("components.logic.density.combine.0.fielded", 5),
        "display_increment_1_testing_density": (
            "components.display.increments.0.density.testing",
            7,
        ),
    },
}


def load(case, folder):
    path, changes = PROJECTS[case]
    if case == "calibrated":
        survey = (ROOT / "surveys" / "rome-lab.yaml").read_text("utf-8")
        (folder / "ours.yaml").write_text(survey + CALIBRATION, "utf-8")
        changes = changes | {"components.control.density.survey": str(folder / "ours.yaml")}
    return predict.load_project(path).with_changes(changes)


def prediction_of(case, folder):
    if case != "updated":
        return predict.run(load(case, folder))
    data = predict.read_failures(ROOT / "examples" / "pump_test.csv")
    return predict.track(load(case, folder), data, phase="test").updated


@pytest.fixture(scope="module")
def recalculated(convert, tmp_path_factory):
    """The folders of the exports, and of their recalculations, edited or not."""
    exported, emptied = tmp_path_factory.mktemp("exported"), tmp_path_factory.mktemp("emptied")
    for case in PROJECTS:
        book = Book()
        add_live_model(book, prediction_of(case, exported))
        (exported / f"{case}.xlsx").write_bytes(book.to_bytes())
        workbook = openpyxl.load_workbook(exported / f"{case}.xlsx")
        workbook.save(emptied / f"{case}.xlsx")  # which drops the stored values
        for name, (_, value) in EDITS.get(case, {}).items():
            ((sheet, address),) = workbook.defined_names[name].destinations
            cell = workbook[sheet][address]
            assert any(
                cell.coordinate in r.sqref for r in cell.parent.data_validations.dataValidation
            )
            cell.value = value
        if case in EDITS:
            workbook.save(emptied / f"{case}_edited.xlsx")
    return exported, convert("xlsx", *emptied.iterdir())


def model_sheet(path, data_only=True):
    return openpyxl.load_workbook(path, data_only=data_only)["Model"]


@pytest.mark.parametrize("case", PROJECTS)
def test_every_stored_value_is_what_its_formula_gives(recalculated, case):
    stored, fresh = (model_sheet(folder / f"{case}.xlsx") for folder in recalculated)
    written = model_sheet(recalculated[0] / f"{case}.xlsx", data_only=False)
    places = [cell.coordinate for row in written for cell in row if cell.data_type == "f"]
    assert len(places) > 500
    for place in places:
        ours, theirs = stored[place].value, fresh[place].value
        if isinstance(ours, float | int):
            assert theirs == approx(ours, rel=1e-9, abs=1e-280), place
        else:
            assert (theirs or None) == ours, place
    if case == "station":
        assert all(stored[place].value is not None for place in places)


@pytest.mark.parametrize("case", EDITS)
def test_an_edited_cell_moves_the_months_as_the_project_would(recalculated, case, tmp_path):
    prediction = predict.run(load(case, tmp_path).with_changes(dict(EDITS[case].values())))
    rows = list(model_sheet(recalculated[1] / f"{case}_edited.xlsx").values)
    monthly = rows[1 + next(at for at, row in enumerate(rows) if row[:2] == ("Name", "Month")) :]
    assert len(monthly) == (1 + len(prediction.components)) * len(prediction.total.months)
    for scope, number, _, *figures in monthly:
        month = (prediction.components.get(scope) or prediction.total).months[number - 1]
        keys = ("defects", "mttf_hours", "mttcf_hours", "availability", "reliability")
        for key, value in zip(keys, figures, strict=False):
            expected = getattr(month, key)
            expected = approx(expected, rel=1e-10) if math.isfinite(expected) else None
            assert (None if value == "" else value) == expected, (scope, number, key)
    (shown,) = (row[5] for row in rows if row[3] == "MTTCF (h)")
    assert shown == approx(prediction.total.months[prediction.month - 1].mttcf_hours)
    assert any("The Summary does not follow" in str(row[3]) for row in rows)


def test_calibrated_values_are_the_components_own_and_say_so(recalculated):
    workbook = openpyxl.load_workbook(recalculated[0] / "calibrated.xlsx")
    values = {
        name: workbook["Model"][next(each.destinations)[1]]
        for name, each in workbook.defined_names.items()
    }
    assert (values["control_growth_rate"].value, values["control_severe_fraction"].value) == (
        2.5,
        0.07,
    )
    assert values["rtos_growth_rate"].value == "=growth_rate"
    assert any("growth, severe fraction" in row for row in workbook["Model"].values)


def test_no_name_is_one_that_excel_takes_for_a_cell(pump, tmp_path):
    names = ["_C2", "R1", "c3po", "r1c1", "RC5", "Ć7", "日本C9", "Ｒ４", "x" * 80 + "R2" + "y" * 58]  # noqa: RUF001
    names += ["日本", "語", "A1", "growth", "monthly", "TRUE"]
    component = {"size": {"new": 1}, "density": {"fielded": 1}, "growth": {"rate": 3}}
    project = predict.load_project(pump(components=dict.fromkeys(names, component)))
    predict.export(predict.run(project), tmp_path / "r.xlsx")
    defined = openpyxl.load_workbook(tmp_path / "r.xlsx").defined_names
    assert len([name for name in defined if name.endswith("_new")]) == len(names)
    assert "growth_rate" not in defined
    for name in defined:
        assert re.fullmatch(r"[a-z]\w{2,254}", name, re.IGNORECASE | re.ASCII)
        assert not re.match(r"(r|c|rc)\d|[a-z]{1,3}\d+$", name, re.IGNORECASE)
