"""An allocation over 200 blocks against their run: python benchmarks/allocation_speed.py"""

import tempfile
from pathlib import Path

from prediction_speed import plain, system
from timing import median_seconds, predict, print_ratio, write_project


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        boards = system(folder, "a.yaml", shuffled=True)
        cases = {
            "180 boards and 20 programs": (boards, "{month: 12, system_mtbcf: 1 h}"),
            "the same, over a span": (
                boards,
                "{months: [1, 12], system_mtbcf: 1 h, availability: 0.5}",
            ),
            "200 programs": (
                write_project(folder / "b.yaml", components=plain(200)),
                "{month: 12, mttcf: 1 h}",
            ),
        }
        for label, (project, requirement) in cases.items():
            # A requirement that is met, since `run` exits with 1 otherwise. The margin puts every
            # budget out of reach, so that the months of extra test are solved for too.
            common = (project, "--set", f"requirement={requirement}")
            commands = {
                "their run": predict("run", *common),
                label: predict("allocate", *common, "--margin", "99.99%"),
            }
            print_ratio(median_seconds(commands, runs=5), label, "their run", 3)


if __name__ == "__main__":
    main()
