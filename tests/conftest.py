import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml
from hypothesis import HealthCheck, settings

from predict.cli.main import main

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def _refuse(constant):
    raise AssertionError(f"{constant} is not strict JSON")


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=_refuse)

    @property
    def prose(self):
        """Standard output with its line breaks and padding taken out."""
        return " ".join(self.out.split())


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process, on a console of 80 columns."""
    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(scope="session")
def public_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the optional public data sets are not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def pump():
    """Makes the worked example as a mapping, with other values for any top-level keys."""

    def make(**keys):
        controller = {
            "language": "c",
            "size": {"new": 40, "modified": 10, "lightly_modified": 5, "reused": 100},
            "density": {"fielded": 0.5},
        }
        return {
            "name": "Pump",
            "mission": "8 h",
            "duty_cycle": "continuous",
            "severe_fraction": "2%",
            "restore": [
                {"action": "restart", "time": "15 min", "weight": 0.99},
                {"action": "correct the software", "time": "40 h", "weight": 0.01},
            ],
            "growth": {"rate": 6, "months": 48},
            "components": {"controller": controller},
        } | keys

    return make


@pytest.fixture
def write_yaml(tmp_path):
    def write(value, name="project.yaml"):
        text = value if isinstance(value, str) else yaml.safe_dump(value, sort_keys=False)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


CAP = """
import resource, sys
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
if sys.platform == "linux":
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
from predict.cli.main import main
main()
"""


@pytest.fixture(scope="session")
def capped():
    """Runs the command line in a new process, within 20 s of processor time and 1 GB."""
    pytest.importorskip("resource", reason="this system cannot cap a process")

    def run(*arguments):
        command = [sys.executable, "-c", CAP, *map(str, arguments)]
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        result = subprocess.run(command, capture_output=True, text=True, env=environment, cwd=ROOT)
        return Outcome(result.returncode, result.stdout, result.stderr)

    return run
