"""Where a density stands among percentile clusters of other projects."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from predict.catalog.languages import assembler_lines_per_line
from predict.catalog.tables import shipped_table
from predict.errors import InputError
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part
from predict.results import NOT_IN_JSON


@dataclass(frozen=True)
class ReferenceCluster:
    name: str
    percentile: float
    density: float


@dataclass(frozen=True)
class Standing:
    """Densities here are per effective source KSLOC of the code that is placed."""

    JSON_PROPERTIES = ("cluster", "percentile")

    component: str | None  # None for all the software
    among: str
    status: str
    source: str
    phase: str
    density: float
    clusters: tuple[ReferenceCluster, ...] = field(metadata=NOT_IN_JSON)

    @property
    def nearest(self) -> ReferenceCluster:
        def distance(cluster: ReferenceCluster) -> float:
            return abs(math.log(max(cluster.density, 1e-300) / max(self.density, 1e-300)))

        return min(self.clusters, key=distance)

    @property
    def cluster(self) -> str:
        return self.nearest.name

    @property
    def percentile(self) -> float:
        return self.nearest.percentile


def standings(model: ProjectModel) -> tuple[Standing, ...]:
    """The total and each component among the published clusters, and among a survey's own."""
    found = [_among_published(model, None, model.parts)]
    for name, parts in model.parts_of.items():
        found += [_among_published(model, name, parts), _among_own(name, parts[0])]
    return tuple(standing for standing in found if standing)


def assembler_ratio(model: ProjectModel, parts: Sequence[Part]) -> float | None:
    """Assembler-equivalent lines per line of these parts, if all their languages are known."""
    size = sum(part.effective_ksloc for part in parts)
    try:
        equivalent = sum(
            part.effective_ksloc
            * assembler_lines_per_line(model.spec.components[part.component].language)[0]
            for part in parts
        )
    except InputError:
        return None
    return equivalent / size if size else None


def _among_published(
    model: ProjectModel, component: str | None, parts: Sequence[Part]
) -> Standing | None:
    if (ratio := assembler_ratio(model, parts)) is None:
        return None
    table = shipped_table("clusters")
    clusters = tuple(
        ReferenceCluster(key, table.figure(key, "percentile"), table.figure(key, "fielded") * ratio)
        for key in table.rows
    )
    density = sum(p.fielded_defects for p in parts) / sum(p.effective_ksloc for p in parts)
    return Standing(component, table.name, table.status, table.source, "fielded", density, clusters)


def _among_own(component: str, part: Part) -> Standing | None:
    score, conversion = part.density.score, part.density.conversion
    if score is None:
        return None
    survey = score.survey
    for phase, own in survey.clusters.items():
        if phase == survey.phase and own:
            clusters = tuple(
                ReferenceCluster(c.name, c.percentile, c.density * conversion) for c in own
            )
            density = score.density * conversion
            return Standing(
                component, survey.name, survey.status, survey.source, phase, density, clusters
            )
    return None
