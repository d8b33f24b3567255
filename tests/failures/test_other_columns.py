"""What the reader keeps of the other columns: filters, splits, releases and covariates."""

import pickle
from datetime import date

import numpy as np
import pytest

from predict.errors import InputError
from predict.failures.covariates import with_covariates
from predict.failures.defect_reports import defect_reports
from predict.failures.reading import failure_data, read_failures
from predict.failures.splitting import split_by

JIRA = """Issue key,Issue Type,Resolution,Created,Severity,Component/s,Component/s,\
Affects Version/s,Fix Version/s,Labels
P-1,Bug,Fixed,2024-01-01,Critical,IO,,3.10,4.0,sev1
P-2,Bug,Duplicate,2024-01-02,Minor,Logic,,3.10,4.0,
P-3,Story,Done,2024-01-03,Minor,Logic,,,4.0,
P-4,Bug,,2024-01-04,Minor,Logic,IO,"3.1, 3.10",,
P-5,Bug,,2024-01-06,,Logic,,3.1,,
P-6,Bug,,2024-01-09,Minor,,,,,
"""


@pytest.fixture
def read(tmp_path):
    def run(text=JIRA, **options):
        (tmp_path / "t.csv").write_text(text.replace(" / ", "\n"))
        return read_failures(tmp_path / "t.csv", **options)

    return run


def test_a_filter_tells_the_real_failures_that_it_drops(read):
    (only,) = read(only="Component/s=io").filters
    assert (only.option, only.column, only.values) == ("only", "Component/s", ("io",))
    assert (only.dropped, only.by_severity) == (2, False)
    assert only.dropped_by_value == {"Logic": 1, "": 1}
    assert only.kept_by_value == {"IO": 2, "Logic": 1}
    assert read(only="Component/s=io", until="2024-01-07").filters[0].dropped == 1
    assert read(only="Issue Type=Bug").filters[0].dropped == 0
    for options in (
        {"leave_out": "severity=minor"},
        {"severity": "critical"},
        {"only": "labels=sev1"},
    ):
        assert read(**options).filters[0].by_severity


@pytest.mark.parametrize(
    "text",
    [
        "part,week,count / a,1,9 / a,2,4 / b,1,5 / b,2,2",
        "part,week,CFC / a,1,9 / a,2,13 / b,1,5 / b,2,7",
        "part,date,count / a,2024-01-01,9 / b,2024-01-01,5 / a,2024-01-02,4 / b,2024-01-02,2",
    ],
)
def test_a_filter_on_counts(read, text):
    data = read(text, only="part=a")
    assert (data.failures, data.filters[0].dropped_by_value) == (13, {"b": 7})


def test_parts_share_the_time_axis(read):
    data = pickle.loads(pickle.dumps(read(per="week")))
    split = split_by(data, "component/s")
    assert split.values == {"IO": 2, "Logic": 2, "": 1}
    assert split.combinations == {("IO",): 1, ("Logic", "IO"): 1, ("Logic",): 1, (): 1}
    io = split.part({("IO",): 1, ("Logic", "IO"): 0.5})
    assert (io.counts.tolist(), io.times.tolist(), io.start) == ([1.5, 0], [7, 9], data.start)
    assert io.severe_share == 1 / 1.5
    assert sum(split.part([each]).counts for each in split.combinations).tolist() == [3, 1]


def test_parts_of_times(read):
    split = split_by(read("gap,part / 3,a / 4,b / 5,a / 6,b", first=2), "part")
    part = split.part([("a",)])
    assert (part.times.tolist(), part.end) == ([9], 15)


@pytest.mark.parametrize(
    "rows", ["a,1,9 / b,1,5 / b,2,2 / a,3,4 / b,3,0", "a,1,9 / a,3,4 / b,1,5 / b,2,2 / b,3,0"]
)
def test_a_row_for_each_component_of_an_interval(read, rows):
    data = read(f"part,week,count / {rows}", component_column="part")
    assert (data.counts.tolist(), data.times.tolist(), data.unit) == ([14, 2, 4], [1, 2, 3], "week")
    assert split_by(data, "part").part([("a",)]).counts.tolist() == [9, 0, 4]


def test_reports_with_their_releases(read):
    reports = defect_reports(read(until="2024-02-01"))
    assert reports.column == "Affects Version/s"
    assert reports.releases == [("3.10",), ("3.1", "3.10"), ("3.1",), ()]
    assert (reports.days - date(2024, 1, 1).toordinal()).tolist() == [0, 3, 5, 8]
    np.testing.assert_array_equal(reports.severe, [1, 0, np.nan, 0])
    assert (reports.last_day, reports.last_day_stated) == (date(2024, 2, 1), True)
    assert (reports.first_day, reports.first_day_stated) == (date(2024, 1, 1), False)
    assert defect_reports(read(day_first=True)).stated_order == "day-first"
    with pytest.raises(InputError, match="release_column"):
        defect_reports(read("Created,Fix Version/s / 2024-01-01,2.0"))
    with pytest.raises(InputError, match="a row for each report"):
        defect_reports(read("date,count,version / 2024-01-01,4,a"))


def test_covariates_follow_their_rows(read):
    text = "T,FC,E / 0,0,0 / 1,9,0.5 / 2,4,-2 / 3,1,7"
    assert with_covariates(read(text), "e").covariates["E"].tolist() == [0.5, -2, 7]
    data = read(text, covariates=["E"], first=3, end=5)
    assert data.covariates["E"].tolist() == [-2, 7, 7]
    assert "not used" not in data.reading
    assert data.head(2).after(1).covariates["E"].tolist() == [7]
    timed = failure_data(gaps=[3, 4], covariates={"count": [5, 6]})
    assert (timed.kind, timed.covariates["count"].tolist()) == ("times", [5, 6])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("T,FC,E / 1,9,1 / 2,4,", {}, ":3: .*a blank is not a zero"),
        ("T,FC,E / 1,9,1 / 2,4,high", {}, ":3: .*not a number"),
        ("T,FC,F / 1,9,1", {}, 'no column is named "E"'),
        ("date,count,E / 2024-01-01,9,1 / 2024-01-02,4,2", {"per": "week"}, ":3: .*differ"),
        (
            "date,count,E / 2024-01-01,9,1 / 2024-01-02,4,2 / 2024-01-04,1,2",
            {},
            "interval 3 has no",
        ),
    ],
)
def test_covariates_are_never_guessed(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, covariates="E", **options)


def test_the_rows_that_were_cut_off_stay_at_hand(read):
    text = "gap / 3 / 4 / 5 / 6"
    assert read(text).whole is read(text, last=4).whole is None
    assert pickle.loads(pickle.dumps(read(text, first=2, last=3))).whole.times.tolist() == [
        4,
        9,
        15,
    ]
    assert read(text).head(2).whole.failures == read(until="2024-01-05").whole.failures == 4
    assert (
        failure_data(counts=[5, 3, 1], covariates={"E": [1, 2, 3]}, last=2).whole.covariates["E"][2]
        == 3
    )


def test_time_in_runs(read):
    for data in (
        read("runs between failures / 30 / 70"),
        read("time / 30 / 100", time_unit="runs"),
    ):
        assert (data.unit, data.end, data.calendar, data.has_hours) == ("run", 100, False, False)
        assert data.duration("500 runs") == data.duration("500 executions") == 500
        with pytest.raises(InputError, match="count time in runs"):
            data.duration("8 h")
    assert read("week,Executions,count / 1,50,4 / 2,20,1", column="hours=2").unit == "execution"
    assert read("run time,count / 50,4 / 20,1").unit is None
    with pytest.raises(InputError, match="do not count time in runs"):
        read("time (h) / 3", end="9 runs")


def test_a_window_tells_the_failures_that_it_cuts_off(read):
    assert read(since="2024-01-03", until="2024-01-05").cut_off == {"since": 1, "until": 2}
    assert read("count / 9 / 7 / 3 / 2", first=2, last=3).cut_off == {"first": 9, "last": 2}
    assert read(since="2023-01-01").cut_off == {}
