"""A whole `predict fit` of all models on sys1, bounds included, beside importing SurPyval.

Usage: python benchmarks/fit_command.py DATA
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REPEATS = 7
TARGET = 1.5


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    sys1 = str(Path(sys.argv[1]) / "failures" / "sys1.times.csv")
    commands = ("-m", "predict", "fit", sys1, "--end", "91208"), ("-c", "import surpyval")
    with tempfile.TemporaryDirectory() as cache:
        # Both run from compiled bytecode, as installed packages do; the first round writes it.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = cache
        runs = [[seconds(*command) for command in commands] for _ in range(1 + REPEATS)][1:]
    ours, theirs = (min(each) for each in zip(*runs, strict=True))
    print(
        f"predict fit {ours:.2f} s, import surpyval {theirs:.2f} s: "
        f"{ours / theirs:.2f} times as long (target {TARGET} at most)"
    )
    sys.exit(0 if ours / theirs <= TARGET else 1)
