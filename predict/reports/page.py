"""A report as plain data: headings, paragraphs, lists and tables of text."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

_CONTROL = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """The text with control characters spelled out, so that they cannot act."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: str = ""  # "good" or "bad" for a verdict, and "note" for an aside


@dataclass(frozen=True)
class Particulars:
    """A title block: each item has a name and its text. A terminal leaves it out."""

    items: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Bullets:
    items: tuple[str, ...]
    tone: str = ""  # "doubt" for what could overturn a verdict


@dataclass(frozen=True)
class Grid:
    """A table. `align` has an "l" or an "r" for each column; the header may be empty."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    align: str


@dataclass(frozen=True)
class Picture:
    """Drawn by us, with all text in it escaped. A terminal leaves it out."""

    title: str
    svg: str
    wide: bool = False


Block = Heading | Paragraph | Particulars | Bullets | Grid | Picture


@dataclass
class Page:
    """Blocks in reading order. No text in them is markup."""

    title: str
    blocks: list[Block] = field(default_factory=list)

    def heading(self, text: str) -> None:
        self.blocks.append(Heading(text))

    def text(self, text: str, tone: str = "") -> None:
        self.blocks.append(Paragraph(text, tone))

    def title_block(self, document: Mapping[str, str] | None) -> None:
        """The project's author, revision and the like, directly under the title."""
        if document:
            self.blocks.insert(
                0, Particulars(tuple((k.capitalize(), v) for k, v in document.items()))
            )

    def bullets(self, heading: str, items: Iterable[str]) -> None:
        """A list under its heading; nothing if the list is empty."""
        if listed := tuple(items):
            self.blocks += [Heading(heading), Bullets(listed)]

    def doubts(self, doubts: Iterable[str]) -> None:
        """What could overturn the verdict or the count that stands just above."""
        if listed := tuple(f"Doubt: {doubt}" for doubt in dict.fromkeys(doubts)):
            self.blocks.append(Bullets(listed, "doubt"))

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "l") -> None:
        """A table; columns beyond `align` are aligned right."""
        cells = tuple(tuple(row) for row in rows)
        if cells:
            self.blocks.append(Grid(tuple(header), cells, align.ljust(len(cells[0]), "r")))
