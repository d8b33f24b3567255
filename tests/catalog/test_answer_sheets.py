"""Writing, filling in and reading back answer sheets."""

import io
import json

import jsonschema
import openpyxl
import pytest
import yaml

import predict

SURVEYS = ["practices", "rome-lab", "coqualmo", "shortcut", "malaiya-denton", "fenton"]


@pytest.mark.parametrize("suffix", [".yaml", ".xlsx"])
def test_a_blank_sheet_reads_back_and_is_never_overwritten(cli, tmp_path, suffix):
    path = tmp_path / f"answers{suffix}"
    assert cli("survey", "new", "coqualmo", "-o", path).code == 0
    found = cli("survey", "score", "coqualmo", path, "--json").json
    assert (round(found["density"], 2), found["phase"], len(found["unanswered"])) == (
        14.43,
        "fielded",
        25,
    )
    assert cli("survey", "new", "coqualmo", "-o", path).code == 2


def test_a_filled_workbook_reaches_the_report(cli, tmp_path, pump, write_yaml):
    path = tmp_path / "answers.xlsx"
    cli("survey", "new", "malaiya-denton", "-o", path)
    workbook = openpyxl.load_workbook(path)
    sheet = workbook["Answers"]
    (rule,) = (each for each in sheet.data_validations.dataValidation if "D3" in each.sqref)
    listed = workbook["Choices"][rule.formula1.partition("!")[2].replace("$", "")]
    assert [cell.value for (cell,) in listed] == ["weak", "average", "strong"]
    sheet["D3"], sheet["E3"], sheet["D4"], sheet["D5"] = "Strong", "see the audit", 3, 0.5
    workbook.save(path)
    density = {"survey": "malaiya-denton", "answers": "answers.xlsx"}
    project = write_yaml(pump(components={"app": {"size": {"new": 1}, "density": density}}))
    total = cli("run", project, "--json").json["total"]
    assert total["testing_density"] == pytest.approx(0.75 * 10 * 0.4 * 0.4 * 1.2)
    cli("export", project, "-o", tmp_path / "out.xlsx")
    assert "see the audit" in str(
        list(openpyxl.load_workbook(tmp_path / "out.xlsx")["Answers"].values)
    )


def test_all_bad_answers_are_reported_with_their_lines(cli, write_yaml):
    path = write_yaml("pmat: hihg\npcom: low\nrely: low\nrely: high\n", "a.yaml")
    outcome = cli("survey", "score", "coqualmo", path)
    assert outcome.code == 2
    for part in (
        'a.yaml:1: pmat: unknown answer "hihg". Did you mean "high"',
        "a.yaml:2: pcom",
        "a.yaml:4: ",
    ):
        assert part in outcome.err


def test_a_csv_sheet(write_yaml):
    assert (
        predict.score_survey(
            "malaiya-denton", write_yaml("ID;Answer\nteam;weak\n", "a.csv")
        ).density
        == 25
    )
    with pytest.raises(predict.InputError, match=r"a\.csv:3: .*twice"):
        predict.score_survey(
            "malaiya-denton", write_yaml("id,answer\nteam,weak\nteam,strong\n", "a.csv")
        )


@pytest.mark.parametrize("suffix", [".yaml", ".xlsx"])
def test_ask_saves_as_it_goes_and_resumes(cli, tmp_path, monkeypatch, suffix):
    path = tmp_path / f"answers{suffix}"
    monkeypatch.setattr("sys.stdin", io.StringIO('\nwek\nweak # "the" audit: p. 3\n'))
    assert 'Did you mean "weak"' in cli("survey", "ask", "malaiya-denton", "-o", path).err
    if suffix == ".yaml":
        path.write_text(path.read_text() + "# my own remark\n")
    monkeypatch.setattr("sys.stdin", io.StringIO("12\n3\nquit\n"))
    assert "How skilled" not in cli("survey", "ask", "malaiya-denton", "-o", path).err
    score = predict.score_survey("malaiya-denton", path)
    assert score.density == pytest.approx(12 * 2.5 * 0.4)
    assert score.sheet.notes == {"team": '"the" audit: p. 3'}
    assert suffix != ".yaml" or "# my own remark" in path.read_text()


@pytest.mark.parametrize("survey", SURVEYS)
def test_init_runs_as_it_is_and_matches_its_schemas(cli, tmp_path, survey):
    assert cli("init", tmp_path, "--survey", survey).code == 0
    assert cli("run", tmp_path / "project.yaml", "--json").json["total"]["fielded_defects"] > 0
    for name in ("project", "answers"):
        text = (tmp_path / f"{name}.yaml").read_text()
        assert f"$schema={name}.schema.json" in text
        jsonschema.validate(
            yaml.safe_load(text), json.loads((tmp_path / f"{name}.schema.json").read_text())
        )


def test_init_overwrites_nothing(cli, tmp_path):
    (tmp_path / "answers.yaml").write_text("mine")
    assert cli("init", tmp_path).code == 2
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("answers.yaml", "mine")]


def test_schemas_accept_the_examples_and_catch_mistakes(cli, examples, pump):
    project, answers = cli("schema").json, cli("schema", "coqualmo").json
    for name in ("pump", "station", "euve"):
        jsonschema.validate(yaml.safe_load((examples / f"{name}.yaml").read_text()), project)
    jsonschema.validate(yaml.safe_load((examples / "pump.answers.yaml").read_text()), answers)
    for wrong, schema in ((pump(misson=8), project), ({"pmat": "hihg"}, answers)):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(wrong, schema)


def test_every_survey_and_table_shows_source_and_status(cli):
    surveys, tables = (
        cli("survey", "list", "--json").json["surveys"],
        cli("tables", "--json").json["tables"],
    )
    assert {survey["name"] for survey in surveys} == set(SURVEYS)
    assert "unverified" in cli("survey", "list").out
    for table in tables:
        shown = cli("tables", table["name"]).prose
        assert all(
            row["status"] in shown and row["source"] in shown for row in table["rows"].values()
        )
