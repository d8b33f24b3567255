"""The names of months, and of the halves of the day, from the Unicode CLDR."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

_ENGLISH = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
# Croatian is left out, as its names are Polish ones for other months.
_LOCALES = (
    *("de", "de_AT", "fr", "es", "pt", "it", "nl", "sv", "pl", "ru", "ja", "zh", "zh_Hant", "ko"),
    *("da", "nb", "fi", "cs", "sk", "hu", "ro", "tr", "uk", "ca", "el"),
)
_FORMER_NAMES = {"mrz": 3}  # German, as Windows and older Java write it
_FORMER_PERIODS = ("vorm", "nachm", "дп", "пп")


def _plain(word: str) -> str:
    """Without case, accents or a full stop."""
    letters = unicodedata.normalize("NFD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).rstrip(".")


def _locales() -> Iterator[Any]:
    from babel import Locale

    return map(Locale.parse, _LOCALES)


@cache
def _month_names() -> list[tuple[str, int]]:
    found = {
        (_plain(name), number)
        for locale in _locales()
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for number, name in locale.months[context][width].items()
    }
    return [*found, *_FORMER_NAMES.items()]


@lru_cache(maxsize=1024)
def month_named(word: str) -> int | None:
    """The number of the month that a lower-case name, or its start, means."""
    if len(word) < (3 if word < "\u3000" else 2):
        return None
    for number, name in enumerate(_ENGLISH, 1):
        if name.startswith(word):  # most files need no more, and the rest takes time to load
            return number
    plain = _plain(word)
    months = {number for name, number in _month_names() if name == plain}
    months = months or {number for name, number in _month_names() if name.startswith(plain)}
    return months.pop() if len(months) == 1 else None


@cache
def day_periods() -> re.Pattern[str]:
    """Matches what stands for AM or PM beside a time of day, in lower case."""
    names = {
        unicodedata.normalize("NFKC", name).lower().rstrip(".")
        for locale in _locales()
        for width in ("wide", "abbreviated")
        for period, name in locale.day_periods["format"][width].items()
        if period in ("am", "pm") or locale.language in ("zh", "ja", "ko")
    }
    either = "|".join(map(re.escape, sorted({*names, *_FORMER_PERIODS}, key=len, reverse=True)))
    return re.compile(rf"(?<![a-z])(?:{either})\.? ?(?=\d\d?:)|(?<=:\d\d) ?(?:{either})\.?(?!\w)")
