"""Any input gives sound data or our own error, and any spelling gives the same data."""

import contextlib
import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from predict.errors import InputError
from predict.failures.reading import read_failures

SAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parent / "samples").iterdir())]
NUMBERS = st.sampled_from(["0", "1", "2", "3", "7", "40", "2.5"])
DATES = st.sampled_from(["2024-01-01", "2024-01-08", "2024-01-15", "2024-01-31", "2024-02-01"])
ODD = st.sampled_from(
    ["", "-", "-1", "1,234", "1e308", "1e-320", "Total", "1:30", "2 h", "1:02:03", "01/02/24", "²"]
)
WORDS = st.sampled_from(["bug", "duplicate", "critical", "minor", "yes", "W1", "end"])
CELLS = {
    **dict.fromkeys(["time", "gap", "count", "CFC", "length", "fault", "hours", "id"], NUMBERS),
    **dict.fromkeys(["date", "created", "week ending"], DATES),
    **dict.fromkeys(["end", "start", "week", "fixed"], NUMBERS | DATES),
    **dict.fromkeys(["severity", "type", "labels", "indicator", "x"], WORDS | NUMBERS),
}
OPTIONS = {
    "kind": ["times", "gaps", "counts", "cumulative", "dates"],
    "column": ["1", "count=2", "hours=2", "fixed=1", "period=1", "date=1", "indicator=2"],
    "end": ["0", "50", "1e300", "3 days", "2024-01-10", "2024-03-01"],
    "first": [0, 1, 2],
    "last": [1, 2],
    "since": ["2023-12-01", "2024-01-08", "2024-06-01"],
    "until": ["2024-01-14", "2024-06-02"],
    "per": ["day", "week", "month"],
    "time_unit": ["h", "day"],
    "hours_per_day": [8],
    "hours_per_interval": [40, "0", "0,5"],
    "severe": ["critical"],
    "severity": ["minor", "1"],
    "leave_out": ["1=1", "2=bug"],
}
options = st.lists(
    st.sampled_from([(name, value) for name, values in OPTIONS.items() for value in values]),
    max_size=3,
).map(dict)


@st.composite
def tables(draw):
    names = draw(st.lists(st.sampled_from(list(CELLS)), min_size=1, max_size=4))
    size = draw(st.integers(0, 5))
    columns = []
    for name in names:
        cells = draw(st.lists(CELLS[name], min_size=size, max_size=size))
        if draw(st.booleans()):
            cells.sort(key=lambda cell: (len(cell), cell))
        if size and draw(st.integers(0, 5)) == 5:
            cells[draw(st.integers(0, size - 1))] = draw(ODD)
        columns.append([name, *cells])
    rows = list(zip(*columns, strict=True))[draw(st.sampled_from([0, 0, 0, 1])) :]
    return "\n".join(map(draw(st.sampled_from([",", ";", "\t", " ", "   "])).join, rows))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "data"


def check(path, content, **given_options):
    path.write_bytes(content)
    with contextlib.suppress(InputError):
        data = read_failures(path, **given_options)
        assert len(data.times) == len(data.counts)
        assert np.all(data.counts >= 0)
        assert 0 < data.end < np.inf or data.end == len(data.times) == 0
        assert np.all(data.times <= data.end)
        assert np.all(data.gaps > 0 if data.kind == "counts" else data.gaps >= 0)
        assert data.kind == "times" or data.times.max(initial=0) == data.end
        assert data.fixed is None or len(data.fixed) == len(data.times)
        assert data.days is None or len(data.days) == len(data.times)
        assert data.severe_share is None or 0 <= data.severe_share <= 1


@settings(max_examples=600)
@given(tables(), options)
def test_tables(path, text, given_options):
    check(path, text.encode(), **given_options)


@settings(max_examples=200)
@given(
    st.text(st.sampled_from('01 ,;\t\n\r"#.-|[]{}:e\xa0\x0c\x1f') | st.characters(codec="utf-8"))
)
def test_text(path, text):
    check(path, text.encode(), kind="gaps")
    check(path, f"time count\n{text}".encode())


@settings(max_examples=200)
@given(st.sampled_from(SAMPLES), st.integers(0, 700), st.integers(0, 9), st.binary(max_size=4))
def test_damaged_samples(path, sample, start, lost, added):
    start %= len(sample)
    check(path, sample[:start] + added + sample[start + lost :])


@settings(max_examples=200)
@given(
    st.recursive(
        st.none() | st.booleans() | st.floats() | st.integers() | DATES | ODD,
        lambda inner: (
            st.lists(inner, max_size=3)
            | st.dictionaries(
                st.sampled_from([*CELLS, "data", "fields", "0", "", "columns"]), inner, max_size=3
            )
        ),
        max_leaves=12,
    )
)
def test_json(path, document):
    check(path, json.dumps(document).encode())


@given(st.integers(0, 5000), st.binary(min_size=1, max_size=3))
def test_damaged_workbooks(path, start, added):
    book, file = Workbook(), io.BytesIO()
    book.active.append(["time"])
    book.active.append([3])
    book.save(file)
    check(path, file.getvalue()[:start] + added + file.getvalue()[start + len(added) :])


@settings(max_examples=300)
@given(
    st.lists(st.integers(1, 10**8), min_size=1, max_size=8),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")]),
    st.sampled_from(["", "Rig 2, all builds\n\n"]),
    st.booleans(),
)
def test_no_spelling_changes_a_number(path, hundredths, delimiter, marks, title, numbered):
    text = io.StringIO(title)
    text.seek(0, io.SEEK_END)
    spelled = [f"{n / 100:,.2f}".translate({44: marks[0], 46: marks[1]}) for n in hundredths]
    rows = [["No", "Gap"], *enumerate(spelled, 1)]
    csv.writer(text, delimiter=delimiter).writerows(row[not numbered :] for row in rows)
    path.write_bytes(text.getvalue().encode())
    assert read_failures(path).gaps == pytest.approx(np.array(hundredths) / 100)
