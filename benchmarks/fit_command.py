"""A whole `predict fit` of all models on sys1, bounds included, beside importing SurPyval.

Usage: python benchmarks/fit_command.py DATA
"""

import sys
from pathlib import Path

from timing import median_seconds, predict, print_ratio

if __name__ == "__main__":
    sys1 = Path(sys.argv[1]) / "failures" / "sys1.times.csv"
    commands = {
        "fit": predict("fit", sys1, "--end", "91208"),
        "importing SurPyval": [sys.executable, "-c", "import surpyval"],
    }
    print_ratio(median_seconds(commands), *commands, 1.5)
