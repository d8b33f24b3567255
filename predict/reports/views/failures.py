"""What every report on failure data says of the data."""

from typing import Any

from predict.failures.data import FailureData
from predict.reports.numbers import count


def data_document(data: FailureData) -> dict[str, Any]:
    """The `data` object of a command's JSON."""
    failures = data.failures
    return {
        "kind": data.kind,
        "failures": failures if failures % 1 else int(failures),
        "end": data.end,
        "unit": data.unit,
        "rows": data.times.size,
        "first_row": data.first_row,
        "reading": data.reading,
    }


def data_line(data: FailureData) -> str:
    """One line on what was read."""
    return data.reading or f"{count(data.failures, 'failure')}, observed until {data.end:,.10g}."


def unit_line(unit: str | None) -> str:
    if unit is None:
        return "Times and rates are in the data's own unit."
    return f"Times are in {unit}s, and rates per {unit}."
