"""An allocation's sheets: all the budgets, and one for each supplier that names no other block."""

import math

from predict.formulas.rates import HOURS_PER_FPMH, mean_time
from predict.reports.excel.book import Book, BookSheet
from predict.reports.excel.formats import PERCENT, RATE, TEXT, Formatted, SheetColumn, Value
from predict.reports.numbers import bounds_label
from predict.reports.page import Page
from predict.reports.views.allocation import months_rounded_up
from predict.reports.views.run_verdict import months_in_words
from predict.whatif.allocation.result import Allocation, Budget

_COLUMNS = {
    "name": SheetColumn("Block", TEXT),
    "kind": SheetColumn("Kind", TEXT),
    "allocated_rate": SheetColumn("Budget: critical failures per hour", RATE),
    "allocated_mttcf_hours": SheetColumn("Budget: MTTCF (h)"),
    "predicted_rate": SheetColumn("Predicted: critical failures per hour", RATE),
    "predicted_mttcf_hours": SheetColumn("Predicted: MTTCF (h)"),
    "gap": SheetColumn("Gap (per hour)", RATE),
    "probability": SheetColumn("Chance of meeting the budget", PERCENT),
    "most_fielded_defects": SheetColumn("Most fielded defects"),
    "highest_density": SheetColumn("Highest density (per KSLOC)"),
    "extra_test_months": SheetColumn("More months of test"),
}
_FIGURES = [SheetColumn("", TEXT), SheetColumn("Budget"), SheetColumn("Predicted")]


def add_supplier_sheets(book: Book, result: Allocation) -> None:
    if not result.feasible:
        return
    budgets = result.blocks.values()
    rows = ([*(getattr(e, key) for key in _COLUMNS), "yes" if e.fixed else "no"] for e in budgets)
    book.table_sheet("Budgets", [*_COLUMNS.values(), SheetColumn("Fixed", TEXT)], rows)
    for budget in budgets:
        _add_budget(book.sheet(budget.name, one_page=True, portrait=True), result, budget)


def _add_budget(sheet: BookSheet, result: Allocation, budget: Budget) -> None:
    sheet.title(f"Reliability budget for {budget.name}")
    heading = Page("")
    heading.title_block({"project": result.name, **(result.project.title_block or {})})
    sheet.page(heading)
    sheet.text(_demand(result, budget))
    sheet.text(_standing(budget), "" if budget.fixed else "good" if budget.met else "bad")
    for doubt in result.doubts:
        about, _, text = doubt.partition(": ")
        names = {each.strip() for each in about.split(",")} & result.blocks.keys()
        if budget.name in names or not names:
            sheet.text(f"Doubt: {text if names else doubt}", "doubt")
    rates = (budget.allocated_rate, budget.predicted_rate)
    rows: list[tuple[Value, ...]] = [
        ("Mean time to critical failure (h)", *(float(mean_time(rate)) for rate in rates)),
        ("Critical failures per million hours", *(rate * HOURS_PER_FPMH for rate in rates)),
        ("Critical failures per hour", *(Formatted(rate, RATE) for rate in rates)),
    ]
    if budget.hours_share != 1:
        own = (budget.hours_share * float(mean_time(rate)) for rate in rates)
        rows.append(("MTTCF counted in its own hours of use (h)", *own))
    if budget.quantity > 1:
        of_one = (float(mean_time(rate / budget.quantity)) for rate in rates)
        rows.append((f"MTBF of each of the {budget.quantity} units (h)", *of_one))
    if budget.fielded_defects is not None:
        rows += [
            ("Fielded defects", budget.most_fielded_defects, budget.fielded_defects),
            ("Fielded defects per effective KSLOC", budget.highest_density, budget.fielded_density),
        ]
    sheet.table(_FIGURES, rows)
    if budget.kind == "software":
        sheet.heading("The prediction")
        sheet.table([SheetColumn("", TEXT), SheetColumn("")], _prediction(result, budget))
    sheet.heading("What the budget counts on")
    sheet.table([SheetColumn("", TEXT), SheetColumn("")], _conditions(result, budget))
    # AGREE's rates are per hour in which the block itself is at work.
    hours = "" if result.method == "agree" else " Hours are the whole product's operating hours."
    sheet.text(f"A critical failure is one that stops this item's service.{hours}", "note")


def _demand(result: Allocation, budget: Budget) -> str:
    if budget.allocated_rate == math.inf:
        return "The requirement is met whatever this item's failure rate, so it sets no budget."
    if budget.allocated_rate == 0:
        return "No failures are predicted for this item, so its share of the requirement is none."
    when = f" {months_in_words(result.months)} of operation" * (budget.kind == "software")
    hours = budget.allocated_mttcf_hours
    least = f"{math.ceil(hours * (1 - 1e-9)):,}" if hours >= 100 else f"{hours:.4g}"
    return f"Its mean time to critical failure must be at least {least} h{when}."


def _standing(budget: Budget) -> str:
    if budget.fixed:
        return "This item is taken as it is: its budget is its predicted rate."
    if budget.met:
        return "Its prediction is within that budget."
    return f"Its predicted failure rate is {budget.ratio:,.4g} times the budget."


def _prediction(result: Allocation, budget: Budget) -> list[tuple[Value, Value]]:
    bounds, (low, high) = bounds_label(result.confidence), budget.bounds["predicted_rate"]
    rows: list[tuple[Value, Value]] = [
        ("Chance of meeting the budget", Formatted(budget.probability, PERCENT)),
        (f"Predicted MTTCF, lower of the {bounds} (h)", float(mean_time(high))),
        (f"Predicted MTTCF, upper of the {bounds} (h)", float(mean_time(low))),
    ]
    if budget.extra_test_months and budget.extra_test_hours:
        months = months_rounded_up(budget.extra_test_months)
        rows += [
            ("More months of test that would meet the budget", months),
            (
                "Test hours in those months",
                budget.extra_test_hours * months / budget.extra_test_months,
            ),
        ]
    return rows


def _conditions(result: Allocation, budget: Budget) -> list[tuple[Value, Value]]:
    repair = "restore the software" if budget.kind == "software" else "repair"
    rows: list[tuple[Value, Value]] = [
        (f"Mean time to {repair} (h)", budget.repair_hours),
        ("Mission (h)", result.project.spec.mission),
    ]
    if budget.effective_ksloc is not None and budget.severe_fraction is not None:
        rows += [
            ("Effective size (KSLOC)", budget.effective_ksloc),
            ("Share of the failures that are critical", Formatted(budget.severe_fraction, PERCENT)),
        ]
    return rows
