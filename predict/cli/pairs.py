"""Options of the form NAME=VALUE."""

from predict.errors import InputError
from predict.names import find


def named_values(
    given: list[str] | None, flag: str, example: str, several: bool = False, exact: bool = False
) -> dict[str, str]:
    """The values by name. With `several`, "a,b=x" gives x to both.

    With `exact`, names that differ in case alone are two names, as a model's k and K are.
    """
    pairs: dict[str, str] = {}
    for text in given or ():
        names, equals, value = text.partition("=")
        if not equals:
            raise InputError(f'"{text}" has no value. Write it as in {example}.', flag)
        for name in map(str.strip, names.split(",") if several else [names]):
            if name in pairs or (not exact and find(name, pairs) is not None):
                raise InputError(f'"{name}" is given twice. Remove one.', flag)
            pairs[name] = value.strip()
    return pairs
