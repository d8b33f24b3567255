"""Steps 1 to 3: the size, density and defects of each increment and release of a component."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

from predict.catalog import languages
from predict.catalog.provenance import Source
from predict.catalog.scoring import Score
from predict.catalog.tables import default_size_weights
from predict.errors import InputError, KeyPath, Problem, raise_any
from predict.formulas.density import testing_and_fielded
from predict.formulas.size import cots_ksloc, effective_ksloc, function_point_ksloc
from predict.pipeline.ledger import Ledger
from predict.project.density import Given, LookedUp, Method, Surveyed
from predict.project.loading import Project
from predict.project.schema import Size
from predict.results import NOT_IN_JSON

FIRST_RELEASE = 0


@dataclass(frozen=True)
class Density:
    """Defects per effective source KSLOC, and how they were arrived at."""

    testing: float
    fielded: float
    testing_error_factor: float
    fielded_error_factor: float
    method: str
    stated: Mapping[str, float]  # by phase, as the method gives them, on its own basis
    basis: str
    conversion: float  # from that basis to source KSLOC
    score: Score | None


def _from(path: str) -> Any:
    """A property that reads an inner value, and is None where a step on the way is."""
    return property(
        lambda part: reduce(lambda at, name: at and getattr(at, name), path.split("."), part)
    )


@dataclass(frozen=True)
class Part:
    """Code that is predicted in one piece: a component, an increment, or a share of a release."""

    JSON_PROPERTIES = (
        *("method", "stated_density", "basis", "testing_density", "fielded_density"),
        *("error_factor", "terms", "answers", "notes", "unanswered"),
    )

    component: str
    label: str  # empty for a whole component
    release: int  # 0 for the first; else its place in `releases`, from 1
    release_month: int
    size_path: KeyPath = field(metadata=NOT_IN_JSON)
    density_path: KeyPath = field(metadata=NOT_IN_JSON)
    size: Size = field(metadata=NOT_IN_JSON)
    ksloc: Mapping[str, float]  # by origin
    weights: Mapping[str, float]
    effective_ksloc: float
    density: Density = field(metadata=NOT_IN_JSON)

    method = _from("density.method")
    stated_density = _from("density.stated")
    basis = _from("density.basis")
    testing_density = _from("density.testing")
    fielded_density = _from("density.fielded")
    error_factor = _from("density.fielded_error_factor")
    terms = _from("density.score.terms")
    answers = _from("density.score.sheet.answers")
    notes = _from("density.score.sheet.notes")
    unanswered = _from("density.score.unanswered")

    @property
    def testing_defects(self) -> float:
        return self.density.testing * self.effective_ksloc

    @property
    def fielded_defects(self) -> float:
        return self.density.fielded * self.effective_ksloc

    @property
    def title(self) -> str:
        return f"{self.component}, {self.label}" if self.label else self.component


@dataclass(frozen=True)
class _Piece:
    component: str
    label: str
    release: int
    release_month: int
    size: Size
    size_path: KeyPath
    method: Method
    density_path: KeyPath


def predict_parts(
    project: Project, efficiency: float, ledger: Ledger, ksloc_elsewhere: Mapping[Hashable, float]
) -> list[Part]:
    """Every part of the project, or all the conversions that cannot be made."""
    builder = _PartBuilder(project, efficiency, ledger)
    sized = [(piece, *builder.size(piece)) for piece in _pieces(project)]
    # A survey that depends on size describes a whole project, however that is split up.
    shared_ksloc = defaultdict(float, ksloc_elsewhere)
    for piece, ksloc, weights in sized:
        if piece.release == FIRST_RELEASE:
            shared_ksloc[size_group(piece.method)] += effective_ksloc(ksloc, weights)
    parts = []
    for piece, ksloc, weights in sized:
        effective = float(effective_ksloc(ksloc, weights))
        group = size_group(piece.method)
        density = builder.density(piece, (shared_ksloc[group] or effective) if group else None)
        if density is not None:
            where = (piece.component, piece.label, piece.release, piece.release_month)
            paths = (piece.size_path, piece.density_path)
            parts.append(Part(*where, *paths, piece.size, ksloc, weights, effective, density))
    raise_any(builder.problems)
    return parts


def _pieces(project: Project) -> Iterator[_Piece]:
    components = project.spec.components
    for name, component in components.items():
        path: KeyPath = ("components", name)
        shared = (component.density, (*path, "density"))
        if component.size and component.density:
            yield _Piece(
                name, "", 0, 0, component.size, (*path, "size"), component.density, shared[1]
            )
        for index, increment in enumerate(component.increments or ()):
            here = (*path, "increments", index)
            method, method_path = (
                (increment.density, (*here, "density")) if increment.density else shared
            )
            if method:
                label = f"increment {index + 1}"
                yield _Piece(
                    name, label, 0, 0, increment.size, (*here, "size"), method, method_path
                )
    for index, release in enumerate(project.spec.releases or ()):
        for name, size in release.sizes.items():
            if method := components[name].density:
                label, here = f"release {release.name}", ("releases", index, "sizes", name)
                method_path = ("components", name, "density")
                yield _Piece(name, label, index + 1, release.month, size, here, method, method_path)


def size_group(method: Method) -> Hashable:
    if isinstance(method, Surveyed) and (method.survey.rules.uses_size or method.survey.size_range):
        return id(method.survey)
    return None


class _PartBuilder:
    def __init__(self, project: Project, efficiency: float, ledger: Ledger) -> None:
        self.project = project
        self.efficiency = efficiency
        self.ledger = ledger
        self.default_weights = default_size_weights()
        self.problems: list[Problem] = []

    def size(self, piece: _Piece) -> tuple[dict[str, float], dict[str, float]]:
        """KSLOC by origin, and the weight of each."""
        spec = self.project.spec
        language = spec.components[piece.component].language
        ksloc = {origin: amount for origin, amount in piece.size if amount}
        if installed_kb := ksloc.pop("cots_kb", 0):
            per_kb = self._cited(languages.ksloc_per_installed_kb(language))
            ksloc["cots"] = cots_ksloc(installed_kb, per_kb)
        if points := ksloc.pop("function_points", 0):
            try:
                lines = self._cited(languages.lines_per_function_point(language))
                ksloc["new"] = ksloc.get("new", 0) + function_point_ksloc(points, lines)
            except InputError as error:
                self._refuse(error, (*piece.size_path, "function_points"))
        fitted = piece.method.survey.size_weights if isinstance(piece.method, Surveyed) else {}
        chosen = fitted | spec.size_weights | spec.components[piece.component].size_weights
        for origin in ksloc.keys() & fitted.keys():
            if chosen[origin] != fitted[origin]:
                self.ledger.warn(
                    f"its density was fitted with a weight of {fitted[origin]:g} for {origin} "
                    f"code, and does not carry over to the {chosen[origin]:g} set here.",
                    piece.component,
                )
        for origin in ksloc:
            if origin not in chosen:
                self.ledger.figure("size-weights", origin)
        return ksloc, self.default_weights | chosen

    def density(self, piece: _Piece, ksloc: float | None) -> Density | None:
        try:
            return self._density(piece, ksloc)
        except InputError as error:
            self._refuse(error, piece.density_path)
            return None

    def _density(self, piece: _Piece, ksloc: float | None) -> Density:
        method, score = piece.method, None
        if isinstance(method, Given):
            title, stated, basis = "given", method.densities, "source"
        elif isinstance(method, LookedUp):
            self.ledger.cite(method.table.source_of(method.row))
            title = f"table {method.table.name}, row {method.row}"
            stated, basis = method.table.densities(method.row), method.table.basis or "source"
        else:
            score = self._score(method, piece.component, ksloc)
            title, stated, basis = (
                f"survey {score.survey.name}",
                score.densities,
                score.survey.basis,
            )
        conversion = self._conversion(basis, self.project.spec.components[piece.component].language)
        testing, fielded = testing_and_fielded(stated, self.efficiency)
        factors = (self._error_factor(method, score, phase) for phase in ("testing", "fielded"))
        return Density(
            testing * conversion,
            fielded * conversion,
            next(factors),
            next(factors),
            title,
            stated,
            basis,
            conversion,
            score,
        )

    def _score(self, method: Surveyed, component: str, ksloc: float | None) -> Score:
        survey = method.survey
        # With no code there are no defects, but a power of the size still needs a number.
        ksloc = ksloc if ksloc != 0 else max(survey.size_range or [1.0])
        score = method.score(ksloc, self.project.spec.components[component].language)
        self.ledger.cite(survey.citation)
        for text in score.assumptions:
            self.ledger.assume(f"{survey.name}: {text}", component)
        for text in score.warnings:
            self.ledger.warn(f"{survey.name}: {text}", component)
        return score

    def _conversion(self, basis: str, language: str | None) -> float:
        if basis == "assembler":
            return self._cited(languages.assembler_lines_per_line(language))
        if basis == "function_points":
            lines = self._cited(languages.lines_per_function_point(language))
            return 1 / function_point_ksloc(1, lines)
        return 1.0

    def _error_factor(self, method: Method, score: Score | None, phase: str) -> float:
        uncertainty = self.project.spec.uncertainty
        if uncertainty and uncertainty.density is not None:
            return uncertainty.density
        if isinstance(method, Given):
            return self.ledger.given_or_default(None, "error_factor.given_density")
        own = method.table.error_factor if isinstance(method, LookedUp) else None
        if score:
            own = score.error_factors.get(phase if phase in score.densities else score.survey.phase)
        return self.ledger.given_or_default(own, "error_factor.table_or_survey")

    def _cited(self, found: tuple[float, Source]) -> float:
        self.ledger.cite(found[1])
        return found[0]

    def _refuse(self, error: InputError, path: KeyPath) -> None:
        self.problems += [Problem(p.message, self.project.place(path)) for p in error.problems]
