"""The definition of a survey: questions, and rules that turn answers into a density."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, Self, cast

from pydantic import BeforeValidator, Field, model_validator

from predict.catalog.finding import SURVEYS, locate, shipped
from predict.catalog.provenance import (
    PHASE_RULE,
    PHASES,
    Basis,
    CatalogFile,
    Phase,
    PhaseName,
    phases_agree,
)
from predict.catalog.questions import Answer, Question, QuestionGroup
from predict.catalog.rules import SIZE_TERM, Rule, RuleReader, Tally
from predict.catalog.tables import default_size_weights
from predict.errors import InputError, Problem, at_key, raise_any, under_key
from predict.files.schema import (
    Amount,
    ErrorFactor,
    Flag,
    Number,
    Positive,
    Section,
    Share,
    Text,
    parse_text,
    validate,
)
from predict.files.yaml_text import Document, read_yaml
from predict.names import choose, fold

Origin = Annotated[
    str, BeforeValidator(lambda key: choose(parse_text(key), default_size_weights(), "size weight"))
]


def _for_each_phase(given: Any) -> Any:
    return given if isinstance(given, Mapping) else dict.fromkeys(PHASES, given)


class Cluster(Section):
    """A percentile of past projects' densities, per effective KSLOC on the survey's basis."""

    name: Text
    percentile: Amount
    density: Amount
    error_factor: ErrorFactor | None = None  # in place of the survey's, for a project in it


class CalibratedGrowth(Section):
    """The fielded profile of past releases. The error factor is the rate's, for a new release."""

    rate: Positive
    months: Positive
    shape: Positive = 1.0
    error_factor: ErrorFactor


class CalibratedShare(Section):
    value: Share
    error_factor: ErrorFactor


@dataclass(frozen=True)
class Rules:
    terms: dict[str, Rule]
    density: dict[str, Rule]
    tallies: tuple[Tally, ...]
    uses: Mapping[str, int]  # how many rules read each question
    uses_size: bool


class Survey(CatalogFile):
    """A survey, as its YAML file states it."""

    basis: Basis
    error_factor: Annotated[dict[Phase, ErrorFactor], BeforeValidator(_for_each_phase)] = {}
    blank_error_factors: dict[Phase, dict[Text, ErrorFactor]] = {}
    sections: list[QuestionGroup] = []
    terms: dict[Text, Any] = {}
    density: dict[Phase, Any]
    cautions: list[Text] = []  # warnings that go with every score
    size_weights: dict[Origin, Amount] = {}
    size_range: list[Amount] | None = Field(None, min_length=2, max_length=2)
    accuracy: dict[Phase, dict[Text, Number]] = {}
    clusters: dict[Phase, list[Cluster]] = {}
    prerequisites_gate: Flag = False  # an answer counts only once its prerequisites are met
    growth: CalibratedGrowth | None = None
    severe_fraction: CalibratedShare | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not phases_agree(set(self.density)):
            raise at_key(PHASE_RULE, "density")
        raise_any(self._repeated_ids())
        for phase, factors in self.blank_error_factors.items():
            for key in factors:
                with under_key("blank_error_factors", phase, key):
                    choose(key, self.questions, "question")
        _ = self.prerequisites, self.rules  # building them checks them
        return self

    def _repeated_ids(self) -> list[Problem]:
        problems, seen = [], set()
        for s, section in enumerate(self.sections):
            named: list[tuple[tuple[str, str], tuple[str | int, ...]]]
            named = [(("section", fold(section.id)), ("sections", s, "id"))]
            named += [
                (("question", fold(question.id)), ("sections", s, "questions", q, "id"))
                for q, question in enumerate(section.questions)
            ]
            for name, path in named:
                if name in seen:
                    problems.append(Problem("this id is used twice. Rename one.", path=path))
                seen.add(name)
        return problems

    @cached_property
    def questions(self) -> dict[str, Question]:
        return {q.id: q for section in self.sections for q in section.questions}

    @cached_property
    def ids_by_fold(self) -> dict[str, str]:
        return {fold(key): key for key in self.questions}

    @cached_property
    def prerequisites(self) -> dict[str, dict[str, Answer]]:
        """For each question that has any: the least answer that each earlier one must have."""
        found: dict[str, dict[str, Answer]] = {}
        earlier: dict[str, Question] = {}
        for s, section in enumerate(self.sections):
            for q, question in enumerate(section.questions):
                with under_key("sections", s, "questions", q, "requires"):
                    for name, least in question.requires.items():
                        needed = earlier[choose(name, earlier, "earlier question")]
                        if not needed.ladder:
                            raise InputError(f'"{name}" has no order. Give it `good` or `better`.')
                        answer = needed.ladder[-1] if least is None else needed.parse(least)
                        found.setdefault(question.id, {})[needed.id] = answer
                earlier[question.id] = question
        return found

    @cached_property
    def rules(self) -> Rules:
        reader = RuleReader(self.sections)
        terms = {}
        for name, rule in self.terms.items():
            if fold(name) == SIZE_TERM or not name[0].isalpha():
                raise at_key(f'start with a letter, and avoid "{SIZE_TERM}".', "terms", name)
            terms[name] = reader.read(rule, ("terms", name))
            reader.terms.append(name)
        density: dict[str, Rule] = {
            phase: reader.read(self.density[phase], ("density", phase))
            for phase in PHASES
            if phase in self.density
        }
        return Rules(terms, density, tuple(reader.tallies), reader.uses, reader.uses_size)

    @cached_property
    def phase(self) -> str:
        """The phase from which the fielded defects follow."""
        return next(iter(self.rules.density))

    def cluster_at(self, density: float) -> Cluster | None:
        """The cluster that is nearest, as a ratio, to a density of the survey's phase."""

        def distance(cluster: Cluster) -> float:
            return abs(math.log(max(cluster.density, 1e-300)) - math.log(max(density, 1e-300)))

        return min(self.clusters.get(cast(PhaseName, self.phase), ()), key=distance, default=None)

    def __hash__(self) -> int:
        return hash(self.name)

    def __getstate__(self) -> dict[Any, Any]:
        """The rules are functions, which do not pickle. They are built again when needed."""
        stored = {key: value for key, value in vars(self).items() if key != "rules"}
        return super().__getstate__() | {"__dict__": stored}


def survey_from(definition: Mapping[str, Any], name: str = "") -> Survey:
    """A survey from values in memory."""
    return validate(Survey, Document(definition, name))


def read_survey_file(path: Path) -> Survey:
    if path in shipped(SURVEYS).values():
        return _shipped_survey(path)
    return validate(Survey, read_yaml(path))


@cache
def _shipped_survey(path: Path) -> Survey:
    return validate(Survey, read_yaml(path))


def load_survey(name_or_path: str | Path) -> Survey:
    """A survey that ships, by name, or your own, by path."""
    return read_survey_file(locate(SURVEYS, name_or_path, Path()))
