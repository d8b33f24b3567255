import inspect
from typing import TYPE_CHECKING, Annotated

import pytest
import typer
from typer.testing import CliRunner

from predict.cli.failure_options import reads_failures, reads_failures_option
from predict.errors import InputError
from predict.failures.reading import read_failures

if TYPE_CHECKING:
    from predict.failures.data import FailureData

app = typer.Typer(rich_markup_mode=None)


@app.command()
@reads_failures
def track(project: str, data: "FailureData", phase: Annotated[str, typer.Option()] = "test"):
    print(project, phase, data.failures, data.end)


@app.command()
@reads_failures
def fit(data: "FailureData | None" = None):
    print(data and data.failures)


@app.command()
@reads_failures_option
def export(project: str, data: "FailureData | None" = None):
    print(project, data and data.failures)


def run(*arguments, **more):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, **more)


def test_data_takes_its_place(examples):
    weekly = examples / "weekly_counts.csv"
    assert (
        run("track", "p", weekly, "--phase", "field", "--last", 2).output == "p field 26.0 80.0\n"
    )
    assert run("track", "p").exit_code == 2
    assert (run("fit").output, run("fit", weekly).output) == ("None\n", "83.0\n")
    assert run("export", "p").output == "p None\n"
    assert run("export", "p", "--failures", weekly).output == "p 83.0\n"
    assert run("fit", "-", "--kind", "counts", input="4\n2\n").output == "6.0\n"


def test_no_option_is_ignored(examples):
    with pytest.raises(InputError, match="--end"):
        run("fit", "--end", 5)
    with pytest.raises(InputError, match="--first 0"):
        run("fit", examples / "weekly_counts.csv", "--first", 0)


def test_every_keyword_is_an_option():
    shown = run("fit", "--help").output.split()
    of_commands = {"path", "covariates", "component_column"}
    for name in inspect.signature(read_failures).parameters.keys() - of_commands:
        assert "--" + name.replace("_", "-") in shown
