"""The files that a project refers to, each read once."""

from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast

from predict.catalog.answers import Sheet
from predict.catalog.finding import SURVEYS, TABLES, locate, relative_to
from predict.catalog.sheet_reading import read_sheet
from predict.catalog.survey import Survey, read_survey_file
from predict.catalog.tables import Table, read_table_file

T = TypeVar("T")


class Library:
    """Reads by paths relative to the project file, and remembers what it has read."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.files: list[Path] = []
        self._known: dict[Hashable, Any] = {}

    def table(self, reference: str) -> Table:
        return self._once(
            (TABLES, reference), lambda: locate(TABLES, reference, self.folder), read_table_file
        )

    def survey(self, reference: str) -> Survey:
        return self._once(
            (SURVEYS, reference), lambda: locate(SURVEYS, reference, self.folder), read_survey_file
        )

    def sheet(self, survey: Survey, reference: str) -> Sheet:
        return self._once(
            (id(survey), reference),
            lambda: relative_to(self.folder, reference),
            lambda path: read_sheet(survey, path),
        )

    def calibrated(self, reference: str, directions: Mapping[str, str]) -> Survey:
        from predict.calibration import calibrate

        return self._once(
            ("history", reference, *directions.items()),
            lambda: relative_to(self.folder, reference),
            lambda path: calibrate(path, directions=directions).survey,
        )

    def _once(self, key: Hashable, find: Callable[[], Path], read: Callable[[Path], T]) -> T:
        if key not in self._known:
            path = find()
            self._known[key] = read(path)
            self.files.append(path)
        return cast(T, self._known[key])
