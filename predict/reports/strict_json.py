"""JSON that every parser accepts: no NaN and no Infinity."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

SCHEMA_VERSION = 1


def document(body: Mapping[str, Any], warnings: Iterable[str] = ()) -> dict[str, Any]:
    """A command's JSON object, of plain Python values."""
    return {"schema": SCHEMA_VERSION, **_plain(body), "warnings": list(warnings)}


def dumps(value: Mapping[str, Any]) -> str:
    """A document as text. It is ASCII, so that no console's code page can spoil it."""
    return json.dumps(value, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, dict | Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return _plain(value.tolist())
