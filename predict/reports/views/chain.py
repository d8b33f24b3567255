"""The seven steps from size to reliability, each with sums that can be checked by hand."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from predict.catalog.provenance import BASIS_UNITS
from predict.catalog.scoring import name_some
from predict.pipeline import working
from predict.pipeline.densities import Density
from predict.pipeline.figures import Month
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import Part
from predict.pipeline.run import Prediction
from predict.plurals import count
from predict.reports.numbers import UNBOUNDED, figure, probability

MOST_TERMS = 12


@dataclass(frozen=True)
class ChainStep:
    title: str
    formula: str
    working: str


def chain_steps(prediction: Prediction, most: int = MOST_TERMS) -> list[ChainStep]:
    """A sum shows its `most` largest terms, and the others as one."""
    chain = _Chain(prediction, most)
    of_code = [chain.size(), chain.density(), chain.defects(), chain.profile()]
    if not chain.coded:
        of_code = [
            replace(step, working="not needed, since the MTTCF is given") for step in of_code
        ]
    return [*of_code, chain.rates(), chain.availability(), chain.reliability()]


class _Chain:
    def __init__(self, prediction: Prediction, most: int) -> None:
        self.prediction, self.total, self.most = prediction, prediction.total, most
        self.model: ProjectModel = prediction.model
        self.month: Month = self.total.in_month(prediction.month)
        self.coded = [part for part in self.total.parts if part.mttcf is None]
        self.one = self.coded[0] if len(self.coded) == 1 else None
        self.mttcf = figure(self.month.mttcf_hours)

    def size(self) -> ChainStep:
        sizes = (
            (name, scope.effective_ksloc) for name, scope in self.prediction.components.items()
        )
        if len(self.prediction.components) == 1:
            sizes = ((part.label or "first release", part.effective_ksloc) for part in self.coded)
        terms = self._sum((f"{figure(size, 4)} ({name})", size) for name, size in sizes if size)
        return ChainStep(
            "1 Size",
            "effective size = sum of weight x KSLOC",
            f"{size_working(self.one) if self.one else terms} = "
            f"{figure(self.total.effective_ksloc, 4)} effective KSLOC",
        )

    def density(self) -> ChainStep:
        total, e = self.total, self.model.testing.efficiency
        formula = "testing = e x D0, fielded = (1 - e) x D0"
        if all(len(part.density.stated) == 2 for part in self.coded):
            formula = "the method gives both phases"
        densities = {(part.density.fielded, part.density.testing) for part in self.coded}
        if len(densities) == 1:
            text = _density_sums(self.coded[0].density, e)
        else:
            low, high = (figure(pick((d for d, _ in densities), default=0)) for pick in (min, max))
            text = f"each part has its own, from {low} to {high} fielded defects per KSLOC"
        if len(densities) > 1 and not self.model.testing.extra_months:
            text += f", and {figure(total.fielded_density)} on average"
        return ChainStep("2 Density", formula, text)

    def defects(self) -> ChainStep:
        total, extra = self.total, self.model.testing.extra_months
        sizes: dict[float, float] = {}
        for part in self.coded:
            sizes[part.density.fielded] = sizes.get(part.density.fielded, 0) + part.effective_ksloc
        terms = self._sum(
            (f"{figure(d)} x {figure(size, 4)}", d * size) for d, size in sizes.items()
        )
        planned = math.fsum(part.planned_fielded_defects for part in self.coded)
        text, formula = f"{terms} = {figure(planned)} fielded", "defects = density x effective size"
        if extra and planned:
            staying = self._sum(
                (
                    f"{figure(n, 4)} x exp(-{extra:.4g} x {figure(d, 4)} / {figure(n, 4)})",
                    n * math.exp(-extra * d / n),
                )
                for n, d in working.extra_test_terms(self.model)
            )
            more = count(extra, "more month")
            text += f"; {staying} = {figure(total.fielded_defects)} stay after {more} of test"
            formula += "; N x exp(-m d / N) stay after m more months of test"
        return ChainStep(
            "3 Defects", formula, f"{text}; {figure(total.testing_defects)} in testing"
        )

    def profile(self) -> ChainStep:
        month, terms = self.month, working.profile_terms(self.model, self.month.month)
        shipped = figure(math.fsum(term.defects for term in terms))
        by_then = f" shipped by month {month.month}" if self.model.spec.releases else ""
        sums = self._sum((_profile_term(term, len(terms) > 1), term.in_month) for term in terms)
        text = f"{sums} = {figure(month.defects)} of the {shipped}{by_then} show in this month"
        if len(growths := {_growth_in_words(term) for term in terms}) == 1:
            text += f" ({growths.pop()})"
        formulas = dict.fromkeys(map(_profile_formula, terms)) or ["no defects have shipped"]
        return ChainStep("4 Profile", "; or ".join(formulas), text)

    def rates(self) -> ChainStep:
        month, formula = self.month, "MTTF = hours / failures, MTTCF = hours / critical failures"
        if not month.duty_hours:
            return ChainStep("5 Rates", formula, "this month has no operating hours, so no rates")
        terms, hours = working.rate_terms(self.model, month.month), f"{month.duty_hours:,.6g} h"
        if self.model.copies > 1:
            hours = f"{self.model.copies:,.10g} x {month.duty_hours / self.model.copies:,.6g} h"
        failures, critical = (
            _bracketed(self._sum(_rate_term(term, severe) for term in terms))
            for severe in (False, True)
        )
        mttf = f"{figure(month.mttf_hours)} h"
        text = f"MTTCF = {hours} / {critical}"
        if len(terms) == 1 and 0 < (severe := terms[0].severe_fraction) < 1:
            text = f"with {figure(100 * severe)}% severe, MTTCF = {mttf} / {severe:.4g}"
        text = f"MTTF = {hours} / {failures} = {mttf}; {text} = {self.mttcf} h"
        return ChainStep("5 Rates", formula, text.replace(f"{UNBOUNDED} h", UNBOUNDED))

    def availability(self) -> ChainStep:
        month, mttcf, mtswr = self.month, self.mttcf, figure(self.month.mtswr_hours, 4)
        text = f"{mttcf} / ({mttcf} + MTSWR {mtswr} h) = {probability(month.availability)}"
        critical = working.downtime_terms(self.model, month.month)
        if len(critical) > 1 and (whole := math.fsum(critical.values())):
            terms = self._sum(
                (f"{figure(n / whole)} x {figure(h, 4)}", n / whole * h)
                for h, n in critical.items()
            )
            text = (
                f"by each one's share of the critical failures, MTSWR = {terms} = {mtswr} h; {text}"
            )
        return ChainStep("6 Availability", "A = MTTCF / (MTTCF + MTSWR)", self._if_failing(text))

    def reliability(self) -> ChainStep:
        mission, reliability = self.model.spec.mission, probability(self.month.reliability)
        # A small reliability needs more digits of the MTTCF to come out the same by hand.
        mttcf = figure(self.month.mttcf_hours, 3 if self.month.reliability > 0.5 else 6)
        text = f"exp(-{mission:.6g} / {mttcf}) = {reliability}"
        return ChainStep("7 Reliability", "R = exp(-mission / MTTCF)", self._if_failing(text))

    def _if_failing(self, text: str) -> str:
        if math.isnan(self.month.mttcf_hours):
            return "undefined"
        return text if math.isfinite(self.month.mttcf_hours) else "1, with no critical failures"

    def _sum(self, terms: Iterable[tuple[str, float]]) -> str:
        """Each term comes as its text and its value."""
        listed = list(terms)
        if len(listed) > self.most + 1:
            listed.sort(key=lambda term: -term[1])
            others = [value for _, value in listed[self.most :]]
            listed[self.most :] = [(f"{figure(math.fsum(others), 4)} ({len(others)} others)", 0)]
        return " + ".join(text for text, _ in listed) or "0"


def _bracketed(text: str) -> str:
    return f"({text})" if " " in text else text


def _density_sums(density: Density, e: float) -> str:
    stated, per = density.stated, "" if density.conversion == 1 else f" x {density.conversion:.4g}"
    given = {phase: f"{figure(value, 4)}{per}" for phase, value in stated.items()}
    if members := density.members:
        for phase in stated:
            product = " x ".join(figure(getattr(member, phase), 4) for member in members)
            given[phase] = f"({product})^(1/{len(members)})"
    if start := given.get("start_of_test"):
        given = {"fielded": f"(1 - {e:g}) x {start}", "testing": f"{e:g} x {start}"}
    sums = []
    for phase, other, ratio in (
        ("fielded", "testing", f"(1 - {e:g}) / {e:g}"),
        ("testing", "fielded", f"{e:g} / (1 - {e:g})"),
    ):
        left = given.get(phase) or f"{given[other]} x {ratio}"
        if (scale := getattr(density, f"{phase}_scale")) != 1:
            left += f" x {figure(scale, 4)}"
        value = figure(getattr(density, phase))
        sums.append(f"{left} = {value} {phase}" if " " in left else f"{value} {phase}")
    basis = "" if density.basis == "source" else f", per {BASIS_UNITS[density.basis]}"
    return f"{density.method}{basis}: {'; '.join(sums)} per KSLOC"


def _profile_term(term: working.ProfileTerm, named: bool) -> str:
    shape = term.shape
    rate = "" if shape.fleet_hours else f"{shape.growth_rate:.5g} x "
    ages = [f"{age:.12g}/{shape.growth_period:.6g}" for age in term.ages]
    if shape.growth_shape != 1:
        ages = [f"({age})^{shape.growth_shape:.5g}" for age in ages]
    name = f" ({_owners(term.parts)})" if named else ""
    return f"{figure(term.defects)}{name} x [exp(-{rate}{ages[0]}) - exp(-{rate}{ages[1]})]"


def _owners(parts: tuple[Part, ...]) -> str:
    names = (part.label if part.release else part.component for part in parts)
    return name_some(list(dict.fromkeys(names)))


def _growth_in_words(term: working.ProfileTerm) -> str:
    shape = term.shape
    pace = f"Q = {shape.growth_rate:.4g}, TF = {shape.growth_period:g}"
    if shape.fleet_hours:
        pace = f"H = {shape.growth_period:,.6g} operating hours"
    return pace if shape.growth_shape == 1 else f"{pace}, shape {shape.growth_shape:.4g}"


def _profile_formula(term: working.ProfileTerm) -> str:
    if term.shape.fleet_hours:
        rate, ages = "", ["h(i - 1) / H", "h(i) / H"]
    else:
        rate, ages = "Q ", ["(i - 1) / TF", "i / TF"]
    if term.shape.growth_shape != 1:
        ages = [f"({age})^shape" for age in ages]
    since = "h the fleet's hours" if term.shape.fleet_hours else "i the month"
    found = f"exp(-{rate}{ages[0]}) - exp(-{rate}{ages[1]})"
    return f"d(i) = N x [{found}], with {since} since the release"


def _rate_term(term: working.RateTerm, only_critical: bool) -> tuple[str, float]:
    if term.mttcf:
        hours = term.mttcf * (1 if only_critical else term.severe_fraction)
        return f"{term.amount:,.6g} / {hours:,.10g}", term.amount / hours
    factors = [term.severe_fraction] * only_critical + [term.failures_per_defect]
    shown = [f"{factor:.4g}" for factor in factors if factor != 1]
    return " x ".join([*shown, figure(term.amount)]), math.prod(factors) * term.amount


def size_working(part: Part) -> str:
    terms = [
        f"{'' if part.weights[origin] == 1 else f'{part.weights[origin]:g} x '}"
        f"{figure(ksloc, 5)} {origin.replace('_', ' ').replace('cots', 'COTS')}"
        for origin, ksloc in part.ksloc.items()
    ]
    return " + ".join(terms) or "0"


def density_working(part: Part) -> str:
    density = part.density
    if part.mttcf:
        return f"none: its MTTCF is given, as {figure(part.mttcf, 6)} h"
    if density.members:
        return f"{density.method}: {'; '.join(member.method for member in density.members)}"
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
