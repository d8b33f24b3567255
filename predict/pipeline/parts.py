"""Steps 1 and 3: the size and defects of each increment and release of a component."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any

import numpy as np

from predict.catalog import languages
from predict.catalog.tables import default_size_weights
from predict.errors import InputError, KeyPath, Problem, raise_any
from predict.formulas.arrays import Array, Values
from predict.formulas.profile import last_test_share, staying_share, testing_share_by
from predict.formulas.size import cots_ksloc, effective_ksloc, function_point_ksloc
from predict.pipeline.densities import Density, DensityReader, size_group
from predict.pipeline.ledger import Ledger
from predict.project.density import Method, Surveyed, methods_in
from predict.project.loading import Project
from predict.project.schema import Size
from predict.results import NOT_IN_JSON

FIRST_RELEASE = 0

# From these sizes up, the number is more likely in a unit a thousand times smaller.
_DOUBTFUL_KSLOC = 1_000
_DOUBTFUL_SIZES = {"reused": 10_000, "function_points": 1e12, "cots_kb": 2e6}


@dataclass(frozen=True)
class TestPlan:
    months: int
    hours_per_month: float
    efficiency: float
    peak: float
    extra_months: float


def _from(path: str) -> Any:
    """A property that reads an inner value, and is None where a step on the way is."""
    steps = path.split(".")
    return property(lambda part: reduce(lambda at, name: at and getattr(at, name), steps, part))


@dataclass(frozen=True)
class Part:
    """Code that is predicted in one piece: a component, an increment, or a share of a release.

    Software with a given MTTCF is one part with no size and no defects.
    """

    JSON_PROPERTIES = (
        *("method", "stated_density", "basis", "testing_density", "fielded_density"),
        *("error_factor", "combined", "terms", "answers", "notes", "unanswered"),
    )

    component: str
    label: str  # empty for a whole component
    release: int  # 0 for the first; else its place in `releases`, from 1
    release_month: int
    size_path: KeyPath = field(metadata=NOT_IN_JSON)
    size: Size = field(metadata=NOT_IN_JSON)
    ksloc: Mapping[str, float]  # by origin
    weights: Mapping[str, float]
    effective_ksloc: float
    density: Density = field(metadata=NOT_IN_JSON)
    extra_months: float = field(default=0.0, metadata=NOT_IN_JSON)
    # The defects of the last planned month of test, over the fielded defects.
    extra_test_rate: float = field(default=0.0, metadata=NOT_IN_JSON)
    mttcf: float | None = None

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
    def combined(self) -> list[dict[str, Any]]:
        """The methods of a combination, side by side."""
        return [
            {
                "method": each.method,
                "testing_density": each.testing,
                "fielded_density": each.fielded,
                "error_factor": each.fielded_error_factor,
            }
            for each in self.density.members
        ]

    @property
    def density_path(self) -> KeyPath:
        return self.density.path

    @property
    def planned_testing_defects(self) -> float:
        return self.density.testing * self.effective_ksloc

    @property
    def planned_fielded_defects(self) -> float:
        return self.density.fielded * self.effective_ksloc

    @property
    def staying_share(self) -> float:
        """The share of the planned fielded defects that the extra months of test leave."""
        return (
            float(staying_share(self.extra_months, self.extra_test_rate))
            if self.extra_months
            else 1.0
        )

    @property
    def testing_defects(self) -> float:
        return self.planned_testing_defects + (self.planned_fielded_defects - self.fielded_defects)

    @property
    def fielded_defects(self) -> float:
        return self.planned_fielded_defects * self.staying_share

    @property
    def title(self) -> str:
        return f"{self.component}, {self.label}" if self.label else self.component

    def tested_by(self, months: Values, planned_months: float, peak: float) -> Array:
        """The defects that test has found by these times: those of the plan, then the extra."""
        planned = testing_share_by(np.minimum(months, planned_months), planned_months, peak)
        staying = staying_share(np.maximum(months - planned_months, 0), self.extra_test_rate)
        extra = self.planned_fielded_defects * (1 - staying) if self.extra_months else 0.0
        return np.asarray(self.planned_testing_defects * planned + extra)


@dataclass(frozen=True)
class _Piece:
    component: str
    label: str
    release: int
    release_month: int
    size: Size
    size_path: KeyPath
    method: Method | None  # None with a given MTTCF
    density_path: KeyPath

    @property
    def methods(self) -> tuple[Method, ...]:
        return methods_in(self.method) if self.method else ()


def predict_parts(
    project: Project, testing: TestPlan, ledger: Ledger, ksloc_elsewhere: Mapping[Hashable, float]
) -> list[Part]:
    """Every part of the project, or all the conversions that cannot be made."""
    builder = _PartBuilder(project, testing, ledger)
    sized = [(piece, *builder.size(piece)) for piece in _pieces(project)]
    # A survey that depends on size describes a whole project, however that is split up.
    shared_ksloc = defaultdict(float, ksloc_elsewhere)
    for piece, ksloc, weights in sized:
        for group in set(map(size_group, piece.methods)) if piece.release == FIRST_RELEASE else ():
            shared_ksloc[group] += effective_ksloc(ksloc, weights)
    parts = [builder.part(*each, shared_ksloc) for each in sized]
    raise_any(builder.problems)
    return [part for part in parts if part]


def _pieces(project: Project) -> Iterator[_Piece]:
    components = project.spec.components
    for name, component in components.items():
        path: KeyPath = ("components", name)
        shared = (component.density, (*path, "density"))
        if not component.increments:
            size = component.size or Size(new=0)
            yield _Piece(name, "", 0, 0, size, (*path, "size"), *shared)
        for index, increment in enumerate(component.increments or ()):
            here, label = (*path, "increments", index), f"increment {index + 1}"
            density = (increment.density, (*here, "density")) if increment.density else shared
            yield _Piece(name, label, 0, 0, increment.size, (*here, "size"), *density)
    for index, release in enumerate(project.spec.releases or ()):
        for name, size in release.sizes.items():
            label, here = f"release {release.name}", ("releases", index, "sizes", name)
            density = (components[name].density, ("components", name, "density"))
            yield _Piece(name, label, index + 1, release.month, size, here, *density)


def _size_seen(shared_ksloc: Mapping[Hashable, float], own: float, method: Method) -> float | None:
    return (shared_ksloc[group] or own) if (group := size_group(method)) else None


class _PartBuilder:
    def __init__(self, project: Project, testing: TestPlan, ledger: Ledger) -> None:
        self.project = project
        self.ledger = ledger
        self.densities = DensityReader(project.spec, testing.efficiency, ledger)
        self.extra_months = testing.extra_months
        self.last_test_share = last_test_share(testing.months, testing.peak)
        self.default_weights = default_size_weights()
        self.problems: list[Problem] = []

    def size(self, piece: _Piece) -> tuple[dict[str, float], dict[str, float]]:
        """KSLOC by origin, and the weight of each."""
        spec = self.project.spec
        language = spec.components[piece.component].language
        ksloc = {origin: amount for origin, amount in piece.size if amount}
        self._doubt_units(piece, ksloc)
        if installed_kb := ksloc.pop("cots_kb", 0):
            per_kb = self.densities.cited(languages.ksloc_per_installed_kb(language))
            ksloc["cots"] = cots_ksloc(installed_kb, per_kb)
        if points := ksloc.pop("function_points", 0):
            try:
                lines = self.densities.cited(languages.lines_per_function_point(language))
                ksloc["new"] = ksloc.get("new", 0) + function_point_ksloc(points, lines)
            except InputError as error:
                self._refuse(error, (*piece.size_path, "function_points"))
        fitted = [
            weight
            for method in piece.methods
            if isinstance(method, Surveyed)
            for weight in method.survey.size_weights.items()
        ]
        chosen = dict(fitted) | spec.size_weights | spec.components[piece.component].size_weights
        for origin, weight in fitted:
            if origin in ksloc and chosen[origin] != weight:
                self.ledger.warn(
                    f"its density was fitted with a weight of {weight:g} for {origin} "
                    f"code, and does not carry over to the {chosen[origin]:g} set here.",
                    piece.component,
                )
        for origin in ksloc:
            if origin not in chosen:
                self.ledger.figure("size-weights", origin)
        return ksloc, self.default_weights | chosen

    def part(
        self,
        piece: _Piece,
        ksloc: dict[str, float],
        weights: dict[str, float],
        shared_ksloc: Mapping[Hashable, float],
    ) -> Part | None:
        component = self.project.spec.components[piece.component]
        effective = float(effective_ksloc(ksloc, weights))
        if piece.method is None:
            density = self.densities.of_given_mttcf(piece.density_path, component.error_factor)
        else:
            seen = partial(_size_seen, shared_ksloc, effective)
            try:
                density = self.densities.density(
                    piece.method, piece.density_path, piece.component, seen
                )
            except InputError as error:
                self._refuse(error, piece.density_path)
                return None
        return Part(
            piece.component,
            piece.label,
            piece.release,
            piece.release_month,
            piece.size_path,
            piece.size,
            ksloc,
            weights,
            effective,
            density,
            self.extra_months,
            self.last_test_share * density.testing / density.fielded if density.fielded else 0.0,
            component.mttcf,
        )

    def _doubt_units(self, piece: _Piece, sizes: Mapping[str, float]) -> None:
        for origin, amount in sizes.items():
            if amount < _DOUBTFUL_SIZES.get(origin, _DOUBTFUL_KSLOC):
                continue
            if origin == "cots_kb":
                text = f"{amount:,.10g} KB is installed. Were bytes typed for kilobytes?"
                smaller = amount / 1024
            else:
                text = (
                    f"{amount:,.10g} KSLOC is {1000 * amount:,.0f} {origin.replace('_', ' ')} "
                    "lines. Were lines typed for thousands of lines?"
                )
                smaller = amount / 1000
            about = ", ".join(filter(None, (piece.component, piece.label)))
            self.ledger.doubt(f"{text} Then write {smaller:.6g}.", about)

    def _refuse(self, error: InputError, path: KeyPath) -> None:
        self.problems += [Problem(p.message, self.project.place(path)) for p in error.problems]
