"""What all kinds of workbook share: the choice of sheets, and a sheet as rows of cells."""

from collections.abc import Iterable, Mapping

from predict.errors import InputError
from predict.files.tables.cells import Cell, CellGrid, Row
from predict.names import choose, find, option

MOST_SHEETS = 500

_HIDDEN_ROWS = "The workbook has hidden or filtered rows; they are read like any other."


def sheets_wanted(visible: Mapping[str, bool], sheet: str | None, source: str) -> list[str]:
    """The title of the sheet that is named or numbered, or else of every visible one."""
    titles = list(visible)
    if sheet is not None:
        numbered = find(sheet, titles) is None and sheet in map(str, range(1, len(titles) + 1))
        return [titles[int(sheet) - 1] if numbered else choose(sheet, titles, "sheet", source)]
    if sum(visible.values()) > MOST_SHEETS:
        raise InputError(
            f"more than {MOST_SHEETS} sheets. Name one with {option('sheet')}.", source
        )
    return [title for title in titles if visible[title]]


def grid_of_sheet(
    every_row: Iterable[list[Cell]], title: str, source: str, hidden_rows: bool
) -> CellGrid:
    rows: list[Row] = []
    lines = []
    for line, row in enumerate(every_row, 1):
        while row and row[-1] == "":
            row.pop()
        if row:
            rows.append(tuple(row))
            lines.append(line)
    prefix = f'{source}, sheet "{title}", row '
    return CellGrid(source, rows, lines, prefix, title, warnings=(_HIDDEN_ROWS,) * hidden_rows)
