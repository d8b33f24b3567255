"""A prediction as a page for a design review."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from predict.pipeline.rbd import RbdRow, rbd_rows
from predict.pipeline.run import Prediction
from predict.pipeline.system.prediction import SystemPrediction
from predict.reports import review
from predict.reports.charts import prediction as charts
from predict.reports.charts.whatif import tornado_chart
from predict.reports.html.block_diagram import MOST_DRAWN, block_diagram
from predict.reports.html.rendering import add_charts, render
from predict.reports.inputs import answer_rows, input_rows, source_rows
from predict.reports.numbers import bounds_label, figure, probability, span
from predict.reports.page import Page, Picture
from predict.reports.views import run as views
from predict.reports.views.chain import chain_steps, density_working, size_working
from predict.reports.views.system import add_releases, add_system
from predict.reports.views.whatif_ranking import add_what_stands_apart
from predict.tracking.export_content import ExportContent
from predict.whatif.labels import value_label
from predict.whatif.ranking import Ranking


def export_html(content: ExportContent, ranking: Ranking | None) -> str:
    prediction, page = content.prediction, review.opening(content)
    if prediction.requirement:
        header = (
            review.requirement_title(prediction.requirement),
            "required",
            "predicted",
            "met",
            "chance",
        )
        page.table(header, views.check_rows(prediction.requirement))
    views.add_headline(page, prediction)
    page.bullets("Warnings", review.other_warnings(content))
    if content.tracking:
        from predict.reports.charts.track import tracking_charts
        from predict.reports.views.track import add_update

        add_update(page, content.tracking)
        add_charts(page, tracking_charts(content.tracking))
    page.heading("Over time")
    add_charts(page, charts.prediction_charts(prediction))
    views.add_months(page, prediction)
    views.add_years(page, prediction)
    if prediction.system:
        add_system(page, prediction.system, prediction.month)
        _add_diagram(page, prediction.system)
    if len(prediction.components) > 1:
        views.add_components(page, prediction)
    _add_chain(page, prediction)
    views.add_methods(page, prediction)
    if prediction.releases:
        add_releases(page, prediction.releases)
        add_charts(page, charts.pile_up_charts(prediction.releases))
    if ranking and ranking.levers:
        _add_ranking(page, ranking, bool(content.before))
    page.bullets("Density among other projects", views.standing_lines(prediction))
    add_charts(page, charts.standing_charts(prediction))
    _add_rbd(page, content)
    _add_inputs(page, content)
    page.bullets("Assumptions", prediction.assumptions)
    page.heading("Sources")
    page.table(
        ("table or survey", "status", "source", "rows used"), source_rows(prediction), "llll"
    )
    page.heading("Terms")
    page.table((), review.definitions(prediction), "ll")
    return render(page, review.colophon(prediction))


def _add_ranking(page: Page, ranking: Ranking, before_failures: bool) -> None:
    page.heading("What would help" + f", as predicted {review.BEFORE}" * before_failures)
    page.text(f"Each number moves by {ranking.step:.0%}, each answer to its next better choice.")
    add_charts(page, [tornado_chart(ranking)])
    add_what_stands_apart(page, ranking)


def _add_chain(page: Page, prediction: Prediction) -> None:
    page.heading(f"From size to reliability, in month {prediction.month}")
    steps = [(step.title, step.formula, step.working) for step in chain_steps(prediction)]
    page.table(("step", "formula", "with this project's numbers"), steps, "lll")
    if len(prediction.total.parts) > 1:
        page.table(
            (
                "part",
                "size (KSLOC)",
                "effective KSLOC",
                "density from",
                "fielded per KSLOC",
                "fielded defects",
            ),
            [
                (
                    part.title,
                    size_working(part),
                    figure(part.effective_ksloc, 4),
                    density_working(part),
                    figure(part.density.fielded),
                    figure(part.fielded_defects),
                )
                for part in prediction.total.parts
            ],
            "llrl",
        )


def _add_diagram(page: Page, system: SystemPrediction) -> None:
    if sum(1 for _ in system.structure.names()) > MOST_DRAWN:
        page.text(f"A diagram of over {MOST_DRAWN} blocks is not drawn. Export it as .xml.")
        return
    page.blocks.append(Picture("The block diagram", block_diagram(system), wide=True))
    page.text(
        "Rounded blocks are software. A dashed block stands in several places, and is one block. "
        "Each shows its critical failures per hour; with a number of units, those of all in series."
    )


def _add_rbd(page: Page, content: ExportContent) -> None:
    """The names mean what they do on the RBD sheet."""
    prediction = content.prediction
    page.heading(f"Blocks for an RBD, in month {prediction.month}")
    page.text("These are critical failures per operating hour of the project.")
    rows = rbd_rows(prediction)
    own = {row.name for row in rows}
    of_failures = [row for row in content.rows if row.name not in own]
    if content.before:
        components = (row for row in rows if row.name in prediction.components)
        of_failures[:0] = (replace(row, name=f"{row.name} (tracked)") for row in components)
    _add_blocks(page, "with the failures", of_failures, prediction.confidence)
    predicted = (row for row in content.rows if row.name in own)
    _add_blocks(page, review.BEFORE if content.data else "block", predicted, prediction.confidence)


def _add_blocks(page: Page, title: str, rows: Iterable[RbdRow], confidence: float) -> None:
    """The system is left out, since it has no constant rate and has a section of its own."""
    page.table(
        (
            title,
            "failures per hour",
            bounds_label(confidence),
            "MTBF (h)",
            "MTTR (h)",
            "availability",
        ),
        [
            (
                row.name,
                figure(row.failure_rate_per_hour),
                span(row.failure_rate_low, row.failure_rate_high) * (row.failure_rate_low >= 0),
                figure(row.mtbf_hours),
                figure(row.mttr_hours),
                probability(row.availability),
            )
            for row in rows
            if row.scope == "critical" and not row.mtbf_basis
        ],
    )


def _add_inputs(page: Page, content: ExportContent) -> None:
    given = content.before or content.prediction
    page.heading("Inputs" + f", {review.BEFORE}" * bool(content.before))
    page.table(
        (),
        [
            (owner, "; ".join(f"{name}: {value_label('', value)}" for _, name, value in rows))
            for owner, rows in groupby(input_rows(given), key=lambda row: row[0])
        ],
        "ll",
    )
    for (component, survey), answers in groupby(answer_rows(given), key=lambda row: row[:2]):
        page.heading(f"Answers to the survey {survey}, for {component}")
        rows = [(text, value_label("", answer), note) for *_, text, answer, note in answers]
        columns = 3 if any(note for *_, note in rows) else 2
        header = ("question", "answer", "note")[:columns]
        page.table(header, [row[:columns] for row in rows], "l" * columns)
