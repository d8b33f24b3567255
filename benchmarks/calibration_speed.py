"""The time of `predict calibrate` on 500 projects with 30 factors, over that of `predict run`.

Usage: python benchmarks/calibration_speed.py

Both run as commands, start-up included, interleaved; the least of several runs counts.
"""

import tempfile
from pathlib import Path

import numpy as np
from timing import median_seconds, predict, print_ratio, write_project

PROJECTS, FACTORS, TARGET = 500, 30, 5


def history(levels: list[str], by_origin: bool) -> str:
    random = np.random.default_rng(0)
    sizes = ["new", "reused"] if by_origin else ["ksloc"]
    counts = ["testing_defects", "fielded_defects"][: 1 + by_origin]
    rows = [["project", *sizes, *counts, *(f"f{i}" for i in range(FACTORS))]]
    for number in range(PROJECTS):
        ksloc, answers = random.lognormal(3, 1, len(sizes)), random.integers(0, 5, FACTORS)
        expected = 5 * ksloc[0] * random.lognormal(0.3 * (2 - answers[0]), 0.5)
        defects = random.poisson([expected, expected / 5][: len(counts)])
        rows.append([f"p{number}", *ksloc.round(2), *defects, *(levels[at] for at in answers)])
    return "\n".join(",".join(map(str, row)) for row in rows)


def main() -> None:
    ratings = ["VL", "L", "M", "H", "VH"]
    histories = {
        "30 ratings": history(ratings, False),
        "the same, both phases, size by origin": history(ratings, True),
        "the same, 5 categories each": history(list("abcde"), True),
    }
    with tempfile.TemporaryDirectory() as folder:
        app = {"size": {"new": 40}, "density": {"fielded": 0.5}}
        commands = {
            "run": predict(
                "run", write_project(Path(folder, "plain.yaml"), components={"app": app})
            )
        }
        for number, (label, text) in enumerate(histories.items()):
            Path(folder, f"{number}.csv").write_text(text, encoding="utf-8")
            commands[label] = predict("calibrate", Path(folder, f"{number}.csv"))
        times = median_seconds(commands)
    for label in histories:
        print_ratio(times, label, "run", TARGET)


if __name__ == "__main__":
    main()
