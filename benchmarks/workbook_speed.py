"""A run from a project workbook against a run from YAML: python benchmarks/workbook_speed.py"""

import random
import tempfile
from pathlib import Path

from timing import median_seconds, predict, print_ratio, write_project

from predict import convert
from predict.catalog.survey import load_survey

EXAMPLES = Path(__file__).parent.parent / "examples"

with tempfile.TemporaryDirectory() as scratch:
    chance, questions = random.Random(1), load_survey("practices").questions
    components = {  # each with its own answers, or the YAML would hold one set and 199 aliases
        f"c{n}": {
            "size": {"new": 1 + n},
            "density": {
                "survey": "practices",
                "answers": {key: chance.choice(["yes", "no"]) for key in questions},
            },
        }
        for n in range(200)
    }
    large = write_project(Path(scratch, "200-components.yaml"), components=components)
    for project in (EXAMPLES / "pump.yaml", large):
        book = Path(scratch, f"{project.stem}.xlsx")
        convert(project, book)
        times = median_seconds({p.name: predict("run", p) for p in (project, book)}, runs=5)
        print_ratio(times, book.name, project.name, 2.5)
