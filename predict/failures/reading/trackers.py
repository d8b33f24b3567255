"""Telling a tracker's export, and the columns in it that say what each report is."""

import re

from predict.failures.reading.columns import Layout
from predict.failures.source_rows import values_in
from predict.files.dates import holds_dates
from predict.files.tables import Column, Table
from predict.files.tables.cells import text_of

_GROUPS = ("id", "key", "title", "status", "resolution", "type", "tracker", "assignee", "labels")
_SURE_SIGNS = (
    *("id", "bug id", "issue key", "issue id", "summary", "title", "subject", "status", "state"),
    *("resolution", "work item type", "tracker", "assignee", "assigned to", "labels"),
    *("System.Title", "System.State"),
)
_JIRA_KEY = re.compile(r"[A-Z][A-Z0-9_]*-\d+")
_SCOPE = re.compile(
    r"^(?:type|kind|t|c|status|resolution|closed|category|cause|area|component|r|issue)"
    r" ?(?:::?|/|-) ?",
    re.I,
)


def is_tracker(layout: Layout) -> bool:
    """Whether the names of the columns are a tracker's."""
    return len(layout.named(*_GROUPS)) >= 2


def has_own_fields(layout: Layout) -> bool:
    """Whether a column such as "Errors" or "Time" is only a field of each report."""
    return len(layout.table.find_all(*_SURE_SIGNS)) >= 2


def resembles_tracker(layout: Layout) -> bool:
    """As `is_tracker`, but also by the cells, for a language that the vocabulary lacks."""
    columns = layout.table.columns
    if is_tracker(layout) or (len(columns) > 2 and has_jira_keys(layout.table)):
        return True
    if len(columns) < 5 or not layout.get("date"):
        return False
    dated = [column for column in columns[:20] if holds_dates(column)]
    worded = [column for column in columns[:20] if not (column.is_numeric or column in dated)]
    return len(worded) > 2 and (len(dated) > 1 or bool(layout.named("number")))


def has_jira_keys(table: Table) -> bool:
    tops = ([text_of(cell) for cell in column.cells[:20]] for column in table.columns)
    return any(len(set(top)) == len(top) > 1 and all(map(_JIRA_KEY.fullmatch, top)) for top in tops)


def type_columns(layout: Layout) -> list[Column]:
    """The columns of types, the most telling first."""
    stated = layout.get("type")
    named = [c for c in layout.named("type", "tracker", "kind") if c is not layout.get("indicator")]
    return [stated] if stated else named


def resolution_columns(layout: Layout) -> list[Column]:
    stated = layout.get("resolution")
    return [stated] if stated else layout.named("resolution")


def labels_in(text: str) -> list[str]:
    """Bars part labels too. In other columns, such as a component, they may be part of a name."""
    return values_in(text.replace("|", ";"))


def bare_label(label: str) -> str:
    """A label without its scope or its emoji: "type::bug" is "bug"."""
    plain = re.sub(r"^:\w+: | :\w+:$|[^\w\s:/'\u2019-]", "", label[:200]).strip()
    return _SCOPE.sub("", plain).strip()


def bare_outcome(text: str) -> str:
    """The outcome in "RESOLVED DUPLICATE" or "Closed (duplicated)"."""
    return re.sub(r"^(?:resolved|closed|verified)\W+", "", text, flags=re.I).strip("()")
