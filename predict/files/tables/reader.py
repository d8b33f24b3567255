"""From a file, or rows in memory, to a table."""

import os
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard, Union

from predict import plurals
from predict.errors import InputError
from predict.files.code_pages import decode_table
from predict.files.tables.cells import (
    Cell,
    CellGrid,
    Row,
    check_size,
    filled,
    is_value,
    text_of,
)
from predict.files.tables.delimited import read_delimited
from predict.files.tables.formats import refuse_other_bytes, refuse_other_text
from predict.files.tables.header import Header, count_expected, find_header, holds_units, name_key
from predict.files.tables.memory import grid_in_memory
from predict.files.tables.records import is_json, read_json
from predict.files.tables.spelling import MARKS, Mark
from predict.files.tables.table import Column, Table, listed
from predict.files.tables.trimming import rows_to_leave_out
from predict.files.text import display_name, read_bytes
from predict.names import find, option

if TYPE_CHECKING:
    from pandas import DataFrame

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_XML = re.compile(r"\s*<(?:[?!]|[^\W\d][\w:.-]*(?:\s[^<>]*)?>\s*<)")

TableSource: TypeAlias = Union[
    str, os.PathLike[str], "DataFrame", Mapping[str, Iterable[Any]], Iterable[Mapping[str, Any]]
]


def is_path(source: object) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(source, str | os.PathLike)


def read_table(
    path: TableSource,
    *,
    sheet: str | None = None,
    expect: Iterable[str] = (),
    decimal: str | None = None,
    encoding: str | None = None,
    words: Iterable[str] = (),
    name: str = "the table",
) -> Table:
    """The table in a file, or in memory. A file's content, not its name, tells the format.

    "-" is standard input. `expect` holds column names that help to find the header row and the
    sheet. `decimal` is "point" or "comma", for numbers such as 1,234 that nothing else in the
    file settles. `words` holds the keys of words that the cells may hold. With the names, they
    tell a legacy code page where no `encoding` is given. `name` is what messages call a table in
    memory.
    """
    mark, expected = _mark_named(decimal), frozenset(map(name_key, expect))
    if not is_path(path):
        table = table_of(grid_in_memory(path, name), expected, mark)
        table.is_file = False
        return table
    source, content = display_name(os.fspath(path)), read_bytes(os.fspath(path))
    refuse_other_bytes(content, source)
    if content.startswith(_WORKBOOKS):
        from predict.files.tables.workbook import read_workbook

        if encoding is not None:
            raise InputError(
                f"a workbook states its encoding. Leave out {option('encoding')}.", source
            )
        grids = read_workbook(content, source, sheet)
        return _choose_sheet([grid for grid in grids if grid.rows], source, expected, mark)
    if sheet is not None:
        raise InputError(
            f"this is not a workbook, so it has no sheets. Leave out {option('sheet')}.", source
        )
    known, size = expected | frozenset(words), len(content)
    decoded = decode_table(content, source, encoding, lambda text: name_key(text) in known)
    del content
    table = table_of(
        _grid_of_text(_without_fence(decoded.text), source, expected, mark), expected, mark
    )
    table.size, table.remarks = size, decoded.remarks
    table.warnings += decoded.doubts
    return table


def _grid_of_text(text: str, source: str, expected: Collection[str], mark: Mark | None) -> CellGrid:
    refuse_other_text(text, source)
    if _XML.match(text[:2000]):
        from predict.files.tables.xml_records import read_xml

        return read_xml(text, source)
    if is_json(text, source):
        return read_json(text, source, expected)
    return read_delimited(text, source, expected, mark)


def table_from_rows(rows: TableSource, source: str = "the table") -> Table:
    """A table from a DataFrame, or a mapping for each row. None, or a missing key, is a blank."""
    return read_table(rows, name=source)


def _without_fence(text: str) -> str:
    """Text copied from Markdown, with its code fence blanked so that lines keep their numbers."""
    if fence := re.match(r"\s*```\w*", text):
        return "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    return text


def _mark_named(decimal: str | None) -> Mark | None:
    if decimal is None:
        return None
    for mark, spellings in zip(MARKS, (("point", ".", "dot"), ("comma", ",")), strict=True):
        if find(decimal, spellings):
            return mark
    raise InputError(f'unknown decimal mark "{decimal}". Use point or comma.', option("decimal"))


def _choose_sheet(
    grids: list[CellGrid], source: str, expected: Collection[str], mark: Mark | None
) -> Table:
    """The one sheet with data. Sheets of notes or instructions do not count."""
    if not grids:
        raise InputError("no visible cell is filled. Name a sheet that holds the table.", source)
    tables = [table_of(grid, expected, mark) for grid in grids]
    tables = [table for table in tables if len(table)] or tables
    matches = {table: count_expected(table.names, expected) for table in tables}
    most = max(matches.values())
    named = [table for table in tables if matches[table] or not most]
    # An answer sheet may hold only words, so several expected names also mark a sheet as data.
    found = [table for table in named if _has_values(table) or matches[table] == most > 1] or named
    if len(found) > 1:
        raise InputError(
            f"{len(found)} sheets hold data: {listed(table.sheet or '' for table in found)}. "
            f"Name one with {option('sheet')}, or remove the others.",
            source,
        )
    others = [t.sheet or "" for t in tables if t not in found and len(t) > 2 and _has_values(t)]
    if others and most < 3:
        found[0].warnings += (
            f"Only the sheet {listed([found[0].sheet or ''])} is read. There are numbers in "
            f"{listed(others)} too; --sheet chooses another.",
        )
    return found[0]


def _has_values(table: Table) -> bool:
    """Whether some column holds mostly numbers or dates."""
    tops = (column.cells[:20] for column in table.columns)
    return any(2 * sum(map(is_value, top)) > len(top) for top in tops)


def table_of(grid: CellGrid, expected: Collection[str] = (), decimal: Mark | None = None) -> Table:
    """The table within a grid: below its titles, and without its totals."""
    if not grid.rows:
        raise InputError("holds no rows. Give a header and a row for each record.", grid.source)
    header = Header(0, True) if grid.keyed else find_header(grid.rows, expected)
    written = grid.rows[header.start] if header.named else ()
    names = list(written)
    start = header.start + header.named
    below = grid.rows[start] if names and not grid.keyed and start < len(grid.rows) else ()
    if below and holds_units(below) and (len(below) > 1 or below[0] != "-"):
        for index, unit in enumerate(grid.rows[start][: len(names)]):
            if text_of(unit).strip("()[]-"):
                names[index] = f"{text_of(names[index])} ({text_of(unit).strip('()[]')})"
        start += 1
    rows, lines = grid.rows[start:], grid.lines[start:]
    dropped = {} if grid.keyed else rows_to_leave_out(rows, lines, written)
    empty_before = _after_empty_rows(grid, start)
    left_out = Counter({"title line": header.start}) + Counter(dropped.values())
    left_out += Counter({"empty row": sum(empty_before.values())})
    if dropped:
        rows = [row for index, row in enumerate(rows) if index not in dropped]
        lines = [line for index, line in enumerate(lines) if index not in dropped]
    first_line = grid.lines[header.start]
    table = Table(
        grid.source,
        lines,
        grid.place_prefix,
        header_place=grid.source if grid.keyed else f"{grid.place_prefix}{first_line}",
        has_header=header.named,
        sheet=grid.sheet,
        delimiter=grid.delimiter,
        decimal=decimal,
        titles=tuple(" ".join(map(text_of, filled(row))) for row in grid.rows[: header.start]),
        facts=grid.facts,
        left_out=tuple(plurals.count(count, what) for what, count in left_out.items()),
        empty_before=tuple(row for row, line in enumerate(lines) if line in empty_before),
        warnings=grid.warnings,
        days_from_1904=grid.days_from_1904,
    )
    table.columns = _columns(table, names, rows, grid.merged)
    return table


def _after_empty_rows(grid: CellGrid, start: int) -> dict[int, int]:
    """For each line that follows empty rows within the table, how many they are."""
    found = {}
    last_lines = {first: last for first, last, _ in grid.merged} | dict(grid.last_lines)
    if grid.lines[-1] - grid.lines[0] >= len(grid.lines):
        for index in range(max(start, 1), len(grid.rows)):
            above = grid.lines[index - 1]
            skipped = grid.lines[index] - last_lines.get(above, above) - 1
            if skipped > 0:
                found[grid.lines[index]] = skipped
    return found


def _columns(
    table: Table, names: list[Cell], rows: list[Row], merged: Sequence[tuple[int, int, int]]
) -> tuple[Column, ...]:
    widths = set(map(len, rows))
    width = max(widths | {len(names)})
    check_size(len(rows), width, table.source)
    if table.delimiter is not None and 0 < len(names) < width:
        numbered = (text_of(row[0]) == str(n) for n, row in enumerate(rows, 1))
        if widths == {len(names) + 1} and all(row[-1] != "" for row in rows) and all(numbered):
            if table.delimiter == ",":
                _check_widths(table, len(names), rows)
            names = ["", *names]  # R leaves its row numbers unnamed
        _check_widths(table, len(names), rows)
    if widths != {width}:
        rows = [(*row, *[""] * (width - len(row))) for row in rows]
    spans: dict[int, list[tuple[int, int]]] = {}
    for first, last, index in merged:
        spans.setdefault(index, []).append((first, last))
    columns: list[Column] = []
    for index in range(width):
        name = " ".join(text_of(names[index]).split()) if index < len(names) else ""
        cells = [row[index] for row in rows]
        if name or any(cell != "" for cell in cells):
            shared = _fill_merged(cells, table.lines, spans.get(index, []))
            label = name or f"column {len(columns) + 1}"
            columns.append(Column(label, cells, table, bool(name), shared))
    return tuple(columns)


def _fill_merged(
    cells: list[Cell], lines: Sequence[int], spans: list[tuple[int, int]]
) -> frozenset[int]:
    """Put a merged cell's value in each of its rows, and give the rows below its first."""
    shared: list[int] = []
    reached = 0
    for first, last in sorted(spans):
        top, stop = bisect_left(lines, first), bisect_right(lines, last)
        if reached <= top < stop and lines[top] == first and cells[top] != "":
            cells[top:stop] = [cells[top]] * (stop - top)
            shared += range(top + 1, stop)
            reached = stop
    return frozenset(shared)


def _check_widths(table: Table, width: int, rows: list[Row]) -> None:
    ends_in_digits = {str(row[-1]).isdigit() for row in rows if len(row) == width}
    for index, row in enumerate(rows):
        if len(row) <= width:
            continue
        # A number split in two pushes its digits into the last column, and a blank past it.
        pushed = ends_in_digits == {False} and str(row[width - 1]).isdigit()
        if pushed or filled(row[width:]):
            raise InputError(
                f"this row has {len(row)} values and the header has {width}. Put quotes around "
                "a value that holds the separator, such as a decimal comma; or name every column.",
                table.place(index),
            )
