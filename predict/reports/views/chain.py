"""The seven steps from size to reliability, each with its formula and its numbers."""

from dataclasses import dataclass

from predict.catalog.provenance import BASIS_UNITS
from predict.pipeline.parts import Part
from predict.pipeline.run import Prediction
from predict.reports.numbers import figure, probability


@dataclass(frozen=True)
class ChainStep:
    title: str
    formula: str
    working: str


def chain_steps(prediction: Prediction) -> list[ChainStep]:
    total, model = prediction.total, prediction.model
    month = total.in_field.at(prediction.month - 1)
    size, defects = figure(total.effective_ksloc, 4), figure(month.defects)
    mttcf, mtswr = figure(month.mttcf_hours), figure(month.mtswr_hours, 4)
    one = total.parts[0] if len(total.parts) == 1 else None
    growths = {(usage.growth_rate, usage.growth_months) for usage in model.usage.values()}
    growth = "Q = {:g}, TF = {}".format(*growths.pop()) if len(growths) == 1 else "each its own Q"
    severe = {usage.severe_fraction for usage in model.usage.values()}
    share = month.critical_failure_rate / month.failure_rate if month.failure_rate else max(severe)
    share = severe.pop() if len(severe) == 1 else share
    both_given = all(len(part.density.stated) == 2 for part in total.parts)
    efficiency = "" if both_given else f", at e = {model.testing.efficiency:g}"
    return [
        ChainStep(
            "1 Size",
            "effective size = sum of weight x KSLOC",
            f"{size_working(one) if one else f'{len(total.parts)} parts'} = {size} effective KSLOC",
        ),
        ChainStep(
            "2 Density",
            "the method gives both phases"
            if both_given
            else "testing = e x D0, fielded = (1 - e) x D0",
            f"{density_working(one) if one else 'mean by size'}: {figure(total.fielded_density)} "
            f"fielded and {figure(total.testing_density)} testing per KSLOC{efficiency}",
        ),
        ChainStep(
            "3 Defects",
            "defects = density x effective size",
            f"{figure(total.fielded_density)} x {size} = {figure(total.fielded_defects)} fielded; "
            f"{figure(total.testing_defects)} in testing",
        ),
        ChainStep(
            "4 Profile",
            "d(i) = N x [exp(-Q (i - 1) / TF) - exp(-Q i / TF)]",
            f"{defects} of the {figure(total.fielded_defects)} show in this month ({growth})",
        ),
        ChainStep(
            "5 Rates",
            "MTTF = hours / d(i), MTTCF = MTTF / severe share",
            f"MTTF = {month.duty_hours:,.6g} h / {defects} = {figure(month.mttf_hours)} h; "
            f"with {figure(100 * share)}% severe, MTTCF = {mttcf} h",
        ),
        ChainStep(
            "6 Availability",
            "A = MTTCF / (MTTCF + MTSWR)",
            f"{mttcf} / ({mttcf} + MTSWR {mtswr} h) = {probability(month.availability)}",
        ),
        ChainStep(
            "7 Reliability",
            "R = exp(-mission / MTTCF)",
            f"exp(-{model.spec.mission:.4g} / {mttcf}) = {probability(month.reliability)}",
        ),
    ]


def size_working(part: Part) -> str:
    terms = [
        f"{'' if part.weights[origin] == 1 else f'{part.weights[origin]:g} x '}"
        f"{figure(ksloc, 5)} {origin.replace('_', ' ').replace('cots', 'COTS')}"
        for origin, ksloc in part.ksloc.items()
    ]
    return " + ".join(terms) or "no code"


def density_working(part: Part) -> str:
    density = part.density
    if density.basis == "source" and "start_of_test" not in density.stated:
        only = f" ({next(iter(density.stated))})" if len(density.stated) == 1 else ""
        return f"{density.method}{only}"
    stated = " and ".join(
        f"{figure(value)} {phase.replace('start_of_test', 'at the start of test')}"
        for phase, value in density.stated.items()
    )
    if density.basis != "source":
        stated += f" per {BASIS_UNITS[density.basis]}, x {figure(density.conversion)}"
    return f"{density.method}, {stated}"
