"""The top of the Model sheet: the inputs, and the steps from them to each part's defects."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

from predict.catalog.languages import ksloc_per_installed_kb
from predict.formulas.profile import last_test_share
from predict.formulas.size import KSLOC_ORIGINS
from predict.pipeline.densities import Density
from predict.pipeline.parts import Part
from predict.pipeline.run import Prediction
from predict.pipeline.usage import Usage
from predict.project.operation import RestoreAction
from predict.reports.excel.formats import TEXT, SheetColumn
from predict.reports.excel.live_cells import LiveCells, Term, cells

_OF_USE = (
    Term("Severe fraction", "severe_fraction", "share"),
    Term("Duty cycle (h a month)", "duty_cycle", "duty"),
    Term("Growth rate Q", "growth_rate", "positive"),
    Term("Growth period TF (months)", "growth_months", "months"),
    Term("Growth constant H (fleet hours)", "growth_hours", "positive"),
    Term("Growth shape", "growth_shape", "positive"),
    Term("Failures per defect", "failures_per_defect", "positive"),
    Term("Given MTTCF (h)", "mttcf", "positive"),
)
_SIZES = (
    *(
        Term(f"{key.replace('_', ' ').capitalize()} (KSLOC)", key, "amount")
        for key in KSLOC_ORIGINS
    ),
    Term("COTS (KB)", "cots_kb", "amount"),
)
_DENSITIES = (
    Term("Fielded defects per KSLOC", "density", "amount"),
    Term("Testing defects per KSLOC", "testing_density", "amount"),
)
_RELEASE = Term("Released in month", "release_month", "release")
_DENSITY_AT = 1 + len(_SIZES)
RELEASE_AT, _EFFECTIVE_AT, _PLANNED_AT, DEFECTS_AT = range(_DENSITY_AT + 2, _DENSITY_AT + 6)


@dataclass(frozen=True)
class ComponentCells:
    terms: Mapping[str, str]  # the address of each term of its use, and of "mtswr"
    parts: tuple[int, int]  # the first row of its parts, and the last


class LiveInputs:
    def __init__(self, live: LiveCells, prediction: Prediction) -> None:
        self.live = live
        self.prediction = prediction
        self.model = model = prediction.model
        self.values = {
            name: _terms_of_use(usage, model.parts_of[name][0].mttcf)
            for name, usage in model.usage.items()
        }
        self.shared: dict[str, float] = {}
        for name, values in reversed(self.values.items()):
            self.shared |= {
                key: value for key, value in values.items() if self._inherits(name, key)
            }
        if len(model.spec.duty_cycle.hours) == 1:
            self.shared["duty_cycle"] = model.spec.duty_cycle.hours[0]
        if not isinstance(model.spec.severe_fraction, str):
            self.shared["severe_fraction"] = model.spec.severe_fraction

    def write_project(self) -> None:
        live, model, test = self.live, self.model, self.model.testing
        inputs = [
            (Term("Month to show", "shown_month", "months"), self.prediction.month),
            (Term("Mission (h)", "mission_hours", "positive"), model.spec.mission),
            (Term("Copies", "copies", "positive"), model.spec.copies),
            *((term, self.shared[term.name]) for term in _OF_USE if term.name in self.shared),
            (Term("Planned months of test", "test_months", "months"), test.months),
            (Term("Peak of the test (share of it)", "test_peak", "positive"), test.peak),
            (Term("Extra months of test", "extra_months", "amount"), test.extra_months),
        ]
        live.header([SheetColumn("Project", TEXT), SheetColumn("Value")])
        for term, value in inputs:
            live.next_row(term.title)
            live.input(1, "", term, value)
        live.next_row("Share found in the last planned month")
        before, whole = (f"EXP(-0.5*({x}/test_peak)^2)" for x in ("(1-1/test_months)", "1"))
        live.formula(1, f"({before}-{whole})/(1-{whole})", last_test_share(test.months, test.peak))
        live.name("last_test_share", cells(1, live.row))

    def write_components(self) -> dict[str, ComponentCells]:
        terms, parts = self._use(self._restore_times()), self._parts(self._combined_methods())
        return {name: ComponentCells(terms[name], parts.get(name, (0, 0))) for name in terms}

    def _inherits(self, name: str, key: str) -> bool:
        """Whether a component takes this term from the project, and so should follow its cell."""
        component, calibrated = self.model.spec.components[name], self.model.usage[name].calibrated
        if not key.startswith("growth"):
            own = getattr(component, key) is not None or key in calibrated
            return not own and (key == "duty_cycle" or not component.mttcf)
        growth = component.growth
        stated = growth and (growth.row or getattr(growth, key.removeprefix("growth_")))
        return not stated and "growth" not in calibrated

    def _restore_times(self) -> dict[str, str]:
        """Gives the formula of each component's MTSWR."""
        spec = self.model.spec
        self.live.header(
            [SheetColumn("Restore action", TEXT), *map(SheetColumn, ("Time (h)", "Weight"))]
        )
        shared = self._restore("", spec.restore)
        return {
            name: self._restore(name, each.restore) if each.restore else shared
            for name, each in spec.components.items()
        }

    def _restore(self, owner: str, actions: Sequence[RestoreAction]) -> str:
        live, top = self.live, self.live.sheet.row
        for number, action in enumerate(actions, 1):
            live.next_row(f"{owner or 'project'}: {action.action or number}")
            live.input(1, owner, Term("", f"restore {number} time", "amount"), action.time)
            live.input(2, owner, Term("", f"restore {number} weight", "amount"), action.weight or 0)
        times, weights = (cells(column, top, live.row) for column in (1, 2))
        return f"SUMPRODUCT({times},{weights})/SUM({weights})"

    def _use(self, mtswr: Mapping[str, str]) -> dict[str, dict[str, str]]:
        live, usage = self.live, self.model.usage
        terms = [t for t in _OF_USE if any(t.name in values for values in self.values.values())]
        columns = [SheetColumn(title) for title in (*(t.title for t in terms), "MTSWR (h)")]
        noted = [SheetColumn("From a calibration", TEXT)] * any(
            u.calibrated for u in usage.values()
        )
        live.header([SheetColumn("Component", TEXT), *columns, *noted])
        addresses: dict[str, dict[str, str]] = {}
        for name, values in self.values.items():
            live.next_row(name)
            addresses[name] = {"mtswr": cells(len(columns), live.row)}
            for at, term in enumerate(terms, 1):
                if (value := values.get(term.name)) is not None:
                    follows = self._inherits(name, term.name) and value == self.shared[term.name]
                    live.input(at, name, term, value, term.name if follows else "")
                    addresses[name][term.name] = cells(at, live.row)
            live.formula(len(columns), mtswr[name], usage[name].mtswr_hours)
            if calibrated := ", ".join(sorted(usage[name].calibrated)):
                live.sheet.put(live.row, len(columns) + 1, calibrated.replace("_", " "))
        return addresses

    def _combined_methods(self) -> dict[Hashable, list[str]]:
        """The methods of each combination, side by side. Gives the formulas of their means."""
        live, means = self.live, {}
        parts = () if self.model.is_revised else self.model.parts  # an update is no mean of these
        combined = {_source(part.density): part for part in reversed(parts) if part.density.members}
        if combined:
            titles = [*(term.title for term in _DENSITIES), "Error factor"]
            live.header([SheetColumn("Combined method", TEXT), *map(SheetColumn, titles)])
        for source, part in reversed(combined.items()):
            top = live.sheet.row
            for number, member in enumerate(part.density.members, 1):
                live.next_row(f"{part.title}: {member.method}")
                self._densities(1, f"{part.title}, method {number}", member)
                live.sheet.put(live.row, 3, member.fielded_error_factor, "0.0")
            root = f"^(1/{len(part.density.members)})"
            means[source] = [f"PRODUCT({cells(at, top, live.row)}){root}" for at in (1, 2)]
        return means

    def _densities(self, at: int, owner: str, density: Density, links: Sequence[str] = ()) -> None:
        """Where the method gives one phase, the other keeps its proportion to it."""
        if not links and len(density.stated) == 1 and not self.model.is_revised:
            efficiency = self.model.testing.efficiency
            links = ["", f"{cells(at, self.live.row)}*{efficiency!r}/(1-{efficiency!r})"]
        for offset, value in enumerate((density.fielded, density.testing)):
            self.live.input(
                at + offset, owner, _DENSITIES[offset], value, links[offset] if links else ""
            )

    def _parts(self, links: dict[Hashable, list[str]]) -> dict[str, tuple[int, int]]:
        """Parts that share a density, as releases do, follow the first of them."""
        rows = {}
        first: dict[Hashable, list[str]] = {}
        if sized := {name: own for name, own in self.model.parts_of.items() if not own[0].mttcf}:
            titles = [term.title for term in (*_SIZES, *_DENSITIES, _RELEASE)]
            titles += [
                "Effective size (KSLOC)",
                "Defects after the planned test",
                "Fielded defects",
            ]
            self.live.header([SheetColumn("Part", TEXT), *map(SheetColumn, titles)])
        for name, parts in sized.items():
            for part in parts:
                self._part(part, links.get(_source(part.density), ()))
                own = [cells(at, self.live.row) for at in (_DENSITY_AT, _DENSITY_AT + 1)]
                source = _source(part.density)
                links[source] = first.setdefault(source, own)
            rows[name] = (self.live.row - len(parts) + 1, self.live.row)
        return rows

    def _part(self, part: Part, links: Sequence[str]) -> None:
        live = self.live
        live.next_row(part.title)
        per_kb = ksloc_per_installed_kb(self.model.spec.components[part.component].language)[0]
        sizes = {**part.ksloc, "cots_kb": part.size.cots_kb}
        weights = {key: repr(weight) for key, weight in part.weights.items()}
        weights["cots_kb"] = f"{weights['cots']}*{per_kb!r}"
        for at, term in enumerate(_SIZES, 1):
            live.input(at, part.title, term, sizes.get(term.name, 0))
        self._densities(_DENSITY_AT, part.title, part.density, links)
        live.input(RELEASE_AT, part.title, _RELEASE, part.release_month)
        size = (f"{weights[term.name]}*{cells(at, live.row)}" for at, term in enumerate(_SIZES, 1))
        fielded, testing, effective, planned = (
            cells(at, live.row) for at in (_DENSITY_AT, _DENSITY_AT + 1, _EFFECTIVE_AT, _PLANNED_AT)
        )
        pace, density = f"last_test_share*{testing}/{fielded}", part.density
        if density.fielded_scale != density.testing_scale:  # an update leaves the pace as it was
            pace += f"*{density.fielded_scale!r}/{density.testing_scale!r}"
        staying = f"EXP(-extra_months*{pace})"
        live.formula(_EFFECTIVE_AT, "+".join(size), part.effective_ksloc)
        live.formula(_PLANNED_AT, f"{effective}*{fielded}", part.planned_fielded_defects)
        live.formula(DEFECTS_AT, f"IF({fielded}=0,0,{planned}*{staying})", part.fielded_defects)


def _source(density: Density) -> Hashable:
    return density.path, density.fielded, density.testing


def _terms_of_use(usage: Usage, mttcf: float | None) -> dict[str, float]:
    """Those that bear on a component, by their names."""
    terms = {"severe_fraction": usage.severe_fraction}
    if len(usage.duty.hours) == 1:
        terms["duty_cycle"] = usage.duty.hours[0]
    if mttcf:
        return terms | {"mttcf": mttcf}
    terms |= {"growth_shape": usage.growth_shape, "failures_per_defect": usage.failures_per_defect}
    if usage.growth_hours:
        return terms | {"growth_hours": usage.growth_hours}
    return terms | {"growth_rate": usage.growth_rate, "growth_months": usage.growth_months}
