"""`predict size --source`, on made-up trees."""

import json
import random
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from pytest import approx

import predict
from predict.catalog.tables import shipped_table

# Each has three lines of code.
SAMPLES = {
    "a.c": ("c", '/* a\n b */ char *s = "/* no";\n\n// c\nchar q = \'"\'; /* "\n*/\nint i;'),
    "a.cpp": ("c++", 'auto s = R"x(\n// text )"\n)x"; // c\n// d'),
    "A.java": ("java", '/** a\n */\nString s = """\n // text\n""";'),
    "a.cs": ("c#", 'var p = @"c:\\"; /*\n*/\nint a;\n/// b\nint b;'),
    "a.go": ("go", "s := `\n/* text\n`\n// a */"),
    "a.rs": ("rust", '/* a /* b */\n c */\nfn f<\'a>() {\nr#""/*"#;\n}\n//! d'),
    "a.kt": ("kotlin", "/* /* */\n*/\nval a = 1\nval b = 2\nval c = 3"),
    "a.swift": ("swift", '// a\nlet a = "//"\nlet b = 2\nlet c = 3'),
    "a.js": ("javascript", "a = /[/*]/;\nb = '**/*.js';\nc = `//`; // */"),
    "a.ts": ("typescript", "a = b / 2; /* x\n*/\nb = 1;\nc = 2;"),
    "a.py": ("python", 'r"""Doc.\nMore."""\n# a\nb = "#"\nc = \'"""\'\nd = 1'),
    "a.adb": ("ada", '-- a\nC := \'"\'; -- "\nS := "--";\nN := A\'Length;'),
    "a.sql": ("sql", "-- a\nselect '/*'\nfrom t\n/* b */\nwhere 1"),
    "a.f": ("fortran", "C a\n* b\n      CALL X\n      Y = 1 ! c\n      END\n ! d"),
    "a.f90": ("fortran", "! a\ncall x\ncontinue\nend"),
    "a.vb": ("visual-basic", "' a\nREM b\nRemove()\nDim s = \"'\"\nEnd"),
    "a.cbl": ("cobol", "000100* a\n000200 MOVE A TO B.\n000300\n       ADD 1\n *> c\n       STOP."),
    "a.m": ("matlab", "%{\na\n%}\nb = a'; % c'\ns = '%';\nd = 1;\n% e"),
    "a.S": ("assembler", "; a\n/* b\n*/\nstart:\n mov r0, #1 ; c\n@ d\n ret"),
}


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, "utf-8")
    return root


def statements(name, numbers):
    return "".join(f"int {name}{number};\n" for number in numbers)


def lines(size):
    return {origin: round(1000 * ksloc) for origin, ksloc in vars(size.source).items()}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_comments_and_blanks_are_not_counted(tmp_path, name, encoding, end):
    language, text = SAMPLES[name]
    (tmp_path / name).write_text(text, encoding, newline=end)
    assert {k: v.new for k, v in predict.source_size(tmp_path).languages.items()} == {
        language: 0.003
    }


def test_every_language_that_we_convert_is_counted():
    assert {each for each, _ in SAMPLES.values()} == set(
        shipped_table("assembler-equivalents").rows
    )


@pytest.mark.skipif(not shutil.which("cloc"), reason="needs cloc")
def test_agrees_with_cloc():
    folder = Path(predict.__file__).parent / "growth"
    printed = subprocess.run(["cloc", "--json", folder], capture_output=True, check=True).stdout
    counted = 1000 * predict.source_size(folder).ksloc
    assert counted == approx(json.loads(printed)["Python"]["code"], rel=0.01)


OLD = {
    "src/same.c": statements("s", range(10)),
    "src/edited.c": statements("e", range(20)),
    "src/moved.c": statements("m", range(10)),
    "src/gone.c": statements("g", range(7)),
}
NEW = {
    "src/same.c": "/* new comment */\n" + statements("s", range(10)).replace("int", "\tint "),
    "src/edited.c": statements("e", [*range(5), 50, 51, *range(7, 17)]),
    "lib/renamed.c": statements("m", range(12)),
    "lib/added.c": statements("a", range(4)),
}
SPLIT = {"new": 6, "modified": 2, "deleted": 10, "reused": 35}


def test_two_folders(cli, tmp_path):
    old, new = write(tmp_path / "old", OLD), write(tmp_path / "new", NEW)
    size = predict.source_size(new, against=old)
    assert (lines(size), size.renamed) == (SPLIT, 1)
    assert size.effective_ksloc == approx(0.018 + 0.0035)
    printed = cli("size", new, "--source", "--against", old).out.splitlines()
    block = yaml.safe_load(next(line for line in printed if line.startswith("size:")))
    assert block == {"size": size.to_dict()["source"]}


@pytest.fixture
def repository(tmp_path):
    def git(*arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        subprocess.run(["git", *identity, *arguments], cwd=tmp_path, check=True)

    git("init", "-q")
    for tag, files in (("v1", OLD), ("v2", NEW)):
        shutil.rmtree(tmp_path / "src", ignore_errors=True)
        write(tmp_path, files)
        git("add", "-A")
        git("commit", "-qm", tag, "--no-gpg-sign")
        git("tag", tag)
    return write(tmp_path, {"src/uncommitted.c": "int u;"})


def test_two_revisions(repository):
    assert lines(predict.source_size(repository, from_revision="v1", to_revision="v2")) == SPLIT
    assert lines(predict.source_size(repository, from_revision="v1")) == SPLIT
    assert predict.source_size(repository / "lib", to_revision="v2").ksloc == 0.016


def test_what_git_cannot_do_is_said(cli, repository, tmp_path_factory, monkeypatch):
    unknown = cli("size", repository, "--source", "--from", "v9")
    assert (unknown.code, unknown.err[:44]) == (2, '--from: this repository has no revision "v9"')
    assert "--against" in cli("size", tmp_path_factory.mktemp("a"), "--source", "--to", "v1").err
    assert "Add --source" in cli("size", repository, "--from", "v1").err
    monkeypatch.setenv("PATH", "")
    assert "need git" in cli("size", repository, "--source", "--from", "v1").err


def test_rules_leave_code_out_and_can_be_changed(tmp_path):
    names = ["latest.c", "Tests/a.c", "src/self_test.c", "third_party/b.c", "tools/c.c", "x.rb"]
    files = {name: statements("a", range(2**at)) for at, name in enumerate(names)}
    write(tmp_path, files | {"d.go": "// Code generated by x. DO NOT EDIT.\n" + "a\n" * 64})

    def counted(**rules):
        return lines(predict.source_size(tmp_path, **rules))["new"]

    assert counted() == 1 + 16
    assert counted(keep=["tests", "generated"]) == 1 + 2 + 4 + 16 + 64
    assert counted(include="self_test.c", exclude="tools") == 1 + 4
    assert counted(include=["third_party/", "*.go"], exclude="tools/*.c") == 1 + 8 + 64
    size = predict.source_size(tmp_path)
    assert [each.files for each in size.left_out.values()] == [2, 1, 1]
    assert "1 .rb" in size.warnings[0]


@pytest.mark.parametrize("seed", range(10))
def test_the_split_adds_up_to_both_versions(tmp_path, seed):
    draw = random.Random(seed)

    def tree(name):
        texts = (statements("a", draw.choices(range(60), k=draw.randrange(400))) for _ in range(4))
        return write(tmp_path / name, {f"{draw.randrange(6)}.c": text for text in texts})

    old, new = tree("old"), tree("new")
    split = lines(predict.source_size(new, against=old))
    for folder, own in ((old, "deleted"), (new, "new")):
        whole = sum(path.read_text().count("\n") for path in folder.iterdir())
        assert split["reused"] + split["modified"] + split[own] == whole
