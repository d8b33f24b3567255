"""The column in each role."""

from dataclasses import dataclass, field, replace

from predict.failures.reading.values import (
    NO,
    YES,
)
from predict.failures.reading.vocabulary import Vocabulary
from predict.files.tables import Column, Table

FAILED = YES | {"failure", "failed", "fail", "f"}
NOT_FAILED = NO | {"end", "stop", "censored", "suspended", "suspension", "s", "success", "pass"}


@dataclass
class Layout:
    """The kind of data (times, counts or dates), and the column in each role."""

    table: Table
    words: Vocabulary
    kind: str = ""
    columns: dict[str, Column] = field(default_factory=dict)
    stated: set[str] = field(default_factory=set)  # the roles that the user gave
    reserved: set[Column] = field(default_factory=set)  # such as covariates

    @property
    def one_row_a_report(self) -> bool:
        return self.get("count", "cumulative") is None or self.kind == "times"

    def named(self, *groups: str) -> list[Column]:
        """The columns with a name from these groups of the vocabulary."""
        return self.words.find(self.table, *groups)

    def get(self, *roles: str) -> Column | None:
        """The column in the first of these roles that is filled."""
        return next((self.columns[role] for role in roles if role in self.columns), None)

    def assign(self, role: str, column: Column) -> None:
        self.columns = {r: c for r, c in self.columns.items() if c is not column} | {role: column}

    def drop(self, *roles: str) -> None:
        self.columns = {r: c for r, c in self.columns.items() if r not in roles}

    def select(self, rows: list[int]) -> "Layout":
        """The same layout, over some of the rows."""
        table = self.table.select(rows)
        same = dict(zip(self.table.columns, table.columns, strict=True))
        columns = {
            role: same.get(column)
            or replace(column, cells=[column.cells[r] for r in rows], table=table)
            for role, column in self.columns.items()
        }
        reserved = {same[column] for column in self.reserved}
        return Layout(table, self.words, self.kind, columns, self.stated, reserved)

    @property
    def unused(self) -> list[Column]:
        used = {*self.columns.values(), *self.reserved}
        return [column for column in self.table.columns if column not in used]
