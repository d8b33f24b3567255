"""How the software is used: duty cycle, severe fraction, restore actions and growth."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Final, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from predict.catalog.tables import shipped_table
from predict.errors import InputError, under_key
from predict.files.schema import (
    NUMBER_OR_TEXT_SCHEMA,
    NUMBER_SCHEMA,
    Amount,
    Hours,
    PositiveHours,
    Section,
    Text,
    parse_text,
    whole,
    within,
)
from predict.names import choose, find
from predict.units import parse_hours, parse_number, parse_share

MOST_MONTHS = 1200
HOURS_IN_LONGEST_MONTH = 744
CALIBRATED: Final = "calibrated"  # in place of a figure: that of the component's calibration

MonthCount = Annotated[int, PlainValidator(whole(1, MOST_MONTHS)), NUMBER_SCHEMA]


@dataclass(frozen=True)
class Duty:
    """Operating hours by month; the last value repeats."""

    hours: tuple[float, ...]
    rows: tuple[str, ...]  # of the duty-cycles table, where it was used


def _duty(given: Any) -> Duty:
    is_list = isinstance(given, list | tuple)
    if is_list and not 0 < len(given) <= MOST_MONTHS:
        raise InputError(f"this list has {len(given)} months. Give 1 to {MOST_MONTHS}.")
    table, hours, rows = shipped_table("duty-cycles"), [], []
    for index, value in enumerate(given if is_list else [given]):
        with under_key(*[index] * is_list):
            if isinstance(value, str) and value[:1].isalpha():
                rows.append(table.row_key(value, "duty cycle"))
                value = table.figure(rows[-1])
            if isinstance(value, str) and value.endswith("%"):
                raise InputError("a duty cycle is hours a month. Write 365 for half the time.")
            hours.append(within(parse_hours)(value))
            if hours[-1] > HOURS_IN_LONGEST_MONTH:
                raise InputError(
                    f"a month has at most {HOURS_IN_LONGEST_MONTH} hours, not {hours[-1]:g}. "
                    "Give one unit's hours, and the number of units as `copies`."
                )
    return Duty(tuple(hours), tuple(rows))


DutyCycle = Annotated[
    Duty, PlainValidator(_duty), WithJsonSchema({"type": ["number", "string", "array"]})
]


class RestoreAction(Section):
    """One way of restoring service. Weights are relative."""

    action: Text = ""
    time: Hours
    weight: Annotated[Amount | None, WithJsonSchema({"type": ["number", "string"]})] = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        weight = given.get("weight") if isinstance(given, Mapping) else None
        if isinstance(weight, str) and weight.endswith("%"):
            with under_key("weight"):
                return {**given, "weight": parse_number(weight[:-1]) / 100}
        return given


def _on_one_scale(given: Any) -> Any:
    actions = (
        [each for each in given if isinstance(each, Mapping)] if isinstance(given, list) else []
    )
    weights = [str(action.get("weight", "")) for action in actions]
    bare = [w for w in weights if w.replace(".", "", 1).isdecimal() and float(w) > 1]
    if bare and any(weight.endswith("%") for weight in weights):
        raise InputError(
            f'a weight of {bare[0]} stands beside a percentage. Did you mean "{bare[0]}%"?'
        )
    return given


def _weighted(actions: list[RestoreAction]) -> list[RestoreAction]:
    if len(actions) == 1 and actions[0].weight is None:
        return [actions[0].model_copy(update={"weight": 1.0})]
    if any(action.weight is None for action in actions):
        raise InputError("an action has no weight. Give each its relative frequency as `weight`.")
    if not any(action.weight for action in actions):
        raise InputError("every weight is 0. Give at least one action a weight above 0.")
    return actions


Restore = Annotated[
    list[RestoreAction],
    Field(min_length=1),
    BeforeValidator(_on_one_scale),
    AfterValidator(_weighted),
]


def _severe_fraction(given: Any) -> float | str:
    return find(str(given), [CALIBRATED]) or within(parse_share)(given)


SevereFraction = Annotated[
    float | Literal["calibrated"], PlainValidator(_severe_fraction), NUMBER_OR_TEXT_SCHEMA
]
FailuresPerDefect = Annotated[float, PlainValidator(within(parse_number, 1e-6, 1e6)), NUMBER_SCHEMA]


def _growth_row(given: Any) -> str:
    name, table = parse_text(given), shipped_table("growth")
    return table.find_row(name) or choose(name, [*table.rows, CALIBRATED], "growth row")


_GrowthRow = Annotated[str, PlainValidator(_growth_row), WithJsonSchema({"type": "string"})]
_GrowthRate = Annotated[float, PlainValidator(within(parse_number, 1e-6, 1000)), NUMBER_SCHEMA]
_GrowthShape = Annotated[float, PlainValidator(within(parse_number, 0.1, 10)), NUMBER_SCHEMA]


class Growth(Section):
    """The fielded profile: a row of the growth table, `calibrated`, or your own figures."""

    row: _GrowthRow | None = None
    rate: _GrowthRate | None = Field(default=None, description="The growth rate Q.")
    hours: PositiveHours | None = Field(
        default=None,
        description="In place of a rate: the fleet's operating hours that show 63% of defects.",
    )
    months: MonthCount | None = Field(default=None, description="The growth period TF.")
    shape: _GrowthShape | None = Field(
        default=None, description="Above 1, the rate rises before it falls."
    )

    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"row": given} if isinstance(given, str) else given

    @model_validator(mode="after")
    def _one_pace(self) -> Self:
        if self.rate is not None and self.hours is not None:
            raise InputError("`rate` and `hours` each set the pace of growth. Give one of the two.")
        return self
