"""An answer sheet's content: new, or with one answer put in and all else as its owner left it."""

import io
import re
from pathlib import Path

from predict.catalog.answers import Sheet, check_answers
from predict.catalog.survey import Survey
from predict.errors import InputError
from predict.files.text import decode, read_bytes
from predict.files.yaml_text import parse_yaml
from predict.names import fold
from predict.reports.answer_text import answer_yaml, entry_text, scalar
from predict.reports.page import printable

_BY_HAND = (
    "is laid out so that answers cannot be added safely. Fill it in by hand, or name a new file."
)


def blank_sheet(survey: Survey, path: Path) -> bytes | str:
    """A sheet in the format that its file name asks for."""
    if path.suffix.lower() == ".xlsx":
        from predict.reports.excel.answer_sheet import blank_answer_workbook

        return blank_answer_workbook(survey)
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise InputError("an answer sheet is written as .yaml or .xlsx. Rename it.", str(path))
    return answer_yaml(survey, Sheet())


def updated_sheet(survey: Survey, sheet: Sheet, key: str, path: Path) -> bytes | str:
    """The file's content with the entry for `key` as `sheet` has it."""
    if path.suffix.lower() == ".xlsx":
        return _updated_workbook(sheet, key, path)
    text = decode(read_bytes(path), str(path))
    lines, entry = text.splitlines(), f"{scalar(key)}: {entry_text(key, sheet)}"
    if number := parse_yaml(text, str(path)).lines.get((fold(key),)):
        remark = re.search(r":\s*(\s#.*)$", lines[number - 1])
        lines[number - 1] = entry + (remark[1] if remark else "")
    else:
        lines.append(entry)
    text = "\n".join(lines) + "\n"
    try:
        read_back = check_answers(survey, parse_yaml(text, str(path)).value)
    except InputError:
        read_back = None
    if read_back != sheet:
        raise InputError(_BY_HAND, str(path))
    return text


def _updated_workbook(sheet: Sheet, key: str, path: Path) -> bytes:
    from openpyxl import load_workbook

    workbook = load_workbook(io.BytesIO(read_bytes(path)))
    if any(c.data_type == "f" for each in workbook for row in each.iter_rows() for c in row):
        raise InputError(_BY_HAND, str(path))  # saving would drop the formulas' values
    for worksheet in workbook.worksheets:
        columns = {fold(str(cell.value)): at for at, cell in enumerate(worksheet[1], 1)}
        if {"id", "answer", "note"} <= columns.keys():
            rows = range(2, worksheet.max_row + 1)
            ids = {fold(str(worksheet.cell(row, columns["id"]).value)): row for row in rows}
            row = ids.get(fold(key), worksheet.max_row + 1)
            for name, value in (
                ("id", key),
                ("answer", sheet.answers[key]),
                ("note", sheet.notes.get(key)),
            ):
                cell = worksheet.cell(row, columns[name])
                cell.value = printable(value) if isinstance(value, str) else value
                if isinstance(value, str):  # never a formula, even after someone edits the cell
                    cell.data_type, cell.quotePrefix = "s", value.startswith(tuple("=+-@"))
            content = io.BytesIO()
            workbook.save(content)
            return content.getvalue()
    raise InputError(_BY_HAND, str(path))
