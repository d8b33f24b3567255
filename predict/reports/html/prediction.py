"""A prediction as a page for a design review."""

from collections.abc import Sequence
from itertools import groupby

from predict.pipeline.rbd import RbdRow
from predict.pipeline.run import Prediction
from predict.pipeline.system.prediction import SystemPrediction
from predict.reports.charts import prediction as charts
from predict.reports.charts.whatif import tornado_chart
from predict.reports.html.block_diagram import MOST_DRAWN, block_diagram
from predict.reports.html.rendering import add_charts, render
from predict.reports.inputs import answer_rows, input_rows, inputs_hash
from predict.reports.numbers import figure, probability, span
from predict.reports.page import Page, Picture
from predict.reports.views import run as views
from predict.reports.views.chain import chain_steps, density_working, size_working
from predict.reports.views.system import add_releases, add_system
from predict.reports.views.whatif import value_text
from predict.reports.views.whatif_ranking import add_what_stands_apart
from predict.whatif.ranking import Ranking


def prediction_html(
    prediction: Prediction, rbd: Sequence[RbdRow], ranking: Ranking | None, notes: Sequence[str]
) -> str:
    page = Page(f"{prediction.name}: software reliability prediction")
    if prediction.requirement:
        views.add_verdict(page, prediction.requirement)
    else:
        page.text("The project states no requirement, so there is no verdict.")
    views.add_headline(page, prediction)
    page.bullets("Warnings", [*prediction.warnings, *notes])
    _add_chain(page, prediction)
    views.add_months(page, prediction)
    add_charts(page, charts.prediction_charts(prediction))
    if ranking and ranking.levers:
        page.heading("What would help")
        page.text(
            f"Each number moves by {ranking.step:.0%}, each answer to its next better choice."
        )
        add_charts(page, [tornado_chart(ranking)])
        add_what_stands_apart(page, ranking)
    if prediction.system:
        add_system(page, prediction.system, prediction.month)
        _add_diagram(page, prediction.system)
    if prediction.releases:
        add_releases(page, prediction.releases)
        add_charts(page, charts.pile_up_charts(prediction.releases))
    page.bullets("Density among other projects", views.standing_lines(prediction))
    add_charts(page, charts.standing_charts(prediction))
    _add_rbd(page, rbd)
    _add_inputs(page, prediction)
    page.bullets("Assumptions", prediction.assumptions)
    page.heading("Sources")
    page.table(
        ("table or survey", "status", "source", "rows used"),
        [(s.name, s.status, s.source, ", ".join(s.rows)) for s in prediction.sources],
        "llll",
    )
    return render(page, f"SHA-256 of the inputs: {inputs_hash(prediction.model.project)}")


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
        "Rounded blocks are software. A dashed block stands in several places, and is one block."
    )


def _add_rbd(page: Page, rbd: Sequence[RbdRow]) -> None:
    page.heading("Critical failures for the RBD, per operating hour of the project")
    page.table(
        (
            "block",
            "month",
            "failure rate (per h)",
            "bounds",
            "MTBF (h)",
            "MTTR (h)",
            "availability",
        ),
        [
            (
                row.name,
                str(row.month or ""),
                figure(row.failure_rate_per_hour),
                span(row.failure_rate_low, row.failure_rate_high)
                if row.failure_rate_low >= 0
                else "",
                figure(row.mtbf_hours),
                figure(row.mttr_hours),
                probability(row.availability),
            )
            for row in rbd
            if row.scope == "critical"
        ],
    )


def _add_inputs(page: Page, prediction: Prediction) -> None:
    page.heading("Inputs")
    page.table((), [(name, value_text(value)) for name, value in input_rows(prediction)], "ll")
    for (component, survey), rows in groupby(answer_rows(prediction), key=lambda row: row[:2]):
        page.heading(f"Answers to {survey}, for {component}")
        page.table(
            ("id", "question", "answer", "note"),
            [(key, text, value_text(answer), note) for _, _, key, text, answer, note in rows],
            "llll",
        )
