"""Make surveys/fenton.yaml: a calibration on Fenton's projects, with worded questions.

Usage: python benchmarks/calibration_fenton_survey.py DATA
"""

import sys
from pathlib import Path
from typing import Any

from calibration_accuracy import fenton_directions

from predict.calibration import calibrate
from predict.files.yaml_text import dump_yaml

SECTIONS = {
    ("specification", "Specification and documentation"): {
        "s1": ("Specifiers' experience", "How experienced are those who write the specifications?"),
        "s2": ("Quality of input documents", "How good are the documents that the team receives?"),
        "s3": ("Regularity of reviews", "How regular are the specification reviews?"),
        "s4": ("Review procedure", "How closely do reviews follow their procedure?"),
        "s5": ("Review effectiveness", "How effective are the reviews?"),
        "s6": (
            "Specification defects",
            "How many defects do reviews find in the specification, for its size?",
        ),
        "s7": ("Requirements stability", "How stable are the requirements?"),
    },
    ("functionality", "New functionality"): {
        "f1": ("Feature complexity", "How complex are the new features?"),
        "f2": ("Amount of new functionality", "How much functionality is new?"),
        "f3": ("Inputs and outputs", "How many inputs and outputs are there?"),
    },
    ("development", "Design and development"): {
        "d1": ("Developers' experience", "How much relevant experience do the developers have?"),
        "d2": ("Programmer capability", "How able are the programmers?"),
        "d3": ("Process followed", "How closely does development follow its process?"),
        "d4": ("Developers' motivation", "How motivated are the developers?"),
    },
    ("testing", "Testing"): {
        "t1": ("Test process", "How well defined is the test process?"),
        "t2": ("Unit testers' experience", "How experienced are those who test units?"),
        "t3": ("Independent testers' experience", "How experienced are the independent testers?"),
        "t4": ("Quality of test cases", "How good are the written test cases?"),
    },
    ("management", "Project management"): {
        "p1": ("Training", "How good is the developers' training?"),
        "p2": ("Configuration management", "How good is configuration management?"),
        "p3": ("Project planning", "How good is the project's planning?"),
        "p4": ("Number of sites", "How many sites or groups must work together?"),
        "p5": ("Stakeholder involvement", "How involved are the main stakeholders?"),
        "p6": ("Customer involvement", "How involved is the customer?"),
        "p7": ("Subcontractor management", "How well are subcontractors managed?"),
        "p8": ("Team communication", "How well does the team communicate?"),
        "p9": ("Process maturity", "How mature is the process?"),
    },
}
FIXED = ("s6", "f1", "f2", "f3")  # facts of the product, not choices
LEVELS = {"VL": "very low", "L": "low", "M": "medium", "H": "high", "VH": "very high"}
SHARED = {
    "choices": LEVELS,
    "aliases": {meaning: level for level, meaning in LEVELS.items()} | {"nominal": "M"},
    "optional": True,
}
HEAD = {
    "title": "Testing defects, calibrated on 29 consumer-electronics projects",
    "description": "Rate each topic from very low to very high. A blank counts as the typical "
    "project of the 29. It predicts the defects found in testing.",
    "source": "predict calibrate, with the factors' good directions stated, on the 29 "
    "consumer-electronics projects of Fenton, Neil, Marsh, Hearty, Radlinski and Krause (2008), "
    "through Derek Jones's ESEUR data",
    "cautions": [
        "the fenton survey's weights are measured, but its question topics are unverified (from "
        "memory of the paper). Its error factor is that measured in another organisation; among "
        "the 29 projects themselves it is 2.8."
    ],
    "error_factor": {"testing": 13},  # from prediction_accuracy.py, on NASA SEL's projects
}


def survey(data: Path) -> dict[str, Any]:
    found = calibrate(data / "projects" / "fenton.csv", directions=fenton_directions(data))
    definition = dict(found.definition)
    questions = {each["id"]: each for each in definition["sections"][0]["questions"]}
    definition["sections"] = [
        {
            "id": name,
            "title": title,
            "defaults": SHARED,
            "questions": [_question(questions[key], *words) for key, words in texts.items()],
        }
        for (name, title), texts in SECTIONS.items()
    ]
    for multiplier in definition["terms"]["testing_answers"]["product"]:
        rule = multiplier["first"][0]
        rule["values"] = [rule["values"][level] for level in LEVELS]
    return {"format": 1, "name": "fenton"} | HEAD | definition | HEAD


def _question(question: dict[str, Any], title: str, text: str) -> dict[str, Any]:
    kept = {key: question[key] for key in ("better", "seen") if key in question}
    fixed = {"changeable": False} if question["id"] in FIXED else {}
    return {"id": question["id"], "title": title, "text": text} | kept | fixed


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    note = "# Made by benchmarks/calibration_fenton_survey.py. Change that, not this.\n"
    path = Path(__file__).parent.parent / "surveys" / "fenton.yaml"
    path.write_text(note + dump_yaml(survey(Path(sys.argv[1]))), encoding="utf-8", newline="\n")
