"""The helpers that write a workbook."""

import io
import math
import re
import zipfile

import openpyxl
import pytest

from predict.reports.charts.chart import Chart, Mark, Trace
from predict.reports.excel.book import Book
from predict.reports.excel.formats import AMOUNT, CHANCE, TEXT, SheetColumn, digits_for
from predict.reports.excel.native_charts import native_chart
from predict.reports.page import Page

ACTIVE = ["=1+1", "+A1", "@SUM(A1)", "{=A1}", "<r><t>x</t></r>", "mailto:a", "1.10", "Sheet1!A1"]


def opened(book):
    return openpyxl.load_workbook(io.BytesIO(book.to_bytes()))


def test_text_stays_text_wherever_it_is_put():
    book = Book("R&D &F")
    sheet = book.sheet("One")
    for text in ACTIVE:
        sheet.title(text)
        sheet.heading(text)
        sheet.text(text)
        sheet.table([SheetColumn(text, TEXT), SheetColumn(text)], [(text, text)])
    worksheet = opened(book)["One"]
    cells = [cell for row in worksheet for cell in row if cell.value is not None]
    assert [cell.value for cell in cells] == [text for text in ACTIVE for _ in range(7)]
    assert all(cell.data_type == "s" and not cell.hyperlink for cell in cells)
    assert cells[0].quotePrefix


def test_any_name_gives_a_legal_sheet_of_its_own():
    book = Book()
    names = ["a/b", "a:b", "A?B", "'", "", "History", "x" * 40, "x" * 41, "\N{ROCKET}" * 31]
    for name in names:
        book.sheet(name)
    given = opened(book).sheetnames
    assert len({name.casefold() for name in given} - {"history"}) == len(names)
    assert all(2 <= len(name.encode("utf-16-le")) <= 62 for name in given)
    assert not re.search(r"[][:*?/\\']", "".join(given))


def test_a_pages_figures_become_numbers_and_its_names_do_not():
    page, book = Page("Title"), Book()
    figures = ("10,200", "9.82e-05", "0.999936", "73%", ">99%", "1 to 2", "007", "1,2")
    page.table((), [("1.10", *figures)])
    book.sheet("One").page(page)
    *_, row = opened(book)["One"].values
    assert row == ("1.10", 10200, 9.82e-5, 0.999936, 0.73, ">99%", "1 to 2", "007", "1,2")


def test_what_is_no_number_is_blank():
    book = Book()
    book.table_sheet("One", [SheetColumn("a")] * 4, [(math.inf, math.nan, None, 0.0)])
    assert list(opened(book)["One"].values)[1] == (None, None, None, 0)


@pytest.mark.parametrize(
    ("number", "kind", "shown"),
    [
        (43187.2, AMOUNT, "#,##0"),
        (62.94, AMOUNT, "#,##0.0"),
        (0.0137, AMOUNT, "#,##0.0000"),
        (2.3e-5, AMOUNT, "0.00E+00"),
        (0.99993643, CHANCE, "0.000000"),
        (1 - 3e-13, CHANCE, "0.00000000000000"),
    ],
)
def test_digits_suit_the_number(number, kind, shown):
    assert digits_for(number, kind) == shown


@pytest.mark.parametrize("kind", ["line", "bars", "rows"])
def test_a_chart_refers_to_its_own_data_alone(kind):
    book, name = Book(), "=Other!$A$1"
    rows = [name, "b"] if kind == "rows" else []
    traces = [Trace(kind, name, [1, 2], [0, 1])]
    chart = Chart(name, name, name, traces, [Mark("level", name, 3)], row_names=rows)
    book.sheet("One").worksheet.insert_chart(0, 0, native_chart(book, chart, "Data"))
    xml = zipfile.ZipFile(io.BytesIO(book.to_bytes())).read("xl/charts/chart1.xml").decode()
    assert set(re.findall("<c:f>([^!]*)!", xml)) == {"Data"}
