"""The result of a calibration."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from predict.calibration.accuracy import Accuracy, LeftOut
from predict.calibration.findings import BoundedValue, Finding
from predict.catalog.provenance import Source
from predict.catalog.survey import Cluster, Survey, survey_from
from predict.files.yaml_text import dump_yaml


@dataclass(frozen=True)
class ModelTerm:
    """Something that a model may have beyond one density, and the projects' support for it."""

    name: str  # size, stated, ratings or factors
    probability: float
    used: bool


@dataclass(frozen=True)
class PhaseCalibration:
    """The model of one phase. Densities are per effective KSLOC."""

    density: float  # of a project of the typical size, with nothing answered
    typical_ksloc: float
    error_factor: float  # of a new project's outcome, with every factor answered
    size_exponent: float  # as used: defects grow as size to this power
    size_exponent_shown: BoundedValue
    parts: tuple[ModelTerm, ...]
    findings: tuple[Finding, ...]
    accuracy: Accuracy
    one_density_accuracy: Accuracy
    left_out: tuple[LeftOut, ...]
    past_densities: tuple[float, ...]  # in the order of `left_out`, completed for months fielded
    clusters: tuple[Cluster, ...]

    @property
    def projects(self) -> int:
        return len(self.left_out)


@dataclass(frozen=True)
class Calibration:
    """A density model from past projects, and how well it would have predicted them."""

    history: str
    projects: int
    phases: Mapping[str, PhaseCalibration]  # testing, fielded or both
    reuse_weight: BoundedValue | None  # the one used; None if the history cannot tell
    definition: Mapping[str, Any]  # the survey, as plain values
    skipped: tuple[str, ...]
    sources: tuple[Source, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @cached_property
    def survey(self) -> Survey:
        """An ordinary survey that gives the calibrated prediction."""
        return survey_from(self.definition, self.history)

    def survey_yaml(self) -> str:
        """The text of the survey's file. It holds no project's name."""
        return dump_yaml(dict(self.definition))
