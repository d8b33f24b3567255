"""A project with every default filled in and every density worked out, ready to evaluate."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from predict.errors import InputError, KeyPath
from predict.files.yaml_text import path_key
from predict.formulas.arrays import Array
from predict.names import option
from predict.pipeline.draws import LARGEST_SCORE, NormalScores, Revision, Spread, sigma_of
from predict.pipeline.ledger import Ledger
from predict.pipeline.load import Load, LoadTerm
from predict.pipeline.parts import Part, TestPlan, predict_parts
from predict.pipeline.streams import Errors, Shape, scores_for, shipped_by
from predict.pipeline.usage import Usage, usage_of
from predict.project.loading import Project
from predict.project.requirements import ComponentRequirement, Span
from predict.project.schema import ProjectSection, Testing, Uncertainty

MOST_COMPONENT_MONTHS = 600_000

DUTY_ARTEFACT = (
    "The model fixes the defects found per calendar month, so more duty hours or copies raise the "
    "MTTF. That is an artefact, not an improvement. Give the growth in operating hours to avoid it."
)
_AS_CALIBRATED = (
    "The calibration gives the defects that its releases showed each month on their own fleet. "
    "The rates hold only if the copies and the duty cycle here are those of that fleet."
)


@dataclass(frozen=True)
class ProjectModel:
    project: Project
    parts: tuple[Part, ...]
    usage: Mapping[str, Usage]
    testing: TestPlan
    spread: Spread
    last_month: int
    copies: float
    ledger: Ledger

    @property
    def spec(self) -> ProjectSection:
        return self.project.spec

    @cached_property
    def parts_of(self) -> Mapping[str, list[Part]]:
        return _by_component(self.parts)

    @cached_property
    def scores(self) -> NormalScores:
        """The draws in which requirements are judged."""
        last = max((span[1] for _, _, span in self.requirements()), default=1)
        return scores_for(shipped_by(self.load(self.parts).critical, last))

    def parts_in(self, component: str | None) -> Sequence[Part]:
        """A component's parts, or with None all."""
        return self.parts if component is None else self.parts_of[component]

    def parts_of_release(self, release: int) -> list[Part]:
        return [part for part in self.parts if part.release == release]

    @property
    def months(self) -> Array:
        return np.arange(1.0, self.last_month + 1)

    @property
    def is_revised(self) -> bool:
        return any(each.revision for each in self.usage.values())

    @property
    def grows_by_calendar(self) -> bool:
        """Whether any defects show by the month, however much the software is used."""
        return any(each.growth_rate > 0 for each in self.usage.values())

    @property
    def growth_is_calibrated(self) -> bool:
        """Whether all such defects follow what a team's own fleet has shown."""
        return all(
            "growth" in each.calibrated for each in self.usage.values() if each.growth_rate > 0
        )

    def hours(self, months: Array, component: str | None = None) -> Array:
        """The fleet's operating hours in these months: the project's, or a component's own."""
        duty = (self.spec.duty_cycle if component is None else self.usage[component].duty).hours
        of_one = np.take(duty, months.astype(int) - 1, mode="clip")
        return np.asarray(of_one * self.copies)

    def errors(self, part: Part, testing: bool = False) -> Errors:
        """All the errors on a part's downtime, in test or in the field."""
        usage, density = self.usage[part.component], part.density
        headroom = -math.log(usage.severe_fraction or 1e-300)
        return Errors(
            0.0 if part.mttcf else self.spread.size,
            sigma_of(density.testing_error_factor if testing else density.fielded_error_factor),
            usage.growth_sigma,
            usage.severe_sigma,
            self.spread.restore,
            # Infinite where no draw reaches it, so that the parts' streams still merge.
            headroom if usage.severe_sigma * LARGEST_SCORE > headroom else math.inf,
            usage.revision,
        )

    def shape(self, part: Part) -> Shape:
        usage, errors = self.usage[part.component], self.errors(part)
        if usage.growth_rate > 0:
            rate, period, fleet = usage.growth_rate, float(usage.growth_months), ()
            return Shape(errors, part.release_month, rate, period, usage.growth_shape, fleet)
        hours = tuple(each * self.copies for each in usage.duty.hours)
        rate, period = (1.0, usage.growth_hours) if usage.growth_hours else (0.0, 1.0)
        return Shape(errors, part.release_month, rate, period, usage.growth_shape, hours)

    def term(self, part: Part) -> LoadTerm:
        usage, defects = self.usage[part.component], part.fielded_defects
        failures = (
            1 / part.mttcf / usage.severe_fraction
            if part.mttcf
            else defects * usage.failures_per_defect
        )
        critical = failures * usage.severe_fraction
        return LoadTerm(self.shape(part), defects, failures, critical, usage.mtswr_hours)

    def load(self, parts: Iterable[Part]) -> Load:
        return Load(tuple(map(self.term, parts)))

    def part_failures(self, months: Array, parts: Sequence[Part] | None = None) -> Array:
        """The fleet's failures of all severities: a row for each part, a column for each month."""
        terms = self.load(self.parts if parts is None else parts).terms
        shares = {shape: shape.share(months) for shape in {term.shape for term in terms}}
        return np.array([term.failures * shares[term.shape] for term in terms])

    def tested_by(
        self, parts: Iterable[Part], months: Array, planned_months: float | None = None
    ) -> Array:
        """The defects found by these times of test, which may be fractions of months."""
        planned = planned_months or self.testing.months
        found = (part.tested_by(months, planned, self.testing.peak) for part in parts)
        return sum(found, np.zeros(np.shape(months)))

    def revised(self, revisions: Mapping[str, Revision]) -> "ProjectModel":
        """The model after failures have been seen. Components left out stay as they are."""
        parts = (_revised_part(part, revisions.get(part.component)) for part in self.parts)
        usage = {
            name: _revised_usage(each, revisions.get(name)) for name, each in self.usage.items()
        }
        return replace(self, parts=tuple(parts), usage=usage)

    def requirements(self) -> list[tuple[str | None, ComponentRequirement, Span]]:
        """The project's requirement (under None) and each component's, with their months."""
        spec = self.spec
        usual = spec.requirement.span if spec.requirement else (1, 1)
        owners = {None: spec} | spec.components
        return [
            (name, each, each.span if each.says_when else usual)
            for name, owner in owners.items()
            if (each := owner.requirement)
        ]

    @property
    def span(self) -> Span:
        """The months of the first requirement, else the first month."""
        return next((span for _, _, span in self.requirements()), (1, 1))

    def focus(self, month: int | None) -> int:
        """The month to report on: the one asked for, else the requirement's last, else 1."""
        if month is None:
            return self.span[1]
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
    parts = predict_parts(project, testing, ledger, ksloc_elsewhere or {})
    usage = {name: usage_of(project, own, ledger) for name, own in _by_component(parts).items()}
    last_release = max(part.release_month for part in parts)
    growing = [each for each in usage.values() if each.growth_rate] or usage.values()
    last_month = last_release + max(each.growth_months for each in growing)
    if last_month * len(usage) > MOST_COMPONENT_MONTHS:
        raise InputError(
            f"{len(usage):,} components over {last_month} months is beyond the limit of "
            f"{MOST_COMPONENT_MONTHS:,} component-months. Merge components, or shorten the period.",
            project.place(("components",)),
        )
    spread = _spread(spec, ledger)
    model = ProjectModel(
        project, tuple(parts), usage, testing, spread, last_month, spec.copies, ledger
    )
    for name, requirement, (_, last) in model.requirements():
        owner: KeyPath = () if name is None else ("components", name)
        key = "months" if requirement.months else "month"
        model.check_month(last, project.place((*owner, "requirement", key)))
    for text in project.document.warnings:
        ledger.doubt(text)
    for row in spec.duty_cycle.rows:
        ledger.figure("duty-cycles", row)
    changed = any({"dutycycle", "copies"} & {*path_key(path)} for path, _ in project.changes)
    if model.grows_by_calendar and (spec.copies > 1 or changed):
        ledger.warn(_AS_CALIBRATED if model.growth_is_calibrated else DUTY_ARTEFACT)
    return model


def _by_component(parts: Iterable[Part]) -> dict[str, list[Part]]:
    found = defaultdict(list)
    for part in parts:
        found[part.component].append(part)
    return dict(found)


def _test_plan(given: Testing, ledger: Ledger) -> TestPlan:
    months, *others = (ledger.given_or_default(value, f"testing.{key}") for key, value in given)
    return TestPlan(int(months), *others)


def _spread(spec: ProjectSection, ledger: Ledger) -> Spread:
    given = spec.uncertainty or Uncertainty()
    scope, sizing, restore = (
        sigma_of(ledger.given_or_default(getattr(given, name), f"uncertainty.{name}"))
        for name in ("scope", "sizing", "restore")
    )
    confidence = ledger.given_or_default(spec.confidence, "confidence")
    return Spread(confidence, scope, sizing, restore)


def _revised_part(part: Part, revision: Revision | None) -> Part:
    if revision is None:
        return part
    density = replace(
        part.density,
        testing=part.density.testing * revision.testing_scale,
        fielded=part.density.fielded * revision.fielded_scale,
        testing_scale=revision.testing_scale,
        fielded_scale=revision.fielded_scale,
        method=f"{part.density.method}, updated",
    )
    return replace(part, density=density, mttcf=part.mttcf and part.mttcf / revision.fielded_scale)


def _revised_usage(usage: Usage, revision: Revision | None) -> Usage:
    if revision is None:
        return usage
    hours, scale = usage.growth_hours, revision.growth_scale
    return replace(
        usage,
        growth_rate=usage.growth_rate * scale,
        growth_hours=hours and hours / scale ** (1 / usage.growth_shape),
        revision=revision,
    )
