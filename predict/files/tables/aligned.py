"""Text whose columns are set apart by spaces."""

import io
import re
from collections.abc import Callable, Collection, Iterator
from itertools import chain, islice

from predict.errors import InputError
from predict.files.tables.cells import MOST_COLUMNS, Row, clean, is_value
from predict.files.tables.header import ROWS_SEARCHED, find_header
from predict.files.tables.trimming import is_remark

_WIDE_SPACE = re.compile(r"[ \t]{2,}|\t")
# A unit in brackets, or a time of day, stays with the word before it.
_WORD = re.compile(
    r'"[^"]*"|[^ \t]+(?: [(\[][^()\[\]]{0,40}[)\]]|(?<=[-/.]\d\d) \d\d?:[\d:.]+(?: [AP]M)?'
    r"|(?<=[-/.]\d{4}) \d\d?:[\d:.]+(?: [AP]M)?)?"
)


def split_wide(line: str) -> list[str]:
    """Cells set apart by two spaces or more."""
    return _WIDE_SPACE.split(clean(line), MOST_COLUMNS)


def split_words(line: str) -> list[str]:
    """Cells set apart by any space."""
    words = islice(_WORD.finditer(clean(line)), MOST_COLUMNS + 1)
    return [word[0].strip('"') for word in words] or [""]


def aligned_rows(
    text: str, split: Callable[[str], list[str]], source: str, expected: Collection[str]
) -> Iterator[tuple[int, Row]]:
    """Each line's number and cells. A short row is placed by where its cells stand."""
    lines = (pair for pair in enumerate(io.StringIO(text, newline="\n"), 1) if clean(pair[1]))
    top = list(islice(lines, ROWS_SEARCHED))
    if not top:
        return
    start = find_header([split(line) for _, line in top], expected).start
    number, first = top[start]
    top[start] = number, re.sub(r"^(\s*)#(?= [^\W\d])", r"\1 ", first)  # as numpy writes names
    columns = _spans(top[start][1], split(top[start][1]))
    for index, (number, line) in enumerate(chain(top, lines)):
        cells = split(line)
        if index < start or line.lstrip().startswith("# "):
            cells = [clean(line)] if index != start else cells
        elif len(cells) != len(columns) and not is_remark(cells):
            cells = _placed(line, cells, columns, f"{source}:{number}")
        yield number, tuple(cells)


def _spans(line: str, cells: list[str]) -> list[tuple[int, int]]:
    line, spans, position = line.expandtabs(), [], 0
    for cell in cells:
        start = line.find(cell, position)
        position = start + len(cell)
        spans.append((start, position))
    return spans


def _placed(line: str, cells: list[str], columns: list[tuple[int, int]], place: str) -> list[str]:
    if not is_value(cells[0]) and not any(map(is_value, cells)) and len(split_wide(line)) == 1:
        return [clean(line)]  # a sentence
    if len(cells) > len(columns):
        if len(split_words(line)) == len(columns) + 1 and cells[0].isdigit():
            return cells  # perhaps a row number, which is judged with the whole table
    else:
        row, taken = [""] * len(columns), 0
        for cell, (start, end) in zip(cells, _spans(line, cells), strict=True):
            while taken < len(columns) and columns[taken][1] <= start:
                taken += 1
            under = [left < end for left, _ in columns[taken : taken + 2]]
            if under not in ([True], [True, False]):
                break
            row[taken], taken = cell, taken + 1
        else:
            return row
        if len(words := split_words(line)) == len(columns):
            return words
    raise InputError(
        f"this row has {len(cells)} values and the table has {len(columns)} columns. Give every "
        "column a value, or separate the columns with commas.",
        place,
    )
