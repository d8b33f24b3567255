"""Time and memory at ten times a size: python benchmarks/prediction_scale.py (not on Windows)"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from prediction_speed import plain
from timing import Command, median_seconds, predict, write_project


def peak_megabytes(command: Command) -> float:
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    return os.wait4(process.pid, 0)[2].ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def cases(folder: Path, factor: int) -> dict[str, Command]:
    def project(name: str, **keys: object) -> Path:
        return write_project(folder / f"{name}{factor}.yaml", **keys)

    many, few = project("many", components=plain(100 * factor)), project("few", components=plain(2))
    long = project("long", components=plain(5), growth={"months": 48 * factor})
    return {
        "100 components": predict("run", many),
        "100 components, --json": predict("run", many, "--json"),
        "48 months, --json": predict("run", long, "--json"),
        "200 sweep points": predict(
            "whatif", few, "--sweep", f"mission=1:{200 * factor}:1", "--json"
        ),
    }


def main() -> None:
    print(f"{'ten times':26}{'seconds':>8}{'MB':>6}{'time ratio':>12}{'memory ratio':>14}")
    with tempfile.TemporaryDirectory() as folder:
        usual, tenfold = cases(Path(folder), 1), cases(Path(folder), 10)
        for name in usual:
            small, large = median_seconds({"a": usual[name], "b": tenfold[name]}, runs=3).values()
            little, much = peak_megabytes(usual[name]), peak_megabytes(tenfold[name])
            print(f"{name:26}{large:8.2f}{much:6.0f}{large / small:12.1f}{much / little:14.1f}")


if __name__ == "__main__":
    main()
