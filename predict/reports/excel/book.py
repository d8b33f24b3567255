"""Writing a workbook from the top down, so that text stays text and numbers stay numbers."""

import datetime
import io
import math
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import xlsxwriter

from predict.reports.excel.formats import (
    AMOUNT,
    PLAIN,
    TEXT,
    Formatted,
    SheetColumn,
    Value,
    as_number,
    digits_for,
)
from predict.reports.page import Bullets, Grid, Heading, Page, Paragraph, Particulars, printable

_NAVY = "#1F3A5F"
_WRAPPED = {"text_wrap": True, "valign": "top"}
_RULED = {"bottom": 1, "bottom_color": "#DDDDDD", "valign": "top"}
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": _NAVY, "text_wrap": True}
_HEADER |= {"left": 1, "left_color": "#FFFFFF"}
_INPUT = {"font_color": "#0000FF", "bg_color": "#FFF8DC", "border": 1, "border_color": "#CCCCCC"}
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "title": {"bold": True, "font_size": 15, "font_color": _NAVY} | _WRAPPED,
    "heading": {"bold": True, "font_size": 12, "font_color": _NAVY},
    "prose": _WRAPPED,
    "note": {"font_color": "#555555"} | _WRAPPED,
    "good": {"bold": True, "bg_color": "#E8F2F9"} | _WRAPPED,
    "bad": {"bold": True, "bg_color": "#FCECE0"} | _WRAPPED,
    "doubt": {"bg_color": "#FDF5E2"} | _WRAPPED,
    "left header": _HEADER | {"align": "left", "indent": 1},
    "right header": _HEADER | {"align": "right"},
    "slanted header": {"bold": True, "font_color": _NAVY, "rotation": 55, "align": "center"},
    "left": _RULED | {"align": "left", "indent": 1, "text_wrap": True},
    "right": _RULED | {"align": "right"},
    "input": _INPUT,
    "entry": _INPUT | _WRAPPED | {"align": "left", "indent": 1},
}
_LETTER_SIZES = {"title": 1.5, "good": 1.08, "bad": 1.08}  # beside plain text
_LONGEST_CELL = 32_767
_LONGEST_SHEET_NAME = 31
_LAST_ROW = 1_048_575
_NARROWEST_COLUMN, _WIDEST_COLUMN, _PROSE_WIDTH = 12, 60, 105  # letters
_LINE, _TALLEST_ROW = 15, 409  # points
_A4 = 9
_NO_DATE = datetime.datetime(1980, 1, 1)  # so that the same input gives the same bytes


class Book:
    """A workbook in memory. `title` heads each printed page."""

    def __init__(self, title: str = "") -> None:
        self.title = title
        self._content = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self.workbook.set_properties({"author": "predict", "created": _NO_DATE})
        self._sheets: list[BookSheet] = []
        self._taken = {"history"}  # Excel keeps that name for itself
        self._formats: dict[tuple[str, str, bool], Any] = {}

    def sheet(self, name: str, *, one_page: bool = False, portrait: bool = False) -> "BookSheet":
        """A new sheet, which prints one page wide. Its name is made legal and unique."""
        worksheet = self.workbook.add_worksheet(self._free_name(name))
        worksheet.set_paper(_A4)
        worksheet.fit_to_pages(1, int(one_page))
        worksheet.set_margins(0.5, 0.5, 0.7, 0.7)
        worksheet.set_header("&L&9 " + printable(self.title)[:100].replace("&", "&&") + "&R&9&A")
        worksheet.hide_gridlines(2)
        worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        if not portrait:
            worksheet.set_landscape()
        self._sheets.append(BookSheet(self, worksheet))
        return self._sheets[-1]

    def table_sheet(
        self,
        name: str,
        columns: Sequence[SheetColumn],
        rows: Iterable[Sequence[Value]],
        **layout: bool,
    ) -> "BookSheet":
        """A sheet that is one flat table, with its header frozen in the first row."""
        sheet = self.sheet(name, **layout)
        sheet.table(columns, rows)
        sheet.worksheet.freeze_panes(1, 0)
        sheet.worksheet.repeat_rows(0)
        return sheet

    def format(self, style: str, number_format: str = PLAIN, quoted: bool = False) -> Any:
        key = (style, number_format, quoted)
        if key not in self._formats:
            own = {"num_format": number_format, "quote_prefix": quoted}
            self._formats[key] = self.workbook.add_format(_STYLES[style] | own)
        return self._formats[key]

    def to_bytes(self) -> bytes:
        for sheet in self._sheets:
            sheet.finish()
        self.workbook.close()
        return self._content.getvalue()

    def _free_name(self, wanted: str) -> str:
        stem = " ".join(re.sub(r"[][:*?/\\']", " ", printable(wanted)).split()) or "Sheet"
        number, ending = 1, ""
        while True:
            room = 2 * (_LONGEST_SHEET_NAME - len(ending))  # Excel counts in UTF-16
            name = stem.encode("utf-16-le")[:room].decode("utf-16-le", "ignore").strip() + ending
            if name.casefold() not in self._taken:
                self._taken.add(name.casefold())
                return name
            number += 1
            ending = f" ({number})"


class BookSheet:
    """Each method writes below the last. Rows and columns count from 0, and `row` is the next."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book = book
        self.worksheet = worksheet
        self.row = 0
        self.widths: defaultdict[int, float] = defaultdict(lambda: _NARROWEST_COLUMN)
        self.prose_width: float = _PROSE_WIDTH
        self._prose: list[tuple[int, str, str]] = []
        self._wrapped: list[tuple[int, int, str]] = []
        self._last = ""
        self.footer("")

    def title(self, text: str) -> None:
        self.text(text, "title")

    def heading(self, text: str) -> None:
        self._begin("heading", gap=True)
        self.put(self.row, 0, text, style="heading")
        self.row += 1

    def text(self, text: str, tone: str = "") -> None:
        """A paragraph. Its tone may be "good", "bad", "doubt" or "note"."""
        self._begin("text", gap=self._last == "table")
        self._prose.append((self.row, text, tone or "prose"))
        self.row += 1

    def table(self, columns: Sequence[SheetColumn], rows: Iterable[Sequence[Value]]) -> None:
        """Columns of TEXT are aligned left. With no titles there is no header."""
        self._begin("table", gap=self._last != "heading")
        sides = ["left" if column.format == TEXT else "right" for column in columns]
        if any(column.title for column in columns):
            for at, (column, side) in enumerate(zip(columns, sides, strict=True)):
                self.header_cell(self.row, at, column.title, side)
            self.row += 1
        for row in rows:
            if self.row > _LAST_ROW:
                break
            for at, (column, side, value) in enumerate(zip(columns, sides, row, strict=True)):
                shown = self.put(self.row, at, value, column.format, side)
                if shown is not None and len(shown) + 3 > self.widths[at]:
                    self._widen(at, len(shown) + 3)
                    if side == "left":
                        self.wrap(self.row, at, shown)
            self.row += 1

    def header_cell(self, row: int, column: int, title: str, side: str) -> None:
        self.put(row, column, title, style=f"{side} header")
        self._widen(column, max(map(len, title.split()), default=0) + 4)
        self.wrap(row, column, title)

    def slanted_header(self, titles: Sequence[str]) -> None:
        """A header of long names over narrow columns, for a table with no titles to follow."""
        for at, title in enumerate(titles):
            self.put(self.row, at, title, style="slanted header")
        self.worksheet.set_row(self.row, 20 + 5.2 * max(map(len, titles)))
        self.row, self._last = self.row + 1, "heading"

    def wrap(self, row: int, column: int, text: str) -> None:
        """Makes the row tall enough for this cell's text, once the widths are known."""
        self._wrapped.append((row, column, text))

    def page(self, page: Page) -> None:
        """A page's words and tables. Its figures become numbers, as rounded as it has them."""
        if page.title:
            self.title(page.title)
        for block in page.blocks:
            match block:
                case Heading(text):
                    self.heading(text)
                case Paragraph(text, tone):
                    self.text(text, tone)
                case Particulars(pairs):
                    self.text("     ".join(f"{name}: {text}" for name, text in pairs), "note")
                case Bullets(items, tone):
                    for item in items:
                        self.text(item, tone)
                case Grid(header, rows, align):
                    titles = zip(header or [""] * len(align), align, strict=True)
                    columns = [SheetColumn(t, TEXT if a == "l" else AMOUNT) for t, a in titles]
                    cells = (zip(row, align, strict=True) for row in rows)
                    self.table(
                        columns, ([c if a == "l" else as_number(c) for c, a in r] for r in cells)
                    )

    def put(
        self, row: int, column: int, value: Value, number_format: str = PLAIN, style: str = ""
    ) -> str | None:
        """One cell; an unbounded or undefined number is blank. Gives text as wide as it shows."""
        if isinstance(value, Formatted):
            return self.put(row, column, value.number, value.format, style)
        if isinstance(value, str) and value:
            text = printable(value)[:_LONGEST_CELL]
            # The quote keeps it text even after someone edits the cell.
            cell_format = self.book.format(style, quoted=text[0] in "=+-@")
            self.worksheet.write_string(row, column, text, cell_format)
            return text
        if value is None or isinstance(value, str) or not math.isfinite(value):
            self.worksheet.write_blank(row, column, None, self.book.format(style))
            return None
        shown = digits_for(value, number_format)
        self.worksheet.write_number(row, column, value, self.book.format(style, shown))
        return f"{value:,.0f}" if shown == "#,##0" else shown

    def print_only(self, rows: int, what: str) -> None:
        """Keeps a long sheet short on paper, and says so there."""
        self.worksheet.print_area(0, 0, rows - 1, len(self.widths) - 1)
        self.footer(f"Only {what} printed. The workbook has the rest.")

    def footer(self, text: str) -> None:
        """Our own words, at the foot of each printed page."""
        self.worksheet.set_footer(f"&L&9{text}" * bool(text) + "&R&9Page &P of &N")

    def print_first_rows(self, rows: int = 30) -> None:
        """For a flat table that is there to be worked with, and not to be read."""
        if self.row > 1 + rows:
            self.print_only(1 + rows, f"the first {rows} rows are")

    def _prose_columns(self) -> tuple[int, float]:
        """How many columns a paragraph spans, and their width in letters."""
        count, width = 0, 0.0
        while width < self.prose_width or count < 2:
            count, width = count + 1, width + self.widths[count]
        return count, width

    def finish(self) -> None:
        """Sets widths and heights, since not every program fits wrapped text on opening."""
        lines: defaultdict[int, float] = defaultdict(float)
        for row, column, text in self._wrapped:
            lines[row] = max(lines[row], _lines(text, int(self.widths[column]) - 2))
        count, width = self._prose_columns() if self._prose else (0, 0)
        for row, text, style in self._prose:
            self.worksheet.merge_range(row, 0, row, count - 1, "", self.book.format(style))
            self.put(row, 0, text, style=style)
            size = _LETTER_SIZES.get(style, 1)
            lines[row] = size * _lines(text[:_LONGEST_CELL], int(width / size))
        for row, needed in lines.items():
            if needed > 1:
                self.worksheet.set_row(row, min(_LINE * needed + 2, _TALLEST_ROW))
        for column, letters in self.widths.items():
            self.worksheet.set_column(column, column, letters)

    def _begin(self, kind: str, gap: bool) -> None:
        self.row += gap and self.row > 0
        self._last = kind

    def _widen(self, column: int, letters: float) -> None:
        self.widths[column] = max(self.widths[column], min(letters, _WIDEST_COLUMN))


@lru_cache(maxsize=1024)
def _lines(text: str, letters: int) -> int:
    return sum(len(textwrap.wrap(part, letters)) or 1 for part in text.splitlines())
