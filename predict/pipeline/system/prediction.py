"""The system's figures, with the software components as blocks beside the hardware."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from predict.catalog.scoring import name_some
from predict.errors import at_place
from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate, mission_reliability, mission_unreliability
from predict.formulas.restore import unavailability
from predict.pipeline.figures import Bounds
from predict.pipeline.model import ProjectModel
from predict.pipeline.streams import by_month, with_bounds
from predict.pipeline.system.decision_diagram import Diagram, compile_diagram
from predict.project.blocks import Group
from predict.results import NOT_IN_JSON

_SETTLED = 1e-4  # halving the step squares the error of this rule, so what is left is near 1e-8
_MOST_HALVINGS = 6


@dataclass(frozen=True)
class SystemMonth:
    """`importance` is the share of the unreliability that would go if a block were perfect."""

    month: int
    reliability: float
    availability: float
    mttf_hours: float
    software_share: float
    hardware_share: float
    importance: Mapping[str, float]
    bounds: Mapping[str, Bounds]


@dataclass(frozen=True)
class Block:
    """A block in the month reported on. Software rates are per hour of the project."""

    name: str
    kind: str
    failure_rate: float
    repair_hours: float
    importance: float
    birnbaum: float


@dataclass(frozen=True)
class SystemPrediction:
    structure: Group = field(metadata=NOT_IN_JSON)
    months: tuple[SystemMonth, ...]
    blocks: tuple[Block, ...]


class System:
    """A project's block diagram. Rates come as arrays with one row per block."""

    def __init__(self, model: ProjectModel) -> None:
        spec = model.spec
        self.model = model
        self.hardware = spec.hardware or {}
        everything = (*self.hardware, *spec.components)
        self.structure = spec.system or Group(len(everything), everything)
        with at_place(model.project.place(("system",))):
            self.diagram: Diagram = compile_diagram(self.structure)
        self.is_software = np.array([name in spec.components for name in self.diagram.blocks])
        self.repair_hours = np.array(
            [
                self.hardware[name].mttr if name in self.hardware else model.usage[name].mtswr_hours
                for name in self.diagram.blocks
            ]
        )

    def rates(self, software: Mapping[str, Array]) -> Array:
        """All the blocks' rates, from those of the software."""
        shape = next(iter(software.values())).shape
        rates = np.empty((len(self.diagram.blocks), *shape))
        for row, name in enumerate(self.diagram.blocks):
            rates[row] = software[name] if name in software else self.hardware[name].rate_per_hour
        return rates

    def rates_in(self, months: Array, bounded: bool = False) -> Array:
        """Rates by month; if `bounded`, for the point and for each of the software's bounds."""
        model, software = self.model, {}
        for name, parts in model.parts_of.items():
            critical = model.load(parts).critical
            found = (
                with_bounds(critical, months, model.spread)
                if bounded
                else by_month(critical, months)
            )
            software[name] = failure_rate(found, model.hours(months))
        return self.rates(software)

    def unreliability(self, rates: Array) -> Array:
        return self.diagram.failing(mission_unreliability(rates, self.model.spec.mission))

    def reliability(self, rates: Array) -> Array:
        return self.diagram.working(mission_reliability(rates, self.model.spec.mission))

    def availability(self, rates: Array) -> Array:
        return 1 - self.diagram.failing(unavailability((rates.T * self.repair_hours).T))

    def mttf_hours(self, rates: Array) -> Array:
        """The integral of R(t) for each column of rates, by the trapezoid rule in log time.

        MTTF = integral of t R(t) d(ln t). That integrand is smooth and dies away at both ends, so
        the rule converges geometrically (Trefethen and Weideman, 2014).
        """
        mttf = np.full(rates.shape[1], np.nan)
        defined = ~np.isnan(rates).any(axis=0)
        # Rates too small to invert are those of a profile that has died away.
        rates = np.where(rates > 1e-200, rates, 0.0)
        endless = defined & (self.diagram.working((rates == 0).astype(float)) > 0)
        mttf[endless] = np.inf
        if (finite := defined & ~endless).any():
            mttf[finite] = self._integral(rates[:, finite])
        return mttf

    def _integral(self, rates: Array) -> Array:
        first = np.log(1e-4 / rates.sum(axis=0))
        last = np.log(40 / np.where(rates > 0, rates, np.inf).min(axis=0))
        steps = math.ceil((last - first).max() / 0.6)
        step = (last - first) / steps

        def terms(at: Array) -> Array:
            times = np.exp(first + at[:, None] * step)
            width = max(self.diagram.columns_at_once // len(step), 1)
            chunks = (times[start : start + width] for start in range(0, len(at), width))
            return np.vstack(
                [t * self.diagram.working(np.exp(-rates[:, None] * t)) for t in chunks]
            )

        def integral(total: Array) -> Array:
            # Before the first point R is 1, so the rule's terms there are a geometric series.
            return np.asarray(step * (total + np.exp(first) / np.expm1(step)))

        coarse_terms = terms(np.arange(steps + 1.0))
        total = coarse_terms.sum(axis=0)
        steps = 1 + int(np.flatnonzero((coarse_terms > 1e-13 * total).any(axis=1))[-1])
        for _ in range(_MOST_HALVINGS):
            coarse = integral(total)
            total += terms(np.linspace(0.5, steps - 0.5, steps)).sum(axis=0)
            steps, step = 2 * steps, step / 2
            if np.allclose(coarse, integral(total), rtol=_SETTLED, atol=0):
                break
        return integral(total)


def predict_system(system: System, month: int) -> SystemPrediction:
    """Bounds put every software block at its own bound: the blocks' errors are shared draws."""
    model, blocks = system.model, system.diagram.blocks
    _warn_of_structure(system)
    bounded = system.rates_in(model.months, bounded=True)
    rates, worst_first = bounded[:, 0], bounded[:, [0, 2, 1]]
    reliability, available = system.reliability(worst_first), system.availability(worst_first)
    mttf = system.mttf_hours(np.hstack([rates, worst_first[:, 1:, month - 1]]))
    failing = system.unreliability(rates)
    software, hardware = (
        _share(failing - system.unreliability(np.where(perfect[:, None], 0, rates)), failing)
        for perfect in (system.is_software, ~system.is_software)
    )
    blocks_failing = mission_unreliability(rates, model.spec.mission)
    birnbaum = system.diagram.birnbaum(blocks_failing)
    importance = _share(birnbaum * blocks_failing, failing)
    months = []
    for at in range(model.last_month):
        bounds = {
            name: (float(rows[1, at]), float(rows[2, at]))
            for name, rows in (("reliability", reliability), ("availability", available))
        }
        if at == month - 1:
            bounds["mttf_hours"] = (float(mttf[-2]), float(mttf[-1]))
        figures = (reliability[0, at], available[0, at], mttf[at], software[at], hardware[at])
        a, b, c, d, e = map(float, figures)
        by_block = dict(zip(blocks, importance[:, at].tolist(), strict=True))
        months.append(SystemMonth(at + 1, a, b, c, d, e, by_block, bounds))
    return SystemPrediction(
        system.structure,
        tuple(months),
        tuple(
            Block(
                name,
                "software" if system.is_software[row] else "hardware",
                float(rates[row, month - 1]),
                float(system.repair_hours[row]),
                float(importance[row, month - 1]),
                float(birnbaum[row, month - 1]),
            )
            for row, name in enumerate(blocks)
        ),
    )


def _share(part: Array, whole: Array) -> Array:
    return np.clip(part / np.where(whole == 0, np.inf, whole), 0, 1)


def _warn_of_structure(system: System) -> None:
    ledger = system.model.ledger
    if system.model.spec.system is None:
        ledger.assume("With no `system`, all hardware and software are in series.")
    if left_out := [name for name in system.hardware if name not in {*system.diagram.blocks}]:
        ledger.warn(f"Hardware that is not in `system` does not count: {name_some(left_out)}.")

    def fatal_alone(member: Group | str) -> list[str]:
        if isinstance(member, str):
            return [member]
        stops = Counter(name for each in member.members for name in fatal_alone(each))
        for name, members in stops.items():
            if members > 1 and member.failures_to_fail > 1 and name not in system.hardware:
                effect = "defeats" if members >= member.failures_to_fail else "weakens"
                ledger.warn(
                    f"identical software in redundant channels {effect} the redundancy, since "
                    "one defect stops them together.",
                    name,
                )
        return [name for name, members in stops.items() if members >= member.failures_to_fail]

    fatal_alone(system.structure)
