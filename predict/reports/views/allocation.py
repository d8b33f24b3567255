"""What an allocation says."""

import math

from predict.catalog.scoring import name_some
from predict.formulas.rates import HOURS_PER_FPMH
from predict.reports.numbers import UNDEFINED, count, figure, percent
from predict.reports.page import Page
from predict.reports.terms import add_terms
from predict.reports.views.provenance import add_sources
from predict.reports.views.run_verdict import months_in_words
from predict.reports.views.whatif import beside_target, metric_text, title
from predict.targets import METRICS
from predict.whatif.allocation.result import AllocatedFigure, Allocation, Budget

METHOD_WORDS = {
    "proportional": "in proportion to the predicted rates (ARINC)",
    "equal": "equally",
    "size": "in proportion to the predicted rates, and within the software by size",
    "feasibility": "by the feasibility of objectives",
    "agree": "by the AGREE method",
}


def allocation_page(result: Allocation) -> Page:
    page = Page(f"{result.name}: failure budgets for {result.period}")
    page.text(verdict(result), "" if result.feasible else "bad")
    page.doubts(result.doubts)
    page.table(
        (
            "requirement",
            "required",
            "predicted",
            "with the budgets" if result.feasible else "fixed blocks alone",
        ),
        [_requirement_row(each, result.feasible) for each in result.requirement],
    )
    if result.feasible:
        _add_budgets(page, result)
        _add_software(page, result)
    else:
        page.heading("The fixed blocks")
        blocks = [result.blocks[name] for name in result.limited_by]
        rows = [
            (e.name, _fpmh(e.predicted_rate), figure(e.predicted_mttcf_hours, 4)) for e in blocks
        ]
        page.table(("block", "failures per million hours", "MTTCF (h)"), rows)
    page.bullets("Warnings", (each for each in result.warnings if each not in result.doubts))
    return page


def whole_page(result: Allocation) -> Page:
    page = allocation_page(result)
    page.title_block(result.project.title_block)
    page.bullets("Assumptions", result.assumptions)
    add_sources(page, result.sources)
    of_a_system = ["MTBCF"] * result.project.spec.has_system
    add_terms(page, "Budget", "Fixed block", "Critical failure", "MTTF, MTTCF", *of_a_system)
    return page


def verdict(result: Allocation) -> str:
    if not result.feasible:
        return _refusal(result)
    margin = f", with a margin of {100 * result.margin:g}%" * (result.margin > 0)
    over = sorted((e for e in result.blocks.values() if not e.met), key=lambda e: -e.ratio)
    tightest = [METRICS[each.metric].label for each in result.requirement if each.tightest]
    sentences = [
        f"The requirement {months_in_words(result.months)} is divided "
        f"{METHOD_WORDS[result.method]}{margin}.",
        *[
            f"The {tightest[0]} sets the budgets."
            for _ in tightest[:1]
            if len(result.requirement) > 1
        ],
        f"Predicted over budget: {name_some([each.name for each in over])}."
        if over
        else "Every block is predicted within its budget.",
    ]
    return " ".join(sentences)


def _refusal(result: Allocation) -> str:
    missed = next((each for each in result.requirement if each.tightest), None)
    if missed is None:
        return (
            "No budgets can meet the requirements, because a fixed block misses its own: "
            f"{name_some(result.limited_by)}. Improve it, or let it take a share."
        )
    metric = METRICS[missed.metric]
    required = f"{missed.required:,.15g}{' h' * (metric.kind == 'time')}"
    alone = beside_target(metric, missed.fixed_alone, missed.required)
    if not result.limited_by:
        return f"No budgets can meet a {metric.label} of {required}: it allows no failure at all."
    return (
        f"No budgets can meet the requirement, because the fixed blocks alone use it up: "
        f"{name_some(result.limited_by)}. With every other block perfect, the {metric.label} would "
        f"be {alone}, and {required} is required. Improve a "
        "fixed block, add redundancy, or let it take a share."
    )


def _requirement_row(each: AllocatedFigure, feasible: bool) -> tuple[str, ...]:
    metric, last = METRICS[each.metric], each.with_budgets if feasible else each.fixed_alone
    figures = (metric_text(metric, value, 4) for value in (each.predicted, last))
    return (title(metric), f"{each.required:,.15g}", *figures)


def _add_budgets(page: Page, result: Allocation) -> None:
    page.heading("Budgets")
    page.text(
        "Rates are critical failures per million operating hours of the project. The gap is how "
        "far the predicted rate lies above its budget, and the chance is that of meeting it."
    )
    page.table(
        (
            "block",
            "budget rate",
            "budget MTTCF (h)",
            "predicted rate",
            "predicted MTTCF (h)",
            "gap",
            "chance",
        ),
        [
            (
                _name(each),
                _fpmh(each.allocated_rate),
                "any" if each.allocated_rate == math.inf else figure(each.allocated_mttcf_hours, 4),
                _fpmh(each.predicted_rate),
                figure(each.predicted_mttcf_hours, 4),
                UNDEFINED if each.fixed else _gap(each),
                percent(each.probability),
            )
            for each in result.blocks.values()
        ],
    )


def _add_software(page: Page, result: Allocation) -> None:
    rows = [
        (
            each.name,
            figure(each.most_fielded_defects),
            figure(each.fielded_defects),
            figure(each.highest_density),
            figure(each.fielded_density),
            _months(each),
        )
        for each in result.blocks.values()
        if each.fielded_defects is not None and not each.fixed
    ]
    if rows:
        page.heading("The software's budgets in its own terms")
        page.text(
            "Any one of these meets the budget: no more fielded defects, no higher a density of "
            "them per effective KSLOC, or that many more months of test."
        )
        page.table(
            (
                "component",
                "most defects",
                "predicted",
                "highest density",
                "predicted",
                "months",
            ),
            rows,
        )


def months_rounded_up(months: float) -> float:
    """To a tenth, so that the months shown do meet the budget."""
    return math.ceil(10 * months - 1e-9) / 10


def _months(budget: Budget) -> str:
    if budget.extra_test_months is None:
        return "out of reach"
    return (
        f"{months_rounded_up(budget.extra_test_months):g}" if budget.extra_test_months else "none"
    )


def _name(budget: Budget) -> str:
    remarks = ["fixed"] * budget.fixed + ["own requirement"] * budget.by_own_requirement
    remarks += [f"all {count(budget.quantity, 'unit')}"] * (budget.quantity > 1)
    return f"{budget.name} ({', '.join(remarks)})" if remarks else budget.name


def _fpmh(rate: float) -> str:
    return "any" if rate == math.inf else figure(rate * HOURS_PER_FPMH, 4)


def _gap(budget: Budget) -> str:
    over = budget.ratio - 1
    if not math.isfinite(over) or budget.allocated_rate == math.inf:
        return UNDEFINED
    if over >= 99:
        return f"{figure(budget.ratio)} times"
    return "0%" if abs(over) < 1e-9 else f"{over:+,.0%}" if abs(over) >= 0.1 else f"{over:+.1%}"
