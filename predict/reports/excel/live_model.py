"""The Model sheet: the pipeline's point values as live formulas, each with its value stored."""

from collections.abc import Iterator, Mapping

import numpy as np

from predict.catalog.scoring import name_some
from predict.formulas.profile import hours_by
from predict.pipeline.figures import MonthlySeries
from predict.pipeline.run import Prediction
from predict.project.schema import TOTAL_NAME
from predict.reports.excel.book import Book
from predict.reports.excel.formats import CHANCE, PLAIN, TEXT, WHOLE, SheetColumn
from predict.reports.excel.live_cells import LiveCells, Term, cells
from predict.reports.excel.live_inputs import DEFECTS_AT, RELEASE_AT, ComponentCells, LiveInputs
from predict.reports.numbers import figure

# By their letters, as the formulas name them.
_MONTHLY = {
    "A": SheetColumn("Name", TEXT),
    "B": SheetColumn("Month", WHOLE),
    "C": SheetColumn("Duty cycle (h)", PLAIN),
    "D": SheetColumn("Defects"),
    "E": SheetColumn("MTTF (h)"),
    "F": SheetColumn("MTTCF (h)"),
    "G": SheetColumn("Availability", CHANCE),
    "H": SheetColumn("Mission reliability", CHANCE),
    "I": SheetColumn("Critical failures"),
    "J": SheetColumn("Downtime (h)"),
    "K": SheetColumn("All failures"),
    "L": SheetColumn("Fleet hours so far"),
}
_AT = {letter: at for at, letter in enumerate(_MONTHLY)}
_NAMES = {"D": "defects", "E": "mttf", "F": "mttcf", "G": "availability", "H": "reliability"}
_ENDLESS = 1e200  # hours; a longer mean time is blank, since the division could overflow
_MONTHS_PRINTED = 12
_ROWS_OF_A_PAGE = 70
_LEGEND = (
    "Change the shaded cells, and the months below follow. A shaded cell that holds a formula "
    "follows another: type over it to set its own. These are point values. The other "
    "sheets do not follow, and neither does a density that depends on size."
)


def add_live_model(book: Book, prediction: Prediction, updated: Prediction | None = None) -> None:
    """`prediction` is the project's own. `updated` is the Summary's, if failures have moved it."""
    live = LiveCells(book.sheet("Model"))
    sheet, inputs = live.sheet, LiveInputs(live, prediction)
    sheet.prose_width = 170
    sheet.title(f"{prediction.name}: live model{', before the failures' * bool(updated)}")
    for text, tone in _remarks(prediction, updated):
        sheet.text(text, tone)
    headline_top = sheet.row + 1
    inputs.write_project()
    components = inputs.write_components()
    by_use = any("growth_hours" in each.terms for each in components.values())
    live.header(list(_MONTHLY.values())[: None if by_use else -1])
    months = _Months(live, prediction)
    months.write_total(len(components))
    for name, addresses in components.items():
        months.write_component(name, addresses)
    months.write_headline(headline_top, bool(updated))
    live.finish()
    sheet.widths.update({0: 38, _AT["G"]: 14, _AT["H"]: 14})
    sheet.worksheet.freeze_panes(0, 1)
    printed = months.total_top + min(_MONTHS_PRINTED, prediction.model.last_month)
    sheet.print_only(printed, "the first year of all the software is")
    sheet.worksheet.fit_to_pages(1, int(printed <= _ROWS_OF_A_PAGE))


def _remarks(prediction: Prediction, updated: Prediction | None) -> Iterator[tuple[str, str]]:
    """Every reason why a figure here is not the Summary's."""
    if updated:
        here, there = (
            figure(p.total.months[p.month - 1].mttcf_hours) for p in (prediction, updated)
        )
        yield (
            "This sheet starts from the project's inputs, and knows nothing of the failures. So "
            f"its MTTCF in month {prediction.month} is {here} h, and the Summary's, which the "
            f"failures have updated, is {there} h. Report the Summary's.",
            "doubt",
        )
    yield _LEGEND, "note"
    if own := [name for name, scope in prediction.components.items() if scope.clock == "own"]:
        yield (
            "Here each component is on its own operating hours. The total, the Summary and the "
            f"RBD sheet use the project's, which gives other figures for {name_some(own)}.",
            "note",
        )


class _Months:
    """The total's months, which add up those of the components that follow."""

    def __init__(self, live: LiveCells, prediction: Prediction) -> None:
        self.live = live
        self.prediction = prediction
        self.model = prediction.model
        self.total_top = live.sheet.row
        self.values: Mapping[str, float] = {}

    def write_total(self, components: int) -> None:
        length = self.model.last_month
        first, last = self.total_top + length, self.total_top + length * (1 + components) - 1
        for month, r in self._rows(TOTAL_NAME, self.prediction.total.in_field):
            self._duty(None, month, "duty_cycle")
            for letter in "DIJK":
                months, amounts = (cells(_AT[each], first, last) for each in ("B", letter))
                self._formula(letter, f"SUMIF({months},B{r},{amounts})")
            self._rates(r)
        for letter, name in _NAMES.items():
            self.live.name(f"monthly {name}", cells(_AT[letter], self.total_top, self.live.row))

    def write_component(self, name: str, addresses: ComponentCells) -> None:
        terms, top = addresses.terms, self.live.sheet.row
        duty = self.model.usage[name].duty.hours
        for month, r in self._rows(name, self.prediction.components[name].in_field):
            self._duty(name, month, terms.get("duty_cycle", ""))
            if "mttcf" in terms:
                self.live.sheet.put(self.live.row, _AT["D"], 0)
                self._formula("I", f"C{r}*copies/{terms['mttcf']}")
                self._formula("K", f"I{r}/{terms['severe_fraction']}")
            else:
                if "growth_hours" in terms:
                    so_far = float(hours_by(month, duty)) * self.model.copies
                    self.live.formula(_AT["L"], f"L{r - 1}+" * (month > 1) + f"C{r}*copies", so_far)
                self._formula("D", self._defects(addresses, top, month))
                self._formula("K", f"D{r}*{terms['failures_per_defect']}")
                self._formula("I", f"K{r}*{terms['severe_fraction']}")
            self._formula("J", f"I{r}*{terms['mtswr']}")
            self._rates(r)

    def write_headline(self, top: int, before_failures: bool) -> None:
        """The shown month's figures beside the inputs, so that a change is seen at once."""
        live, month = self.live, self.prediction.month
        self.values = next(_values(self.prediction.total.in_field, month - 1))
        titles = ("All software", "", "In the month shown", f"As exported, month {month}")
        for at, title in enumerate(titles, 3):
            live.sheet.header_cell(top, at, title, "left" if at == 3 else "right")
        for live.row, letter in enumerate("EFGH", top + 1):
            column, value = _MONTHLY[letter], self.values[letter]
            live.sheet.put(live.row, 3, column.title)
            live.formula(5, f"INDEX(monthly_{_NAMES[letter]},shown_month)", value, column.format)
            live.sheet.put(live.row, 6, value, column.format)
        live.row += 1
        same = "As before the failures." if before_failures else "As on the Summary."
        other = "The month or the inputs have been changed here. The Summary does not follow."
        gaps = (f"ABS(N(F{r})-N(G{r}))<=1E-9*N(G{r})" for r in range(top + 2, top + 6))
        live.formula(3, f'IF(AND({",".join(gaps)}),"{same}","{other}")', same, PLAIN)

    def _rows(self, name: str, series: MonthlySeries) -> Iterator[tuple[int, int]]:
        """Begins each month's row. Gives the month, and the row's number in a formula."""
        for month, self.values in enumerate(_values(series), 1):
            self.live.next_row(name)
            self.live.sheet.put(self.live.row, _AT["B"], month)
            yield month, self.live.row + 1

    def _formula(self, letter: str, text: str) -> None:
        self.live.formula(_AT[letter], text, self.values[letter], _MONTHLY[letter].format)

    def _rates(self, r: int) -> None:
        hours = f"(C{r}*copies)"
        for letter, failures in (("E", f"K{r}"), ("F", f"I{r}")):
            none = f"OR(C{r}=0,{failures}<={hours}/{_ENDLESS:G})"
            self._formula(letter, f'IF({none},"",{hours}/{failures})')
        self._formula("G", f'IF(C{r}=0,"",1/(1+J{r}/{hours}))')
        self._formula("H", f'IF(C{r}=0,"",EXP(-mission_hours*I{r}/{hours}))')

    def _duty(self, component: str | None, month: int, steady: str) -> None:
        own = self.model.spec.components[component].duty_cycle if component else None
        hours = (own or self.model.spec.duty_cycle).hours
        value, live = hours[min(month, len(hours)) - 1], self.live
        if len(hours) == 1:
            live.formula(_AT["C"], steady, value, PLAIN)
        elif component and not own:
            live.formula(_AT["C"], f"C{self.total_top + month}", value, PLAIN)
        elif month <= len(hours):
            term = Term("", f"duty cycle month {month}", "duty")
            live.input(_AT["C"], component or "", term, value)
        else:
            live.formula(_AT["C"], f"C{live.row}", value, PLAIN)

    def _defects(self, addresses: ComponentCells, top: int, month: int) -> str:
        """N x [exp(-L before) - exp(-L after)] of each part, with L as in `formulas.profile`."""
        terms, r = addresses.terms, self.live.row + 1
        defects, start = (cells(at, *addresses.parts) for at in (DEFECTS_AT, RELEASE_AT))
        if "growth_hours" in terms:
            last = top + self.model.last_month - 1
            at_start = f"SUMIF({cells(_AT['B'], top, last)},{start},{cells(_AT['L'], top, last)})"
            ages = [f"L{r - 1}-{at_start}" if month > 1 else "0", f"L{r}-{at_start}"]
            rate, period = "", terms["growth_hours"]
        else:
            ages = [f"B{r}-1-{start}", f"B{r}-{start}"]
            rate, period = f"{terms['growth_rate']}*", terms["growth_months"]
        # ABS keeps the power defined before a release, where the first factor is 0. Excel would
        # apply a leading minus before the power, so the brackets matter.
        before, after = (f"({rate}(ABS({age})/{period})^{terms['growth_shape']})" for age in ages)
        share = f"(EXP(-{before})-EXP(-{after}))"
        if "growth_hours" in terms:  # the same, but with all its digits where the hours are few
            share = f"(EXP(-{before})+EXP(-{after}))*TANH(({after}-{before})/2)"
        return f"SUMPRODUCT((B{r}>{start})*{defects}*{share})"


def _values(series: MonthlySeries, first: int = 0) -> Iterator[dict[str, float]]:
    """Each month's point values, by the letters of their columns."""
    keys = ("defects", "mttf_hours", "mttcf_hours", "availability", "reliability")
    columns = [series.figures[key][0] for key in keys]
    columns += [series.critical_failures, series.downtime_hours, series.failures]
    columns = [np.where(column < _ENDLESS, column, np.nan) for column in columns]
    for row in zip(*(column[first:].tolist() for column in columns), strict=True):
        yield dict(zip("DEFGHIJK", row, strict=True))
