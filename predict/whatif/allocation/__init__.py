"""Dividing a requirement among the blocks of a project."""

from predict.whatif.allocation.allocating import allocate
from predict.whatif.allocation.result import Allocation, Budget

__all__ = ["Allocation", "Budget", "allocate"]
