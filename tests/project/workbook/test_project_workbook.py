"""The project as a workbook: there and back, and as people edit it."""

import io
import os
import random
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pandas
import pytest
import yaml
from pytest import approx

import predict
from predict.catalog.survey import load_survey
from predict.project.schema import ProjectSection
from predict.project.workbook.portable import meaning, portable_values

SAMPLES = Path(__file__).parent / "samples"
FROZEN = Path(__file__).parents[2] / "frozen" / "format-1"
NAMES = ["app", "1.10", "=SUM(A1)", "007", "Ünï 日本", "a.b", "yes", "x; y", "'q'", "2026-01-02"]


def resaved(paths, folder):
    """The workbooks as LibreOffice saves them."""
    program = shutil.which("soffice")
    if program is None and not os.environ.get("PREDICT_NEEDS_PROGRAMS"):
        pytest.skip("needs LibreOffice")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True)
    for path in paths:
        shutil.copy(folder / path.name, path)


def generated(seed):
    """A made-up project with awkward names, and a random choice of the optional keys."""
    draw = random.Random(seed)

    def number(high=50):
        return round(draw.uniform(0.1, high), draw.choice([1, 3, 17]))

    def some(**keys):
        return {key: value for key, value in keys.items() if draw.random() < 0.5}

    def density():
        questions = load_survey("practices").questions
        answers = {
            key: draw.choice(["yes", "N", {"answer": "y", "note": "=1+1\nsee"}])
            for key in questions
        }
        return draw.choice(
            [
                {"Fielded": number(2)},
                {"lookup": "application", "row": "airborne"},
                {"survey": "practices", "answers": answers},
                {"combine": [{"survey": "practices", "answers": answers}, {"testing": number()}]},
            ]
        )

    def use():
        return some(
            duty_cycle=draw.choice(["office", [number(), "2 days"], [number()]]),
            severe_fraction=draw.choice([f"{number(9)}%", number(0.9)]),
            growth=draw.choice(["217plus", {"rate": number(9), "months": 24, "shape": 1.5}]),
            restore=[{"time": "5 min", "weight": "1.1%"}, {"time": number(), "weight": "98.9%"}],
            size_weights={"reused": number(1)},
        )

    def code():
        if draw.random() < 0.3:
            return {"increments": [{"size": {"new": number()}, **some(density=density())}] * 2}
        return {"size": {"new": number(), **some(reused=number(), cots_kb=number())}}

    *software, board, fan = draw.sample(NAMES, 5)
    pair = {"parallel": [board, {"k_of_n": {"k": 1, "of": [board, fan]}}]}
    sizes = {name: {"new": number()} for name in software[:2]}
    return {
        "name": draw.choice(NAMES),
        "Mission": "8 h",
        "duty_cycle": 500,
        "severe_fraction": 0.02,
        "restore": [{"time": "15 min"}],
        "components": {name: {"density": density(), **code(), **use()} for name in software},
        "hardware": {board: {"fit": number(), "mttr": 2}, fan: {"mtbf": "9 years", "mttr": "1 h"}},
        **use(),
        **some(
            system={"series": [*software, pair]},
            releases=[{"name": draw.choice(NAMES[:3]), "month": m, "sizes": sizes} for m in (3, 9)],
            requirement={"months": [1, 12], "system_mtbcf": number()},
            allocation={"fixed": [fan]},
        ),
    }


def results(path):
    return predict.run(predict.load_project(path)).to_dict()


def test_every_key_survives_excel_and_libreoffice(tmp_path, examples):
    for folder in (examples, FROZEN, SAMPLES):
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    pandas.read_csv(FROZEN / "history.csv").to_excel(
        tmp_path / "history.xlsx", sheet_name="Past", index=False
    )
    sources = [tmp_path / "every-key.yaml", examples / "pump.yaml", examples / "station.yaml"]
    for seed in range(12):
        sources.append(tmp_path / f"{seed}.yaml")
        sources[-1].write_text(yaml.safe_dump(generated(seed), sort_keys=False), "utf-8")
    (tmp_path / "books").mkdir()
    books = [tmp_path / "books" / f"{source.stem}.xlsx" for source in sources]
    for source, book in zip(sources, books, strict=True):
        predict.convert(source, book)
    resaved(books, tmp_path / "saved")
    for source, book in zip(sources, books, strict=True):
        predict.convert(book, tmp_path / "back.yaml")
        before, after = (
            meaning(portable_values(predict.load_project(path), tmp_path))
            for path in (source, tmp_path / "back.yaml")
        )
        assert after == before, source.name
        assert results(book) == results(tmp_path / "back.yaml") == results(source), source.name


def test_the_sample_has_every_key():
    def keys(value):
        items = value.values() if isinstance(value, dict) else value
        inner = [keys(item) for item in items if isinstance(item, dict | list)]
        return set(value if isinstance(value, dict) else ()).union(*inner)

    schema = ProjectSection.model_json_schema()
    known = {
        key for each in (schema, *schema["$defs"].values()) for key in each.get("properties", ())
    }
    assert known - keys(yaml.safe_load((SAMPLES / "every-key.yaml").read_text("utf-8"))) == set()


@pytest.fixture(scope="module")
def pump_book(tmp_path_factory, pump):
    path = tmp_path_factory.mktemp("book") / "pump.xlsx"
    hardware = {"a": {"mtbf": 1000, "mttr": 1}, "b": {"mtbf": 1000, "mttr": 1}}
    system = {"series": ["controller", {"parallel": ["a", "b"]}]}
    predict.convert(predict.load_project(pump(hardware=hardware, system=system)), path)
    return path.read_bytes()


@pytest.fixture
def book(pump_book):
    return openpyxl.load_workbook(io.BytesIO(pump_book))


def saved(book, folder):
    book.save(folder / "p.xlsx")
    return folder / "p.xlsx"


def setting(book, title):
    return next(row[1] for row in book["Settings"].iter_rows() if row[0].value == title)


def test_rows_columns_and_sheets_can_be_rearranged(book, tmp_path):
    for name in ("Settings", "Components", "Hardware", "Block diagram"):
        sheet = book[name]
        sheet.insert_rows(3)
        sheet.insert_rows(1, 2)
        sheet.insert_cols(1)
        sheet["A1"], sheet["A3"], sheet["A4"] = "Our project", "Notes", "checked"
    book["Components"].insert_cols(4)
    book["Components"]["D3"], book["Components"]["D4"] = "Owner", 7
    book.move_sheet("Settings", 4)
    book.create_sheet("Scratch", 0)["A1"] = "=1/0"
    prediction = predict.run(predict.load_project(saved(book, tmp_path)))
    assert prediction.total.fielded_defects == approx(0.5 * 61)
    assert [w for w in prediction.warnings if "not read" in w] == [
        'Components!D3: the column "Owner" is not read.'
    ]


def test_formulas_need_their_values(cli, book, tmp_path):
    book["Components"]["C2"] = "=20*D2/2"
    path = saved(book, tmp_path)
    assert "Components!C2: this formula has no stored value" in cli("run", path).err
    resaved([path], tmp_path / "saved")
    assert results(path)["total"]["effective_ksloc"] == 100 + 10 + 1 + 10


def test_all_errors_name_their_cells_at_once(cli, book, tmp_path):
    mission, duty = setting(book, "Mission"), setting(book, "Duty cycle")
    mission.value, duty.value, duty.number_format = None, 0.5, "0%"
    book["Components"]["C2"], book["Components"]["D1"] = "forty", "Modified (SLOC)"
    book["Components"]["E2"] = "#REF!"
    book["Restore"]["B2"] = openpyxl.utils.datetime.from_excel(0.25)
    book["Hardware"]["F2"], book["Hardware"]["B9"] = None, 5
    book["Block diagram"]["B6"] = "grup 1"
    book["Answers"]["A2"], book["Answers"]["C2"], book["Answers"]["G2"] = "control", "yes", "x"
    outcome = cli("run", saved(book, tmp_path))
    assert outcome.code == 2
    for said in (
        f"Settings!{mission.coordinate}: mission: this key is required",
        f"Settings!{duty.coordinate}: duty_cycle: a duty cycle is hours a month",
        'Components!C2: components.controller.size.new: "forty" is not a number',
        'Components!D1: unknown column "Modified (SLOC)". Call it "Modified (KSLOC)"',
        "Components!E2: the cell holds the error #REF!",
        'Restore!B2: restore.0.time: "06:00:00" could be hours and minutes',
        "Hardware!F2: hardware.a.mttr: this key is required",
        'Hardware!A9: this row has no "Block"',
        "'Block diagram'!B6: \"grup 1\" is no group",
        'Answers!A2: unknown component "control". Did you mean "controller"?',
    ):
        assert f"p.xlsx: {said}" in outcome.err


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda b: setattr(b["Hardware"], "title", "HW"), 'looks like the sheet "Hardware"'),
        (lambda b: b.remove(b["Components"]), "no project workbook"),
        (lambda b: setattr(setting(b, "Workbook format"), "value", 2), "Upgrade predict"),
        (lambda b: b["Components"].cell(3, 1, "Controller"), "given in Components!A2 too"),
        (lambda b: b["Components"].cell(1, 4, "New"), "stands twice"),
        (lambda b: b["Block diagram"].cell(4, 4, 2), "for k of n alone"),
        (lambda b: b["Block diagram"].cell(4, 2, "group 1"), "no group within the system"),
        (lambda b: setting(b, "Mission").offset(0, 1).__setattr__("value", "min"), "the unit"),
        (lambda b: b["Settings"].delete_cols(2), 'the column "Value" is missing'),
        (lambda b: b["More"].append(["mission", "2 h"]), "given in Settings!"),
    ],
)
def test_what_could_change_a_number_is_refused(book, tmp_path, edit, said):
    edit(book)
    with pytest.raises(predict.InputError, match=said):
        predict.load_project(saved(book, tmp_path))


def test_a_merged_cell_holds_for_each_of_its_rows(book, tmp_path):
    book["Hardware"]["B2"] = 4000
    book["Hardware"].merge_cells("B2:B3")
    blocks = results(saved(book, tmp_path))["system"]["blocks"]
    assert sum(block["failure_rate"] == 1 / 4000 for block in blocks) == 2


def test_text_stays_text_and_columns_explain_themselves(tmp_path, pump):
    predict.convert(predict.load_project(pump(name="=1+1")), tmp_path / "p.xlsx")
    book = openpyxl.load_workbook(tmp_path / "p.xlsx")
    assert (setting(book, "Name").data_type, setting(book, "Name").value) == ("s", "=1+1")
    assert all(cell.comment.text for sheet in book.worksheets[:9] for cell in sheet[1])
    assert book["Components"].data_validations.count >= 4


def test_changes_and_inputs(cli, tmp_path, examples):
    change = "components.controller.density.answers.peer_reviews=high"
    assert (
        cli("convert", examples / "pump.yaml", "--set", change, "-o", tmp_path / "p.xlsx").code == 0
    )
    wanted = cli("run", examples / "pump.yaml", "--set", change, "--json").json
    assert results(tmp_path / "p.xlsx")["total"] == wanted["total"]
    assert "input of the run" in cli("export", tmp_path / "p.xlsx", "-o", tmp_path / "p.xlsx").err


@pytest.mark.parametrize("survey", ["practices", "rome-lab"])
def test_init_gives_the_same_project_in_both_forms(cli, tmp_path, survey):
    assert cli("init", tmp_path, "--survey", survey, "--excel").code == 0
    assert cli("init", tmp_path, "--survey", survey).code == 0
    assert results(tmp_path / "project.xlsx") == results(tmp_path / "project.yaml")
    assert "exists already" in cli("init", tmp_path, "--excel").err


def test_converting_lists_the_questions_of_a_blank_survey(cli, pump, write_yaml, tmp_path):
    blank = {"size": {"new": 1}, "density": {"survey": "practices"}}
    book = tmp_path / "new.xlsx"
    assert cli("convert", write_yaml(pump(components={"app": blank})), "-o", book).code == 0
    rows = list(openpyxl.load_workbook(book)["Answers"].values)
    assert sum("app" in row for row in rows) == 27
    assert "27 of 27 questions" in cli("run", book).err


def test_a_renamed_component_is_named_once_for_a_sheet(cli, tmp_path):
    cli("init", tmp_path, "--survey", "practices", "--excel")
    book = openpyxl.load_workbook(tmp_path / "project.xlsx")
    next(cell for row in book["Components"] for cell in row if cell.value == "app").value = "main"
    book.save(tmp_path / "project.xlsx")
    assert cli("run", tmp_path / "project.xlsx").err.count('unknown component "app"') == 1
