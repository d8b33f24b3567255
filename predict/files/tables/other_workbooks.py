"""Workbooks in .xls, .xlsb and .ods, through calamine.

It lays each sheet out whole, and ends the process if it cannot: a stray cell in a far corner is
enough. So it runs in a process of its own, with a cap on memory where the system has one.
"""

import contextlib
import io
import os
import pickle
import re
import subprocess
import sys
from datetime import timedelta

from predict.errors import InputError, Problem
from predict.files.tables.cells import MOST_CELLS, Cell, CellGrid, check_size, to_cell
from predict.files.tables.sheet_grids import grid_of_sheet, sheets_wanted
from predict.files.tables.workbook_layouts import layout_of

_MOST_BYTES = 2 * 2**30
_DURATION = re.compile(r"PT(\d{1,9})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_Answer = tuple[list[CellGrid], tuple[Problem, ...]]


def read_other_workbook(
    content: bytes, form: str, source: str, sheet: str | None
) -> list[CellGrid]:
    """The named sheet, or else every visible one. `form` is "xls", "xlsb" or "ods"."""
    child = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps((content, form, source, sheet)),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    if child.returncode:
        raise InputError(
            f"a damaged .{form} workbook, or one whose sheets span more than the limit of "
            f"{MOST_CELLS:,} cells. Open it, and save the table as .xlsx or CSV.",
            source,
        )
    answer: _Answer = pickle.loads(child.stdout)
    grids, problems = answer
    if problems:
        raise InputError(problems)
    return grids


def _grids(content: bytes, form: str, source: str, sheet: str | None) -> list[CellGrid]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    layout = layout_of(content, form)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        raise InputError("this workbook has a password. Save it without one.", source) from None
    visible = {
        each.name: each.visible == SheetVisibleEnum.Visible
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    }
    grids, cells = [], 0
    for title in sheets_wanted(visible, sheet, source):
        page = book.get_sheet_by_name(title)
        height, width = (last + 1 for last in page.end or (-1, -1))
        cells += height * width
        check_size(height, width, source, cells)
        rows = ([_cell(value) for value in row] for row in page.to_python(skip_empty_area=False))
        grid = grid_of_sheet(rows, title, source, layout.hidden_rows)
        merged = [(top, bottom, left) for (top, left), (bottom, _) in page.merged_cell_ranges or ()]
        grid.merged = [(a + 1, b + 1, c) for a, b, c in merged or layout.merged.get(title, [])]
        grid.days_from_1904 = layout.days_from_1904
        grids.append(grid)
    return grids


def _cell(value: object) -> Cell:
    """calamine leaves an OpenDocument duration of a day or more as it is written."""
    if isinstance(value, str) and (match := _DURATION.fullmatch(value)):
        hours, minutes, seconds = map(float, match.groups())
        return timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return to_cell(value)


def _serve() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    answer: _Answer
    try:
        answer = _grids(*pickle.load(sys.stdin.buffer)), ()
    except InputError as error:
        answer = [], error.problems
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    _serve()
