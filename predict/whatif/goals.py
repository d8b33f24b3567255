"""Reaching a goal: by the least effort on answers, or by one lever alone."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any

import numpy as np

from predict.catalog.questions import Answer
from predict.errors import InputError, at_place
from predict.names import fold, option
from predict.pipeline.metrics import monthly_values, span_value
from predict.pipeline.model import DUTY_ARTEFACT, ProjectModel
from predict.pipeline.system.solving import System
from predict.plurals import count
from predict.project.loading import Project
from predict.results import IF_PRESENT, NOT_IN_JSON
from predict.targets import Target, parse_target
from predict.whatif import extra_test
from predict.whatif.answers import AnswerSearch
from predict.whatif.inputs import numeric_inputs
from predict.whatif.metrics import METRICS, as_meant, available, badness, scaled_values
from predict.whatif.remarks import note_idle_changes
from predict.whatif.scenarios import Scenario, WhatIf, scenario_of, worked_out
from predict.whatif.study import Changes, Study

SMALLEST_FACTOR = 0.01  # with less than this left, it is no longer the same product
_FACTORS = range(4 * 9000 + 1)  # every number of four digits from the smallest factor to 100


@dataclass(frozen=True)
class Route(Scenario):
    """One way toward a goal: "answers", "size", "restore time" or "extra test"."""

    kind: str
    reaches: bool
    before: Mapping[str, Answer]
    effort: float | None = None  # of answers
    factor: float | None = None  # on every size, or on every restore time
    limit: float | None = None  # the effective KSLOC, MTSWR in hours or extra months that it gives
    # Of extra test: what is to be added to the project's own, and the most testers in that time.
    months: float | None = field(default=None, metadata=IF_PRESENT)
    hours: float | None = field(default=None, metadata=IF_PRESENT)
    testers: float | None = field(default=None, metadata=IF_PRESENT)


@dataclass(frozen=True)
class Goal:
    """`first_month` is the first in which the target is met with no change.

    `limited_by` names the hardware, or else the software with a given MTTCF, that misses the
    target even if the rest is perfect. `best_possible` is what that would give.
    """

    target: float
    already_met: bool
    reached: bool
    first_month: int | None
    hardware_alone: float | None  # the system's figure with perfect software
    limited_by: tuple[str, ...]
    best_possible: float | None


@dataclass(frozen=True)
class GoalSearch(WhatIf):
    """The scenarios are routes, and those that reach the goal come first."""

    PAGE = "whatif_goal.goal_page"
    CHARTS = "whatif.goal_charts"

    scenarios: tuple[Route, ...]
    goal: Goal
    start: Scenario = field(metadata=NOT_IN_JSON)  # the project with the changes that were given
    unanswered: int
    testers_find_defects: bool = field(metadata=NOT_IN_JSON)  # as well as running the tests

    routes = property(attrgetter("scenarios"))
    already_met = property(attrgetter("goal.already_met"))
    reached = property(attrgetter("goal.reached"))
    first_month = property(attrgetter("goal.first_month"))

    def _headline(self) -> Mapping[str, Any]:
        return {**super()._headline(), "target": self.goal.target, "reached": self.goal.reached}

    def _rows(self) -> Iterable[Any]:
        keys = ("kind", "reaches", "effort", "factor", "limit", "months", "hours", "testers")
        return [{**{k: getattr(each, k) for k in keys}, **each.metrics} for each in self.scenarios]


def seek_goal(
    project: Project, goal: str | float, *, month: int | None = None, changes: Changes | None = None
) -> GoalSearch:
    """Ways to reach a goal: the answers of least effort, and each lever that would do it alone.

    Parameters
    ----------
    project : from `load_project`.
    goal : a metric and its target, such as "mttcf>=5000". Times are hours, or have a unit.
    month : of operation, from 1. The default is the requirement's month or span, else 1.
    changes : new values by dotted path, from which the search starts.

    Examples
    --------
    >>> project = predict.load_project("examples/pump.yaml")
    >>> found = predict.seek_goal(project, "mttcf>=12000", month=1)
    >>> found.already_met, found.reached
    (False, True)
    """
    fixed = dict(changes or {})
    study = Study(project, month, common=fixed)
    start = scenario_of(study, fixed)
    note_idle_changes(study, fixed, start.metrics)
    seeker = _Seeker(study, fixed, goal)
    met = seeker.goal.met_by(start.metrics[study.metric.name])
    hardware_alone, limited_by, best = seeker.limits()
    routes = [
        None if limited_by else seeker.by_answers(),
        seeker.by_scaling("size"),
        seeker.by_scaling("restore time"),
        None if met else seeker.by_extra_test(),
    ]
    found = sorted(filter(None, routes), key=lambda route: not route.reaches)
    first = seeker.first_month(met)
    reached = met or first is not None or any(route.reaches for route in found)
    outcome = Goal(seeker.goal.value, met, reached, first, hardware_alone, limited_by, best)
    study.doubts.pop(DUTY_ARTEFACT, None)  # it stays a warning, and is put to the test here
    if reached:
        study.doubt(seeker.doubts(outcome, found))
    return GoalSearch(
        **study.outcome(),
        scenarios=tuple(found),
        goal=outcome,
        start=start,
        unanswered=seeker.answers.unanswered,
        testers_find_defects=extra_test.counts_work_on_defects(seeker.model),
    )


def _read_goal(given: str | float, study: Study, model: ProjectModel) -> Target:
    """A failure rate is sought as the MTTF that it stands for."""
    with at_place(option("goal", given)):
        text = as_meant(given, model.project) if isinstance(given, str) else given
        target = parse_target(text, among=[*METRICS, "rate"])
        if target.metric.kind == "rate":
            bare, target = target.bare, Target(METRICS["mttf"], 1 / target.value)
            if bare and target.met_by(span_value(model, "mttf", study.span)):
                raise InputError(f'a number alone is unclear. Name it: "mttcf>={given}".')
            study.notes[f"The goal {given} is read as a rate of all failures."] = None
        available(target.metric, model)
    return target


class _Seeker:
    def __init__(self, study: Study, fixed: Changes, goal: str | float) -> None:
        self.study, self.fixed = study, fixed
        self.model = study.subject
        self.goal = _read_goal(goal, study, self.model)
        study.metric = self.goal.metric
        study.require_defined()
        self.answers = AnswerSearch(self.model, study.span, self.goal)

    def _meets(self, model: ProjectModel) -> bool:
        return bool(self.goal.met_by(self.study.value(model)))

    def _route(self, kind: str, changes: Changes, before: Mapping[str, Answer]) -> Route:
        changes = {**self.fixed, **changes}
        model = self.study.changed(changes)
        # Its doubts are left out: they would ask whether a scaled size is a typing error.
        warnings = [each for each in model.ledger.warnings if each not in model.ledger.doubts]
        self.study.warnings |= dict.fromkeys(warnings)
        measured = self.study.measure(model)
        reaches = self.goal.met_by(measured[1][self.goal.metric.name])
        return Route(changes, worked_out(measured), kind, reaches, before)

    def limits(self) -> tuple[float | None, tuple[str, ...], float | None]:
        """The hardware's own figure; and what misses the goal by itself, with its figure."""
        model, metric = self.model, self.goal.metric
        given = [part.mttcf is not None for part in model.parts]
        scales = np.column_stack([np.zeros(len(given)), given])
        hardware, with_given = scaled_values(model, metric, self.study.span, scales).tolist()
        alone = hardware if metric.of_system else None
        if metric.of_system and not self.goal.met_by(hardware):
            if names := _largest_hardware(model, metric.name):
                return alone, names, hardware
        elif any(given) and not self.goal.met_by(with_given):
            return alone, tuple(p.component for p in model.parts if p.mttcf), with_given
        return alone, (), None

    def first_month(self, met: bool) -> int | None:
        """A goal for a span is about those months, so no later one reaches it."""
        first, last = self.study.span
        if first < last:
            return None
        values = monthly_values(self.model, self.goal.metric.name, self.model.months).tolist()
        # A month before a release that spoils the goal is no way of reaching it.
        months = (month for month, value in enumerate(values, 1) if self.goal.met_by(value))
        return next((month for month in months if met or month > last), None)

    def by_answers(self) -> Route | None:
        route = None
        for combination in self.answers.candidates():
            pairs = self.answers.answers_of(combination)
            before, after = ({path: pair[at] for path, pair in pairs.items()} for at in (0, 1))
            route = replace(self._route("answers", after, before), effort=combination.effort)
            if route.reaches:
                break
        return route

    def by_scaling(self, kind: str) -> Route | None:
        """The largest factor on all inputs of a kind that meets the goal, if there is one."""
        before = {each.path: each.value for each in numeric_inputs(self.model) if each.kind == kind}

        def scaled(factor: float) -> dict[str, float]:
            return {path: float(f"{value * factor:.10g}") for path, value in before.items()}

        def misses(index: int) -> bool:
            return not self._meets(self.study.changed({**self.fixed, **scaled(_factor(index))}))

        metric, now = self.goal.metric, self.study.value(self.model)
        # Where the failure rate is proportional to the inputs, this guess spares the search.
        guess = badness(metric, self.goal.value) / (badness(metric, now) or math.inf)
        first = bisect_left(_FACTORS, guess, key=_factor)
        try:
            if not before or misses(_FACTORS[0]) or not misses(_FACTORS[-1]):
                return None
            if misses(first - 1) or not misses(first):
                first = bisect_left(_FACTORS, True, key=misses)
        except InputError:
            return None  # scaling leaves the inputs' range
        factor = _factor(first - 1)
        route = self._route(kind, scaled(factor), before)
        size = factor * sum(part.effective_ksloc for part in self.model.parts)
        limit = size if kind == "size" else route.result.mtswr_hours
        return replace(route, factor=factor, limit=limit) if route.reaches else None

    def by_extra_test(self) -> Route | None:
        """The fewest tenths of a month that reach the goal, and leave 1% of the defects or more."""
        plan = self.model.testing

        def tested(tenths: int) -> ProjectModel:
            return extra_test.with_extra_months(self.model, tenths / 10)

        choices = range(
            math.floor(10 * plan.extra_months) + 1, 10 * extra_test.MOST_EXTRA_MONTHS + 1
        )
        if not choices or not self._meets(tested(choices[-1])):
            return None
        tenths = choices[bisect_left(choices, True, key=lambda each: self._meets(tested(each)))]
        before = {extra_test.PATH: plan.extra_months}
        route = self._route("extra test", {extra_test.PATH: tenths / 10}, before)
        defects = math.fsum(part.fielded_defects for part in self.model.parts)
        if route.metrics["fielded_defects"] < SMALLEST_FACTOR * defects:
            return None
        months = round(tenths / 10 - plan.extra_months, 9)
        testers = extra_test.testers_from(tested(tenths), plan.extra_months)
        hours = round(months * plan.hours_per_month, 9)
        return replace(route, limit=tenths / 10, months=months, hours=hours, testers=testers)

    def doubts(self, goal: Goal, routes: list[Route]) -> list[str]:
        """Where the goal is reached only through an artefact, or only by the software."""
        doubts, name = [], self.goal.metric.name
        ways = [self.fixed] if goal.already_met else [r.changes for r in routes if r.reaches]
        kept = [path for path in self.fixed if fold(path.split(".")[0]) != "dutycycle"]
        causes = [f"{count(self.model.copies, 'copy', 'copies')}"] * (self.model.copies > 1)
        causes += ["the changed duty cycle"] * (len(kept) < len(self.fixed))
        if (cause := " and ".join(causes)) and self.model.grows_by_calendar:

            def plain(changes: Changes) -> ProjectModel:
                own = {p: v for p, v in changes.items() if p in kept or p not in self.fixed}
                return replace(self.study.changed(own), copies=1.0)

            if not (ways and all(self._meets(plain(changes)) for changes in ways)):
                unit = " h" * (self.goal.metric.kind == "time")
                remedy = (
                    "That holds if the past releases ran on as many copies, for as many hours."
                    if self.model.growth_is_calibrated
                    else f"Without that artefact the {self.goal.metric.label} is now "
                    f"{self.study.value(plain(self.fixed)):,.6g}{unit}. Seek the goal with one "
                    "copy, or give the growth in operating hours."
                )
                doubts.append(
                    f"This goal is {'met' if goal.already_met else 'reached in these ways'} only "
                    f"because the same defects are spread over the hours of {cause}. {remedy}"
                )
        if name in ("availability", "reliability") and self.model.spec.has_system:
            of_system = span_value(self.model, f"system_{name}", self.study.span)
            if not self.goal.met_by(of_system):
                doubts.append(
                    f"This goal is for the software alone. A requirement is judged on the system's "
                    f"{name}, which is now {of_system:.9g}. To seek that, write system_{name}."
                )
        return doubts


def _largest_hardware(model: ProjectModel, metric: str) -> tuple[str, ...]:
    """The hardware that has a share in a system of perfect software, the largest first."""
    system = System(model)
    shares = system.importance(metric, system.rates(dict.fromkeys(model.usage, np.zeros(1))))[:, 0]
    return tuple(
        system.diagram.blocks[row] for row in np.argsort(-shares, kind="stable") if shares[row]
    )


def _factor(index: int) -> float:
    decade, digits = divmod(index, 9000)
    return float(f"{(1 + digits / 1000) * SMALLEST_FACTOR * 10**decade:.4g}")
