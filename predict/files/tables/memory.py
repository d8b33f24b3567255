"""DataFrames, arrays and lists to rows of cells."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from predict.errors import InputError
from predict.files.tables.cells import CellGrid
from predict.files.tables.records import grid_of_columns, grid_of_records


def grid_in_memory(values: Any, source: str) -> CellGrid:
    """From a DataFrame or a Series, a list under each name, or a mapping for each row."""
    if hasattr(values, "reset_index"):
        return grid_of_columns(_columns_of_frame(values), source)
    if isinstance(values, Mapping):
        return grid_of_columns([(n, _as_list(v, str(n))) for n, v in values.items()], source)
    if isinstance(values, bytes) or not isinstance(values, Iterable):
        raise InputError("a path, a DataFrame or a list of rows is needed here.", source)
    return grid_of_records(values.tolist() if hasattr(values, "tolist") else values, source)


def _columns_of_frame(frame: Any) -> list[tuple[Any, list[Any]]]:
    """Its columns, after an index that has a name or holds more than row numbers."""
    columns = list(frame.items()) if frame.ndim == 2 else [(frame.name, frame)]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        repeated = index.name is not None and any(index.name == name for name, _ in columns)
        if (index.name is not None or index.dtype.kind not in "iu") and not repeated:
            columns.insert(0, (index.name or ("date" if index.dtype.kind == "M" else ""), index))
    # pandas reads Jira's repeated columns as "Labels", "Labels.1" and so on.
    stems = {name: re.sub(r"\.[1-9]\d*$", "", str(name)) for name, _ in columns}
    return [
        (stems[name] if stems[name] in stems else name, _as_list(values, str(name)))
        for name, values in columns
    ]


def _as_list(values: Any, name: str) -> list[Any]:
    if hasattr(values, "isna") and values.ndim == 1:  # pandas has several kinds of blank
        return [None if blank else v for v, blank in zip(values, values.isna(), strict=True)]
    if hasattr(values, "dtype") and values.dtype.kind in "Mm":
        values = values.astype(f"{values.dtype.kind}8[us]")  # finer ones would become integers
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, str | bytes | Mapping) or hasattr(values, "columns"):
        values = None
    if not isinstance(values, Iterable):
        raise InputError("a list is needed here, such as [3, 33, 146].", name)
    items = list(values)
    if any(isinstance(item, list | tuple) for item in items):
        raise InputError("a flat list is needed here, such as [3, 33, 146].", name)
    return items
