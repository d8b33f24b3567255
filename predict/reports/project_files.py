"""Writing a project as a workbook or as YAML."""

import copy
from pathlib import Path
from typing import Any

import yaml

from predict.errors import InputError
from predict.files.writing import format_of, write_whole
from predict.files.yaml_text import parse_yaml
from predict.project.library import Library
from predict.project.loading import Project, load_file
from predict.project.workbook.portable import meaning, portable_values


def convert(project: Project | str | Path, path: str | Path) -> None:
    """Write a project as an Excel workbook or as YAML, with its answers inside.

    Other files that it names stay where they are. Comments, formulas and formatting are not carried
    over.

    Parameters
    ----------
    project : a project, or the path of its .yaml or .xlsx file. A workbook lists the questions
        that a file has not answered yet.
    path : the new file, ending in .xlsx or .yaml. It may not be one that the project reads.

    Examples
    --------
    >>> predict.convert("examples/pump.yaml", "pump.xlsx")
    >>> predict.load_project("pump.xlsx").name
    'Infusion pump'
    """
    suffix = format_of(path, (".xlsx", ".yaml", ".yml"))
    project = (
        project
        if isinstance(project, Project)
        else load_file(Path(project), {}, needs_answers=False)
    )
    written = portable_values(project, Path(path).parent)
    library = Library(Path(path).parent)
    content = project_xlsx(written, library) if suffix == ".xlsx" else _project_yaml(written)
    write_whole(path, content, project.files)


def project_xlsx(written: dict[str, Any], library: Library, remark: str = "") -> bytes:
    """A workbook that reads back as these values."""
    from predict.project.workbook.reading import parse_project_workbook
    from predict.project.workbook.rows import workbook_rows
    from predict.reports.excel.project_book import project_workbook

    content = project_workbook(workbook_rows(copy.deepcopy(written), library), remark)
    _check_same(written, parse_project_workbook(content, "the workbook").value)
    return content


class _TextDumper(yaml.SafeDumper):
    """Our reader takes every value for text, so only what would read as null needs quotes."""

    yaml_implicit_resolvers: dict[Any, Any] = {
        first: [(tag, pattern) for tag, pattern in rules if tag.endswith((":null", ":merge"))]
        for first, rules in yaml.SafeDumper.yaml_implicit_resolvers.items()
    }


def _project_yaml(written: dict[str, Any]) -> str:
    text: str = yaml.dump(
        written, Dumper=_TextDumper, sort_keys=False, allow_unicode=True, width=100
    )
    _check_same(written, parse_yaml(text, "the new file").value)
    return text


def _check_same(written: Any, read_back: Any) -> None:
    before, after = meaning(written), meaning(read_back)
    if changed := [key for key in before | after if before.get(key) != after.get(key)]:
        raise InputError(
            "this would not read back as it is, so nothing is written. Take any control "
            "characters out of its names.",
            changed[0],
        )
