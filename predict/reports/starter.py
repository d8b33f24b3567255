"""The files of a new project."""

import os
from collections.abc import Sequence
from pathlib import Path

from predict.catalog.answers import Sheet
from predict.catalog.finding import SURVEYS, locate, shipped
from predict.catalog.questions import Answer
from predict.catalog.survey import Survey, read_survey_file
from predict.errors import InputError, Problem, raise_any
from predict.files.writing import write_whole
from predict.files.yaml_text import parse_yaml
from predict.project.library import Library
from predict.project.workbook.portable import seen_from
from predict.reports.answer_text import answer_yaml, scalar
from predict.reports.json_schema import answers_schema, project_schema, schema_text
from predict.reports.project_files import project_xlsx

_YAML_FILES = ("project.yaml", "answers.yaml", "project.schema.json", "answers.schema.json")
_PROJECT = """\
# yaml-language-server: $schema=project.schema.json
#
# Every value here is made up. Replace them, fill in answers.yaml, then:
#   predict run project.yaml
#   predict export project.yaml -o rbd.xlsx
format: 1
name: My product

mission: 8 h                # one mission, for the mission reliability
duty_cycle: continuous      # hours a month: continuous (730), office (176), a number, or a list
severe_fraction: 2%         # of fielded defects, those that affect availability
restore:                    # how service comes back: mean times, with relative weights
  - {{action: restart, time: 15 min, weight: 0.99}}
  - {{action: correct the software, time: 40 h, weight: 0.01}}

components:
  app:
    language: c             # see: predict tables assembler-equivalents
    size:                   # KSLOC; also lightly_modified, deleted and generated
      new: 20
      modified: 0
      reused: 0
      cots_kb: 0            # installed KB of COTS; see: predict size FOLDER
    # Or {{history: past_projects.csv}}, {{fielded: 0.5}}, or a row of one of: predict tables
    density: {{survey: {survey}, answers: answers.yaml}}

# How far off the severe fraction and the restore time may be: the 95th percentile over the median.
uncertainty: {{severe_fraction: 3.4, restore: 2}}

# Optional. To use a part, remove the "# " before each of its lines.
# document: {{author: My name, organisation: My firm, revision: A}}
# requirement: {{month: 12, mttcf: 2000 h, availability: 0.9999}}
# copies: 1                 # installed units
# growth: average           # see: predict tables growth; or {{rate: 6, months: 48}}
# testing: {{months: 6, hours_per_month: 160, efficiency: 0.75}}
# confidence: 0.9
#
# hardware:                 # each with its mtbf, or its failure_rate, fpmh or fit
#   power: {{mtbf: 60000 h, mttr: 2 h}}
#   board_a: {{fpmh: 12, mttr: 2 h}}
#   board_b: {{fpmh: 12, mttr: 2 h}}
# system:                   # the block diagram; without it, everything is in series
#   series:
#     - power
#     - app
#     - parallel: [board_a, board_b]
#
# releases:                 # later releases; the components above are the release at month 0
#   - {{name: "1.1", month: 6, sizes: {{app: {{new: 4, modified: 1}}}}}}
"""


def start_project(
    folder: str | Path = ".", survey: str | Path = "rome-lab", *, excel: bool = False
) -> list[Path]:
    """Write a made-up project that runs as it is, and give its files. Nothing is overwritten.

    Parameters
    ----------
    folder : where to write. It is made if need be.
    survey : the name of a survey that ships, or the path of your own.
    excel : write one workbook, in place of the YAML files.

    Examples
    --------
    >>> files = predict.start_project("mine", "practices", excel=True)
    >>> predict.load_project(files[0]).name
    'My product'
    """
    folder, path = Path(folder), locate(SURVEYS, survey, Path())
    reference = path.stem if path in shipped(SURVEYS).values() else seen_from(folder, path)
    definition, project = read_survey_file(path), _PROJECT.format(survey=scalar(reference))
    targets = [folder / name for name in (["project.xlsx"] if excel else _YAML_FILES)]
    raise_any(
        Problem("exists already, and is not overwritten. Choose another folder.", str(target))
        for target in targets
        if os.path.lexists(target)
    )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = f"cannot be made a folder ({error.strerror}). Choose another name."
        raise InputError(message, str(folder)) from None
    try:
        contents = (_workbook if excel else _yaml_files)(project, definition, folder)
        for target, content in zip(targets, contents, strict=True):
            write_whole(target, content)
    except InputError:
        for target in targets:
            target.unlink(missing_ok=True)
        raise
    return targets


def _yaml_files(project: str, survey: Survey, _: Path) -> Sequence[bytes | str]:
    answers = (
        "# yaml-language-server: $schema=answers.schema.json\n"
        "# Any answer that is filled in already is made up. Replace it.\n"
    ) + answer_yaml(survey, _placeholders(survey))
    return project, answers, schema_text(project_schema()), schema_text(answers_schema(survey))


def _workbook(project: str, survey: Survey, folder: Path) -> Sequence[bytes | str]:
    written = parse_yaml(project, "project").value
    answers = parse_yaml(answer_yaml(survey, _placeholders(survey)), "answers").value
    written["components"]["app"]["density"]["answers"] = answers
    remark = "Every value and answer that is filled in already is made up. Replace it."
    return [project_xlsx(written, Library(folder), remark)]


def _placeholders(survey: Survey) -> Sheet:
    """An answer wherever one is needed: the worst, so that one left in place flatters nothing."""
    answers: dict[str, Answer] = {}
    for key, question in survey.questions.items():
        if not question.optional and question.neutral is None:
            choices = question.ladder or tuple(question.options)
            answers[key] = choices[0] if choices else min(max(question.min, 1), question.max)
    return Sheet(answers)
