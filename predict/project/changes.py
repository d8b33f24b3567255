"""Changing a project's values by dotted path, as `--set` does."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from predict.errors import InputError, KeyPath, at_place
from predict.files.yaml_text import parse_value, path_key
from predict.names import choose, find, fold, option
from predict.project.density import Amended

_INHERITED = ("duty_cycle", "restore")
# In these sections, setting one key removes the other.
_RIVALS = {
    ("requirement", "month"): "months",
    ("requirement", "months"): "month",
    ("requirement", "mttcf"): "mtbcf",
    ("requirement", "mtbcf"): "mttcf",
    ("growth", "rate"): "hours",
    ("growth", "hours"): "rate",
}


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    """PATH=VALUE texts as a mapping. A value is YAML, so it may be a list or a mapping."""
    changes: dict[str, Any] = {}
    for setting in settings:
        path, text = split_setting(setting, option("changes"))
        changes.pop(path, None)  # the last one wins, in its own place in the order
        changes[path] = typed_value(text, option("changes", path))
    return changes


def typed_value(text: str, place: str) -> Any:
    """A value from the command line; a number only where that loses nothing, as 1.10 would."""
    value = parse_value(text, place)
    for kind in (int, float):
        with suppress(TypeError, ValueError):
            if repr(kind(value)) == value and math.isfinite(float(value)):
                return kind(value)
    return value


def split_setting(setting: str, flag: str) -> tuple[str, str]:
    # A name may hold "=", but a value holds one only inside brackets or quotes.
    opening = min((at for mark in "[{\"'" if (at := setting.find(f"={mark}")) >= 0), default=-1)
    at = opening if opening >= 0 else setting.rfind("=")
    path, text = setting[: max(at, 0)].strip(), setting[at + 1 :].strip()
    if not path or not text:
        raise InputError(
            "write PATH=VALUE, such as components.app.size.new=60. The value null removes a key.",
            f"{flag} {setting}",
        )
    return path, text


def with_change(project: Any, path: str, value: Any) -> tuple[Any, KeyPath]:
    """A copy of the written project with one value set, and the keys that the path stands for.

    Only the mappings on the path are copied. None removes a key.
    """
    walked: list[str | int] = []

    def put(here: Any, rest: list[str]) -> Any:
        if not rest:
            return value
        last = fold(str(walked[-1])) if walked else ""
        if last == "answers" and _is_density(walked[:-1]):
            return _amend(here, rest, value, walked)
        if last == "growth" and isinstance(here, str):
            here = {"row": here}
        if isinstance(here, list | tuple):
            index = _index(rest[0], len(here))
            walked.append(index)
            item = put(here[index], rest[1:])
            return [*here[:index], *([] if item is None else [item]), *here[index + 1 :]]
        if here is not None and not isinstance(here, Mapping):
            raise InputError(f'"{walked[-1]}" is a single value. Set it whole.')
        keys = {str(key): key for key in here or {}}
        name, rest = _next_key(keys, rest, must_exist=_is_list_of_names(walked))
        if value is None and name not in keys and not {"answers", *_INHERITED} & {name, *rest}:
            choose(name, keys, "key to remove")
        walked.append(name)
        rival = find(_RIVALS.get((last, fold(name)), ""), keys) if value is not None else None
        copy = {key: item for key, item in (here or {}).items() if str(key) != rival}
        child = copy.get(keys.get(name))
        if child is None and rest and len(walked) == 3 and (shared := find(name, _INHERITED)):
            child = project.get(find(shared, map(str, project)))
        copy[keys.get(name, name)] = put(child, rest)
        if value is None and not rest:
            del copy[keys.get(name, name)]
        return copy

    with at_place(option("changes", path)):
        return put(project, path.split(".")), tuple(walked)


def _is_density(walked: list[str | int]) -> bool:
    keys = path_key(tuple(walked))
    return keys[-1:] == ("density",) or keys[-3:-1] == ("density", "combine")


def _is_list_of_names(walked: list[str | int]) -> bool:
    return path_key(tuple(walked)) in (("components",), ("hardware",))


def _next_key(keys: Mapping[str, Any], rest: list[str], must_exist: bool) -> tuple[str, list[str]]:
    """The longest run of steps that names a key, since a name may itself hold dots."""
    for length in range(len(rest), 0, -1):
        if (name := ".".join(rest[:length])) in keys:
            return name, rest[length:]
    for length in range(len(rest), 0, -1):
        if (found := find(".".join(rest[:length]), keys)) is not None:
            return found, rest[length:]
    if must_exist and len(rest) > 1:
        choose(rest[0], keys, "name")
    return rest[0], rest[1:]


def _index(step: str, length: int) -> int:
    if not (step.isascii() and step.isdigit() and len(step) < 9 and int(step) < length):
        raise InputError(f'"{step}" is no place in this list. Use 0 to {length - 1}.')
    return int(step)


def _amend(answers: Any, rest: list[str], value: Any, walked: list[str | int]) -> Amended:
    if len(rest) > 1 and fold(rest[-1]) in ("answer", "note", "effort"):
        rest, value = rest[:-1], {rest[-1]: value}
    walked.append(".".join(rest))
    if isinstance(answers, Amended) and find(".".join(rest), answers.changes) is None:
        return Amended(answers.original, answers.changes | {".".join(rest): value})
    return Amended(answers, {".".join(rest): value})
