"""Made-up files in the shapes that users bring, and other tools' own files."""

import csv
from datetime import date
from pathlib import Path

import pytest

from predict.errors import InputError
from predict.failures.reading import read_failures

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize(
    ("name", "options", "kind", "failures", "end"),
    [
        ("semicolons.csv", {}, "times", 8, 100),
        ("total-row.csv", {}, "counts", 30, 8),
        ("cumulative.csv", {}, "counts", 30, 8),
        ("no-header.dat", {"kind": "gaps"}, "times", 10, 181),
        ("numbered-gaps.dat", {"kind": "gaps"}, "times", 10, 181),
        ("jira.csv", {}, "counts", 6, 19),
        ("github-utf16.json", {}, "counts", 5, 20),
        ("day-or-month.csv", {"day_first": True}, "counts", 5, 126),
        ("day-or-month.csv", {"month_first": True}, "counts", 5, 126),
        ("disagreeing.csv", {"column": "FT"}, "times", 5, 342),
    ],
)
def test_read(name, options, kind, failures, end):
    data = read_failures(SAMPLES / name, **options)
    assert (data.kind, data.failures, data.end, data.warnings) == (kind, failures, end, ())


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("no-header.dat", ":1: .*kind="),
        ("numbered-gaps.dat", ":2: .*kind="),
        ("disagreeing.csv", ":5: .*disagree in data row 4"),
        ("blank-count.csv", ":4: .*a blank is not a zero"),
        ("no-created-date.csv", ":1: .*no creation date"),
        ("day-or-month.csv", ":2: .*day_first=True .*month_first=True"),
    ],
)
def test_refused(name, message):
    with pytest.raises(InputError, match=name + message):
        read_failures(SAMPLES / name)


def test_values_and_account():
    times = read_failures(SAMPLES / "semicolons.csv").times
    assert times.tolist() == [2.5, 5, 9.25, 15, 24, 38, 60.5, 100]
    assert read_failures(SAMPLES / "cumulative.csv").counts.tolist() == [9, 7, 5, 4, 2, 2, 1, 0]
    assert read_failures(SAMPLES / "numbered-gaps.dat", kind="gaps").unit == "hour"
    assert "left out: 1 enhancement" in read_failures(SAMPLES / "github-utf16.json").reading
    jira = read_failures(SAMPLES / "jira.csv")
    assert (jira.start, jira.unit, jira.calendar) == (date(2024, 2, 1), "day", True)
    for part in ('"Created"', "6 of 9 rows", '1 story, 1 duplicate, 1 marked "cannot reproduce"'):
        assert part in jira.reading


@pytest.mark.parametrize(
    ("name", "options", "kind", "failures", "end"),
    [
        ("sfrat_model_data.csv", {}, "times", 136, 88682),
        ("sfrat_data2.csv", {}, "counts", 136, 88682),
        ("c-sfrat_ds1.csv", {}, "counts", 54, 17),
        ("c-sfrat_covariate_data.xlsx", {"sheet": "ds2"}, "counts", 38, 14),
        ("pysrat_sys1.csv", {}, "times", 136, 91208),
        ("pysrat_sys1g.csv", {}, "counts", 136, 96),
    ],
)
def test_other_tools(public_data, name, options, kind, failures, end):
    data = read_failures(public_data / "peer-files" / name, **options)
    assert (data.kind, data.failures, data.end) == (kind, failures, end)


def test_covariates_and_sheets(public_data):
    folder = public_data / "peer-files"
    assert 'not used: "E", "F", "C"' in read_failures(folder / "c-sfrat_ds1.csv").reading
    with pytest.raises(InputError, match=r'"DS1", "DS2".*with sheet'):
        read_failures(folder / "c-sfrat_covariate_data.xlsx")


def test_every_public_set(public_data):
    folder = public_data / "failures"
    for row in csv.DictReader((folder / "index.csv").read_text().splitlines()):
        end = row["end_of_observation"]
        data = read_failures(folder / f"{row['name']}.{row['kind']}.csv", end=end)
        assert (data.kind, data.failures) == (row["kind"], int(row["n_failures"]))
        assert (data.end, data.warnings) == (float(end), ())


def test_examples(examples):
    weekly = read_failures(examples / "weekly_counts.csv")
    assert (weekly.failures, weekly.end, weekly.unit, weekly.fixed[-1]) == (83, 624, "hour", 82)
    assert read_failures(examples / "tracker_export.csv").failures == 60 - 3 - 3 - 2
