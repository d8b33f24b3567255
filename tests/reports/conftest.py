import os
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def program():
    """The path of an outside program. CI installs them all, so there a missing one is a failure."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            stop = pytest.fail if os.environ.get("PREDICT_NEEDS_PROGRAMS") else pytest.skip
            stop(f"{names[0]} is not installed")
        return path

    return find


@pytest.fixture
def hostile(pump, write_yaml):
    """A project whose every name and note would act, if it were not kept as text."""
    answers = {
        "team": {"answer": "weak", "note": '=HYPERLINK("x")\x1b[31m <script>alert(1)</script>'}
    }
    surveyed = {"size": {"new": 1}, "density": {"survey": "malaiya-denton", "answers": answers}}
    plain = {"size": {"new": 2}, "density": {"fielded": 1}}
    return write_yaml(
        pump(
            name="=1+1 <script>alert(2)</script> [bold]\x07 $x^$",
            components={"=2+2": surveyed, "[bold]<b>$\\x$ 日本": plain},
            restore=[{"action": "@SUM(A1)", "time": 1}],
            hardware={"</text><script>": {"fit": 9, "mttr": 1}},
            releases=[{"name": "+3<script>", "month": 2, "sizes": {"=2+2": {"new": 1}}}],
        )
    )


@pytest.fixture(scope="session")
def every_term():
    return Path(__file__).with_name("every_term.yaml")


@pytest.fixture(scope="session")
def convert(program, tmp_path_factory):
    """Has LibreOffice open workbooks and save them in a format. Gives the new files' folder."""
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('profile').as_uri()}"

    def run(file_format, *files):
        folder = tmp_path_factory.mktemp("converted")
        flags = [profile, "--headless", "--convert-to", file_format, "--outdir", folder]
        command = [program("soffice", "libreoffice"), *flags, *files]
        subprocess.run(command, check=True, capture_output=True, timeout=240)
        return folder

    return run
