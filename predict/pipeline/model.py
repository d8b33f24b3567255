"""A project with every default filled in and every density worked out, ready to evaluate."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from predict.catalog.tables import DEFAULT_GROWTH_ROW
from predict.errors import InputError
from predict.files.yaml_text import path_key
from predict.formulas.arrays import Array
from predict.formulas.restore import mean_restore_hours
from predict.names import option
from predict.pipeline.draws import Spread, sigma_of
from predict.pipeline.ledger import Ledger
from predict.pipeline.parts import Part, predict_parts
from predict.pipeline.streams import Shape, Streams, merged
from predict.project.loading import Project
from predict.project.operation import Duty, Growth, RestoreAction
from predict.project.schema import Component, ProjectSection, Testing, Uncertainty

MOST_COMPONENT_MONTHS = 600_000

DUTY_ARTEFACT = (
    "The model fixes the defects found per calendar month, so more duty hours or copies raise the "
    "MTTF. That is an artefact, not an improvement, unless the growth rate changes too."
)


@dataclass(frozen=True)
class Usage:
    """How one component is used, after the project's values have filled its gaps."""

    duty: Duty
    severe_fraction: float
    restore: tuple[RestoreAction, ...]
    mtswr_hours: float
    growth_rate: float
    growth_months: int


@dataclass(frozen=True)
class TestPlan:
    months: int
    hours_per_month: float
    efficiency: float
    peak: float


@dataclass(frozen=True)
class Load:
    """The fielded defects of some parts: all, the critical ones, and their hours of downtime."""

    terms: tuple[tuple[Shape, float, float, float], ...]  # shape, defects, severe fraction, MTSWR

    def __add__(self, other: "Load") -> "Load":
        return Load(self.terms + other.terms)

    @cached_property
    def defects(self) -> Streams:
        return merged((shape, n) for shape, n, _, _ in self.terms)

    @cached_property
    def critical(self) -> Streams:
        return merged((shape, n * severe) for shape, n, severe, _ in self.terms)

    @cached_property
    def downtime(self) -> Streams:
        return merged((shape, n * severe * hours) for shape, n, severe, hours in self.terms)

    @property
    def mtswr_hours(self) -> float:
        critical = [n * severe for _, n, severe, _ in self.terms]
        weights = critical if any(critical) else [1.0] * len(critical)
        return mean_restore_hours([hours for *_, hours in self.terms], weights)


@dataclass(frozen=True)
class ProjectModel:
    project: Project
    parts: tuple[Part, ...]
    usage: Mapping[str, Usage]
    testing: TestPlan
    spread: Spread
    last_month: int
    ledger: Ledger

    @property
    def spec(self) -> ProjectSection:
        return self.project.spec

    @cached_property
    def parts_of(self) -> Mapping[str, list[Part]]:
        found = defaultdict(list)
        for part in self.parts:
            found[part.component].append(part)
        return found

    @property
    def months(self) -> Array:
        return np.arange(1.0, self.last_month + 1)

    def hours(self, months: Array, component: str | None = None) -> Array:
        """The fleet's operating hours in these months: the project's, or a component's own."""
        duty = (self.spec.duty_cycle if component is None else self.usage[component].duty).hours
        of_one = np.take(duty, months.astype(int) - 1, mode="clip")
        return np.asarray(of_one * self.spec.copies)

    def shape(self, part: Part) -> Shape:
        usage = self.usage[part.component]
        sigma = sigma_of(part.density.fielded_error_factor)
        return Shape(sigma, usage.growth_rate, usage.growth_months, part.release_month)

    def load(self, parts: Iterable[Part]) -> Load:
        used = ((part, self.usage[part.component]) for part in parts)
        return Load(
            tuple(
                (self.shape(p), p.fielded_defects, u.severe_fraction, u.mtswr_hours)
                for p, u in used
            )
        )

    def focus(self, month: int | None) -> int:
        """The month to report on: the one asked for, else the requirement's, else the first."""
        if month is None:
            return self.spec.requirement.month if self.spec.requirement else 1
        self.check_month(month, option("month"))
        return int(month)

    def check_month(self, month: int, place: str) -> None:
        if month not in range(1, self.last_month + 1):
            raise InputError(
                f"month {month} is not predicted. Choose 1 to {self.last_month}, or lengthen "
                "growth.months.",
                place,
            )


def build_model(
    project: Project, ksloc_elsewhere: Mapping[Hashable, float] | None = None
) -> ProjectModel:
    """`ksloc_elsewhere` is code outside the project that shares a survey, by `size_group`."""
    spec, ledger = project.spec, Ledger()
    testing = _test_plan(spec.testing or Testing(), ledger)
    parts = predict_parts(project, testing.efficiency, ledger, ksloc_elsewhere or {})
    usage = {name: _usage(spec, each, name, ledger) for name, each in spec.components.items()}
    last_release = max(part.release_month for part in parts)
    last_month = last_release + max(each.growth_months for each in usage.values())
    if last_month * len(usage) > MOST_COMPONENT_MONTHS:
        raise InputError(
            f"{len(usage):,} components over {last_month} months is beyond the limit of "
            f"{MOST_COMPONENT_MONTHS:,} component-months. Merge components, or shorten the period.",
            project.place(("components",)),
        )
    model = ProjectModel(
        project, tuple(parts), usage, testing, _spread(spec, ledger), last_month, ledger
    )
    if spec.requirement:
        model.check_month(spec.requirement.month, project.place(("requirement", "month")))
    for row in spec.duty_cycle.rows:
        ledger.figure("duty-cycles", row)
    if spec.copies > 1 or any({"dutycycle", "copies"} & {*path_key(p)} for p, _ in project.changes):
        ledger.warn(DUTY_ARTEFACT)
    return model


def _test_plan(given: Testing, ledger: Ledger) -> TestPlan:
    return TestPlan(
        int(ledger.given_or_default(given.months, "testing.months")),
        ledger.given_or_default(given.hours_per_month, "testing.hours_per_month"),
        ledger.given_or_default(given.efficiency, "testing.efficiency"),
        ledger.given_or_default(given.peak, "testing.peak"),
    )


def _spread(spec: ProjectSection, ledger: Ledger) -> Spread:
    given = spec.uncertainty or Uncertainty()
    scope, sizing, growth_rate = (
        sigma_of(ledger.given_or_default(getattr(given, name), f"uncertainty.{name}"))
        for name in ("scope", "sizing", "growth_rate")
    )
    return Spread(
        ledger.given_or_default(spec.confidence, "confidence"), scope, sizing, growth_rate
    )


def _usage(spec: ProjectSection, component: Component, name: str, ledger: Ledger) -> Usage:
    if component.duty_cycle:
        for row in component.duty_cycle.rows:
            ledger.figure("duty-cycles", row)
        ledger.assume(
            "its own figures use its own duty cycle. The total, the system and the RBD sheet use "
            "the project's hours, so that the rates add up.",
            name,
        )
    restore = component.restore or spec.restore
    growth = [each for each in (component.growth, spec.growth) if each]
    return Usage(
        component.duty_cycle or spec.duty_cycle,
        spec.severe_fraction if component.severe_fraction is None else component.severe_fraction,
        tuple(restore),
        mean_restore_hours([a.time for a in restore], [a.weight or 0 for a in restore]),
        _growth_figure(growth, "rate", ledger),
        int(_growth_figure(growth, "months", ledger)),
    )


def _growth_figure(nearest_first: list[Growth], key: str, ledger: Ledger) -> float:
    for growth in nearest_first:
        if (value := getattr(growth, key)) is not None:
            return float(value)
        if growth.row:
            return ledger.figure("growth", growth.row, key)
    value = ledger.figure("growth", DEFAULT_GROWTH_ROW, key)
    ledger.defaulted(f"growth.{key}", value)
    return value
