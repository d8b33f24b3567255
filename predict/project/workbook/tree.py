"""Gathering cells into the nested keys of a project file, and keeping each one's place."""

from dataclasses import dataclass, field
from typing import Any

from predict.errors import KeyPath
from predict.files.yaml_text import Document, dotted, path_key
from predict.names import fold
from predict.project.workbook.cells import Findings


@dataclass(frozen=True)
class WorkbookDocument(Document):
    cells: dict[tuple[str, ...], str] = field(default_factory=dict)

    def place(self, path: KeyPath) -> str:
        """Such as "pump.xlsx: Components!C2: components.controller.size.new"."""
        key = path_key(path)
        while key and key not in self.cells:
            key = key[:-1]
        return ": ".join(filter(None, (self.name, self.cells.get(key), dotted(path))))


class KeyTree:
    """Whole numbers as keys make a list, in their order. Blanks have a place but no value."""

    def __init__(self, key: str | int = "", place: str = "") -> None:
        self.key, self.place = key, place
        self.value: Any = None
        self.children: dict[str | int, KeyTree] = {}

    def at(self, path: KeyPath, place: str) -> "KeyTree":
        node = self
        for key in path:
            name = fold(key) if isinstance(key, str) else key
            if name not in node.children:
                node.children[name] = KeyTree(key, place)
            node = node.children[name]
        return node

    def put(self, path: KeyPath, value: Any, place: str, findings: Findings) -> None:
        if value is None:
            self.at(path, place)
            return
        node = self
        for key in path:
            node = node.at((key,), place)
            if not node.is_filled:
                node.place = place
        if node.value is not None:
            findings.refuse(
                place, f"this is given in {node.place} too. Remove one, or rename its row."
            )
        else:
            node.value, node.place = value, place

    @property
    def is_filled(self) -> bool:
        return self.value is not None or any(each.is_filled for each in self.children.values())

    def document(self, findings: Findings) -> WorkbookDocument:
        cells: dict[tuple[str, ...], str] = {}
        value = self._gathered((), cells, findings)
        return WorkbookDocument(
            value or {},
            findings.file,
            problems=tuple(findings.problems),
            warnings=tuple(findings.warnings),
            cells=cells,
        )

    def _gathered(
        self, path: tuple[str, ...], cells: dict[tuple[str, ...], str], findings: Findings
    ) -> Any:
        cells[path] = self.place
        filled = [child for child in self.children.values() if child.is_filled]
        kinds = {type(child.key) for child in filled}
        if len(kinds) + (self.value not in (None, {})) > 1:
            findings.refuse(
                filled[-1].place, f"this clashes with {self.place}. Remove one of them."
            )
        elif kinds == {int}:
            items = enumerate(sorted(filled, key=lambda child: child.key))
            return [item._gathered((*path, str(at)), cells, findings) for at, item in items]
        found = {
            child.key: child._gathered((*path, str(name)), cells, findings)
            for name, child in self.children.items()
        }
        return {key: item for key, item in found.items() if item is not None} or self.value
