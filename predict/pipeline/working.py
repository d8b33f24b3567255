"""The terms of one month's figures, grouped as someone who checks them by hand would have them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part
from predict.pipeline.streams import Errors, Shape

Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class ProfileTerm:
    """Parts with one profile. Ages are since their release: in months, or in fleet hours."""

    parts: tuple[Part, ...]
    shape: Shape
    defects: float
    ages: tuple[float, float]  # at the start of the month, and at its end
    in_month: float


@dataclass(frozen=True)
class RateTerm:
    """A month's defects that fail alike; or, with an MTTCF, one component's operating hours."""

    amount: float
    failures_per_defect: float
    severe_fraction: float
    mttcf: float | None = None


def profile_terms(model: ProjectModel, month: int) -> list[ProfileTerm]:
    """Of the code that has shipped by this month."""
    shipped = (part for part in model.parts if part.release_month < month and part.fielded_defects)
    terms = []
    for shape, parts in _grouped(
        shipped, lambda part: model.shape(part)._replace(errors=Errors(0, 0, 0))
    ).items():
        defects = sum(part.fielded_defects for part in parts)
        ages = float(shape.age(month - 1)), float(shape.age(month))
        terms.append(
            ProfileTerm(tuple(parts), shape, defects, ages, defects * float(shape.share(month)))
        )
    return terms


def rate_terms(model: ProjectModel, month: int) -> list[RateTerm]:
    amounts: defaultdict[tuple[float, float, float | None], float] = defaultdict(float)
    for part in model.parts:
        usage, share = model.usage[part.component], float(model.shape(part).share(month))
        key = usage.failures_per_defect, usage.severe_fraction, part.mttcf
        amounts[key] += share * (1 if part.mttcf else part.fielded_defects)
    return [RateTerm(amount, *key) for key, amount in amounts.items()]


def downtime_terms(model: ProjectModel, month: int) -> dict[float, float]:
    """The month's critical failures, by their MTSWR."""
    critical: defaultdict[float, float] = defaultdict(float)
    for term in model.load(model.parts).terms:
        critical[term.mtswr_hours] += term.critical * float(term.shape.share(month))
    return critical


def extra_test_terms(model: ProjectModel) -> list[tuple[float, float]]:
    """The planned fielded defects N and the last planned month's defects d, for each d / N."""
    with_defects = (part for part in model.parts if part.planned_fielded_defects)
    groups = _grouped(with_defects, lambda part: float(f"{part.extra_test_rate:.9g}"))
    planned = {
        rate: sum(p.planned_fielded_defects for p in parts) for rate, parts in groups.items()
    }
    return [(defects, defects * rate) for rate, defects in planned.items()]


def _grouped(parts: Iterable[Part], key: Callable[[Part], Key]) -> dict[Key, list[Part]]:
    groups = defaultdict(list)
    for part in parts:
        groups[key(part)].append(part)
    return groups
