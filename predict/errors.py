"""The one error that users are meant to see."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

MOST_PROBLEMS_SHOWN = 50

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Problem:
    """One thing wrong with an input: where it is, then its cause and remedy."""

    message: str
    place: str = ""
    path: KeyPath = ()  # keys below the value being checked, while the place is not yet known

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Bad input or usage. The command line prints it and exits with 2."""

    def __init__(self, message: str | Iterable[Problem], place: str = "") -> None:
        found = [Problem(message, place)] if isinstance(message, str) else message
        self.problems = tuple(dict.fromkeys(found))
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {len(self.problems) - MOST_PROBLEMS_SHOWN} more.")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type["InputError"], tuple[tuple[Problem, ...]]]:
        return type(self), (self.problems,)  # so that it comes back whole from another process


def at_key(message: str, *path: str | int) -> InputError:
    """An error in a part of the value being checked. The caller knows the file and line."""
    return InputError([Problem(message, path=path)])


def raise_any(problems: Iterable[Problem]) -> None:
    """Report all the problems at once, if there are any."""
    if found := list(problems):
        raise InputError(found)


@contextmanager
def under_key(*path: str | int) -> Iterator[None]:
    """Marks the errors inside as belonging to a part of the value being checked."""
    try:
        yield
    except InputError as error:
        raise InputError(
            Problem(p.message, p.place, path + p.path) for p in error.problems
        ) from None


@contextmanager
def at_place(place: str) -> Iterator[None]:
    """Gives a place to the errors inside that have none."""
    try:
        yield
    except InputError as error:
        raise InputError(Problem(p.message, p.place or place) for p in error.problems) from None
