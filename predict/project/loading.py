"""A checked project, from a file or a mapping."""

import reprlib
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from predict.errors import InputError, KeyPath
from predict.files.schema import validate
from predict.files.text import display_name
from predict.files.yaml_text import Document, dotted, path_key, read_yaml
from predict.names import find, option
from predict.project.changes import with_change
from predict.project.library import Library
from predict.project.schema import Context, ProjectSection


@dataclass(frozen=True, eq=False)
class Project:
    """A project whose values are all valid. It never changes."""

    spec: ProjectSection
    document: Document
    library: Library
    changes: tuple[tuple[KeyPath, Any], ...] = ()

    def __repr__(self) -> str:
        return f"Project(name={self.name!r}, components={reprlib.repr([*self.spec.components])})"

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def title_block(self) -> dict[str, str] | None:
        """What the section `document` gives, for the head of a report."""
        return self.spec.document.model_dump(exclude_none=True) if self.spec.document else None

    @property
    def files(self) -> tuple[Path, ...]:
        """Every file that was read for it."""
        return tuple(dict.fromkeys(self.library.files))

    def with_changes(self, changes: Mapping[str, Any]) -> "Project":
        """A copy of the project with other values.

        Parameters
        ----------
        changes : values by dotted path, written as in the project file. None removes a key.

        Examples
        --------
        >>> project = predict.load_project("examples/pump.yaml")
        >>> smaller = project.with_changes({"components.controller.size.new": 30})
        >>> predict.run(smaller).total.effective_ksloc
        51.0
        """
        return _checked(self.document, self.library, changes, self)

    def place(self, path: KeyPath) -> str:
        """Where a value stands: in the file, or in a change."""
        return _place(self.document, self.changes, path)


def load_project(
    source: str | Path | Mapping[str, Any], changes: Mapping[str, Any] | None = None
) -> Project:
    """Read and check a project. All of its errors are raised at once, as an `InputError`.

    Parameters
    ----------
    source : the path of a project file, YAML or .xlsx; or a mapping with the same keys, whose own
        paths then start in the working folder. Durations are hours, or text such as "45 min".
    changes : other values, by dotted path, as for `Project.with_changes`.

    Examples
    --------
    >>> predict.load_project("examples/pump.yaml", {"mission": "12 h"})
    Project(name='Infusion pump', components=['controller'])
    """
    if isinstance(source, Mapping):
        return _checked(Document(deepcopy(dict(source))), Library(Path()), changes or {})
    return load_file(Path(source), changes or {})


def load_file(path: Path, changes: Mapping[str, Any], needs_answers: bool = True) -> Project:
    """Without `needs_answers` its surveys may be blank: it can be converted, but not run."""
    library = Library(path.parent, needs_answers)
    library.files.append(path)
    return _checked(_read(path), library, changes)


def _read(path: Path) -> Document:
    if path.suffix.lower() in (".xls", ".xlsb", ".ods"):
        raise InputError(
            "a project is read from .xlsx or YAML. Save it as .xlsx.", display_name(path)
        )
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        return read_yaml(path)
    from predict.project.workbook.reading import read_project_workbook

    return read_project_workbook(path)


def _checked(
    document: Document, library: Library, changes: Mapping[str, Any], base: Project | None = None
) -> Project:
    written, made = document.value, list(base.changes if base else ())
    if isinstance(written, Mapping):
        for path, value in changes.items():
            written, keys = with_change(written, path, deepcopy(value))
            made.append((keys, value))
    context = Context(
        library,
        components=[str(name).strip() for name in _section(written, "components")],
        hardware=[str(name).strip() for name in _section(written, "hardware")],
    )
    spec = validate(
        ProjectSection,
        replace(document, value=_reusing(base, written) if base else written),
        context,
        lambda path: _place(document, tuple(made), path),
    )
    return Project(spec, replace(document, value=written), library, tuple(made))


def _section(written: Any, name: str) -> Mapping[Any, Any]:
    found = written.get(find(name, map(str, written))) if isinstance(written, Mapping) else None
    return found if isinstance(found, Mapping) else {}


def _reusing(base: Project, written: Any) -> Any:
    """Puts in the checked form of each untouched block, so that a what-if checks only its own."""
    reused = dict(written)
    for section in ("components", "hardware"):
        before, checked = _section(base.document.value, section), getattr(base.spec, section)
        if now := _section(written, section):
            reused[find(section, map(str, written))] = {
                name: checked[str(name).strip()] if before.get(name) is block is not None else block
                for name, block in now.items()
            }
    return reused


def _place(document: Document, changes: tuple[tuple[KeyPath, Any], ...], path: KeyPath) -> str:
    here = path_key(path)
    for keys, _ in reversed(changes):
        changed = path_key(keys)
        if here[: len(changed)] == changed:
            return option("changes", dotted(path))
        if here and changed[: len(here)] == here:
            return f"{document.place(path)} (with {option('changes', dotted(keys))})"
    return document.place(path)
