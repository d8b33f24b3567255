"""How the time and memory of reading grow with a file: python benchmarks/reading_scale.py

Each made-up file is read at a size and at ten times that. Linear growth gives ratios near 10.
"""

import argparse
import json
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not needed: the files are made up")
    parser.parse_args()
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
