"""The XML exports of Jira, Bugzilla, Redmine and Mantis to rows of cells."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from predict.errors import InputError
from predict.files.tables.cells import MOST_CELLS, Cell, CellGrid, quoted
from predict.files.tables.records import grid_of_records

_RECORDS = ("item", "bug", "issue")
_NOT_FIELDS = ("long_desc", "attachment", "attachments", "comments", "bugnotes", "journals")
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f]")  # not XML, but Bugzilla passes them on
_DEEPEST_RECORD = 3  # rss, channel, item


def read_xml(text: str, source: str) -> CellGrid:
    """A row for each report. Entities are refused, and nothing outside the file is fetched."""
    if text.count("<") > MOST_CELLS:
        raise InputError(f"more than the limit of {MOST_CELLS:,} tags. Export less.", source)
    facts: dict[str, Cell] = {}
    try:
        records = list(_records(_CONTROL.sub(" ", text.lstrip()), source, facts))
    except DefusedXmlException:
        raise InputError(
            "this XML declares entities, as no tracker's export does. Remove its <!DOCTYPE>, or "
            "export it again.",
            source,
        ) from None
    except ParseError as error:
        raise InputError(
            f"not valid XML ({str(error).partition(':')[0]}). It may be cut off, or be several "
            "files joined. Export it again, as one file or as CSV.",
            f"{source}:{error.position[0]}",
        ) from None
    grid = grid_of_records(records, source, "report")
    grid.facts = facts
    return grid


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _records(text: str, source: str, facts: dict[str, Cell]) -> Iterator[dict[str, Any]]:
    path: list[str] = []
    found, root = False, ""
    for event, element in iterparse(io.StringIO(text), ("start", "end")):
        if event == "start":
            path.append(_tag(element))
            root = path[0]
            continue
        tag = path.pop()
        if len(path) >= _DEEPEST_RECORD or any(above in _RECORDS for above in path):
            continue
        total = element.get("total") or element.get("total_count") or ""
        if total.isdecimal():
            facts["total"] = float(total)
        elif (
            tag in _RECORDS
            and (len(element) or len(element.attrib) > 1)
            and not element.get("error")
        ):
            found = True
            yield _fields(element)
            element.clear()
    if not found:
        raise InputError(
            f"this is XML, with the root {quoted(root)}, and holds no reports as Jira or Bugzilla "
            "exports them. Save the table as CSV or .xlsx.",
            source,
        )


def _fields(report: Element) -> dict[str, Any]:
    fields: dict[str, list[str]] = {name: [value] for name, value in report.attrib.items()}
    for child in report:
        if _tag(child) in ("customfields", "custom_fields"):
            for custom in child:
                name = custom.findtext("customfieldname") or custom.get("name") or ""
                values = [*custom.iter("customfieldvalue"), *custom.iter("value")]
                fields.setdefault(name, [value.text or "" for value in values])
        elif _tag(child) not in _NOT_FIELDS:
            fields.setdefault(_tag(child), []).append(_value(child))
    return {name: "; ".join(filter(None, values)) for name, values in fields.items()}


def _value(field: Element) -> str:
    texts = [text.strip() for text in field.itertext() if text.strip()]
    return "; ".join(texts) or field.get("name", "")
