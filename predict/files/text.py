"""From a path to bytes, and from bytes to text."""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from predict.errors import InputError

STANDARD_INPUT = "-"
MOST_FILE_BYTES = 200 * 2**20

_PIECE = 2**20
# Fixed-width exports pad words with NUL; any other NUL means damage, or no text at all.
_PADDING = re.compile(r'(?<=[^\W\d])\x00++(?=[",;\t\r\n])')
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def display_name(path: str | Path) -> str:
    """What messages call this file."""
    return "standard input" if str(path) == STANDARD_INPUT else str(path)


def read_bytes(path: str | Path, most_bytes: int = MOST_FILE_BYTES) -> bytes:
    """A file's content; "-" is standard input."""
    name = display_name(path)
    try:
        if str(path) == STANDARD_INPUT:
            content = _read_up_to(_standard_input(), most_bytes)
        else:
            with Path(path).open("rb") as file:
                content = _read_up_to(file, most_bytes)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("no such file. Check the name and the folder.", name) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read ({cause}). Name a readable file.", name) from None
    if content is None:
        raise InputError(
            f"larger than the limit of {most_bytes // 2**20} MB. Split it, or remove what is "
            "not needed.",
            name,
        )
    return content


def _standard_input() -> BinaryIO:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("nothing is piped in. Pipe the data, or name a file.", "standard input")
    return sys.stdin.buffer


def _read_up_to(file: BinaryIO, most_bytes: int) -> bytes | None:
    """In pieces, because one large read reserves all that it asks for."""
    content = io.BytesIO()
    while piece := file.read(_PIECE):
        if content.tell() + len(piece) > most_bytes:
            return None
        content.write(piece)
    return content.getvalue()


def batches_of_lines(text: str) -> Iterator[list[str]]:
    """The lines without their ends, some thousands at a time, to spare a copy of the whole."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:stop].removesuffix("\n").split("\n")
        start = stop


def marked_encoding(content: bytes) -> str | None:
    """The form of Unicode that a byte-order mark, or the zeros of UTF-16, show."""
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    return marked or _unmarked_utf16(content)


def decode(content: bytes, name: str, encoding: str | None = None, strict: bool = True) -> str:
    """Text in the `encoding`; else in UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252."""
    encoding = encoding or marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8", "strict" if strict else "replace")
    except UnicodeError:
        if encoding:
            raise InputError(f"not valid {encoding}. Save it again as UTF-8.", name) from None
        # Digits and punctuation are the same in every legacy code page, so no number changes.
        text = content.decode("cp1252", errors="replace")
    if "\0" in text and "\0" in (text := _PADDING.sub("", text)):
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"not a text file, or a damaged one: line {line:,} holds a NUL character. Remove the "
            "character, or save the file again as UTF-8 text.",
            name,
        )
    return text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}")


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
