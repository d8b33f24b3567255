"""Every command, snippet and link in the README, the manual and --help."""

import io
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

import predict
from predict.cli.main import build_app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.fixture
def scratch(tmp_path, monkeypatch, examples):
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stdin", io.StringIO())


def run_line(cli, line):
    program, *arguments = shlex.split(line, comments=True)
    assert program == "predict"
    outcome = cli(*arguments)
    assert outcome.code == (1 if line.endswith("# exit 1") else 0), f"{line}\n{outcome.err}"
    return outcome


def check_yaml(text):
    """A whole project, survey or table must load."""
    from predict.catalog.survey import load_survey
    from predict.catalog.tables import load_table

    Path("block.yaml").write_text(text, encoding="utf-8")
    for key, load in (
        ("components", lambda p: predict.run(predict.load_project(p))),
        ("sections", load_survey),
        ("rows", load_table),
    ):
        if re.search(f"^{key}:", text, re.MULTILINE):
            assert load("block.yaml").name


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if re.search("```(console|python)", p.read_text("utf-8"))],
    ids=lambda p: p.name,
)
def test_commands_and_snippets(cli, page):
    names = {}
    for language, text in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(compile(text, page.name, "exec"), names)
        elif language == "yaml":
            check_yaml(text)
        elif language == "console":
            for line in re.sub(r"\\\n", " ", text).splitlines():
                if line.startswith("$ "):
                    shown = run_line(cli, line[2:]).prose
                elif line.strip() != "...":
                    assert " ".join(line.split()) in shown


def anchors(page):
    headings = re.findall("^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_and_benchmark_names():
    for page in PAGES:
        text = page.read_text("utf-8")
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", BLOCK.sub("", text)
        ):
            linked = page.parent / target if target else page
            assert linked.exists(), (page.name, target)
            assert not anchor or anchor in anchors(linked), (page.name, anchor)
        assert all((ROOT / name).exists() for name in re.findall(r"benchmarks/\w+\.py", text))
        assert page.name in f"README.md {PAGES[0].read_text('utf-8')}"


def command_paths():
    for name, command in typer.main.get_command(build_app()).commands.items():
        yield from (
            ([name, sub] for sub in command.commands) if hasattr(command, "commands") else [[name]]
        )


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize("path", list(command_paths()), ids=" ".join)
def test_each_help_has_an_example_that_runs_and_gives_json(cli, path):
    lines = re.findall(
        r"^ +(predict .*)", cli(*path, "--help").out.partition("Example")[2], re.MULTILINE
    )
    assert lines
    for line in lines[1:]:
        run_line(cli, line)
    found = run_line(cli, f"{lines[0]} --json").json
    assert (found["schema"], type(found["warnings"])) == (1, list)


def test_the_api_page_names_the_whole_api():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    for name in predict.__all__:
        assert re.search(f"`{name}[(`]", page), name
        assert getattr(predict, name).__name__ == name


def test_every_example_is_used_and_every_project_runs(cli, examples):
    texts = "".join(path.read_text("utf-8") for path in [*PAGES, *examples.glob("*.yaml")])
    for path in examples.iterdir():
        assert path.name in texts
        if path.suffixes == [".yaml"]:
            assert cli("run", path).code == 0


def test_the_notebook_runs_and_each_cell_shows_something(examples, monkeypatch):
    monkeypatch.chdir(examples)
    names = {}
    for cell in json.loads((examples / "tour.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            *statements, last = cell["source"]
            exec("".join(statements), names)
            shown = eval(last, names)
            assert hasattr(shown, "savefig") or "<table" in shown._repr_html_()
