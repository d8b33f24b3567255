"""One component of a project, predicted without the others."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from predict.catalog.scoring import Score, density_of
from predict.catalog.survey import Survey
from predict.formulas.arrays import Array
from predict.names import find, fold
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.parts import FIRST_RELEASE, Part
from predict.whatif.study import Changes

_OF_THE_WHOLE = ("components", "releases", "hardware", "system", "requirement", "allocation")


@dataclass(frozen=True, eq=False)
class _SizeGroup:
    """Parts of several components whose survey reads the size of all of them."""

    survey: Survey
    ksloc: float
    powers: Array  # of that size in each part's density; 0 outside the group


class ComponentAlone:
    """Predicts changed copies of single components, at a cost that the others do not add to."""

    def __init__(self, whole: ProjectModel) -> None:
        self.whole, written = whole, whole.project.document.value
        self.shared = _without(written, _OF_THE_WHOLE)
        self.components = {
            str(name).strip(): _without(component, ("requirement",))
            for name, component in written[find("components", map(str, written))].items()
        }
        self.size_groups = _size_groups(whole)

    def model(self, name: str, changes: Changes) -> ProjectModel:
        """The model of a project that has this component alone, with its later releases."""
        project, own = self.whole.project, self.whole.parts_of[name]
        written: dict[str, Any] = self.shared | {"components": {name: self.components[name]}}
        places: dict[str, str] = {}
        for index, release in enumerate(project.spec.releases or ()):
            if name in release.sizes:
                places[f"releases.{index}"] = f"releases.{len(places)}"
                sizes = {name: release.sizes[name].model_dump()}
                entry = {"name": release.name, "month": release.month, "sizes": sizes}
                written.setdefault("releases", []).append(entry)
        moved = {}
        for path, value in changes.items():
            head, sizes_key, rest = path.partition(".sizes.")
            moved[places.get(head, head) + sizes_key + rest] = value
        elsewhere: dict[Hashable, float] = {
            id(group.survey): group.ksloc - _ksloc(own, group.survey)
            for group in self.size_groups[name]
        }
        alone = replace(project, document=replace(project.document, value=written))
        return build_model(alone.with_changes(moved), elsewhere)

    def factors_on_others(self, name: str, changed: ProjectModel) -> Array | None:
        """What a component's new size does to each part that shares a survey of size with it.

        None if it does nothing. NaN for a part whose density is not a power of that size.
        """
        factors = None
        for group in self.size_groups[name]:
            before = _ksloc(self.whole.parts_of[name], group.survey)
            if added := _ksloc(changed.parts, group.survey) - before:
                of_group = np.power(1 + added / group.ksloc, group.powers)
                factors = of_group if factors is None else factors * of_group
        return factors


def _without(written: Any, keys: tuple[str, ...]) -> dict[Any, Any]:
    return {key: value for key, value in written.items() if fold(str(key)) not in keys}


def _ksloc(parts: Iterable[Part], survey: Survey) -> float:
    """The size that these parts bring to a survey that reads it."""
    return sum(
        part.effective_ksloc
        for part in parts
        if part.release == FIRST_RELEASE
        and any(each.score and each.score.survey is survey for each in part.density.methods)
    )


def _size_groups(model: ProjectModel) -> defaultdict[str, list[_SizeGroup]]:
    """By component, the groups that it shares with others."""
    by_survey: dict[int, list[tuple[int, Score]]] = defaultdict(list)
    for row, part in enumerate(model.parts):
        for method in part.density.methods:
            if method.score and method.score.survey.rules.uses_size:
                by_survey[id(method.score.survey)].append((row, method.score))
    groups = defaultdict(list)
    for scores in by_survey.values():
        if len(names := {model.parts[row].component for row, _ in scores}) > 1:
            powers, survey = np.zeros(len(model.parts)), scores[0][1].survey
            for row, score in scores:
                # Extra test depends on the ratio of two phases' densities, which size may move.
                plain = not (model.testing.extra_months and len(score.densities) > 1)
                power = _power_of_size(score) if plain else math.nan
                powers[row] += power / len(model.parts[row].density.methods)
            group = _SizeGroup(survey, _ksloc(model.parts, survey), powers)
            for name in names:
                groups[name].append(group)
    return groups


def _power_of_size(score: Score) -> float:
    """The p in density = c KSLOC^p, or NaN if the survey's rules are not of that form."""
    factors = np.array([0.01, 0.5, 0.9, 0.99, 1.01, 1.1, 2])
    densities = [density_of(score.survey, score.answers, (score.ksloc or 0) * f) for f in factors]
    with np.errstate(all="ignore"):
        powers = np.log(np.divide(densities, score.density)) / np.log(factors)
        return float(powers[0]) if np.ptp(powers) < 1e-9 else math.nan
