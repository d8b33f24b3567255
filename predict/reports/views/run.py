"""What a prediction says: the verdict, the headline figures, and the chain behind them."""

from predict.pipeline.figures import Month, Year
from predict.pipeline.run import Prediction
from predict.pipeline.standing import PRACTICES, Standing
from predict.plurals import count
from predict.reports.numbers import bounds_label, figure, percent, probability, span
from predict.reports.page import Page
from predict.reports.views.chain import chain_steps
from predict.reports.views.provenance import add_sources
from predict.reports.views.run_verdict import add_verdict as add_verdict
from predict.reports.views.run_verdict import check_rows as check_rows
from predict.reports.views.run_verdict import check_title as check_title
from predict.reports.views.run_verdict import verdict_sentence as verdict_sentence
from predict.reports.views.system import add_releases, add_system, system_rows

MOST_ROWS = 12
MOST_CHECKS = 6
_MOST_TERMS = 3


def run_page(prediction: Prediction) -> Page:
    """What fits a screen: the verdict, what could overturn it, the headline and the chain."""
    page = _opening(prediction, MOST_CHECKS)
    add_headline(page, prediction, with_system=True)
    _add_chain(page, prediction, _MOST_TERMS)
    add_methods(page, prediction, MOST_CHECKS)
    for line in standing_lines(prediction, briefly=True)[:1]:
        page.text(line)
    return page


def whole_page(prediction: Prediction) -> Page:
    page = _opening(prediction)
    add_headline(page, prediction)
    _add_chain(page, prediction, MOST_ROWS)
    add_methods(page, prediction)
    if len(prediction.components) > 1 or any(
        s.clock == "own" for s in prediction.components.values()
    ):
        add_components(page, prediction)
    add_months(page, prediction)
    add_years(page, prediction)
    if prediction.system:
        add_system(page, prediction.system, prediction.month)
    if prediction.releases:
        add_releases(page, prediction.releases)
    page.bullets("Density among other projects", standing_lines(prediction))
    page.bullets("Assumptions", prediction.assumptions)
    add_sources(page, prediction.sources)
    return page


def other_warnings(prediction: Prediction) -> list[str]:
    return [warning for warning in prediction.warnings if warning not in prediction.doubts]


def _opening(prediction: Prediction, most: int | None = None) -> Page:
    page = Page(prediction.name)
    if prediction.requirement:
        add_verdict(page, prediction.requirement, prediction.doubts, most)
    else:
        page.doubts(prediction.doubts)
    warnings = other_warnings(prediction)
    if most and len(warnings) > most + 1:
        # The last is that of unverified figures, which must not be lost among the others.
        warnings[most - 1 : -1] = [f"{len(warnings) - most} more warnings are in the whole report."]
    page.bullets("Warnings", warnings)
    return page


def _add_chain(page: Page, prediction: Prediction, most: int) -> None:
    page.heading(f"From size to reliability, in month {prediction.month}")
    page.table((), [(step.title, step.working) for step in chain_steps(prediction, most)], "ll")


def add_headline(page: Page, prediction: Prediction, with_system: bool = False) -> None:
    total, month = prediction.total, prediction.total.in_month(prediction.month)
    system = (
        prediction.system.months[prediction.month - 1]
        if prediction.system and with_system
        else None
    )
    subject = "All software and the system" if system else "All software"
    page.heading(f"{subject}, in month {prediction.month} of operation")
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
    whole = "all releases" if prediction.model.spec.releases else "in all"
    rows += [
        (f"{title}, {whole}", figure(getattr(total, key)), span(*total.bounds[key]))
        for title, key in (
            ("Fielded defects", "fielded_defects"),
            ("Testing defects", "testing_defects"),
        )
    ]
    if system:
        rows += [(f"System {title}", a, b) for title, a, b in system_rows(system)[:3]]
    page.table(("", "predicted", bounds_label(prediction.confidence)), rows)
    shares = sorted(prediction.spread_shares.items(), key=lambda item: -item[1])
    if named := [f"{name.replace('_', ' ')} {percent(share)}" for name, share in shares if share]:
        page.text(f"The spread comes from: {', '.join(named)}.")


def add_methods(page: Page, prediction: Prediction, most: int | None = None) -> None:
    """The methods of each combined density, side by side."""
    parts = {p.density_path: p for p in reversed(prediction.total.parts) if p.density.members}
    if not parts:
        return
    rows = []
    for part in [*reversed(parts.values())][:most]:
        title = part.title if "increments" in part.density_path else part.component
        for each in (*part.density.members, part.density):
            figures = (each.fielded, each.testing, each.fielded_error_factor)
            rows.append((title, each.method, *map(figure, figures)))
            title = ""
        fielded = [each.fielded for each in part.density.members]
        rows.append(("", "highest over lowest", figure(max(fielded) / min(fielded)), "", ""))
    page.heading("Density methods side by side, in defects per KSLOC")
    page.table(("component", "method", "fielded", "testing", "error factor"), rows, "ll")
    if most and len(parts) > most:
        page.text(f"{len(parts) - most} more combinations are in the whole report.")


def add_components(page: Page, prediction: Prediction, most: int | None = None) -> None:
    month = prediction.month
    ranked = sorted(prediction.components.items(), key=lambda item: -item[1].fielded_defects)
    own_clock = any(scope.clock == "own" for _, scope in ranked[:most])
    page.heading(f"Components, in month {month}")
    page.table(
        (
            *("component", "effective KSLOC", "fielded density", "fielded defects"),
            *(["MTTCF (project's hours)", "MTTCF (own hours)"] if own_clock else ["MTTCF (h)"]),
            "from",
        ),
        [
            (
                name,
                *map(figure, (scope.effective_ksloc, scope.fielded_density, scope.fielded_defects)),
                figure(scope.mttcf_in(month)),
                *[figure(scope.mttcf_in(month, "own"))] * own_clock,
                "; ".join(dict.fromkeys(part.density.method for part in scope.parts)),
            )
            for name, scope in ranked[:most]
        ],
        f"lrrrr{'r' * own_clock}l",
    )
    if own_clock:
        page.text(
            "The total, the system, the requirements and the RBD sheet count the project's hours. "
            "A component's own hours are those in which it runs."
        )
    if most and len(ranked) > most:
        page.text(f"{len(ranked) - most} more components, with fewer defects, are not shown.")


def add_months(page: Page, prediction: Prediction) -> None:
    total, last = prediction.total, prediction.model.last_month
    chosen = sorted({month for month in (1, 6, 12, 24, prediction.month, last) if month <= last})
    test = "end of first test" if prediction.model.spec.releases else "end of test"
    rows = [month_row(test, total.testing_months[-1])]
    rows += [month_row(str(month), total.in_field.at(month - 1)) for month in chosen]
    page.heading("By month")
    page.table(("month", "defects", "MTTF (h)", "MTTCF (h)", "availability", "reliability"), rows)
    page.text(f"{figure(total.later_defects)} fielded defects come after month {last}.")


def add_years(page: Page, prediction: Prediction) -> None:
    bounds = bounds_label(prediction.confidence)
    page.heading("By year")
    page.table(
        ("year", "defects expected", "count to be seen", "MTTCF (h)", bounds),
        [
            (
                _year_title(year),
                figure(year.defects),
                span(*year.bounds["count"], "{:,.0f}".format),
                figure(year.mttcf_hours),
                span(*year.bounds["mttcf_hours"]),
            )
            for year in prediction.total.years
        ],
    )
    page.text(f"The count to be seen has {bounds}, which allow for chance as well as for error.")


def _year_title(year: Year) -> str:
    months = year.last_month - year.first_month + 1
    return str(year.year) if months == 12 else f"{year.year} ({count(months, 'month')})"


def month_row(title: str, month: Month) -> tuple[str, ...]:
    return (
        title,
        *map(figure, (month.defects, month.mttf_hours, month.mttcf_hours)),
        *map(probability, (month.availability, month.reliability)),
    )


def standing_lines(prediction: Prediction, briefly: bool = False) -> list[str]:
    """All the software among the seven clusters, then components among their own survey's."""
    shown = [s for s in prediction.standings if s.component is None or s.among != PRACTICES]
    return [_standing_line(standing, briefly) for standing in shown[:MOST_ROWS]]


def _standing_line(standing: Standing, briefly: bool) -> str:
    nearest, densities = standing.nearest, [cluster.density for cluster in standing.clusters]
    cluster = f'the cluster "{nearest.name.replace("-", " ")}" (percentile {nearest.percentile:g})'
    place = f"nearest {cluster}"
    if not min(densities) <= standing.density <= max(densities):
        place = f"{'better' if standing.density < min(densities) else 'worse'} than even {cluster}"
    text = (
        f"{standing.component or 'All software'}: a {standing.phase.replace('_', '-')} density of "
        f"{figure(standing.density)} is {place} among those of the "
        f"{standing.among} survey ({standing.status})"
    )
    if briefly:
        return f"{text}."
    return (
        f"{text}. They run from {span(min(densities), max(densities))}. Source: {standing.source}."
    )
