"""What every result offers: its JSON, a table, a plot, a short repr and a notebook view."""

import dataclasses
import datetime
import importlib
import math
import reprlib
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from predict.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

SCHEMA_VERSION = 1

# For `field(metadata=...)`. Any other field is a key of the JSON, under its own name.
NOT_IN_JSON: Mapping[str, Any] = {"json": "never"}
IF_PRESENT: Mapping[str, Any] = {"json": "unless None"}

_LONGEST_REPR = 300


def converted_by(convert: Callable[[Any], Any]) -> Mapping[str, Any]:
    """Metadata for a field whose JSON is `convert(value)`."""
    return {"convert": convert}


@dataclasses.dataclass(frozen=True)
class Source:
    """A table or survey that a result used, and which of its rows."""

    name: str
    status: str
    source: str
    rows: tuple[str, ...] = ()


class Result:
    """The base of the frozen dataclasses that the public functions give.

    A subclass names the functions that render it, as "module.function" within `reports.views` and
    `reports.charts`. They are names and not imports, because rendering is a higher layer and is
    slow to load. Any dataclass in a result may list properties for its JSON in JSON_PROPERTIES.
    """

    PAGE: ClassVar[str]
    CHARTS: ClassVar[str]

    def __init_subclass__(cls) -> None:
        # A dataclass keeps a repr that its class already has.
        if "__repr__" not in vars(cls):
            setattr(cls, "__repr__", Result.__repr__)  # noqa: B010

    def to_dict(self) -> dict[str, Any]:
        """The object that the command prints with --json. Infinity and NaN become None."""
        body = plain(self)
        return {"schema": SCHEMA_VERSION, **body, "warnings": body.get("warnings", [])}

    def to_frame(self) -> "DataFrame":
        """The result's main table, as a pandas DataFrame. Bounds become two columns each."""
        try:
            import pandas
        except ImportError:
            raise InputError(
                "this needs pandas. Install it, or use to_dict().", "to_frame()"
            ) from None
        return pandas.DataFrame([_flat(row) for row in self._rows()])

    def plot(self) -> "Figure":
        """The result's charts, on one matplotlib figure."""
        figure: Figure = _presenting().figure_of(self)
        return figure

    def _repr_html_(self) -> str:
        html: str = _presenting().notebook_html(self)
        return html

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={_short(value)}" for name, value in self._headline().items())
        cut = shown if len(shown) <= _LONGEST_REPR else f"{shown[:_LONGEST_REPR]}..."
        return f"{type(self).__name__}({cut})"

    @property
    def input_files(self) -> Iterable[str | Path]:
        """The files that this came from, which no report of it may replace."""
        return ()

    def _headline(self) -> Mapping[str, Any]:
        """The few figures of the repr."""
        return {k: v for k, v in _entries(self).items() if isinstance(v, str | int | float)}

    def _rows(self) -> Iterable[Any]:
        """The rows of `to_frame`, as dataclasses or mappings."""
        return [self]


def document(body: Mapping[str, Any], warnings: Iterable[str] = ()) -> dict[str, Any]:
    """The JSON object of a command that has no result, such as a list of names."""
    return {"schema": SCHEMA_VERSION, **plain(body), "warnings": list(warnings)}


def plain(value: Any) -> Any:
    """The value as strict JSON holds it: no NaN, no infinity, and no type of ours or numpy's."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if dataclasses.is_dataclass(value):
        return plain(_entries(value))
    if isinstance(value, Mapping):
        return plain(dict(value))
    if isinstance(value, datetime.date | Path):
        return str(value)
    return plain(value.tolist())


def _entries(record: Any) -> dict[str, Any]:
    entries = {}
    for name, optional, convert in _json_keys(record.__class__):
        value = getattr(record, name)
        if value is not None or not optional:
            entries[name] = value if convert is None or value is None else convert(value)
    return entries


@cache
def _json_keys(kind: Any) -> list[tuple[str, bool, Callable[[Any], Any] | None]]:
    """Each key, whether None leaves it out, and its conversion."""
    keys = [
        (each.name, "json" in each.metadata, each.metadata.get("convert"))
        for each in dataclasses.fields(kind)
        if each.metadata.get("json") != NOT_IN_JSON["json"]
    ]
    return keys + [(name, False, None) for name in getattr(kind, "JSON_PROPERTIES", ())]


def _flat(row: Any) -> dict[str, Any]:
    """A row's single values, with those of its inner records under joined names."""
    flat: dict[str, Any] = {}
    for name, value in (_entries(row) if dataclasses.is_dataclass(row) else row).items():
        if name == "bounds" and isinstance(value, Mapping):
            for figure, ends in value.items():
                flat[f"{figure}_low"], flat[f"{figure}_high"] = ends or (None, None)
        elif dataclasses.is_dataclass(value) or isinstance(value, Mapping):
            flat |= {f"{name}_{key}": item for key, item in _flat(value).items()}
        elif not isinstance(value, list | tuple) and not getattr(value, "ndim", 0):
            flat[name] = value
    return flat


def _short(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else reprlib.repr(value)


def _presenting() -> Any:
    return importlib.import_module("predict.reports.presenting")
