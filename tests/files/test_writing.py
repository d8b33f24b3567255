"""An output file appears whole or not at all."""

import errno
import shutil

import pytest


@pytest.mark.parametrize(
    ("broken", "error", "remedy"),
    [
        (
            "pathlib.Path.replace",
            PermissionError(errno.EACCES, "Access is denied"),
            "open in Excel",
        ),
        ("os.fsync", OSError(errno.ENOSPC, "No space left on device"), "Free some disk space"),
    ],
)
def test_a_failed_write_leaves_the_old_file(
    cli, examples, tmp_path, monkeypatch, broken, error, remedy
):
    def fail(*_):
        raise error

    (tmp_path / "r.xlsx").write_text("old")
    monkeypatch.setattr(broken, fail)
    outcome = cli("export", examples / "euve.yaml", "-o", tmp_path / "r.xlsx")
    assert (outcome.code, remedy in outcome.err) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.xlsx", "old")]


def test_a_workbook_needs_no_temporary_folder(cli, examples, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    assert cli("export", examples / "euve.yaml", "-o", tmp_path / "r.xlsx").code == 0
    assert [path.name for path in tmp_path.iterdir()] == ["r.xlsx"]


def test_an_input_is_never_replaced(cli, pump, write_yaml, examples, tmp_path):
    history = shutil.copy(examples / "history.csv", tmp_path)
    project = write_yaml(
        pump(components={"a": {"size": {"new": 9}, "density": {"history": "history.csv"}}})
    )
    outcome = cli("export", project, "-o", history)
    assert (outcome.code, "is an input" in outcome.err) == (2, True)


@pytest.mark.parametrize("name", ["missing/r.csv", "r.pdf", "folder.csv"])
def test_bad_output_names(cli, examples, tmp_path, name):
    (tmp_path / "folder.csv").mkdir()
    assert cli("export", examples / "euve.yaml", "-o", tmp_path / name).code == 2
