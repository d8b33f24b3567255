"""The system's figures, with the software components as blocks beside the hardware."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from predict.catalog.scoring import name_some
from predict.formulas.arrays import Array
from predict.formulas.rates import failure_rate, mission_unreliability
from predict.pipeline.draws import central_interval, normal_lattice
from predict.pipeline.ledger import Ledger
from predict.pipeline.streams import Bounds, with_bounds
from predict.pipeline.system.solving import System, share_of
from predict.project.blocks import Group
from predict.results import NOT_IN_JSON

_FALLING = [0, 2, 1]


@dataclass(frozen=True)
class SystemMonth:
    """`mttf_hours` is without repair; `mtbcf_hours` and `mean_down_hours` are with it.

    `importance` is the share of the unreliability that would go if a block were perfect.
    """

    month: int
    reliability: float
    availability: float
    mttf_hours: float
    mtbcf_hours: float
    mean_down_hours: float
    software_share: float
    hardware_share: float
    importance: Mapping[str, float]
    bounds: Mapping[str, Bounds]


@dataclass(frozen=True)
class Block:
    """A block in the month reported on. Its rate is that of all its units, per project hour."""

    name: str
    kind: str
    quantity: int
    failure_rate: float
    repair_hours: float
    importance: float
    birnbaum: float


@dataclass(frozen=True)
class SystemPrediction:
    structure: Group = field(metadata=NOT_IN_JSON)
    months: tuple[SystemMonth, ...]
    blocks: tuple[Block, ...]


def predict_system(system: System, month: int, ledger: Ledger) -> SystemPrediction:
    """Bounds put every software block at its own bound: the blocks' errors are shared draws."""
    model, blocks = system.model, system.diagram.blocks
    _warn_of_structure(system, ledger)
    bounded, repair = _worst_first(system)
    rates = bounded[:, 0]
    figures = {
        "reliability": system.reliability(bounded),
        "availability": system.availability(bounded, repair),
        "mtbcf_hours": _with_extremes([*system.mtbcf_hours(bounded, repair)]),
        "mean_down_hours": _mean_down_hours(system, bounded),
    }
    mttf = system.mttf_hours(np.hstack([rates, bounded[:, 1:, month - 1]]))
    failing = system.unreliability(rates)
    software, hardware = (
        share_of(failing - system.unreliability(np.where(perfect[:, None], 0, rates)), failing)
        for perfect in (system.is_software, ~system.is_software)
    )
    birnbaum = system.diagram.birnbaum(
        mission_unreliability(rates[:, month - 1], model.spec.mission)
    )
    importance = system.importance("system_reliability", rates)
    months = []
    for at in range(model.last_month):
        columns = {name: rows[:, at].tolist() for name, rows in figures.items()}
        bounds = {name: (column[1], column[2]) for name, column in columns.items()}
        if at == month - 1:
            bounds["mttf_hours"] = (float(mttf[-2]), float(mttf[-1]))
        months.append(
            SystemMonth(
                month=at + 1,
                mttf_hours=float(mttf[at]),
                software_share=float(software[at]),
                hardware_share=float(hardware[at]),
                importance=dict(zip(blocks, importance[:, at].tolist(), strict=True)),
                bounds=bounds,
                **{name: column[0] for name, column in columns.items()},
            )
        )
    return SystemPrediction(
        system.structure,
        tuple(months),
        tuple(
            Block(
                name,
                "software" if system.is_software[row] else "hardware",
                int(system.quantities[row]),
                float(rates[row, month - 1]),
                float(system.repair_hours[row]),
                float(importance[row, month - 1]),
                float(birnbaum[row]),
            )
            for row, name in enumerate(blocks)
        ),
    )


def _worst_first(system: System) -> tuple[Array, Array]:
    """Rates and repair hours by block, case and month. The cases are the point, worst and best.

    A software block's repair time is that which puts its downtime at the same bound as its rate.
    """
    model, months = system.model, system.model.months
    rates, repair = {}, np.tile(system.repair_hours[:, None, None], (1, 3, len(months)))
    row_of = {name: row for row, name in enumerate(system.diagram.blocks)}
    for name, parts in model.parts_of.items():
        load = model.load(parts)
        critical, downtime = (
            with_bounds(streams, months - 1, months, model.spread.confidence)[_FALLING]
            for streams in (load.critical, load.downtime)
        )
        rates[name] = failure_rate(critical, model.hours(months))
        np.divide(
            downtime[1:], critical[1:], out=repair[row_of[name], 1:], where=critical[1:] > 1e-280
        )
    return system.rates(rates), repair


def _mean_down_hours(system: System, bounded: Array) -> Array:
    """The point, and the extremes over the bounds of the software's rates and its restore times.

    More software failures may shorten or lengthen the mean, so every pair of bounds is tried.
    """
    spread, cases = system.model.spread, [*system.mean_down_hours(bounded)]
    if spread.restore:
        factors = np.exp(spread.restore * normal_lattice()[0])[None]
        for factor in central_interval(factors, spread.confidence)[:, 0]:
            repair = system.repair_hours * np.where(system.is_software, factor, 1)
            cases += [*system.mean_down_hours(bounded, repair[:, None, None])]
    return _with_extremes(cases)


def _with_extremes(cases: list[Array]) -> Array:
    return np.array([cases[0], np.fmin.reduce(cases), np.fmax.reduce(cases)])


def _warn_of_structure(system: System, ledger: Ledger) -> None:
    ledger.assume(
        "For the system's availability and MTBCF, every failure is noticed and repaired at once, "
        "independently of the others."
    )
    if system.model.spec.system is None:
        ledger.assume("With no block diagram, all hardware and software are in series.")
    if left_out := [name for name in system.hardware if name not in {*system.diagram.blocks}]:
        ledger.doubt(
            f"Hardware that is not in the block diagram does not count: {name_some(left_out)}."
        )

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
