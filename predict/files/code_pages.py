"""Text in a legacy code page: which one it is in, and whether it looks garbled."""

import codecs
import re
from collections.abc import Callable
from dataclasses import dataclass

from predict.errors import InputError
from predict.files.text import decode, marked_encoding
from predict.names import option

# Of two that read a file equally well, the earlier is taken.
_CODE_PAGES = (
    *("cp1252", "cp1250", "iso8859-2", "cp1251", "koi8-r", "cp866", "cp932", "euc-jp"),
    *("gb18030", "big5", "cp850", "mac-roman"),
)
_BYTES_SEARCHED = 2**22
_MOST_WORDS, _LONGEST_WORD = 2000, 60
_DECLARED = re.compile(rb"""\s*<\?xml[^<>]*encoding=["']([\w.-]+)""")
# West European text has no long runs of accented letters, and no signs within its words.
_GARBLED = re.compile(
    "[\ufffd]|\xc3[\xa0-\xbf]|[\xc0-\xff]{4}|[^\0-\x7f\xa0\u2013\u2014\u2026\u2022\xb7]{5}"
    "|[a-zA-Z][\xa3\xa5\xaf\xb1\xb3\xb6\xb9\xbc\xbe\xbf\u201a\u201e\u2020\u2021\u02c6]+[a-z]"
)


@dataclass(frozen=True)
class DecodedText:
    text: str
    remarks: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


def decode_table(
    content: bytes, source: str, encoding: str | None, is_known: Callable[[str], bool]
) -> DecodedText:
    """A table's text. With no encoding stated, the code page that spells known words is taken."""
    if marked_encoding(content):
        return DecodedText(decode(content, source))
    if encoding is not None:
        return DecodedText(decode(content, source, _codec(encoding, option("encoding"))))
    if content.isascii() or _is_utf8(content):
        return DecodedText(decode(content, source))
    if (declared := _DECLARED.match(content)) and b"utf" not in declared[1].lower():
        return DecodedText(decode(content, source, _codec(declared[1].decode(), source)))
    sample = content[:_BYTES_SEARCHED]
    cells = dict.fromkeys(re.split(rb'[,;\t"\r\n<>]', sample))
    words = [cell for cell in cells if not cell.isascii() and len(cell) < _LONGEST_WORD]

    def known_in(page: str) -> int:
        return sum(is_known(word.decode(page, "replace")) for word in words[:_MOST_WORDS])

    # UTF-8 comes first for a file that is only damaged in places.
    page = max(("cp1252", "utf-8", *_CODE_PAGES[1:]), key=known_in)
    text = decode(content, source, page, strict=False)
    if page != _CODE_PAGES[0]:
        return DecodedText(text, (f"text read as {page}",))
    doubts = tuple(
        f"{doubt} Or give its code page, which may be --encoding {_likeliest(sample)}."
        for doubt in doubts_on_text(content, text)
    )
    return DecodedText(text, doubts=doubts)


def doubts_on_text(content: bytes, text: str) -> tuple[str, ...]:
    """A doubt if the content, for want of better, was read as Windows-1252 and looks wrong so."""
    if marked_encoding(content) or _is_utf8(content):
        return ()
    garbled = _GARBLED.search(text, 0, _BYTES_SEARCHED)
    if garbled is None:
        return ()
    shown = " ".join(text[max(garbled.start() - 3, 0) : garbled.end() + 3].split())
    return (
        f'The text is not Unicode, and as Windows-1252 it looks garbled ("{shown}"), so names may '
        "not be recognised. Save it as UTF-8.",
    )


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _codec(name: str, place: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        usual = ", ".join(_CODE_PAGES[:7])
        raise InputError(f'unknown encoding "{name}". Use one such as {usual}.', place) from None
    return codecs.lookup(name).name


def _likeliest(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = [line for line in sample.splitlines() if not line.isascii()]
    others = [page for page in _CODE_PAGES[1:] if page != "mac-roman"]
    best = from_bytes(b"\n".join(lines[:200]), cp_isolation=others, threshold=1.0).best()
    return codecs.lookup(best.encoding).name if best else others[0]
