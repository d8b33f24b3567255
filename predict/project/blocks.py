"""The reliability block diagram: hardware, and how the blocks are joined."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema, model_validator

from predict.errors import InputError, KeyPath, Problem, raise_any
from predict.files.schema import (
    NUMBER_SCHEMA,
    Amount,
    Hours,
    PositiveHours,
    Section,
    parse_text,
    whole,
)
from predict.formulas.rates import HOURS_PER_FIT, HOURS_PER_FPMH
from predict.formulas.restore import availability, down_per_up_hour
from predict.names import choose, fold

MOST_BLOCKS = 20_000  # named in the diagram, repeats included
MOST_LEVELS = 100
MOST_UNITS = 1_000_000

RATE_KEYS = ("mtbf", "failure_rate", "fpmh", "fit")
_KINDS = ("series", "parallel", "k_of_n")


class Hardware(Section):
    """A hardware block: one of mtbf, failure_rate (per hour), fpmh and fit; and mttr.

    With a quantity, the block is that many such units in series.
    """

    mtbf: PositiveHours | None = None
    failure_rate: Amount | None = None
    fpmh: Amount | None = None
    fit: Amount | None = None
    mttr: Hours
    quantity: Annotated[int, PlainValidator(whole(1, MOST_UNITS)), NUMBER_SCHEMA] = 1

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        given = [key for key in RATE_KEYS if getattr(self, key) is not None]
        if len(given) != 1:
            cause = f"{' and '.join(given)} each give the rate" if given else "no rate is given"
            raise InputError(f"{cause}. Give exactly one of: {', '.join(RATE_KEYS)}.")
        return self

    @property
    def rate_per_hour(self) -> float:
        """Of all the units together."""
        return self.quantity * self.unit_rate_per_hour

    @property
    def availability(self) -> float:
        return float(availability(down_per_up_hour(self.rate_per_hour, self.mttr, self.quantity)))

    @property
    def unit_rate_per_hour(self) -> float:
        if self.mtbf is not None:
            return 1 / self.mtbf
        if self.fpmh is not None:
            return self.fpmh / HOURS_PER_FPMH
        if self.fit is not None:
            return self.fit / HOURS_PER_FIT
        return self.failure_rate or 0.0


@dataclass(frozen=True)
class Group:
    """Works while at least `needed` members do: all of them in series, one in parallel."""

    needed: int
    members: tuple["Group | str", ...]

    @property
    def failures_to_fail(self) -> int:
        return len(self.members) - self.needed + 1

    def names(self) -> Iterator[str]:
        """The blocks in reading order, a repeated one each time."""
        for member in self.members:
            yield from member.names() if isinstance(member, Group) else (member,)


class _DiagramReader:
    def __init__(self, blocks: list[str]) -> None:
        self.blocks = {fold(name): name for name in blocks}
        self.problems: list[Problem] = []
        self.count = 0

    def member(self, written: Any, path: KeyPath, level: int = 0) -> Group | str:
        self.count += not isinstance(written, Mapping)
        try:
            if self.count > MOST_BLOCKS or level > MOST_LEVELS:
                path = ()
                raise InputError(
                    f"over the limit of {MOST_BLOCKS:,} blocks in {MOST_LEVELS} levels. "
                    "Model a subsystem apart, and put it in as one block."
                )
            if isinstance(written, Mapping | list | tuple):
                return self.group(written, path, level)
            name = parse_text(written)
            return self.blocks.get(fold(name)) or choose(name, self.blocks.values(), "block")
        except InputError as error:
            self.problems.append(Problem(str(error), path=path))
            return ""

    def group(self, written: Any, path: KeyPath, level: int) -> Group:
        if not isinstance(written, Mapping) or len(written) != 1:
            raise InputError(f"a group has exactly one key. Use one of: {', '.join(_KINDS)}.")
        ((key, listed),) = written.items()
        kind, path, k = choose(str(key), _KINDS, "kind of group"), (*path, str(key)), None
        if kind == "k_of_n":
            parts = {fold(str(n)): v for n, v in listed.items()} if isinstance(listed, dict) else {}
            if parts.keys() != {"k", "of"}:
                raise InputError("k_of_n has two keys. Write it as {k: 2, of: [a, b, c]}.")
            k, listed, path = whole(1, MOST_BLOCKS)(parts["k"]), parts["of"], (*path, "of")
        if not isinstance(listed, list | tuple) or not listed:
            raise InputError("this group has no list of members. List its blocks, as [a, b].")
        members = tuple(self.member(m, (*path, i), level + 1) for i, m in enumerate(listed))
        if k is not None and k > len(members):
            raise InputError(
                f"k is {k}, but there are {len(members)} members. Lower k, or add some."
            )
        return Group(k or (len(members) if kind == "series" else 1), members)


def _read_diagram(written: Any, info: ValidationInfo) -> Group:
    context: Any = info.context
    reader = _DiagramReader([*context.hardware, *context.components])
    top = reader.member(written, ())
    raise_any(reader.problems)
    group = top if isinstance(top, Group) else Group(1, (top,))
    named = set(group.names())
    raise_any(
        Problem(f'the software "{name}" is left out. Add it, or remove it from `components`.')
        for name in context.components
        if name not in named
    )
    return group


Diagram = Annotated[
    Group, PlainValidator(_read_diagram), WithJsonSchema({"type": ["object", "string"]})
]
