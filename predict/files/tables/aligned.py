"""Text whose columns are set apart by spaces."""

import re
from collections.abc import Callable, Collection, Iterator
from itertools import chain, islice

from predict.errors import InputError
from predict.files.tables.cells import MOST_COLUMNS, Row, clean, is_value
from predict.files.tables.header import ROWS_SEARCHED, find_header
from predict.files.tables.trimming import is_remark
from predict.files.text import batches_of_lines

_WIDE_SPACE = re.compile(r"[ \t]{2,}|\t")
# A unit in brackets, or a time of day, stays with the word before it.
_WORD = re.compile(
    r'"[^"]*"|[^ \t]+(?: (?!(?<=\d )\(\d)[(\[][^()\[\]]{0,40}[)\]]'
    r"|(?<=[-/.]\d\d) \d\d?:[\d:.]+(?: [AP]M)?"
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
    every_line = chain.from_iterable(batches_of_lines(text))
    lines = (pair for pair in enumerate(every_line, 1) if clean(pair[1]))
    top = list(islice(lines, ROWS_SEARCHED))
    if not top:
        return
    start = find_header([split(line) for _, line in top], expected, aligned=True).start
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
    words = split_words(line)
    if not any(map(is_value, words)) and len(split_wide(line)) == 1:
        return [clean(line)]  # a sentence
    if len(words) == len(columns) + 1 and words[0].isdigit():
        return words  # perhaps a row number, which is judged with the whole table
    if len(words) == len(columns) and all(map(is_value, words)):
        return words
    if row := _by_position(line, cells, columns) or _by_position(line, words, columns):
        return row
    raise InputError(
        f"this row has {len(cells)} values and the table has {len(columns)} columns. Give every "
        "column a value, or separate the columns with commas.",
        place,
    )


def _by_position(line: str, cells: list[str], columns: list[tuple[int, int]]) -> list[str] | None:
    """Each cell under the one name that it overlaps. Words, but not numbers, may share one."""
    row, index, previous = [""] * len(columns), 0, None
    for cell, (start, end) in zip(cells, _spans(line, cells), strict=True):
        while index < len(columns) and columns[index][1] <= start:
            index += 1
        under = sum(left < end for left, _ in columns[index : index + 2])
        if under == 1 and not row[index]:
            row[index], previous = cell, index
        elif under < 2 and previous is not None and not is_value(cell):
            row[previous] += f" {cell}"
        else:
            return None
    return row
