"""A project's values in a form that can be stored in another file and folder."""

import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from predict.catalog.finding import is_path, relative_to
from predict.catalog.sheet_reading import written_answers
from predict.files.schema import parse_text
from predict.names import find, fold
from predict.project.density import Amended
from predict.project.loading import Project
from predict.units import parse_number

_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")


def portable_values(project: Project, folder: Path) -> dict[str, Any]:
    """The project's keys: values as text, answers inside, and paths seen from `folder`."""
    home = project.library.folder

    def copied(value: Any) -> Any:
        if isinstance(value, Amended):
            return _amended(copied(value.original), copied(value.changes), home)
        if isinstance(value, Mapping):
            return {str(key).strip(): copied(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [copied(item) for item in value]
        return (
            parse_text(value) if isinstance(value, bool) else None if value is None else str(value)
        )

    written: dict[str, Any] = copied(project.document.value)
    for density in _densities(written[find("components", written) or ""].values()):
        for key, value in density.items():
            if not isinstance(value, str):
                continue
            if fold(key) == "answers":
                density[key] = _answers(value, home)
            elif fold(key) in ("history", "failures") or (
                fold(key) in ("survey", "lookup") and is_path(value)
            ):
                density[key] = seen_from(folder, relative_to(home, value))
    return written


def seen_from(folder: Path, path: Path) -> str:
    """A path as a file in that folder writes it."""
    try:
        relative = Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()
    return relative if "." in relative else f"./{relative}"


def without_hours(text: str) -> str:
    """The 8 of "8 h". Other text stays as it is."""
    number = text.removesuffix("h").rstrip()
    return number if _PLAIN_NUMBER.fullmatch(number) else text


def meaning(value: Any, key: str = "") -> Any:
    """What stored values say, whatever their spelling, so that a conversion can be checked."""
    if isinstance(value, Mapping):
        found = {fold(name): meaning(item, fold(name)) for name, item in value.items()}
        found = {name: item for name, item in found.items() if item is not None}
        alone = next(iter(found)) if len(found) == 1 else ""
        return (
            found[alone]
            if alone == "answer" or (key, alone) == ("growth", "row")
            else found or None
        )
    if isinstance(value, list):
        return [meaning(item) for item in value] or None
    text = without_hours((value or "").strip())
    number = text.removesuffix("%").strip()
    return (parse_number(number), "%" in text) if _PLAIN_NUMBER.fullmatch(number) else text or None


def _densities(owners: Any) -> Iterator[dict[str, Any]]:
    for owner in owners:
        if density := owner.get(find("density", owner)):
            yield density
            members = density.get(find("combine", density)) or ()
            yield from _densities({"density": member} for member in members)
        yield from _densities(owner.get(find("increments", owner)) or ())


def _answers(given: Any, home: Path) -> dict[str, Any]:
    if not isinstance(given, str):
        return dict(given or {})
    written = written_answers(relative_to(home, given))[0].value or {}
    return {key: entry for key, entry in written.items() if meaning(entry) is not None}


def _amended(original: Any, changes: dict[str, Any], home: Path) -> dict[str, Any]:
    answers = _answers(original, home)
    for name, change in changes.items():
        key = find(name, answers) or name
        old, new = (e if isinstance(e, dict) else {"answer": e} for e in (answers.get(key), change))
        answers[key] = {fold(part): value for part, value in (*old.items(), *new.items())}
    return answers
