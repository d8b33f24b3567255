"""Dividing a requirement among hardware and software blocks, through the block diagram."""

import math
from collections.abc import Iterable

import numpy as np

from predict.catalog.scoring import name_some
from predict.errors import InputError
from predict.files.schema import validate
from predict.files.yaml_text import Document
from predict.formulas.arrays import Array
from predict.names import option
from predict.pipeline.metrics import as_rate, operating_hours, span_value
from predict.pipeline.model import ProjectModel, build_model
from predict.pipeline.requirement import Demand, demands
from predict.project.loading import Project
from predict.project.requirements import AllocationSection, Span
from predict.project.schema import Context
from predict.targets import METRICS
from predict.whatif.allocation.blocks import Blocks
from predict.whatif.allocation.methods import exposures, relative_rates
from predict.whatif.allocation.result import AllocatedFigure, Allocation, Budget
from predict.whatif.allocation.software import WITHIN, software_figures
from predict.whatif.allocation.solving import largest_factor
from predict.whatif.metrics import period_of


def allocate(
    project: Project,
    *,
    method: str | None = None,
    margin: float | str | None = None,
    fixed: str | Iterable[str] | None = None,
    month: int | None = None,
) -> Allocation:
    """Divide a project's requirement among its blocks, as a failure rate for each.

    The method gives the blocks relative rates. One common factor on them is solved for, through
    the block diagram, so that the tightest figure of the requirement is just met. Each argument
    that is left out comes from the project's `allocation` section.

    Parameters
    ----------
    project : from `load_project`, with a `requirement`.
    method : "proportional" (the default), "equal", "size", "feasibility" or "agree".
    margin : the share of each allocated rate that is held back, such as 0.2 or "20%". Default 0.
    fixed : the blocks that keep their predicted rates.
    month : of operation, from 1, in place of the requirement's month or span.

    Examples
    --------
    >>> allocation = predict.allocate(predict.load_project("examples/pump.yaml"), margin="20%")
    >>> round(allocation.blocks["controller"].allocated_mttcf_hours)
    5000
    """
    chosen = _choices(project, method=method, margin=margin, fixed=fixed)
    model = build_model(project)
    if not project.spec.requirement:
        raise InputError(
            "there is no requirement to divide. Add one to the project, such as "
            "`requirement: {month: 12, mttcf: 50000 h}`.",
            project.place(()),
        )
    span = model.span if month is None else (model.focus(month), model.focus(month))
    if not operating_hours(model, span).any():
        place = project.place(("requirement",)) if month is None else option("month")
        raise InputError(
            f"there are no operating hours in {period_of(span)}. Choose another.", place
        )
    return _Allocator(model, span, chosen).allocation()


def _choices(project: Project, **given: object) -> AllocationSection:
    """The project's section, with the arguments in place of its keys. Both are read alike."""
    spec, section = project.spec, project.spec.allocation or AllocationSection()
    context = Context(project.library, [*spec.components], [*(spec.hardware or ())])

    def read(key: str, value: object) -> object:
        written = (
            list(value) if isinstance(value, Iterable) and not isinstance(value, str) else value
        )
        checked = validate(
            AllocationSection, Document({key: written}), context, lambda _: option(key)
        )
        return getattr(checked, key)

    return section.model_copy(update={k: read(k, v) for k, v in given.items() if v is not None})


class _Allocator:
    def __init__(self, model: ProjectModel, span: Span, chosen: AllocationSection) -> None:
        self.model, self.ledger, self.span = model, model.ledger, span
        self.method, self.margin = chosen.method or "proportional", chosen.margin or 0.0
        self.blocks = blocks = Blocks(model, span)
        self.demands = [each for each in demands(model) if each.component is None]
        self.free = np.array([name not in chosen.fixed for name in blocks.names])
        if not any(METRICS[each.metric].of_system for each in self.demands):
            if (self.free & ~blocks.is_software).any():
                self.ledger.warn(
                    "The requirement is for the software alone, so the hardware keeps its "
                    "predicted rates. To give it a share, require a system_mtbcf."
                )
            self.free &= blocks.is_software
        self.weights = relative_rates(self.method, blocks, self.free)
        self.own_limits = self._own_limits()
        self.by_agree_formula = self.method == "agree" and blocks.in_series
        self.exposures = exposures(blocks, self.free) if self.by_agree_formula else 1.0

    def _own_limits(self) -> Array:
        """The highest rate at which each component meets a requirement of its own."""
        limits = np.full(len(self.blocks.names), np.inf)
        for each in demands(self.model):
            if each.component is not None:
                row = self.blocks.names.index(each.component)
                predicted = span_value(self.model, each.metric, each.span, each.component)
                rate, allowed = (as_rate(each.metric, v) for v in (predicted, each.required))
                if rate > 0 and self.blocks.predicted[row]:
                    limits[row] = min(limits[row], self.blocks.predicted[row] * allowed / rate)
        return limits

    def _rates(self, factor: float) -> Array:
        shares = np.where(self.weights > 0, factor, 0.0) * self.weights
        return np.where(self.free, np.minimum(shares, self.own_limits), self.blocks.predicted)

    def _value(self, demand: Demand, rates: Array) -> float:
        """AGREE's formula is for the reliability, and counts only the exposed part of a rate."""
        exposed = self.exposures if demand.metric.endswith("reliability") else 1.0
        return self.blocks.value(demand, rates * exposed)

    def _factor(self, demand: Demand) -> float:
        """NaN if there is no room for any failure of the free blocks."""
        alone = self._value(demand, self._rates(0.0))
        if not demand.met_by(alone):
            return math.nan
        if alone == demand.required and self.weights.any():
            with_failures = self._value(demand, self._rates(1 / self.weights.sum()))
            return math.inf if demand.met_by(with_failures) else math.nan
        return largest_factor(demand, lambda f: self._value(demand, self._rates(f)), self.weights)

    def allocation(self) -> Allocation:
        blocks, factors = self.blocks, [self._factor(each) for each in self.demands]
        missed = [d for d, factor in zip(self.demands, factors, strict=True) if math.isnan(factor)]
        over_own_limit = ~self.free & (blocks.predicted > self.own_limits * WITHIN)
        missing_own = tuple(blocks.names[row] for row in np.flatnonzero(over_own_limit))
        feasible = not (missed or missing_own)
        factor = min(factors) if feasible else math.nan
        rates = self._rates(factor)
        by_own = self.free & (rates == self.own_limits) & np.isfinite(rates)
        rates[self.free] *= 1 - self.margin if feasible else math.nan
        usable = np.isfinite(rates).all()
        figures = tuple(
            AllocatedFigure(
                each.metric,
                each.required,
                blocks.value(each, blocks.predicted),
                self._value(each, rates) if usable else math.nan,
                blocks.value(each, self._rates(0.0)),
                each in missed or own == factor < math.inf,
            )
            for each, own in zip(self.demands, factors, strict=True)
        )
        budgets = {
            name: self._budget(row, float(rates[row]), bool(by_own[row]))
            for row, name in enumerate(blocks.names)
        }
        self._remark(rates)
        return Allocation(
            name=self.model.project.name,
            method=self.method,
            margin=self.margin,
            month=self.span[1],
            months=self.span,
            confidence=self.model.spread.confidence,
            feasible=feasible,
            limited_by=self._limiting(missed) if missed else missing_own,
            factor=factor,
            requirement=figures,
            blocks=budgets,
            doubts=self.ledger.doubts,
            sources=self.ledger.sources,
            assumptions=self.ledger.assumptions,
            warnings=self.ledger.warnings,
            project=self.model.project,
        )

    def _limiting(self, missed: list[Demand]) -> tuple[str, ...]:
        names: dict[str, None] = {}
        for demand in missed:
            shares = self.blocks.shares(demand, self._rates(0.0))
            rows = np.argsort(-shares, kind="stable")
            names |= dict.fromkeys(self.blocks.names[row] for row in rows if shares[row] > 0)
        return tuple(names)

    def _budget(self, row: int, rate: float, by_own: bool) -> Budget:
        blocks, name = self.blocks, self.blocks.names[row]
        predicted, is_software = float(blocks.predicted[row]), blocks.is_software[row]
        figures = (
            software_figures(self.model, self.span, name, predicted, rate)
            if is_software
            else {
                "probability": math.nan if math.isnan(rate) else float(predicted <= rate * WITHIN)
            }
        )
        return Budget(
            name,
            "software" if is_software else "hardware",
            not self.free[row],
            int(blocks.system.quantities[row]),
            float(blocks.system.repair_hours[row]),
            rate,
            predicted,
            by_own_requirement=by_own,
            **figures,
        )

    def _remark(self, rates: Array) -> None:
        blocks, ledger, model = self.blocks, self.ledger, self.model

        def named(chosen: Array) -> str:
            return name_some([blocks.names[row] for row in np.flatnonzero(chosen)])

        if model.copies > 1 and model.grows_by_calendar:
            ledger.doubt(
                f"The software's predictions spread its defects over {model.copies:,.10g} copies, "
                "which flatters each. Allocate with one copy, or give the growth in operating "
                "hours."
            )
        for each in self.demands if self.by_agree_formula and np.isfinite(rates).all() else ():
            plain = blocks.value(each, rates)
            if as_rate(each.metric, plain) > as_rate(each.metric, each.required) * WITHIN:
                ledger.doubt(
                    "AGREE's formula counts on blocks that work for only part of the mission, or "
                    "whose failure may not end it. The block diagram does not, and with these "
                    f"budgets it gives a reliability of {plain:.6g}."
                )
        if names := named(self.free & (self.weights == 0)):
            ledger.warn("with no predicted failures, its share is 0. Try the method equal.", names)
        if names := named(np.isinf(rates)):
            ledger.warn("the requirement is met whatever its rate, so it sets no budget.", names)
        if not self.free.any():
            ledger.warn("Every block is fixed, so there is nothing to divide.")
        if left_out := [name for name in blocks.system.hardware if name not in blocks.names]:
            ledger.warn(f"Hardware that is not in `system` has no budget: {name_some(left_out)}.")
        if any(each.metric.endswith(("availability", "mtbcf")) for each in self.demands):
            ledger.assume(
                "Every failure is noticed and repaired at once, independently of the others, in "
                "the repair time that the project gives."
            )
        if not blocks.is_software.all():
            ledger.assume("Hardware rates are taken as exact, so their chance is 0% or 100%.")
