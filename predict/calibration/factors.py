"""What kind of factor a column of a history holds."""

import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from predict.errors import InputError
from predict.files.schema import LARGEST_NUMBER
from predict.files.tables import Cell, Column
from predict.files.tables.spelling import MARKS, read_number
from predict.files.tables.table import is_missing
from predict.formulas.arrays import Array
from predict.names import choose, find, fold

Kind = Literal["yes/no", "ordered", "category", "number"]

# Each scale lists its levels from the lowest, and each level its spellings.
_YES_NO = "no n false 0, yes y true 1"
_MIDDLE = "medium M nominal N moderate med mid average normal"
_SCALES = tuple(
    [level.split() for level in scale.split(", ")]
    for scale in (
        _YES_NO,
        "no n false, partly partial partially some, yes y true",
        f"very_low VL, low L, {_MIDDLE}, high H, very_high VH, extra_high XH EH",
        f"none, low L, {_MIDDLE}, high H, very_high VH",
        "very_small XS tiny, small S, medium M, large L, very_large XL huge",
        "very_poor, poor bad, fair average ok, good, very_good, excellent",
        "never, rarely seldom, sometimes, often usually, always",
        "none, some partial partly, most mostly, all full fully",
    )
)
_GOOD_ENDS = {"high": 1, "higher": 1, "yes": 1, "true": 1, "low": -1, "lower": -1, "no": -1}
_GOOD_ENDS |= {"false": -1}
_MOSTLY = 0.8
_HIGHEST_RATING = 5
_SMALLEST = 1e-12


@dataclass(frozen=True)
class Factor:
    """A column of a history. Its values are numbers, or positions in `levels`; NaN is blank."""

    name: str
    kind: Kind
    levels: tuple[str, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)
    is_rating: bool = False
    is_share: bool = False
    good: int = 0  # as the user states it: 1 if higher is better, -1 if lower is
    weight: float = 0.0  # what a yes adds to ln density in the survey that asks it

    def spell(self, value: float) -> str:
        if self.levels:
            return self.levels[int(value)]
        return f"{100 * value:.6g}%" if self.is_share else f"{value:.6g}"


def read_factor(column: Column, warnings: list[str]) -> tuple[Factor, Array]:
    """A column's kind and values. No outcome is looked at."""
    given = [cell for cell in column.cells if not is_missing(cell)]
    if given and 2 * sum(map(_is_number, given)) > len(given) and not _is_yes_no(column):
        return _number(column)
    texts = [
        "" if is_missing(cell) else text
        for cell, text in zip(column.cells, column.texts(), strict=True)
    ]
    return from_texts(column, texts, warnings)


def from_texts(column: Column, texts: list[str], warnings: list[str]) -> tuple[Factor, Array]:
    """A factor on a known scale if one holds every text; else a category."""
    counts = Counter(fold(text) for text in texts if text)
    written = {fold(text): text for text in reversed(texts) if text}
    scale = max(_SCALES, key=lambda each: sum(counts[key] for key in _positions(each)))
    positions = _positions(scale)
    strays = [row for row, text in enumerate(texts) if text and fold(text) not in positions]
    if counts and not strays:
        factor = _on_scale(column.name, scale, written)
    else:
        if strays and len(strays) <= (1 - _MOSTLY) * counts.total() + 1e-9:
            warnings.append(
                f'{column.table.place(strays[0])}: "{texts[strays[0]]}" is not on the scale of the '
                f'other values of "{column.name}", so they count as categories with no order. '
                "Correct it if it is a slip."
            )
        warnings += _near_twins(column, texts)
        positions = {key: index for index, key in enumerate(sorted(counts))}
        factor = Factor(column.name, "category", tuple(written[key] for key in positions))
    return factor, np.array([positions.get(fold(text), np.nan) for text in texts], dtype=float)


def with_direction(factor: Factor, good: str) -> Factor:
    """The factor with the end at which its user expects fewer defects."""
    place = f'the good direction of "{factor.name}"'
    if factor.kind == "category" and factor.levels:
        raise InputError("its values have no order. Write them as numbers, or leave it out.", place)
    end = find(good, _GOOD_ENDS) or choose(good, ("high", "low", "yes", "no"), "direction", place)
    return replace(factor, good=_GOOD_ENDS[end])


def _near_twins(column: Column, texts: list[str]) -> list[str]:
    """Categories that differ only in closing punctuation or in how a letter is encoded."""
    first: dict[str, str] = {}
    for row, text in enumerate(texts):
        earlier = first.setdefault(fold(unicodedata.normalize("NFKC", text).rstrip(".,;:")), text)
        if fold(earlier) != fold(text):
            return [
                f'{column.table.place(row)}: "{text}" and "{earlier}" count as two categories of '
                f'"{column.name}". Spell them alike if they are one.'
            ]
    return []


def _positions(scale: list[list[str]]) -> dict[str, int]:
    return {fold(word): index for index, level in enumerate(scale) for word in level}


def _on_scale(name: str, scale: list[list[str]], written: Mapping[str, str]) -> Factor:
    if scale is _SCALES[0]:
        return Factor(name, "yes/no", ("no", "yes"), is_rating=True)
    short = all(len(key) <= 2 for key in written)
    levels: list[str] = []
    aliases: dict[str, str] = {}
    for words in scale:
        unseen = next((word for word in words if short and word.isupper()), words[0])
        levels.append(next((written[fold(w)] for w in words if fold(w) in written), unseen))
        aliases |= {word: levels[-1] for word in words if fold(word) != fold(levels[-1])}
    return Factor(name, "ordered", tuple(levels), aliases, is_rating=True)


def _is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return any(read_number(cell.rstrip("% "), mark) is not None for mark in MARKS)
    return isinstance(cell, float)


def _is_yes_no(column: Column) -> bool:
    positions = _positions(_SCALES[0])
    found = {positions.get(fold(text)) for text in set(column.texts()) if not is_missing(text)}
    return found == {0, 1}


def _number(column: Column) -> tuple[Factor, Array]:
    values = np.array(column.numbers(), dtype=float)
    for row in np.flatnonzero(
        (abs(values) > LARGEST_NUMBER) | (abs(values) < _SMALLEST) & (values != 0)
    ):
        raise column.error(
            int(row), f"{values[row]:g} is too extreme to compute with. Change its unit."
        )
    given = values[~np.isnan(values)]
    low, high = given.min(), given.max()
    in_percent = any(isinstance(cell, str) and cell.endswith("%") for cell in column.cells)
    factor = Factor(
        column.name,
        "number",
        is_rating=bool(low >= 0 and high <= _HIGHEST_RATING and (given % 1 == 0).all()),
        is_share=bool(in_percent and low >= 0 and high <= 1),
    )
    return factor, values
