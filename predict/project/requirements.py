"""What a project must achieve, and how that is to be divided among its blocks."""

import re
from functools import partial
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from predict.errors import InputError
from predict.files.schema import (
    NUMBER_OR_TEXT_SCHEMA,
    NUMBER_SCHEMA,
    Positive,
    PositiveHours,
    Section,
    Text,
    as_list,
    parse_text,
    whole,
    within,
)
from predict.names import choose, fold
from predict.project.operation import MOST_MONTHS, MonthCount
from predict.targets import METRICS, parse_value
from predict.units import parse_number, parse_share

ALLOCATION_METHODS = ("proportional", "equal", "size", "feasibility", "agree")

Span = tuple[int, int]  # the first month and the last


def _span(given: Any) -> Span:
    ends = re.split(r"\s*(?:to|-|,)\s*", given.strip()) if isinstance(given, str) else given
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise InputError('a span has its first month and its last. Write it as "1 to 12".')
    first, last = map(whole(1, MOST_MONTHS), ends)
    if first > last:
        raise InputError(f"this span ends before it starts. Did you mean {last} to {first}?")
    return first, last


def _target(given: object, info: ValidationInfo) -> float | None:
    read = partial(parse_value, METRICS[str(info.field_name)])
    return None if given is None else within(read)(given)


_Target = Annotated[float | None, PlainValidator(_target), NUMBER_OR_TEXT_SCHEMA]
_Span = Annotated[
    Span,
    PlainValidator(_span),
    WithJsonSchema({"type": ["array", "string"], "items": {"type": "number"}}),
]


class ComponentRequirement(Section):
    """What one component must achieve, on the project's hours. Each figure is a least value."""

    SYNONYMS = {"mtbcf": "mttcf"}

    month: MonthCount = 1
    months: _Span | None = Field(None, description="In place of a month: the average over a span.")
    mttcf: _Target = None
    availability: _Target = None
    reliability: _Target = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.targets:
            keys = ", ".join(key for key in type(self).model_fields if key in METRICS)
            raise InputError(f"nothing is required. Give at least one of: {keys}.")
        if self.months and "month" in self.model_fields_set:
            raise InputError("`month` and `months` each say when. Give one of the two.")
        return self

    @property
    def targets(self) -> dict[str, float]:
        return {key: value for key, value in self if key in METRICS and value is not None}

    @property
    def says_when(self) -> bool:
        return bool(self.months) or "month" in self.model_fields_set

    @property
    def span(self) -> Span:
        return self.months or (self.month, self.month)


class Requirement(ComponentRequirement):
    """What must hold in a month of operation, or on average over a span of months."""

    system_mtbcf: _Target = None


def _known_block(name: str, info: ValidationInfo) -> str:
    context: Any = info.context
    return choose(name, [*context.components, *context.hardware], "block")


def _method(given: object) -> str:
    name = parse_text(given)
    return "proportional" if fold(name) == "arinc" else choose(name, ALLOCATION_METHODS, "method")


_BlockName = Annotated[Text, AfterValidator(_known_block)]
_Method = Annotated[str, PlainValidator(_method), WithJsonSchema({"enum": [*ALLOCATION_METHODS]})]
_Rating = Annotated[float, PlainValidator(within(parse_number, 1, 10)), NUMBER_SCHEMA]
_Importance = Annotated[
    float, PlainValidator(within(parse_share, open_low=True)), NUMBER_OR_TEXT_SCHEMA
]
_Margin = Annotated[
    float, PlainValidator(within(parse_share, 0, 1, open_high=True)), NUMBER_OR_TEXT_SCHEMA
]


class BlockFigures(Section):
    """Four ratings from 1 to 10 for the method `feasibility`, and three figures for `agree`."""

    intricacy: _Rating | None = None
    state_of_the_art: _Rating | None = None
    operating_time: _Rating | None = None
    environment: _Rating | None = None
    modules: Positive | None = None
    importance: _Importance | None = None
    operating_hours: PositiveHours | None = None


class AllocationSection(Section):
    """How `predict allocate` divides the requirement. Fixed blocks keep their predicted rates."""

    method: _Method | None = None
    fixed: Annotated[list[_BlockName], BeforeValidator(as_list)] = []
    margin: _Margin | None = None
    blocks: dict[_BlockName, BlockFigures] = {}
