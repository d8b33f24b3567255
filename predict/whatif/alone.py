"""One component of a project, predicted without the others."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from predict.names import find, fold
from predict.pipeline.model import ProjectModel, build_model
from predict.project.loading import Project
from predict.whatif.scenarios import Changes

_OF_THE_WHOLE = ("components", "releases", "hardware", "system", "requirement", "allocation")


class ComponentAlone:
    """Predicts changed copies of single components, at a cost that the others do not add to."""

    def __init__(self, project: Project) -> None:
        self.project = project
        written = project.document.value
        self.shared = {k: v for k, v in written.items() if fold(str(k)) not in _OF_THE_WHOLE}
        components = written[find("components", map(str, written))]
        self.components: dict[str, Any] = {str(k).strip(): v for k, v in components.items()}

    def model(
        self, name: str, changes: Changes, ksloc_elsewhere: Mapping[Hashable, float]
    ) -> ProjectModel:
        """The model of a project that has this component alone, with its later releases."""
        written = self.shared | {"components": {name: self.components[name]}}
        releases = [
            (n, r) for n, r in enumerate(self.project.spec.releases or ()) if name in r.sizes
        ]
        if releases:
            written["releases"] = [
                {"name": r.name, "month": r.month, "sizes": {name: r.sizes[name].model_dump()}}
                for _, r in releases
            ]
        places = {f"releases.{n}": f"releases.{at}" for at, (n, _) in enumerate(releases)}
        moved = {}
        for path, value in changes.items():
            head, sizes, rest = path.partition(".sizes.")
            moved[places.get(head, head) + sizes + rest] = value
        document = replace(self.project.document, value=written)
        return build_model(
            replace(self.project, document=document).with_changes(moved), ksloc_elsewhere
        )
