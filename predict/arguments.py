"""Turning a wrong keyword or type in a call of the public API into an error that names it."""

import functools
import inspect
import numbers
import os
import types
import typing
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from predict.errors import InputError, Problem
from predict.names import suggest

# By class name, since an annotation may name a class that is too slow to import.
_IN_WORDS = {
    "FailureData": "failure data, from read_failures(path) or failure_data(times=...)",
    "Project": "a project, from load_project(path)",
    "Prediction": "a prediction, from run(project)",
    "Calibration": "a calibration, from calibrate(history)",
    "Result": "a result, such as that of fit(data)",
    "Mapping": "a dict",
    "Iterable": "a list",
    "Sequence": "a list",
    "Path": "a path",
    "str": "text",
    "float": "a number",
    "int": "a whole number",
    "bool": "True or False",
    "NoneType": "",
    "None": "",
}
_STAND_INS: dict[Any, Any] = {float: numbers.Real, int: numbers.Integral}


class ArgumentError(InputError, TypeError):
    """A call with a wrong keyword or type. It is a TypeError too, as Python's own would be."""


def with_named_errors(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function as the package offers it.

    The arguments are examined only after a call has failed, so whatever works is never refused.
    """

    @functools.wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        try:
            return function(*args, **kwargs)
        except InputError:
            raise
        except (TypeError, AttributeError, LookupError, ValueError) as error:
            if problems := list(_problems(function, args, kwargs, str(error))):
                raise ArgumentError(problems) from None
            raise

    call.__module__ = "predict"  # where pickle finds it
    return call


def _problems(
    function: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any], failure: str
) -> Iterator[Problem]:
    signature, name = inspect.signature(function), function.__name__
    known = signature.parameters
    # Behind **options, only the failure itself tells which keyword is unknown.
    takes_any = any(each.kind == each.VAR_KEYWORD for each in known.values())
    unknown = [
        key
        for key in kwargs
        if key not in known and (not takes_any or f"keyword argument '{key}'" in failure)
    ]
    for key in unknown:
        yield Problem(f"{name}() has no such argument. {suggest(key, known)}", key)
    try:
        given = signature.bind(
            *args, **{k: v for k, v in kwargs.items() if k not in unknown}
        ).arguments
    except TypeError as error:
        if not unknown:
            yield Problem(f"{error}. See help(predict.{name}).", f"{name}()")
        return
    for key, value in given.items():
        parameter = known[key]
        gathers = parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
        if not (gathers or value is parameter.default or _fits(value, parameter.annotation)):
            names = [_name(kind) for kind in _alternatives(parameter.annotation)]
            wanted = dict.fromkeys(filter(None, (_IN_WORDS.get(n, f"a {n}") for n in names)))
            found = f"this {type(value).__name__}" if value is not None else "None"
            yield Problem(f"{name}() cannot use {found}. Give {' or '.join(wanted)}.", key)


def _alternatives(annotation: Any) -> list[Any]:
    if isinstance(annotation, typing.ForwardRef):
        annotation = annotation.__forward_arg__
    if isinstance(annotation, str):
        return [part.partition("[")[0].strip(" ]") for part in annotation.split("|")]
    if typing.get_origin(annotation) in (typing.Union, types.UnionType):
        return [kind for each in typing.get_args(annotation) for kind in _alternatives(each)]
    return [annotation]


def _name(kind: Any) -> str:
    return kind if isinstance(kind, str) else getattr(kind, "__name__", str(kind))


def _fits(value: Any, annotation: Any) -> bool:
    return any(_is_a(value, kind) for kind in _alternatives(annotation))


def _is_a(value: Any, kind: Any) -> bool:
    if _name(kind) == "Path":
        return isinstance(value, str | os.PathLike)
    if isinstance(kind, str):
        names = {each.__name__ for each in type(value).__mro__}
        names |= {"None"} if value is None else {"Mapping"} if isinstance(value, Mapping) else set()
        names |= {"Iterable", "Sequence"} if isinstance(value, list | tuple) else set()
        return kind == "Any" or kind in names or (kind == "float" and "int" in names)
    origin, inner = typing.get_origin(kind) or kind, typing.get_args(kind)
    if origin is Any or not isinstance(origin, type) or getattr(origin, "_is_protocol", False):
        return True
    if not isinstance(value, _STAND_INS.get(origin, origin)):
        return False
    items: Iterable[Any] = value if inner and isinstance(value, list | set | Mapping) else ()
    return all(_fits(item, inner[0]) for item in items)
