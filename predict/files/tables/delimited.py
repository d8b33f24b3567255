"""Text to rows of cells: commas, semicolons, tabs, bars or aligned columns."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from itertools import chain, compress, count, groupby, islice, repeat

from predict.errors import InputError
from predict.files.tables.aligned import aligned_rows, split_wide, split_words
from predict.files.tables.cells import MOST_COLUMNS, CellGrid, Row, check_size, clean, is_value
from predict.files.tables.header import find_header
from predict.files.tables.spelling import MARKS, Mark, read_number
from predict.files.text import batches_of_lines

MOST_CELL_CHARACTERS = 2**22
MOST_LINES = 5_000_000

_SAMPLE_CHARACTERS = 2**18
_SAMPLE_ROWS = 200
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_COMMA_NUMBER = re.compile(r"[-+]?[\d. \xa0\u202f]+(?:,\d+)*(?:\.\d+)?(?:[eE][-+]?\d+)?")
_MIXED_ROW = re.compile(r"^[ \t]*+\d[-+.,\deE \t]*+(?:N/A)?[ \t]*$", re.MULTILINE)
_SPLITTERS: dict[str, Callable[[str], list[str]]] = {"wide": split_wide, "words": split_words}
# On a tie the comma comes late, because it is also a decimal mark.
_LAYOUTS = ("\t", ";", "|", ",", "wide", "words")
_ONE_COLUMN = "\0"  # never occurs in decoded text


def read_delimited(
    text: str, source: str, expected: Collection[str], mark: Mark | None
) -> CellGrid:
    """The rows of a text file, without its empty lines."""
    # Some programs on Windows end each line with CR CR LF, and DOS ended a file with Ctrl-Z.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if text.count("\n") > MOST_LINES:
        raise InputError(f"more than the limit of {MOST_LINES:,} lines. Shorten it.", source)
    if csv.field_size_limit() < MOST_CELL_CHARACTERS:
        csv.field_size_limit(MOST_CELL_CHARACTERS)  # a tracker's descriptions hold whole logs
    if declared := _DECLARED.match(text):
        layout, text = declared[1], text[declared.end() - 1 :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        if len(sample) < len(text):
            sample = sample.rpartition("\n")[0] or sample
        if _mixes_separators(sample):
            text = _MIXED_ROW.sub(lambda row: "\t".join(_mixed_cells(row[0])), text)
            layout = "\t"
        else:
            layout = _choose_layout(sample, expected, mark)
    last_lines: dict[int, int] = {}
    if layout not in _SPLITTERS and '"' not in text:
        rows, lines = _unquoted_rows(text, layout, source)
    else:
        rows, lines = _other_rows(text, layout, source, expected, last_lines)
        if layout not in _SPLITTERS:
            _split_quoted_rows(rows, layout)
    delimiter = " " if layout in _SPLITTERS else layout.strip(_ONE_COLUMN)
    return CellGrid(source, rows, lines, f"{source}:", delimiter=delimiter, last_lines=last_lines)


def _unquoted_rows(text: str, delimiter: str, source: str) -> tuple[list[Row], list[int]]:
    """Large files seldom hold quotes, and without them splitting is several times quicker."""
    rows: list[Row] = []
    lines: list[int] = []
    trim = str.strip if text.isascii() else clean
    first, cells = 1, 0
    for batch in batches_of_lines(text):
        check_size(1, max(map(str.count, batch, repeat(delimiter))) + 1, source)
        split = [tuple(map(trim, line.split(delimiter))) for line in batch]
        used = list(map(any, split))
        rows += compress(split, used)
        lines += compress(count(first), used)
        first, cells = first + len(batch), cells + sum(map(len, split))
        check_size(len(rows), 0, source, cells)
    return rows, lines


def _other_rows(
    text: str, layout: str, source: str, expected: Collection[str], last_lines: dict[int, int]
) -> tuple[list[Row], list[int]]:
    if layout in _SPLITTERS:
        found = aligned_rows(text, _SPLITTERS[layout], source, expected)
    else:
        found = _delimited_rows(text, layout, source, last_lines)
    rows: list[Row] = []
    lines, cells = [], 0
    for line, row in found:
        rows.append(row)
        lines.append(line)
        cells += len(row)
        if not len(rows) % 1024 or len(row) > MOST_COLUMNS:
            check_size(len(rows), len(row), source, cells)
    return rows, lines


def _split_quoted_rows(rows: list[Row], delimiter: str) -> None:
    """Excel with another separator takes a row for one cell, and quotes it if it holds quotes."""
    widths = Counter(map(len, rows))
    if not widths.pop(1, 0) or not widths:
        return
    width = widths.most_common(1)[0][0]
    first = next(index for index, row in enumerate(rows) if len(row) == width)
    for index, row in enumerate(islice(rows, first, None), first):
        if len(row) == 1 and '"' in (text := str(row[0])):
            inner = [cells for _, cells in _delimited_rows(text, delimiter, "", {})]
            if len(inner) == 1 and len(inner[0]) == width and any(map(is_value, inner[0])):
                rows[index] = inner[0]


def _delimited_rows(
    text: str, delimiter: str, source: str, last_lines: dict[int, int]
) -> Iterator[tuple[int, Row]]:
    """Each row with its first line. Without a `source` to name, nothing is refused."""
    strict = bool(source)
    if delimiter == '"':
        raise InputError("a quote cannot separate columns. Remove the first line.", f"{source}:1")
    trim = str.strip if text.isascii() else clean
    reader = csv.reader(
        _lines_with_end_mark(text, delimiter, source if strict else None),
        delimiter=delimiter,
        skipinitialspace=delimiter != " ",
    )
    line = 1
    try:
        for fields in reader:
            if fields and fields[-1].endswith(_END_MARK):
                if len(fields) > 1 or fields[0] != _END_MARK:
                    raise csv.Error
                return
            row = tuple(map(trim, fields))
            if any(row):
                if strict and reader.line_num > line:
                    _check_quotes(row, delimiter, f"{source}:{line}")
                    last_lines[line] = reader.line_num
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise InputError(
                "a quote opens here and never closes, or a cell is longer than "
                f"{MOST_CELL_CHARACTERS:,} characters. Close the quote, or shorten the cell.",
                f"{source}:{line}",
            ) from None


# Read as a row of its own unless a quote is still open, in which case rows were swallowed.
_END_MARK = "\uffffend\uffff"


def _lines_with_end_mark(text: str, delimiter: str, source: str | None) -> Iterator[str]:
    for line in chain.from_iterable(batches_of_lines(text)):
        if source and len(line) > MOST_CELL_CHARACTERS:
            check_size(1, line.count(delimiter), source)
        yield line + "\n"
    yield _END_MARK


def _check_quotes(row: tuple[str, ...], delimiter: str, place: str) -> None:
    """Two stray quotes make one cell of the rows between them."""
    if len(row) < 2 or not is_value(row[0]):
        return
    for cell in row:
        inner = [line.split(delimiter) for line in cell.split("\n")[1:]]
        if inner and all(len(cells) == len(row) and is_value(cells[0]) for cells in inner):
            raise InputError(
                "a quote opens here and runs into the rows below. Close it, or remove it.", place
            )


def _mixed_cells(line: str) -> list[str]:
    return line.replace(",", " ").split()


def _mixes_separators(text: str) -> bool:
    """Whether numbered rows are split by commas here and by spaces there, as CASRE allows."""
    top = text[:20_000].split("\n")[: -1 if len(text) > 20_000 else None]
    lines = [line for line in top if _MIXED_ROW.fullmatch(line)]
    rows = list(map(_mixed_cells, lines))
    numbers = [number for number, _ in groupby(row[0] for row in rows)]
    if len(numbers) < 2 or numbers != [str(n + 1) for n in range(len(numbers))]:
        return False
    has_both = all(re.search(mark, "\n".join(lines)) for mark in (",", r"\d[ \t]+\d"))
    return (
        has_both
        and _is_table(rows, "point")
        and not any(
            _is_table([line.split(separator) for line in lines], mark)
            for separator in (",", "\t", None)
            for mark in MARKS
        )
    )


def _is_table(rows: list[list[str]], mark: Mark) -> bool:
    """Whether the rows are equally long, begin with whole numbers, and hold only numbers."""
    cells = {cell.strip() for row in rows for cell in row} - {"", "N/A"}
    return (
        len(set(map(len, rows))) == 1
        and all(row[0].strip().isdigit() for row in rows)
        and all(read_number(cell, mark) is not None for cell in cells)
    )


def _sample(text: str, layout: str) -> list[Row]:
    if layout in _SPLITTERS:
        lines = islice(filter(str.strip, text.split("\n")), _SAMPLE_ROWS)
        return [_SPLITTERS[layout](line[:5000]) for line in lines]
    found = _delimited_rows(text, layout, "", {})
    return [row for _, row in islice(found, _SAMPLE_ROWS)]


def _choose_layout(text: str, expected: Collection[str], mark: Mark | None) -> str:
    """The way of splitting that finds the most expected names, then the most regular rows."""
    alone = _sample(text, _ONE_COLUMN)
    header = find_header(alone, expected)
    best, best_rank = _ONE_COLUMN, (header.matches > 0 and not _holds_lists(alone), 0.0, 0)
    parted = False  # a delimiter parts the header and every row alike
    for layout in _LAYOUTS:
        aligned = layout in _SPLITTERS
        if parted if aligned else layout not in text:
            continue
        rows = _sample(text, layout)
        found = find_header(rows, expected, aligned)
        table = [row for row in rows[found.start :] if not str(row[0]).startswith("# ")]
        table = table or rows[found.start :]
        if not table or (layout == "," and _holds_decimal_commas(alone, table, found.named, mark)):
            continue
        widths = Counter(map(len, table))
        width = len(table[0]) if found.named else widths.most_common(1)[0][0]
        body = table[1:] or table
        if width < 2 or 2 * sum(len(row) > 1 for row in body) < len(body):
            continue
        if aligned and not found.named and _holds_dates(alone[-1]):
            continue
        # Spaces occur in any text, so they separate columns only if nothing else does.
        regular = widths[width] / len(table)
        if not aligned and found.named and regular == 1 and len(table) > 2:
            parted |= layout != "," or width > 2
        rank = (found.matches > 0, regular if aligned else 2 + round(regular, 1), found.matches)
        if aligned and regular < 0.5 and not found.matches:
            continue
        if rank > best_rank and not (layout == "," and _outranked(best, best_rank, rank)):
            best, best_rank = layout, rank
    return best


def _holds_lists(lines: list[Row]) -> bool:
    """Whether most lines are several numbers, rather than one such as "1 234"."""
    rows = [words for line in lines if len(words := str(line[0]).split()) > 1]
    rows = [words for words in rows if all(map(_COMMA_NUMBER.fullmatch, words))]
    numbered = [words[0] for words in rows] == [str(n + 1) for n in range(len(rows))]
    grouped = all(any(read_number(" ".join(words), mark) for mark in MARKS) for words in rows)
    return 2 * len(rows) > len(lines) and (numbered or not grouped)


def _outranked(
    best: str, best_rank: tuple[bool, float, int], rank: tuple[bool, float, int]
) -> bool:
    """Whether an earlier delimiter fits nearly as well as the comma, and finds as many names."""
    return best != _ONE_COLUMN and best_rank[2] >= rank[2] and best_rank[1] >= 2.7


def _holds_dates(row: Row) -> bool:
    """Whether a line is one date with spaces in it, such as "3 Feb 2024"."""
    return is_value(row[0]) and bool(re.search(r"[^\W\d]{3}", str(row[0])))


def _holds_decimal_commas(
    lines: list[Row], table: list[Row], named: bool, mark: Mark | None
) -> bool:
    """Whether the commas lie within the numbers of one column, rather than between columns."""
    if named:
        return len(table[0]) == 1
    body = [str(line[0]) for line in lines[-len(table) :]]
    if not all(_COMMA_NUMBER.fullmatch(line) for line in body):
        # Such as "1,5  9": aligned columns.
        return all(_COMMA_NUMBER.fullmatch(word) for line in body for word in line.split())
    numbered = [row[0] for row in table] == [str(n + 1) for n in range(len(table))]
    widths = set(map(len, table))
    titled = len(lines) > len(table) and not numbered
    return widths == {1, 2} or (widths == {2} and (titled or mark == "comma"))
