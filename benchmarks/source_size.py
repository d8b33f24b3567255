"""`predict size --source` against cloc, in lines and in time.

python benchmarks/source_size.py FOLDER...     (needs cloc on the PATH)
"""

import json
import subprocess
import sys

from timing import median_seconds, predict, print_ratio

from predict.sizing.code_lines import _LANGUAGES
from predict.sizing.exclusions import PATTERNS

SUFFIXES = ",".join(end[1:] for each in _LANGUAGES for end in (each, each.upper()))


def printed(command: object) -> dict:
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


for folder in sys.argv[1:]:
    # Both count every file of our languages, copies included.
    cloc = ["cloc", "--json", "--skip-uniqueness", f"--include-ext={SUFFIXES}", folder]
    ours = predict("size", folder, "--source", "--keep", ",".join(PATTERNS), "--json")
    theirs, counted = printed(cloc)["SUM"]["code"], round(1000 * printed(ours)["ksloc"])
    print(f"{folder}: {counted:,} lines, cloc {theirs:,}: {counted / theirs - 1:+.2%} (target 3%)")
    print_ratio(median_seconds({"size": ours, "cloc": cloc}, runs=3), "size", "cloc", 3)
