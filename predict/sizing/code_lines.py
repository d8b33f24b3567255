"""A source file's lines of code: those that are neither blank nor wholly comment.

Pygments does the lexing, on rules that know only comments and quoted text. Its full lexers also
classify every name and operator, which takes several times as long and is not needed here.
"""

import codecs
import re
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from pygments.lexer import RegexLexer
from pygments.token import Comment, Text

C_HEADER = "c or c++"

_SUFFIXES = {
    "assembler": "s asm a51 nasm",
    "c": "c",
    C_HEADER: "h",
    "c++": "cc cpp cxx c++ hh hpp hxx h++ inl ipp tcc tpp ino",
    "fortran": "f for ftn f77 f90 f95 f03 f08",
    "java": "java",
    "ada": "ada adb ads",
    "visual-basic": "vb bas vba vbs frm cls",
    "cobol": "cob cbl cpy cobol",
    "rust": "rs",
    "go": "go",
    "c#": "cs",
    "kotlin": "kt kts",
    "swift": "swift",
    "python": "py pyw pyi",
    "javascript": "js mjs cjs jsx",
    "typescript": "ts tsx mts cts",
    "sql": "sql",
    "matlab": "m",
}
_LANGUAGES = {f".{end}": name for name, ends in _SUFFIXES.items() for end in ends.split()}
_FIXED_FORM = (".f", ".for", ".ftn", ".f77")
# Suffixes that another language or format uses too, and the text that gives that one away.
_IMPOSTORS = {
    ".m": re.compile(r"^\s*(#import|#include|@interface|@implementation)\b", re.MULTILINE),
    ".ts": re.compile(r"\A\s*<\?xml"),
    ".cls": re.compile(r"\\(ProvidesClass|NeedsTeXFormat)"),
}

_BLOCK, _SLASHES = r"/\*[\s\S]*?(?:\*/|\Z)", r"//.*"
_DOUBLE, _SINGLE = r'"(?:[^"\\\n]|\\[\s\S])*"', r"'(?:[^'\\\n]|\\[\s\S])*'"
_CHARACTER = r"'(?:[^'\\\n]|\\.[^'\n]{0,9})'"
_PLAIN_DOUBLE, _PLAIN_SINGLE = r'"[^"\n]*"', r"'[^'\n]*'"
_TEXT_BLOCK = r'"""[\s\S]*?"""'
_NESTED = "nested"
_C = ("/\"'", [_SLASHES, _BLOCK], [r'(?<=R)"(\w{0,16})\([\s\S]*?\)\1"', _DOUBLE, _CHARACTER])
_SCRIPT = (
    "/\"'`",
    [_SLASHES, _BLOCK],
    [
        _DOUBLE,
        _SINGLE,
        r"`(?:[^`\\]|\\[\s\S])*`",
        r"(?:(?<=[(,=:!&|?\[])|(?<=[(,=:!&|?] )|(?<=return ))"  # a regular expression
        r"/(?:[^/\\\[\n]|\\.|\[(?:[^]\\\n]|\\.)*\])+/",
    ],
)
_MODERN = ("/\"'", [_SLASHES, _NESTED], [_TEXT_BLOCK, _DOUBLE, _CHARACTER])
# For each language: the characters that can open a comment or a quote; comments; quotes.
_SYNTAX: dict[str, tuple[str, list[str], list[str]]] = {
    "c": _C,
    "c++": _C,
    C_HEADER: _C,
    "java": ("/\"'", [_SLASHES, _BLOCK], [_TEXT_BLOCK, _DOUBLE, _CHARACTER]),
    "c#": ("/\"'@", [_SLASHES, _BLOCK], [r'@\$?"(?:[^"]|"")*"', _TEXT_BLOCK, _DOUBLE, _CHARACTER]),
    "go": ("/\"'`", [_SLASHES, _BLOCK], [r"`[^`]*`", _DOUBLE, _CHARACTER]),
    "rust": (
        "/\"'#",
        [_SLASHES, _NESTED],
        [r'(?<=r)(#*)"[\s\S]*?"\1', r'"(?:[^"\\]|\\[\s\S])*"', _CHARACTER],
    ),
    "kotlin": _MODERN,
    "swift": _MODERN,
    "javascript": _SCRIPT,
    "typescript": _SCRIPT,
    # Text in triple quotes is mostly documentation, and cloc leaves it out too.
    "python": (
        "#\"'",
        [r"#.*", r'"""(?:[^\\]|\\[\s\S])*?"""', r"'''(?:[^\\]|\\[\s\S])*?'''"],
        [_DOUBLE, _SINGLE],
    ),
    "ada": ("\\-\"'", [r"--.*"], [r"'.'", _PLAIN_DOUBLE]),
    "sql": ("\\-/\"'", [r"--.*", _BLOCK], [_PLAIN_SINGLE, _PLAIN_DOUBLE]),
    "fortran": ("!\"'", [r"!(?!\$|hpf\$|dir\$).*"], [_PLAIN_SINGLE, _PLAIN_DOUBLE]),
    "visual-basic": ("\"'", [r"'.*"], [_PLAIN_DOUBLE]),
    "cobol": ("*\"'", [r"\*>.*"], [_PLAIN_SINGLE, _PLAIN_DOUBLE]),
    "matlab": (
        "%\"'",
        [r"%\{[ \t]*\n[\s\S]*?%\}", r"%.*"],
        [rf"(?<![\w)\]}}.']){_PLAIN_SINGLE}", _PLAIN_DOUBLE],
    ),
    "assembler": ('/"', [_SLASHES, _BLOCK], [_DOUBLE]),
}
# What is no code because of where it stands in a line.
_BY_POSITION = {
    "fixed-form fortran": r"^[cC*](?!\$).*",
    "cobol": r"^[\w ]{6}[*/].*|^\*.*|^\d{6}",
    "visual-basic": r"^[ \t]*(?i:rem)\b.*",
    "python": r"^[ \t]*[rRuU](?=\"\"\"|''')",
}
_ASSEMBLER_REMARK = (";", "#", "@", "|", "!", "*", "--")


def language_of(path: str) -> str | None:
    """The language that a file's name stands for, if it is one that we convert."""
    return _LANGUAGES.get(PurePosixPath(path).suffix.lower())


def source_text(path: str, content: bytes) -> str | None:
    """The file as text with plain line ends. None if it is not what its suffix suggests."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if wide else "utf-8-sig", "replace")
    impostor = _IMPOSTORS.get(PurePosixPath(path).suffix.lower())
    if "\0" in text or (impostor and impostor.search(text)):
        return None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def code_lines(path: str, text: str) -> list[str]:
    """The lines of code, without comments and spaces, so that a new layout changes none."""
    suffix = PurePosixPath(path).suffix.lower()
    language = _LANGUAGES[suffix]
    if placed := _BY_POSITION.get("fixed-form fortran" if suffix in _FIXED_FORM else language):
        text = re.sub(placed, "", text, flags=re.MULTILINE)
    code = "".join(
        value if token is not Comment else "\n" * ("\n" in value)
        for _, token, value in _lexer(language).get_tokens_unprocessed(text)
    )
    lines = [line for line in code.replace(" ", "").replace("\t", "").split("\n") if line.strip()]
    if language == "assembler":
        return [line.partition(";")[0] for line in lines if not line.startswith(_ASSEMBLER_REMARK)]
    return lines


@cache
def _lexer(language: str) -> RegexLexer:
    openers, comments, quotes = _SYNTAX[language]
    root: list[Any] = [(f"[^{openers}]+", Text)]
    root += [(r"/\*", Comment, _NESTED) if c == _NESTED else (c, Comment) for c in comments]
    root += [(pattern, Text) for pattern in (*quotes, ".")]
    nested = [(r"/\*", Comment, "#push"), (r"\*/", Comment, "#pop"), (r"[^/*]+|.", Comment)]
    rules = {"tokens": {"root": root, _NESTED: nested}}
    lexer: RegexLexer = type("CommentLexer", (RegexLexer,), rules)()
    return lexer
