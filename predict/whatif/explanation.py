"""How much of the change between two versions of a project each changed input explains."""

import itertools
import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from predict.errors import InputError
from predict.files.yaml_text import dotted
from predict.names import option
from predict.pipeline.metrics import span_value
from predict.pipeline.model import build_model
from predict.project.loading import Project
from predict.project.requirements import Span
from predict.results import NOT_IN_JSON, Result
from predict.whatif.differences import Difference, Versions, described
from predict.whatif.labels import change_text, input_label
from predict.whatif.metrics import badness, period_of
from predict.whatif.remarks import artefact_doubts
from predict.whatif.study import Baseline, Study

_MOST_FOR_ALL_ORDERS = 7
_MOST_ORDERS = 200
_MOST_EVALUATIONS = 4_000  # of parts
_UNUSED_BY_POINT_VALUES = (
    *("format", "name", "document", "confidence", "uncertainty"),
    *("requirement", "allocation", "staffing"),
)


@dataclass(frozen=True)
class ChangedInput:
    """`effect` is its part of the change in the metric, and `share` that over the whole change.

    `factor` is its part as a factor on the failure rate, the chance of failing or the defects.
    """

    path: str
    label: str
    change: str
    before: Any
    after: Any
    effect: float
    share: float
    factor: float


@dataclass(frozen=True)
class Explanation(Result):
    """The changed inputs, the largest effect first. Their effects add up to `after - before`.

    `baseline` and `result` are the old and the new version's figures for `month`.
    """

    PAGE = "whatif_explanation.explanation_page"
    CHARTS = "whatif.explanation_charts"
    JSON_PROPERTIES = ("baseline_metrics", "metrics")

    name: str
    month: int
    months: Span
    metric: str
    before: float
    after: float
    changes: tuple[ChangedInput, ...]
    baseline: Baseline
    result: Baseline
    doubts: tuple[str, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...] = field(metadata=NOT_IN_JSON)

    @property
    def baseline_metrics(self) -> Mapping[str, float]:
        return self.baseline.metrics

    @property
    def metrics(self) -> Mapping[str, float]:
        return self.result.metrics

    @property
    def period(self) -> str:
        return period_of(self.months)

    @property
    def input_files(self) -> Iterable[Path]:
        return self.files

    def __len__(self) -> int:
        return len(self.changes)

    def __iter__(self) -> Iterator[ChangedInput]:
        return iter(self.changes)

    def __getitem__(self, index: int) -> ChangedInput:
        return self.changes[index]

    def _headline(self) -> Mapping[str, Any]:
        figures = {"metric": self.metric, "before": self.before, "after": self.after}
        return {"name": self.name, **figures, "changes": len(self)}

    def _rows(self) -> Iterable[Any]:
        return [vars(each) for each in self.changes]


def explain_change(
    new: Project, old: Project, *, month: int | None = None, metric: str | None = None
) -> Explanation:
    """Which inputs differ between two versions of a project, and how much each explains.

    A change's effect depends on which others were made before it. So it is averaged over the
    orders in which they could be made, which gives its Shapley value: over all orders for up to
    seven changes that matter, and else over a seeded sample of orders and their reverses. Effects
    are taken on the logarithm of the failure rate, where factors that multiply do not interact,
    and turned back by the logarithmic mean, so that they add up to the whole change.

    Parameters
    ----------
    new, old : the two versions, from `load_project`.
    month : of operation, from 1. The default is the new requirement's month or span, else 1.
    metric : the figure to explain, such as "mttcf" or "system_mtbcf".
        The default is "mttcf", or "system_mtbcf" where the project requires that in its place.

    References
    ----------
    Shapley (1953), A value for n-person games.
    Ang (2005), The LMDI approach to decomposition analysis: a practical guide.

    Examples
    --------
    >>> old = predict.load_project("examples/pump.yaml")
    >>> new = old.with_changes({"severe_fraction": "1%", "mission": "4 h"})
    >>> [(each.path, round(each.share, 6)) for each in predict.explain_change(new, old)]
    [('severe_fraction', 1.0), ('mission', 0.0)]
    """
    if metric is None and not old.spec.has_system:
        metric = "mttcf"
    study, earlier = Study(new, month, metric), build_model(old)
    study.require_defined()
    if study.metric.of_system and not old.spec.has_system:
        raise InputError("the old version has no system. Choose another.", option("metric"))
    earlier.check_month(study.month, old.place(()) or option("month"))
    before, after = study.value(earlier), study.value(study.model)
    if math.isnan(before):
        raise InputError(
            f"the old version has no operating hours in {period_of(study.span)}. Choose another.",
            option("month"),
        )
    versions = Versions(earlier, study.model)
    effects = _Attribution(study, versions, before, after).effects()
    labelled = [replace(new, spec=spec) for spec in (versions.new, versions.old)]
    changes = [
        _changed_input(labelled[each.after is None], each, effects[each])
        for each in versions.differences
    ]
    moving = [each.path for each in changes if each.effect]
    study.note_verdict(earlier, study.model)
    study.doubt(artefact_doubts(study.model, moving))
    study.doubt(f"In the old version: {doubt}" for doubt in earlier.ledger.doubts)
    if month is None and earlier.span != study.span:
        study.notes[
            f"Both versions are taken in {period_of(study.span)}. The old version's own verdict "
            f"was on {period_of(earlier.span)}."
        ] = None
    row, metrics = study.measure(earlier)
    common = study.outcome()
    del common["project"], common["baseline"]
    return Explanation(
        **common,
        before=before,
        after=after,
        changes=tuple(sorted(changes, key=lambda each: -abs(each.effect))),
        baseline=Baseline(**vars(row), metrics=metrics),
        result=study.baseline,
        files=(*new.files, *old.files),
    )


def _changed_input(
    project: Project, difference: Difference, figures: tuple[float, float, float]
) -> ChangedInput:
    path, keys = dotted(difference.keys), difference.keys
    before, after = described(difference.before), described(difference.after)
    if (
        len(keys) == 2
        and keys[0] in ("components", "hardware", "releases")
        and None in (before, after)
    ):
        change = "added" if before is None else "removed"
    else:
        change = (
            "revised"
            if before == after or keys == ("system",)
            else change_text(path, before, after)
        )
    return ChangedInput(path, input_label(project, path), change, before, after, *figures)


class _Attribution:
    def __init__(self, study: Study, versions: Versions, before: float, after: float) -> None:
        self.study, self.versions, self.before, self.after = study, versions, before, after
        self.changes = [
            each
            for each in versions.differences
            if each.keys[0] not in _UNUSED_BY_POINT_VALUES
            and (study.metric.of_system or each.keys[0] not in ("hardware", "system"))
        ]
        self.known = {frozenset[Difference](): before, frozenset(self.changes): after}
        self.ends = [badness(study.metric, value) for value in (before, after)]
        self.logarithmic = all(0 < end < math.inf for end in self.ends)

    def effects(self) -> dict[Difference, tuple[float, float, float]]:
        """Each difference's effect, share and factor, as a `ChangedInput` has them."""
        steps = dict.fromkeys(self.versions.differences, 0.0)
        orders = list(self._orders())
        for order in orders:
            for change, step in self._steps(order):
                steps[change] += step / len(orders)
        cancel = math.isclose(*self.ends, rel_tol=1e-13)
        total = math.nan if cancel else math.fsum(steps.values()) or math.nan
        if self.logarithmic:
            is_time = self.study.metric.kind == "time"
            mean = _logarithmic_mean(*((self.before, self.after) if is_time else self.ends))
            scale = -mean if self.study.metric.higher_is_better else mean
        else:
            scale = 0.0 if cancel else (self.after - self.before) / total
        return {
            change: (scale * step, step / total, math.exp(step) if self.logarithmic else math.nan)
            if step
            else (0.0, math.nan if cancel else 0.0, 1.0)
            for change, step in steps.items()
        }

    def _orders(self) -> Iterator[Sequence[Difference]]:
        """Changes that do nothing to either version go first, and are not shuffled."""
        everything = frozenset(self.changes)
        idle = [
            each
            for each in self.changes
            if self._same(frozenset([each]), frozenset())
            and self._same(everything - {each}, everything)
        ]
        if not self._same(frozenset(idle), frozenset()):
            idle = []  # together they do something, as answers that reach a band do
        self.made_first = frozenset(idle)
        self.known[self.made_first] = self.before
        active = [each for each in self.changes if each not in self.made_first]
        if len(active) <= _MOST_FOR_ALL_ORDERS:
            yield from itertools.permutations(active)
            return
        cost, chance = len(active) * len(self.study.model.parts), random.Random(1)
        for _ in range(max(min(_MOST_EVALUATIONS // cost, _MOST_ORDERS) // 2, 1)):
            order = chance.sample(active, len(active))
            yield from (order, order[::-1])

    def _steps(self, order: Sequence[Difference]) -> Iterator[tuple[Difference, float]]:
        """A change that cannot stand without a later one shares that one's step with it."""
        made, level = self.made_first, self._level(self.made_first)
        waiting: list[Difference] = []
        for change in order:
            made, waiting = made | {change}, [*waiting, change]
            if math.isfinite(reached := self._level(made)):
                step = 0.0 if math.isclose(reached, level, rel_tol=1e-14) else reached - level
                yield from ((each, step / len(waiting)) for each in waiting)
                level, waiting = reached, []

    def _same(self, some: frozenset[Difference], others: frozenset[Difference]) -> bool:
        return math.isclose(self._level(some), self._level(others), rel_tol=1e-14)

    def _level(self, made: frozenset[Difference]) -> float:
        """The badness or its logarithm; NaN where these changes make no project."""
        if made not in self.known:
            try:
                model = build_model(self.versions.between([c for c in self.changes if c in made]))
                self.known[made] = span_value(model, self.study.metric.name, self.study.span)
            except InputError:
                self.known[made] = math.nan
        found = badness(self.study.metric, self.known[made])
        if not self.logarithmic:
            return found
        return math.log(found) if found > 0 else math.nan


def _logarithmic_mean(first: float, second: float) -> float:
    close = math.isclose(first, second, rel_tol=1e-9)
    return first if close else (second - first) / math.log(second / first)
