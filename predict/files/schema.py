"""What the schemas of all our YAML files share: value types, and errors with their lines."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    ValidationError,
    WithJsonSchema,
    model_validator,
)

from predict.errors import InputError, KeyPath, Problem, raise_any
from predict.files.yaml_text import Document
from predict.names import choose, fold, suggest
from predict.units import parse_hours, parse_number, parse_share

FORMAT_VERSION = 1
LARGEST_NUMBER = 1e12  # far above any real input, and far below where products overflow

_REMEDIES = {
    "missing": "this key is required. Add it.",
    "dict_type": 'keys with values are needed here. Write them as "key: value".',
    "model_type": 'keys with values are needed here. Write them as "key: value".',
    "list_type": 'a list is needed here. Write it as "[a, b]", or one "- item" to a line.',
    "too_short": "this is empty. Give at least one entry.",
}


@dataclass(frozen=True)
class _Refused:
    """Stands in for the value of a bad key, so that pydantic's error carries our message."""

    message: str


class Section(BaseModel):
    """A mapping in a file. Keys match in any case and spacing; unknown keys are errors."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    SYNONYMS: ClassVar[Mapping[str, str]] = {}  # other spellings of its keys, folded

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, given: Any) -> Any:
        given = cls.expand(given)
        if not isinstance(given, Mapping):
            return given
        known, matched = _keys_of(cls), {}
        for key, value in given.items():
            name = known.get(fold(str(key))) or cls.SYNONYMS.get(fold(str(key)))
            if name is None:
                matched[str(key)] = _Refused(_unknown_key(str(key), value, list(known.values())))
            elif name in matched:
                matched[f"{key} "] = _Refused("this key is given twice. Remove one.")
            else:
                matched[name] = value
        return matched

    @classmethod
    def expand(cls, given: Any) -> Any:
        """Turns a section's short form, if it has one, into a mapping."""
        return given


@cache
def _keys_of(section: type[Section]) -> dict[str, str]:
    keys = (field.alias or name for name, field in section.model_fields.items())
    return {fold(key): key for key in keys}


def _unknown_key(key: str, value: Any, known: list[str]) -> str:
    if value is None and key[:1].isdigit():
        return "a comma split a number here. Use a decimal point and no thousands separator."
    if value is None and " " in key.strip():
        return "a comma split some text here. Put the whole text in quotes."
    return f"unknown key. {suggest(key, known)}"


S = TypeVar("S", bound=Section)


def validate(
    section: type[S],
    document: Document,
    context: Any = None,
    place: Callable[[KeyPath], str] | None = None,
) -> S:
    """The document as a section, or all of its errors at once."""
    place = place or document.place
    if document.value is None:
        raise InputError("the file is empty. Write its keys and values.", document.name)
    try:
        result = section.model_validate(document.value, context=context)
    except ValidationError as error:
        found = [problem for each in error.errors() for problem in _problems(each, place)]
        raise InputError([*document.problems, *found]) from None
    raise_any(document.problems)
    return result


def _problems(error: Any, place: Callable[[KeyPath], str]) -> list[Problem]:
    path = tuple(key for key in error["loc"] if key != "[key]")
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return [Problem(p.message, p.place or place(path + p.path)) for p in cause.problems]
    if isinstance(error["input"], _Refused):
        return [Problem(error["input"].message, place(path))]
    if error["type"] == "too_long":
        limit = error["ctx"]["max_length"]
        return [Problem(f"over the limit of {limit:,} entries. Merge some.", place(path))]
    return [Problem(_REMEDIES.get(error["type"], f"{error['msg']}. Correct it."), place(path))]


def parse_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str | int | float) and str(value).strip():
        return str(value).strip()
    raise InputError("text is needed here. Write it, in quotes if it holds brackets or colons.")


def _parse_date_text(value: object) -> str:
    return f"{value:%Y-%m-%d}" if isinstance(value, datetime.date) else parse_text(value)


def parse_flag(value: object) -> bool:
    word = fold(parse_text(value))
    if word not in ("yes", "y", "true", "no", "n", "false"):
        raise InputError(f'"{value}" is neither yes nor no. Write one of them.')
    return word in ("yes", "y", "true")


def within(
    parse: Callable[[object], float],
    low: float = 0,
    high: float = LARGEST_NUMBER,
    *,
    open_low: bool = False,
    open_high: bool = False,
) -> Callable[[object], float]:
    """A parser that also checks a range. An open end is itself outside the range."""

    def check(value: object) -> float:
        number = parse(value)
        if number < low or (open_low and number == low):
            wanted = f"more than {low:g}" if open_low else f"{low:g} or more"
            raise InputError(f"{value} is too small. Give {wanted}.")
        if number > high or (open_high and number == high):
            wanted = f"less than {high:g}" if open_high else f"at most {high:g}"
            raise InputError(f"{value} is too large. Give {wanted}.")
        if 0 < abs(number) < 1e-30:
            raise InputError(f"{value} is too near zero to compute with. Check its unit.")
        return number

    return check


def whole(low: int, high: int) -> Callable[[object], int]:
    """A parser of whole numbers in a range."""
    in_range = within(parse_number, low, high)

    def check(value: object) -> int:
        number = in_range(value)
        if not number.is_integer():
            raise InputError(f"{value} is not a whole number. Round it.")
        return int(number)

    return check


def one_of(what: str, *names: str) -> BeforeValidator:
    """Matches text to the names of a Literal."""
    return BeforeValidator(lambda value: choose(parse_text(value), names, what))


def _check_format(value: object) -> int:
    if (version := whole(1, 10**6)(value)) > FORMAT_VERSION:
        raise InputError(f"format {version} is newer than this program reads. Upgrade predict.")
    return version


def as_list(value: object) -> object:
    """Lets one item stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


NUMBER_SCHEMA = WithJsonSchema({"type": "number"})
NUMBER_OR_TEXT_SCHEMA = WithJsonSchema({"type": ["number", "string"]})

Text = Annotated[str, PlainValidator(parse_text), NUMBER_OR_TEXT_SCHEMA]
DateText = Annotated[str, PlainValidator(_parse_date_text), NUMBER_OR_TEXT_SCHEMA]
Flag = Annotated[bool, PlainValidator(parse_flag), WithJsonSchema({"type": ["boolean", "string"]})]
Number = Annotated[float, PlainValidator(within(parse_number, -LARGEST_NUMBER)), NUMBER_SCHEMA]
Amount = Annotated[float, PlainValidator(within(parse_number)), NUMBER_SCHEMA]
Positive = Annotated[float, PlainValidator(within(parse_number, open_low=True)), NUMBER_SCHEMA]
ErrorFactor = Annotated[float, PlainValidator(within(parse_number, 1, 1e6)), NUMBER_SCHEMA]
Share = Annotated[float, PlainValidator(within(parse_share)), NUMBER_OR_TEXT_SCHEMA]
InnerShare = Annotated[
    float,
    PlainValidator(within(parse_share, 0, 1, open_low=True, open_high=True)),
    NUMBER_OR_TEXT_SCHEMA,
]
Hours = Annotated[float, PlainValidator(within(parse_hours)), NUMBER_OR_TEXT_SCHEMA]
PositiveHours = Annotated[
    float, PlainValidator(within(parse_hours, open_low=True)), NUMBER_OR_TEXT_SCHEMA
]
FormatVersion = Annotated[int, PlainValidator(_check_format), WithJsonSchema({"const": 1})]
