"""A run from a project workbook against a run from YAML."""

import tempfile
from pathlib import Path

from timing import median_seconds, predict, print_ratio, write_project

from predict import convert
from predict.catalog.survey import load_survey

EXAMPLES = Path(__file__).parent.parent / "examples"

with tempfile.TemporaryDirectory() as scratch:
    density = {
        "survey": "practices",
        "answers": dict.fromkeys(load_survey("practices").questions, "no"),
    }
    components = {f"c{n}": {"size": {"new": 1 + n}, "density": density} for n in range(200)}
    large = write_project(Path(scratch, "200-components.yaml"), components=components)
    for project in (EXAMPLES / "pump.yaml", large):
        book = Path(scratch, f"{project.stem}.xlsx")
        convert(project, book)
        times = median_seconds({p.name: predict("run", p) for p in (project, book)}, runs=5)
        print_ratio(times, book.name, project.name, 2.5)
