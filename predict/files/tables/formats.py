"""Naming the formats that cannot be read, so that a refusal can say what to do."""

import re

from predict.errors import InputError

_SAVE = "Save the table as CSV or .xlsx."
_UNPACK = "Unpack it, and name the file in it."
_BINARY = {
    b"%PDF": ("a PDF document", _SAVE),
    b"{\\rtf": ("a Rich Text document", _SAVE),
    b"\x89PNG": ("a PNG picture", _SAVE),
    b"\xff\xd8\xff": ("a JPEG picture", _SAVE),
    b"PAR1\x15": ("a Parquet file", _SAVE),
    b"ARROW1\0": ("an Arrow or Feather file", _SAVE),
    b"SQLite format 3\0": ("an SQLite database", _SAVE),
    b"\x00\x01\x00\x00Standard ": ("an Access database", _SAVE),
    b"\x89HDF": ("an HDF5 file", _SAVE),
    b"\x93NUMPY": ("a NumPy array", _SAVE),
    b"MATLAB 5.0": ("a MATLAB file", _SAVE),
    b"MATLAB 7.3": ("a MATLAB file", _SAVE),
    b"$FL2": ("an SPSS file", _SAVE),
    b"<stata_dta>": ("a Stata file", _SAVE),
    b"RDX": ("an R data file", _SAVE),
    b"\x80\x04\x95": ("a Python pickle", _SAVE),
    b"\x80\x05\x95": ("a Python pickle", _SAVE),
    b"\x1f\x8b": ("a compressed file (gzip)", _UNPACK),
    b"BZh9": ("a compressed file (bzip2)", _UNPACK),
    b"\xfd7zXZ": ("a compressed file (xz)", _UNPACK),
    b"\x28\xb5\x2f\xfd": ("a compressed file (Zstandard)", _UNPACK),
    b"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    b"Rar!\x1a": ("a RAR archive", _UNPACK),
    b"version https://git-lfs": ("a Git LFS pointer to a file", "Fetch it with git lfs pull."),
}
_TEXT = {
    r"(?:\s|%.*\n)*+@relation\b": "an ARFF file, as Weka writes",
    r"ID;P": "a SYLK spreadsheet",
    r"(?:\s|--.*\n|/\*.*\n)*+(?:create table|insert into|drop table) ": "an SQL dump",
    r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype html|html|table|meta|head|body)\b": (
        "an HTML page, whatever its name ends in"
    ),
    r"[\s\S]{0,400}<(?:\w+:)?Workbook\b": "an XML spreadsheet of Excel 2003",
    r"[\s\S]{0,400}<office:document\b": "a flat OpenDocument file",
}
_IN_ARCHIVES = {
    "word/": "a Word document",
    "ppt/": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers or Pages document",
    "content.xml": "an OpenDocument file, but no spreadsheet",
}


def refuse_other_bytes(content: bytes, source: str) -> None:
    for start, (what, remedy) in _BINARY.items():
        if content.startswith(start):
            raise InputError(f"this is {what}. {remedy}", source)


def refuse_other_text(text: str, source: str) -> None:
    for pattern, what in _TEXT.items():
        if re.match(pattern, text[:20_000], re.IGNORECASE):
            raise InputError(f"this is {what}. {_SAVE}", source)


def other_archive(names: list[str], source: str) -> InputError:
    """The refusal of a ZIP file that is no workbook."""
    for start, what in _IN_ARCHIVES.items():
        if any(name.startswith(start) for name in names):
            return InputError(f"this is {what}. {_SAVE}", source)
    return InputError(f"this is a ZIP archive, and no workbook. {_UNPACK}", source)
