"""Each option that the reader advises is followed here, and gives the right data."""

import ast
import re
import shlex
from pathlib import Path

import pytest
import typer
from openpyxl import Workbook

import predict
from predict.cli.failure_options import reads_failures
from predict.errors import InputError
from predict.names import options_as_flags

SAMPLES = Path(__file__).parent / "samples"
DAYS = [f"2024-01-{day:02}" for day in range(1, 32)]
WEEKDAYS = [day for index, day in enumerate(DAYS[:12]) if index % 7 < 5]
TRACKER = "Issue key,Issue Type,Resolution,Created / P-1,Bug,Done,2024-01-01 / "
NUMBERED_BY_UNIT = "date,unit,failures / " + " / ".join(
    f"{day},{'AB'[index % 2]},{index // 2 + 1}" for index, day in enumerate(DAYS[:6])
)
TOTALS_BY_UNIT = "date,unit,failures / " + " / ".join(
    f"{day},A,{2 * number} / {day},B,{9 * number}" for number, day in enumerate(DAYS[:4], 1)
)


def rows(header, *columns):
    return " / ".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def sheets(**tables):
    def write(path):
        book = Workbook()
        for title, table in tables.items():
            page = book.create_sheet(title)
            for row in table:
                page.append(row)
        book.save(path)

    return write


# The file; the options that lead to the advice; and for each way of following it, all the options
# then given, with the failures and the end of observation that the file then holds.
CASES = [
    ("time / 3 / 9", "--per week", {"": (2, 9)}),
    ("time,date / 3,2024-01-01 / 9,2024-01-05", "--per week", {"--per week --kind dates": (2, 5)}),
    ("End of test: 500 / time / 3 / 9", "", {"--end 500": (2, 500)}),
    ("Week,Total bugs / 1,6 / 2,8", "", {"--kind counts": (14, 2), "--kind cumulative": (8, 2)}),
    (NUMBERED_BY_UNIT, "", {"--kind counts": (12, 6)}),
    ("Failures,Time / 1,3 / 2,9 / 3,20", "", {"--kind counts": (6, 20)}),
    ("end,count / 9,4 / 5,2", "", {"--column length=end": (6, 14)}),
    (SAMPLES / "cumulative-unlabelled.csv", "", {"--kind cumulative": (44, 10)}),
    (TOTALS_BY_UNIT, "", {"--only unit=A --kind cumulative": (8, 4)}),
    (
        "hours,count / 40,9 / 80,3",
        "",
        {"--column hours=hours": (12, 120), "--column end=hours": (12, 80)},
    ),
    ("ID,effort,count / 75,4,9 / 71,2,7 / 76,3,1", "", {"--column length=effort": (17, 9)}),
    ("count / 9 / 7 / 3 / 2 / 21", "", {"--last 4": (21, 4), "--last 5": (42, 5)}),
    ("end,cpu hours,count / 10,7,4 / 20,5,1", "", {'--column "hours=cpu hours"': (5, 12)}),
    (
        "Std,count / 40,9 / 80,3 / 120,1",
        "",
        {"--column end=Std": (13, 120), "--column length=Std": (13, 240)},
    ),
    ("end,count / 2019,9 / 2020,7 / 2021,1", "", {"--column period=end": (17, 3)}),
    ("date / 2024-01-01 / 2024-01-09", "--time-unit weeks", {"--per week": (2, 9)}),
    (
        "date,count / 2024-01-09,4 / 2024-01-19,6",
        "",
        {"--since 2024-01-01": (10, 19), "--per day": (10, 11)},
    ),
    ("date / 2024-01-01 / 2024-01-09", "--end 2024-01-05", {"--until 2024-01-05": (1, 5)}),
    (
        "Type,Created / Story,2024-01-03",
        "",
        {"--keep enhancements": (1, 1), "--since 2024-01-01 --end 2024-01-09": (0, 9)},
    ),
    ("date / 1950-01-01 / 2199-01-01", "", {"--since 2198-12-31 --until 2199-01-01": (1, 2)}),
    (
        "Week,count / 2024-01-01,4 / 2024-01-08,2",
        "--since 2024-01-03",
        {"--since 2024-01-08": (2, 7)},
    ),
    (rows("date", ["2014-01-01", *DAYS[:3]]), "", {"--since 2024-01-01": (3, 3)}),
    (TRACKER + "P-2,Glitch,Done,2024-01-02", "", {"--keep other-types": (2, 2)}),
    (
        "date,type / 2024-01-01,crash / 2024-01-02,fire drill",
        "",
        {'--leave-out "type=fire drill"': (1, 1)},
    ),
    (TRACKER + "P-2,,Done,2024-01-02", "", {'--leave-out "Issue Type="': (1, 1)}),
    (
        "Issue key,Summary,Soort,Created / P-1,a,Fout,2024-01-01 / P-2,b,Taak,2024-01-02",
        "",
        {"--column type=Soort --leave-out Soort=Taak": (1, 1)},
    ),
    (SAMPLES / "scoped-labels.json", "", {"--only labels=bug": (27, 71)}),
    (
        "created,Tags / 2024-01-01,kind/defect / 2024-01-02,ui / 2024-01-03,Crash",
        "",
        {"--only Tags=defect,crash": (2, 3)},
    ),
    (TRACKER + "P-2,Bug,Dubbel,2024-01-02", "", {"--leave-out Resolution=Dubbel": (1, 1)}),
    (
        "state_reason,created / completed,2024-01-01 / not_planned,2024-01-02",
        "",
        {"--leave-out state_reason=not_planned": (1, 1)},
    ),
    (
        "3 / 5 / 9",
        "",
        {"--kind times": (3, 9), "--kind gaps": (3, 17), "--kind counts": (17, 3)},
    ),
    ("4 3 7 / 2 5 8", "", {"--kind gaps --column 2": (2, 8)}),
    ("a,b / 7,3 / 2,9", "", {"--column b --kind times": (2, 9)}),
    ("a,b / 7,3 / 2,9", "--kind gaps", {"--kind gaps --column a": (2, 9)}),
    (SAMPLES / "jira-french.csv", '--column "count=ID de ticket"', {"": (10, 67)}),
    (rows("date,Nummero", DAYS[:3], [5011, 5014, 5020]), "--column count=Nummero", {"": (3, 3)}),
    (
        "Week,Bugs / 1,4 / 2,3",
        "--column Week --column Bugs",
        {"--column end=Week --column count=Bugs": (7, 2)},
    ),
    ("Wat,Wanneer / a,2024-01-01 / b,2024-01-04", "", {"--column date=Wanneer": (2, 4)}),
    ("7,2024-01-01,a,4 / 9,2024-01-04,b,2", "", {"--column date=2": (2, 4)}),
    ("ID,Title,Updated,Seen / 1,a,2024-02-01,2024-01-01", "", {"--column date=Seen": (1, 1)}),
    ("bugs,defects / 4,9 / 2,7", "", {"--column count=bugs": (6, 2), "--column count=2": (16, 2)}),
    (
        "time,fault / 1,9 / 2,3",
        "",
        {"--column end=time": (12, 2), "--column length=time": (12, 3)},
    ),
    ("time (s) / 3 / 30", "--time-unit h", {"": (2, 30)}),
    (SAMPLES / "running-count-per-unit.csv", "", {"--only Unit=A": (6, 900)}),
    ("time,car / 3,x 1 / 9,x 1 / 2,y / 5,y", "", {'--only "car=x 1"': (2, 9)}),
    ("week,part,count / 1,a,9 / 2,a,4 / 1,b,5 / 2,b,2", "", {"--only part=a": (13, 2)}),
    (
        "time,class / 3,A / 9,B",
        "--severity A",
        {"--severity A --column severity=class": (1, 9)},
    ),
    ("time,severity / 3,1 / 9,2", "", {"--severe 1": (2, 9)}),
    (
        "date,Art / 2024-01-01,Bug / 2024-01-02,Feature",
        "",
        {"--column type=Art": (1, 1)},
    ),
    (
        "date,type,count / 2024-01-01,Bug,4 / 2024-01-01,Feature,9 / 2024-01-02,Bug,1",
        "",
        {"--column type=type": (5, 2)},
    ),
    ("gap,triage / 3,ok / 4,duplicate", "", {"--column resolution=triage": (1, 7)}),
    (
        "date,result / 2024-01-01,pass / 2024-01-02,fail / 2024-01-03,fail",
        "",
        {"--only result=fail": (2, 2), "--leave-out result=fail": (1, 1)},
    ),
    ("time,event / 3,Repair / 4,PM / 5,Repair", "", {"--leave-out event=PM": (2, 5)}),
    (
        "date,Stück / 2024-01-01,6 / 2024-01-02,2",
        "",
        {"--kind dates": (2, 2), "--column count=Stück": (8, 2)},
    ),
    (rows("date,Stand", DAYS[:4], [2, 9, 9, 21]), "", {"--column cumulative=Stand": (21, 4)}),
    ("ID,State,Created,Count / 7,Closed,2024-01-01,4", "", {"--column count=Count": (4, 1)}),
    ("time,qty / 10,5 / 20,3", "", {"--column count=qty": (8, 20)}),
    ("time,status / 3,1 / 9,1 / 12,0", "", {"--column indicator=status": (2, 12)}),
    ("date,hours,note / 2024-01-01,12.5,a / 2024-01-03,30,b", "", {"--column time=hours": (2, 30)}),
    ("time / 3 / 30 / 12", "", {"--kind gaps": (3, 45)}),
    ("time,count,event / 3,2,1 / 9,0,0", "--kind times", {"--kind counts": (2, 9)}),
    ("time / 20240301 / 20240305 / 20240309", "", {"--kind dates": (3, 9), "--first 2": (2, 8)}),
    ("gap / 3 / 4 / 9 / 14 / 30", "", {"--last 4": (4, 30)}),
    (rows("TBF", range(2, 32, 2)), "", {"--kind times --column TBF": (15, 30)}),
    ("id,gap / 1,3 / 2,9 / Longest,9", "", {"--last 2": (2, 12)}),
    ("T,FC,CFC / 1,9,9 / 2,3,13", "", {"--column count=FC": (12, 2), "--column CFC": (13, 2)}),
    (rows("date", WEEKDAYS), "--hours-per-day 8", {"--hours-per-day 5.71": (10, 68.52)}),
    ("time (days) / 3 / 9", "--hours-per-interval 8", {"--hours-per-day 8": (2, 72)}),
    ("time / 3 / 9", "--first 2 --last 1", {"--first 1 --last 2": (2, 9)}),
    ("time / 0 / 0", "", {"--end 5": (2, 5)}),
    ("time / 3 / 30", "--end 20", {"--end 40": (2, 40), "--last 1 --end 20": (1, 20)}),
    ("time / 3 / 30", "--last 1 --end 40", {"--last 1": (1, 3), "--end 40": (2, 40)}),
    (
        "count / 9 / 7",
        "--hours-per-day 8",
        {"--hours-per-day 8 --time-unit days": (16, 16), "--hours-per-interval 5": (16, 10)},
    ),
    ("time / 3 / 9", "--first 3", {"--first 2": (1, 6)}),
    (
        "date,note\n2024-01-01,Программа зависла\n2024-01-02,Неверный результат".encode("cp1251"),
        "",
        {"--encoding cp1251 --only 'note=Программа зависла'": (1, 1)},
    ),
    ("date / 01/02/2024 / 02/02/2024", "", {"--day-first": (2, 2), "--month-first": (2, 32)}),
    ("date / 01/02/03 / 01/02/28", "", {"--day-first --until 2003-02-01": (1, 1)}),
    ("time / 3", "--sheet One", {"": (1, 3)}),
    (sheets(One=[["time"], [3]], Two=[["time"], [4]]), "", {"--sheet Two": (1, 4)}),
    (
        sheets(One=[["time"], [3]], Two=[["x"], [4], [5], [6]]),
        "",
        {"--sheet Two --kind gaps": (3, 15)},
    ),
    (sheets(One=[["time"], [3]]), "--encoding cp1250", {"": (1, 3)}),
    ("gap\n950\n1,200", "", {"--decimal point": (2, 2150), "--decimal comma": (2, 951.2)}),
]
# These name an option of another program, name one without advising it, or need 501 sheets.
NO_ADVICE = ("gh lists 30", "(gh: --state all)", "test hours from", " sheets. Name one with ")


@pytest.fixture(scope="module")
def follow(tmp_path_factory):
    """Reads a case with the options of a command line. Gives the data, and all that was said."""
    app, found = typer.Typer(), []

    @app.command()
    @reads_failures
    def command(data):
        found.append(data)

    parser, path = typer.main.get_command(app), tmp_path_factory.mktemp("remedies") / "data"

    def run(content, options):
        if callable(content):
            content(path)
        elif isinstance(content, str):
            path.write_bytes(content.replace(" / ", "\n").encode())
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.read_bytes())
        try:
            with options_as_flags({}):
                parser.main([str(path), *shlex.split(options)], standalone_mode=False)
        except InputError as error:
            return None, str(error)
        return found[-1], " ".join([found[-1].reading, *found[-1].warnings])

    return run


@pytest.mark.parametrize(("content", "before", "remedies"), CASES, ids=range(len(CASES)))
def test_following_the_advice(follow, content, before, remedies):
    _, advice = follow(content, before)
    for after, expected in remedies.items():
        changed = set(shlex.split(after)) ^ set(shlex.split(before))
        assert any(word in advice for word in changed) or after.split()[0] in advice, advice
        data, said = follow(content, after)
        assert data is not None, said
        assert (data.failures, data.end) == pytest.approx(expected), said


def _advice_in(path):
    """The longest stretch of fixed words in each message that names an option."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    joined = [node for node in ast.walk(tree) if isinstance(node, ast.JoinedStr)]
    inner = {id(part) for node in joined for part in ast.walk(node) if part is not node}
    for node in ast.walk(tree):
        is_text = (
            isinstance(node, ast.JoinedStr | ast.Constant) and id(node) not in inner | docstrings
        )
        if is_text and re.search(r"\{(option|column_as|as_flag)\(| --[a-z]", ast.unparse(node)):
            parts = [
                part for part in getattr(node, "values", [node]) if isinstance(part, ast.Constant)
            ]
            words = max((part.value for part in parts), key=len)
            if len(words) > len(" with a date"):  # a shorter one only names a place
                yield words


def test_no_advice_goes_untried(follow):
    said = " ".join(follow(content, before)[1] for content, before, _ in CASES)
    package = Path(predict.__file__).parent
    modules = [
        *(package / "failures/reading").glob("*.py"),
        *(package / "files/tables").glob("*.py"),
    ]
    modules += [package / "files/dates.py", package / "files/code_pages.py"]
    advice = [words for module in modules for words in _advice_in(module)]
    assert len(advice) > 60
    assert [w for w in advice if w not in said and not any(each in w for each in NO_ADVICE)] == []


@pytest.mark.parametrize("name", ["Nr", "Ticket ID", "Volgnummer"])
def test_an_identifier_is_never_advised_as_a_count(follow, name):
    data, said = follow(rows(f"date,{name}", DAYS[:4], [10011, 10014, 10015, 10040]), "")
    assert (data.failures, "--column" in said) == (4, False)
