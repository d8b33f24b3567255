"""Step 1: effective size."""

from collections.abc import Mapping
from typing import TypeVar

from predict.formulas.arrays import Array

KSLOC_ORIGINS = ("new", "modified", "lightly_modified", "deleted", "generated", "reused")

Size = TypeVar("Size", float, Array)


def effective_ksloc(ksloc_by_origin: Mapping[str, Size], weights: Mapping[str, float]) -> Size:
    """The weighted sum of KSLOC over new, modified, reused and other code."""
    total: Size = sum(weights[key] * size for key, size in ksloc_by_origin.items())  # type: ignore[assignment]
    return total


def function_point_ksloc(function_points: float, lines_per_function_point: float) -> float:
    return function_points * lines_per_function_point / 1000


def cots_ksloc(installed_kb: float, ksloc_per_kb: float) -> float:
    return installed_kb * ksloc_per_kb
