"""How the time and memory of reading grow with a file: python benchmarks/reading_scale.py

Each made-up file is read at a size and at ten times that. Linear growth gives ratios near 10.
With --against FOLDER, a checkout of another version, the smaller files are read by both.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

from openpyxl import Workbook

from predict.failures.reading import read_failures

REPEATS = 5


def plain_times(path: Path, rows: int) -> None:
    path.write_text("time\n" + "".join(f"{n * 1.25}\n" for n in range(1, rows + 1)))


def decimal_commas(path: Path, rows: int) -> None:
    path.write_text("No;Gap (h)\n" + "".join(f"{n + 1};{n % 97},5\n" for n in range(rows)))


def aligned_counts(path: Path, rows: int) -> None:
    path.write_text("     end  count\n" + "".join(f"{n + 1:8}{n % 7:7}\n" for n in range(rows)))


def jira_export(path: Path, rows: int) -> None:
    moments = (datetime(2020, 1, 1) + timedelta(minutes=7 * n) for n in range(rows))
    lines = (f"P-{n},Report {n},Bug,{at:%d/%b/%y %I:%M %p}\n" for n, at in enumerate(moments))
    path.write_text("Issue key,Summary,Issue Type,Created\n" + "".join(lines))


def json_records(path: Path, rows: int) -> None:
    path.write_text(json.dumps([{"id": n, "gap": n % 97} for n in range(rows)]))


def workbook(path: Path, rows: int) -> None:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["end", "count"])
    for n in range(rows):
        sheet.append([n + 1, n % 7])
    book.save(path)


FILES: dict[str, tuple[Callable[[Path, int], None], int]] = {
    "times, CSV": (plain_times, 1_000_000),
    "gaps, decimal commas": (decimal_commas, 200_000),
    "counts, aligned text": (aligned_counts, 100_000),
    "Jira export": (jira_export, 100_000),
    "gaps, JSON": (json_records, 100_000),
    "counts, Excel": (workbook, 30_000),
}


def seconds_to_read(path: Path) -> float:
    start = time.process_time()
    read_failures(path)
    return time.process_time() - start


def peak_megabytes(path: Path) -> float:
    tracemalloc.start()
    read_failures(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


TIMING = """
import sys, time
sys.path.insert(0, sys.argv[1])
from predict import read_failures
for path in sys.argv[2:]:
    seconds = []
    for _ in range(3):
        start = time.process_time()
        read_failures(path)
        seconds.append(time.process_time() - start)
    print(min(seconds))
"""


def compare_with(other: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / str(number) for number in range(len(FILES))]
        for path, (write, rows) in zip(paths, FILES.values(), strict=True):
            write(path, rows // 10)

        def timed(checkout: Path) -> list[float]:
            command = [sys.executable, "-c", TIMING, checkout, *paths]
            return list(map(float, subprocess.check_output(command).split()))

        runs = [(timed(Path(__file__).parent.parent), timed(other)) for _ in range(REPEATS)]
    print(f"{'file':22}{'CPU s':>8}{'the other':>11}{'ratio':>7}")
    for index, name in enumerate(FILES):
        ours, theirs = (min(run[side][index] for run in runs) for side in (0, 1))
        print(f"{name:22}{ours:8.3f}{theirs:11.3f}{ours / theirs:7.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not needed: the files are made up")
    parser.add_argument("--against", type=Path, metavar="FOLDER")
    if other := parser.parse_args().against:
        compare_with(other)
        return
    print(f"{'file':22}{'rows':>10}{'CPU s':>8}{'MB':>6}{'time ratio':>12}{'memory ratio':>14}")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder) / "small", Path(folder) / "large"
        for name, (write, rows) in FILES.items():
            write(small, rows // 10)
            write(large, rows)
            # Interleaved, so that a busy machine slows both alike.
            runs = [(seconds_to_read(small), seconds_to_read(large)) for _ in range(REPEATS)]
            small_seconds, seconds = map(min, zip(*runs, strict=True))
            small_peak, peak = peak_megabytes(small), peak_megabytes(large)
            print(
                f"{name:22}{rows:10,}{seconds:8.2f}{peak:6.0f}"
                f"{seconds / small_seconds:12.1f}{peak / small_peak:14.1f}"
            )


if __name__ == "__main__":
    main()
