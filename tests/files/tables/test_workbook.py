import zipfile
from datetime import datetime, time, timedelta

import pytest
from openpyxl import Workbook

from predict.errors import InputError
from predict.failures.reading import read_failures
from predict.files.tables import read_table

COUNTS = [["end", "count"], [1, 9], [2, "7"]]
NOTES = [["How to fill this in"], ["Answer"], ["Write one answer in each row."]]


@pytest.fixture
def save(tmp_path):
    def run(change=None, **sheets):
        book = Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            page = book.create_sheet(title)
            for row in rows:
                page.append(row)
        if change:
            change(book)
        book.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return run


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return path


def test_a_table_among_titles_notes_and_totals(save):
    rows = [["Results"], [], *[[None, *row] for row in COUNTS], [None, "Total", "=SUM(C4:C5)"]]
    table = read_table(save(Notes=NOTES, Data=rows, Empty=[]), expect=("end", "count"))
    assert table.require("count").numbers() == [9, 7]
    assert table.place(1).endswith('t.xlsx, sheet "Data", row 5')


def test_an_answer_sheet_holds_only_words(save):
    answers = [["id", "question", "answer", "note"], ["a", "Why?", "yes"], ["b", "How?"]]
    table = read_table(save(Notes=NOTES, Answers=answers), expect=("id", "question", "answer"))
    assert table.require("answer").texts() == ["yes", ""]


def test_choosing_a_sheet(save):
    path = save(One=COUNTS, Two=[["time"], [4]])
    with pytest.raises(InputError, match=r'"One", "Two".*with sheet'):
        read_failures(path)
    assert read_failures(path, sheet="two").end == read_failures(path, sheet="2").end == 4
    with pytest.raises(InputError, match='Did you mean "Two"'):
        read_failures(path, sheet="Twoo")
    path = save(lambda book: setattr(book["Two"], "sheet_state", "hidden"), One=COUNTS, Two=COUNTS)
    assert read_failures(path).failures == 16


def test_formulas(save):
    rows = [["time"], [3], ["=A2+1"]]
    with pytest.raises(InputError, match=r"row 3.*no stored value"):
        read_failures(save(Data=rows))
    empty = b"<v />" if b"<v />" in _sheet(save(Data=rows)) else b"<v></v>"
    assert read_failures(rewrite(save(Data=rows), empty, b"<v>4</v>")).end == 4
    with pytest.raises(InputError, match="no stored value"):
        read_failures(rewrite(save(Data=rows), empty, b"<v>0</v>"))
    assert read_failures(save(Data=[["gap", "time"], [3, "=A2"], [4, "=B2+A3"]])).end == 7


def _sheet(path):
    with zipfile.ZipFile(path) as archive:
        return archive.read("xl/worksheets/sheet1.xml")


def test_durations_and_dates(save):
    def as_time_of_day(book):
        book["Data"]["A4"].number_format = book["Data"]["A5"].number_format = "h:mm"

    rows = [["time"], [time(1, 30)], [timedelta(hours=26)], [1.5], [100]]
    data = read_failures(save(as_time_of_day, Data=rows))
    assert data.times.tolist() == pytest.approx([1.5, 26, 36, 2400])
    assert data.unit == "hour"
    rows = [["date"], [datetime(2024, 2, 19, 23)], ["2024-02-20"], [45343]]
    assert read_failures(save(Data=rows)).counts.tolist() == [1, 1, 1]


def test_hidden_rows_are_read_with_a_warning(save):
    path = save(lambda book: setattr(book["Data"].row_dimensions[2], "hidden", True), Data=COUNTS)
    data = read_failures(path)
    assert data.failures == 16
    assert "hidden" in data.warnings[0]


def test_wrong_dimensions_lose_no_rows(save):
    assert read_failures(rewrite(save(Data=COUNTS), b'ref="A1:B3"', b'ref="A1"')).failures == 16


def test_errors_and_damage(save):
    with pytest.raises(InputError, match=r"row 2.*#DIV/0!"):
        read_failures(save(Data=[["time"], ["#DIV/0!"]]))
    with pytest.raises(InputError, match="damaged"):
        read_failures(rewrite(save(Data=COUNTS), b"</sheetData>", b""))
    path = save(Data=COUNTS)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_failures(path)
