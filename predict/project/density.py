"""A component's `density`: one of four methods or several, with the files that it names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator, ValidationInfo, WithJsonSchema

from predict.catalog.answers import Sheet, check_answers
from predict.catalog.provenance import PHASE_RULE, PHASES, phases_agree
from predict.catalog.scoring import Score, fill_blanks, score_sheet
from predict.catalog.survey import Survey
from predict.catalog.tables import LookupTable
from predict.errors import InputError, at_key, under_key
from predict.files.schema import Amount, DateText, Section, Text, as_list
from predict.project.library import Library
from predict.project.operation import CALIBRATED, Growth

MOST_COMBINED = 20
_UNANSWERED = Sheet()
_MOST_SCORES_KEPT = 1000
_HISTORY_OPTIONS = (
    *("directions", "ignore", "sheet"),
    *("failures", "until", "severe", "release_column", "no_version"),
)
_COMPANIONS: dict[str, set[str]] = {
    "lookup": {"row"},
    "survey": {"answers"},
    "history": {"answers", "growth", *_HISTORY_OPTIONS},
    "combine": set(),
}
_METHODS = (
    "Give one of: fielded, testing or start_of_test; lookup and row; survey; history; combine."
)


@dataclass(frozen=True)
class Given:
    densities: Mapping[str, float]


@dataclass(frozen=True)
class LookedUp:
    table: LookupTable
    row: str


@dataclass(frozen=True)
class Surveyed:
    survey: Survey
    sheet: Sheet
    _scores: dict[tuple[float | None, str | None], Score] = field(
        default_factory=dict, compare=False, repr=False
    )

    def score(self, ksloc: float | None, language: str | None) -> Score:
        """Kept, because what-ifs ask again for every component that they leave alone."""
        if (ksloc, language) not in self._scores:
            if len(self._scores) > _MOST_SCORES_KEPT:
                self._scores.clear()
            sheet, key = self.sheet, self.survey.ids_by_fold.get("language")
            if language and key and key not in sheet.answers and self.survey.questions[key].open:
                sheet = check_answers(self.survey, {key: language}, onto=sheet)
            self._scores[ksloc, language] = score_sheet(self.survey, sheet, ksloc)
        return self._scores[ksloc, language]


SingleMethod = Given | LookedUp | Surveyed


@dataclass(frozen=True)
class Combined:
    methods: tuple[SingleMethod, ...]


Method = SingleMethod | Combined


def methods_in(method: Method) -> tuple[SingleMethod, ...]:
    return method.methods if isinstance(method, Combined) else (method,)


@dataclass(frozen=True)
class Amended:
    """Answers as the project gives them (a path or a mapping), with changes laid over them."""

    original: Any
    changes: dict[str, Any]


class DensitySection(Section):
    """Defects per effective KSLOC: given, from a table, a survey or past projects; or several."""

    fielded: Amount | None = None
    testing: Amount | None = None
    start_of_test: Amount | None = None
    lookup: Text | None = None
    row: Text | None = None
    survey: Text | None = None
    history: Text | None = None
    answers: Annotated[Any, WithJsonSchema({"type": ["string", "object", "null"]})] = None
    directions: dict[Text, Text] | None = None
    ignore: Annotated[list[Text], BeforeValidator(as_list)] | None = None
    growth: Growth | None = None
    sheet: Text | None = None
    failures: Text | None = None
    until: DateText | None = None
    severe: Annotated[list[Text], BeforeValidator(as_list)] | None = None
    release_column: Text | None = None
    no_version: Text | None = None
    combine: Annotated[
        list[Any] | None, WithJsonSchema({"type": "array", "items": {"type": "object"}})
    ] = Field(None, min_length=1, max_length=MOST_COMBINED)


def _resolve(written: Any, info: ValidationInfo) -> Method:
    section = DensitySection.model_validate(written)
    library: Library = info.context.library  # type: ignore[union-attr]
    keys = {key for key, value in section if value is not None}
    method = next((name for name in _COMPANIONS if name in keys), None)
    allowed = {method, *_COMPANIONS[method]} if method else set(PHASES)
    if not keys or keys - allowed:
        cause = f"{' and '.join(sorted(keys))} is not one method" if keys else "no density is given"
        raise InputError(f"{cause}. {_METHODS}")
    if section.combine:
        return _combine(section.combine, info)
    if section.lookup:
        return _look_up(library, section.lookup, section.row)
    if section.survey:
        with under_key("survey"):
            survey = library.survey(section.survey)
    elif section.history:
        with under_key("history"):
            options = {key: getattr(section, key) for key in _HISTORY_OPTIONS}
            survey = library.calibrated(section.history, growth=_profile(section.growth), **options)
    elif phases_agree(keys):
        return Given({phase: getattr(section, phase) for phase in PHASES if phase in keys})
    else:
        raise InputError(f"these phases cannot stand together. {PHASE_RULE}")
    with under_key("answers"):
        if not library.needs_answers:
            return Surveyed(survey, _sheet(library, survey, section.answers))
        if isinstance(section.answers, Amended):
            return _surveyed(survey, _sheet(library, survey, section.answers))
        sheet = _sheet(library, survey, section.answers)
        return library.kept(survey, sheet, _surveyed)


def _surveyed(survey: Survey, sheet: Sheet) -> Surveyed:
    fill_blanks(survey, sheet)
    return Surveyed(survey, sheet)


def _combine(written: list[Any], info: ValidationInfo) -> Combined:
    methods = _Members.model_validate({"combine": written}, context=info.context).combine
    for index, method in enumerate(methods):
        if isinstance(method, Combined):
            raise at_key("one `combine` stands in another. List all in one.", "combine", index)
    return Combined(tuple(single for method in methods for single in methods_in(method)))


def _profile(growth: Growth | None) -> str | tuple[float, float] | None:
    if growth and (growth.hours or growth.shape or growth.row == CALIBRATED):
        raise InputError("the history's growth is a row, or a rate and months. Give one of those.")
    if growth is None or (growth.rate is None and growth.months is None):
        return growth.row if growth else None
    if growth.rate is None or growth.months is None or growth.row:
        raise InputError("the history's growth is a row, or a rate and months. Give one of those.")
    return growth.rate, growth.months


def _look_up(library: Library, reference: str, row: str | None) -> LookedUp:
    with under_key("lookup"):
        table = library.table(reference)
    if table.basis is None:
        raise at_key(f'"{table.name}" holds no densities. See `predict tables`.', "lookup")
    if row is None:
        raise at_key(f"this key is required. Use one of: {', '.join(table.rows)}.", "row")
    with under_key("row"):
        return LookedUp(table, table.row_key(row))


def _sheet(library: Library, survey: Survey, answers: Any) -> Sheet:
    if isinstance(answers, Amended):
        original = _sheet(library, survey, answers.original)
        return check_answers(survey, answers.changes, onto=original)
    if isinstance(answers, str | Path):
        return library.sheet(survey, str(answers))
    return _UNANSWERED if answers is None else library.kept(survey, answers, check_answers)


Density = Annotated[Method, PlainValidator(_resolve, json_schema_input_type=DensitySection)]


class _Members(Section):
    combine: list[Density]
