"""The speed of run, whatif and export, as ratios: python benchmarks/prediction_speed.py"""

import random
import sys
import tempfile
from pathlib import Path

from timing import median_seconds, predict, print_ratio, write_project

from predict.catalog.survey import load_survey

IMPORTS = "import numpy, yaml, typer, rich.table; from pydantic import BaseModel"
EXAMPLE = Path(__file__).parent.parent / "examples" / "pump.yaml"


def surveyed(name: str, chance: random.Random) -> dict[str, object]:
    """A component with every choice answered at random."""
    questions = load_survey(name).questions.items()
    answers = {key: chance.choice(list(q.options)) for key, q in questions if q.options}
    size = {"new": chance.randint(5, 50), "reused": chance.randint(5, 90)}
    return {"language": "c", "size": size, "density": {"survey": name, "answers": answers}}


def plain(count: int) -> dict[str, object]:
    return {
        f"c{n}": {
            "language": "c",
            "size": {"new": n + 1, "reused": 30},
            "density": {"lookup": "cmmi", "row": 1 + n % 5} if n % 2 else {"fielded": 0.5},
        }
        for n in range(count)
    }


def system(folder: Path, name: str, shuffled: bool) -> Path:
    """180 boards and 20 programs in 30 two-of-three stages. Each program runs on 3 channels."""
    programs = [f"c{n}" for n in range(20) for _ in range(3)] + [""] * 30
    if shuffled:
        random.Random(2).shuffle(programs)
    channels = [
        {"series": [f"h{2 * n}", f"h{2 * n + 1}", *filter(None, [program])]}
        for n, program in enumerate(programs)
    ]
    stages = [{"k_of_n": {"k": 2, "of": channels[n : n + 3]}} for n in range(0, 90, 3)]
    hardware = {f"h{n}": {"fpmh": 5 + n, "mttr": 2} for n in range(180)}
    return write_project(
        folder / name, components=plain(20), hardware=hardware, system={"series": stages}
    )


def main() -> None:
    chance = random.Random(1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        surveys = ["rome-lab", "coqualmo"] * 10
        components = {f"c{n}": surveyed(survey, chance) for n, survey in enumerate(surveys)}
        five = write_project(folder / "5.yaml", components=dict(list(components.items())[:5]))
        twenty = write_project(folder / "20.yaml", components=plain(20))
        answered = write_project(folder / "20s.yaml", components=components)
        commands = {
            "the imports": [sys.executable, "-c", IMPORTS],
            "run": predict("run", EXAMPLE),
            "run of 5": predict("run", five),
            "ranking of 5": predict("whatif", five, "--json"),
            "goal for 5": predict("whatif", five, "--goal", "fielded_defects<=300"),
            "200 blocks": predict("run", system(folder, "a.yaml", shuffled=False)),
            "200 blocks, repeats scattered": predict(
                "run", system(folder, "b.yaml", shuffled=True)
            ),
        }
        for label, project in (("20", twenty), ("20 surveyed", answered)):
            commands[f"run of {label}"] = predict("run", project)
            for suffix in ("xlsx", "html"):
                commands[f"{suffix} of {label}"] = predict(
                    "export", project, "-o", folder / f"r.{suffix}"
                )
        times = median_seconds(commands, runs=5)
    print_ratio(times, "run", "the imports", 1.5)
    for label in ("ranking of 5", "goal for 5"):
        print_ratio(times, label, "run of 5", 2)
    for label in ("200 blocks", "200 blocks, repeats scattered"):
        print_ratio(times, label, "run", 2)
    for label in ("20", "20 surveyed"):
        print_ratio(times, f"xlsx of {label}", f"run of {label}", 4)
        print_ratio(times, f"html of {label}", f"run of {label}", 6)


if __name__ == "__main__":
    main()
