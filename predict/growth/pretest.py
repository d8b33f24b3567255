"""Growth-model parameters from the size and density of the code, before any test."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from predict.catalog.tables import shipped_table
from predict.errors import InputError, at_place
from predict.growth.curve import Curve
from predict.growth.evaluation import evaluate
from predict.growth.options import require_positive
from predict.names import option
from predict.results import Result, Source
from predict.targets import in_unit, parse_rate

_SECONDS = in_unit("second")
_CONSTANTS = ("qx", "dmin", "kmin", "fault_reduction", "fault_exposure")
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
class Pretest(Result):
    """Two growth models' parameters before any test, and the figures that they rest on."""

    PAGE = "pretest.pretest_page"
    CHARTS = "pretest.pretest_charts"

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

    @property
    def curves(self) -> dict[str, Curve]:
        """Each model's failures and intensity at any CPU time."""
        models = {"logarithmic": self.logarithmic, "exponential": self.exponential}
        return {name: _curve(name, model.beta0, model.beta1) for name, model in models.items()}

    def _rows(self) -> Iterable[Any]:
        return [{"model": name, **vars(getattr(self, name))} for name in self.curves]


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

    Running each instruction once takes TL = 1000 whole_ksloc qx / (1e6 mips) seconds. By CPU
    time t, the logarithmic model expects beta0 ln(1 + beta1 t) failures, with beta0 = ksloc dmin
    and beta1 = kmin exp(density / dmin - 1) / TL. The exponential one expects
    beta0 (1 - exp(-beta1 t)), with beta0 = ksloc density / B and beta1 = B K / TL.

    Parameters
    ----------
    ksloc : the effective size, in thousands of source lines.
    density : defects per effective KSLOC at the start of test.
    mips : the processor's speed, in millions of instructions a second.
    whole_ksloc : all the code that runs, in KSLOC. The default is `ksloc`.
    cpu_time : a length of test, in CPU seconds or as text such as "10 h".
    objective : failures per CPU second to be reached, or text such as "0.5/h".
    qx : object instructions per source line. This and the rest default to the `pretest` table.
    dmin : the defects per KSLOC at which the fault exposure ratio is least.
    kmin : that least fault exposure ratio.
    fault_reduction : Musa's B, the defects removed per failure.
    fault_exposure : Musa's K, the mean fault exposure ratio.

    References
    ----------
    Malaiya and Denton (1997), What do the software reliability growth model parameters represent?
    Musa, Iannino and Okumoto (1987), Software Reliability: Measurement, Prediction, Application.

    Examples
    --------
    >>> round(predict.pretest(ksloc=50, density=16, mips=16).exponential.beta0, 1)
    837.7
    """
    for name, value in (("ksloc", ksloc), ("density", density), ("mips", mips)):
        require_positive(value, option(name))
    whole = require_positive(ksloc if whole_ksloc is None else whole_ksloc, option("whole_ksloc"))
    with at_place(option("cpu_time")):
        seconds = None if cpu_time is None else require_positive(_SECONDS(cpu_time), "")
    with at_place(option("objective")):
        rate = None if objective is None else parse_rate(objective, _SECONDS)

    table = shipped_table("pretest")
    jump = table.figure("low_density")
    constants, sources = {}, []
    given = (qx, dmin, kmin, fault_reduction, fault_exposure)
    for name, own in zip(_CONSTANTS, given, strict=True):
        if own is None:
            constants[name], row = table.figure(name), table.source_of(name)
            sources.append(Source(name, row.status, row.source))
        else:
            constants[name] = require_positive(own, option(name))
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
        _figures("logarithmic", *logarithmic, seconds, rate),
        _figures("exponential", *exponential, seconds, rate),
        constants,
        tuple(sources),
        tuple(warnings),
    )


def _curve(model: str, beta0: float, beta1: float) -> Curve:
    return evaluate(model, {"a": beta0, "b": beta1}).states[0].curve


def _figures(
    model: str, beta0: float, beta1: float, time: float | None, objective: float | None
) -> PretestModel:
    curve, figures = _curve(model, beta0, beta1), {}
    if time is not None:
        figures["failures"] = float(curve.cumulative(time))
        figures["intensity"] = float(curve.intensity(time))
    if objective is not None:
        fall = max(beta0 * beta1 / objective, 1.0)
        needed = (fall - 1 if model == "logarithmic" else math.log(fall)) / beta1
        figures["time_to_objective"] = needed
        figures["failures_to_objective"] = float(curve.cumulative(needed))
    return PretestModel(beta0, beta1, beta0 * beta1, **figures)
