"""Growth-model parameters from the size and density of the code, before any test."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from predict.catalog.provenance import Source
from predict.catalog.tables import shipped_table
from predict.errors import InputError, at_place
from predict.growth.options import require_positive
from predict.names import flag_of
from predict.units import HOURS_PER_UNIT, parse_number, parse_unit, split_duration

_SECOND = HOURS_PER_UNIT["second"]
_NEAR_THE_JUMP = 0.2


@dataclass(frozen=True)
class PretestModel:
    """One model's parameters and what follows. Time is in CPU seconds."""

    beta0: float
    beta1: float
    initial_intensity: float
    failures: float | None = None  # within the CPU time given
    intensity: float | None = None  # after it
    time_to_objective: float | None = None
    failures_to_objective: float | None = None


@dataclass(frozen=True)
class Pretest:
    ksloc: float
    whole_ksloc: float
    density: float
    mips: float
    linear_time: float  # TL: the seconds that it takes to run each instruction once
    cpu_time: float | None
    objective: float | None
    logarithmic: PretestModel
    exponential: PretestModel
    constants: Mapping[str, float]
    sources: tuple[Source, ...]  # one for each constant, named after it
    warnings: tuple[str, ...]


def pretest(
    ksloc: float,
    density: float,
    mips: float,
    *,
    whole_ksloc: float | None = None,
    cpu_time: float | str | None = None,
    objective: float | str | None = None,
    qx: float | None = None,
    dmin: float | None = None,
    kmin: float | None = None,
    fault_reduction: float | None = None,
    fault_exposure: float | None = None,
) -> Pretest:
    """Malaiya and Denton's logarithmic model and Musa's exponential one.

    `ksloc` is the effective size and `density` its defects per KSLOC at the start of test;
    `whole_ksloc` is all the code that runs. `cpu_time` is seconds, or text such as "10 h".
    `objective` is failures per CPU second, or text such as "0.5/h".
    """
    for option, value in (("--ksloc", ksloc), ("--density", density), ("--mips", mips)):
        require_positive(value, option)
    whole = require_positive(ksloc if whole_ksloc is None else whole_ksloc, "--whole-ksloc")
    seconds = None if cpu_time is None else _seconds(cpu_time)
    rate = None if objective is None else _per_second(objective)

    table = shipped_table("pretest")
    jump = table.figure("low_density")
    given = {
        "qx": qx,
        "dmin": dmin,
        "kmin": kmin,
        "fault_reduction": fault_reduction,
        "fault_exposure": fault_exposure,
    }
    constants, sources = {}, []
    for name, own in given.items():
        if own is None:
            constants[name], row = table.figure(name), table.source_of(name)
            sources.append(Source(name, row.status, row.source))
        else:
            constants[name] = require_positive(own, flag_of(name))
            sources.append(Source(name, "given", "you"))
    if dmin is None and density >= jump:
        constants["dmin"] = density / table.figure("dmin_divisor")

    linear_time = 1000 * whole * constants["qx"] / (mips * 1e6)
    reduction, least = constants["fault_reduction"], constants["dmin"]
    try:
        logarithmic = ksloc * least, constants["kmin"] / linear_time * math.exp(density / least - 1)
        exponential = (
            ksloc * density / reduction,
            reduction * constants["fault_exposure"] / linear_time,
        )
        in_range = all(0 < a * b < math.inf for a, b in (logarithmic, exponential))
    except ArithmeticError:
        in_range = False
    if not in_range:
        raise InputError("these figures give a rate out of all range. Check their units.")

    warnings = [
        "The constants were measured on processors of a few MIPS: on a modern one, take beta1 "
        "and the CPU times as a rough guess, and fit real failures as soon as there are some."
    ]
    if any(source.status == "unverified" for source in sources):
        warnings.append("The constants marked unverified are not checked against their sources.")
    if dmin is None and abs(density / jump - 1) <= _NEAR_THE_JUMP:
        warnings.append(
            f"The rule for Dmin jumps at a density of {jump:g}, and yours is near that, so the "
            "logarithmic model is fragile here. Try both sides, or give --dmin."
        )
    if density < least:
        warnings.append(
            f"The density is below Dmin ({least:g}), outside the range that the logarithmic "
            "model's rule was made for."
        )
    return Pretest(
        ksloc,
        whole,
        density,
        mips,
        linear_time,
        seconds,
        rate,
        _logarithmic(*logarithmic, seconds, rate),
        _exponential(*exponential, seconds, rate),
        constants,
        tuple(sources),
        tuple(warnings),
    )


def _logarithmic(
    beta0: float, beta1: float, time: float | None, goal: float | None
) -> PretestModel:
    start, figures = beta0 * beta1, {}
    if time is not None:
        figures["failures"] = beta0 * math.log1p(beta1 * time)
        figures["intensity"] = start / (1 + beta1 * time)
    if goal is not None:
        fall = max(start / goal, 1.0)
        figures["time_to_objective"] = (fall - 1) / beta1
        figures["failures_to_objective"] = beta0 * math.log(fall)
    return PretestModel(beta0, beta1, start, **figures)


def _exponential(
    beta0: float, beta1: float, time: float | None, goal: float | None
) -> PretestModel:
    start, figures = beta0 * beta1, {}
    if time is not None:
        figures["failures"] = -beta0 * math.expm1(-beta1 * time)
        figures["intensity"] = start * math.exp(-beta1 * time)
    if goal is not None:
        fall = max(start / goal, 1.0)
        figures["time_to_objective"] = math.log(fall) / beta1
        figures["failures_to_objective"] = beta0 * (1 - 1 / fall)
    return PretestModel(beta0, beta1, start, **figures)


def _seconds(value: float | str) -> float:
    with at_place("--cpu-time"):
        amount, unit = split_duration(value)
    return require_positive(amount * HOURS_PER_UNIT[unit or "second"] / _SECOND, "--cpu-time")


def _per_second(value: float | str) -> float:
    amount, _, unit = str(value).replace(" per ", "/").partition("/")
    try:
        rate = parse_number(amount) * _SECOND / HOURS_PER_UNIT[parse_unit(unit or "second")]
    except InputError:
        raise InputError(
            f'"{value}" is not a rate. Write failures per CPU second, or such as "0.5/h".',
            "--objective",
        ) from None
    return require_positive(rate, "--objective")
