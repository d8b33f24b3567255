"""What trackers call their columns, their types of report and their outcomes, in each language."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from predict.errors import InputError, raise_any
from predict.files.tables import Column, Table
from predict.files.tables.header import name_key
from predict.files.yaml_text import Document, read_yaml
from predict.names import choose

_FOLDER = Path(__file__).parent.parent / "vocabularies"
_PARTS = ("columns", "types", "outcomes")
DEFECT_TYPES = ("defects", "incidents", "symptoms")

Lists = dict[str, dict[str, list[str]]]  # for each part of a file, the words of each group


def _of_failures(patterns: str) -> list[str]:
    nouns = ("failure", "fault", "defect", "bug", "error", "issue", "incident")
    return [pattern.replace("{}", noun) for noun in nouns for pattern in patterns.split(", ")]


_COMPOUND_NAMES = {
    "count": _of_failures(
        "{}s, {} count, number of {}s, no of {}s, # of {}s, num {}s, n {}s, new {}s, {}s found, "
        "{}s detected, {}s observed, observed {}s, {}s reported"
    ),
    "cumulative": _of_failures(
        "cumulative {}s, cum {}s, cumulative {} count, cumulative number of {}s"
    ),
    "total": _of_failures("total {}s"),  # a count, or a running total
}
# The groups of names that give a column each role. The earlier name wins.
ROLES = {
    **{role: (role,) for role in ("time", "gap", "end", "begin", "length", "period", "hours")},
    **{role: (role,) for role in ("count", "cumulative", "total", "indicator", "fixed")},
    "date": ("date", "created"),
    "severity": ("severity", "priority"),
}
_PLURALS = ("time", "gap", "count", "period", "end", "length", "date")
_VAGUE_COUNTS = ("fault", "failure", "found", "detected", "crashes", "n", "frequency", "Anzahl")


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The names in each group of columns; and the group of each type and outcome, by its key."""

    columns: Mapping[str, tuple[str, ...]]
    types: Mapping[str, str]
    outcomes: Mapping[str, str]

    def find(self, table: Table, *groups: str) -> list[Column]:
        """The table's columns that have a name of these groups."""
        return table.find_all(*(name for group in groups for name in self.columns[group]))

    def type_of(self, text: str) -> str | None:
        """The group of a type of report. "Customer bug" is a defect too, and "QA task" is not."""
        if known := self.types.get(name_key(text)):
            return known
        groups = [self.types.get(name_key(word)) for word in re.findall(r"[^\W\d_]+", text[:200])]
        found = set(groups)
        if not text.isascii():  # Chinese and Japanese have no spaces
            found |= {group for word, group in self._unspaced if word in text}
        work = "other_work" if {*groups[-1:]} & {"enhancements", "other_work"} else None
        return next((group for group in DEFECT_TYPES[:2] if group in found), work)

    def outcome_of(self, text: str) -> str | None:
        return self.outcomes.get(name_key(text))

    @cached_property
    def roles(self) -> dict[str, tuple[str, int]]:
        """For each name's key, the role that it gives and its rank among the role's names."""
        known: dict[str, tuple[str, int]] = {}
        for role, groups in ROLES.items():
            names = [name for group in groups for name in self.columns[group]]
            # "Created" tells more than "Datum" or "Week ending", and "bugs" more than "found".
            vague = {*self.columns["date"], *_VAGUE_COUNTS} - {"date"}
            for rank, name in enumerate(sorted(names, key=vague.__contains__)):
                known.setdefault(name_key(name), (role, rank))
                known.setdefault(name_key(name) + "s" * (role in _PLURALS), (role, rank))
        return known

    @cached_property
    def headers(self) -> frozenset[str]:
        """The names by which a header row is told from titles and data."""
        groups = ("changed", "key", "id", "title", "status", "resolution", "type", "tracker")
        names = (name for group in (*groups, "assignee", "labels") for name in self.columns[group])
        return frozenset([*self.roles, *map(name_key, names)])

    @cached_property
    def _unspaced(self) -> list[tuple[str, str]]:
        return [(word, group) for word, group in self.types.items() if word >= "\u3040"]


def load_vocabulary(paths: Iterable[str | os.PathLike[str]] = ()) -> Vocabulary:
    """The words of every shipped language, and of the user's own files, which prevail."""
    own = [_lists(read_yaml(os.fspath(path)), _shipped_lists()[0]) for path in paths]
    return _joined(own, _shipped_lists()) if own else _shipped()


@cache
def _shipped() -> Vocabulary:
    return _joined([], _shipped_lists())


@cache
def _shipped_lists() -> list[Lists]:
    """English comes first. It has every group."""
    paths = sorted(_FOLDER.glob("*.yaml"), key=lambda path: (path.stem != "en", path.stem))
    files = [read_yaml(path).value for path in paths]
    return [{part: each[part] for part in _PARTS} for each in files]


def _joined(own: list[Lists], shipped: list[Lists]) -> Vocabulary:
    taken = {name_key(n) for each in own for names in each["columns"].values() for n in names}
    columns: dict[str, list[str]] = {group: [] for group in shipped[0]["columns"]} | {"total": []}
    for each in own:
        for group, names in each["columns"].items():
            columns[group] += names
    for named in (*(each["columns"] for each in shipped), _COMPOUND_NAMES):
        for group, names in named.items():
            columns[group] += [n for n in names if name_key(n) not in taken] if taken else names
    types, outcomes = (
        {
            name_key(word): group
            for each in reversed([*own, *shipped])
            for group, words in each[part].items()
            for word in words
        }
        for part in _PARTS[1:]
    )
    return Vocabulary({group: tuple(names) for group, names in columns.items()}, types, outcomes)


def _lists(document: Document, english: Lists) -> Lists:
    """A user's file, checked against the groups that exist."""
    raise_any(document.problems)
    form = "Write groups of words, such as: types: {defects: [Glitch, Snag]}."
    if not isinstance(document.value, dict):
        raise InputError(f"this is no vocabulary. {form}", document.place(()))
    lists: Lists = {part: {} for part in _PARTS}
    for key, groups in document.value.items():
        part = choose(key, (*_PARTS, "source"), "key", document.place((key,)))
        if part == "source":
            continue
        if not isinstance(groups, dict):
            raise InputError(f"groups are needed here. {form}", document.place((key,)))
        for name, given in groups.items():
            place, words = document.place((key, name)), [given] if isinstance(given, str) else given
            if not isinstance(words, list) or not all(w and isinstance(w, str) for w in words):
                raise InputError(f"a list of words is needed here. {form}", place)
            lists[part][choose(name, english[part], "group", place)] = words
    return lists
