"""Which reports are defects, going by their types and labels."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Options
from predict.failures.reading.trackers import bare_label, has_jira_keys, labels_in, type_columns
from predict.failures.reading.values import rows_with
from predict.failures.reading.vocabulary import DEFECT_TYPES
from predict.failures.source_rows import values_in
from predict.files.tables import Cell, Column
from predict.files.tables.cells import text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import is_missing


@dataclass
class ReportTypes:
    """What the main column of types, and the labels, say of the reports."""

    column: Column | None = None
    groups: dict[Cell, str | None] = field(default_factory=dict)  # of each cell; None if unknown
    of_reports: bool = False  # its types are sorts of report, and not sorts of failure
    only_defects: bool = False  # it names the defects, so its other types are not defects
    defects: set[int] = field(default_factory=set)  # the rows whose type or label says so
    defect_labels: list[str] = field(default_factory=list)

    @property
    def hides_defects(self) -> bool:
        """Whether the defects have no type of their own, as in Azure DevOps's Basic process."""
        groups = set(self.groups.values()) - {"enhancements", "other_work"}
        return bool(groups) and groups <= {"neutral", "blank"}

    def other_types(self) -> Iterator[tuple[int, str]]:
        """The rows that are left out only because they are not known to be defects."""
        if self.column is None or not self.only_defects:
            return
        groups = set(self.groups.values())
        # Beside bugs alone, a blank is a type that nobody filled in; beside incidents, a plain
        # "issue" may well be a bug.
        mixed = "defects" in groups and bool(groups - {*DEFECT_TYPES, "blank"})
        others = {None, "blank", "neutral"} if mixed else {None}
        cells = {cell: text_of(cell) for cell, group in self.groups.items() if group in others}
        for row, text in rows_with(self.column, cells):
            if row not in self.defects:
                yield row, text


def find_types(layout: Layout, options: Options) -> ReportTypes:
    found, words = ReportTypes(), layout.words
    columns = [column for column in type_columns(layout) if not column.is_blank]
    for column in (*columns, *layout.named("labels")):
        is_type = column in columns
        says: dict[Cell, str] = {}
        for cell in dict.fromkeys(column.cells):
            for label in map(bare_label, labels_in(text_of(cell))):
                if words.types.get(name_key(label)) in DEFECT_TYPES:
                    says[cell] = label.lower()
                    found.defect_labels += [] if is_type else [label.lower()]
        found.defects.update(row for row, _ in rows_with(column, says))
    found.defect_labels = list(dict.fromkeys(found.defect_labels))
    if not columns:
        return found
    found.column = column = columns[0]
    asked_for = {
        name_key(value)
        for name, values in options.only
        if layout.table.require_repeated(name) is column
        for value in values_in(values)
    }
    found.groups = {cell: _group(layout, cell, asked_for) for cell in dict.fromkeys(column.cells)}
    groups = set(found.groups.values())
    # A plain "Type" may tell crashes from wrong results, which are all failures.
    found.of_reports = (
        "defects" in groups
        or column is layout.get("type")
        or column in layout.named("type", "tracker")
        or has_jira_keys(layout.table)
    )
    found.only_defects = found.of_reports and bool(groups & {"defects", "incidents"})
    return found


def _group(layout: Layout, cell: Cell, asked_for: set[str]) -> str | None:
    text = text_of(cell)
    if is_missing(cell):
        return "blank"
    group = layout.words.type_of(bare_label(text) if ":" in text else text)
    if name_key(text) in asked_for and group not in (*DEFECT_TYPES, "enhancements"):
        return "symptoms"
    return group or layout.words.outcome_of(text)
