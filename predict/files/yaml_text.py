"""YAML with line numbers, and without its surprises.

Every scalar stays text, and the schema says what it means. A general loader would read `1:30` as
90, `no` as false and `1.10` as 1.1, and would drop the first of two equal keys.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml

from predict.errors import InputError, KeyPath, Problem, raise_any
from predict.files.code_pages import doubts_on_text
from predict.files.text import decode, display_name, read_bytes
from predict.names import fold

MOST_YAML_BYTES = 10 * 2**20
MOST_NESTING = 200
MOST_VALUES = 1_000_000  # with aliases expanded

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_ESCAPE = re.compile(r"\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|\\.", re.IGNORECASE)
_NULLS = {"", "~", "null", "Null", "NULL"}
_PLAIN_TAGS = {None, "!"} | {
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "map", "seq")
}
_SYNTAX_REMEDY = (
    "Indent with spaces, close every bracket, and put quotes round text that holds a colon or "
    "starts with a symbol."
)


def path_key(path: KeyPath) -> tuple[str, ...]:
    """The form in which two paths are compared."""
    return tuple(fold(str(key)) for key in path)


def dotted(path: KeyPath) -> str:
    return ".".join(str(key) for key in path)


@dataclass(frozen=True)
class Document:
    """Nested values, and where each of them stands."""

    value: Any
    name: str = ""
    lines: dict[tuple[str, ...], int] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()  # repeated keys, to report with the schema's findings
    warnings: tuple[str, ...] = ()  # on what was passed over in reading

    def place(self, path: KeyPath) -> str:
        """Such as "pump.yaml:14: components.controller"."""
        key = path_key(path)
        while key and key not in self.lines:
            key = key[:-1]
        where = f"{self.name}:{self.lines[key]}" if key in self.lines else self.name
        return ": ".join(part for part in (where, dotted(path)) if part)


def read_yaml(path: str | Path) -> Document:
    """A YAML (or JSON) file. The caller reports its `problems`."""
    name = display_name(path)
    content = read_bytes(path, MOST_YAML_BYTES)
    text = decode(content, name)
    warnings = tuple(f"{name}: {doubt}" for doubt in doubts_on_text(content, text))
    return replace(parse_yaml(text, name), warnings=warnings)


def parse_value(text: str, name: str) -> Any:
    """One value typed on the command line."""
    document = parse_yaml(text, name)
    raise_any(document.problems)
    return document.value


def parse_yaml(text: str, name: str) -> Document:
    text = text.replace("\N{NO-BREAK SPACE}", " ").rstrip("\x1a")
    if text.lstrip().startswith(("{", "[")):
        text = _ESCAPE.sub(_without_surrogates, text)
    try:
        return _Builder(yaml.parse(text, Loader=_Loader), name).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        began = error.context_mark.line + 1 if error.context_mark else line
        since = f", in the part that starts on line {began}" if began != line else ""
        written = "".join(text.splitlines()[line - 1 : line])
        cause = "a tab indents this line" if written.lstrip(" ")[:1] == "\t" else error.problem
        cause = "this line of backticks is Markdown" if written.startswith("```") else cause
        raise InputError(
            f"not valid YAML ({cause}{since}). {_SYNTAX_REMEDY}", f"{name}:{line}"
        ) from None
    except (yaml.YAMLError, UnicodeError):
        found = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, found.start() if found else 0) + 1
        raise InputError(
            "holds a control character, which YAML does not allow. Remove it.", f"{name}:{line}"
        ) from None


def _without_surrogates(escape: re.Match[str]) -> str:
    """JSON writes a character such as an emoji as two escapes, and YAML knows only one."""
    if not escape[1]:
        return escape[0]
    character = bytes.fromhex(escape[1] + escape[2]).decode("utf-16-be")
    return f"\\U{ord(character):08X}"


def dump_yaml(value: Any) -> str:
    """Plain values as YAML, in their own order."""
    return yaml.safe_dump(
        value, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )


@dataclass(frozen=True)
class _Anchored:
    value: Any
    size: int
    depth: int


class _Builder:
    def __init__(self, events: Iterator[Any], name: str) -> None:
        self.events = events
        self.name = name
        self.lines: dict[tuple[str, ...], int] = {}
        self.problems: list[Problem] = []
        self.anchors: dict[str, _Anchored] = {}
        self.size = 0
        self.deepest = 0

    def document(self) -> Document:
        value = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                found = self.node(event, ())
                if found is not None:
                    if value is not None:
                        raise self.error(event, 'a second document starts here. Remove the "---".')
                    value, self.lines[()] = found, _line(event)
        return Document(value, self.name, self.lines, tuple(self.problems))

    def error(self, event: Any, message: str) -> InputError:
        return InputError(message, f"{self.name}:{_line(event)}")

    def count(self, event: Any, size: int, depth: int) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if self.size > MOST_VALUES:
            raise self.error(
                event, f"over the limit of {MOST_VALUES:,} values, aliases included. Use fewer."
            )
        if depth > MOST_NESTING:
            raise self.error(event, f"nested beyond the limit of {MOST_NESTING}. Flatten it.")

    def node(self, event: Any, path: tuple[str, ...]) -> Any:
        if isinstance(event, yaml.AliasEvent):
            anchored = self.anchors.get(event.anchor or "")
            if anchored is None:
                raise self.error(
                    event, f"*{event.anchor} is not defined before this. Define it, or use quotes."
                )
            self.count(event, anchored.size, len(path) + anchored.depth)
            return anchored.value
        if event.tag not in _PLAIN_TAGS:
            raise self.error(event, f"the tag {event.tag} is not allowed. Write a plain value.")
        size_before, deepest_before, self.deepest = self.size, self.deepest, 0
        self.count(event, 1, len(path))
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(path)
        else:
            value = self.mapping(path)
        if event.anchor:
            self.anchors[event.anchor] = _Anchored(
                value, self.size - size_before, self.deepest - len(path)
            )
        self.deepest = max(self.deepest, deepest_before)
        return value

    def sequence(self, path: tuple[str, ...]) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            here = (*path, str(len(items)))
            self.lines[here] = _line(event)
            items.append(self.node(event, here))
        return items

    def mapping(self, path: tuple[str, ...]) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        seen: dict[str, int] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.error(event, "a key must be plain text. Put it in quotes.")
            key, here = event.value.strip(), (*path, fold(event.value))
            value = self.node(next(self.events), here)
            if here[-1] in seen:
                message = f'"{key}" repeats the key on line {seen[here[-1]]}. Rename or remove one.'
                self.problems += self.error(event, message).problems
                continue
            seen[here[-1]] = self.lines[here] = _line(event)
            if key == "<<" and not event.style:
                for source in reversed(value if isinstance(value, list) else [value]):
                    if not isinstance(source, dict):
                        raise self.error(event, "<< merges mappings only. Name a mapping's anchor.")
                    merged |= source
            else:
                own[key] = value
        return {key: value for key, value in merged.items() if fold(key) not in seen} | own


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
