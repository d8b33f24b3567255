"""The values of a project file as the rows of a workbook."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import yaml

from predict.catalog.questions import Question
from predict.catalog.survey import Survey
from predict.errors import KeyPath
from predict.names import find, fold
from predict.project.library import Library
from predict.project.workbook import layout
from predict.project.workbook.layout import KeyHeading, SheetLayout
from predict.project.workbook.portable import without_hours

_MOST_BLANK_QUESTIONS = 1500  # beyond this, only the answered ones get a row
_LONGEST_CELL = 32_000


@dataclass
class WorkbookRow:
    """Text by the key of its heading. A row of Answers knows its question, if it can."""

    cells: dict[str, str] = field(default_factory=dict)
    survey: Survey | None = None
    question: Question | None = None


def workbook_rows(written: dict[str, Any], library: Library) -> dict[str, list[WorkbookRow]]:
    """The rows of each sheet. `written` is used up, and what has no cell goes to the sheet More."""
    return _Writer(library).rows(written)


class _Writer:
    def __init__(self, library: Library) -> None:
        self.library = library
        self.sheets: dict[str, list[WorkbookRow]] = {sheet.name: [] for sheet in layout.SHEETS}

    def rows(self, written: dict[str, Any]) -> dict[str, list[WorkbookRow]]:
        _spell_out_growth(written)
        settings = [each for group in layout.SETTINGS_BY_GROUP.values() for each in group]
        version = {layout.VERSION.key: str(layout.WORKBOOK_FORMAT)}
        self.add(layout.SETTINGS, _taken(written, settings) | version)
        self.restore(written, {})
        for name, component in _named(_get(written, "components")):
            self.component(component, {"@component": name})
        for sheet, blocks in (
            (layout.HARDWARE, _get(written, "hardware")),
            (layout.ALLOCATION, _get(written, "allocation", "blocks")),
        ):
            for name, block in _named(blocks):
                self.add(sheet, {"@block": name} | _taken(block, sheet.columns))
        if system := find("system", written):
            self.diagram(written.pop(system), "", count(1))
        self.releases(_get(written, "releases") or [])
        for path, value in _leftovers(written, ()):
            text = yaml.safe_dump([value], default_flow_style=True, width=2**30, allow_unicode=True)
            self.add(layout.MORE, {"@key": _key_text(path), "@value": text.strip()[1:-1]})
        answers = self.sheets[layout.ANSWERS.name]
        filled = [row for row in answers if row.cells.keys() & {"answer", "note", "effort"}]
        if len(answers) - len(filled) > _MOST_BLANK_QUESTIONS:
            answers[:] = filled
        return self.sheets

    def add(self, sheet: SheetLayout, cells: dict[str, str]) -> WorkbookRow:
        self.sheets[sheet.name].append(WorkbookRow(cells))
        return self.sheets[sheet.name][-1]

    def restore(self, owner: dict[str, Any], place: dict[str, str]) -> None:
        for action in _get(owner, "restore") or ():
            self.add(layout.RESTORE, place | _taken(action, layout.RESTORE.columns))

    def component(self, code: dict[str, Any], place: dict[str, str]) -> None:
        """A component or one of its increments, with a further row for each combined method."""
        _spell_out_growth(code)
        self.add(layout.COMPONENTS, place | _taken(code, layout.COMPONENTS.columns))
        self.answers(_get(code, "density"), place)
        self.restore(code, place)
        for at, method in enumerate(_get(code, "density", "combine") or (), 1):
            self.component({"density": method}, place | {"@method": str(at)})
        for at, increment in enumerate(_get(code, "increments") or (), 1):
            self.component(increment, place | {"@increment": str(at)})

    def answers(self, density: Any, place: dict[str, str]) -> None:
        reference = self.sheets[layout.COMPONENTS.name][-1].cells.get("density.survey")
        survey = self.library.survey(reference) if reference else None
        questions = survey.questions if survey else {}
        given = _get(density, "answers") or {}
        keys = {fold(key): key for key in (*questions, *given)}
        by_fold = {fold(key): question for key, question in questions.items()}
        for name, key in keys.items():
            if key in given and not isinstance(given[key], dict):
                given[key] = {"answer": given[key]}
            cells = place | {"@id": key} | _taken(given.get(key), layout.ANSWERS.columns)
            row = self.add(layout.ANSWERS, cells)
            row.survey, row.question = survey, by_fold.get(name)

    def diagram(self, member: Any, parent: str, numbers: Iterator[int]) -> None:
        if not isinstance(member, dict):
            self.add(layout.DIAGRAM, {"@name": member, "@parent": parent})
            return
        ((key, listed),) = member.items()
        kind, name = find(key, layout.GROUP_KINDS), f"group {next(numbers)}" if parent else "system"
        cells = {"@name": name, "@parent": parent, "@kind": layout.GROUP_KINDS[kind or key]}
        if kind == "k_of_n":
            cells["@needed"], listed = _get(listed, "k"), _get(listed, "of")
        self.add(layout.DIAGRAM, cells)
        for inner in listed:
            self.diagram(inner, name, numbers)

    def releases(self, releases: list[dict[str, Any]]) -> None:
        if len({_get(release, "name").strip() for release in releases}) < len(releases):
            return  # the sheet tells releases apart by name
        for release in releases:
            head = {f"@{key}": release.pop(find(key, release) or key) for key in ("name", "month")}
            for name, size in _named(_get(release, "sizes")):
                cells = {"@release": head["@name"], "@month": head["@month"], "@component": name}
                self.add(layout.RELEASES, cells | _taken({"size": size}, layout.SIZES))


def _get(values: Any, *path: str) -> Any:
    for key in path:
        values = values.get(find(key, values)) if isinstance(values, dict) else None
    return values


def _named(blocks: Any) -> Iterable[tuple[str, dict[str, Any]]]:
    return [(name, block) for name, block in (blocks or {}).items() if block]


def _spell_out_growth(owner: dict[str, Any]) -> None:
    if (key := find("growth", owner)) and isinstance(owner[key], str):
        owner[key] = {"row": owner[key]}


def _taken(values: Any, headings: Iterable[KeyHeading]) -> dict[str, str]:
    """Takes out of `values` each that a cell can hold as it is."""
    found = {}
    for heading in headings:
        *outer, last = heading.path
        holder = _get(values, *outer)
        text = _cell_text(_get(holder, last), heading.kind == "list")
        if text is not None:
            # Bare hours are a number in the workbook, on which formulas can work.
            found[heading.key] = without_hours(text) if heading.unit == "h" else text
            del holder[find(last, holder)]
    return found


def _cell_text(value: Any, may_be_list: bool) -> str | None:
    items = value if may_be_list and isinstance(value, list) else [value]
    if not items or not all(
        isinstance(item, str)
        and item.replace("\n", "").isprintable()
        and not (may_be_list and ";" in item)
        for item in items
    ):
        return None
    text = "; ".join(items) + ";" * (items is value and len(items) == 1)
    return text if len(text) <= _LONGEST_CELL else None


def _leftovers(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leftovers(item, (*path, key))
    elif isinstance(value, list) and any(isinstance(item, Mapping) for item in value):
        for at, item in enumerate(value):
            yield from _leftovers(item, (*path, at))
    elif value not in (None, []):
        yield path, value


def _key_text(path: KeyPath) -> str:
    def is_odd(key: str) -> bool:
        return key.isdecimal() or not key.isprintable() or bool({".", '"'} & set(key))

    return ".".join(json.dumps(k) if isinstance(k, str) and is_odd(k) else str(k) for k in path)
