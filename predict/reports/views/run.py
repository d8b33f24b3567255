"""What a prediction says: the verdict, the headline figures, and the chain behind them."""

from predict.pipeline.figures import Month
from predict.pipeline.run import Prediction
from predict.pipeline.standing import PRACTICES, Standing
from predict.reports.numbers import figure, percent, probability, span
from predict.reports.page import Page
from predict.reports.views.chain import chain_steps
from predict.reports.views.provenance import add_sources
from predict.reports.views.run_verdict import add_verdict as add_verdict
from predict.reports.views.run_verdict import check_rows as check_rows
from predict.reports.views.run_verdict import check_title as check_title
from predict.reports.views.run_verdict import verdict_sentence as verdict_sentence
from predict.reports.views.system import add_releases, add_system

MOST_ROWS = 12


def run_page(prediction: Prediction) -> Page:
    page = Page(prediction.name)
    if prediction.requirement:
        add_verdict(page, prediction.requirement, prediction.doubts)
    add_headline(page, prediction)
    page.heading(f"From size to reliability, in month {prediction.month}")
    page.table((), [(step.title, step.working) for step in chain_steps(prediction)], "ll")
    if len(prediction.components) > 1:
        add_components(page, prediction, MOST_ROWS)
    add_months(page, prediction)
    if prediction.system:
        add_system(page, prediction.system, prediction.month, MOST_ROWS)
    if prediction.releases:
        add_releases(page, prediction.releases)
    page.bullets("Density among other projects", standing_lines(prediction))
    page.bullets("Assumptions", prediction.assumptions)
    add_sources(page, prediction.sources)
    page.bullets("Warnings", prediction.warnings)
    return page


def add_headline(page: Page, prediction: Prediction) -> None:
    total, month = prediction.total, prediction.total.in_field.at(prediction.month - 1)
    page.heading(f"All software, in month {prediction.month} of operation")
    rows = [
        (title, figure(getattr(month, key)), span(*month.bounds[key]))
        for title, key in (
            ("MTTCF (h)", "mttcf_hours"),
            ("MTTF (h)", "mttf_hours"),
            ("Critical failures per hour", "critical_failure_rate"),
        )
    ]
    mission = f"Reliability over {prediction.model.spec.mission:.4g} h"
    rows += [
        (title, probability(getattr(month, key)), span(*month.bounds[key], probability))
        for title, key in (("Availability", "availability"), (mission, "reliability"))
    ]
    rows += [
        (title, figure(getattr(total, key)), span(*total.bounds[key]))
        for title, key in (
            ("Fielded defects, in all", "fielded_defects"),
            ("Testing defects, in all", "testing_defects"),
        )
    ]
    page.table(("", "predicted", f"{100 * prediction.confidence:g}% bounds"), rows)
    shares = sorted(prediction.spread_shares.items(), key=lambda item: -item[1])
    if named := [f"{name.replace('_', ' ')} {percent(share)}" for name, share in shares if share]:
        page.text(f"The spread comes from: {', '.join(named)}.")


def add_components(page: Page, prediction: Prediction, most: int | None = None) -> None:
    at = prediction.month - 1
    ranked = sorted(prediction.components.items(), key=lambda item: -item[1].fielded_defects)
    page.heading(f"Components, each on its own hours, in month {prediction.month}")
    page.table(
        ("component", "effective KSLOC", "fielded density", "fielded defects", "MTTCF (h)", "from"),
        [
            (
                name,
                figure(scope.effective_ksloc),
                figure(scope.fielded_density),
                figure(scope.fielded_defects),
                figure(scope.in_field.at(at).mttcf_hours),
                "; ".join(dict.fromkeys(part.density.method for part in scope.parts)),
            )
            for name, scope in ranked[:most]
        ],
        "lrrrrl",
    )
    if most and len(ranked) > most:
        page.text(f"{len(ranked) - most} more, with fewer defects, are in --json and the exports.")


def add_months(page: Page, prediction: Prediction) -> None:
    total, last = prediction.total, prediction.model.last_month
    chosen = sorted({month for month in (1, 6, 12, 24, prediction.month, last) if month <= last})
    rows = [month_row("end of test", total.testing_months[-1])]
    rows += [month_row(str(month), total.in_field.at(month - 1)) for month in chosen]
    page.heading("By month")
    page.table(("month", "defects", "MTTF (h)", "MTTCF (h)", "availability", "reliability"), rows)
    page.text(f"{figure(total.later_defects)} fielded defects come after month {last}.")


def month_row(title: str, month: Month) -> tuple[str, ...]:
    return (
        title,
        *map(figure, (month.defects, month.mttf_hours, month.mttcf_hours)),
        *map(probability, (month.availability, month.reliability)),
    )


def standing_lines(prediction: Prediction) -> list[str]:
    published = [s for s in prediction.standings if s.among == PRACTICES]
    own = [s for s in prediction.standings if s.among != PRACTICES]
    overall = [s for s in published if s.component is None]
    lines = [_standing_line(standing) for standing in [*(overall or published), *own][:MOST_ROWS]]
    if not published and prediction.total.effective_ksloc:
        lines.append("Give each component a `language` to place it among the seven clusters.")
    return lines


def _standing_line(standing: Standing) -> str:
    nearest, densities = standing.nearest, [cluster.density for cluster in standing.clusters]
    place = f'nearest "{nearest.name}", percentile {nearest.percentile:g},'
    if not min(densities) <= standing.density <= max(densities):
        side = "better" if standing.density < min(densities) else "worse"
        place = f'{side} than even "{nearest.name}", percentile {nearest.percentile:g},'
    return (
        f"{standing.component or 'All software'}: {figure(standing.density)} "
        f"{standing.phase.replace('_', ' ')} defects per KSLOC is {place} of {len(densities)} "
        f"clusters from {figure(min(densities))} to {figure(max(densities))} "
        f"({standing.status}: {standing.source})."
    )
