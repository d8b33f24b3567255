import numpy as np
import pytest

from predict.errors import InputError
from predict.failures.reading import failure_data


@pytest.mark.parametrize(
    ("text", "options", "unit"),
    [
        ("time / 3 / 33 / 146", {}, None),
        ("Failure Times / 3 / 33 / 146", {}, None),
        ("Time (h) / 3 / 33 / 146", {}, "hour"),
        ("Time(s) / 3 / 33 / 146", {}, "second"),
        ("Hour(s) / 3 / 33 / 146", {"kind": "times"}, "hour"),
        ("time_minutes / 3 / 33 / 146", {}, "minute"),
        ("Time in days / 3 / 33 / 146", {}, "day"),
        ("time [CPU s] / 3 / 33 / 146", {}, "second"),
        ("time (1000 h) / 3 / 33 / 146", {}, None),
        ("time / hours / 3 / 33 / 146", {}, "hour"),
        ("Unit: hours / time / 3 / 33 / 146", {}, "hour"),
        ("Week 3 results / time / 3 / 33 / 146", {}, None),
        ("y / 3 / 33 / 146", {"kind": "times"}, None),
        ("time / 3 h / 33 h / 146h", {}, "hour"),
        ("time / 180 min / 33 h / 146 h", {}, "hour"),
        ("time / 3:00:00 / 33:00:00 / 146:00:00", {}, "hour"),
        ("time (h:mm) / 3:00 / 33:00 / 146:00", {}, "hour"),
        ("time / 0:00:03 / 0:00:33 / 0:02:26", {"time_unit": "s"}, "second"),
        ("TBF / 3 / 30 / 113", {}, None),
        ("time / 3 / 30 / 113", {"kind": "gaps"}, None),
        ("Time (since last failure) / 3 / 30 / 113", {}, None),
        ("gap,time / ,3 / 30,33 / 113,146", {}, None),
        ("gap (min),time (h) / 180,3 / 1800,33 / 6780,146", {}, "hour"),
        ("Failure,Time / 101,3 / 102,33 / 105,146", {}, None),
        ("Failure #,Time / 1,3 / 2,33 / 3,146", {}, None),
        ("Failures,Time / 1,3 / 2,33 / 3,146", {}, None),
        ("Failure,Hours / 1,3 / 2,33 / 3,146", {"kind": "times"}, "hour"),
        ("Failure,Time / crash,3 / hang,33 / crash,146", {}, None),
        ("Time,Cumulative failures / 3,1 / 33,2 / 146,3", {}, None),
        ("date,time / 2024-01-01,3 / 2024-01-02,33 / 2024-01-09,146", {}, None),
        ("a,b / 7,3 / 2,33 / 9,146", {"column": "B", "kind": "times"}, None),
        ("a,b / 7,3 / 2,30 / 9,113", {"column": {"gap": "2"}}, None),
        ("1 3 / 2 30 / 3 113", {"kind": "gaps"}, None),
        ("1,3 / 2,33 / 3,146", {"kind": "times"}, None),
        ("id,gap / 1,3 / 2,30 / 3,113 / MTBF,48.7", {}, None),
        ("id,gap / 1,3 / 2,30 / 3,113 / ,146", {}, None),
        ("rig,time / A,3 / A,33 / B,5 / A,146 / B,900", {"only": "rig=a"}, None),
        ("gap,cause / 3, / 10,hardware / 20,software / 113,", {}, None),
        ("[3, 33, 146]", {"kind": "times"}, None),
        ('{"unit": "h", "gaps": [3, 30, 113]}', {}, "hour"),
        ("Hours / 1 3 / 2 30 / 3 113", {"kind": "gaps"}, "hour"),
    ],
)
def test_times(read, text, options, unit):
    data = read(text, **options)
    assert data.times.tolist() == pytest.approx([3, 33, 146])
    assert (data.kind, data.end, data.unit, data.calendar) == ("times", 146, unit, unit == "day")


@pytest.mark.parametrize(
    "text",
    [
        "time,fault,indicator / 3,0,1 / 30,0,1 / 67,0,0",
        "time,fault,type / 3,0,1 / 30,0,1 / 67,0,0",
        "time,event / 3,failure / 33,failure / 100,end",
        "time,failure / 3,1 / 33,1 / 100,0",
        "time,censored / 3, / 33, / 100,x",
        "id,time / 1,3 / 2,33 / End of test,100",
        "time,note / 3,crash / 33, / 100,no failure",
        '{"times": [3, 33], "end": 100}',
    ],
)
def test_end_stated_in_the_file(read, text):
    data = read(text)
    assert (data.times.tolist(), data.end) == ([3, 33], 100)


@pytest.mark.parametrize(
    ("text", "options", "ends", "unit"),
    [
        ("count / 9 / 0 / 5", {}, [1, 2, 3], None),
        ("Failure(s) / 9 / 0 / 5", {}, [1, 2, 3], None),
        ("Failures per week / 9 / 0 / 5", {}, [1, 2, 3], "week"),
        ("end,count / 10,9 / 15,0 / 40,5", {}, [10, 15, 40], None),
        ("end,count / 0,0 / 10,9 / 15,0 / 40,5", {}, [10, 15, 40], None),
        ("length (h),count / 10,9 / 5,0 / 25,5", {}, [10, 15, 40], "hour"),
        ("time,failures / 10,9 / 15,0 / 40,5", {}, [10, 15, 40], None),
        ("time,fault / 10,9 / 5,0 / 25,5", {}, [10, 15, 40], None),
        ("time,fault / 10,9 / 15,0 / 40,5", {"column": "end=time"}, [10, 15, 40], None),
        ("time,fault,indicator / 10,8,1 / 5,0,0 / 25,5,0", {}, [10, 15, 40], None),
        ("start,end,count / 100,110,9 / 110,115,0 / 115,140,5", {}, [10, 15, 40], None),
        ("start,end,count / 1,7,9 / 8,14,0 / 15,21,5", {}, [7, 14, 21], None),
        ("Week,Defects / 23,9 / 24,0 / 25,5", {}, [1, 2, 3], "week"),
        ("Week,Defects / 0,9 / 1,0 / 2,5", {}, [1, 2, 3], "week"),
        ("Day,Defects / 7,9 / 14,0 / 21,5", {}, [7, 14, 21], "day"),
        ("Week,Bugs / W09,9 / W10,0 / W11,5", {}, [1, 2, 3], "week"),
        ("Month,Bugs / Dec-23,9 / Jan-24,0 / Feb-24,5", {}, [1, 2, 3], "month"),
        ("Week,Opened,Closed / 1,9,2 / 2,0,4 / 3,5,1", {}, [1, 2, 3], "week"),
        ("Week,Failures (cumulative) / 1,9 / 2,9 / 3,14", {}, [1, 2, 3], "week"),
        ("Week,Failures (planned),Failures / 1,4,9 / 2,4,0 / 3,4,5", {}, [1, 2, 3], "week"),
        ("Week,Failures / 1,9 / 2,9 / 3,14", {"kind": "cumulative"}, [1, 2, 3], "week"),
        ("Week,Test hours,Failures / 1,10,9 / 2,5,0 / 3,25,5", {}, [10, 15, 40], "hour"),
        ("Week,Cumulative hours,Failures / 1,10,9 / 2,15,0 / 3,40,5", {}, [10, 15, 40], "hour"),
        ("Week,hours,Failures / 1,10,7 / 2,0,2 / 3,5,0 / 4,25,5", {}, [10, 15, 40], "hour"),
        ("Week,Failures / 1,9 / 2,0 / 3,5", {"hours_per_interval": 40}, [40, 80, 120], "hour"),
        ("count / 9 / 0 / 5", {"hours_per_interval": "10,5,25"}, [10, 15, 40], "hour"),
        ("Week,Failures / 1,9 / 2,0 / 3,5", {"hours_per_day": "2 h"}, [14, 28, 42], "hour"),
        ("Hours / 1 9 10 1 / 2 0 5 1 / 3 5 25 1", {"kind": "counts"}, [10, 15, 40], "hour"),
        ("Interval,Failures / 0-10,9 / 10-15,0 / 15-40,5", {}, [10, 15, 40], None),
        ("Week #,# of Defects,Cum. Defects / 1,9,9 / 2,0,9 / 3,5,14", {}, [1, 2, 3], "week"),
        ("Week,Total failures / 202451,9 / 202452,0 / 202501,5", {}, [1, 2, 3], "week"),
        ("Month,Total bugs / 12,9 / 1,9 / 2,14", {"kind": "cumulative"}, [1, 2, 3], "month"),
        ("Date,Issues / 2024-01-01,9 / 2024-01-02,0 / 2024-01-03,5", {}, [1, 2, 3], "day"),
        ("Date,Opened / 2024-01-01,9 / 2024-01-02,0 / 2024-01-03,5", {}, [1, 2, 3], "day"),
        ("Stand,count / 2024-01-01,9 / 2024-01-08,0 / 2024-01-15,5", {}, [7, 14, 21], "day"),
        ("2024-01-01,9 / 2024-01-08,0 / 2024-01-15,5", {"kind": "counts"}, [7, 14, 21], "day"),
        ("end,date,count / 1,2024-01-01,9 / 2,2024-01-02,0 / 3,2024-01-03,5", {}, [1, 2, 3], None),
        ("end,count / 1,9 / 2,0, / 3,5", {}, [1, 2, 3], None),
        ("1 9 / 2 0 / 3 5", {"kind": "counts"}, [1, 2, 3], None),
        ("Woche;Fehler / 1;9 / 2;0 / 3;5 / Summe;14", {"kind": "counts"}, [1, 2, 3], None),
        ("p,T,FC / a,1,9 / b,1,1 / a,2,0 / b,2,1 / a,3,5", {"only": "p=a"}, [1, 2, 3], None),
    ],
)
def test_counts(read, text, options, ends, unit):
    data = read(text, **options)
    assert (data.kind, data.counts.tolist(), data.times.tolist()) == ("counts", [9, 0, 5], ends)
    assert (data.end, data.unit) == (ends[-1], unit)
    assert data.calendar == (unit in ("day", "week", "month"))


@pytest.mark.parametrize(
    ("text", "options", "parts"),
    [
        ("time / 3 / -1", {}, (":3:", "negative")),
        ("time / 3 / 30 / 12", {}, (":4:", "--kind gaps")),
        ("time / 3 / 30", {"end": 20}, (":3:", "before the last failure")),
        ("time / 3 / 30", {"end": "8h"}, ("--time-unit",)),
        ("time / 3 / 30", {"end": "2024-01-01"}, ("is for dates",)),
        ("time / 3 / 30", {"per": "week"}, ("--per",)),
        ("time / 3 / 30", {"first": 3}, ("--first 3", "2 rows")),
        ("time / 3 / 30", {"first": 2, "last": 1}, ("is after --last",)),
        ("time / 3 / 30", {"last": 1, "end": 40}, ("--last 1",)),
        ("time / 3 / 30", {"column": "tiem"}, ('Did you mean "time"',)),
        ("time (s) / 3 / 30", {"time_unit": "h"}, ("seconds", "hours")),
        ("time / 1:30 / 2:45", {}, (":2:", "h:mm:ss")),
        ("time / 3 / 30 min", {}, (":2:", "no unit")),
        ("time / 5% / 10%", {}, (":2:", "share")),
        ("time / 1e400", {}, (":2:", "not a number")),
        ("time / 0 / 0", {}, ("--end",)),
        ("time\n0", {}, ("--end",)),
        ("time,time / 1,2 / 3,5", {}, ("--column time=",)),
        ("Time to failure / 3 / 30", {}, ("--kind",)),
        ("Failure,Hours / 1,3 / 2,30 / 3,12", {}, ("--kind",)),
        ("id,date / 7,2024-01-01 / 9,2024-01-02", {"kind": "times"}, ("--column",)),
        ("[3, null, 9]", {"kind": "gaps"}, ("record 2", "missing")),
        ("time,event / 3,1 / 9,", {}, (":3:", "blank")),
        ("end,count / 1,9 / 2,3", {"end": 1.5}, (":3:", "before the last interval")),
        ("end,count / 1,9 / 1,3", {}, (":3:", "no length")),
        ("T,CFC / 1,9 / 2,8", {}, (":3:", "cannot fall")),
        ("T,FC,CFC / 1,9,9 / 2,3,13", {}, (":3:", "disagree")),
        ("start,end,count / 0,5,1 / 7,9,1", {}, (":3:", "does not start")),
        ("time,fault / 1,9 / 2,3 / 3,1", {}, ("--column end=time", "length=time")),
        ("hours,count / 40,9 / 80,3 / 120,1", {}, ("--column hours=", "--column end=")),
        ("Stunden,count / 40,9 / 80,3 / 120,1", {}, ("--column end=",)),
        ("count / 9 /  / 3 / 2", {}, (":4:", "a blank is not a zero")),
        ("count / 9 / 7 / 3 / 2 / 21", {}, (":6:", "--last 4")),
        ("Week,count / 3,9 / 2,3", {}, (":3:", "Sort the rows")),
        ("Month,count / March,9 / February,3", {}, (":3:", "oldest first")),
        ("Week,Total defects / 1,6 / 2,8", {}, ("--kind counts", "--kind cumulative")),
        ("date,Stück / 2024-01-01,6 / 2024-01-02,2", {}, ("--kind dates", "--column count=")),
        ("time / 3 / 1.125", {}, (":3:", "--decimal")),
        ("gap,note / 4, / ,crash on a cold start", {}, (":3:", "missing")),
        ("Week,count / 1,9", {"hours_per_interval": 40, "end": "2 weeks"}, ("test hours",)),
        ("count / 9 / 7 / 3", {"hours_per_interval": "1,2"}, ("2 values", "3 intervals")),
        ("count / 9 / 7 / 3", {"hours_per_day": 8}, ("--time-unit days",)),
    ],
)
def test_refused(refusal, text, options, parts):
    message = refusal(text, **options)
    assert all(part in message for part in parts), message


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("Week,Failures / 1,9 / 2,16 / 3,21 / 4,25 / 5,27", "--kind cumulative"),
        ("Week,Failures / 1,9 / 2,7 / 3,1 / 5,2", "skips to 5"),
        ("end,count / 2019,9 / 2020,7 / 2021,1", "--column period="),
        ("gap / 3 / 4 / 9 / 14 / 30", "--last 4"),
        ("gap / 3 /  / 9 / 14", "the row above is empty"),
        ("id,gap / 1,3 / 2,9 / Longest,9", "not numbered"),
        ("End of test: 500 / time / 3 / 9", "--end"),
        ("time,status / 3,1 / 9,1 / 12,0", "--column indicator="),
        ("time,qty / 10,5 / 20,3", "--column count="),
        ("date,hours,note / 2024-01-01,12.5,a / 2024-01-03,30,b", "--column time="),
        ("effort,count / 4,9 / 2,7 / 3,1", "--column length="),
    ],
)
def test_doubts_are_warned_of(read, text, part):
    (warning,) = read(text).warnings
    assert part in warning


def test_first_last_and_end(read):
    text = "time (h) / 3 / 10 / 30 / 70"
    data = read(text, first=2, last=3)
    assert (data.times.tolist(), data.end, data.first_row) == ([7, 27], 27, 2)
    assert read(text, first=3, end="4 days").end == 96 - 10
    data = read("end,count,fixed / 2,9,4 / 5,7,6 / 9,1,5", first=2, end=12)
    assert (data.times.tolist(), data.counts.tolist()) == ([3, 7, 10], [7, 1, 0])
    assert data.fixed.tolist() == [6, 11, 11]


def test_no_failures_is_valid_with_an_end(read):
    for data in (read("time", end=50), read("end,count", end=50), failure_data(gaps=[], end=50)):
        assert (data.failures, data.end) == (0, 50)


def test_place_of_a_fractional_count(read):
    assert read("end,count / 1,9 / 2,2.5").fractional_at.endswith("data.csv:3")
    assert read("end,count / 1,2.5 / 2,9", first=2).fractional_at is None


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("count,fixed / 9,4 / 7,6 / 1,5", [4, 10, 15]),
        ("count,fixed / 9,4 / 7,10 / 1,15", [4, 10, 15]),
        ("count,cumulative fixed / 9,1 / 7,2 / 1,3", [1, 2, 3]),
        ("time,fixed / 3,yes / 9,no / 20,yes", [1, 1, 2]),
        ("time,fixed / 3,10 / 9,9 / 20,", [0, 1, 2]),
        ("time,fixed / 3,0 / 9,2 / 20,3", [0, 2, 3]),
    ],
)
def test_fixes(read, text, fixed):
    assert read(text).fixed.tolist() == fixed


def test_unusable_fixes_warn_unless_asked_for(read, refusal):
    text = "count,fixed / 9,4 / 7,soon"
    assert read(text).fixed is None
    assert '"soon" is not a number' in read(text).warnings[0]
    assert ":3:" in refusal(text, column="fixed=fixed")


def test_values_in_memory():
    assert failure_data(gaps=np.array([3, 30, 113])).times.tolist() == [3, 33, 146]
    assert failure_data(times=(t for t in (3, 9)), unit="min", end="1 h").end == 60
    data = failure_data(counts=[1, 2, 3], lengths=[2, 2, 1], fixed=[1, 1, 1], end=8)
    assert (data.times.tolist(), data.counts.tolist()) == ([2, 4, 5, 8], [1, 2, 3, 0])
    assert (data.fixed.tolist(), data.warnings) == ([1, 1, 1, 1], ())
    days = np.array(["2024-01-03", "2024-01-01"], dtype="datetime64[ns]")
    assert failure_data(dates=days).counts.tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, "exactly one"),
        ({"times": [1], "counts": [1]}, "exactly one"),
        ({"times": [1], "ends": [1]}, "Give counts"),
        ({"times": 3}, "a list"),
        ({"times": np.ones((2, 2))}, "a flat list"),
        ({"times": [3, 1]}, "row 2"),
        ({"gaps": [1, float("nan")]}, "row 2.*missing"),
        ({"gaps": [1, float("inf")]}, "row 2"),
        ({"gaps": [True]}, "row 1"),
        ({"counts": [1, 2], "ends": [1]}, "differ in length"),
        ({"counts": [1, 2], "fixed": [2, 1]}, "cannot fall"),
        ({"times": [1], "unit": "m"}, "unknown time unit"),
    ],
)
def test_values_in_memory_are_checked(values, message):
    with pytest.raises(InputError, match=message):
        failure_data(**values)


def test_durations_in_the_unit_of_the_data():
    data = failure_data(times=[1], unit="minutes")
    assert (data.duration("8h"), data.duration("7"), data.hours_per_unit()) == (480, 7, 1 / 60)
    unknown = failure_data(times=[1])
    assert unknown.duration(7.5) == 7.5
    with pytest.raises(InputError, match=r'--mission "8h" needs the unit.*time_unit'):
        unknown.duration("8h", "--mission")
    with pytest.raises(InputError, match=r"--mission: .*not a duration"):
        data.duration("long", "--mission")


@pytest.mark.parametrize(
    "times",
    [
        "1709500000 / 1709600000 / 1710500000",
        "20240301 / 20240305 / 20240402",
        "5010 / 5025 / 5070 / 5200",
    ],
)
def test_a_clock_that_ran_before_the_test_is_a_warning(read, times):
    (warning,) = read(f"time / {times}").warnings
    assert "counts as testing without a failure" in warning
    assert not read(f"time / {times}", first=2).warnings


def test_a_first_failure_that_is_late_by_chance_is_no_warning(read):
    assert not read("time / 60 / 75 / 90 / 100").warnings
