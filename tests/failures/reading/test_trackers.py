"""Made-up exports in the layout of each tracker, and dated counts."""

import json
from datetime import date

import pytest

EXPORTS = {
    "jira": "Summary,Issue key,Issue Type,Resolution,Created,Resolved,Labels,Labels / "
    "Total,P-1,Bug,Done,01/Mar/24 9:40 AM,05/Mar/24 9:00 AM,, / "
    "b,P-2,Bug,Won't Do,05/Mar/24 12:01 AM,,, / c,P-3,Sub-task,,09/Mar/24 1:00 PM,,, / "
    "d,P-4,Bug,,09/Mar/24 1:00 PM,,ui,hardware / b,P-2,Bug,Done,05/Mar/24 12:01 AM,,,",
    "gitlab": "Title,Issue ID,State,Due Date,Created At (UTC),Closed At (UTC),Labels,Time Spent / "
    'a,1,Closed,2024-04-01,2024-03-01 10:00:00,2024-03-05 08:00:00,"type::bug,ui",0 / '
    "b,2,Open,,2024-03-05 23:59:59,,type::bug,60 / c,3,Open,,2024-03-09 10:00:00,,type::feature,0",
    "bugzilla": '"Bug ID","Hardware","Severity","Resolution","Opened","Changed" / '
    '1,"All","major","FIXED","2024-03-01 10:00:00","2024-04-01 10:00:00" / '
    '2,"Hardware","minor"," ---","2024-03-05 10:00:00","2024-04-01 10:00:00" / '
    '3,"All","enhancement"," ---","2024-03-09 10:00:00","2024-04-01 10:00:00" / '
    '4,"All","major","WORKSFORME","2024-03-09 10:00:00","2024-04-01 10:00:00"',
    "bugzilla fields": "bug_id,resolution,opendate,changeddate / 1,FIXED,2024-03-01 10:00:00, / "
    "2,WONTFIX,2024-03-05 10:00:00, / 3,INVALID,2024-03-09 10:00:00,",
    "azure": "ID,Work Item Type,Title,State,Reason,Created Date,Changed Date / "
    "1,Bug,a,Review,Verified,3/1/2024 9:05:00 AM,3/25/2024 9:05:00 AM / "
    "2,Bug,b,New,New,3/5/2024 4:05:00\u202fPM,3/5/2024 4:05:00 PM / "
    "3,Bug,c,Closed,As Designed,3/9/2024 9:05:00 AM, / 4,User Story,d,New,New,3/9/2024 9:05:00 AM,",
    "redmine": "#,Tracker,Status,Subject,Start date,Created,Updated / "
    "1,Bug,Closed,a,01/01/2024,03/01/2024 09:05 AM,03/25/2024 09:05 AM / "
    "2,Bug,New,b,01/02/2024,03/05/2024 09:05 PM, / 3,Feature,New,c,,03/09/2024 09:05 AM, / "
    "4,Bug,Rejected,d,,03/09/2024 09:05 AM,",
    "redmine in German": "#;Tracker;Status;Thema;Angelegt / 1;Fehler;Neu;a;01.03.2024 09:05 / "
    "2;Fehler;Neu;b;05.03.2024 09:05 / 3;Fehler;Abgewiesen;c;09.03.2024 09:05",
    "gh": json.dumps(
        [
            {"createdAt": "2024-03-09T01:00:00Z", "stateReason": "DUPLICATE", "labels": []},
            {"createdAt": "2024-03-05T01:00:00Z", "closedAt": "0001-01-01T00:00:00Z", "labels": []},
            {"createdAt": "2024-03-01T01:00:00Z", "closedAt": "2024-03-05T01:00:00Z", "labels": []},
        ]
    ),
    "gh api, two pages": '[{"created_at": "2024-03-09T01:00:00Z", "pull_request": {"url": "x"}}]'
    '[{"created_at": "2024-03-05T01:00:00Z"}, {"created_at": "2024-03-01T01:00:00Z"}]',
    "jira api": json.dumps(
        {
            "total": 3,
            "issues": [
                {"key": day, "fields": {"created": day, "issuetype": {"name": kind}}}
                for day, kind in [
                    ("2024-03-01T23:00:00.000-0800", "Bug"),
                    ("2024-03-05T00:10:00.000+0100", "Bug"),
                    ("2024-03-09T00:10:00.000+0100", "Epic"),
                ]
            ],
        }
    ),
    "json lines": '{"date": "2024-03-01"} / {"date": "2024-03-05"}',
    "log": "Date,Time,What / 2024-03-01,10:15,crash / 2024-03-05,9:00,hang",
    "own fields": "Issue key,Summary,Created,Errors,Time / P-1,a,2024-03-01,500,2 / "
    "P-2,b,2024-03-05,404,4",
    "labels": 'created,labels / 2024-03-01,\N{BUG} bug / 2024-03-05,"bug,question" / '
    "2024-03-09,\N{SPARKLES} Enhancement / 2024-03-09,area/hardware",
    "two dates": "Datum,Created / 2024-04-01,2024-03-01 / 2024-04-01,2024-03-05",
    "no header": "1 Mar 2024 / 5 Mar 2024",
    "times that are dates": "time / 2024-03-05 10:00 / 2024-03-01 11:00",
}
REPORTS = (
    "Issue key,Issue Type,Priority,Resolution,Created / P-1,Bug,High,,2024-01-30 / "
    "P-2,Bug,Low,Duplicate,2024-01-31 / P-3,Story,Low,,2024-02-01 / P-4,Bug,Low,,2024-02-06 / "
    "P-5,Bug,Highest,,2024-02-06 / P-6,Bug,,,2024-02-15"
)


@pytest.mark.parametrize("name", EXPORTS)
def test_exports(read, name):
    data = read(EXPORTS[name])
    assert (data.start, data.counts.tolist()) == (date(2024, 3, 1), [1, 0, 0, 0, 1])
    untyped = name in ("gh", "own fields")
    assert ["no type or label" in doubt for doubt in data.warnings] == [True] * untyped
    if name in ("jira", "gitlab", "gh"):
        assert data.fixed.tolist() == [0, 0, 0, 0, 1]


@pytest.mark.parametrize(
    "text",
    [
        "ID,Work Item Type,Title,Assigned To,State,Tags / 1,Bug,a,,New, / 2,Bug,b,,New,",
        "#,Tracker,Status,Subject,Updated,Start date / 1,Bug,New,a,03/25/2024,03/20/2024",
        '[{"number": 1, "title": "a", "updatedAt": "2024-03-01T01:00:00Z"}]',
    ],
)
@pytest.mark.parametrize("kind", [None, "dates"])
def test_no_other_date_stands_in_for_the_creation(refusal, text, kind):
    assert "no creation date" in refusal(text, kind=kind)


@pytest.mark.parametrize(
    ("options", "ends", "counts"),
    [
        ({"per": "week"}, [7, 14, 17], [1, 2, 1]),
        ({"per": "month"}, [2, 17], [1, 3]),
        ({"per": "month", "since": "2024-01-01", "end": "2024-03-31"}, [31, 60, 91], [1, 3, 0]),
        ({"per": "month", "since": date(2024, 2, 1), "until": "10 Feb 2024"}, [10], [2]),
        ({"per": "month", "end": 30}, [2, 17, 30], [1, 3, 0]),
        ({"per": "month", "kind": "counts"}, [2, 17], [1, 3]),
        ({"per": "month", "keep": "duplicates"}, [2, 17], [2, 3]),
        ({"per": "month", "keep": "all"}, [2, 17], [2, 4]),
        ({"per": "month", "severity": "high,highest"}, [2, 8], [1, 1]),
        ({"per": "month", "leave_out": "priority=Low,Highest"}, [2, 17], [1, 1]),
        ({"per": "month", "only": {"Issue key": "P-1,P-5"}}, [2, 8], [1, 1]),
        ({"per": "week", "hours_per_day": 8}, [56, 112, 136], [1, 2, 1]),
        ({"per": "week", "hours_per_interval": 35}, [35, 70, 85], [1, 2, 1]),
        ({"per": "week", "first": 2, "last": 2}, [7], [2]),
        ({"since": "2025-01-01", "end": "2025-01-02"}, [1, 2], [0, 0]),
    ],
)
def test_options(read, options, ends, counts):
    data = read(REPORTS, **options)
    assert (data.times.tolist(), data.counts.tolist()) == (ends, counts)


def test_the_calendar_survives_test_hours_and_first(read):
    data = read(REPORTS, per="week", hours_per_day=8, first=2)
    assert (data.unit, data.calendar) == ("hour", False)
    assert (data.start, data.days.tolist()) == (date(2024, 2, 6), [7, 10])


@pytest.mark.parametrize(
    ("options", "part"),
    [
        ({"end": "2024-02-10"}, "data.csv:7"),
        ({"end": "03/04/2024"}, "--day-first"),
        ({"end": "2024-02-31"}, "not a date"),
        ({"end": "2199-01-01"}, "100 years"),
        ({"since": "2025-01-01"}, "4 rows before --since"),
        ({"time_unit": "hours"}, "--time-unit"),
        ({"severe": "Blocker"}, '"High", "Low"'),
        ({"keep": "duplicats"}, 'Did you mean "duplicates"'),
        ({"only": "Priority"}, "COLUMN=VALUE"),
        ({"only": "Priority=Top"}, "no row has"),
        ({"day_first": True, "month_first": True}, "one of them"),
    ],
)
def test_refused(refusal, options, part):
    assert part in refusal(REPORTS, **options)


def test_severe_share(read):
    assert read(REPORTS).severe_share is None
    data = read(REPORTS, severe=["Highest", "high"])
    assert data.severe_share == 2 / 3
    assert "severe (Highest, high): 2 of 3, 1 unrated" in data.reading
    ranked = "time,severity / 1,1 - Critical / 2,3 - Medium / 3,2 - High / 4,4 - Low"
    assert read(ranked).severe_share == 1 / 4
    assert read(ranked, severe="1,2").severe_share == 2 / 4
    assert read(ranked, last=2).severe_share == 1 / 2
    assert read("time,severity / 1,1 / 2,3").severe_share is None
    assert read("time,severity / 1,critical / 2,odd").severe_share is None
    assert (
        read('date,labels / 2024-01-01,"ui,crash" / 2024-01-02,', severe="crash").severe_share
        == 0.5
    )


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (json.dumps([{"createdAt": "2024-03-01T01:00:00Z"}] * 30), "--limit"),
        ("Issue key,Created" + "".join(f" / P-{n},2024-03-01" for n in range(1000)), "Jira"),
        ('{"total_count": 90, "issues": [{"created_on": "2024-03-01"}]}', "1 of 90"),
        ("state,createdAt / OPEN,2024-03-01 / OPEN,2024-03-02", "--state all"),
        ("stateReason,createdAt / NOT_PLANNED,2024-03-01", "not planned"),
        ("Issue Type,Created / Bug,2024-03-01 / Purchase,2024-03-01", '"Purchase"'),
        ("labels,created / bug,2024-03-01 / ,2024-03-01", "--only labels=bug"),
        ("date / 2014-03-01 / 2024-03-02 / 2024-03-03 / 2024-03-09", ":2: 2014-03-01"),
    ],
    ids=range(8),
)
def test_doubts_are_warned_of(read, text, part):
    (warning,) = read(text).warnings
    assert part in warning


@pytest.mark.parametrize(
    ("text", "options", "start", "ends", "counts"),
    [
        (
            "date,count / 2024-01-01,4 / 2024-01-02,2 / 2024-01-04,1",
            {},
            1,
            [1, 2, 3, 4],
            [4, 2, 0, 1],
        ),
        ("Week,count / 2024-01-08,2 / 2024-01-01,4", {}, 1, [7, 14], [4, 2]),
        ("Week,count / 2024-W01,4 / 2024-W02,2", {"end": "2024-01-10"}, 1, [7, 10], [4, 2]),
        ("Week ending,CFC / 2024-01-08,4 / 2024-01-15,6", {}, 2, [7, 14], [4, 2]),
        ("Month,count / 2024-01,4 / 2024-02,2", {}, 1, [31, 60], [4, 2]),
        ("date,count / 2024-01-31,4 / 2024-02-29,2", {}, 1, [31, 60], [4, 2]),
        (
            "start,end,count / 2024-01-03,2024-01-09,4 / 2024-01-10,2024-01-12,2",
            {},
            3,
            [7, 10],
            [4, 2],
        ),
        ("date,CFC / 2024-01-09,4 / 2024-01-19,6", {"since": "2024-01-01"}, 1, [9, 19], [4, 2]),
        (
            "date,hours,count / 2024-01-01,8,4 / 2024-01-02,6,2 / 2024-01-05,7,1",
            {},
            1,
            [8, 14, 21],
            [4, 2, 1],
        ),
    ],
)
def test_counts_by_date(read, text, options, start, ends, counts):
    data = read(text, **options)
    assert (data.start, data.times.tolist()) == (date(2024, 1, start), ends)
    assert data.counts.tolist() == counts


def test_counts_by_date_that_need_settling(refusal):
    assert "--since" in refusal("date,count / 2024-01-09,4 / 2024-01-19,6")
    weekly = "Week,count / 2024-01-22,4 / 2024-01-29,2"
    assert "--per" in refusal(weekly, per="month")
    assert "between two periods" in refusal(weekly, since="2024-01-24")


def test_a_working_days_hours_on_idle_weekends_are_a_warning(read):
    weekdays = "date / " + " / ".join(f"2024-01-{day:02}" for day in (*range(1, 6), *range(8, 13)))
    (warning,) = read(weekdays, hours_per_day=8, per="week").warnings
    assert "give 5.71" in warning
    assert not read(weekdays, hours_per_day=5.71).warnings
    assert not read(weekdays + " / 2024-01-13", hours_per_day=8).warnings


def test_asking_for_counts_of_reports(read):
    data = read("ID,State,Created,End / 7,Closed,2024-01-01,4 / 9,Open,2024-01-02,6", kind="counts")
    assert data.counts.tolist() == [1, 1]
