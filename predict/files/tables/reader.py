"""From a file, or rows in memory, to a table."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from predict.errors import InputError
from predict.files.tables.cells import (
    Cell,
    Grid,
    Row,
    check_size,
    filled,
    is_value,
    plural,
    text_of,
)
from predict.files.tables.delimited import read_delimited
from predict.files.tables.header import Header, count_expected, find_header, name_key
from predict.files.tables.records import grid_of_records, is_json, read_json
from predict.files.tables.spelling import MARKS, Mark
from predict.files.tables.table import Column, Table, listed
from predict.files.tables.trimming import rows_to_leave_out
from predict.files.text import decode, display_name, read_bytes
from predict.names import find
from predict.units import unit_named

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a compressed file",
}


def read_table(
    path: str | Path,
    *,
    sheet: str | None = None,
    expect: Iterable[str] = (),
    decimal: str | None = None,
) -> Table:
    """The table in a file; "-" is standard input. The content, not the name, tells the format.

    `expect` holds column names that help to find the header row and the sheet. `decimal` is
    "point" or "comma", for numbers such as 1,234 that nothing else in the file settles.
    """
    source, content, mark = display_name(path), read_bytes(path), _mark_named(decimal)
    expected = frozenset(map(name_key, expect))
    for start, what in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise InputError(f"this is {what}. Save it as a plain .xlsx or CSV file.", source)
    if content.startswith(b"PK\x03\x04"):
        from predict.files.tables.workbook import read_workbook

        grids = read_workbook(content, source, sheet)
        return _choose_sheet([grid for grid in grids if grid.rows], source, expected, mark)
    if sheet is not None:
        raise InputError("this is not a workbook, so it has no sheets. Leave out --sheet.", source)
    text = decode(content, source)
    if text[:200].lstrip().lower().startswith(("<?xml", "<!doctype", "<html", "<table", "<rss")):
        raise InputError("this is HTML or XML. Export or save it as CSV or .xlsx.", source)
    read = read_json if is_json(text, source) else read_delimited
    return table_of(read(text, source, expected), expected, mark)


def table_from_rows(rows: Iterable[Mapping[str, object]], source: str = "the table") -> Table:
    """A table from one mapping for each row. None, or a missing key, is a blank."""
    return table_of(grid_of_records(rows, source))


def _mark_named(decimal: str | None) -> Mark | None:
    if decimal is None:
        return None
    for mark, spellings in zip(MARKS, (("point", ".", "dot"), ("comma", ",")), strict=True):
        if find(decimal, spellings):
            return mark
    raise InputError(f'unknown decimal mark "{decimal}". Use point or comma.', "--decimal")


def _choose_sheet(
    grids: list[Grid], source: str, expected: Collection[str], mark: Mark | None
) -> Table:
    """The one sheet with data. Sheets of notes or instructions do not count."""
    if not grids:
        raise InputError("no visible cell is filled. Name a sheet that holds the table.", source)
    tables = [table_of(grid, expected, mark) for grid in grids]
    tables = [table for table in tables if len(table)] or tables
    matches = [count_expected(table.names, expected) for table in tables]
    with_values = [
        table
        for table, count in zip(tables, matches, strict=True)
        if (count or not any(matches)) and (0 < count == max(matches) or _has_values(table))
    ]
    tables = [table for table in with_values if _has_values(table)] or with_values or tables
    best = [table for table in with_values if count_expected(table.names, expected) == max(matches)]
    tables = list(dict.fromkeys([*tables, *best])) if max(matches) > 1 else tables
    if len(tables) > 1:
        raise InputError(
            f"{len(tables)} sheets hold data: {listed(table.sheet or '' for table in tables)}. "
            "Name one with --sheet, or remove the others.",
            source,
        )
    return tables[0]


def _has_values(table: Table) -> bool:
    """Whether some column holds mostly numbers or dates."""
    tops = (column.cells[:20] for column in table.columns)
    return any(2 * sum(map(is_value, top)) > len(top) for top in tops)


def table_of(grid: Grid, expected: Collection[str] = (), decimal: Mark | None = None) -> Table:
    """The table within a grid: below its titles, and without its totals."""
    if not grid.rows:
        raise InputError("holds no rows. Give a header and a row for each record.", grid.source)
    header = Header(0, True) if grid.keyed else find_header(grid.rows, expected)
    names = list(grid.rows[header.start]) if header.named else []
    start = header.start + header.named
    if names and not grid.keyed and start < len(grid.rows) and _holds_units(grid.rows[start]):
        for index, unit in enumerate(grid.rows[start][: len(names)]):
            if unit != "":
                names[index] = f"{text_of(names[index])} ({text_of(unit).strip('()[]')})"
        start += 1
    rows, lines = grid.rows[start:], grid.lines[start:]
    dropped = {} if grid.keyed else rows_to_leave_out(rows, lines, names)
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
        left_out=tuple(plural(count, what) for what, count in left_out.items()),
        empty_before=tuple(row for row, line in enumerate(lines) if line in empty_before),
        warnings=grid.warnings,
    )
    table.columns = _columns(table, names, rows)
    return table


def _holds_units(row: Row) -> bool:
    return all(
        isinstance(cell, str) and (unit_named(cell) or cell[0] + cell[-1] in ("()", "[]"))
        for cell in filled(row)
    )


def _after_empty_rows(grid: Grid, start: int) -> dict[int, int]:
    """For each line that follows empty rows within the table, how many they are."""
    found = {}
    if grid.lines[-1] - grid.lines[0] >= len(grid.lines):
        for index in range(start + 1, len(grid.rows)):
            skipped = grid.lines[index] - grid.lines[index - 1] - 1
            if skipped and grid.delimiter is not None:
                skipped -= sum(text_of(cell).count("\n") for cell in grid.rows[index - 1])
            if skipped > 0:
                found[grid.lines[index]] = skipped
    return found


def _columns(table: Table, names: list[Cell], rows: list[Row]) -> tuple[Column, ...]:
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
    columns: list[Column] = []
    for index in range(width):
        name = " ".join(text_of(names[index]).split()) if index < len(names) else ""
        cells = [row[index] for row in rows]
        if name or any(cell != "" for cell in cells):
            columns.append(Column(name or f"column {len(columns) + 1}", cells, table, bool(name)))
    return tuple(columns)


def _check_widths(table: Table, width: int, rows: list[Row]) -> None:
    for index, row in enumerate(rows):
        if len(row) > width and filled(row[width:]):
            raise InputError(
                f"this row has {len(row)} values and the header has {width}. Put quotes around "
                "a value that holds the separator, such as a decimal comma; or name every column.",
                table.place(index),
            )
