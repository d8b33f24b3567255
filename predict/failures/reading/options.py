"""What the user says about a failure file, and what we say about how it was read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from predict.errors import InputError
from predict.files.dates import Order
from predict.names import option, options_as_flags

Words = str | Iterable[str]
Pairs = str | Iterable[str] | Mapping[str, str]


@dataclass(frozen=True)
class Options:
    """The options of `read_failures`, checked and in one form."""

    kind: str | None = None
    columns: tuple[tuple[str, str], ...] = ()  # role, or "", and column name
    unit: str | None = None
    end: float | str | date | None = None
    first: int | None = None
    last: int | None = None
    since: str | date | None = None
    until: str | date | None = None
    per: str | None = None
    order: Order | None = None
    hours_per_day: float | None = None
    hours_per_interval: tuple[float, ...] = ()
    severe: tuple[str, ...] = ()
    severity: tuple[str, ...] = ()
    keep: frozenset[str] = frozenset()
    only: tuple[tuple[str, str], ...] = ()
    leave_out: tuple[tuple[str, str], ...] = ()
    covariates: tuple[str, ...] = ()
    component_column: str | None = None
    from_file: bool = True


@dataclass
class Account:
    """How the data were read, gathered along the way."""

    read_as: str = ""
    numbered_from: float = 1.0
    cut_off: dict[str, float] = field(default_factory=dict)  # failures, by the option
    left_out: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # what could change the count or the times
    warnings: list[str] = field(default_factory=list)  # any others


def as_flag(keyword: str, value: object = None) -> str:
    """For a doubt, which reads the same in Python and on the command line."""
    with options_as_flags({}):
        return option(keyword, value)


def column_as(role: str, name: str) -> str:
    """For an error: the argument that gives a column its role."""
    return option("column", f"{role}={name}")


def words(given: Words | None) -> tuple[str, ...]:
    """The items of a list, each of which may hold several with commas between them."""
    items = (
        [given] if isinstance(given, str | int | float) else list(() if given is None else given)
    )
    return tuple(word.strip() for item in items for word in str(item).split(",") if word.strip())


def pairs(given: Pairs | None, keyword: str, form: str = "") -> tuple[tuple[str, str], ...]:
    """Each NAME=VALUE. Without a `form` to insist on, a bare VALUE has the name ""."""
    if isinstance(given, Mapping):
        return tuple((str(name), str(value)) for name, value in given.items())
    found = []
    for item in [given] if isinstance(given, str | int) else given or ():
        name, equals, value = str(item).partition("=")
        if form and not (equals and name.strip()):
            raise InputError(
                f'"{item}" is not of the form {form}. Write it that way.', option(keyword)
            )
        found.append((name.strip(), value.strip()) if equals else ("", name.strip()))
    return tuple(found)
