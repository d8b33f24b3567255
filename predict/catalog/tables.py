"""Lookup tables: named rows of figures, each with its source and status."""

from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from predict.catalog.finding import TABLES, locate, shipped
from predict.catalog.provenance import (
    PHASE_RULE,
    PHASES,
    Basis,
    CatalogFile,
    Source,
    Status,
    phases_agree,
)
from predict.errors import Problem, at_key, raise_any
from predict.files.schema import (
    Amount,
    ErrorFactor,
    Section,
    Text,
    as_list,
    one_of,
    validate,
)
from predict.files.yaml_text import read_yaml
from predict.names import choose, find

DEFAULT_GROWTH_ROW = "average"


class Row(Section):
    """One row. A bare number is its `value`: in a density table, that of the table's phase."""

    value: Amount | None = None
    fielded: Amount | None = None
    testing: Amount | None = None
    start_of_test: Amount | None = None
    percentile: Amount | None = None
    rate: Amount | None = None
    months: Amount | None = None
    shape: Amount | None = None
    median: Amount | None = None
    mean: Amount | None = None
    error_factor: ErrorFactor | None = None
    cases: Amount | None = None  # on how many a measured row rests
    note: Text = ""
    aliases: Annotated[list[Text], BeforeValidator(as_list)] = []
    status: Status | None = None
    source: Text | None = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        return given if isinstance(given, Mapping) else {"value": given}

    @cached_property
    def figures(self) -> dict[str, float]:
        return {name: value for name, value in vars(self).items() if isinstance(value, float)}


class LookupTable(CatalogFile):
    """A lookup table. With a `basis` it is a table of defect densities."""

    phase: (
        Annotated[
            Literal["fielded", "testing", "start_of_test", "both"], one_of("phase", *PHASES, "both")
        ]
        | None
    ) = None
    basis: Basis | None = None
    error_factor: ErrorFactor | None = None
    rows: dict[Text, Row] = Field(min_length=1)

    @model_validator(mode="after")
    def _check_densities(self) -> Self:
        if self.phase and not self.basis:
            raise at_key("a density table states its basis. Add, say, `basis: source`.", "basis")
        if self.basis:
            raise_any(
                Problem(
                    f"{PHASE_RULE} A bare number needs the table's `phase`.", path=("rows", key)
                )
                for key in self.rows
                if not phases_agree(set(self.densities(key)))
            )
        return self

    def find_row(self, name: str) -> str | None:
        """The key of the row with this name or alias."""
        return find(name, self.rows) or next(
            (key for key, row in self.rows.items() if find(name, row.aliases)), None
        )

    def row_key(self, name: str, what: str = "row") -> str:
        return self.find_row(name) or choose(name, self.rows, what)

    def figure(self, key: str, column: str = "value") -> float:
        return self.rows[key].figures[column]

    def densities(self, key: str) -> dict[str, float]:
        """A row's densities by phase."""
        figures = self.rows[key].figures
        found: dict[str, float] = {phase: figures[phase] for phase in PHASES if phase in figures}
        if "value" in figures:
            found["value" if self.phase in found else self.phase or "value"] = figures["value"]
        return found

    def source_of(self, key: str) -> Source:
        row = self.rows[key]
        return Source(self.name, row.status or self.status, row.source or self.source, (key,))


def read_table_file(path: Path) -> LookupTable:
    return validate(LookupTable, read_yaml(path))


@cache
def shipped_table(name: str) -> LookupTable:
    return read_table_file(shipped(TABLES)[name])


def load_table(name_or_path: str | Path) -> LookupTable:
    """A table that ships, by name, or your own, by path."""
    return read_table_file(locate(TABLES, name_or_path, Path()))


def default(name: str) -> float:
    """One of the defaults that stand in where a project is silent."""
    return shipped_table("defaults").figure(name)


def default_size_weights() -> dict[str, float]:
    table = shipped_table("size-weights")
    return {origin: table.figure(origin) for origin in table.rows}
