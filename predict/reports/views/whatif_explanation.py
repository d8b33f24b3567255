"""What a comparison of two versions of a project says."""

import math

from predict.reports.numbers import UNDEFINED, count, figure
from predict.reports.page import Page
from predict.reports.views.whatif import add_before_and_after, add_remarks, add_warnings, with_unit
from predict.whatif.explanation import ChangedInput, Explanation
from predict.whatif.metrics import METRICS


def explanation_page(result: Explanation) -> Page:
    metric = METRICS[result.metric]
    page = Page(f"{result.name}: what changed the {metric.label} in {result.period}")
    moving = [each for each in result if each.effect]
    old, new = (with_unit(metric, value) for value in (result.before, result.after))
    if not len(result):
        page.text("The two versions have the same inputs.")
    else:
        page.text(
            f"It went from {old} to {new}. "
            f"{count(len(result), 'input')} changed, {len(moving) or 'none'} of them with an "
            "effect on it."
        )
    add_remarks(page, result)
    if moving:
        unit = " (h)" * (metric.kind == "time")
        rows = [(e.label, e.change, _signed(e.effect), _share(e)) for e in moving]
        whole = result.after - result.before
        rows.append(("All together", "", _signed(whole), "100%" if whole else UNDEFINED))
        page.table(("input", "change", f"effect{unit}", "share"), rows, "ll")
        if any(each.share < 0 for each in moving):
            page.text("An input with a negative share worked against the overall change.")
    idle = (f"{each.label}: {each.change}" for each in result if not each.effect)
    page.bullets(f"Changed, with no effect on the {metric.label}", idle)
    page.heading("All the figures")
    add_before_and_after(page, result, result.result, ("old", "new"))
    add_warnings(page, result)
    return page


def _signed(value: float) -> str:
    return "+" * (0 < value < math.inf) + figure(value)


def _share(change: ChangedInput) -> str:
    return f"{change.share:.1%}" if math.isfinite(change.share) else UNDEFINED
