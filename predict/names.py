"""Matching the names that people type, whatever their case and spacing."""

import difflib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

from predict.errors import InputError

_IGNORED = str.maketrans("", "", " \t-_\N{HYPHEN}\N{EN DASH}\N{ZERO WIDTH SPACE}")
_MOST_LISTED = 12
_flags: ContextVar[Mapping[str, str] | None] = ContextVar("flags", default=None)


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """The form in which two names are compared."""
    return unicodedata.normalize("NFKC", name).casefold().translate(_IGNORED)


def find(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` stands for. An exact match wins."""
    wanted, found = fold(name), None
    for candidate in known:
        if candidate == name:
            return candidate
        if found is None and fold(candidate) == wanted:
            found = candidate
    return found


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest one, or else the choices."""
    by_fold = {fold(candidate): candidate for candidate in known}
    nearest = difflib.get_close_matches(fold(name[:200]), by_fold, n=1)
    if nearest:
        return f'Did you mean "{by_fold[nearest[0]]}"?'
    if not by_fold:
        return "Remove it."
    choices = list(by_fold.values())
    more = ", ..." if len(choices) > _MOST_LISTED else "."
    return f"Use one of: {', '.join(choices[:_MOST_LISTED])}{more}"


def choose(name: str, known: Iterable[str], what: str, place: str = "") -> str:
    """The known name that `name` stands for, or an error that suggests one."""
    known = list(known)
    found = find(name, known)
    if found is None:
        raise InputError(f'unknown {what} "{name}". {suggest(name, known)}', place)
    return found


def flag_of(keyword: str) -> str:
    """The command-line flag that a keyword argument stands for."""
    return "--" + keyword.replace("_", "-")


def option(keyword: str, value: object = None) -> str:
    """An argument as an error names it: `time_unit="h"`, or on the command line `--time-unit h`."""
    if (flags := _flags.get()) is None:
        shown = f'"{value}"' if isinstance(value, str) else value
        return keyword if value is None else f"{keyword}={shown}"
    flag = flags.get(keyword) or flag_of(keyword)
    if value is None or value is True:
        return flag
    text = str(value)
    bare = text and all(char.isalnum() or char in "_-.,=/:%" for char in text)
    return f"{flag} {text}" if bare else f'{flag} "{text}"'


@contextmanager
def options_as_flags(irregular: Mapping[str, str]) -> Iterator[None]:
    """Inside this, `option` gives flags. `irregular` has those that `flag_of` does not spell."""
    token = _flags.set(irregular)
    try:
        yield
    finally:
        _flags.reset(token)
