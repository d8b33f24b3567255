"""The rules by which a report is no software failure: duplicates, enhancements and the like."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from predict.failures.reading.columns import Layout
from predict.failures.reading.options import Options
from predict.failures.reading.report_types import ReportTypes
from predict.failures.reading.trackers import (
    bare_label,
    bare_outcome,
    labels_in,
    resolution_columns,
    type_columns,
)
from predict.failures.reading.values import NO, rows_with
from predict.failures.source_rows import values_in
from predict.files.tables import Cell, Column, Table
from predict.files.tables.cells import quoted, text_of
from predict.files.tables.header import name_key
from predict.files.tables.table import is_missing

OUTCOME_RULES = ("duplicates", "invalid", "unreproducible", "incomplete", "hardware")
RULES = (*OUTCOME_RULES, "enhancements", "other-types")
LISTED_TWICE, OF_TYPE, OF_NO_TYPE = "listed twice", "of type ", "of no type"
PULL_REQUEST = "pull request"

# As a label, these name an area or a step of the work rather than a kind of report.
_WEAK_LABELS = frozenset({"review", "risk", "removed", "support", "testcase", "requirement"})
_COUNTABLE = re.compile(r"(?:duplicate|story|ment|feature|task|epic|request|question|test)$")


class RuledOut(NamedTuple):
    reason: str
    rule: str = ""  # one of RULES, where a word in the report invoked it


def rows_ruled_out(layout: Layout, types: ReportTypes, options: Options) -> dict[int, RuledOut]:
    """The first reason for each row that a rule leaves out."""
    reasons: dict[int, RuledOut] = {}
    for row, reason in _by_rules(layout, types, options):
        reasons.setdefault(row, reason)
    return reasons


def tallied(count: int, reason: str) -> str:
    """Such as "2 stories" or '2 marked "invalid"'."""
    if count == 1 or reason.startswith(("by ", "marked ", "listed ", "of ")):
        return f"{count:,} {reason}"
    if _COUNTABLE.search(reason):
        return f"{count:,} {re.sub('y$', 'ie', reason)}s"
    return f"{count:,} marked {quoted(reason)}"


def _columns(layout: Layout) -> Iterator[tuple[Column, str, set[str]]]:
    """Each column that can invoke a rule, its sort, and the rules that it can invoke.

    Bugzilla's column "Hardware" is the platform, and a status "Review" is no kind of work, so
    neither counts. The label "incomplete" asks the reporter for more, and settles nothing.
    """
    outcomes = [*resolution_columns(layout), *layout.named("status", "reason")]
    for columns, sort, rules in (
        (type_columns(layout), "type", RULES),
        (outcomes, "outcome", OUTCOME_RULES),
        (layout.named("cause"), "cause", set(OUTCOME_RULES) - {"incomplete"}),
        (layout.named("component"), "component", ("hardware",)),
        (layout.named("severity"), "severity", ("enhancements",)),
        (layout.named("labels"), "labels", set(RULES) - {"incomplete"}),
    ):
        for column in columns:
            if layout.one_row_a_report or column in (layout.get("type"), layout.get("resolution")):
                yield column, sort, set(rules)


def _by_rules(
    layout: Layout, types: ReportTypes, options: Options
) -> Iterator[tuple[int, RuledOut]]:
    yield from ((row, RuledOut(PULL_REQUEST)) for row in _pull_requests(layout.table))
    for column, sort, rules in _columns(layout):
        invoked: dict[Cell, list[tuple[str, str]]] = {}
        for cell in set(column.cells):
            found = list(_rules_invoked(layout, text_of(cell), sort))
            if column is types.column and types.of_reports and types.groups[cell] == "other_work":
                found.append(("enhancements", text_of(cell)))
            if found := [each for each in found if each[0] in rules - options.keep]:
                invoked[cell] = found
        for row, found in rows_with(column, invoked):
            for rule, value in found:
                if not (sort == "labels" and rule == "enhancements" and row in types.defects):
                    yield row, RuledOut(_reason(rule, value.lower()), rule)
    if "duplicates" not in options.keep and layout.one_row_a_report:
        for column in layout.named("duplicate_of"):
            rows = (row for row, cell in enumerate(column.cells) if text_of(cell).strip("-0"))
            yield from ((row, RuledOut("duplicate", "duplicates")) for row in rows)
        yield from ((row, RuledOut(LISTED_TWICE)) for row in repeated_rows(layout))
    if "other-types" not in options.keep and (layout.one_row_a_report or layout.get("type")):
        for row, text in types.other_types():
            yield row, RuledOut(OF_TYPE + quoted(text) if text else OF_NO_TYPE)


def _pull_requests(table: Table) -> Iterator[int]:
    """GitHub lists them among the issues. A script may keep a flag, or only their address."""
    for column in table.find_all("pull_request", "pull_request.url", "is_pull_request", "is_pr"):
        marks = {cell: text_of(cell).lower() for cell in set(column.cells) if not is_missing(cell)}
        marks = {cell: text for cell, text in marks.items() if text not in (*NO, "none")}
        yield from (row for row, _ in rows_with(column, marks))
    for numbers in table.find_all("number", "issue number")[:1]:
        for column in table.find_all("html_url", "url"):
            for row, cell in enumerate(column.cells):
                # With another number, the address is that of the report's fix.
                is_pull = isinstance(cell, str) and "/pull/" in cell
                if is_pull and text_of(cell).endswith(f"/pull/{text_of(numbers.cells[row])}"):
                    yield row


def _reason(rule: str, value: str) -> str:
    if rule == "duplicates":
        return "duplicate"
    return value if rule == "enhancements" else f"marked {quoted(value)}"


def _rules_invoked(layout: Layout, text: str, sort: str) -> Iterator[tuple[str, str]]:
    """Each rule that a cell invokes, with the word that does."""
    split = labels_in if sort in ("labels", "type") else values_in
    for label in split(bare_outcome(text) if sort == "outcome" else text):
        value = bare_label(label) if sort in ("labels", "type") else label
        key = name_key(value)
        if sort == "labels" and key in _WEAK_LABELS:
            continue
        if layout.words.types.get(key) == "enhancements":
            yield "enhancements", value
        if rule := layout.words.outcomes.get(key):
            yield rule, value


def repeated_rows(layout: Layout) -> Iterator[int]:
    """The rows that repeat a report, as when two exports overlap or its cells are merged."""
    ids, titles = layout.named("id", "number", "key"), layout.named("title")
    when = layout.get("date", "time")
    for column in ids:
        yield from sorted(column.merged_rows & when.merged_rows) if when else ()
    keys = layout.named("key") or layout.table.find_all("bug id")
    from_api = layout.table.is_from_api and layout.named("created")
    if not keys and not (ids and (titles or from_api)):
        return
    identity = [*keys, *ids, *titles, *layout.named("date", "created", "time", "gap")]
    if len(set(identity[0].cells)) == len(layout.table):
        return
    seen: dict[tuple[Cell, ...], int] = {}
    for row, cells in enumerate(zip(*(column.cells for column in identity), strict=True)):
        if cells[0] != "" and seen.setdefault(cells, row) != row:
            yield row
