"""A system's reliability, availability and mean times, from the rates of its blocks."""

import math
from collections.abc import Mapping

import numpy as np

from predict.errors import at_place
from predict.formulas.arrays import Array
from predict.formulas.rates import (
    mean_time,
    mission_reliability,
    mission_unreliability,
)
from predict.formulas.restore import availability, down_per_up_hour, unavailability
from predict.pipeline.model import ProjectModel
from predict.pipeline.system.decision_diagram import Diagram, compile_diagram
from predict.project.blocks import Group

_SETTLED = 1e-4  # halving the step squares the error of this rule, so what is left is near 1e-8
_MOST_HALVINGS = 6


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
        self.quantities = np.array(
            [self.hardware[n].quantity if n in self.hardware else 1.0 for n in self.diagram.blocks]
        )

    def rates(self, software: Mapping[str, Array]) -> Array:
        """All the blocks' rates, from those of the software."""
        shape = next(iter(software.values())).shape
        rates = np.empty((len(self.diagram.blocks), *shape))
        for row, name in enumerate(self.diagram.blocks):
            rates[row] = software[name] if name in software else self.hardware[name].rate_per_hour
        return rates

    def metric(self, name: str, rates: Array, repair_hours: Array | None = None) -> Array:
        """One of the system's METRICS. `repair_hours` broadcasts against the rates."""
        if name == "system_mttf":
            return self.mttf_hours(rates.reshape(len(rates), -1)).reshape(rates.shape[1:])
        if name == "system_reliability":
            return self.reliability(rates)
        repaired = {"system_availability": self.availability, "system_mtbcf": self.mtbcf_hours}
        return repaired[name](rates, repair_hours)

    def importance(self, name: str, rates: Array) -> Array:
        """The share of a metric's failures or downtime that would go if a block were perfect.

        For the MTBCF it is the share of the system's failures that the block's failure brings on.
        """
        if name in ("system_availability", "system_mtbcf"):
            down = self._down(rates, None)
            failed = unavailability(down)
        else:
            failed = mission_unreliability(rates, self.model.spec.mission)
        if name == "system_mtbcf":
            frequencies = self.diagram.birnbaum(failed) * availability(down) * rates
            return share_of(frequencies, frequencies.sum(axis=0))
        return share_of(self.diagram.birnbaum(failed) * failed, self.diagram.failing(failed))

    def unreliability(self, rates: Array) -> Array:
        return self.diagram.failing(mission_unreliability(rates, self.model.spec.mission))

    def reliability(self, rates: Array) -> Array:
        return self.diagram.working(mission_reliability(rates, self.model.spec.mission))

    def availability(self, rates: Array, repair_hours: Array | None = None) -> Array:
        return 1 - self.diagram.failing(unavailability(self._down(rates, repair_hours)))

    def mtbcf_hours(self, rates: Array, repair_hours: Array | None = None) -> Array:
        return self.with_repair(rates, repair_hours)[0]

    def mean_down_hours(self, rates: Array, repair_hours: Array | None = None) -> Array:
        return self.with_repair(rates, repair_hours)[1]

    def with_repair(self, rates: Array, repair_hours: Array | None = None) -> tuple[Array, Array]:
        """The mean time between critical failures, and the mean down time, in the steady state.

        With each block's availability A_i, rate r_i and Birnbaum importance B_i, the system fails
        at the frequency w = sum of B_i A_i r_i. Then MTBCF = A / w and MDT = (1 - A) / w. Every
        failure is taken to be noticed and repaired at once, independently of the others.

        References
        ----------
        Rausand and Hoyland (2004), System Reliability Theory, 2nd edition, chapter 9.
        """
        down = self._down(rates, repair_hours)
        up, failed = availability(down), unavailability(down)
        frequency = (self.diagram.birnbaum(failed) * up * rates).sum(axis=0)
        between_failures = mean_time(frequency)
        with np.errstate(invalid="ignore"):  # a system that never fails has no down time
            return (
                self.diagram.working(up) * between_failures,
                self.diagram.failing(failed) / np.where(frequency > 0, frequency, np.nan),
            )

    def _down(self, rates: Array, repair_hours: Array | None) -> Array:
        column = (-1, *[1] * (rates.ndim - 1))
        repair = self.repair_hours.reshape(column) if repair_hours is None else repair_hours
        return down_per_up_hour(rates, repair, self.quantities.reshape(column))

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


def share_of(part: Array, whole: Array) -> Array:
    return np.clip(part / np.where(whole == 0, np.inf, whole), 0, 1)
