"""The files that a project refers to, each read once."""

import hashlib
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

from predict.catalog.answers import Sheet
from predict.catalog.finding import SURVEYS, TABLES, locate, relative_to
from predict.catalog.sheet_reading import read_sheet
from predict.catalog.survey import Survey, read_survey_file
from predict.catalog.tables import LookupTable, read_table_file
from predict.files.text import read_bytes

T = TypeVar("T")

IN_DOUBT = "its calibration had doubts"  # how a survey's caution begins if it is a doubt


class Library:
    """Reads by paths relative to the project file, and remembers what it has read."""

    def __init__(self, folder: Path, needs_answers: bool = True) -> None:
        self.folder, self.needs_answers = folder, needs_answers
        self.files: list[Path] = []
        self._named: list[Path] = []
        self._known: dict[tuple[Hashable, Hashable], Any] = {}

    def __getstate__(self) -> dict[str, Any]:
        # Answer sheets are remembered by the ids of objects, which another process does not share.
        known = {key: value for key, value in self._known.items() if not isinstance(key[0], int)}
        return vars(self) | {"_known": known}

    @property
    def digests(self) -> list[str]:
        """Of the files that the project names."""
        return [hashlib.sha256(read_bytes(path)).hexdigest() for path in self._named]

    def table(self, reference: str) -> LookupTable:
        return self._once(
            TABLES, reference, lambda: locate(TABLES, reference, self.folder), read_table_file
        )

    def survey(self, reference: str) -> Survey:
        return self._once(
            SURVEYS, reference, lambda: locate(SURVEYS, reference, self.folder), read_survey_file
        )

    def sheet(self, survey: Survey, reference: str) -> Sheet:
        return self._once(
            id(survey),
            reference,
            lambda: relative_to(self.folder, reference),
            lambda path: read_sheet(survey, path),
        )

    def kept(self, survey: Survey, given: Any, make: Callable[[Survey, Any], T]) -> T:
        """`make(survey, given)`, worked out once for this object, however many what-ifs ask."""
        key = (id(survey), id(given))
        if key not in self._known:
            self._known[key] = make(survey, given), given  # kept, so its id is too
        return cast(T, self._known[key][0])

    def calibrated(self, reference: str, **given: Any) -> Survey:
        """The survey that a history gives, with what its calibration warned of as cautions."""
        from predict.calibration import calibrate

        options = {key: value for key, value in given.items() if value is not None}
        if export := options.get("failures"):
            find = partial(relative_to, self.folder, export)
            options["failures"] = self._once("failures", export, find, Path)

        def survey_of(path: Path) -> Survey:
            calibration = calibrate(path, **options)
            doubts = getattr(calibration, "doubts", ())
            cautions = [f"{IN_DOUBT}. {w}" if w in doubts else w for w in calibration.warnings]
            return calibration.survey.model_copy(update={"cautions": cautions})

        return self._once(
            repr(options), reference, lambda: relative_to(self.folder, reference), survey_of
        )

    def _once(
        self, kind: Hashable, reference: str, find: Callable[[], Path], read: Callable[[Path], T]
    ) -> T:
        """Two spellings of one path give the same object."""
        if (kind, reference) not in self._known:
            path = find()
            if (kind, path.resolve()) not in self._known:
                self._known[kind, path.resolve()] = read(path)
                self.files.append(path)
                self._named.append(path.resolve())
            self._known[kind, reference] = self._known[kind, path.resolve()]
        return cast(T, self._known[kind, reference])
