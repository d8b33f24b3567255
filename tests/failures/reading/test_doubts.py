"""Exports in the shapes of real ones: read right, or with a doubt that comes first."""

import json
from datetime import date
from pathlib import Path

import pytest

from predict.errors import InputError
from predict.failures.reading import read_failures

SAMPLES = Path(__file__).parent / "samples"
JIRA = "Issue key,Issue Type,Resolution,Created"


@pytest.mark.parametrize(
    ("name", "options", "failures", "end"),
    [
        ("jira-spanish.csv", {}, 3, 29),
        ("jira-french.csv", {}, 10, 67),
        ("redmine-french.csv", {}, 30, 71),
        ("jira-polish.csv", {}, 2, 51),
        ("xray-types.csv", {}, 2, 5),
        ("gitlab-api.json", {}, 30, 71),
        ("merged.xlsx", {}, 12, 60),
        ("start-row.csv", {"column": "hours", "kind": "times"}, 7, 10),
        ("running-count-per-unit.csv", {"only": "Unit=A"}, 6, 900),
        ("slurped-pages.json", {}, 30, 71),
        ("casre-severities.dat", {"kind": "counts"}, 21, 150),
        ("casre-severities.dat", {"kind": "counts", "severity": "2"}, 4, 150),
        ("casre-commas.dat", {"kind": "gaps"}, 4, 120),
        ("preamble.dat", {"kind": "gaps", "column": "2"}, 12, 1394),
        ("strict.xlsx", {}, 20, 60),
        ("phantom-empty-rows.csv", {}, 3, 8),
        ("bugs-no-declaration.xml", {}, 2, 11),
    ],
)
def test_read_without_doubt(name, options, failures, end):
    data = read_failures(SAMPLES / name, **options)
    assert (data.failures, data.end, data.doubts) == (failures, end, ())


def test_details_of_the_samples():
    assert read_failures(SAMPLES / "jira-polish.csv").start == date(2021, 2, 12)
    assert read_failures(SAMPLES / "dates-1904.xlsx").start == date(2024, 1, 8)
    assert "empty" not in read_failures(SAMPLES / "phantom-empty-rows.csv").reading
    assert "10 pull requests" in read_failures(SAMPLES / "slurped-pages.json").reading
    casre = read_failures(SAMPLES / "casre-severities.dat", kind="counts", severe="1")
    assert (casre.counts.tolist(), casre.severe_share) == ([8, 6, 4, 2, 1], 16 / 21)
    with pytest.raises(InputError, match=r'"Failure_Count" is a running count.*"Unit".*"A", "B"'):
        read_failures(SAMPLES / "running-count-per-unit.csv")


@pytest.mark.parametrize(
    ("name", "doubt"),
    [
        ("cumulative-unlabelled.csv", "never falls"),
        ("jira-pages.json", "40 of 340"),
        ("github-graphql.json", "40 of 340"),
        ("redmine-open.csv", "Every report is open"),
    ],
)
@pytest.mark.parametrize("command", ["trend", "forecast"])
def test_a_doubt_stands_under_the_reading_and_only_there(cli, command, name, doubt):
    document = cli(command, SAMPLES / name, "--json").json
    (found,) = document["data"]["doubts"]
    assert doubt in found
    assert found in document["warnings"]
    prose = cli(command, SAMPLES / name).prose.replace("- Doubt", "Doubt")
    assert f"{document['data']['reading']} Doubt: {found}" in prose
    assert prose.count(doubt) == 1


@pytest.mark.parametrize(
    "command",
    [
        "trend",
        "fit",
        "forecast",
        "demonstrate --mttf 100h",
        "track examples/pump.yaml --phase test",
    ],
)
def test_a_doubt_on_the_data_comes_before_any_result(cli, monkeypatch, examples, command):
    monkeypatch.chdir(examples.parent)
    _title, reading, *_ = cli(*command.split(), SAMPLES / "jira-pages.json").out.splitlines()
    assert reading.startswith("Read dates")


@pytest.mark.parametrize(
    ("header", "types", "counted", "doubt"),
    [
        ("Issue Type", "Bug, Customer Bug, Sub-bug, QAlity Test, Story", 3, None),
        ("Issue Type", "Bug, Purchase, Hang", 2, '1 report of type "Purchase" did not count'),
        ("Issue Type", "[System] Incident, Purchase", 1, "did not count"),
        ("Issue Type", "Glitch, Task", 1, 'type "Glitch" counted'),
        ("Work Item Type", "Bug, Issue, Task", 1, '"Issue" did not count'),
        ("issueType", "Bug, , Feature", 1, "1 report of no type did not count"),
        ("issueType", "Bug, ", 2, "1 report with no type of defect counted"),
        ("type", "Bug, Purchase", 1, "did not count"),
        ("type", "ISSUE, INCIDENT, TASK", 2, None),
        ("type", "crash, error, wrong output, enhancement", 3, '"wrong output" counted'),
        ("type", "Test, Field", 2, '"Test", "Field" counted'),
        ("課題タイプ", "本番バグ, タスク", 1, None),
    ],
)
def test_types(read, header, types, counted, doubt):
    data = read(f"date,{header}" + "".join(f" / 2024-01-01,{each}" for each in types.split(", ")))
    assert data.failures == counted
    assert [doubt in each for each in data.doubts] == [True] * bool(doubt), data.doubts


def test_a_type_that_is_asked_for_or_labelled_counts(read):
    text = "date,Issue Type,Labels / 2024-01-01,Bug, / 2024-01-01,Glitch, / 2024-01-01,,bug"
    assert read(text).failures == 2
    assert read(text, only="Issue Type=Bug,Glitch").failures == 2
    assert read(text, leave_out="Issue Type=Glitch").doubts == ()


def test_an_export_with_no_defect_gives_no_failures(refusal):
    text = "Tipo de Incidencia,Clave de incidencia,Creada / Historia,Z-1,02/mar/26 / "
    text += "Tarea,Z-2,03/mar/26"
    assert "no report is left to count (left out: 1 historia, 1 tarea)" in refusal(text)


def test_incomplete_reports_are_left_out(read):
    text = f"{JIRA},Labels / P-1,Bug,Incomplete,2024-01-01, / P-2,Bug,Done,2024-01-02,incomplete"
    assert 'left out: 1 marked "incomplete"' in read(text).reading
    assert (read(text).failures, read(text, keep="incomplete").failures) == (1, 2)


# Redmine's own words: its columns, then a bug, a feature, closed and rejected; and its code page.
REDMINE = {
    "de": ("Tracker;Status;Thema;Angelegt;Fehler;Feature;Erledigt;Abgewiesen", "latin-1"),
    "es": ("Tipo;Estado;Asunto;Creado;Errores;Tareas;Cerrada;Rechazada", "iso8859-15"),
    "pt": ("Tipo;Situação;Título;Criado em;Defeito;Funcionalidade;Fechada;Rejeitada", "latin-1"),
    "it": ("Tracker;Stato;Oggetto;Creato;Segnalazione;Funzione;Chiuso;Rifiutato", "latin-1"),
    "pl": (
        "Typ zagadnienia;Status;Temat;Data utworzenia;Błąd;Zadanie;Zamknięty;Odrzucony",
        "cp1250",
    ),
    "ru": ("Трекер;Статус;Тема;Создано;Ошибка;Улучшение;Закрыта;Отклонена", "cp1251"),
    "ja": ("トラッカー;ステータス;題名;作成日;バグ;機能;終了;却下", "cp932"),
    "zh": ("跟踪;状态;主题;创建于;错误;功能;已关闭;已拒绝", "gb18030"),
    "zh-TW": ("追蹤標籤;狀態;主旨;建立日期;臭蟲;功能;已結束;已拒絕", "big5"),
}


@pytest.mark.parametrize("language", REDMINE)
@pytest.mark.parametrize("legacy", [False, True])
def test_redmine_in_each_language(tmp_path, language, legacy):
    words, page = REDMINE[language]
    *names, bug, feature, closed, rejected = words.split(";")
    reports = [(bug, closed), (feature, closed), (bug, rejected), (bug, closed)]
    lines = [f"{n};{a};{b};x;2024-03-0{n} 09:05" for n, (a, b) in enumerate(reports, 1)]
    text = "\n".join([";".join(["#", *names]), *lines])
    (tmp_path / "t.csv").write_bytes(text.encode(page if legacy else "utf-8"))
    data = read_failures(tmp_path / "t.csv")
    assert (data.counts.tolist(), data.doubts) == ([1, 0, 0, 1], ())


@pytest.mark.parametrize(
    "text",
    [
        "Id,Severity,Date Submitted,Summary,Status,Resolution / "
        "1,crash,2024-03-01,a,closed,fixed / 2,feature,2024-03-02,b,new,open / "
        "3,minor,2024-03-03,c,closed,no change required",
        "ID,Auswirkung,Meldungsdatum,Zusammenfassung,Status,Lösung / "
        "1,Absturz,2024-03-01,a,geschlossen,erledigt / 2,Feature-Wunsch,2024-03-02,b,neu,offen / "
        "3,Trivial,2024-03-03,c,geschlossen,doppelt",
        "ID,Work Item Type,State,Resolved Reason,Created Date / 1,Bug,Closed,Fixed,2024-03-01 / "
        "2,Bug,Closed,Duplicate,2024-03-02 / 3,Shared Parameter,Active,,2024-03-03",
    ],
)
def test_mantis_and_azure_devops(read, text):
    data = read(text)
    assert (data.failures, data.end, data.doubts) == (1, 1, ())


def test_a_vocabulary_of_ones_own(read, tmp_path):
    text = "Sleutel,Soort,Oplossing,Gemaakt / P-1,Fout,Klaar,2024-01-01 / P-2,Taak,,2024-01-02 / "
    text += "P-3,Fout,Dubbel,2024-01-03 / P-4,Question,Klaar,2024-01-04"
    own = tmp_path / "nl.yaml"
    own.write_text(
        "columns: {created: Gemaakt, type: [Soort], resolution: [Oplossing]}\n"
        "types: {defects: [Fout, Question], enhancements: [Taak]}\n"
        "outcomes: {duplicates: [Dubbel], closed: [Klaar]}"
    )
    data = read(text, vocabulary=own)
    assert (data.counts.tolist(), data.doubts) == ([1, 0, 0, 1], ())
    for wrong, message in (
        ("types:\n  defcts: [a]", ':2: types.defcts: .*Did you mean "defects"'),
        ("types: [a]", "groups are needed"),
        ("types: {defects: {a: b}}", "a list of words"),
        ("- a", "no vocabulary"),
    ):
        own.write_text(wrong)
        with pytest.raises(InputError, match=message):
            read(text, vocabulary=[own])


def test_each_shipped_vocabulary_is_sound_as_a_users_own(read):
    import predict.failures

    files = sorted((Path(predict.failures.__file__).parent / "vocabularies").glob("*.yaml"))
    assert " ".join(file.stem for file in files) == "de en es fr it ja pl pt ru zh"
    assert read(f"{JIRA} / P-1,Bug,Done,2024-01-01", vocabulary=files).failures == 1


def issues(*numbers):
    return [{"number": n, "createdAt": f"2024-03-0{n}", "labels": ["bug"]} for n in numbers]


def graphql(nodes, **about):
    return {"data": {"repository": {"issues": {"edges": [{"node": n} for n in nodes], **about}}}}


@pytest.mark.parametrize("join", [json.dumps, lambda pages: "\n".join(map(json.dumps, pages))])
@pytest.mark.parametrize(
    ("pages", "doubt"),
    [
        ([{"total": 3, "issues": issues(1, 2)}, {"total": 3, "issues": issues(3)}], None),
        (
            [{"total_count": 9, "items": issues(1, 2)}, {"total_count": 9, "items": issues(3)}],
            "3 of 9",
        ),
        ([{"total": 4, "issues": issues(1, 2)}, {"total": 4, "issues": issues(2, 3)}], "3 of 4"),
        ([issues(1, 2), issues(3), []], None),
        ([graphql(issues(1, 2), totalCount=7), graphql(issues(3), totalCount=7)], "3 of 7"),
        ([graphql(issues(1, 2, 3), pageInfo={"hasNextPage": True})], "more follow"),
        (
            [{"isLast": False, "issues": issues(1)}, {"isLast": False, "issues": issues(2, 3)}],
            "more",
        ),
        ([{"nextPageToken": "a", "issues": issues(1)}, {"issues": issues(2, 3)}], None),
    ],
)
def test_pages_keep_their_totals(read, join, pages, doubt):
    data = read(join(pages))
    assert data.failures == 3
    assert [doubt in each for each in data.doubts] == [True] * bool(doubt), data.doubts


def test_gitlab_cuts_its_csv_at_15_megabytes(read):
    def export(rows):
        lines = (f"\n{n},Closed,2024-03-01 10:00:00,bug,{'x' * 2**20}" for n in range(rows))
        return read("Issue ID,State,Created At (UTC),Labels,Description" + "".join(lines))

    assert ("15 MB" in export(15).doubts[0], export(2).doubts) == (True, ())


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Issue key,Summary,Created / P-1,a,2024-01-01", "no type or label"),
        (f"{JIRA} / P-1,Bug,,2024-01-01 / P-2,Bug,Unresolved,2024-01-02", "Every report is open"),
        (
            "#,Tracker,Status,Created,Closed / 1,Bug,New,2024-01-01, / 2,Bug,Resolved,2024-01-01,",
            "Every report is open",
        ),
        ("ID,Tracker,Status,Created / 1,Bug,Klaar,2024-01-01", "no known outcome"),
        (
            "ID,Title,Type,Is Duplicate,Created / 1,a,Bug,no,2024-01-01 / 2,b,Bug,yes,2024-01-01",
            "flag",
        ),
        ("Created,Wat,Wie,Waar,Klaar / 2024-01-01,a,b,c,2024-01-02", "no type or label"),
        ("date,Stuks / 2024-01-01,1520 / 2024-01-02,1490 / 2024-01-03,1300", "for identifiers"),
        ("time,note / 3,crash / 5,censored / 8,crash / 9,End", "1 row before the last"),
        ("part,count" + "".join(f" / {p},{n * n}" for p in "ab" for n in range(2, 6)), "any one"),
        ("gap,rig / 3,A / 4,A / 5,B", "one clock"),
        ("gap,measure / 3,hours / 4,min", "units of time"),
        (
            "date,count" + "".join(f" / 2024-01-0{n},{n * n}" for n in range(6, 0, -1)),
            "never falls",
        ),
        ("interval,count,length / 1,4,30 / 1,2,30 / 2,1,30", "one interval"),
        ("time,note / 100,Start / 130,crash", "taken for the start"),
    ],
)
def test_doubts(read, text, doubt):
    (found,) = read(text).doubts
    assert doubt in found


def test_the_gaps_of_other_units_are_a_doubt(read):
    assert "still take their time" in read("gap,rig / 3,A / 4,A / 5,B", only="rig=A").doubts[0]


@pytest.mark.parametrize(
    "text",
    [
        "gap / 3 / 30 / (67)",
        "1 3 / 2 30 / 3 (67)",
        "no,gap / 1,3 / 2,30 / ,(67)",
        "gap / 3 / 30 / 67+",
        "gap,unit / 3,h / 1800,min / (67),h",
        "Data of the second release, one gap to a line\nColumn 2: gap\n1 3\n2 30\n3 (67)",
    ],
)
def test_a_last_gap_without_failure(read, text):
    data = read(text, kind="gaps")
    assert (data.times.tolist(), data.end) == ([3, 33], 100)


def test_weeks_may_start_again_with_the_year(read):
    weeks = [(2023, 52), *((2024, week) for week in range(1, 53)), (2025, 1)]
    assert read("Jahr,Week,count" + "".join(f" / {y},{w},1" for y, w in weeks)).end == 54
