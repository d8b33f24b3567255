"""What `predict track` says."""

from predict.pipeline.run import Prediction
from predict.reports.numbers import bounds_label, count, figure, probability, span
from predict.reports.page import Page
from predict.reports.views.failures import show_reading
from predict.reports.views.provenance import add_sources
from predict.reports.views.run import add_verdict
from predict.tracking.observed import Tracking

_MOST_PERIODS = 24


def track_page(result: Tracking, most_periods: int | None = _MOST_PERIODS) -> Page:
    updated, level = result.updated, bounds_label(result.updated.confidence)
    page = Page(f"{updated.name}: the prediction against {result.phase} failures")
    show_reading(page, result.data, result.timing)
    if not result.months:
        page.text("No operation or test has been observed yet, so the prediction stands.")
    else:
        page.heading(f"The failures are {result.verdict.upper()} the predicted {level}")
        scale = f"{figure(result.scale.median)} ({span(result.scale.low, result.scale.high)})"
        growth = f" and the growth rate by {figure(result.growth_scale)}" * (
            result.phase == "field"
        )
        page.text(
            f"{count(result.observed, 'failure')} in {figure(result.duration_months)} months, "
            f"against {figure(result.predicted)} predicted ({span(*result.bounds)}). The data "
            f"scale the defects by {scale}{growth}."
        )
        periods = result.months[-(most_periods or 0) :]
        page.table(
            ("months", "observed", "predicted", level, "updated"),
            [
                (
                    f"{p.start:.3g} to {p.end:.3g}",
                    f"{p.observed:,.10g}",
                    figure(p.predicted),
                    span(p.low, p.high),
                    figure(p.updated),
                )
                for p in periods
            ],
        )
        if len(periods) < len(result.months):
            page.text("Earlier months are in --json.")
    page.bullets("Warnings", result.warnings)
    page.heading(f"The updated prediction, in month {updated.month} of operation")
    page.table(
        ("", "before", "updated", level),
        [
            (title, before[0], *after)
            for (title, before), after in zip(
                _figures(result.prior).items(), _figures(updated).values(), strict=True
            )
        ],
    )
    if updated.requirement:
        add_verdict(page, updated.requirement)
    page.bullets("Assumptions", updated.assumptions)
    add_sources(page, updated.sources)
    return page


def full_track_page(result: Tracking) -> Page:
    return track_page(result, None)


def _figures(prediction: Prediction) -> dict[str, tuple[str, str]]:
    total, month = prediction.total, prediction.total.in_field.at(prediction.month - 1)
    return {
        title: (text(getattr(owner, key)), span(*owner.bounds[key], text))
        for title, owner, key, text in (
            ("Fielded defects", total, "fielded_defects", figure),
            ("MTTCF (h)", month, "mttcf_hours", figure),
            ("Availability", month, "availability", probability),
            ("Reliability", month, "reliability", probability),
        )
    }
