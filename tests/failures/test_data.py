import pickle
from datetime import date

import pandas as pd
import pytest

from predict.errors import InputError
from predict.failures.reading import failure_data, read_failures
from predict.files.tables import read_table


def test_it_is_a_result(examples):
    data = read_failures(examples / "weekly_counts.csv")
    document = pickle.loads(pickle.dumps(data)).to_dict()
    assert document.pop("schema") == 1
    assert list(document) == [
        *("kind", "failures", "end", "unit", "rows", "first_row", "reading", "doubts", "warnings")
    ]
    for key, value in document.items():
        assert getattr(data, key) == (tuple(value) if isinstance(value, list) else value)
    assert isinstance(document["failures"], int)
    assert len(repr(data)) < 100
    assert "Read counts" in data._repr_html_()
    assert data.plot().axes[0].get_ylabel() == "failures"


@pytest.mark.parametrize(
    "values", [{"gaps": [3, 30, 113]}, {"counts": [9, 0, 5], "ends": [2, 3, 7], "fixed": [1, 4, 4]}]
)
def test_its_frame_reads_back(values):
    data = failure_data(**values, unit="h")
    again = failure_data(data.to_frame())
    assert again.to_frame().equals(data.to_frame())
    assert (again.kind, again.unit, list(again.input_files)) == (data.kind, "hour", [])


def test_frames_with_blanks_an_index_and_repeated_names():
    frame = pd.DataFrame(
        {
            "Created": pd.to_datetime(["2024-03-01 23:00", "2024-03-03 01:00", "2024-03-03 09:00"]),
            "Resolved": pd.to_datetime(["2024-03-02", None, None]),
            "Resolution": pd.array(["Fixed", None, "Duplicate"], dtype="string"),
        }
    )
    for each in (frame, frame.set_index("Created")):
        data = read_failures(each)
        assert (data.start, data.counts.tolist()) == (date(2024, 3, 1), [1, 0, 1])
        assert data.fixed.tolist() == [0, 1, 1]
    weekly = pd.Series([4, 2], pd.to_datetime(["2024-01-01", "2024-01-08"]), name="failures")
    assert read_failures(weekly).times.tolist() == [7, 14]
    twice = read_table(pd.DataFrame([["a", "b"]], columns=["Labels", "Labels"]))
    assert [column.cells for column in twice.columns] == [["a"], ["b"]]
    with pytest.raises(InputError, match=r"row 2.*missing"):
        failure_data(gaps=pd.Series([3, None], dtype="Int64"))
    with pytest.raises(InputError, match="DataFrame"):
        read_failures(3)


@pytest.mark.parametrize(
    ("table", "options", "calendar"),
    [
        ({"time": [3, 9]}, {}, False),
        ({"time (h)": [3, 9]}, {}, False),
        ({"time (days)": [3, 9]}, {}, True),
        ({"end": [1, 2], "count": [5, 3]}, {"time_unit": "weeks"}, True),
        ({"date": ["2024-01-01", "2024-01-09"]}, {}, True),
        ({"time (days)": [3, 9]}, {"hours_per_day": 8}, False),
        ({"week": [1, 2], "test time (days)": [4, 3], "count": [5, 3]}, {}, False),
    ],
)
def test_calendar_time(table, options, calendar):
    assert read_failures(table, **options).calendar is calendar


def test_later_rows_count_from_the_end_of_the_earlier():
    days = ["2024-01-01", "2024-01-02", "2024-01-04"]
    data = failure_data(dates=days, fixed=["2024-01-02", "2024-01-03", None]).after(2)
    assert (data.start, data.first_row, data.end) == (date(2024, 1, 3), 3, 2)
    assert (data.times.tolist(), data.counts.tolist()) == ([1, 2], [0, 1])
    assert (data.fixed.tolist(), data.failures) == ([1, 1], 1)


def test_whole_counts():
    with pytest.raises(InputError, match=r"row 2: a forecast needs whole .* 2\.5\. Round\."):
        failure_data(counts=[1, 2.5]).require_whole_counts("a forecast", "Round.")
