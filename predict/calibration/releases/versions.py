"""Which release a version in a tracker stands for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from predict.files.tables.table import is_missing
from predict.names import fold

UNLISTED, NO_VERSION = -1, -2  # in place of a release's index

_NUMBERED = re.compile(r"(.*?)(\d{1,9}(?:[._]\d{1,9})*)(?![._]?\d)(.*)", re.DOTALL)
_DOTTED = re.compile(r"(.*?)(\d{1,9}(?:\.\d{1,9})+)(?!\d)(.*)", re.DOTALL)
_GENERIC_PREFIX = re.compile(r"^(?:version|release|ver|rel|v|r)\.?$|(?:version|release|v)$")
# Commas and semicolons have parted the versions already. A slash or a space can be part of a name.
_BETWEEN_VERSIONS = re.compile(r"[|&\n]| and |(?<=\d)\s*[/+\s]\s*(?=[vV]?\d+\.\d)")
_WILDCARDS = ("x", ".x", "*", ".*")
_PLACEHOLDERS = frozenset({"none", "unspecified", "unknown", "undefined", "noversion", "tbd", ""})
_SERIES = 2  # major and minor: versions that differ only after these are patches


class Match(IntEnum):
    """How a report came to its release."""

    NAME = 0
    PATCH = 1
    EARLIEST = 2


@dataclass(frozen=True)
class _Version:
    """Such as "Atlas 2.1.0-rc1". The prefix is empty where it is only a word for version."""

    prefix: str
    numbers: tuple[int, ...]
    suffix: str

    @property
    def order(self) -> tuple[int, ...]:
        """The numbers without closing zeros, so that 2.1 and 2.1.0 are equal."""
        numbers = self.numbers
        while numbers and not numbers[-1]:
            numbers = numbers[:-1]
        return numbers

    def is_of_product(self, release: "_Version") -> bool:
        # "Sprint 2" is not release 2.0, but "atlas-2.0" is.
        named_here_only = not release.prefix and len(self.numbers) > 1
        return self.prefix in ("", release.prefix) or named_here_only

    def follows(self, release: "_Version") -> bool:
        """Whether this is that release, or a later patch of it."""
        length = min(len(release.numbers), _SERIES)
        return (*self.numbers, 0)[:length] == release.numbers[:length] and (
            self.order >= release.order
        )


class VersionMatcher:
    """Matches the versions in a report's cell to releases, which are named in order of date."""

    def __init__(self, names: Sequence[str]) -> None:
        self._by_name = {name_key(name): index for index, name in enumerate(names)}
        self._versions = {at: found for at, name in enumerate(names) if (found := _parsed(name))}
        self._known: dict[str, tuple[int, Match]] = {}

    def release_of(self, cell: Sequence[str]) -> tuple[int, Match]:
        """A release's index, UNLISTED or NO_VERSION. Of several versions, the earliest counts."""
        texts = [part for text in cell for part in self._parts(text)]
        if not texts:
            return NO_VERSION, Match.NAME
        for text in texts:
            if text not in self._known:
                self._known[text] = self._match(text)
        found = [self._known[text] for text in texts]
        listed = [match for match in found if match[0] not in (UNLISTED, NO_VERSION)]
        if not listed:
            unlisted = any(index == UNLISTED for index, _ in found)
            return UNLISTED if unlisted else NO_VERSION, Match.NAME
        index, how = min(listed)
        others = [text for text, match in zip(texts, found, strict=True) if match[0] == UNLISTED]
        if any(self._is_older(text, index) for text in others):
            return UNLISTED, Match.NAME
        return index, how if len(set(texts)) == 1 else Match.EARLIEST

    def _parts(self, text: str) -> list[str]:
        parts = [text] if name_key(text) in self._by_name else _BETWEEN_VERSIONS.split(text[:1000])
        return [p.strip() for p in parts if not is_missing(p) and fold(p) not in _PLACEHOLDERS]

    def _match(self, text: str) -> tuple[int, Match]:
        if name_key(text) in self._by_name:
            return self._by_name[name_key(text)], Match.NAME
        version = _parsed(text)
        if version is None:
            return UNLISTED, Match.NAME
        if len(version.numbers) == 1 and version.suffix in _WILDCARDS:
            majors = [release.numbers[0] for release in self._versions.values()]
            if majors.count(version.numbers[0]) > 1:  # "1.x" may be any of them
                return NO_VERSION, Match.NAME
        fitting = {
            index: release
            for index, release in self._versions.items()
            if version.is_of_product(release) and version.follows(release)
        }
        same_prefix = {at: each for at, each in fitting.items() if each.prefix == version.prefix}
        fitting = same_prefix or fitting
        if len({release.prefix for release in fitting.values()}) != 1:
            return UNLISTED, Match.NAME
        # A release named "2.1 SP1" or "2.1 beta" takes only the versions that begin with that.
        nearest = [
            (release.order, version.suffix.startswith(release.suffix), len(release.suffix), -index)
            for index, release in fitting.items()
        ]
        index = -max(nearest)[-1]
        same = (version.order, version.suffix) == (fitting[index].order, fitting[index].suffix)
        return index, Match.NAME if same else Match.PATCH

    def _is_older(self, text: str, index: int) -> bool:
        version, release = _parsed(text), self._versions.get(index)
        if version is None or release is None:
            return False
        return version.is_of_product(release) and version.order < release.order


def name_key(name: str) -> str:
    """The form in which two releases' names are compared. 1-11 and 11-1 stay apart."""
    return fold(re.sub(r"(?<=\d)[-_ ,](?=\d)", ".", name.strip()))


def _parsed(text: str) -> _Version | None:
    # A spreadsheet with decimal commas saves 2.1 as "2,1".
    text = re.sub(r"(?<=\d),(?=\d)", ".", text[:200])
    # A product's name may hold a digit, as in "log4j-2.1".
    found = _DOTTED.fullmatch(text) or _NUMBERED.fullmatch(text)
    if found is None:
        return None
    numbers = tuple(map(int, re.split("[._]", found[2])))
    return _Version(_GENERIC_PREFIX.sub("", fold(found[1])), numbers, fold(found[3]))
