"""JSON that every parser accepts: no NaN and no Infinity."""

import json
from collections.abc import Mapping
from typing import Any


def dumps(value: Mapping[str, Any]) -> str:
    """A document as text. It is ASCII, so that no console's code page can spoil it."""
    return json.dumps(value, allow_nan=False) + "\n"
