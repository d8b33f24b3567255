"""A ranking of 200 components against their run: python benchmarks/whatif_ranking.py [--json]

Each component has a whole survey answered, at random. Memory is not measured on Windows.
"""

import random
import sys
import tempfile
from pathlib import Path

from prediction_scale import peak_megabytes
from prediction_speed import surveyed
from timing import median_seconds, predict, print_ratio, write_project

COMPONENTS = 200


def main() -> None:
    chance, flags = random.Random(1), sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        for survey in ("rome-lab", "coqualmo", "fenton"):
            components = {f"c{n}": surveyed(survey, chance) for n in range(COMPONENTS)}
            project = write_project(Path(folder) / "project.yaml", components=components)
            label, ranking = f"ranking, {survey}", predict("whatif", project, *flags)
            times = median_seconds({"run": predict("run", project, *flags), label: ranking}, runs=3)
            print_ratio(times, label, "run", 5)
            if sys.platform != "win32":
                print(f"  {peak_megabytes(ranking):.0f} MB; target 500")


if __name__ == "__main__":
    main()
