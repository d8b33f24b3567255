"""Where a density stands among percentile clusters of other projects."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from predict.catalog.survey import Survey, load_survey
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part
from predict.results import NOT_IN_JSON

PRACTICES = "practices"  # the survey among whose clusters every project is placed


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
    """The total and each component among the clusters of `practices`, and among a survey's own."""
    found = [_among_practices(None, model.parts)]
    for name, parts in model.parts_of.items():
        found += [_among_practices(name, parts), _among_own(name, parts[0])]
    return tuple(standing for standing in found if standing)


def _among_practices(component: str | None, parts: Sequence[Part]) -> Standing | None:
    if not (size := sum(part.effective_ksloc for part in parts)):
        return None
    density = sum(part.fielded_defects for part in parts) / size
    return _among(_practices(), component, density, 1.0)


@cache
def _practices() -> Survey:
    return load_survey(PRACTICES)


def _among_own(component: str, part: Part) -> Standing | None:
    score, conversion = part.density.score, part.density.conversion
    if score is None or score.survey is _practices():
        return None
    density = score.density * conversion * part.density.fielded_scale
    return _among(score.survey, component, density, conversion)


def _among(
    survey: Survey, component: str | None, density: float, conversion: float
) -> Standing | None:
    own = next((own for phase, own in survey.clusters.items() if phase == survey.phase), None)
    if not own:
        return None
    clusters = tuple(ReferenceCluster(c.name, c.percentile, c.density * conversion) for c in own)
    return Standing(
        component, survey.name, survey.status, survey.source, survey.phase, density, clusters
    )
