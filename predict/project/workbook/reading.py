"""A project workbook as the values of a project file."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from predict.errors import InputError, KeyPath, raise_any
from predict.files.schema import whole
from predict.files.text import display_name, read_bytes
from predict.files.yaml_text import Document, parse_value
from predict.names import choose, fold, suggest
from predict.project.blocks import MOST_LEVELS
from predict.project.workbook import layout
from predict.project.workbook.cells import (
    CellText,
    Findings,
    Record,
    by_title,
    read_records,
    text_of,
)
from predict.project.workbook.layout import KeyHeading, SheetLayout
from predict.project.workbook.tree import KeyTree

_KEY_PART = re.compile(r'"(?:[^"\\]|\\.)*"|[^."]+')
_MOST_PARTS = 10**6


def read_project_workbook(path: str | Path) -> Document:
    """The workbook's values. The caller reports its `problems` with the schema's own."""
    return parse_project_workbook(read_bytes(path), display_name(path))


def parse_project_workbook(content: bytes, name: str) -> Document:
    findings = Findings(name)
    sheets = read_records(content, findings)
    for needed in (layout.SETTINGS, layout.COMPONENTS):
        if needed.name not in sheets:
            raise_any(findings.problems)
            raise InputError(
                f'this is no project workbook: it has no sheet "{needed.name}". Start one with '
                "predict init --excel, or predict convert.",
                name,
            )
    return _Reader(sheets, findings).document()


class _Reader:
    def __init__(self, sheets: dict[str, list[Record]], findings: Findings) -> None:
        self.sheets, self.findings, self.tree = sheets, findings, KeyTree()
        self._unknown: set[tuple[str, str]] = set()  # components, each said once for a sheet

    def document(self) -> Document:
        self.settings()
        for key, sheet in (("components", layout.COMPONENTS), ("restore", layout.RESTORE)):
            self.tree.at((key,), f"{sheet.name}!A2")
        self.components()
        self.answers()
        self.restore()
        for sheet, path in (
            (layout.HARDWARE, ("hardware",)),
            (layout.ALLOCATION, ("allocation", "blocks")),
        ):
            for row in self.rows(sheet, "@block"):
                self.open_row((*path, row["@block"].text), row["@block"])
                self.fill((*path, row["@block"].text), row, sheet.columns)
        self.diagram()
        self.releases()
        self.more()
        return self.tree.document(self.findings)

    def rows(self, sheet: SheetLayout, *needed: str) -> Iterator[Record]:
        """The rows that have all that places them."""
        titles = {each.key: each.title for each in sheet.columns}
        for row in self.sheets.get(sheet.name, ()):
            if self.has(row, {key: titles[key] for key in needed}):
                yield row

    def has(self, row: Record, titles: dict[str, str]) -> bool:
        lacking = [key for key in titles if not text_of(row, key)]
        for key in lacking:
            place = row.get(key, next(iter(row.values()))).place
            self.findings.refuse(
                place, f'this row has no "{titles[key]}". Give it, or clear the row.'
            )
        return not lacking

    def put(self, path: KeyPath, cell: CellText, kind: str = "text") -> None:
        value: Any = cell.text or None
        if kind == "list" and ";" in cell.text:
            value = [item.strip() for item in cell.text.removesuffix(";").split(";")]
        self.tree.put(path, value, cell.place, self.findings)

    def open_row(self, path: KeyPath, cell: CellText) -> None:
        """A row counts even if all else in it is blank, so that the schema says what it lacks."""
        self.tree.put(path, {}, cell.place, self.findings)

    def fill(self, path: KeyPath, row: Record, headings: Iterable[KeyHeading]) -> None:
        for each in headings:
            if each.key in row and each.key[0] != "@":
                self.put((*path, *each.path), row[each.key], each.kind)

    def number(self, row: Record, key: str) -> int | None:
        try:
            return whole(1, _MOST_PARTS)(row[key].text) if text_of(row, key) else None
        except InputError as error:
            self.findings.refuse(row[key].place, str(error))
            return _MOST_PARTS

    def settings(self) -> None:
        headings = [each for group in layout.SETTINGS_BY_GROUP.values() for each in group]
        known, rows = by_title(headings), self.sheets[layout.SETTINGS.name]
        present = {known.get(fold(row["@setting"].text)) for row in rows}
        for row in rows:
            heading, value = known.get(fold(row["@setting"].text)), text_of(row, "@value")
            if heading is None and value:
                absent = (each.title for each in headings if each not in present)
                self.findings.unknown(row["@setting"], "setting", absent)
            elif heading is layout.VERSION:
                if (version := self.number(row, "@value") or 1) > layout.WORKBOOK_FORMAT:
                    raise_any(self.findings.problems)
                    raise InputError(
                        f"workbook format {version} is newer than this program reads. "
                        "Upgrade predict.",
                        f"{self.findings.file}: {row['@value'].place}",
                    )
            elif heading:
                self.put(heading.path, row["@value"], heading.kind)
                if value and heading.unit and text_of(row, "@unit") not in ("", heading.unit):
                    self.findings.refuse(
                        row["@unit"].place,
                        f'the unit cannot be changed here. Put back "{heading.unit}", and convert '
                        "the value.",
                    )

    def owner(self, row: Record) -> tuple[KeyPath, KeyPath]:
        """The component or increment that a row is about, and its density method."""
        path: KeyPath = ("components", row["@component"].text)
        if increment := self.number(row, "@increment"):
            path += ("increments", increment - 1)
        method = self.number(row, "@method")
        return path, (*path, "density", *(("combine", method - 1) if method else ()))

    def is_component(self, cell: CellText) -> bool:
        named = self.tree.at(("components",), "").children
        on_sheet = cell.place.rpartition("!")[0], fold(cell.text)
        if fold(cell.text) not in named and on_sheet not in self._unknown:
            self._unknown.add(on_sheet)
            remedy = suggest(cell.text, (str(each.key) for each in named.values()))
            self.findings.refuse(
                cell.place, f'unknown component "{cell.text}". {remedy} Change it in every row.'
            )
        return fold(cell.text) in named

    def components(self) -> None:
        for row in self.rows(layout.COMPONENTS, "@component"):
            path, density = self.owner(row)
            self.open_row(density if text_of(row, "@method") else path, row["@component"])
            for each in layout.COMPONENTS.columns:
                if each.key in row and each.key[0] != "@":
                    first, *rest = each.path
                    base = {"size": (*path, first), "density": density}.get(
                        first, (*path[:2], first)
                    )
                    self.put((*base, *rest), row[each.key], each.kind)

    def answers(self) -> None:
        for row in self.sheets.get(layout.ANSWERS.name, ()):
            given = [key for key in ("answer", "note", "effort") if text_of(row, key)]
            placed = given and self.has(row, {"@component": "Component", "@id": "Question id"})
            if placed and self.is_component(row["@component"]):
                path = (*self.owner(row)[1], "answers", row["@id"].text)
                for key in given:
                    self.put(path if given == ["answer"] else (*path, key), row[key])

    def restore(self) -> None:
        for at, row in enumerate(self.rows(layout.RESTORE)):
            name = text_of(row, "@component")
            if not name or self.is_component(row["@component"]):
                path: KeyPath = ("components", name, "restore", at) if name else ("restore", at)
                self.fill(path, row, layout.RESTORE.columns)

    def releases(self) -> None:
        months: dict[str, tuple[int, str]] = {}
        for row in self.rows(layout.RELEASES, "@release", "@month", "@component"):
            name, month = row["@release"], row["@month"]
            if name.text not in months:
                months[name.text] = len(months), month.text
                self.put(("releases", len(months) - 1, "name"), name)
                self.put(("releases", len(months) - 1, "month"), month)
            at, first = months[name.text]
            if month.text != first:
                message = f"an earlier row ships this release in month {first}. Make them agree."
                self.findings.refuse(month.place, message)
            path = ("releases", at, "sizes", row["@component"].text)
            self.open_row(path, row["@component"])
            for each in layout.SIZES:
                if each.key in row:
                    self.put((*path, each.path[1]), row[each.key])

    def diagram(self) -> None:
        rows = list(self.rows(layout.DIAGRAM, "@name"))
        members: dict[str, list[Record]] = {}
        for row in rows:
            members.setdefault(fold(text_of(row, "@parent")), []).append(row)
        tops = members.pop("", [])
        for row in tops[1:]:
            message = 'only the whole system has no "Part of". Name the group that holds this.'
            self.findings.refuse(row.get("@parent", row["@name"]).place, message)
        if tops:
            self.member(("system",), tops[0], members, set())
        for first, *_ in members.values():
            self.findings.refuse(
                first["@parent"].place,
                f'"{first["@parent"].text}" is no group within the system. Check its spelling, and '
                'that it has a row with its "Kind of group".',
            )

    def member(
        self, path: KeyPath, row: Record, members: dict[str, list[Record]], groups: set[str]
    ) -> None:
        name, kind = row["@name"], text_of(row, "@kind")
        try:
            kind = kind and choose(kind, layout.GROUP_KINDS, "kind of group")
        except InputError as error:
            self.findings.refuse(row["@kind"].place, str(error))
            kind = "series"
        if text_of(row, "@needed") and kind != "k_of_n":
            self.findings.refuse(row["@needed"].place, "this is for k of n alone. Clear it.")
        if not kind:
            self.put(path, name)
            return
        if fold(name.text) in groups or len(path) > 3 * MOST_LEVELS:
            self.findings.refuse(
                name.place, "this group is named twice or nested too deep. Change it."
            )
            return
        groups.add(fold(name.text))
        path += (kind,)
        if kind == "k_of_n":
            if self.has(row, {"@needed": "Members needed"}):
                self.put((*path, "k"), row["@needed"])
            path += ("of",)
        self.open_row(path, name)
        for at, inner in enumerate(members.pop(fold(name.text), ())):
            self.member((*path, at), inner, members, groups)

    def more(self) -> None:
        for row in self.rows(layout.MORE, "@key", "@value"):
            try:
                path = tuple(map(_key_part, _KEY_PART.findall(row["@key"].text)))
                value = parse_value(row["@value"].text, "the value")
            except ValueError as error:
                self.findings.refuse(row["@value"].place, f"this row cannot be read: {error}")
            else:
                self.tree.put(path, value, row["@value"].place, self.findings)


def _key_part(text: str) -> str | int:
    return json.loads(text) if text[0] == '"' else int(text) if text.isdecimal() else text.strip()
