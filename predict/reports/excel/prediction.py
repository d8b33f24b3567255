"""A prediction as a workbook. Every sheet but Model holds plain numbers."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from operator import attrgetter

from predict.pipeline.figures import MonthlySeries, Scope
from predict.pipeline.releases import ReleasePlan
from predict.pipeline.run import Prediction
from predict.pipeline.system.prediction import SystemPrediction
from predict.project.schema import TOTAL_NAME
from predict.reports import review, terms
from predict.reports.charts.prediction import pile_up_charts, summary_charts
from predict.reports.excel import summary
from predict.reports.excel.book import Book, BookSheet
from predict.reports.excel.formats import (
    AMOUNT,
    CHANCE,
    PERCENT,
    RATE,
    TEXT,
    WHOLE,
    SheetColumn,
    Value,
)
from predict.reports.excel.live_model import add_live_model
from predict.reports.excel.native_charts import native_chart
from predict.reports.inputs import answer_rows, input_rows, source_rows
from predict.reports.numbers import bounds_label
from predict.reports.page import Page
from predict.tracking.export_content import ExportContent
from predict.whatif.ranking import Ranking

_MOST_BLOCKS_OF_A_PAGE, _MOST_INPUTS_OF_A_PAGE = 70, 100
_RBD_FORMATS = {"failure_rate": RATE, "availability": CHANCE, "reliability": CHANCE}
_TRACKED_AT_THE_RIGHT = f"The left columns are from {review.BEFORE}. The tracked ones are updated."
_SYSTEM_WITHOUT_REPAIR = (
    "The system's rate and MTBF at the left are without repair. Its MTBCF is the one with repair."
)
_MONTHLY = {
    "defects": SheetColumn("Defects"),
    "failure_rate": SheetColumn("Failure rate (per h)", RATE),
    "critical_failure_rate": SheetColumn("Critical failure rate (per h)", RATE),
    "mttf_hours": SheetColumn("MTTF (h)"),
    "mttcf_hours": SheetColumn("MTTCF (h)"),
    "availability": SheetColumn("Availability", CHANCE),
    "reliability": SheetColumn("Mission reliability", CHANCE),
}
_CLOCK = SheetColumn("Operating hours counted", TEXT)
_CLOCKS = {"own": "its own", "project": "the project's"}


def export_workbook(content: ExportContent, ranking: Ranking | None) -> bytes:
    prediction, before = content.prediction, content.before
    reference = (prediction.document or {}).get("reference")
    book = Book(
        ", ".join(filter(None, [prediction.name, reference, "updated by failures" * bool(before)]))
    )
    first = summary.add_summary(book, content)
    _add_rbd(book, content)
    add_live_model(book, before or prediction, prediction if before else None)
    if content.tracking:
        from predict.reports.views.track import add_update

        page = Page("The failures against the prediction")
        add_update(page, content.tracking)
        book.sheet("Tracking", portrait=True).page(page)
    if (verdict := prediction.requirement) and len(verdict.checks) > summary.MOST_ROWS:
        summary.add_checks(book.sheet("Requirements", portrait=True), verdict)
    if len(prediction.components) > summary.MOST_ROWS:
        summary.add_components(book.sheet("Components", portrait=True), prediction)
    _add_profile(book, prediction)
    _add_years(book, prediction)
    if ranking:
        _add_ranking(book, ranking, bool(before))
    if prediction.system:
        _add_system(book, prediction.system, prediction.month)
    releases = prediction.releases and _add_releases(book, prediction.releases)
    _add_evidence(book, content)
    summary.finish_summary(first, content, summary_charts(prediction))
    if releases and prediction.releases:
        pile_up = pile_up_charts(prediction.releases)[0]
        native = native_chart(book, pile_up, "Pile-up data", hidden=True)
        releases.worksheet.insert_chart(1, len(releases.widths), native, {"x_offset": 20})
    return book.to_bytes()


def _add_rbd(book: Book, content: ExportContent) -> None:
    """Importers want a bare table, so its cautions are a note on a cell and a printed footer."""
    rows = content.rows
    names = [field.name for field in fields(rows[0])]
    cells = list(map(attrgetter(*names), rows))
    formats = [
        TEXT
        if isinstance(first, str)
        else next((shown for word, shown in _RBD_FORMATS.items() if word in name), AMOUNT)
        for name, first in zip(names, cells[0], strict=True)
    ]
    sheet = book.sheet("RBD", one_page=len(rows) <= _MOST_BLOCKS_OF_A_PAGE)
    sheet.widths.update(dict.fromkeys(range(len(names)), 9))
    sheet.slanted_header(names)
    sheet.table([SheetColumn("", shown) for shown in formats], cells)
    sheet.worksheet.freeze_panes(1, 1)
    sheet.worksheet.repeat_rows(0)
    cautions = [_TRACKED_AT_THE_RIGHT] * bool(content.before)
    cautions += [_SYSTEM_WITHOUT_REPAIR] * bool(content.prediction.system)
    if cautions:
        sheet.worksheet.write_comment(
            0, names.index("mtbf_hours"), " ".join(cautions), {"width": 320, "height": 110}
        )
        sheet.footer("\n".join(cautions))


def _scopes(prediction: Prediction) -> Mapping[str, Scope]:
    return {TOTAL_NAME: prediction.total, **prediction.components}


def _add_profile(book: Book, prediction: Prediction) -> None:
    def rows(name: str, phase: str, series: MonthlySeries, clock: str) -> Iterator[list[Value]]:
        columns = [series.months, series.hours, *(series.figures[key][0] for key in _MONTHLY)]
        columns += list(series.figures["mttcf_hours"][1:])
        for figures in zip(*(column.tolist() for column in columns), strict=True):
            yield [name, phase, *figures, clock]

    columns = [SheetColumn("Name", TEXT), SheetColumn("Phase", TEXT), SheetColumn("Month", WHOLE)]
    columns += [SheetColumn("Own operating hours"), *_MONTHLY.values()]
    columns += [SheetColumn("MTTCF low (h)"), SheetColumn("MTTCF high (h)"), _CLOCK]
    sheet = book.table_sheet(
        "Profile",
        columns,
        (
            row
            for name, scope in _scopes(prediction).items()
            for phase, series, clock in (
                ("test", scope.in_test, "the test's"),
                ("field", scope.in_field, _CLOCKS[scope.clock]),
            )
            for row in rows(name, phase, series, clock)
        ),
        portrait=True,
    )
    total = prediction.total
    sheet.print_only(1 + len(total.in_test.months) + len(total.in_field.months), "the total is")


def _add_years(book: Book, prediction: Prediction) -> None:
    """The bounds are costly, so a project of many components has the total's years alone."""
    level = bounds_label(prediction.confidence)
    columns = [SheetColumn("Name", TEXT)]
    columns += [SheetColumn(title, WHOLE) for title in ("Year", "From month", "To month")]
    columns.append(SheetColumn("Defects expected"))
    for title in ("Expected", "Count seen"):
        columns += [SheetColumn(f"{title}, {level}, {end}") for end in ("low", "high")]
    columns += [SheetColumn(f"MTTCF{end} (h)") for end in ("", " low", " high")]
    scopes = list(_scopes(prediction).items())
    rows = [
        (
            *(name, year.year, year.first_month, year.last_month, year.defects),
            *(*year.bounds["defects"], *year.bounds["count"]),
            *(year.mttcf_hours, *year.bounds["mttcf_hours"], _CLOCKS[scope.clock]),
        )
        for name, scope in (scopes if len(scopes) <= 1 + summary.MOST_ROWS else scopes[:1])
        for year in scope.years
    ]
    book.table_sheet("Years", [*columns, _CLOCK], rows, portrait=True)


def _add_ranking(book: Book, ranking: Ranking, before_failures: bool) -> None:
    when = ranking.period + f", {review.BEFORE}" * before_failures
    name = "System MTBCF" if ranking.metric == "system_mtbcf" else "MTTCF"
    columns = [SheetColumn("Change", TEXT), SheetColumn(f"{name} in {when} (h)")]
    rows: list[tuple[Value, ...]] = [("No change", ranking.baseline.metrics[ranking.metric], None)]
    rows += [(each.description, each.value, each.gain) for each in ranking.levers]
    rows += [(each.description, each.value, each.gain) for each in ranking.next_bands]
    columns.append(SheetColumn("Cut in the failure rate", PERCENT))
    book.table_sheet("What-if", columns, rows, portrait=True).print_first_rows()


def _add_system(book: Book, system: SystemPrediction, month: int) -> None:
    monthly = {
        "month": SheetColumn("Month", WHOLE),
        "reliability": SheetColumn("Mission reliability", CHANCE),
        "availability": SheetColumn("Availability", CHANCE),
        "mttf_hours": SheetColumn(f"{terms.WITHOUT_REPAIR} (h)"),
        "software_share": SheetColumn("Software share", PERCENT),
        "hardware_share": SheetColumn("Hardware share", PERCENT),
        "mean_down_hours": SheetColumn("Mean down time (h)"),
        "mtbcf_hours": SheetColumn("MTBCF, with repair (h)"),
    }
    book.table_sheet(
        "System",
        [*monthly.values(), SheetColumn("MTBCF low (h)"), SheetColumn("MTBCF high (h)")],
        [(*attrgetter(*monthly)(each), *each.bounds["mtbcf_hours"]) for each in system.months],
        portrait=True,
    )
    blocks = {
        "name": SheetColumn("Block", TEXT),
        "kind": SheetColumn("Kind", TEXT),
        "failure_rate": SheetColumn(f"Failure rate of all units, month {month} (per h)", RATE),
        "repair_hours": SheetColumn("Repair time (h)"),
        "importance": SheetColumn("Share of the unreliability", PERCENT),
        "birnbaum": SheetColumn("Birnbaum importance"),
        "quantity": SheetColumn("Units in series", WHOLE),
    }
    rows = map(attrgetter(*blocks), system.blocks)
    book.table_sheet("Blocks", list(blocks.values()), rows, portrait=True)


def _add_releases(book: Book, plan: ReleasePlan) -> BookSheet:
    titles = ["Defects", "Maintainers needed", "Backlog (defects)"]
    titles += [f"Defects of {name}" for name in plan.names]
    sheet = book.table_sheet(
        "Releases",
        [SheetColumn("Month", WHOLE), *map(SheetColumn, titles)],
        [(m.month, m.defects, m.staff, m.backlog, *m.by_release) for m in plan.months],
        portrait=True,
    )
    tests = book.sheet("Testers", portrait=True)
    if plan.testers:
        columns = [SheetColumn("Month of the first release's test", WHOLE)]
        tests.table([*columns, SheetColumn("Testers needed")], enumerate(plan.testers, 1))
    titles = ["Defects found", "MTTF at its end (h)", "MTTCF at its end (h)", "Testers at its peak"]
    tests.table(
        [SheetColumn("Test of", TEXT), *map(SheetColumn, titles)],
        map(attrgetter("name", "defects", "mttf_hours", "mttcf_hours", "testers"), plan.tests),
    )
    return sheet


def _add_evidence(book: Book, content: ExportContent) -> None:
    """What the figures rest on. The inputs are the project's own, whatever failures have shown."""
    prediction, given = content.prediction, content.before or content.prediction
    value = f"Value, {review.BEFORE}" if content.before else "Value"
    inputs = list(input_rows(given))
    columns = _text_columns("Of", "Input", value)
    book.table_sheet(
        "Inputs", columns, inputs, portrait=True, one_page=len(inputs) <= _MOST_INPUTS_OF_A_PAGE
    )
    if answers := list(answer_rows(given)):
        columns = _text_columns("Component", "Survey", "Topic", "Question", "Answer", "Note")
        book.table_sheet("Answers", columns, answers)
    columns = _text_columns("Name", "Status", "Source", "Rows used")
    book.table_sheet("Sources", columns, source_rows(prediction))
    notes = Page("")
    notes.bullets("Warnings", review.other_warnings(content))
    notes.bullets("Assumptions", prediction.assumptions)
    notes.heading("Terms")
    notes.table((), review.definitions(prediction), "ll")
    book.sheet("Notes", portrait=True).page(notes)


def _text_columns(*titles: str) -> list[SheetColumn]:
    return [SheetColumn(title, TEXT) for title in titles]
