"""The five methods, each of which gives the blocks relative failure rates.

References
----------
MIL-HDBK-338B (1998), Electronic Reliability Design Handbook, section 6.3: the equal, ARINC and
feasibility-of-objectives methods.
AGREE (1957), Reliability of Military Electronic Equipment.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from predict.catalog.scoring import name_some
from predict.errors import InputError
from predict.formulas.arrays import Array
from predict.project.requirements import BlockFigures
from predict.whatif.allocation.blocks import Blocks

Mask = NDArray[np.bool_]
RATINGS = ("intricacy", "state_of_the_art", "operating_time", "environment")


def relative_rates(method: str, blocks: Blocks, free: Mask) -> Array:
    """One number for each block, in proportion to its budget; 0 for a block that is not free.

    proportional: its predicted rate. equal: 1. size: its effective KSLOC, within the software's
    proportional share. feasibility: the product of its four ratings. agree: n / (w t), from its
    modules n, importance w and operating hours t.
    """
    weights = np.zeros(len(blocks.names))
    if method == "feasibility":
        figures = _figures(blocks, free, method, RATINGS)
        weights[free] = [math.prod(getattr(each, key) for key in RATINGS) for each in figures]
    elif method == "agree":
        modules = [each.modules for each in _figures(blocks, free, method, ("modules",))]
        weights[free] = np.array(modules) / exposures(blocks, free)[free]
    elif method == "equal":
        weights[free] = 1.0
    else:
        weights[free] = blocks.predicted[free]
    if method == "size":
        sizes = np.array([_ksloc(blocks, name) for name in blocks.names]) * free
        if (sized := sizes > 0).any():
            weights[sized] = weights[sized].sum() * sizes[sized] / sizes.sum()
    return weights


def exposures(blocks: Blocks, free: Mask) -> Array:
    """AGREE's w t / mission: the share of a block's own failure rate that ends missions.

    In series, rates in proportion to n / (w t) whose exposed parts add up to -ln R / mission are
    AGREE's formula, n (-ln R) / (N w t).
    """
    mission, shares = blocks.model.spec.mission, np.ones(len(blocks.names))
    shares[free] = [
        (each.importance or 1.0) * (each.operating_hours or mission) / mission
        for each in _figures(blocks, free, "agree", ())
    ]
    return shares


def _ksloc(blocks: Blocks, name: str) -> float:
    """Of the code that is in operation by the end of the span."""
    parts = blocks.model.parts_of.get(name, ())
    return sum(part.effective_ksloc for part in parts if part.release_month < blocks.span[1])


def _figures(blocks: Blocks, free: Mask, method: str, keys: Sequence[str]) -> list[BlockFigures]:
    section = blocks.model.spec.allocation
    given = section.blocks if section else {}
    figures = {
        name: given.get(name) or BlockFigures()
        for name, is_free in zip(blocks.names, free, strict=True)
        if is_free
    }
    if lacking := [n for n, each in figures.items() if None in (getattr(each, k) for k in keys)]:
        example = ", ".join(f"{key}: 5" for key in keys)
        optional = ", importance: 1, operating_hours: 8 h" * (method == "agree")
        raise InputError(
            f"the method {method} lacks figures for {name_some(lacking)}. Under allocation.blocks, "
            f"give each block a line such as `{lacking[0]}: {{{example}{optional}}}`.",
            blocks.model.project.place(("allocation", "blocks")),
        )
    return list(figures.values())
