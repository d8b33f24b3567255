"""The catalogue of growth models, and what one says when its parameters are given."""

from collections.abc import Sequence
from typing import Any

from predict.growth.evaluation import Evaluation
from predict.growth.models.base import GrowthModel
from predict.growth.symbols import describe_parameters, other_symbols
from predict.reports.numbers import figure
from predict.reports.page import Page
from predict.reports.views.failures import unit_line
from predict.reports.views.fit import FIGURES, service_sentences
from predict.results import document

_SUITS = {
    "steady": "no trend",
    "falling": "a falling rate",
    "peaked": "a rate that rises, then falls",
    "monotone": "a rate that only rises or only falls",
    "either": "a rate that falls, with or without a rise first",
}
_EFFORTS = {
    "low": "a formula or a straight line",
    "medium": "one equation to solve, as a spreadsheet can",
    "high": "a search in several unknowns",
}
_STATE = (
    "intensity",
    "mttf",
    "mean_time_to_next_failure",
    "remaining",
    "reliability",
    "mttcf",
    "availability",
)


def models_document(models: Sequence[GrowthModel]) -> dict[str, Any]:
    listed = [
        {
            "name": model.name,
            "aliases": model.aliases,
            "formula": model.formula,
            "parameters": model.parameter_names,
            "symbols": other_symbols(model),
            "finite": model.finite,
            "effort": model.effort,
            "kinds": model.kinds,
            "trend": model.suits,
            "suits": _SUITS[model.suits],
            "assumptions": model.assumptions,
            "reference": model.reference,
        }
        for model in models
    ]
    return document({"models": listed})


def models_page(models: Sequence[GrowthModel]) -> Page:
    page = Page("Growth models")
    page.text(
        "A bare formula is the failures expected by time t. A hazard is that at time x into the "
        "gap before failure i. A count is that in an interval of length x, after M failures."
    )
    for model in models:
        page.heading(model.name + (f" ({', '.join(model.aliases)})" if model.aliases else ""))
        page.text(model.formula)
        page.text(f"For {' or '.join(model.kinds)}; suits {_SUITS[model.suits]}.")
        total = "Its total of defects is finite" if model.finite else "It gives no finite total"
        page.text(f"{total}. The effort by hand is {model.effort}: {_EFFORTS[model.effort]}.")
        page.text(f"{model.assumptions} See {model.reference}.")
        if len(models) == 1:
            page.text(f"To evaluate it, give --param NAME=VALUE for {describe_parameters(model)}.")
    return page


def evaluation_page(result: Evaluation) -> Page:
    page = Page(f"{result.model.name}, from given parameters")
    named = ", ".join(f"{name} = {value:.6g}" for name, value in result.parameters.items())
    page.text(f"{result.model.formula}, with {named}.")
    states = result.states
    rows = [
        ("Time", *(figure(state.time, 6) for state in states)),
        ("Failures so far", *(figure(state.failures, 6) for state in states)),
    ]
    for name in _STATE:
        label, show = FIGURES[name]
        values = [getattr(state, name) for state in states]
        if any(value is not None for value in values):
            rows.append((label, *(figure(v, 6) if show is figure else show(v) for v in values)))
    page.table(("", *(f"By {state.by}" for state in states)), rows)
    units = unit_line(result.unit).replace("data's", "parameters'")
    page.text(" ".join([units, *service_sentences(result.service)]))
    page.bullets("Warnings", result.warnings)
    return page
