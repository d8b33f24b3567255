"""What calamine does not tell of a workbook: merged cells, hidden rows and the 1904 calendar."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from defusedxml.ElementTree import fromstring, iterparse

# Record types, from Microsoft's specification [MS-XLSB].
_ROW, _BOOK_PROPERTIES, _SHEET, _MERGED_CELL = 0, 153, 156, 176
# From [MS-XLS]: the record Date1904 with the value 1, and CalcPrecision after it.
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass
class WorkbookLayout:
    # For each sheet: the first row, the last row and the column of each merge, counted from 0.
    merged: dict[str, list[tuple[int, int, int]]] = field(default_factory=dict)
    hidden_rows: bool = False
    days_from_1904: bool = False


def layout_of(content: bytes, form: str) -> WorkbookLayout:
    if form == "xls":
        return WorkbookLayout(days_from_1904=_XLS_1904 in content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return _of_xlsb(archive) if form == "xlsb" else _of_ods(archive.read("content.xml"))


def _of_ods(xml: bytes) -> WorkbookLayout:
    found = WorkbookLayout(
        hidden_rows=bool(re.search(rb'table-row [^<>]*visibility="(?:collapse|filter)', xml)),
        days_from_1904=bool(re.search(rb'null-date [^<>]*"1904-', xml)),
    )
    if b"rows-spanned" not in xml:
        return found
    merged: list[tuple[int, int, int]] = []
    row = column = 0
    for _, element in iterparse(io.BytesIO(xml)):
        tag = element.tag.removeprefix(_TABLE)
        if tag in ("table-cell", "covered-table-cell"):
            repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
            if (rows := int(element.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                merged += [(row, row + rows - 1, column + each) for each in range(repeats)]
            column += repeats
        elif tag == "table-row":
            row, column = row + int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
            element.clear()
        elif tag == "table":
            found.merged[element.get(f"{_TABLE}name", "")], merged, row = merged, [], 0
    return found


def _of_xlsb(archive: zipfile.ZipFile) -> WorkbookLayout:
    found = WorkbookLayout()
    links = fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    parts = {link.get("Id"): link.get("Target", "") for link in links}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _BOOK_PROPERTIES:
            found.days_from_1904 = bool(body[0] & 1)
        elif kind == _SHEET:
            link, rest = _wide_text(body[8:])
            part = parts.get(link, "").removeprefix("/").removeprefix("xl/")
            merged = found.merged.setdefault(_wide_text(rest)[0], [])
            for inner, values in _records(archive.read(f"xl/{part}") if part else b""):
                if inner == _MERGED_CELL:
                    merged.append(struct.unpack_from("<3I", values))
                elif inner == _ROW:
                    found.hidden_rows |= bool(values[11] & 0x10)
    return found


def _wide_text(body: bytes) -> tuple[str, bytes]:
    end = 4 + 2 * int.from_bytes(body[:4], "little")
    return body[4:end].decode("utf-16-le", "replace"), body[end:]


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record's type and body. Its type and its size are written seven bits to a byte."""
    position = 0
    while position < len(part):
        numbers = [0, 0]
        for index in (0, 1):
            for shift in range(0, 28, 7):
                numbers[index] |= (part[position] & 0x7F) << shift
                position += 1
                if part[position - 1] < 0x80:
                    break
        kind, size = numbers
        yield kind, part[position : position + size]
        position += size
