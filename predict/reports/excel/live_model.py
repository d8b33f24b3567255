"""The Model sheet: the pipeline's point values as live formulas."""

import re
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation

from predict.catalog.languages import ksloc_per_installed_kb
from predict.formulas.size import KSLOC_ORIGINS
from predict.pipeline.parts import Part
from predict.pipeline.run import Prediction
from predict.project.operation import HOURS_IN_LONGEST_MONTH, MOST_MONTHS, Duty, RestoreAction
from predict.project.schema import TOTAL_NAME
from predict.reports.excel import sheets
from predict.reports.excel.sheets import AMOUNT, CHANCE, PLAIN, TEXT, WHOLE, SheetColumn
from predict.reports.identifiers import Identifiers

_PART_COLUMNS = {
    "name": SheetColumn("Part", TEXT),
    **{
        origin: SheetColumn(f"{origin.replace('_', ' ').capitalize()} (KSLOC)")
        for origin in KSLOC_ORIGINS
    },
    "cots_kb": SheetColumn("COTS (KB)"),
    "density": SheetColumn("Fielded defects per KSLOC"),
    "growth_rate": SheetColumn("Growth rate Q"),
    "growth_months": SheetColumn("Growth period TF (months)"),
    "severe_fraction": SheetColumn("Severe share"),
    "duty_cycle": SheetColumn("Own duty cycle (h a month)"),
    "release_month": SheetColumn("Released in month"),
    "effective": SheetColumn("Effective size (KSLOC)"),
    "defects": SheetColumn("Fielded defects"),
    "mtswr": SheetColumn("MTSWR (h)"),
}
_AT = {key: at for at, key in enumerate(_PART_COLUMNS, 1)}
_MONTH_COLUMNS = [
    SheetColumn("Name", TEXT),
    SheetColumn("Month", WHOLE),
    SheetColumn("Duty cycle (h)"),
    SheetColumn("Defects"),
    SheetColumn("MTTF (h)"),
    SheetColumn("MTTCF (h)"),
    SheetColumn("Availability", CHANCE),
    SheetColumn("Mission reliability", CHANCE),
    SheetColumn("Critical defects"),
    SheetColumn("Downtime (h)"),
]
_RANGES = {
    "amount": ("decimal", 0, 1e12),
    "positive": ("decimal", 1e-9, 1e12),
    "share": ("decimal", 0, 1),
    "duty": ("decimal", 0, HOURS_IN_LONGEST_MONTH),
    "months": ("whole", 1, MOST_MONTHS),
    "release": ("whole", 0, MOST_MONTHS),
}
_LEGEND = (
    "Change the shaded cells, and the months below follow. A shaded cell that holds a formula "
    "follows the project's value: type over it to set its own.",
    "These are point values. The other sheets do not follow, and neither does a density that "
    "depends on size. The total uses the project's duty cycle, a component its own.",
)


def add_live_model(workbook: Workbook, prediction: Prediction) -> None:
    _ModelSheet(workbook, prediction).write()


class _ModelSheet:
    def __init__(self, workbook: Workbook, prediction: Prediction) -> None:
        self.workbook = workbook
        self.prediction = prediction
        self.model = prediction.model
        self.sheet = sheets.new_sheet(workbook, "Model")
        self.names = Identifiers()
        self.rules: dict[str, DataValidation] = {}
        self.row = 0

    def write(self) -> None:
        spec = self.model.spec
        sheets.put(self.sheet, 1, 1, f"{self.prediction.name}: live model").font = sheets.TITLE_FONT
        for self.row, text in enumerate(_LEGEND, 2):
            sheets.put(self.sheet, self.row, 1, text)
        first = self._project_inputs()
        self._header(
            [SheetColumn("Restore action", TEXT), SheetColumn("Time (h)"), SheetColumn("Weight")]
        )
        shared = self._restore("", spec.restore)
        mtswr = {
            n: self._restore(n, c.restore) if c.restore else shared
            for n, c in spec.components.items()
        }
        self._header(list(_PART_COLUMNS.values()))
        rows = {
            name: self._parts(parts, mtswr[name]) for name, parts in self.model.parts_of.items()
        }
        self._header(_MONTH_COLUMNS)
        total_top, ends = self.row + 1, list(rows.values())
        self._months(None, (ends[0][0], ends[-1][1]), total_top)
        for name, span in rows.items():
            self._months(name, span, total_top)
        self._headline(first, total_top)
        self.sheet.column_dimensions["A"].width = 34
        for at in range(2, len(_PART_COLUMNS) + 1):
            self.sheet.column_dimensions[get_column_letter(at)].width = 15
        self.sheet.freeze_panes = "B2"

    def _header(self, columns: Sequence[SheetColumn]) -> None:
        self.row += 2
        sheets.put_table(self.sheet, self.row, columns, [])

    def _formula(self, column: int, text: str, number_format: str = AMOUNT) -> None:
        sheets.put_formula(self.sheet, self.row, column, text, number_format)

    def _input(self, column: int, name: str, value: float | str, kind: str) -> None:
        """A shaded, named and checked cell. Text is a formula that links it to another."""
        cell = self.sheet.cell(self.row, column, f"={value}" if isinstance(value, str) else value)
        cell.fill, cell.font = sheets.INPUT_FILL, sheets.INPUT_FONT
        if kind not in self.rules:
            number, low, high = _RANGES[kind]
            self.rules[kind] = DataValidation(
                type="whole" if number == "whole" else "decimal",
                formula1=repr(low),
                formula2=repr(high),
                showErrorMessage=True,
                error=f"Enter a {number} number from {low:g} to {high:g}.",
            )
            self.sheet.add_data_validation(self.rules[kind])
        self.rules[kind].sqref.ranges.add(CellRange(cell.coordinate))
        self._name(name, f"${get_column_letter(column)}${self.row}")

    def _name(self, name: str, cells: str) -> None:
        # Excel takes a name that starts like R1 or C2 for a cell.
        name = self.names.new(re.sub(r"^(?=\W*(r|c|rc)\d)", "part ", name, flags=re.IGNORECASE))
        self.workbook.defined_names[name] = DefinedName(name, attr_text=f"Model!{cells}")

    def _project_inputs(self) -> int:
        spec = self.model.spec
        inputs = [
            ("Month to show", "shown_month", self.prediction.month, "months"),
            ("Mission (h)", "mission_hours", spec.mission, "positive"),
            ("Copies", "copies", spec.copies, "positive"),
            ("Severe share", "severe_fraction", spec.severe_fraction, "share"),
        ]
        if len(spec.duty_cycle.hours) == 1:
            inputs.append(
                ("Duty cycle (h a month)", "duty_cycle", spec.duty_cycle.hours[0], "duty")
            )
        if usage := next(
            (self.model.usage[n] for n, c in spec.components.items() if not c.growth), None
        ):
            inputs.append(("Growth rate Q", "growth_rate", usage.growth_rate, "positive"))
            inputs.append(
                ("Growth period TF (months)", "growth_months", usage.growth_months, "months")
            )
        self._header([SheetColumn("Project", TEXT), SheetColumn("Value")])
        top = self.row
        for title, name, value, kind in inputs:
            self.row += 1
            sheets.put(self.sheet, self.row, 1, title)
            self._input(2, name, value, kind)
        return top

    def _restore(self, owner: str, actions: Sequence[RestoreAction]) -> str:
        """Writes the actions, and gives the formula of their MTSWR."""
        top = self.row + 1
        for number, action in enumerate(actions, 1):
            self.row += 1
            sheets.put(self.sheet, self.row, 1, f"{owner or 'project'}: {action.action or number}")
            self._input(2, f"{owner} restore {number} time", action.time, "amount")
            self._input(3, f"{owner} restore {number} weight", action.weight or 0, "amount")
        times, weights = (f"${letter}${top}:${letter}${self.row}" for letter in "BC")
        return f"SUMPRODUCT({times},{weights})/SUM({weights})"

    def _parts(self, parts: Sequence[Part], mtswr: str) -> tuple[int, int]:
        """A row for each part of a component. Gives the first row and the last."""
        top, name = self.row + 1, parts[0].component
        component, usage = self.model.spec.components[name], self.model.usage[name]
        duty = usage.duty.hours[0] if component.duty_cycle else "duty_cycle"
        shared: dict[str, tuple[float | str, str]] = {
            "growth_rate": (usage.growth_rate if component.growth else "growth_rate", "positive"),
            "growth_months": (
                usage.growth_months if component.growth else "growth_months",
                "months",
            ),
            "severe_fraction": (
                "severe_fraction" if component.severe_fraction is None else usage.severe_fraction,
                "share",
            ),
        } | ({"duty_cycle": (duty, "duty")} if len(usage.duty.hours) == 1 else {})
        for part in parts:
            self.row += 1
            sheets.put(self.sheet, self.row, 1, part.title)
            sizes = {key: part.ksloc.get(key, 0) for key in KSLOC_ORIGINS} | {
                "cots_kb": part.size.cots_kb
            }
            for key, value in (sizes | {"density": part.density.fielded}).items():
                self._input(_AT[key], f"{part.title} {key}", value, "amount")
            for key, (given, kind) in shared.items():
                if self.row == top:
                    self._input(_AT[key], f"{name} {key}", given, kind)
                else:
                    self._formula(_AT[key], _cell(key, top), PLAIN)
            self._input(
                _AT["release_month"], f"{part.title} release month", part.release_month, "release"
            )
            terms = [f"{part.weights[key]!r}*{_cell(key, self.row)}" for key in KSLOC_ORIGINS]
            per_kb = ksloc_per_installed_kb(component.language)[0]
            terms.append(f"{part.weights['cots']!r}*{per_kb!r}*{_cell('cots_kb', self.row)}")
            self._formula(_AT["effective"], "+".join(terms))
            self._formula(
                _AT["defects"], f"{_cell('effective', self.row)}*{_cell('density', self.row)}"
            )
            self._formula(_AT["mtswr"], mtswr)
        return top, self.row

    def _months(self, component: str | None, parts: tuple[int, int], total_top: int) -> None:
        n, q, tf, start, severe, mtswr = (
            _cell(key, parts[0]) + (f":{_cell(key, parts[1])}" if parts[1] > parts[0] else "")
            for key in (
                "defects",
                "growth_rate",
                "growth_months",
                "release_month",
                "severe_fraction",
                "mtswr",
            )
        )
        duty = self.model.spec.duty_cycle if component is None else self.model.usage[component].duty
        top = self.row + 1
        for month in range(1, self.model.last_month + 1):
            self.row = r = self.row + 1
            sheets.put(self.sheet, r, 1, component or TOTAL_NAME)
            sheets.put(self.sheet, r, 2, month)
            self._duty(component, duty, month, _cell("duty_cycle", parts[0]), total_top)
            # ABS keeps the exponential finite before a release, where the first factor is 0.
            defects = f"(B{r}>{start})*{n}*EXP(-{q}*ABS(B{r}-{start}-1)/{tf})*(1-EXP(-{q}/{tf}))"
            self._formula(4, f"SUMPRODUCT({defects})")
            if component is None:
                critical, downtime = f"I{r}", f"J{r}"
                self._formula(9, f"SUMPRODUCT({defects}*{severe})")
                self._formula(10, f"SUMPRODUCT({defects}*{severe}*{mtswr})")
                self._formula(5, f'IF(C{r}*D{r}=0,"",C{r}*copies/D{r})')
            else:
                critical = f"(D{r}*{_cell('severe_fraction', parts[0])})"
                downtime = f"{critical}*{_cell('mtswr', parts[0])}"
            self._formula(6, f'IF(C{r}*{critical}=0,"",C{r}*copies/{critical})')
            self._formula(7, f'IF(C{r}=0,"",1/(1+{downtime}/(C{r}*copies)))', CHANCE)
            self._formula(8, f'IF(C{r}=0,"",EXP(-mission_hours*{critical}/(C{r}*copies)))', CHANCE)
        if component is None:
            for letter, name in zip(
                "DEFGH", ("defects", "mttf", "mttcf", "availability", "reliability"), strict=True
            ):
                self._name(f"monthly {name}", f"${letter}${top}:${letter}${self.row}")

    def _duty(
        self, component: str | None, duty: Duty, month: int, own_cell: str, total_top: int
    ) -> None:
        if len(duty.hours) == 1:
            self._formula(3, own_cell if component else "duty_cycle", PLAIN)
        elif component and not self.model.spec.components[component].duty_cycle:
            self._formula(3, f"C{total_top + month - 1}", PLAIN)
        elif month <= len(duty.hours):
            self._input(
                3, f"{component or ''} duty cycle month {month}", duty.hours[month - 1], "duty"
            )
        else:
            self._formula(3, f"C{self.row - 1}", PLAIN)

    def _headline(self, top: int, total_top: int) -> None:
        """The shown month's figures beside the inputs, so that a change is seen at once."""
        sheets.put(self.sheet, top, 4, "All software, in the month shown").font = sheets.BOLD_FONT
        last = total_top + self.model.last_month - 1
        for self.row, at in enumerate((5, 6, 7, 8), top + 1):
            letter, column = get_column_letter(at), _MONTH_COLUMNS[at - 1]
            sheets.put(self.sheet, self.row, 4, column.title)
            self._formula(
                6, f"INDEX({letter}{total_top}:{letter}{last},shown_month)", column.format
            )


def _cell(key: str, row: int) -> str:
    return f"${get_column_letter(_AT[key])}${row}"
