"""What a reviewer reads in each format: the same verdict first, and every figure labelled."""

import csv
import html
import re
import subprocess
import xml.etree.ElementTree as xml

import openpyxl
import pytest
from pytest import approx

import predict
from predict.reports.charts.prediction import prediction_charts, summary_charts

ONE = {
    "mission": "24 h",
    "duty_cycle": "continuous",
    "severe_fraction": "3%",
    "restore": [{"action": "restart", "time": "20 min"}],
    "requirement": {"month": 12, "mttcf": "50000 h"},
    "components": {"app": {"size": {"new": 50}, "density": {"fielded": 1.0}}},
}
PAIR = {key: value for key, value in ONE.items() if key != "requirement"} | {
    "components": {"app": {"size": {"new": 0.1}, "density": {"fielded": 0.1}}},
    "hardware": {name: {"mtbf": "10000 h", "mttr": "2 h"} for name in "ab"},
    "system": {"series": ["app", {"parallel": ["a", "b"]}]},
}
FORMATS = ("xlsx", "html", "csv", "xml")


def exported(path, project, **options):
    predict.export(predict.run(predict.load_project(project)), path, **options)
    return path


def lines_of(path):
    """The file's pieces of text, in reading order."""
    if path.suffix == ".xlsx":
        sheets = openpyxl.load_workbook(path, data_only=True)
        return [v for sheet in sheets for row in sheet.values for v in row if isinstance(v, str)]
    if path.suffix == ".xml":
        return [label.text for label in xml.parse(path).iter("label")]
    text = path.read_text("utf-8")
    if path.suffix == ".csv":
        return [f"{row['verdict']} {row['doubts']}" for row in csv.DictReader(text.splitlines())]
    body = re.sub("<style.*?</style>", "", text[text.index("<body") :], flags=re.DOTALL)
    return [html.unescape(piece) for piece in re.split("<[^>]*>", body) if piece.strip()]


def rows_by_title(sheet):
    return {row[0]: row[1:] for row in reversed(list(sheet.values))}


@pytest.fixture
def many(write_yaml):
    return predict.read_failures(write_yaml("Month,Failures\n1,40\n2,100\n3,118\n4,98\n", "f.csv"))


@pytest.mark.parametrize("suffix", FORMATS)
def test_failures_that_overturn_the_verdict_lead(tmp_path, many, suffix):
    project = ONE | {"requirement": {"month": 12, "mttcf": 10_000}}
    assert predict.run(predict.load_project(project)).requirement.met
    opening = " ".join(
        lines_of(exported(tmp_path / f"r.{suffix}", project, failures=many, phase="test"))[:3]
    )
    assert re.search("(NOT )?MET", opening)[0] == "NOT MET"
    assert "356 failures" in opening


def test_the_workbook_labels_what_the_failures_have_not_moved(tmp_path, many):
    workbook = openpyxl.load_workbook(
        exported(tmp_path / "r.xlsx", ONE, failures=many, phase="test"), data_only=True
    )
    updated = predict.track(predict.load_project(ONE), many, phase="test").updated
    mttcf, summary = updated.total.months[11].mttcf_hours, rows_by_title(workbook["Summary"])
    assert summary["All software, in month 12"][::3] == ("Updated", "Before the failures")
    assert summary["MTTCF (h)"][::3] == approx((mttcf, 16_380.9), rel=1e-5)
    assert summary["app"][3] == approx(mttcf)
    assert "before the failures" in workbook["Model"]["A1"].value
    assert "16,400 h" in workbook["Model"]["A2"].value
    for sheet in ("What-if", "Inputs"):
        assert any("before the failures" in cell.value for cell in workbook[sheet][1])


def test_the_pages_rbd_rows_keep_their_meaning(tmp_path, many):
    page = lines_of(exported(tmp_path / "r.html", ONE, failures=many, phase="test"))
    rows = page[page.index("Blocks for an RBD, in month 12") :]
    updated = predict.track(predict.load_project(ONE), many, phase="test").updated
    mtbf = {
        name: float(rows[rows.index(name) + 3].replace(",", ""))
        for name in ("total", "total (tracked)", "app (tracked)")
    }
    after = updated.total.months[11].mttcf_hours
    assert list(mtbf.values()) == approx([16_381, after, after], rel=0.005)
    assert rows.index("total (tracked)") < rows.index("before the failures") < rows.index("total")


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_verdict_that_rests_on_the_copies_says_so_at_once(tmp_path, suffix):
    lines = lines_of(exported(tmp_path / f"r.{suffix}", ONE | {"copies": 120}))
    assert re.search("is MET.*one copy it is NOT MET.*120 copies", " ".join(lines[:3]))
    if suffix != "csv":
        (doubt, *_) = predict.run(predict.load_project(ONE | {"copies": 120})).doubts
        assert " ".join(lines).count(doubt) == 1


def test_the_mttf_without_repair_is_labelled_beside_the_mtbcf(tmp_path):
    workbook = openpyxl.load_workbook(exported(tmp_path / "r.xlsx", PAIR))
    holding = 0
    for sheet in workbook:
        for cell in (c for row in sheet for c in row if c.value == approx(14_992, rel=1e-4)):
            around = [*sheet[cell.row], sheet.cell(1, cell.column)]
            assert any("without repair" in str(each.value) for each in around), sheet.title
            holding += 1
    assert holding >= 3
    # The pair fails once in 25,010,000 h; the software has 0.01 defects, of which 3% are severe.
    software = 0.01 * 0.03 * 0.117503 / 730
    summary = rows_by_title(workbook["Summary"])
    assert summary["MTBCF, with repair (h)"][0] == approx(1 / (1 / 25_010_000 + software), rel=1e-4)
    page = lines_of(exported(tmp_path / "r.html", PAIR))
    assert {page[at - 1] for at, text in enumerate(page) if text == "15,000"} == {
        "MTTF without repair (h)"
    }


def test_each_release_has_its_own_test(tmp_path, examples):
    workbook = openpyxl.load_workbook(exported(tmp_path / "r.xlsx", examples / "station.yaml"))
    _, mttf, _, testers = rows_by_title(workbook["Testers"])["first release"]
    assert (mttf, testers) == approx((8.89, 3.57), abs=0.005)
    in_test = [row for row in workbook["Profile"].values if row[:2] == ("total", "test")]
    assert in_test[-1][7] == approx(8.89, abs=0.005)
    assert {"1.1", "1.2"} <= rows_by_title(workbook["Testers"]).keys()


def test_the_pages_chain_starts_from_what_has_shipped(tmp_path):
    later = {"releases": [{"name": "R2", "month": 14, "sizes": {"app": {"new": 50}}}]}
    assert any(
        "1.49 of the 50" in line for line in lines_of(exported(tmp_path / "r.html", ONE | later))
    )


@pytest.fixture(scope="module")
def full(every_term, tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    return {suffix: exported(folder / f"r.{suffix}", every_term) for suffix in FORMATS}


def test_the_summary_has_each_requirement_the_system_and_both_clocks(full, every_term):
    prediction = predict.run(predict.load_project(every_term))
    workbook = openpyxl.load_workbook(full["xlsx"])
    summary = rows_by_title(workbook["Summary"])
    shown = [row[:3] for row in summary.values() if row[2] in ("yes", "no")]
    assert sorted(shown) == [
        (c.required, approx(c.predicted), "yes" if c.met else "no")
        for c in sorted(prediction.requirement.checks, key=lambda check: check.required)
    ]
    assert summary["Mean down time (h)"][0] == approx(prediction.system.months[11].mean_down_hours)
    on_the_projects, on_its_own = summary["display"][3:]
    assert on_the_projects / on_its_own == approx(600 / 176)
    assert {row[-1] for row in workbook["Profile"].values if row[:2] == ("display", "field")} == {
        "its own"
    }
    years = [row[4] for row in workbook["Years"].values if row[0] == "total"]
    assert sum(years) == approx(sum(month.defects for month in prediction.total.months))


def test_the_summary_never_rounds_across_the_requirement(tmp_path):
    project = ONE | {"requirement": {"month": 12, "mttcf": 16_381}}
    sheet = openpyxl.load_workbook(exported(tmp_path / "r.xlsx", project))["Summary"]
    (row,) = (row for row in sheet if row[3].value == "no")
    assert round(row[2].value) == 16_381
    assert round(row[2].value, len(row[2].number_format.partition(".")[2])) < 16_381


@pytest.mark.parametrize("suffix", ["xlsx", "html", "xml"])
def test_the_title_block(full, suffix):
    opening = " ".join(lines_of(full[suffix])[:12])
    assert all(text in opening for text in ("Reliability group", "R&D", "2026-05-04", "RC-114"))


def test_units_in_series_are_one_block_with_the_rate_of_all(full):
    (fan,) = (
        e for e in xml.parse(full["xml"]).iter("define-basic-event") if e.get("name") == "fan"
    )
    assert float(fan.find(".//float").get("value")) == approx(3 / 150_000)
    assert "3" in fan.findtext("label")
    assert "3 × fan" in lines_of(full["html"])


@pytest.mark.parametrize("suffix", ["xlsx", "html"])
def test_words_stand_in_place_of_paths_ids_and_flags(full, examples, tmp_path, suffix):
    station = exported(tmp_path / f"r.{suffix}", examples / "station.yaml")
    text = "\n".join([*lines_of(full[suffix]), *lines_of(station)])
    assert not re.findall(
        r"--[a-z]+|\b[a-z_]{2,}\.[a-z_0-9.]{2,}|\bpmat\b|\btrace_\w+|very_high", text
    )
    assert all(f"\n{term}\n" in text for term in ("MTSWR", "MTBCF", "Effective KSLOC"))


def test_every_requirement_has_its_line_on_the_chart_of_its_figure(every_term):
    prediction = predict.run(predict.load_project(every_term))
    for charts in (prediction_charts(prediction), summary_charts(prediction)):
        levels = {c.title: m.at for c in charts for m in c.marks if m.kind == "level"}
        assert levels == {
            "MTBCF of the system, with repair": 9000,
            "Availability of the system": 0.9999,
            "Reliability of the system": 0.998,
            "MTTCF of logic, on the project's hours": 400_000,
        }


def test_the_workbook_prints_a_page_for_each_sheet(program, convert, examples, tmp_path):
    workbook = exported(tmp_path / "r.xlsx", examples / "station.yaml")
    command = [program("pdftotext"), convert("pdf", workbook) / "r.pdf", "-"]
    pages = (
        subprocess.run(command, check=True, capture_output=True).stdout.decode().split("\f")[:-1]
    )
    assert (
        len(pages) == sum(s.sheet_state == "visible" for s in openpyxl.load_workbook(workbook)) < 16
    )
    assert all(
        text in pages[0] for text in ("The requirement is MET", "Availability of", "SHA-256")
    )
    assert all(text in pages[1] for text in ("control", "pump_3", "without repair"))


@pytest.mark.parametrize(
    "words", ["release_next.yaml", "pump.yaml --failures tracker_export.csv --phase test"]
)
def test_no_flag_stands_in_a_report_that_rests_on_a_tracker(cli, examples, tmp_path, words):
    arguments = [examples / word if "." in word else word for word in words.split()]
    cli("export", *arguments, "-o", tmp_path / "r.html")
    body = (tmp_path / "r.html").read_text("utf-8").partition("</style>")[2]
    assert "reports" in body or "duplicates" in body
    assert not re.findall(r"\s--[a-z]+", body)
