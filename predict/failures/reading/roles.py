"""What each column of a failure file is, going by its name."""

import re

from predict.errors import InputError
from predict.failures.data import counted_unit
from predict.failures.reading.vocabulary import ROLES, Vocabulary
from predict.files.tables import Column, Table
from predict.files.tables.header import name_key
from predict.names import find, option, suggest
from predict.units import unit_named

SETTABLE = (*(role for role in ROLES if role not in ("begin", "total")), "type", "resolution")

_CUMULATIVE = re.compile(r"\bcum|accum|running|to date|so far|since (?:the )?start", re.IGNORECASE)
_SOMETHING_ELSE = re.compile(
    r"%|updat|chang|modif|clos|resol|fix|repair|due|predict|expect|plan|fitted|remain", re.I
)
_BETWEEN = re.compile(r"since (?:the )?(?:last|prev)|between|inter-?fail|\bgap|delta", re.I)


def role_of(column: Column, words: Vocabulary) -> tuple[str, int] | None:
    """A column's role, and the rank of its name within the role."""
    if not column.named:
        return None
    if "#" in column.name and name_key(column.name) in ("failure", "fault"):
        return None  # its number
    known = words.roles.get(name_key(column.name))
    if known is not None and not column.name.endswith((")", "]")):
        return known
    known = words.roles.get(name_key(column.label)) or known
    if known is None or (known[0] != "fixed" and _SOMETHING_ELSE.search(column.unit)):
        return None
    role, rank = known
    if _CUMULATIVE.search(column.unit):
        role = {"count": "cumulative", "hours": "time"}.get(role, role)
    elif role in ("time", "hours") and _BETWEEN.search(column.unit):
        role = "gap"
    return role, rank


def says_cumulative(column: Column) -> bool:
    return bool(_CUMULATIVE.search(column.name.replace("_", " ")))


def find_roles(table: Table, words: Vocabulary) -> dict[str, list[Column]]:
    """The columns that could play each role, the likeliest first."""
    ranked = [(found, column) for column in table.columns if (found := role_of(column, words))]
    roles: dict[str, list[Column]] = {}
    for (role, _), column in sorted(ranked, key=lambda item: item[0]):
        roles.setdefault(role, []).append(column)
    return roles


def role_named(text: str) -> str:
    role = find(text, SETTABLE) or find(text.removesuffix("s"), SETTABLE)
    if role is None:
        raise InputError(f'unknown role "{text}". {suggest(text, SETTABLE)}', option("column"))
    return role


def unit_of(column: Column) -> str | None:
    """The unit of time in a column's name. A name such as "y" or "s" is no unit."""
    if not column.named or len(column.name) < 3:
        return None
    if column.unit == "s" and unit_in(column.label):
        return unit_in(column.label)  # "Hour(s)"
    return unit_in(column.name) or (unit_in(column.unit) if len(column.unit) > 1 else None)


def unit_in(text: str) -> str | None:
    """The one unit of time that a name or a title states, as in "Time (CPU seconds)"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|'s\b|(?<![Mm]e)(?<=[a-z])\(s\)", " ", text[:200])
    if re.search(
        r"(?<![a-z])\d|thousand|hundred|million|kilo|\bk\b|micro|nano|working|work\b", spaced, re.I
    ):
        return None  # a multiple, or a day that is not 24 hours
    names = re.findall(r"[^\W\d_]+", spaced)
    found = set(map(unit_named, names)) - {None}
    # Only the plural, since "run time" and "execution time" are times.
    found = found or {counted_unit(name) for name in names if name[-1] in "sS"} - {None}
    return found.pop() if len(found) == 1 else None
