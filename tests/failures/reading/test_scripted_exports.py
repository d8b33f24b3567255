"""Exports that a script or a spreadsheet has reshaped. All are made up."""

import json

import pytest

ISSUES = "https://example.org/team/app"


def labelled(*labels):
    rows = (f'{n},t{n},closed,2024-01-0{n},"{each}"' for n, each in enumerate(labels, 1))
    return " / ".join(["number,title,state,created_at,labels", *rows])


@pytest.mark.parametrize(
    ("key", "field"),
    [
        ("custom_fields", lambda value: {"id": 2, "name": "Resolution", "value": value}),
        ("custom_fields", lambda value: {"field": {"name": "Resolution"}, "value": value}),
        ("customFields", lambda value: {"name": "Resolution", "value": {"name": value}}),
    ],
)
def test_a_resolution_in_a_custom_field(read, key, field):
    reports = [
        {
            "id": day,
            "tracker": {"name": "Bug"},
            "created_on": f"2024-01-0{day}",
            key: [field(value), {"name": "created_on", "value": "1999-01-01"}, None],
        }
        for day, value in enumerate(["Fixed", "Duplicate", "Invalid", "Fixed", ""], 1)
    ]
    data = read(json.dumps({"issues": reports}), "data.json")
    assert (data.failures, data.end, data.doubts) == (3, 5, ())


def test_flattened_json(read):
    data = read(
        "key,fields.issuetype.name,fields.resolution.name,fields.created / A-1,Bug,Fixed,2024-01-01"
        " / A-2,Task,Done,2024-01-02 / A-3,Bug,Duplicate,2024-01-03 / A-4,Bug,,2024-01-06"
    )
    assert (data.failures, data.end, data.doubts) == (2, 6, ())


def test_numbered_columns_of_labels(read):
    text = (
        "number,state,created_at,labels[0].name,labels[1].name / 1,closed,2024-01-01,bug,ui"
        " / 2,open,2024-01-02,ui,bug / 3,open,2024-01-03,ui,"
    )
    assert "labels[0].name=bug" in read(text).doubts[0]
    assert read(text, only="labels[0].name=bug").failures == 2


@pytest.mark.parametrize(
    "written",
    [
        "|".join,
        repr,
        lambda names: json.dumps(names).replace('"', '""'),
        lambda names: repr([{"name": name, "description": "not a duplicate"} for name in names]),
        lambda names: "[" + ", ".join(f'Label(name=""{name}"")' for name in names) + "]",
    ],
)
def test_lists_of_labels(read, written):
    labels = [["ui", "bug"], ["enhancement", "ui"], ["bug", "duplicate"], ["bug", "p1"], []]
    text = labelled(*map(written, labels))
    assert read(text).failures == 3
    assert "--only labels=bug" in read(text).doubts[0]
    assert read(text, only="labels=bug").failures == 2
    assert read(text, severity="p1").failures == 1


def test_a_bar_may_be_part_of_a_component(read):
    text = "date,component / 2024-01-01,UI|Login / 2024-01-02,UI"
    assert read(text, only="component=UI").failures == 1


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("pull_request", ["False", "True", "False"]),
        ("pull_request", ["None", "{'url': 'x'}", "NaN"]),
        ("is_pull_request", ["0", "1", "0"]),
        ("html_url", [f"{ISSUES}/issues/1", f"{ISSUES}/pull/2", f"{ISSUES}/issues/3"]),
        ("url", [f"{ISSUES}/pull/11", f"{ISSUES}/pull/2", ""]),  # 11 is the fix of report 1
    ],
)
def test_pull_requests(read, name, cells):
    rows = (f"{n},2024-01-0{n},bug,{cell}" for n, cell in enumerate(cells, 1))
    data = read(" / ".join([f"number,created_at,labels,{name}", *rows]))
    assert (data.failures, data.end) == (2, 3)
    assert "left out: 1 pull request" in data.reading
    assert "--keep" not in data.reading  # no rule counts them


def test_rows_that_excel_quoted_whole(read):
    data = read(
        "Id,Type,Summary,Created / 1,Bug,slow start,2024-01-01"
        ' / "2,Task,""rename """"Save"""", again"",2024-01-02" / 3,Bug,no icon,2024-01-03'
        ' / "4,Bug,""the """"Quit"""" key hangs"",2024-01-07"'
    )
    assert (data.failures, data.end, data.doubts) == (3, 7, ())


def test_a_quoted_footnote_is_no_row(read):
    data = read('week,count,note / 1,4,"a, b" / 2,3, / "Exported by the test team, Bonn, 2024"')
    assert (data.failures, data.end) == (7, 2)


@pytest.mark.parametrize(("untyped", "told"), [("Issue", 'of type "Issue"'), ("", "of no type")])
def test_plain_issues_beside_tasks(read, untyped, told):
    text = (
        f"ID,Work Item Type,State,Created Date,Tags / 1,{untyped},Done,2024-01-01,{{}}"
        f" / 2,Task,Done,2024-01-02, / 3,{untyped},To Do,2024-01-03,"
    )
    (doubt,) = read(text.format("")).doubts
    assert f"Reports {told} counted as failures" in doubt
    (doubt,) = read(text.format("bug")).doubts
    assert "--only Tags=bug" in doubt
    data = read(text.format("bug"), only="Tags=bug")
    assert (data.failures, data.doubts) == (1, ())


@pytest.mark.parametrize(
    ("status", "doubts"), [("Duplicate of #1", 1), ("Done - not a bug", 1), ("Hardware test", 0)]
)
def test_a_status_that_hints_at_no_defect(read, status, doubts):
    data = read(f"id,type,status,created / 1,Bug,Closed,2024-01-01 / 2,Bug,{status},2024-01-02")
    assert (data.failures, len(data.doubts)) == (2, doubts)


def test_a_column_that_names_only_defects_sorts_nothing(read):
    data = read("date,queue / 2024-01-01,Pump (Bugs) / 2024-01-02,Valve (Bugs)")
    assert data.doubts == ()


@pytest.mark.parametrize(("name", "doubts"), [("Class Name", 1), ("module", 1), ("Weekday", 0)])
def test_counts_for_parts_of_the_software(read, name, doubts):
    data = read(f"{name};Number of Bugs / Mon;3 / Tue;0 / Wed;7 / Thu;1")
    assert ["name parts of the software" in doubt for doubt in data.doubts] == [True] * doubts


def test_the_advice_for_casre_keeps_the_lengths(read, refusal):
    text = "Hours / 1\t4\t0.5\t1 / 2\t0\t2\t0 / 3\t3\t1.5\t1 / 4\t1\t6\t1"
    assert "--column" not in refusal(text)
    data = read(text, kind="counts")
    assert (data.failures, data.end) == (8, 10)


def test_a_nul_after_a_digit_is_placed(refusal):
    assert "line 3 holds a NUL" in refusal("key,date / P-1,2024-01-01 / P-2\0,2024-01-02")
