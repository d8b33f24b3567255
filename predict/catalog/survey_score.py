"""A survey scored by itself, outside a project."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from predict.catalog.answers import Sheet, check_answers
from predict.catalog.provenance import unverified_warnings
from predict.catalog.scoring import Score, score_sheet
from predict.catalog.sheet_reading import read_sheet
from predict.catalog.survey import load_survey
from predict.catalog.tables import default
from predict.errors import at_place
from predict.files.schema import within
from predict.files.text import display_name
from predict.names import option
from predict.results import IF_PRESENT, NOT_IN_JSON, Result
from predict.units import parse_number


@dataclass(frozen=True)
class SurveyScore(Result):
    """Densities are defects per KSLOC, or per function point, as `basis` says."""

    PAGE = "survey.score_page"
    CHARTS = "survey.score_charts"

    survey: str
    score: float | None
    band: str | None
    cluster: str | None = field(metadata=IF_PRESENT)
    density: float
    phase: str
    basis: str
    status: str
    source: str
    densities: Mapping[str, float]
    error_factor: float
    bounds: Mapping[str, tuple[float, float]]  # 90%, of each of `densities`
    terms: Mapping[str, float | None]
    unanswered: tuple[str, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    working: Score = field(metadata=NOT_IN_JSON)
    files: tuple[str | Path, ...] = field(metadata=NOT_IN_JSON)

    @property
    def sheet(self) -> Sheet:
        return self.working.sheet

    @property
    def error_factors(self) -> Mapping[str, float]:
        """By phase, where the survey states one."""
        return self.working.error_factors

    @property
    def input_files(self) -> Iterable[str | Path]:
        return self.files

    def _rows(self) -> Iterable[Any]:
        return [
            {"phase": phase, "density": density, "bounds": {"density": self.bounds[phase]}}
            for phase, density in self.densities.items()
        ]


def score_survey(
    survey: str | Path, answers: str | Path | Mapping[str, Any], *, ksloc: float | None = None
) -> SurveyScore:
    """The score and the defect density that a survey gives for a sheet of answers.

    Parameters
    ----------
    survey : the name of a survey that ships, or the path of your own.
    answers : the path of an answer sheet, a dict from question id to answer, or a DataFrame with
        the columns `id` and `answer`.
    ksloc : the effective size in thousands of source lines, for a survey that depends on it.

    Examples
    --------
    >>> predict.score_survey("rome-lab", {"application": "airborne", "mode": "embedded"}).density
    16.64
    """
    definition = load_survey(survey)
    with at_place(option("ksloc")):
        size = None if ksloc is None else within(parse_number, open_low=True)(ksloc)
    if isinstance(answers, Mapping):
        found = score_sheet(definition, check_answers(definition, answers, str), size)
    else:
        with at_place(display_name(answers) if isinstance(answers, str | Path) else "answers"):
            found = score_sheet(definition, read_sheet(definition, answers), size)
    factors = dict.fromkeys(found.densities, default("error_factor.table_or_survey"))
    factors |= found.error_factors
    return SurveyScore(
        definition.name,
        found.score,
        found.band,
        found.cluster.name if found.cluster else None,
        found.density,
        definition.phase,
        definition.basis,
        definition.status,
        definition.source,
        found.densities,
        factors[definition.phase],
        {key: (d / factors[key], d * factors[key]) for key, d in found.densities.items()},
        found.terms,
        found.unanswered,
        found.assumptions,
        (*found.warnings, *unverified_warnings([definition.citation])),
        found,
        tuple(each for each in (survey, answers) if isinstance(each, str | Path)),
    )
