"""Past a limit, a file is refused within a cap on memory and processor time."""

import zipfile

import pytest
from openpyxl import Workbook


def text(make):
    return lambda path: path.write_text(make())


def large_file(path):
    with path.open("wb") as file:
        file.truncate(201 * 2**20)


def workbook(old, new, times=1):
    def write(path):
        book = Workbook()
        book.active.append(["time"])
        book.active.append([3])
        book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, part in parts.items():
                archive.writestr(name, part.replace(old, new * times))

    return write


CASES = {
    "200 MB": large_file,
    "2,000,000 rows": text(lambda: "time\n" + "1\n" * 2_100_000),
    "5,000,000 lines": text(lambda: "time\n" + "\n" * 50_000_000),
    "5,000 columns": text(lambda: "time,x\n1" + "," * 50_000_000),
    "20,000,000 cells": text(lambda: "time" + ",x" * 4000 + "\n" + "1,2\n" * 100_000),
    "4,194,304 characters": text(lambda: 'time,x\n1,"' + "a" * 5_000_000 + '"'),
    "is not a number": text(lambda: "time,x\n" + "1" * 4_000_000 + "x,1"),
    "10,000,000 values": text(lambda: "[" + "{}," * 11_000_000 + "{}]"),
    "limit of 5,000 columns": text(lambda: "".join(f'{{"k{n}": 1}}\n' for n in range(100_000))),
    "100 years": text(lambda: "date\n1950-01-01\n2199-01-01"),
    "unpacks to more": workbook(b"<sheetData>", b" ", 201 * 2**20),
    "limit of 2,000,000 rows": workbook(b'<row r="2"', b'<row r="2000000000"'),
    "limit of 8 MB": workbook(b"<v>3</v>", b"<v/>", 10_000_000),
    "damaged": workbook(b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet'),
}


@pytest.mark.parametrize("message", CASES)
def test_refused_under_a_cap(capped, tmp_path, message):
    path = tmp_path / "data"
    CASES[message](path)
    outcome = capped("trend", path)
    path.unlink()
    assert (outcome.code, message in outcome.err) == (2, True), outcome.err[-500:]
