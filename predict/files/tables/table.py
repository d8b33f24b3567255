"""A table of named columns, and their cells as text or as numbers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from predict.errors import InputError
from predict.files.tables.cells import Cell, Unreadable, is_value, quoted, text_of
from predict.files.tables.header import name_key, split_name
from predict.files.tables.spelling import (
    MARKS,
    Mark,
    first_in_doubt,
    marks_shown,
    plain_numbers,
    read_number,
)
from predict.names import option, suggest

Numbers = Sequence[float | None]

_NO_VALUE = frozenset({"", "-", "--", "\u2013", "\u2014", "?", "na", "n/a", "#n/a", "nan", "null"})
_MOST_NAMES_LISTED = 12


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a table."""

    name: str  # as written; "column 3" where nothing is
    cells: list[Cell] = field(repr=False)
    table: "Table" = field(repr=False)
    named: bool = True
    merged_rows: frozenset[int] = frozenset()  # those that share the cell of the row above

    @property
    def label(self) -> str:
        """The name without its unit: "Time" for "Time (h)"."""
        return split_name(self.name)[0]

    @property
    def unit(self) -> str:
        """The unit or remark in the name: "h" for "Time (h)"; or "" if there is none."""
        return split_name(self.name)[1]

    @property
    def called(self) -> str:
        """What messages call it."""
        return f"column {quoted(self.name)}" if self.named else self.name

    @property
    def namesakes(self) -> list["Column"]:
        """Every column of its name, itself included."""
        return [column for column in self.table.columns if column.name == self.name]

    @property
    def is_blank(self) -> bool:
        return all(map(is_missing, self.cells))

    @property
    def is_numeric(self) -> bool:
        """Whether it holds a number, and nothing but numbers and blanks."""
        if plain_numbers(self.cells, None):
            return True
        return not self.is_blank and all(
            is_missing(cell) or any(_number(cell, mark) is not None for mark in MARKS)
            for cell in self.cells
        )

    def error(self, row: int, message: str) -> InputError:
        """An error about one of its cells."""
        return InputError(f"{self.called}: {message}", self.table.place(row))

    def texts(self) -> list[str]:
        """Each cell as text; "" for a blank."""
        for row, cell in enumerate(self.cells):
            if isinstance(cell, Unreadable):
                raise self.error(row, cell.problem)
        return list(map(text_of, self.cells))

    def numbers(self, plausible: Callable[[Numbers], bool] | None = None) -> Numbers:
        """Each cell as a finite number; None for a blank, "n/a" or "-". "5%" is 0.05.

        Where nothing in the file settles a spelling such as 1,234, and only one of the two
        readings is `plausible`, that one is taken.
        """
        if (plain := plain_numbers(self.cells, self.table.decimal)) is not None:
            return plain
        return self._read(self.table.decimal or self._mark(plausible))

    def _read(self, mark: Mark) -> Numbers:
        numbers = [_number(cell, mark) for cell in self.cells]
        for row, (number, cell) in enumerate(zip(numbers, self.cells, strict=True)):
            if number is None and not is_missing(cell):
                if isinstance(cell, Unreadable):
                    raise self.error(row, cell.problem)
                example = "12.5" if mark == "point" else "12,5"
                raise self.error(
                    row, f"{quoted(cell)} is not a number. Write one such as {example}."
                )
        return numbers

    def _mark(self, plausible: Callable[[Numbers], bool] | None) -> Mark:
        cells = [c.removesuffix("%").rstrip() if isinstance(c, str) else c for c in self.cells]
        shown, doubtful = marks_shown(cells), first_in_doubt(cells)
        if len(shown) == 2:
            earlier, later = sorted(shown.values())
            raise self.error(
                later,
                f"{quoted(cells[later])} and {quoted(cells[earlier])} above it have different "
                "decimal marks. Write every number the same way.",
            )
        if shown or doubtful is None:
            return next(iter(shown), "point")
        text = text_of(cells[doubtful])
        if mark := self._mark_by_custom(cells, "point" if "." in text else "comma"):
            return mark
        fitting = [mark for mark in MARKS if plausible and plausible(self._read(mark))]
        # One stray "1.125" among times is more likely out of order than a thousand.
        dotted = sum(isinstance(cell, str) and "." in cell for cell in cells)
        stray = 0 < dotted < 3 and self.table.delimiter != ";"
        if len(fitting) == 1 and not (stray and fitting == ["comma"]):
            return fitting[0]
        point, comma = (read_number(text, mark) for mark in MARKS)
        raise self.error(
            doubtful,
            f"{quoted(text)} could be {point:g} or {comma:g}. Give {option('decimal', 'point')} "
            f"for the first or {option('decimal', 'comma')} for the second, or save the numbers "
            "with a decimal point and no thousands separator, in CSV with commas.",
        )

    def _mark_by_custom(self, cells: list[Cell], seen: Mark) -> Mark | None:
        """The decimal mark that the other columns prove, or that goes with the format."""
        table = self.table
        is_json = table.delimiter is None and table.sheet is None
        usual = "point" if is_json else {",": "point", ";": "comma"}.get(table.delimiter or "")
        if len(table.marks_shown) == 1:
            (shown,) = table.marks_shown
            return shown if shown == seen or seen != usual else None
        # Whole numbers beside "1.234" are what a thousands separator would leave.
        mixed = any(text_of(cell).isdigit() for cell in cells)
        if seen == "point":
            return seen if usual == "point" or (usual is None and not mixed) else None
        return seen if usual == "comma" and not mixed else None


def is_missing(cell: Cell) -> bool:
    """Whether a cell is blank, or says that it has no value."""
    text = cell.shown if isinstance(cell, Unreadable) else cell
    return isinstance(text, str) and len(text) < 5 and text.lower() in _NO_VALUE


def _number(cell: Cell, mark: Mark) -> float | None:
    if isinstance(cell, float):
        return cell if cell - cell == 0 else None
    if not isinstance(cell, str):
        return None
    if cell.endswith("%"):
        percent = read_number(cell[:-1].rstrip(), mark)
        return None if percent is None else percent / 100
    return read_number(cell, mark)


@dataclass(eq=False)
class Table:
    """The data rows of a file or a sheet. Rows are indexed from 0."""

    source: str  # what messages call the file
    lines: Sequence[int] = field(repr=False)  # each row's line, row or record number
    place_prefix: str
    columns: tuple[Column, ...] = ()
    header_place: str = ""
    has_header: bool = True
    sheet: str | None = None
    delimiter: str | None = None
    decimal: Mark | None = None  # as the user stated it
    titles: tuple[str, ...] = ()  # the lines above the header
    facts: Mapping[str, Cell] = field(default_factory=dict)  # single values beside a JSON table
    left_out: tuple[str, ...] = ()  # such as "1 totals row"
    empty_before: tuple[int, ...] = ()  # the rows that follow an empty one
    warnings: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()  # on how the file was read
    days_from_1904: bool = False
    is_file: bool = True
    size: int = 0  # of the file, in bytes

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def is_from_api(self) -> bool:
        """Whether it is a file of JSON or XML."""
        return self.is_file and self.delimiter is None and self.sheet is None

    def place(self, row: int) -> str:
        """Where a row is: "file.csv:14", or the file, the sheet and the row."""
        return f"{self.place_prefix}{self.lines[row]}"

    def select(self, rows: Sequence[int]) -> "Table":
        """A table of some of the rows."""
        table = replace(self, lines=[self.lines[row] for row in rows], empty_before=())
        table.columns = tuple(
            Column(column.name, [column.cells[row] for row in rows], table, column.named)
            for column in self.columns
        )
        return table

    def find_all(self, *names: str) -> list[Column]:
        """Every column with one of these names, in the order of the names."""
        keys = dict.fromkeys(map(name_key, names))
        found = [column for index in self._by_key for key in keys for column in index.get(key, ())]
        return list(dict.fromkeys(found))

    def find(self, *names: str) -> Column | None:
        """The column with the first of these names that occurs, with or without a unit."""
        found = self.find_all(*names)
        for other in found[1:]:
            if name_key(other.name) == name_key(found[0].name) and other.cells != found[0].cells:
                raise InputError(
                    f"two columns are named {quoted(other.name)}. Rename or remove one.",
                    self.header_place,
                )
        return found[0] if found else None

    def require(self, *names: str) -> Column:
        """As `find`, but the column must be there. A number, counted from 1, names one too."""
        column = self.find(*names)
        if column is None and names[0] in map(str, range(1, len(self.columns) + 1)):
            return self.columns[int(names[0]) - 1]
        if column is None:
            hint = suggest(names[0], self.names)
            raise InputError(
                f"no column is named {quoted(names[0])}. The columns are {listed(self.names)}. "
                + (hint if hint.startswith("Did") else "Add it, or correct the name."),
                self.header_place,
            )
        return column

    def require_repeated(self, name: str) -> Column:
        """As `require`, for a column that may have namesakes, each with one of a row's values."""
        found = self.find_all(name)
        return found[0] if found and found[0].namesakes == found else self.require(name)

    @cached_property
    def _by_key(self) -> tuple[dict[str, list[Column]], ...]:
        by_name: dict[str, list[Column]] = {}
        by_label: dict[str, list[Column]] = {}
        for column in self.columns:
            by_name.setdefault(name_key(column.name), []).append(column)
            by_label.setdefault(name_key(column.label), []).append(column)
        return by_name, by_label

    @cached_property
    def marks_shown(self) -> set[Mark]:
        """The decimal marks that the columns of numbers prove. A version is not a number."""
        return {
            mark
            for column in self.columns
            if not any(word in column.name.lower() for word in ("version", "release", "build"))
            and any(map(is_value, column.cells[:100]))
            and column.is_numeric
            for mark in marks_shown(column.cells)
        }


def listed(names: Iterable[str]) -> str:
    """Names for a message: quoted, and not too many."""
    every = list(names)
    more = len(every) - _MOST_NAMES_LISTED
    shown = ", ".join(map(quoted, every[:_MOST_NAMES_LISTED]))
    return f"{shown} and {more} more" if more > 0 else shown
