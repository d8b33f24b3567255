"""JSON, and values in memory, to rows of cells."""

import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from predict.errors import InputError
from predict.files.tables.cells import (
    Cell,
    CellGrid,
    Row,
    Unreadable,
    check_size,
    quoted,
    text_of,
    to_cell,
)
from predict.files.tables.header import count_expected

MOST_JSON_VALUES = 10_000_000

_STARTS_AS_JSON = re.compile(r'(?:\s|//.*)*+(?:\{\s*["}]|\[\s*(?:[\[{"\]]|-?[\d.eE+-]+\s*[,\]]))')
_SPACE = re.compile(r"(?:\s|//.*)*+")  # comments too, between documents
# Where trackers and data-frame libraries keep their rows.
_ROW_KEYS = (
    *("issues", "bugs", "workItems", "value", "items", "nodes", "edges", "data", "rows", "records"),
)
_NAME_KEYS = ("name", "value", "title", "displayName", "login", "nodes", "edges", "node")
_CUSTOM_KEYS = ("custom_fields", "customFields")
_TOTAL_KEYS = ("total", "total_count", "totalCount", "total_matches", "issueCount")
_NEXT_KEYS = ("hasNextPage", "nextPageToken", "@odata.nextLink", "continuationToken", "next")


def is_json(text: str, source: str) -> bool:
    named = source.lower().endswith((".json", ".jsonl", ".ndjson"))
    return bool(_STARTS_AS_JSON.match(text)) or (named and text.lstrip().startswith(("[", "{")))


def read_json(text: str, source: str, expected: Collection[str]) -> CellGrid:
    """The table in a JSON document, or in several that follow each other."""
    if text.count(",") + text.count("[") + text.count("{") > MOST_JSON_VALUES:
        raise InputError(
            f"more than the limit of {MOST_JSON_VALUES:,} values. Export fewer fields.", source
        )
    try:
        documents = _documents(text, source)
        whole = documents[0] if len(documents) == 1 else documents
        if isinstance(whole, list) and (pages := _pages(whole, expected)):
            grid = grid_of_records([r for page in pages for r in page.records], source, "record")
        else:
            grid = _grid(whole, source, expected)
            pages = _pages([whole], expected) if isinstance(whole, dict) else []
        grid.facts = {**grid.facts, **_paging(pages)}
        return grid
    except RecursionError:
        raise InputError("nested too deeply. Give a list of flat records.", source) from None


def _documents(text: str, source: str) -> list[Any]:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            seen: dict[str, Any] = {}
            for key, value in pairs:
                if seen.setdefault(key, value) != value:
                    raise InputError(f"the key {quoted(key)} is repeated. Remove one.", source)
        return found

    decoder = json.JSONDecoder(object_pairs_hook=without_repeats, parse_int=float, strict=False)
    documents, position = [], 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            document, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            raise InputError(
                f"not valid JSON at column {error.colno} ({error.msg.removesuffix(' at')}). "
                "Look for a comma too many or a missing bracket, or export the file again.",
                f"{source}:{error.lineno}",
            ) from None
        documents.append(document)
    return documents


@dataclass(frozen=True)
class _Page:
    """One page of a tracker's results."""

    records: list[Any]
    total: float | None = None  # on all pages
    is_last: bool | None = None


def _page(document: Any) -> _Page | None:
    if isinstance(document, list):
        return _Page(document) if all(isinstance(item, dict) for item in document) else None
    if not isinstance(document, dict):
        return None
    records = _rows_within(document)
    if records is None:  # GraphQL wraps them, as in data.repository.issues
        inner = [
            page
            for value in document.values()
            if isinstance(value, dict) and (page := _page(value))
        ]
        return inner[0] if len(inner) == 1 else None
    about = {**document}
    for key in ("pageInfo", "meta", "paging"):
        about |= document[key] if isinstance(document.get(key), dict) else {}
    total = next((about[key] for key in _TOTAL_KEYS if isinstance(about.get(key), float)), None)
    more = [bool(about[key]) for key in _NEXT_KEYS if key in about]
    is_last = bool(about["isLast"]) if "isLast" in about else not any(more) if more else None
    return _Page(records, total, is_last)


def _pages(documents: list[Any], expected: Collection[str]) -> list[_Page]:
    """The documents as pages, if all are. A record may hold a list too, such as its labels."""
    pages = []
    for document in documents:
        own = (
            [key for key in document if key not in _ROW_KEYS] if isinstance(document, dict) else []
        )
        page = _page(document)
        if page is None or count_expected(own, expected) > 1:
            return []
        pages.append(page)
    return pages


def _paging(pages: list[_Page]) -> dict[str, Cell]:
    """What the pages say of the whole, in whatever order they were joined."""
    facts: dict[str, Cell] = {}
    if totals := [page.total for page in pages if page.total is not None]:
        facts["total"] = max(totals)
    if any(page.is_last is not None for page in pages):
        # Some trackers mark each page but the last.
        marked_last = any(page.is_last is not False for page in pages)
        facts["more_pages"] = to_cell(not marked_last)
    return facts


def _rows_within(document: dict[str, Any]) -> list[Any] | None:
    return next((document[k] for k in _ROW_KEYS if isinstance(document.get(k), list)), None)


def _grid(document: Any, source: str, expected: Collection[str]) -> CellGrid:
    if isinstance(document, list):
        return grid_of_records(document, source, "record")
    if not isinstance(document, dict):
        raise InputError("holds no table. Give a list of records.", source)
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    inner = {key: value for key, value in document.items() if isinstance(value, dict)}
    tables = [key for key, value in lists.items() if value and isinstance(value[0], dict | list)]
    rows = _rows_within(document)
    if len(tables) > 1 and (
        rows is None or sum(key in _ROW_KEYS for key in {*tables} - {"edges"}) > 1
    ):
        raise InputError(
            f"holds several tables: {', '.join(map(quoted, tables[:10]))}. Keep one.", source
        )
    if rows is not None or tables:
        rows = lists[tables[0]] if rows is None else rows
        if "columns" in lists and rows and isinstance(rows[0], list):
            rows = [lists["columns"], *rows]
        grid = grid_of_records(rows, source, "record")
    elif lists:
        known = [value for key, value in lists.items() if count_expected([key], expected)]
        sizes = set(map(len, known or lists.values()))
        columns = {key: value for key, value in lists.items() if len(value) in sizes}
        grid = grid_of_columns(columns.items(), source, "record")
    elif len(inner) == len(document) and all("0" in value for value in inner.values()):
        columns = {
            key: [value.get(k) for k in next(iter(inner.values()))] for key, value in inner.items()
        }
        grid = grid_of_columns(columns.items(), source, "record")
    elif (len(inner) == 1 and not count_expected(list(document), expected)) or len(document) == len(
        inner
    ) == 1:
        grid = _grid(next(iter(inner.values())), source, expected)
    else:
        return grid_of_records([document], source, "record")
    facts = {k: to_cell(v) for k, v in document.items() if k not in lists and k not in inner}
    grid.facts = {**facts, **grid.facts}
    return grid


def grid_of_columns(
    columns: Collection[tuple[Any, list[Any]]], source: str, noun: str = "row"
) -> CellGrid:
    """From each column's name and values."""
    sizes = [len(values) for _, values in columns]
    if len(set(sizes)) > 1:
        told = ", ".join(f"{quoted(str(name))} has {len(v)}" for name, v in list(columns)[:10])
        raise InputError(f"the lists differ in length: {told}. Give each row every value.", source)
    size = max(sizes, default=0)
    check_size(size, len(columns), source)
    cells = [map(_flat, values) for _, values in columns]
    rows: list[Row] = [tuple(to_cell(name) for name, _ in columns), *zip(*cells, strict=True)]
    return CellGrid(source, rows, range(size + 1), f"{source}, {noun} ", keyed=True)


def grid_of_records(records: Iterable[Any], source: str, noun: str = "row") -> CellGrid:
    """From mappings, from lists or from single values: one for each row."""
    records = list(records)
    prefix = f"{source}, {noun} "
    check_size(len(records), 1, source)
    keyed = [isinstance(record, Mapping) for record in records]
    if not any(keyed):
        rows = [
            tuple(map(_flat, r)) if isinstance(r, list | tuple) else (_single(r),) for r in records
        ]
        lines = [line for line, row in enumerate(rows, 1) if any(cell != "" for cell in row)]
        return CellGrid(source, [rows[line - 1] for line in lines], lines, prefix)
    if not all(keyed):
        raise InputError(
            "this has no names, and other rows have. Write every row the same way.",
            f"{prefix}{keyed.index(False) + 1}",
        )
    names = dict.fromkeys(name for record in records for name in record)
    if names.keys() & {"fields", "node", "_links", *_CUSTOM_KEYS}:
        records = list(map(_unwrapped, records))
        names = dict.fromkeys(name for record in records for name in record)
    check_size(len(records), len(names), source)
    return grid_of_columns(
        [(name, [record.get(name) for record in records]) for name in names], source, noun
    )


def _unwrapped(record: Mapping[str, Any]) -> Mapping[str, Any]:
    """With what Jira and Azure DevOps keep in "fields", GraphQL in "node" and GitLab in links."""
    for key in ("node", "fields"):
        if isinstance(record.get(key), Mapping):
            record = {**record, **record[key]}
    if isinstance(links := record.get("_links"), Mapping) and "closed_as_duplicate_of" in links:
        record = {**record, "closed_as_duplicate_of": links["closed_as_duplicate_of"]}
    for key in _CUSTOM_KEYS:
        if isinstance(record.get(key), list):
            record = {**dict(_custom_fields(record[key])), **record}
    return record


def _custom_fields(fields: list[Any]) -> Iterator[tuple[str, Any]]:
    """Redmine has no resolution of its own, so teams keep it in such a field."""
    for field in fields:
        if isinstance(field, Mapping) and "value" in field:
            name = _flat(field.get("name") or field.get("field"))  # Mantis nests the name
            if isinstance(name, str) and name:
                yield name, field["value"]


def _single(value: Any) -> Cell:
    """In a plain list a null is a missing value, not an empty row."""
    cell = _flat(value)
    return Unreadable("null", "the value is missing. Fill it in.") if cell == "" else cell


def _flat(value: Any) -> Cell:
    """One cell for a nested value: a list of labels becomes their names."""
    if isinstance(value, dict):
        inner = next((value[key] for key in _NAME_KEYS if key in value), "..." if value else "")
        return _flat(inner)
    if isinstance(value, list):
        return "; ".join(text_of(_flat(item)) for item in value)
    return to_cell(value)
