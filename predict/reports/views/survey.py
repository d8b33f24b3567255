"""What `predict survey score` says."""

from predict.catalog.provenance import BASIS_UNITS
from predict.catalog.scoring import name_some
from predict.catalog.survey_score import SurveyScore
from predict.reports.numbers import figure, span
from predict.reports.page import Page
from predict.reports.views.provenance import add_sources


def score_page(score: SurveyScore) -> Page:
    survey = score.working.survey
    page = Page(f"{survey.title or survey.name} ({survey.name})")
    if score.score is not None:
        page.text(f"Score {score.score:g}{f': {score.band}' if score.band else ''}.")
    rows = [
        (phase.replace("_", " "), figure(density), span(*score.bounds[phase]))
        for phase, density in score.densities.items()
    ]
    page.table(("phase", f"defects per {BASIS_UNITS[survey.basis]}", "90% bounds"), rows)
    if clusters := next((c for p, c in survey.clusters.items() if p == score.phase), None):
        page.table(
            ("cluster", "", "percentile", "density"),
            [
                (
                    c.name,
                    "this project" * (c.name == score.cluster),
                    f"{c.percentile:g}",
                    figure(c.density),
                )
                for c in clusters
            ],
            "ll",
        )
    if terms := [
        (name, figure(value, 4))
        for name, value in score.terms.items()
        if value is not None and name != "score"
    ]:
        page.heading("Terms")
        page.table((), terms)
    blank = set(score.unanswered)
    page.bullets(
        "Unanswered",
        (
            f"{section.title or section.id}: "
            + (f"all {len(keys)}" if len(keys) == len(section.questions) > 6 else name_some(keys))
            for section in survey.sections
            if (keys := [q.id for q in section.questions if q.id in blank])
        ),
    )
    page.bullets("Assumptions", score.assumptions)
    add_sources(page, [survey.citation])
    page.bullets("Warnings", score.warnings)
    return page
