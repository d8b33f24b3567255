"""Workbooks that people fill in: shaded cells, notes and drop-down lists."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import xl_range, xl_range_abs

from predict.catalog.questions import Question
from predict.reports.answer_text import choices_text
from predict.reports.excel.book import Book, BookSheet
from predict.reports.excel.formats import PLAIN, TEXT

_LISTS = "Choices"
_SHADED_ROWS = 500  # a shaded blank takes as long to read as a value
_NUMBER = re.compile(r"(-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?)(%?)")


@dataclass(frozen=True)
class FormColumn:
    title: str
    width: float
    note: str = ""
    is_text: bool = True  # otherwise what looks like a number is written as one
    is_input: bool = True


class Form:
    def __init__(self) -> None:
        self.book = Book()
        self._lists: dict[tuple[str, ...], int] = {}
        self._sheets: list[FormSheet] = []

    def sheet(self, name: str, columns: Sequence[FormColumn]) -> "FormSheet":
        self._sheets.append(FormSheet(self, self.book.sheet(name), columns))
        return self._sheets[-1]

    def about(self, paragraphs: Iterable[str]) -> None:
        sheet = self.book.sheet("About")
        for text in filter(None, paragraphs):
            sheet.text(text)

    def list_range(self, choices: Iterable[str]) -> str:
        """Lists live on a sheet, since one typed into a rule cannot hold commas or many choices."""
        listed = tuple(choices)
        column = self._lists.setdefault(listed, len(self._lists))
        return f"={_LISTS}!{xl_range_abs(0, column, len(listed) - 1, column)}"

    def to_bytes(self) -> bytes:
        for each in self._sheets:
            each.finish()
        sheet = self.book.sheet(_LISTS)
        sheet.worksheet.hide()
        for choices, column in self._lists.items():
            for row, choice in enumerate(choices):
                sheet.put(row, column, choice)
        return self.book.to_bytes()


class FormSheet:
    """One table with its header in row 0. `rows` is the last row written."""

    def __init__(self, form: Form, sheet: BookSheet, columns: Sequence[FormColumn]) -> None:
        self._form, self._sheet, self._columns, self.rows = form, sheet, columns, 0
        self._rules: dict[tuple[Any, ...], list[range]] = {}
        for at, column in enumerate(columns):
            sheet.widths[at] = column.width
            sheet.put(0, at, column.title, style="left header")
            sheet.wrap(0, at, column.title)
            if column.note:
                sheet.worksheet.write_comment(0, at, column.note, {"x_scale": 2.4, "y_scale": 1.3})
        sheet.worksheet.freeze_panes(1, 1)
        sheet.worksheet.repeat_rows(0)

    def add_heading(self, text: str) -> None:
        self.rows += 1
        self._sheet.put(self.rows, 0, text, style="heading")

    def add_row(self, cells: Sequence[str], text_columns: Collection[int] = ()) -> int:
        self.rows += 1
        worksheet, cell_format = self._sheet.worksheet, self._form.book.format
        for at, (column, text) in enumerate(zip(self._columns, cells, strict=True)):
            style = "entry" if column.is_input else "left"
            is_text = column.is_text or at in text_columns
            number = None if is_text else _as_number(text)
            if number:
                worksheet.write_number(self.rows, at, number[0], cell_format(style, number[1]))
                continue
            # As text, a name such as 1.10 or 1-2 is not turned into a number or a date when typed.
            shown = cell_format(style, TEXT if is_text else PLAIN, text.startswith(tuple("=+-@")))
            if text:
                worksheet.write_string(self.rows, at, text, shown)
                self._sheet.wrap(self.rows, at, text)
            elif self.rows <= _SHADED_ROWS:
                worksheet.write_blank(self.rows, at, None, shown)
        return self.rows

    def offer(self, rows: range, column: int, choices: Iterable[str], only: bool = False) -> None:
        """A drop-down list. Other values may be typed, unless `only`."""
        rule = {"validate": "list", "source": self._form.list_range(choices), "show_error": only}
        self._restrict(rows, column, rule | {"error_message": "Pick one from the list."})

    def ask(self, row: int, column: int, question: Question) -> None:
        """Lets a cell take only what answers the question."""
        rows = range(row, row + 1)
        if question.options:
            self.offer(rows, column, question.options, only=not question.open)
            return
        low, high = (0, 1) if question.kind == "share" else (question.min, question.max)
        rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
        self._restrict(
            rows, column, rule | {"error_message": f"Enter {choices_text(question)[0]}."}
        )

    def _restrict(self, rows: range, column: int, rule: dict[str, object]) -> None:
        """Neighbours with the same rule share it, since each rule slows a workbook's opening."""
        spans = self._rules.setdefault((column, *rule.items()), [])
        start = spans.pop().start if spans and spans[-1].stop == rows.start else rows.start
        spans.append(range(start, rows.stop))

    def finish(self) -> None:
        for (column, *rule), spans in self._rules.items():
            cells = " ".join(xl_range(span[0], column, span[-1], column) for span in spans)
            first = (spans[0][0], column)
            self._sheet.worksheet.data_validation(*first, *first, dict(rule, multi_range=cells))


def _as_number(text: str) -> tuple[float, str] | None:
    """A number and its format, if a spreadsheet's 15 digits hold it exactly."""
    match = _NUMBER.fullmatch(text)
    if match is None or float(f"{float(match[1]):.15g}") != float(match[1]):
        return None
    if not match[2]:
        return float(match[1]), PLAIN
    decimals = len(f"{float(match[1]):.12f}".rstrip("0").partition(".")[2])
    return float(f"{float(match[1]) / 100:.15g}"), f"0{'.' * bool(decimals)}{'0' * decimals}%"
