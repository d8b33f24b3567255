"""The result of a calibration, and of placing a new project in it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from predict.calibration.accuracy import Accuracy, LeftOut
from predict.calibration.findings import Finding, IntervalEstimate
from predict.catalog.provenance import Source
from predict.catalog.survey import Cluster, Survey, survey_from
from predict.errors import InputError
from predict.files.schema import LARGEST_NUMBER
from predict.files.yaml_text import dump_yaml
from predict.formulas.arrays import Array
from predict.results import IF_PRESENT, NOT_IN_JSON, Result, converted_by

T = TypeVar("T")

_LARGEST_ERROR_FACTOR = 1e6


@dataclass(frozen=True)
class ModelTerm:
    """Something that a model may have beyond one density, and its posterior probability."""

    name: str  # size, stated, ratings or factors
    probability: float
    used: bool


@dataclass(frozen=True)
class PhaseCalibration(Accuracy):
    """The model of one phase, with its accuracy. Densities are per effective KSLOC."""

    one_density: Accuracy | None  # None for releases
    projects: int
    density: float  # of a project of the typical size, with nothing answered
    typical_ksloc: float
    error_factor: float  # of a new project's outcome, with every factor answered
    size_exponent: float  # as used: defects grow as size to this power
    size_exponent_shown: IntervalEstimate
    parts: tuple[ModelTerm, ...]
    factors: tuple[Finding, ...]
    clusters: tuple[Cluster, ...] = field(metadata=converted_by(lambda all: [*map(dict, all)]))
    left_out: tuple[LeftOut, ...]
    past_densities: tuple[float, ...]  # in the order of `left_out`, completed for months fielded

    @property
    def accuracy(self) -> Accuracy:
        return Accuracy(self.median_relative_error, self.within_factor_2, self.coverage)

    findings = property(lambda self: self.factors)
    one_density_accuracy = property(lambda self: self.one_density)


def require_plausible(phase: str, densities: Array, log_error_factor: float) -> None:
    if log_error_factor > math.log(_LARGEST_ERROR_FACTOR) or densities.max() > LARGEST_NUMBER:
        raise InputError(
            f"the {phase} densities run from {densities.min():.3g} to {densities.max():.3g} per "
            "KSLOC, too far apart to learn from. Check that every size is in thousands of lines."
        )


@dataclass(frozen=True)
class PhasePlace:
    """The prediction for one phase, with 90% bounds on the defects."""

    density: float
    defects: float
    low: float
    high: float
    percentile: float  # of the density, among those of the past projects
    cluster: str
    past_densities: tuple[float, ...] = field(metadata=NOT_IN_JSON, repr=False)


@dataclass(frozen=True, kw_only=True)
class _ByPhase(Generic[T], Result):
    testing: T | None = field(default=None, metadata=IF_PRESENT)
    fielded: T | None = field(default=None, metadata=IF_PRESENT)

    @property
    def phases(self) -> dict[str, T]:
        """Testing, fielded or both, by name."""
        both = {"testing": self.testing, "fielded": self.fielded}
        return {name: phase for name, phase in both.items() if phase is not None}


@dataclass(frozen=True)
class Placement(_ByPhase[PhasePlace]):
    """A new project's predicted defects, and its place among the past projects."""

    PAGE, CHARTS = "calibrate.placement_page", "calibrate.placement_charts"

    effective_ksloc: float
    basis: str
    unanswered: tuple[str, ...]
    warnings: tuple[str, ...]

    ksloc = property(lambda self: self.effective_ksloc)

    def _headline(self) -> Mapping[str, Any]:
        return {f"{name}_defects": place.defects for name, place in self.phases.items()}

    def _rows(self) -> Iterable[Any]:
        return ({"phase": name, **vars(place)} for name, place in self.phases.items())


@dataclass(frozen=True)
class Calibration(_ByPhase[PhaseCalibration]):
    """A density model from past projects, and how well it would have predicted them."""

    PAGE, CHARTS = "calibrate.calibrate_page", "calibrate.calibration_charts"

    history: str
    projects: int
    basis: str  # source; or function_points, which then stand wherever KSLOC would
    reuse_weight: IntervalEstimate | None  # the one used; None if the history cannot tell
    definition: Mapping[str, Any] = field(metadata=NOT_IN_JSON)  # the survey, as plain values
    skipped: tuple[str, ...]
    sources: tuple[Source, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    new_project: Placement | None = field(default=None, metadata=IF_PRESENT)

    @cached_property
    def survey(self) -> Survey:
        """An ordinary survey that gives the calibrated prediction."""
        return survey_from(self.definition, self.history)

    def survey_yaml(self) -> str:
        """The text of the survey's file. It holds no project's name."""
        return dump_yaml(dict(self.definition))

    @property
    def input_files(self) -> Iterable[str]:
        return [self.history]

    def _headline(self) -> Mapping[str, Any]:
        densities = {f"{name}_density": phase.density for name, phase in self.phases.items()}
        return {"projects": self.projects, **densities}

    def _rows(self) -> Iterable[Any]:
        return (
            {"phase": name, **vars(row)} for name, of in self.phases.items() for row in of.left_out
        )
